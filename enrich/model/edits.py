"""What one entry of the history changed, kept so that it can be undone and made again."""

from msgspec import Struct

from enrich.model.decisions import Decision
from enrich.model.tree import Position


class PositionEdit(Struct, frozen=True, omit_defaults=True, gc=False):
    """One position before and after an edit."""

    tree: str
    id: str
    before: Position | None = None  # None if it is added
    after: Position | None = None  # None if it is deleted
    rank_before: float | None = None  # where it stood among its siblings
    reordered: bool = False  # a newer file has it at another place among the same siblings


class Edits(Struct, omit_defaults=True):
    """The changes to positions and decisions that one entry of the history made."""

    # As the editor saw and made them. A newer file of the tree is compared with these.
    intended: list[PositionEdit] = []
    # As they came out on the file that is loaded now. Undo reverses these.
    applied: list[PositionEdit] = []
    decided: list[Decision] = []
    undecided: list[Decision] = []

    def touched(self) -> set[tuple[str, ...]]:
        """Returns a key for each position and each decision that was changed."""
        decisions = self.decided + self.undecided
        return {(each.tree, each.id) for each in self.applied} | {
            (each.title, each.kind, each.scope, each.value) for each in decisions
        }
