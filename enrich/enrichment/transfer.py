"""Gives one title what it inherits from its positions: nothing twice, and nothing that it has."""

from functools import lru_cache
from typing import TypeVar

from msgspec import Struct

from enrich.enrichment.source_marks import is_recomputed, is_returned
from enrich.identifiers import K10PLUS, split_agency, with_agency
from enrich.mapping.dialects.base import LOCAL
from enrich.mapping.life_dates import dates_differ, split_dates
from enrich.mapping.names import name_key
from enrich.model.decisions import Derivation
from enrich.model.enrichment import (
    Concept,
    EnrichedTitle,
    Enrichment,
    Inherited,
    Link,
    LinkedAgent,
    Placement,
    Subject,
    TitleClass,
)
from enrich.model.title import Class, Heading, Kind, Reference, Title

_UNLINKED = Link()

_Given = TypeVar("_Given", Subject, TitleClass)


class TitleContext(Struct, array_like=True, gc=False):
    """What the catalog knows about one title beyond its record."""

    heading_links: list[Link]
    agent_links: list[Link]
    classes: list[Class]  # the record's, completed from the vocabularies
    placements: list[Placement] = []
    inheritance: list[Inherited] = []
    parent: Title | None = None
    rejected: list[str] = []  # concepts and labels that a librarian refused for this title
    derived_subjects: list[Subject] = []
    derived_classes: list[TitleClass] = []
    derived_areas: list[tuple[str, Derivation]] = []
    returned: list[str] = []  # see Enrichment.returned
    named_parts: list[Subject] = []  # the part headings above it that its words confirm


def without_catalog(title: Title) -> EnrichedTitle:
    """Returns a title with no more than its record says."""

    headings, agents = (
        [Link(gnd, "number") if (gnd := each.reference.gnd) else _UNLINKED for each in named]
        for named in (title.headings, title.agents)
    )
    context = TitleContext(headings, agents, title.classes)
    return enrich(title, context, {}, frozenset())


def linked_subject(reference: Reference, link: Link, concept: Concept | None) -> Subject:
    """Makes a Subject from a reference and the concept that it was linked to, if any."""
    ppn = split_agency(reference.links[0])[1] if reference.links else None
    if concept is None:
        return Subject(
            link.concept,
            link.concept,
            reference.label if link.concept else reference.dated_label,
            reference.kind,
            ppn,
            link.method,
            link.problem,
            dates=reference.dates,
        )
    # A form heading keeps its type, although the GND files it as a subject.
    kind = "form" if reference.kind == "form" else concept.kind or reference.kind
    label = concept.label or reference.label
    ppn, dates = ppn or concept.ppn, concept.dates or reference.dates
    return Subject(concept.id, concept.gnd, label, kind, ppn, link.method, dates=dates)


def links_of(added: Subject, concept: Concept | None) -> tuple[str, ...]:
    """Returns the record numbers under which an added heading is written back."""
    if concept is None:
        return (
            (with_agency(LOCAL if added.derivation else K10PLUS, added.ppn),) if added.ppn else ()
        )
    # Where two positions link one concept differently, this position's link comes first.
    return tuple(sorted(concept.links, key=lambda link: split_agency(link)[1] != added.ppn))


def enrich(
    title: Title, context: TitleContext, concepts: dict[str, Concept], marks: frozenset[str]
) -> EnrichedTitle:
    """Enriches one title with what it inherits and what was decided for it.

    `marks` are those of the loaded trees: a field that carries one is not the record's own.
    """
    result = Enrichment(title.year, placements=context.placements, returned=context.returned)
    _name_volume(title, context.parent, result)
    for agent, link in zip(title.agents, context.agent_links, strict=True):
        named = linked_subject(agent.reference, link, concepts.get(link.concept or ""))
        label = agent.reference.label or named.label
        if label or named.concept:
            result.agents.append(
                LinkedAgent(label, named.concept, named.gnd, named.kind, agent.creator, agent.role)
            )
    _add_subjects(title, context, concepts, marks, result)
    _add_classes(context, marks, result)
    areas: set[str] = set()
    inferred = dict(context.derived_areas[::-1])
    for subject in result.subjects if concepts else ():
        if concept := concepts.get(subject.concept or ""):
            if subject.derivation:
                inferred = dict.fromkeys(concept.areas, subject.derivation) | inferred
            else:
                areas.update(concept.areas)
    result.areas = sorted(areas)
    if inferred:
        result.inferred_areas = [(code, inferred[code]) for code in sorted(inferred.keys() - areas)]
    return EnrichedTitle(title, result)


def _name_volume(title: Title, parent: Title | None, result: Enrichment) -> None:
    if title.parent:
        result.parent = parent.id if parent else split_agency(title.parent)[1] or None
    result.display_title = _display_title(title, parent)


def _display_title(title: Title, parent: Title | None) -> str | None:
    if title.title is not None:
        return None
    parent_title = (parent and parent.title) or title.first("parent_title")
    return ", ".join(filter(None, (parent_title, title.first("volume")))) or None


