"""Sorts a title's subject data by where it came from: its record, its places, or a derivation."""

from collections import defaultdict
from typing import NamedTuple

from enrich.catalog.trees import StoredTree
from enrich.model.decisions import Derivation
from enrich.model.enrichment import RECORD, EnrichedTitle, Subject, TitleClass
from enrich.model.tree import Placed, Position, Unplaced
from enrich.server.context import current_catalog
from enrich.server.trees import TreeView, all_trees, is_thesaurus

Given = Subject | TitleClass


class Step(NamedTuple):
    position: Position
    given: list[Given]


class InheritancePath(NamedTuple):
    """A path down a tree, with what the title took at each step."""

    tree: StoredTree
    steps: list[Step]
    placed: Placed | None  # None for a side path, through a further parent


def catalogued(title: EnrichedTitle) -> tuple[list[list[Subject]], list[Given]]:
    """The record's chains, and its headings and classes that stand in none."""
    enrichment = title.enrichment
    chained = {place for chain in enrichment.chains for place in chain}
    single = [each for place, each in enumerate(enrichment.subjects) if place not in chained]
    others: list[Given] = [*single, *enrichment.classes]
    chains = [[enrichment.subjects[place] for place in chain] for chain in enrichment.chains]
    return chains, [each for each in others if each.source == RECORD]


def inheritance_paths(title: EnrichedTitle) -> list[InheritancePath]:
    """Lists the tree paths from which the title inherited."""
    given_at: dict[tuple[str, str], list[Given]] = defaultdict(list)
    for each in _all_given(title):
        if each.position and not each.derivation:
            given_at[each.source, each.position].append(each)

    def descent(tree: str, end: str, placed: Placed | None) -> InheritancePath:
        path = current_catalog().trees.path(tree, end)
        steps = [Step(position, given_at.pop((tree, position.id), [])) for position in path]
        return InheritancePath(all_trees()[tree], steps, placed)

    found = [
        descent(tree, placed.position, placed)
        for tree, placed in _places(title)
        if not placed.derivation and not is_thesaurus(tree)
    ]
    while given_at:
        found.append(descent(*next(iter(given_at)), None))
        if not found[-1].steps:
            break
    return found


def terms(title: EnrichedTitle) -> list[tuple[StoredTree, Position | None]]:
    return [
        (all_trees()[tree], current_catalog().trees.position(tree, placed.position))
        for tree, placed in _places(title)
        if is_thesaurus(tree) and not placed.derivation
    ]


def unplaced(title: EnrichedTitle) -> list[tuple[TreeView, Unplaced]]:
    return [
        (TreeView(placement.tree), placement.unplaced)
        for placement in title.enrichment.placements
        if placement.unplaced and not is_thesaurus(placement.tree)
    ]


def derived(title: EnrichedTitle) -> list[tuple[str, object, Derivation]]:
    """Lists `EnrichedTitle.derivations`, with the things themselves in place of their names."""
    found: list[tuple[str, object, Derivation]] = [
        ("heading" if isinstance(each, Subject) else "class", each, each.derivation)
        for each in _all_given(title)
        if each.derivation
    ]
    for tree, placed in _places(title):
        if placed.derivation:
            position = current_catalog().trees.position(tree, placed.position)
            found.append(("position", (tree, position), placed.derivation))
    return found + [("area", code, how) for code, how in title.enrichment.inferred_areas]


def _all_given(title: EnrichedTitle) -> list[Given]:
    return [*title.enrichment.subjects, *title.enrichment.classes]


def _places(title: EnrichedTitle) -> list[tuple[str, Placed]]:
    return [(each.tree, placed) for each in title.enrichment.placements for placed in each.placed]
