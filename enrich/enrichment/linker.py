"""Finds the concept that a heading or name means. In doubt it finds none."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Protocol

from enrich.enrichment.areas import Areas
from enrich.identifiers import DNB, GND_AGENCIES, K10PLUS, gnd_number, split_agency, with_agency
from enrich.mapping.dialects.base import LOCAL
from enrich.mapping.life_dates import dates_differ, split_dates
from enrich.mapping.names import name_key, share_a_word
from enrich.model.authority import PARTIAL_RDF, Authority, Relation, RelationKind, Term
from enrich.model.enrichment import Concept, Link, Method
from enrich.model.title import Kind, Reference

_CACHED = 1 << 17
_LONGEST_REDIRECT = 10
_CHOICES_SHOWN = 5
UNKNOWN = Link(problem="unknown")


class Authorities(Protocol):
    """The loaded authority data."""

    def described(self, identifier: str) -> list[Authority]:
        """What each source says about a concept, the most trusted first."""

    def with_number(self, number: str) -> list[tuple[str, str]]:
        """Concept and agency, wherever this is a record number or a former number."""

    def with_name(self, key: str, *, preferred: bool) -> list[tuple[str, str]]:
        """Concept and type ("" if unknown) of each name with this key."""

    def term(self, scheme: str, notation: str) -> Term | None: ...

    def term_with_ppn(self, scheme: str, ppn: str) -> Term | None: ...


class Linker:
    """Links references to concepts, by number or by name."""

    def __init__(self, authorities: Authorities, areas: Areas) -> None:
        self._authorities = authorities
        self.areas = areas
        self.link = lru_cache(_CACHED)(self._link)
        self.concept = lru_cache(_CACHED)(self._concept)
        self.term = lru_cache(_CACHED)(self._term)
        self._described = lru_cache(_CACHED // 8)(authorities.described)

    def authority(self, identifier: str) -> Authority:
        """Merges what all sources say about a concept. If none knows it, just its number."""
        joined = Authority(identifier, "")
        for each in self._described(identifier):
            joined.join(each)
        return joined

    def relations(self, authority: Authority) -> list[tuple[RelationKind, str]]:
        links = ((each.kind, self.link(each.target, True)) for each in authority.relations)
        found = ((kind, link.concept) for kind, link in links if link.concept)
        return [pair for pair in dict.fromkeys(found) if pair[1] != authority.id]

    def _concept(self, identifier: str) -> Concept:
        sources, joined = self._described(identifier), self.authority(identifier)
        codes, areas = self.areas.of_heading(tuple(sorted(joined.areas)))
        ppns = (
            number
            for source in sources
            for agency, number in map(split_agency, source.links)
            if agency == K10PLUS or source.is_from_tree
        )
        return Concept(
            identifier,
            joined.gnd,
            joined.label,
            joined.kind,
            next(ppns, None),
            tuple(dict.fromkeys(source.label for source in sources if source.label)),
            tuple(joined.variants),
            codes,
            areas,
            self._names_of(each for each in joined.relations if each.kind != "related"),
            self._names_of(each for each in joined.relations if each.kind == "related"),
            tuple(joined.categories),
            tuple(joined.ddc),
            _record_numbers(sources),
            joined.dates,
        )

    def _names_of(self, relations: Iterable[Relation]) -> tuple[str, ...]:
        names: list[str | None] = []
        for relation in relations:
            names.append(relation.target.label)
            concept = self.link(relation.target, True).concept
            for source in self._described(concept) if concept else ():
                # A place or body may have a hundred names, which would go to all that lies in it.
                names += (source.label, *(source.variants if source.kind == "subject" else ()))
        return tuple(dict.fromkeys(filter(None, names)))

    def _term(self, scheme: str, notation: str | None, ppn: str | None) -> Term | None:
        if notation:
            return self._authorities.term(scheme, notation)
        return self._authorities.term_with_ppn(scheme, ppn) if ppn else None

    def _link(self, reference: Reference, by_name: bool) -> Link:
        if reference.gnd:
            current = self._current(reference.gnd)
            return Link(current, "number" if current == reference.gnd else "former-number")
        link = self._by_numbers(reference)
        if link is UNKNOWN and by_name and reference.label and reference.kind != "time":
            link = self._by_name(reference.label, reference.kind, reference.dates)
            name, dates = split_dates(reference.label, reference.kind)
            if link is UNKNOWN and dates:
                return self._by_name(name, "person", dates)
        return link

    def _current(self, identifier: str) -> str:
        """Where redirects and merges lead from a concept."""
        seen = [identifier]
        while len(seen) <= _LONGEST_REDIRECT and (successor := self._successor(seen[-1])):
            if successor in seen:
                return identifier
            seen.append(successor)
        return seen[-1]

    def _successor(self, identifier: str) -> str | None:
        sources = self._described(identifier)
        for redirect in filter(None, (source.redirect for source in sources)):
            targets = {redirect.gnd} if redirect.gnd else self._owners(redirect)
            if len(targets := targets - {identifier}) == 1:
                return targets.pop()
        # The numbers of the former files may have been given again, so a live record keeps its own.
        is_live = any(not source.is_from_tree for source in sources)
        agencies = GND_AGENCIES[:1] if is_live else GND_AGENCIES
        claims = self._authorities.with_number(identifier)
        heirs = {heir for heir, agency in claims if agency in agencies} - {identifier}
        return heirs.pop() if len(heirs) == 1 else None

    def _by_numbers(self, reference: Reference) -> Link:
        return _one_of({self._current(owner) for owner in self._owners(reference)}, "link")

    def _owners(self, reference: Reference) -> set[str]:
        """The concepts with one of these record numbers, which are unique per catalog only."""
        sure, possible = set(), set()
        for agency, number in map(split_agency, reference.links):
            number = number.upper()
            for owner, owners_agency in self._authorities.with_number(number):
                if agency and agency == owners_agency:
                    sure.add(owner)
                elif _may_be_one_catalog(agency, owners_agency, reference):
                    possible.add(owner)
            # Tape records give a GND number and their network's own in the same place.
            is_telling = "-" in number or reference.label
            if not agency and is_telling and gnd_number(number) and self._described(number):
                possible.add(number)
        return sure or {owner for owner in possible if self._name_fits(reference, owner)}

    def _name_fits(self, reference: Reference, identifier: str) -> bool:
        known = self.authority(identifier)
        if dates_differ(reference.dates, known.dates):
            return False
        if not reference.label or not known.label:
            return True
        return share_a_word(reference.label, [known.label, *known.variants])

    def _by_name(self, name: str, kind: Kind | None, dates: str | None) -> Link:
        key = name_key(name)
        methods: tuple[Method, ...] = ("name", "variant-name")
        has_namesakes = False
        for method in methods:
            named = self._authorities.with_name(key, preferred=method == "name")
            fitting = {self._current(each) for each, its_kind in named if kind in (None, its_kind)}
            if dates:
                lives = {each: self.authority(each).dates for each in fitting}
                fitting = {each for each in fitting if not dates_differ(dates, lives[each])}
                has_namesakes |= len(fitting) < len(lives)
                # A record without dates will do only where nobody else is known to bear the name.
                dated = {each for each in fitting if lives[each]}
                fitting = dated if dated or has_namesakes else fitting
            if len(fitting) == 1 and kind is None and not self._has_record(*fitting):
                # A bare list of subjects has "Essen" too, and cannot tell that it is also a town.
                return UNKNOWN
            if fitting:
                return _one_of(fitting, method)
        return UNKNOWN

    def _has_record(self, identifier: str) -> bool:
        return any(source.origin != PARTIAL_RDF for source in self._described(identifier))


def _record_numbers(sources: list[Authority]) -> tuple[str, ...]:
    """A tree's bare PPN is K10plus's, unless an authority record shows it to be another's."""
    stated, from_trees = [], []
    for source in sources:
        for agency, number in map(split_agency, source.links):
            if source.is_from_tree and not agency:
                from_trees.append(number)
            elif agency not in GND_AGENCIES and (agency or not source.gnd):
                stated.append((agency or LOCAL, number))
    known = {number for agency, number in stated if agency != LOCAL}
    stated += [(K10PLUS, number) for number in from_trees if number not in known]
    return tuple(dict.fromkeys(with_agency(*link) for link in stated))


def _may_be_one_catalog(agency: str, owners_agency: str, reference: Reference) -> bool:
    if owners_agency in GND_AGENCIES:
        return not agency and bool(reference.label)
    if not owners_agency:
        # A tree's links, or a library's local numbers; neither is the DNB's.
        return agency != DNB or bool(reference.label)
    return not agency


def _one_of(concepts: set[str], method: Method) -> Link:
    if len(concepts) > 1:
        return Link(problem="ambiguous", choices=tuple(sorted(concepts)[:_CHOICES_SHOWN]))
    return Link(concepts.pop(), method) if concepts else UNKNOWN