class _Seen:
    """The headings that a title has so far, by number, by link and by name."""

    def __init__(self, concepts: dict[str, Concept]) -> None:
        self._concepts = concepts
        self._subjects: list[tuple[Subject, str | None]] = []
        self._unnumbered: list[tuple[Subject, str | None]] = []
        self._numbers: set[str] = set()

    def add(self, subject: Subject, written_as: str | None = None) -> None:
        self._subjects.append((subject, written_as))
        if subject.concept:
            self._numbers.add(subject.concept)
        if not _came_with_number(subject):
            self._unnumbered.append((subject, written_as))

    def __contains__(self, subject: Subject) -> bool:
        if subject.concept in self._numbers:
            return True
        others = self._unnumbered if _came_with_number(subject) else self._subjects
        if not others:
            return False
        names = self._names(subject, None)
        return any(
            (subject.ppn and subject.ppn == other.ppn)
            or (names & self._names(other, written_as) and not _are_namesakes(subject, other))
            for other, written_as in others
        )

    def _names(self, subject: Subject, written_as: str | None) -> frozenset[str]:
        concept = self._concepts.get(subject.concept or "")
        return _name_keys(
            subject.kind, subject.label, written_as, *(concept.names if concept else ())
        )


@lru_cache(maxsize=20_000)
def _name_keys(kind: Kind | None, *names: str | None) -> frozenset[str]:
    return frozenset(name_key(split_dates(name, kind)[0]) for name in names if name)


def _are_namesakes(one: Subject, other: Subject) -> bool:
    return dates_differ(*(s.dates or split_dates(s.label or "", s.kind)[1] for s in (one, other)))


def _came_with_number(subject: Subject) -> bool:
    return subject.gnd is not None and subject.method not in ("name", "variant-name")


def _is_transferred(said: Heading | Class, marks: frozenset[str], result: Enrichment) -> bool:
    """What came back from a tree that has since been removed is not the record's own either."""
    return said.mark in marks or is_returned(said, result.returned or ())


def _add_subjects(
    title: Title,
    context: TitleContext,
    concepts: dict[str, Concept],
    marks: frozenset[str],
    result: Enrichment,
) -> None:
    subjects = result.subjects
    written_as: list[str | None] = []
    places: dict[object, int] = {}
    chains: dict[int, list[int]] = {}
    transferred_earlier = []
    for heading, link in zip(title.headings, context.heading_links, strict=True):
        subject = linked_subject(heading.reference, link, concepts.get(link.concept or ""))
        if heading.mark and _is_transferred(heading, marks, result):
            if is_recomputed(heading, result):
                transferred_earlier.append(subject)
            continue
        key = subject.concept or (name_key(subject.label) if subject.label else (subject.ppn,))
        place = places.setdefault(key, len(subjects))
        if place == len(subjects):
            subject.machine_made = heading.machine_made
            subjects.append(subject)
            written_as.append(heading.reference.dated_label)
        else:
            subjects[place].machine_made &= heading.machine_made
        if heading.chain is not None:
            chains.setdefault(heading.chain, []).append(place)
    result.chains = list(chains.values())
    if not (context.inheritance or context.derived_subjects or transferred_earlier):
        return
    seen = _Seen(concepts)
    for subject, label in zip(subjects, written_as, strict=True):
        seen.add(subject, label)
    offered = [pair for inherited in context.inheritance for pair in inherited.subjects]
    rejected = context.rejected
    for subject in _in_order(offered) + context.named_parts + context.derived_subjects:
        if subject in seen:
            continue
        # By its label too, so that a refusal holds when the heading is linked later.
        if rejected and (subject.rejected_as in rejected or subject.label in rejected):
            if all(other.rejected_as != subject.rejected_as for other in result.rejected):
                result.rejected.append(subject)
        else:
            subjects.append(subject)
            seen.add(subject)
    for subject in transferred_earlier:
        if subject not in seen:
            result.withdrawn.append(subject.label or subject.gnd or f"!{subject.ppn}!")


def _in_order(offered: list[tuple[int, _Given]]) -> list[_Given]:
    """Puts first what a librarian gave, and then what comes from the nearest position."""
    offered.sort(key=lambda pair: (pair[1].machine_made, -pair[0]))
    return [pair[1] for pair in offered]


def naming_texts(title: Title, parent: Title | None) -> list[str | None]:
    """Returns title and subtitles. A volume without a title goes by those of the whole work."""
    texts = [title.title or _display_title(title, parent), *title.values.get("subtitle", ())]
    if parent and title.title is None:
        texts += parent.values.get("subtitle", ())
    return texts


def _keys(entry: Class | TitleClass) -> list[tuple[str, str]]:
    named = entry.uri or entry.notation
    keys = [(entry.scheme, named)] if named else []
    return [*keys, ("ppn", entry.ppn)] if entry.ppn else keys


def _add_classes(context: TitleContext, marks: frozenset[str], result: Enrichment) -> None:
    seen: set[tuple[str, str]] = set()

    for own in context.classes:
        if own.mark and _is_transferred(own, marks, result):
            continue
        if seen.isdisjoint(keys := _keys(own)):
            entry = TitleClass(own.scheme, own.notation, own.label, own.ppn, own.uri)
            entry.machine_made = own.machine_made
            result.classes.append(entry)
            seen.update(keys)
    if not (context.inheritance or context.derived_classes or marks):
        return
    seen |= {(entry.scheme, entry.notation) for entry in result.classes if entry.notation}
    offered = [pair for inherited in context.inheritance for pair in inherited.classes]
    for entry in _in_order(offered) + context.derived_classes:
        if seen.isdisjoint(keys := _keys(entry)):
            result.classes.append(entry)
            seen.update(keys)
    for own in context.classes:
        if is_recomputed(own, result) and seen.isdisjoint(_keys(own)):
            result.withdrawn.append(f"{own.scheme.upper()} {own.notation or f'!{own.ppn}!'}")
