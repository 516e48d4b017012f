"""The operations that `edit` applies.

A position is named by its identifier, or by its notation or label if that is the only one such.
A heading is named by its GND number or its name. None leaves a property as it is. With `version`
(from `version_of`), the change is refused if the position has changed since.
"""

import hashlib
from collections.abc import Sequence

from msgspec import Struct, msgpack

from enrich.model.tree import Position, Scope


class _Content(Struct, frozen=True, kw_only=True):
    label: str | None = None
    range: str | None = None
    range_from: Sequence[str] = ()  # titles whose shelf marks the range is to hold as well
    notes: Sequence[str] | None = None
    other_labels: Sequence[str] | None = None
    holds_titles: bool | None = None
    add_headings: Sequence[str] = ()  # one that is there gets the scope whole
    block_headings: Sequence[str] = ()  # one that is not there is added, blocked
    remove_headings: Sequence[str] = ()
    add_texts: Sequence[str] = ()  # headings that the GND lacks; they start out blocked
    add_candidates: Sequence[str] = ()  # those, to be reported to the GND; they pass down
    add_classes: Sequence[str] = ()
    block_classes: Sequence[str] = ()
    remove_classes: Sequence[str] = ()
    part_headings: Sequence[str] = ()  # they reach only the titles that name them


class ChangePosition(_Content, frozen=True):
    """Changes what a position says, or where it stands."""

    tree: str
    position: str
    parent: str | None = None  # "" is the top of the tree
    version: str | None = None


class AddPosition(_Content, frozen=True):
    """Adds a position. Without a parent, it goes under the narrowest range that holds its own."""

    tree: str
    parent: str | None = None


class MergePosition(Struct, frozen=True):
    """Merges a position into another."""

    tree: str
    position: str
    into: str
    version: str | None = None


class DeletePosition(Struct, frozen=True):
    """Deletes a position."""

    tree: str
    position: str
    with_children: bool = False  # else they move up
    version: str | None = None


class ChangeTitle(Struct, frozen=True):
    """Changes one title's place or headings."""

    title: str
    tree: str | None = None  # for notations and positions; may be left out if there is only one
    add_notations: Sequence[str] = ()
    remove_notations: Sequence[str] = ()
    add_positions: Sequence[str] = ()
    remove_positions: Sequence[str] = ()
    reject_headings: Sequence[str] = ()
    restore_headings: Sequence[str] = ()
    link_headings: Sequence[tuple[str, str]] = ()  # one of the record's own, and its GND number
    unlink_headings: Sequence[str] = ()


class CommentOnFinding(Struct, frozen=True):
    """Adds a comment to a finding in a tree."""

    tree: str
    position: str | None
    comment: str
    finding: str | None = None  # its kind or key, if the position has several


class ProposalDecision(Struct, frozen=True):
    """Gives a position a GND heading or a BK class. Without a scope, it refuses and removes it."""

    position: str
    gnd: str | None = None
    bk: str | None = None
    scope: Scope | None = None
    machine_made: bool = False  # taken without a librarian's look
    replaces: str | None = None  # the position's text heading that gets this number
    form: bool = False  # it says what the books are, not what they are about


class DecideProposals(Struct, frozen=True):
    """Takes or refuses headings and classes at many positions, as one edit."""

    tree: str
    decisions: Sequence[ProposalDecision]


class Undo(Struct, frozen=True):
    """Takes back an edit, by default the latest in force, or what a run did to the trees."""

    entry: int | None = None


Content = ChangePosition | AddPosition
Operation = (
    Content
    | MergePosition
    | DeletePosition
    | ChangeTitle
    | CommentOnFinding
    | DecideProposals
    | Undo
)


def version_of(position: Position) -> str:
    """A hash of the position, by which an edit notices that it has changed meanwhile."""
    return hashlib.sha256(msgpack.encode(position)).hexdigest()[:16]
