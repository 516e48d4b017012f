"""Every change to a catalog: runs, edits, and what was taken back."""

import json
import sqlite3
from collections.abc import Iterator
from datetime import UTC, datetime
from typing import Any, Literal, NamedTuple

from msgspec import msgpack

from enrich.model.edits import Edits

Kind = Literal["run", "edit", "undo", "derive"]

_decode_edits = msgpack.Decoder(Edits).decode
_ENTRIES = "SELECT number, finished, kind, user, summary, report, undone_by FROM history"


class HistoryEntry(NamedTuple):
    """One run, edit or undo."""

    number: int
    finished: str  # in ISO 8601
    kind: Kind
    user: str | None
    summary: str
    report: dict[str, Any]
    undone_by: int | None


class HistoryTable:
    """Reads the history."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db

    def latest(
        self, limit: int = -1, offset: int = 0, kind: Kind | None = None
    ) -> list[HistoryEntry]:
        """Returns a page of entries, the latest first."""
        query = "WHERE kind = coalesce(?, kind) ORDER BY number DESC LIMIT ? OFFSET ?"
        return self._entries(query, kind, limit, offset)

    def entry(self, number: int) -> HistoryEntry | None:
        found = self._entries("WHERE number = ?", number) if 0 < number < 1 << 63 else []
        return found[0] if found else None

    def last_number(self) -> int:
        return self._db.execute("SELECT max(number) FROM history").fetchone()[0] or 0

    def last_run(self) -> int:
        """Returns the number of the latest run, or 0."""
        query = "SELECT max(number) FROM history WHERE kind = 'run'"
        return self._db.execute(query).fetchone()[0] or 0

    def edits_in_force(self, after: int = 0) -> Iterator[tuple[int, Edits]]:
        """Yields the edits that were not undone, the earliest first."""
        query = "SELECT number, edits FROM history WHERE number > ? AND edits IS NOT NULL "
        rows = self._db.execute(query + "AND undone_by IS NULL ORDER BY number", (after,))
        return ((number, _decode_edits(body)) for number, body in rows.fetchall())

    def last_edit_in_force(self) -> int | None:
        query = "SELECT max(number) FROM history WHERE kind = 'edit' AND undone_by IS NULL"
        number: int | None = self._db.execute(query).fetchone()[0]
        return number

    def trees_changed_by(self, run: int) -> list[str]:
        """Returns the names of the trees that a run replaced, removed or added."""
        query = "SELECT name FROM past_trees WHERE until = ? ORDER BY name"
        return [name for (name,) in self._db.execute(query, (run,))]

    def last_run_in_force(self, tree: str) -> int | None:
        """Returns the latest run that changed this tree and was not undone."""
        query = "SELECT max(until) FROM past_trees JOIN history ON number = until "
        row = self._db.execute(query + "WHERE name = ? AND undone_by IS NULL", (tree,)).fetchone()
        number: int | None = row[0]
        return number

    def _entries(self, clauses: str, *values: object) -> list[HistoryEntry]:
        rows = self._db.execute(f"{_ENTRIES} {clauses}", values)
        return [HistoryEntry(*row)._replace(report=json.loads(row[5])) for row in rows]


class WritableHistoryTable(HistoryTable):
    """Adds entries to the history, and marks them as undone."""

    def add(
        self,
        kind: Kind,
        summary: str,
        report: dict[str, Any],
        user: str | None = None,
        edits: Edits | None = None,
    ) -> None:
        now = datetime.now(UTC).isoformat(timespec="seconds")
        # A file's name need not be valid Unicode.
        summary = summary.encode(errors="replace").decode()
        self._db.execute(
            "INSERT INTO history VALUES (NULL,?,?,?,?,?,NULL,?)",
            (now, kind, user, summary, json.dumps(report), edits and msgpack.encode(edits)),
        )

    def put_edits(self, number: int, edits: Edits) -> None:
        statement = "UPDATE history SET edits = ? WHERE number = ?"
        self._db.execute(statement, (msgpack.encode(edits), number))

    def mark_undone(self, number: int, by: int) -> None:
        self._db.execute("UPDATE history SET undone_by = ? WHERE number = ?", (by, number))
