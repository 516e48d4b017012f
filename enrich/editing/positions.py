"""Adds a position, or changes what it says and where it stands."""

from collections.abc import Iterable
from itertools import count

from msgspec.structs import replace

from enrich.catalog.trees import StoredTree
from enrich.editing.headings import with_classes, with_headings
from enrich.editing.messages import EditRefusedError
from enrich.editing.operations import AddPosition, ChangePosition, Content
from enrich.editing.ranges import Ranges
from enrich.editing.workspace import Workspace, clean
from enrich.model.title import Reference
from enrich.model.tree import Position, PositionHeading


def change_position(work: Workspace, wanted: ChangePosition) -> str:
    tree = work.tree(wanted.tree)
    before = work.position(tree, wanted.position, version=wanted.version)
    after = _with_content(work, tree, before, wanted)
    if wanted.parent is not None:
        after = _moved(work, tree, after, wanted.parent)
    work.put(tree, after)
    # Where the file states the parents they hold, and a finding tells of a range that leaves them.
    nests_by_notation = not (tree.profile.parents_enclose or before.uri)
    if nests_by_notation and after.notation not in (None, before.notation):
        _nest_again(work, tree, before, after)
    return after.id


def add_position(work: Workspace, wanted: AddPosition) -> str:
    tree = work.tree(wanted.tree)
    ranges = Ranges(work.trees, tree)
    new = _with_content(work, tree, Position(""), wanted)
    if not new.label:
        raise EditRefusedError("label", "a position needs a label")
    new.id = _free_identifier(work, tree, new)
    if wanted.parent is None:
        new.parent = ranges.narrowest_around(new)
    elif wanted.parent.strip():
        new.parent = work.position(tree, wanted.parent, "parent").id
    held = [c for c in work.trees.children(tree.name, new.parent) if ranges.encloses(new, c)]
    if held and new.parent and wanted.holds_titles is None:
        # It is a level in between: in a tree that links only its leaves, it takes no titles.
        new.holds_titles = work.position(tree, new.parent).holds_titles
    work.put(tree, new)
    for sibling in held:
        work.put(tree, with_parent(sibling, sibling.parent, new.id))
    return new.id


def with_parent(position: Position, old: str | None, new: str | None) -> Position:
    """Returns the position with another parent.

    `new` takes the place of `old`; further parents stay.
    """
    parents = (position.parent, *position.other_parents)
    kept = tuple(dict.fromkeys(filter(None, (new if each == old else each for each in parents))))
    return replace(position, parent=kept[0] if kept else None, other_parents=kept[1:])


def refuse_cycle(
    work: Workspace, tree: StoredTree, position: Position, target: Position, field: str
) -> None:
    if position.id in {each.id for each in work.trees.with_ancestors(tree.name, [target.id])}:
        raise EditRefusedError(
            field,
            "that would be a cycle: %(target)s is this position, or lies below it",
            target=target.label or target.id,
        )


def _moved(work: Workspace, tree: StoredTree, position: Position, parent: str) -> Position:
    if not parent.strip():
        return replace(position, parent=None, other_parents=())
    target = work.position(tree, parent, "parent")
    refuse_cycle(work, tree, position, target, "parent")
    return with_parent(position, position.parent, target.id)


def _nest_again(work: Workspace, tree: StoredTree, before: Position, after: Position) -> None:
    """Ranges nest like brackets. What did not follow that rule before is left where it is."""
    ranges, trees = Ranges(work.trees, tree), work.trees
    parent = trees.position(tree.name, before.parent) if before.parent else None
    if after.parent == before.parent and (parent is None or ranges.holds(parent, before)):
        start = before.parent if parent and ranges.holds(parent, after) else None
        after = with_parent(after, after.parent, ranges.narrowest_around(after, start))
        work.put(tree, after)
    children = trees.children(tree.name, after.id)
    for sibling in trees.children(tree.name, after.parent):
        if ranges.encloses(after, sibling) and not ranges.encloses(before, sibling):
            work.put(tree, with_parent(sibling, sibling.parent, after.id))
    for child in children:
        if ranges.holds(before, child) and not ranges.holds(after, child):
            work.put(
                tree, with_parent(child, after.id, ranges.narrowest_around(child, before.parent))
            )


def _with_content(
    work: Workspace, tree: StoredTree, position: Position, wanted: Content
) -> Position:
    position = replace(position, notation=_notation(work, tree, position, wanted))
    if wanted.label is not None and (label := clean(wanted.label, "label")) != position.label:
        if not label:
            raise EditRefusedError("label", "a position needs a label")
        position = _renamed(position, label, tree.profile.label_separator)
    if wanted.notes is not None:
        position.notes = _lines(wanted.notes, "notes")
    if wanted.other_labels is not None:
        position.other_labels = _lines(wanted.other_labels, "other_labels")
    if wanted.holds_titles is not None:
        position.holds_titles = wanted.holds_titles
    return with_classes(work, with_headings(work, position, wanted), wanted)


def _notation(work: Workspace, tree: StoredTree, position: Position, wanted: Content) -> str | None:
    notation = position.notation
    if wanted.range is None and not wanted.range_from:
        return notation
    ranges = Ranges(work.trees, tree)
    if wanted.range is not None and (text := clean(wanted.range, "range")) != notation:
        notation = ranges.checked(text, position) if text else None
    if not wanted.range_from:
        return notation
    marks = [notation] if notation else []
    for identifier in wanted.range_from:
        title = work.catalog.records.description(work.title_key(identifier, "range_from"))
        if not (own := ranges.marks_of(title)):
            raise EditRefusedError(
                "range_from", "%(id)s has no shelf mark of this tree", id=title.id
            )
        marks += own
    if proposal := ranges.around(marks):
        return proposal
    raise EditRefusedError("range_from", "no range can be proposed from these; please write one")


def _renamed(position: Position, label: str, separator: str | None) -> Position:
    """Where a label is a chain of headings, those that came from it follow it."""
    headings = position.headings
    if separator:
        old, new = (
            [part.strip() for part in text.split(separator) if part.strip()]
            for text in (position.label or "", label)
        )
        gone = {PositionHeading(Reference(name), blocked=True) for name in {*old} - {*new}}
        had = {*old, *(each.reference.label for each in headings)}
        headings = tuple(each for each in headings if each not in gone) + tuple(
            PositionHeading(Reference(name), blocked=True)
            for name in dict.fromkeys(new)
            if name not in had
        )
    others = tuple(other for other in position.other_labels if other != label)
    return replace(position, label=label, synthetic=False, other_labels=others, headings=headings)


def _free_identifier(work: Workspace, tree: StoredTree, position: Position) -> str:
    name = position.notation or position.label or ""
    taken = work.trees.position(tree.name, name)
    if taken and position.notation and taken.notation == position.notation:
        raise EditRefusedError("range", "there is a position %(name)s already", name=name)
    names = (f"{name} ({number})" if number > 1 else name for number in count(1))
    return next(each for each in names if work.trees.position(tree.name, each) is None)


def _lines(texts: Iterable[str], field: str) -> tuple[str, ...]:
    cleaned = (clean(text, field) for text in ([texts] if isinstance(texts, str) else texts))
    return tuple(dict.fromkeys(filter(None, cleaned)))
