"""The loaded concordances."""

import sqlite3
from collections.abc import Iterable, Iterator

from msgspec import msgpack

from enrich.model.concordance import Concordance, Mapping

_decode = msgpack.Decoder(Mapping).decode
_ONE = "(concordance, from_scheme, to_scheme) = (?,?,?)"


class ConcordanceTable:
    """Reads the mappings of the loaded concordances."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db

    def all(self) -> list[Concordance]:
        query = "SELECT concordance, from_scheme, to_scheme, count(*) FROM mappings GROUP BY 1,2,3"
        return [Concordance(*row) for row in self._db.execute(query)]

    def mappings(self, concordance: Concordance) -> Iterator[Mapping]:
        key = (concordance.name, concordance.from_scheme, concordance.to_scheme)
        rows = self._db.execute(f"SELECT body FROM mappings WHERE {_ONE}", key)
        return (_decode(body) for (body,) in rows)


class WritableConcordanceTable(ConcordanceTable):
    """Stores and removes concordances."""

    def __init__(self, db: sqlite3.Connection) -> None:
        super().__init__(db)
        self._replaced: set[tuple[str, str, str]] = set()

    def put(self, name: str, mappings: Iterable[Mapping]) -> None:
        """Replaces what an earlier run stored under this name between the same two schemes."""
        for mapping in mappings:
            key = (name, mapping.from_scheme, mapping.to_scheme)
            if key not in self._replaced:
                self._replaced.add(key)
                self._db.execute(f"DELETE FROM mappings WHERE {_ONE}", key)
            if mapping.targets:
                row = (*key, msgpack.encode(mapping))
                self._db.execute("INSERT OR IGNORE INTO mappings VALUES (?,?,?,?)", row)

    def stored(self) -> list[Concordance]:
        """Returns the concordances that were put through this object."""
        return [c for c in self.all() if (c.name, c.from_scheme, c.to_scheme) in self._replaced]

    def remove(self, name: str) -> bool:
        """Removes a concordance, and tells whether there was one of this name."""
        statement = "DELETE FROM mappings WHERE concordance = ?"
        return bool(self._db.execute(statement, (name,)).rowcount)
