"""A title's headings and classes as they are to be written, whatever the format."""

import re
from typing import NamedTuple

from msgspec.structs import replace

from enrich.catalog import Catalog
from enrich.enrichment.areas import Areas
from enrich.enrichment.linker import Linker
from enrich.enrichment.source_marks import is_recomputed, mark_in, mark_of
from enrich.enrichment.transfer import links_of
from enrich.identifiers import K10PLUS, split_agency, with_agency
from enrich.mapping.dialects.base import LOCAL
from enrich.model.decisions import Derivation
from enrich.model.enrichment import RECORD, EnrichedTitle, Enrichment, Subject, TitleClass
from enrich.model.title import Class, Heading, Kind

PPN = re.compile(r"[0-9]{7,9}[0-9X]")


class Origin(NamedTuple):
    mark: str | None = None
    machine_made: bool = False
    derivation: Derivation | None = None
    position: str | None = None  # the one that gives it, after its tree
    confirmed_by: str | None = None


class HeadingEntry(NamedTuple):
    label: str | None
    gnd: str | None
    kind: Kind | None
    links: tuple[str, ...]  # record numbers, each after its agency
    origin: Origin
    chain: int | None = None
    dates: str | None = None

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
        self.trees = catalog.trees.all()
        self.linker = Linker(catalog.authorities, Areas(catalog.settings.config))
        self.marks = catalog.trees.marks()

    def added(self, enrichment: Enrichment) -> SubjectEntries:
        enrichment = self._with_marks(enrichment)
        return SubjectEntries(
            [
                HeadingEntry(
                    s.label, s.gnd, s.kind, self._links(s), _origin(s, enrichment), dates=s.dates
                )
                for s in enrichment.subjects
                if s.source != RECORD
            ],
            [
                ClassEntry(c.scheme, c.notation, c.label, c.uri, c.ppn, _origin(c, enrichment))
                for c in enrichment.classes
                if c.source != RECORD
            ],
        )

    def own(self, title: EnrichedTitle) -> SubjectEntries:
        """Returns what the record says, but for the fields that are computed anew."""
        said, enrichment = title.description, self._with_marks(title.enrichment)
        headings = (self._own_heading(h) for h in said.headings if not is_recomputed(h, enrichment))
        classes = (self._own_class(c) for c in said.classes if not is_recomputed(c, enrichment))
        return SubjectEntries(list(headings), list(dict.fromkeys(classes)))

    def marks_in(self, enrichment: Enrichment) -> frozenset[str]:
        """Returns the marks whose fields may have to be computed anew for this title."""
        marks = [each.mark for each in enrichment.placements if each.mark]
        return self.marks.union(marks, map(mark_in, enrichment.returned or ()))

    def are_recomputed(self, said: list[Heading | Class], enrichment: Enrichment) -> bool:
        return bool(said) and all(is_recomputed(e, self._with_marks(enrichment)) for e in said)

    def _with_marks(self, enrichment: Enrichment) -> Enrichment:
        """Format 1 did not store the trees' marks with a title."""
        if enrichment.returned is not None:
            return enrichment
        placements = [
            replace(each, mark=self.trees[each.tree].mark) if each.tree in self.trees else each
            for each in enrichment.placements
        ]
        return replace(enrichment, placements=placements)

    def _links(self, subject: Subject) -> tuple[str, ...]:
        if subject.links is not None:
            return subject.links
        # Format 1 stored one number only, which the tree may have corrected since.
        links = links_of(subject, self.linker.concept(subject.concept) if subject.concept else None)
        if subject.ppn and not subject.derivation and subject.ppn not in "".join(links):
            return with_agency(K10PLUS, subject.ppn), *links
        return links

    def _own_heading(self, heading: Heading) -> HeadingEntry:
        reference = heading.reference
        label, gnd, kind = reference.label, reference.gnd, reference.kind
        links, dates = list(reference.links), reference.dates
        if concept := self.linker.link(reference, True).concept:
            known = self.linker.authority(concept)
            label, gnd = known.label or label, known.gnd
            dates = known.dates or dates
            kind = kind if kind == "form" else known.kind or kind
            links += self.linker.concept(concept).links
        else:
            label = reference.dated_label
        with_known_agency = {split_agency(link)[1]: link for link in links if link[0] == "("}
        links = [
            link if link[0] == "(" else with_known_agency.get(link, with_agency(LOCAL, link))
            for link in links
        ]
        origin = Origin(heading.mark, heading.machine_made)
        return HeadingEntry(
            label, gnd, kind, tuple(dict.fromkeys(links)), origin, heading.chain, dates
        )

    def _own_class(self, own: Class) -> ClassEntry:
        origin = Origin(own.mark, own.machine_made)
        term = self.linker.term(own.scheme, own.notation, own.ppn)
        notation, label = (term.notation, term.label()) if term else (own.notation, None)
        # A record does not say whose PPN it gives, so beside a notation only a known one counts.
        ppn = (term and term.ppn) or (None if notation else own.ppn)
        return ClassEntry(own.scheme, notation, label or own.label, own.uri, ppn, origin)


def _origin(given: Subject | TitleClass, enrichment: Enrichment) -> Origin:
    if given.derivation:
        return Origin(mark_of(given, enrichment), True, given.derivation)
    position = given.position and f"{given.source}:{given.position}"
    words = given.confirmed_by if isinstance(given, Subject) else None
    return Origin(mark_of(given, enrichment), given.machine_made, None, position, words)
