"""Makes a thesaurus that keeps the rules out of what files state. Each breach is a finding."""

import re
from collections import defaultdict
from collections.abc import Iterator

from msgspec.structs import replace

from enrich import limits
from enrich.errors import InputError
from enrich.identifiers import GND
from enrich.model.thesaurus import ALTERNATIVE, DEFINITION, SCOPE_NOTE, TermDetails, TermText
from enrich.model.title import Reference
from enrich.model.tree import Finding, Position, PositionHeading, Tree
from enrich.thesaurus.parsed import ParsedRelation, ParsedTerm, ParsedThesaurus
from enrich.thesaurus.term_index import TermIndex, cite_term
from enrich.thesaurus.terms import alphabetical
from enrich.treefiles.schemes import PASSING

_WORDING = re.compile(r"[^\W\d_]{2}")


def build_thesaurus(statements: ParsedThesaurus) -> Tree:
    """Builds the tree of terms, with a finding for each breach of the rules."""
    findings = list(statements.findings)
    builder = _Builder(TermIndex(statements.terms, findings))
    if missed := builder.add_mappings(statements.mappings):
        message = f"Mappings of {len(missed):,} unknown terms are left out, such as {missed[0]}."
        findings.append(Finding("orphan", None, message))
    return Tree(list(_depth_first(builder.positions())), findings, statements.label, statements.uri)


