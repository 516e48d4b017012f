"""What librarians decided about single titles, and what was derived for them."""

import sqlite3
from collections.abc import Iterator
from functools import cached_property

from msgspec import msgpack

from enrich.model.decisions import DERIVED, PLACE, Decision, Derived

_decode_derived = msgpack.Decoder(Derived).decode
_ONE = "(title, kind, scope, value) = (?,?,?,?)"


class DecisionTable:
    """Reads the decisions about single titles."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db

    def of(self, title: str) -> list[Decision]:
        """Returns the decisions about one title."""
        return list(self._where("title = ?", title)) if self._has_any else []

    def of_kind(self, kind: str, scope: str | None = None) -> Iterator[Decision]:
        return self._where("kind = ? AND scope = coalesce(?, scope)", kind, scope)

    def with_value(self, kind: str, value: str) -> Iterator[Decision]:
        return self._where("kind = ? AND value = ?", kind, value)

    def values(self, kind: str) -> Iterator[str]:
        """Yields each value of the decisions of a kind once, without reading them all."""
        query, value = "SELECT min(value) FROM decisions WHERE kind = ? AND value > ?", ""
        while value := self._db.execute(query, (kind, value)).fetchone()[0]:
            yield value

    def naming(self, tree: str, position: str) -> list[Decision]:
        """Returns the decisions that put a title at this position."""
        by_hand = self._where("kind = ? AND value = ? AND scope = ?", PLACE, position, tree)
        derived = self.with_value(DERIVED, f"position:{tree}:{position}")
        return [*by_hand, *derived]

    @cached_property
    def _has_any(self) -> bool:
        return self._db.execute("SELECT 1 FROM decisions LIMIT 1").fetchone() is not None

    def _where(self, condition: str, *values: str | None) -> Iterator[Decision]:
        for row in self._db.execute(f"SELECT * FROM decisions WHERE {condition}", values):
            title, kind, scope, value, derived = row
            yield Decision(title, kind, scope, value, derived and _decode_derived(derived))


class WritableDecisionTable(DecisionTable):
    """Stores and removes decisions."""

    def put(self, decision: Decision) -> bool:
        """Stores a decision. Returns False if it is there already."""
        self._has_any = True
        written = self._db.execute(
            "INSERT INTO decisions VALUES (?,?,?,?,?) ON CONFLICT DO UPDATE "
            "SET derived = excluded.derived WHERE derived != excluded.derived",
            (*_identity(decision), decision.derived and msgpack.encode(decision.derived)),
        )
        return bool(written.rowcount)

    def remove(self, decision: Decision) -> Decision | None:
        """Removes a decision. Returns it as it was stored, or None if it was not."""
        stored = next(self._where(_ONE, *_identity(decision)), None)
        self._db.execute(f"DELETE FROM decisions WHERE {_ONE}", _identity(decision))
        return stored


def _identity(decision: Decision) -> tuple[str, str, str, str]:
    return decision.title, decision.kind, decision.scope, decision.value
