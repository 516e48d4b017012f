"""Groups and sorts rows in a temporary file, so that their number costs no memory."""

import sqlite3
from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter

from enrich.errors import InputError

_SORTED = """
    SELECT first, data FROM (SELECT name, min(rowid) AS first FROM rows GROUP BY name)
    CROSS JOIN rows INDEXED BY by_name USING (name) ORDER BY first, place"""


class Spool:
    """Takes rows in any order, and gives them back by group."""

    def __init__(self) -> None:
        self._db = sqlite3.connect("", check_same_thread=False)
        self._db.execute("CREATE TABLE rows (name TEXT, place INTEGER, data BLOB)")

    def add(self, group: str, place: int, data: bytes) -> None:
        self._execute("INSERT INTO rows VALUES (?,?,?)", group, place, data)

    def groups(self) -> Iterator[Iterator[bytes]]:
        """Yields the groups in the order in which they began, each sorted by place."""
        self._execute("CREATE INDEX IF NOT EXISTS by_name ON rows (name)")
        for _, rows in groupby(self._execute(_SORTED), itemgetter(0)):
            yield map(itemgetter(1), rows)

    def close(self) -> None:
        self._db.close()

    def _execute(self, statement: str, *values: object) -> sqlite3.Cursor:
        try:
            return self._db.execute(statement, values)
        except sqlite3.OperationalError as error:
            raise InputError(f"cannot sort a list in the temporary folder: {error}") from error