class _Builder:
    def __init__(self, index: TermIndex) -> None:
        self._index = index
        self._report = index.report
        # By a term's identifier; `_broader` has the kind of each step.
        self._broader: dict[str, dict[str, str]] = defaultdict(dict)
        self._related: dict[str, set[str]] = defaultdict(set)
        self._use: dict[str, set[str]] = defaultdict(set)
        links = list(self._resolved())
        self._settle_kinds(links)
        index.qualify_homonyms()
        # In this order, the same step of a cycle is left out however the file is sorted.
        for term, link, target in sorted(links, key=lambda each: (each[0].id, each[2].id)):
            self._relate(term, link, target)
        self._add_non_descriptors()

    def add_mappings(self, mappings: list[tuple[str, str, str]]) -> list[str]:
        """Returns the names that no descriptor has."""
        missed: dict[str, None] = {}
        for name, relation, number in mappings:
            term = self._index.target(ParsedRelation("related", name, name))
            if term is None or not term.descriptor:
                missed[name] = None
                continue
            term.matches.append((relation, GND + number))
            if all(heading.reference.gnd != number for heading in term.headings):
                term.headings.append(
                    PositionHeading(Reference(gnd=number), relation not in PASSING)
                )
        return list(missed)

    def positions(self) -> list[Position]:
        return [self._position(term) for term in self._index.by_id.values()]

    def _resolved(self) -> Iterator[tuple[ParsedTerm, ParsedRelation, ParsedTerm]]:
        index = self._index
        for term in list(index.by_id.values()):
            for link in (each for whole in term.links for each in self._split(whole)):
                if link.relation == "used-for" and link.wording:
                    term.labels.append(TermText(ALTERNATIVE, link.wording))
                elif target := index.target(link) or self._missing(term, link):
                    yield term, link, target

    def _split(self, link: ParsedRelation) -> list[ParsedRelation]:
        """A term may have a comma in it, so only known terms are told apart by one."""
        if link.relation == "used-for" or "," not in link.wording or self._index.target(link):
            return [link]
        parts = [replace(link, wording=part.strip()) for part in link.wording.split(",")]
        return parts if all(map(self._index.target, parts)) else [link]

    def _missing(self, term: ParsedTerm, link: ParsedRelation) -> ParsedTerm | None:
        named = f"names “{link.wording or link.id}” ({link.relation})"
        if self._index.worded(link.wording):
            self._report("duplicate", term, f"{named}, which several terms are. Use a qualifier")
        elif not _WORDING.search(link.wording):
            self._report("orphan", term, f"{named}, which is missing. That relation is left out")
        else:
            self._report("orphan", term, f"{named}, which has no entry, and is added. Check it")
            return self._index.add(ParsedTerm(link.wording, term.place, descriptor=True))
        return None

    def _settle_kinds(self, links: list[tuple[ParsedTerm, ParsedRelation, ParsedTerm]]) -> None:
        """Where the file does not say, a term that only stands for others is a non-descriptor."""
        pointing = {term.id for term, link, _ in links if link.relation == "use"}
        involved = {each.id for term, _, target in links for each in (term, target)}
        terms = self._index.by_id.values()
        used_for = {label.value.lower() for term in terms for label in term.labels}
        for term in terms:
            if term.descriptor is None:
                is_bare = term.id not in involved and not (term.labels or term.headings or term.top)
                is_synonym = is_bare and term.wording.lower() in used_for
                term.descriptor = term.id not in pointing and not is_synonym

    def _relate(self, term: ParsedTerm, link: ParsedRelation, target: ParsedTerm) -> None:
        if link.relation in ("narrower", "used-for"):
            term, target = target, term
        is_use = link.relation in ("use", "used-for")
        if term is target:
            self._report("cycle", term, f"names itself ({link.relation}). That is left out")
        elif not target.descriptor or term.descriptor == is_use:
            rule = "leads from a non-descriptor to a descriptor" if is_use else "joins descriptors"
            problem = f"and {cite_term(target)}: “{link.relation}” {rule} only. It is left out"
            self._report("relation", term, problem)
        elif is_use:
            self._use[term.id].add(target.id)
        elif link.relation == "related":
            self._related[term.id].add(target.id)
            self._related[target.id].add(term.id)
        elif target.id not in self._broader[term.id] and self._lies_below(target, term):
            problem = f"would lie below itself by way of {cite_term(target)}. That step is left out"
            self._report("cycle", term, problem)
        else:
            steps = self._broader[term.id]
            steps[target.id] = steps.get(target.id) or link.kind

    def _lies_below(self, term: ParsedTerm, other: ParsedTerm | None) -> bool:
        """Also refuses a hierarchy past the limit."""
        level = {term.id}
        for _ in range(limits.TREE_DEPTH.value):
            level = {above for each in level for above in self._broader.get(each, ())}
            if not level or (other and other.id in level):
                return bool(level)
        raise InputError(f"{cite_term(term)} lies more than {limits.TREE_DEPTH.value} levels deep")

    def _add_non_descriptors(self) -> None:
        """Each label of a descriptor is a non-descriptor, and each non-descriptor a label."""
        index = self._index
        for term in list(index.by_id.values()):
            for identifier in sorted(self._use.get(term.id, ())):
                labels = index.by_id[identifier].labels
                plain = TermText(ALTERNATIVE, term.wording)
                labels[:] = [label for label in labels if label != plain]
                labels.append(TermText(ALTERNATIVE, term.wording, term.language))
            if not term.descriptor and any(each.descriptor for each in index.worded(term.wording)):
                del index.by_id[term.id]
        descriptors = [term for term in index.by_id.values() if term.descriptor]
        for term in sorted(descriptors, key=lambda term: term.id):
            for label in sorted(set(term.labels), key=lambda each: _order(each, term.language)):
                self._add_synonym(term, label)

    def _add_synonym(self, term: ParsedTerm, label: TermText) -> None:
        namesakes = self._index.worded(label.value)
        other = next((each for each in namesakes if each.descriptor), None)
        if other is None:
            new = ParsedTerm(label.value, term.place, descriptor=False, language=label.language)
            self._use[(namesakes[0] if namesakes else self._index.add(new)).id].add(term.id)
        elif other is not term:
            problem = f"is used for “{label.value}”, which is a descriptor too ({other.place})"
            self._report("duplicate", term, f"{problem} and leads only there. Add a qualifier")

    def _position(self, term: ParsedTerm) -> Position:
        broader = self._broader.get(term.id, {})
        parents = sorted(broader)
        self._lies_below(term, None)
        if term.top and parents:
            self._report("relation", term, "is marked as a top term, but has a broader term")
        if not term.descriptor and term.id not in self._use:
            self._report("orphan", term, "is a non-descriptor that leads to no descriptor")
        if not term.descriptor and (term.labels or term.headings or term.classes):
            self._report(
                "relation", term, "is a non-descriptor; its synonyms and mappings are not used"
            )
            term.labels, term.headings, term.classes, term.matches = [], [], [], []
        notes = sorted(dict.fromkeys(term.notes), key=lambda note: note.language != term.language)
        definition, scope_note = (
            next((note for note in notes if note.kind == kind), None)
            for kind in (DEFINITION, SCOPE_NOTE)
        )
        others = (note for note in notes if note not in (definition, scope_note))
        about = TermDetails(
            descriptor=bool(term.descriptor),
            related=tuple(sorted(self._related.get(term.id, ()))),
            use=tuple(sorted(self._use.get(term.id, ()))),
            generic=tuple(each for each in parents if broader[each] == "generic"),
            partitive=tuple(each for each in parents if broader[each] == "partitive"),
            language=term.language,
            definition=definition,
            scope_note=scope_note,
            labels=tuple(sorted(set(term.labels), key=_order)),
            other_notes=tuple(sorted(others, key=_order)),
            matches=tuple(sorted(set(term.matches))),
        )
        return Position(
            term.id,
            term.notation or None,
            term.wording,
            parents[0] if parents else None,
            tuple(parents[1:]),
            term.uri or None,
            headings=tuple(dict.fromkeys(term.headings)),
            classes=tuple(dict.fromkeys(term.classes)),
            term=about,
        )


def _order(text: TermText, language: str = "") -> tuple[bool, str, str, str]:
    return text.language != language, text.language, text.value, text.kind


def _depth_first(terms: list[Position]) -> Iterator[Position]:
    children: dict[str | None, list[Position]] = defaultdict(list)
    for term in reversed(alphabetical(terms)):
        children[term.parent].append(term)
    waiting = children[None]
    while waiting:
        term = waiting.pop()
        waiting += children.get(term.id, ())
        yield term
