"""Headings and classes as the pages show them."""

from dataclasses import dataclass
from typing import Any

from flask import Flask, g

from enrich.enrichment.areas import Areas
from enrich.enrichment.linker import Linker
from enrich.enrichment.propagation import assignments_of
from enrich.model.enrichment import Subject, TitleClass
from enrich.model.tree import Position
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
        return {**name, "label": given.label, **whence}


def install(app: Flask) -> None:
    """Gives templates the functions that list a position's headings and classes."""
    app.jinja_env.globals.update(
        given_to_all=given_to_all, own_assignments=own_assignments, inherited=inherited
    )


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
        )
        for each in assignments_of(tree, position, linker())
    ]
    return sorted(found, key=_alphabetical)


def inherited(tree: str, position: Position) -> list[Assigned]:
    """Lists the headings and classes that come from the positions above."""
    trees = current_catalog().trees
    return [
        Assigned(given, variants=_variants(given), origin=trees.position(tree, given.position))
        for given in _handed_down(tree, position)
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
