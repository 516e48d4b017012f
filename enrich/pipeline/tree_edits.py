"""Writes edits into a stored tree, keeps it a tree, and makes them again on a newer file."""

from collections.abc import Sequence

from enrich import limits
from enrich.catalog.trees import StoredTree, WritableTreeTable
from enrich.catalog.writer import CatalogWriter
from enrich.errors import EditError
from enrich.model.edits import PositionEdit
from enrich.model.thesaurus import TermDetails
from enrich.model.tree import CONFLICT, Finding, Position
from enrich.trees import keys
from enrich.trees.notation import Grammar
from enrich.trees.three_way_merge import merge

_FIELD_NAMES = {"notation": "range", "holds_titles": "link flag"}


def write_position(
    trees: WritableTreeTable,
    tree: StoredTree,
    identifier: str,
    after: Position | None,
    rank: float | None = None,
) -> PositionEdit:
    """Adds, replaces or (with None) deletes a position. `check_structure` must follow."""
    before, rank_before = trees.position(tree.name, identifier), trees.rank(tree.name, identifier)
    if after is None:
        trees.remove_position(tree.name, identifier)
    else:
        stays = before and (before.parent, before.notation) == (after.parent, after.notation)
        rank = rank_before if rank is None and stays else rank
        trees.put_position(tree.name, after, _rank(trees, tree, after) if rank is None else rank)
    return PositionEdit(tree.name, identifier, before, after, rank_before)


def _rank(trees: WritableTreeTable, tree: StoredTree, position: Position) -> float:
    """Before the first sibling that follows it on the shelves, or else last."""
    grammar = Grammar(tree.profile)

    def start(each: Position) -> str | None:
        span = grammar.span(each.notation) if each.notation else None
        if span:
            return span.start
        return keys.letters(each.label or "") if each.term else None

    own, previous = start(position), None
    for rank, sibling in trees.ranked_children(tree.name, position.parent):
        if sibling.id == position.id:
            continue
        if own and (start(sibling) or "") > own:
            return rank - 1 if previous is None else (previous + rank) / 2
        previous = rank
    return (previous or 0) + 1


def check_structure(trees: WritableTreeTable, edits: Sequence[PositionEdit]) -> None:
    for tree, identifier in dict.fromkeys((edit.tree, edit.id) for edit in edits):
        position = trees.position(tree, identifier)
        if position is None:
            if below := trees.below(tree, identifier):
                raise EditError(f"{identifier} still has {below[0]} below it", "parent")
            continue
        for parent in position.parents:
            if trees.position(tree, parent) is None:
                raise EditError(f'the tree "{tree}" has no position "{parent}"', "parent")
    for edit in edits:
        if edit.after and (edit.before is None or edit.before.parents != edit.after.parents):
            _check_lineage(trees, edit.tree, edit.id)


def _check_lineage(trees: WritableTreeTable, tree: str, identifier: str) -> None:
    most = limits.TREE_DEPTH.value
    levels, level = 0, {identifier}
    while level and levels <= most:
        found = (trees.position(tree, each) for each in level)
        level = {parent for position in found if position for parent in position.parents}
        levels += 1
        if identifier in level:
            raise EditError(f"{identifier} would lie below itself, which is a cycle", "parent")
    level = set(trees.below(tree, identifier))
    while level and levels <= most:
        level = {child for each in level for child in trees.below(tree, each)}
        levels += 1
    if levels > most:
        raise EditError(f"the tree would be more than {most} levels deep", "parent")


def replay_edits(catalog: CatalogWriter, name: str) -> list[Finding]:
    """Makes the edits again on a tree that was replaced or removed, and returns the conflicts."""
    tree = catalog.trees.all().get(name)
    conflicts: list[Finding] = []
    for number, edits in catalog.history.edits_in_force():
        if intended := [edit for edit in edits.intended if edit.tree == name]:
            applied = _replay(catalog.trees, tree, number, intended, conflicts) if tree else []
            edits.applied = [edit for edit in edits.applied if edit.tree != name] + applied
            catalog.history.put_edits(number, edits)
    catalog.trees.put_conflicts(name, conflicts)
    return conflicts


def _replay(
    trees: WritableTreeTable,
    tree: StoredTree,
    number: int,
    intended: list[PositionEdit],
    conflicts: list[Finding],
) -> list[PositionEdit]:
    applied, found = [], []
    for edit in intended:
        theirs = trees.position(tree.name, edit.id)
        merged, problem = _merged(edit, theirs)
        if merged != theirs:
            applied.append(write_position(trees, tree, edit.id, merged))
        if problem:
            message = f"{problem}; `enrich undo {number}` takes the edit back."
            found.append(Finding(CONFLICT, edit.id if merged else None, f"Edit {number} {message}"))
    try:
        check_structure(trees, applied)
    except EditError as error:
        for edit in reversed(applied):
            write_position(trees, tree, edit.id, edit.before, edit.rank_before)
        message = f"Edit {number} does not fit the file and is left out: {error}."
        applied, found = [], [Finding(CONFLICT, None, message)]
    conflicts += found
    return applied


def _merged(edit: PositionEdit, theirs: Position | None) -> tuple[Position | None, str | None]:
    """The position as it is to be, and what is to be reported."""
    if theirs is None:
        if edit.before and edit.after:
            return None, f"changed {edit.id}, which the file no longer has"
        return edit.after, None
    if edit.after is None:
        was_changed = theirs != edit.before
        return None, f"deleted {edit.id}, which the file has changed" if was_changed else None
    blank = Position(edit.id, term=TermDetails() if theirs.term else None)
    merged, fields = merge(edit.before or blank, edit.after, theirs)
    clashes = ", ".join(
        f'{_FIELD_NAMES.get(name, name)} "{getattr(theirs, name, "") or ""}"' for name in fields
    )
    return merged, f"overrides what the file now says of {edit.id}: {clashes}" if fields else None
