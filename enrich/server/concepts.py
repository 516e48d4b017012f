"""Headings and classes as the pages show them."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from flask import Flask, g

from enrich.enrichment.areas import Areas
from enrich.enrichment.linker import Linker
from enrich.enrichment.propagation import Assignment, assignments_of
from enrich.model.enrichment import Subject, TitleClass
from enrich.model.tree import Position, PositionClass, PositionHeading
from enrich.search.collation import sort_key
from enrich.server.context import current_catalog, per_generation
from enrich.server.trees import TreeView


@dataclass(frozen=True)
class Assigned:
    """A heading or class that a position has or inherits."""

    given: Subject | TitleClass
    passes: bool = True
    blocked: bool = False
    candidate: bool = False
    variants: tuple[str, ...] = ()
    origin: Position | None = None  # of an inherited one
    part: bool = False  # it passes to the titles that name it
    machine_made: bool = False

    @property
    def is_heading(self) -> bool:
        return isinstance(self.given, Subject)

    def as_json(self) -> dict[str, Any]:
        given = self.given
        if isinstance(given, Subject):
            name = {"gnd": given.gnd}
        else:
            name = {"scheme": given.scheme, "notation": given.notation}
        whence = {"source": given.source, "from": given.position, "passes": self.passes}
        return {**name, "label": given.label, **whence} | marks_json(self.part, self.machine_made)


def marks_json(part: bool, machine_made: bool) -> dict[str, bool]:
    """The keys that only a part heading, and only a machine-made one, has in JSON."""
    return {name: True for name, is_so in (("part", part), ("machine_made", machine_made)) if is_so}


def install(app: Flask) -> None:
    """Gives templates the functions that list a position's headings and classes."""
    app.jinja_env.globals.update(
        definition=definition,
        given_to_all=given_to_all,
        own_assignments=own_assignments,
        inherited=inherited,
    )


def definition(concept: str) -> str | None:
    """Returns what the authority file says that a concept is."""
    return linker().authority(concept).definition


def linker() -> Linker:
    """Returns this request's linker, which looks up authority records."""
    if "linker" not in g:
        catalog = current_catalog()
        areas = per_generation("areas", lambda: Areas(catalog.settings.config))
        g.linker = Linker(catalog.authorities, areas)
    found: Linker = g.linker
    return found


def _handed_down(tree: str, position: Position) -> list[Subject | TitleClass]:
    """What the position's titles get, as the rules found; each heading once, from the nearest."""
    inherited = current_catalog().trees.inherited(tree, position.id)
    nearest: dict[object, Subject | TitleClass] = {}
    for _, subject in inherited.subjects:
        nearest.setdefault(subject.concept or subject.label or subject.ppn, subject)
    for _, entry in inherited.classes:
        nearest.setdefault((entry.scheme, entry.notation), entry)
    return list(nearest.values())


def given_to_all(view: TreeView, position: Position) -> list[Subject | TitleClass]:
    """What every title at the position or below it gets. A class does not reach those below."""
    given = _handed_down(view.name, position)
    if position.holds_titles and not view.branch(position).is_divided:
        return given
    return [each for each in given if isinstance(each, Subject)]


def own_assignments(tree: str, position: Position) -> list[Assigned]:
    """Lists the headings and classes that the position itself has."""
    inherited = current_catalog().trees.inherited(tree, position.id)
    passing = [each for _, each in inherited.subjects] + [each for _, each in inherited.classes]
    names = {each.assignment for each in passing if each.position == position.id}
    found = [
        Assigned(
            each.given,
            passes=each.given.assignment in names,
            blocked=each.blocked,
            candidate=each.candidate,
            variants=_variants(each.given),
            part=getattr(stored, "part", False),
            machine_made=stored.machine_made,
        )
        for each, stored in _paired(tree, position)
    ]
    return sorted(found, key=_alphabetical)


def _paired(
    tree: str, position: Position
) -> Iterator[tuple[Assignment, PositionHeading | PositionClass]]:
    stored: list[PositionHeading | PositionClass] = [*position.headings, *position.classes]
    return zip(assignments_of(tree, position, linker()), stored, strict=True)


def inherited(tree: str, position: Position) -> list[Assigned]:
    """Lists the headings and classes that come from the positions above."""
    trees = current_catalog().trees
    parts: dict[object, Subject] = {}
    for _, subject in trees.inherited(tree, position.id).parts:
        parts.setdefault(subject.concept or subject.label, subject)
    whole = _handed_down(tree, position)
    for each in whole:
        if isinstance(each, Subject):
            parts.pop(each.concept or each.label, None)
    return [
        Assigned(
            given,
            passes=not is_part,
            variants=_variants(given),
            origin=trees.position(tree, given.position),
            part=is_part,
            machine_made=given.machine_made,
        )
        for is_part, group in ((False, whole), (True, list(parts.values())))
        for given in group
        if given.position and given.position != position.id
    ]


def _alphabetical(assigned: Assigned) -> tuple[bool, str]:
    given = assigned.given
    if isinstance(given, Subject):
        return False, sort_key(given.label or given.gnd or "")
    return True, f"{given.scheme} {given.notation}"


def _variants(given: Subject | TitleClass) -> tuple[str, ...]:
    if isinstance(given, Subject) and given.concept:
        return linker().concept(given.concept).variants
    return ()
