"""A title's headings and classes as they are to be written, whatever the format."""

import re
from functools import lru_cache
from typing import NamedTuple

from enrich.catalog import Catalog
from enrich.enrichment.areas import Areas
from enrich.enrichment.linker import Linker
from enrich.identifiers import GND_AGENCIES, K10PLUS, split_agency, with_agency
from enrich.mapping.dialects.base import LOCAL
from enrich.model.decisions import DERIVED_MARKS, Derivation
from enrich.model.enrichment import RECORD, Enrichment, Subject, TitleClass
from enrich.model.title import Class, Heading, Kind, Title

PPN = re.compile(r"[0-9]{7,9}[0-9X]")


class Origin(NamedTuple):
    mark: str | None = None
    machine_made: bool = False
    derivation: Derivation | None = None
    position: str | None = None  # the one that gives it, after its tree


class HeadingEntry(NamedTuple):
    label: str | None
    gnd: str | None
    kind: Kind | None
    links: tuple[str, ...]  # record numbers, each after its agency
    origin: Origin
    chain: int | None = None

    def number_at(self, agency: str) -> str | None:
        """A PPN means another record in every other catalog."""
        numbers = (number for its, number in map(split_agency, self.links) if its == agency)
        return next(filter(PPN.fullmatch, numbers), None)


class ClassEntry(NamedTuple):
    scheme: str
    notation: str | None
    label: str | None
    uri: str | None
    ppn: str | None  # in K10plus
    origin: Origin


class SubjectEntries(NamedTuple):
    headings: list[HeadingEntry]
    classes: list[ClassEntry]


class EntryMaker:
    def __init__(self, catalog: Catalog) -> None:
        self._authorities = catalog.authorities
        self._links = lru_cache(1 << 16)(self._record_numbers)
        self.trees = catalog.trees.all()
        self.linker = Linker(catalog.authorities, Areas(catalog.settings.config))
        # A field with one of these marks is computed anew at each export.
        self.marks = catalog.trees.marks()

    def added(self, enrichment: Enrichment) -> SubjectEntries:
        return SubjectEntries(
            [self._added_heading(each) for each in enrichment.subjects if each.source != RECORD],
            [
                ClassEntry(c.scheme, c.notation, c.label, c.uri, c.ppn, self._origin(c))
                for c in enrichment.classes
                if c.source != RECORD
            ],
        )

    def own(self, title: Title) -> SubjectEntries:
        headings = (self._own_heading(h) for h in title.headings if h.mark not in self.marks)
        classes = (self._own_class(c) for c in title.classes if c.mark not in self.marks)
        return SubjectEntries(list(headings), list(dict.fromkeys(classes)))

    def _origin(self, given: Subject | TitleClass) -> Origin:
        if given.derivation:
            return Origin(DERIVED_MARKS[given.derivation.method], True, given.derivation)
        # What a title had at an earlier point may stem from a tree that is gone.
        tree = self.trees.get(given.source)
        position = given.position and f"{given.source}:{given.position}"
        return Origin(tree.mark if tree else given.source.upper(), position=position)

    def _added_heading(self, subject: Subject) -> HeadingEntry:
        links = self._links(subject.concept) if subject.concept else ()
        if subject.ppn and not subject.concept:
            links = (with_agency(LOCAL if subject.derivation else K10PLUS, subject.ppn),)
        # Where two positions link one concept differently, this position's link comes first.
        links = tuple(sorted(links, key=lambda link: split_agency(link)[1] != subject.ppn))
        return HeadingEntry(subject.label, subject.gnd, subject.kind, links, self._origin(subject))

    def _own_heading(self, heading: Heading) -> HeadingEntry:
        reference = heading.reference
        label, gnd, kind = reference.label, reference.gnd, reference.kind
        links = list(reference.links)
        if concept := self.linker.link(reference, True).concept:
            known = self.linker.authority(concept)
            label, gnd = known.label or label, known.gnd
            kind = kind if kind == "form" else known.kind or kind
            links += self._links(concept)
        with_known_agency = {split_agency(link)[1]: link for link in links if link[0] == "("}
        links = [
            link if link[0] == "(" else with_known_agency.get(link, with_agency(LOCAL, link))
            for link in links
        ]
        origin = Origin(heading.mark, heading.machine_made)
        return HeadingEntry(label, gnd, kind, tuple(dict.fromkeys(links)), origin, heading.chain)

    def _own_class(self, own: Class) -> ClassEntry:
        origin = Origin(own.mark, own.machine_made)
        term = self.linker.term(own.scheme, own.notation, own.ppn)
        notation, label = (term.notation, term.label()) if term else (own.notation, None)
        # A record does not say whose PPN it gives, so beside a notation only a known one counts.
        ppn = (term and term.ppn) or (None if notation else own.ppn)
        return ClassEntry(own.scheme, notation, label or own.label, own.uri, ppn, origin)

    def _record_numbers(self, concept: str) -> tuple[str, ...]:
        """A tree's bare PPN is K10plus's, unless an authority record shows it to be another's."""
        stated, from_trees = [], []
        for source in self._authorities.described(concept):
            for agency, number in map(split_agency, source.links):
                if source.is_from_tree and not agency:
                    from_trees.append(number)
                elif agency not in GND_AGENCIES and (agency or not source.gnd):
                    stated.append((agency or LOCAL, number))
        known = {number for agency, number in stated if agency != LOCAL}
        stated += [(K10PLUS, number) for number in from_trees if number not in known]
        return tuple(dict.fromkeys(with_agency(*link) for link in stated))
