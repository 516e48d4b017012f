"""Stores the rows of the string indexes. `enrich.search.string_entries` says what they hold."""

import sqlite3
from collections.abc import Iterable, Iterator


class StringTable:
    """Reads the rows of the string indexes, in their order."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db

    def between(self, prefix: str, low: str, high: str, *, backwards: bool) -> Iterator[str]:
        """Yields what follows `prefix` in its rows, from `low` up to but not including `high`."""
        query = "SELECT substr(row, ?) FROM strings WHERE row >= ? AND row < ? ORDER BY row"
        values = (len(prefix) + 1, prefix + low, prefix + high)
        return (row for (row,) in self._db.execute(query + " DESC" * backwards, values))


class WritableStringTable(StringTable):
    """Adds rows. They are sorted once at the end, far quicker than putting each in its place."""

    def start(self, *, empty: bool) -> None:
        """Prepares to collect rows. With `empty`, it first deletes the stored ones."""
        if empty:
            self._db.execute("DELETE FROM strings")
        self._db.execute("CREATE TEMP TABLE IF NOT EXISTS new_strings (row TEXT)")

    def collect(self, rows: str) -> None:
        """Collects the rows in a JSON array."""
        self._db.execute("INSERT INTO new_strings SELECT value FROM json_each(?)", (rows,))

    def remove(self, rows: Iterable[str]) -> None:
        self._db.executemany("DELETE FROM strings WHERE row = ?", ((row,) for row in rows))

    def store_collected(self) -> None:
        self._db.execute("INSERT OR IGNORE INTO strings SELECT row FROM new_strings ORDER BY row")
        self._db.execute("DELETE FROM new_strings")
