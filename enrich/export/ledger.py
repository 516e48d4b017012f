"""What was sent of one title's marked fields, and what a library therefore holds."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from enrich.records import Field


class Changes(NamedTuple):
    """The marked fields that a title loses and gains."""

    removed: list[Field]
    added: list[Field]


class Ledger:
    """The last word on each field of a title: added, or removed.

    It counts for more than the record, which may have left the library before a patch arrived.
    """

    def __init__(self, sent: Iterable[Changes] = ()) -> None:
        self._is_held: dict[Field, bool] = {}
        for changes in sent:
            self.note(changes)

    def __bool__(self) -> bool:
        return bool(self._is_held)

    def in_all(self) -> Changes:
        """Returns all that was noted, as one change."""
        fields = self._is_held.items()
        return Changes([f for f, held in fields if not held], [f for f, held in fields if held])

    def note(self, changes: Changes) -> None:
        self._is_held |= dict.fromkeys(changes.removed, False) | dict.fromkeys(changes.added, True)

    def was_added(self, field: Field) -> bool:
        return self._is_held.get(field, False)

    def changes(self, in_record: Iterable[Field], wanted: Collection[Field]) -> Changes:
        """Returns what the library has to be sent so that it holds exactly the wanted fields."""
        held = dict.fromkeys(in_record, True) | self._is_held
        if not held:
            return Changes([], list(wanted))
        return Changes(
            [field for field, is_held in held.items() if is_held and field not in wanted],
            [field for field in wanted if not held.get(field)],
        )
