"""Patches a tree's stored Placer after an edit, and finds where titles may move."""

import sqlite3
from collections import Counter

from enrich.catalog.placers import keep_placer, placer_of
from enrich.catalog.trees import StoredTree, TreeTable
from enrich.model.edits import PositionEdit
from enrich.model.tree import Position
from enrich.thesaurus.term_placer import terms_concerned
from enrich.trees.edit_scope import NEAR_NOTHING, new_uris, windows_of
from enrich.trees.notation import Grammar
from enrich.trees.placer import Placer


def follow_edits(
    db: sqlite3.Connection, tree: StoredTree, edits: list[PositionEdit]
) -> set[str] | None:
    """Patches the stored Placer for edits that are written, and returns the positions that
    moving titles stand at or just missed. None if that can be any, and the Placer is void.

    Titles that name one of the `new_uris` may move too, wherever they stand.
    """
    trees, name, grammar = TreeTable(db), tree.name, Grammar(tree.profile)
    versions = [each for edit in edits for each in (edit.before, edit.after) if each]
    edited = {edit.id for edit in edits}
    if tree.is_thesaurus:
        return {NEAR_NOTHING, *terms_concerned(trees.positions(name), versions)}
    uris = new_uris(edits)
    # A profile's own fields are read from the records, where no URI can be searched for.
    if (uris and tree.profile.fields) or any(_becomes_irregular(each, grammar) for each in edits):
        return None
    open_ranges = trees.spans.open_ranges(name)
    above = trees.with_ancestors(name, {each.parent for each in versions if each.parent})
    reshaped = _branches(trees, name, edited | open_ranges.intersection(each.id for each in above))
    reshaped |= _turning_leaves(trees, name, edits)
    changed = versions + [each for each in trees.part(name, reshaped) if each.id in reshaped]
    windows = windows_of(grammar.span(each.notation) for each in changed if each.notation)
    near = trees.spans.meeting(name, [trees.spans.widened(name, each) for each in windows])
    placer = placer_of(db, tree)
    # The stored spans know only a position's first notation.
    if placer.layout.has_other_notations or any(each.other_notations for each in versions):
        return None
    # These are found by a text, which passes to another position if their order changes.
    named = trees.spans.starting(name, None) | open_ranges | placer.layout.sharing_uris
    needed = edited | near | named | _branches(trees, name, near & open_ranges)
    owners = {
        placer.layout.ids[placer.layout.uris[uri]] for uri in uris & placer.layout.uris.keys()
    }
    variants = set(placer.layout.variants)
    placer.patch(trees.part(name, needed), edited, windows)
    # A second spelling of a notation is found in any case, even by marks that were unreadable.
    if not all(map(placer.notation_of, placer.layout.variants.keys() - variants)):
        return None
    # With its first or last unlinked position, a tree reports other overlaps everywhere.
    unlinked = len(placer.layout.unlinked)
    gained = sum(_is_unlinked(edit.after) - _is_unlinked(edit.before) for edit in edits)
    if bool(unlinked) != bool(unlinked - gained):
        return None
    # A patch cannot tell who shares a URI.
    if any(edit.after and edit.after.uri != (edit.before and edit.before.uri) for edit in edits):
        placer = Placer(list(trees.positions(name)), tree.profile)
    keep_placer(db, name, placer)
    return {NEAR_NOTHING, *edited, *near, *owners, *(named if named & reshaped else ())}


def _becomes_irregular(edit: PositionEdit, grammar: Grammar) -> bool:
    """Whether it gives an irregular notation, which titles anywhere may name."""
    before, after = edit.before or Position(edit.id), edit.after
    if not (after and after.notation) or after.notation == before.notation:
        return False
    span = grammar.span(after.notation)
    return span is None or span.inverted or span.open


def _branches(trees: TreeTable, tree: str, tops: set[str]) -> set[str]:
    return {each for top in tops for each in trees.subtree(tree, top)}


def _turning_leaves(trees: TreeTable, tree: str, edits: list[PositionEdit]) -> set[str]:
    """The parents that may have become a leaf, or ceased to be one."""
    changes: Counter[str | None] = Counter()
    for edit in edits:
        parents = [each.parent for each in (edit.before, edit.after) if each]
        if len(parents) == 1 or parents[0] != parents[1]:
            changes.update(parents)
    return {name for name, n in changes.items() if name and len(trees.children(tree, name)) <= n}


def _is_unlinked(position: Position | None) -> bool:
    return position is not None and not position.holds_titles
