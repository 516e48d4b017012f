"""Merges a position into another, or deletes it."""

from collections.abc import Callable
from functools import partial
from operator import attrgetter
from typing import TypeVar

from msgspec.structs import replace

from enrich.catalog.trees import StoredTree
from enrich.editing.headings import heading_key
from enrich.editing.operations import DeletePosition, MergePosition
from enrich.editing.positions import refuse_cycle, with_parent
from enrich.editing.ranges import Ranges
from enrich.editing.workspace import Workspace
from enrich.model.decisions import PLACE, Decision
from enrich.model.tree import Position, PositionClass, PositionHeading

A = TypeVar("A", PositionHeading, PositionClass)


def merge_position(work: Workspace, wanted: MergePosition) -> str:
    tree = work.tree(wanted.tree)
    source = work.position(tree, wanted.position, version=wanted.version)
    target = work.position(tree, wanted.into, "into")
    refuse_cycle(work, tree, source, target, "into")
    ranges = Ranges(work.trees, tree)
    merged = _joined(work, target, source)
    merged.notation = _widened(work, tree, ranges, target, source) or target.notation
    work.put(tree, merged)
    if not (merged.holds_titles and ranges.holds(merged, source)):
        # Their marks do not lead there, so they are put there by hand until they get new ones.
        for title in _titles_at(work, tree, source.id):
            work.decide(Decision(title, PLACE, tree.name, target.id))
    _take_out(work, tree, source.id, children_to=target.id, titles_to=target.id)
    work.successors[source.id] = target.id
    return target.id


def delete_position(work: Workspace, wanted: DeletePosition) -> str | None:
    tree = work.tree(wanted.tree)
    position = work.position(tree, wanted.position, version=wanted.version)
    if wanted.with_children:
        _delete_branch(work, tree, position.id)
    else:
        _take_out(work, tree, position.id, children_to=position.parent)
    return position.parent


def _delete_branch(work: Workspace, tree: StoredTree, identifier: str) -> None:
    """One that has a further parent stays, under that."""
    while only_here := [
        name
        for name in work.trees.below(tree.name, identifier)
        if work.position(tree, name).parents == (identifier,)
    ]:
        for name in only_here:
            _delete_branch(work, tree, name)
    _take_out(work, tree, identifier, children_to=None)


def _take_out(
    work: Workspace,
    tree: StoredTree,
    identifier: str,
    children_to: str | None,
    titles_to: str | None = None,
) -> None:
    for child in work.trees.below(tree.name, identifier):
        work.put(tree, with_parent(work.position(tree, child), identifier, children_to))
    for decision in work.catalog.decisions.naming(tree.name, identifier):
        if decision.kind == PLACE:
            work.undecide(decision)
            if titles_to:
                work.decide(replace(decision, value=titles_to))
    work.remove(tree, identifier)


def _joined(work: Workspace, target: Position, source: Position) -> Position:
    label = target.label or source.label
    labels = (*target.other_labels, source.label, *source.other_labels)
    return replace(
        target,
        label=label,
        synthetic=target.synthetic and source.synthetic,
        holds_titles=target.holds_titles or source.holds_titles,
        other_labels=tuple(dict.fromkeys(each for each in labels if each and each != label)),
        notes=tuple(dict.fromkeys(target.notes + source.notes)),
        microfiches=tuple(dict.fromkeys(target.microfiches + source.microfiches)),
        headings=_united(target.headings, source.headings, partial(heading_key, work.linker)),
        classes=_united(target.classes, source.classes, attrgetter("scheme", "notation")),
    )


def _united(own: tuple[A, ...], other: tuple[A, ...], key: Callable[[A], object]) -> tuple[A, ...]:
    """Where both have a heading or class, its own counts, unless only the other is checked."""
    checked = {key(each): each for each in other if not each.machine_made}
    kept: list[A] = [checked.get(key(each), each) if each.machine_made else each for each in own]
    had: set[object] = set(map(key, own))
    return tuple(kept + [each for each in other if key(each) not in had])


def _widened(
    work: Workspace, tree: StoredTree, ranges: Ranges, target: Position, source: Position
) -> str | None:
    """One range for two neighbours, if no other sibling lies between them."""
    are_ranges = tree.profile.parents_enclose or ranges.is_range(target)
    if not are_ranges or target.parent != source.parent or ranges.holds(target, source):
        return None
    both = Position("", ranges.around(filter(None, (target.notation, source.notation))))
    others = [
        each
        for each in work.trees.children(tree.name, target.parent)
        if not (ranges.meet(each, target) or ranges.meet(each, source))
    ]
    return None if any(ranges.meet(both, each) for each in others) else both.notation


def _titles_at(work: Workspace, tree: StoredTree, identifier: str) -> list[str]:
    """Without those that a program put there, which nobody has confirmed."""
    keys = work.catalog.lookups.keys_at(tree.name, identifier)
    return [
        title.id
        for title in map(work.catalog.enrichments.title, keys)
        for placement in title.enrichment.placements
        for placed in placement.placed
        if (placement.tree, placed.position, placed.derivation) == (tree.name, identifier, None)
    ]
