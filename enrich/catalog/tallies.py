"""Counts over all titles, kept up to date by adding and taking away single titles."""

import sqlite3
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping

# A kind, then what is counted: ("within", tree, position).
Key = tuple[str, ...]

_JOIN = "\x1f"
_MOST_IN_MEMORY = 500_000


class TallyTable:
    """Reads the counts. `tally_keys` lists their kinds."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db

    def count(self, kind: str, *key: str) -> int:
        query = "SELECT count FROM tallies WHERE kind = ? AND key = ?"
        row = self._db.execute(query, (kind, _JOIN.join(key))).fetchone()
        return row[0] if row else 0

    def counts(self, kind: str) -> Iterator[tuple[Key, int]]:
        """Yields each key of a kind with its count, the greatest first."""
        query = "SELECT key, count FROM tallies WHERE kind = ? ORDER BY count DESC, key"
        for key, count in self._db.execute(query, (kind,)):
            yield tuple(key.split(_JOIN)), count

    def starting(self, kind: str, first: str) -> list[Key]:
        """Returns the keys of a kind that have this first part."""
        query = "SELECT key FROM tallies WHERE kind = ? AND key >= ? AND key < ?"
        rows = self._db.execute(query, (kind, first + _JOIN, first + chr(ord(_JOIN) + 1)))
        return [tuple(key.split(_JOIN)) for (key,) in rows]

    def distinct(self, kind: str) -> int:
        """Counts the different keys of a kind."""
        query = "SELECT count(*) FROM tallies WHERE kind = ?"
        distinct: int = self._db.execute(query, (kind,)).fetchone()[0]
        return distinct


class WritableTallyTable(TallyTable):
    """Changes the counts. Changes are collected, and count once they are settled."""

    def __init__(self, db: sqlite3.Connection, expand: Callable[[Counter[Key]], None]) -> None:
        """`expand` replaces each key that stands for several others by those."""
        super().__init__(db)
        self._expand = expand
        self._pending: Counter[Key] = Counter()
        db.execute(
            "CREATE TEMP TABLE pending (kind, key, count, PRIMARY KEY (kind, key)) WITHOUT ROWID"
        )

    def clear(self) -> None:
        self._db.execute("DELETE FROM tallies")

    def add(self, keys: Iterable[Key] | Mapping[Key, int]) -> None:
        self._pending.update(keys)
        if len(self._pending) > _MOST_IN_MEMORY:
            self._spill()

    def subtract(self, keys: Iterable[Key]) -> None:
        self._pending.subtract(keys)

    def added_and_removed(self, kind: str) -> list[tuple[Key, bool]]:
        """Returns the keys that the collected changes bring in (True) or to zero (False)."""
        self._spill()
        rows = self._db.execute(
            "SELECT key, t.count IS NULL FROM pending p LEFT JOIN tallies t USING (kind, key) "
            "WHERE kind = ? AND p.count != 0 AND (t.count IS NULL OR t.count + p.count = 0)",
            (kind,),
        )
        return [(tuple(key.split(_JOIN)), bool(is_new)) for key, is_new in rows]

    def settle(self) -> None:
        """Writes the collected changes to the table."""
        self._spill()
        self._db.execute(
            "INSERT INTO tallies SELECT * FROM pending WHERE count != 0 "
            "ON CONFLICT DO UPDATE SET count = count + excluded.count"
        )
        self._db.execute(
            "DELETE FROM tallies WHERE count = 0 AND "
            "(kind, key) IN (SELECT kind, key FROM pending WHERE count < 0)"
        )
        self._db.execute("DELETE FROM pending")

    def _spill(self) -> None:
        self._expand(self._pending)
        self._db.executemany(
            "INSERT INTO pending VALUES (?,?,?) "
            "ON CONFLICT DO UPDATE SET count = count + excluded.count",
            sorted((key[0], _JOIN.join(key[1:]), count) for key, count in self._pending.items()),
        )
        self._pending.clear()
