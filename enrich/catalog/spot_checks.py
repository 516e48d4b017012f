"""Librarians' verdicts on added headings, and the titles from which those are drawn."""

import math
import sqlite3
from collections.abc import Iterable, Iterator
from random import Random
from typing import NamedTuple

from msgspec import msgpack

from enrich.catalog.enrichments import decode_enrichment
from enrich.model.enrichment import Enrichment

_BATCH = 500


class SpotCheck(NamedTuple):
    """The verdict on one added heading of one title."""

    title: str
    heading: str  # as `Subject.rejected_as`
    fits: bool
    of_all: bool = True  # it was drawn from all added headings, not from those of one source
    user: str | None = None


class SpotCheckTable:
    """Reads the verdicts, and titles in random order."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db

    def all(self) -> list[SpotCheck]:
        """Returns the verdicts, the latest first."""
        rows = self._db.execute("SELECT * FROM spot_checks ORDER BY rowid DESC")
        return [SpotCheck(t, h, bool(fits), bool(of_all), u) for t, h, fits, of_all, u in rows]

    def shuffled_titles(self, random: Random, source: str = "") -> Iterator[tuple[str, Enrichment]]:
        """Yields each enriched title once, and each is as likely as any other to come early.

        Most titles that have nothing from `source` are passed over without being decoded.
        """
        size = self._db.execute("SELECT max(key) FROM enrichments").fetchone()[0] or 0
        if not size:
            return
        # A step that shares no factor with the size visits every key, and needs no list of them.
        start, step = random.randrange(size), 0
        while math.gcd(step, size) != 1:
            step = random.randrange(size)
        query = (
            "SELECT e.id, body FROM json_each(?) CROSS JOIN enrichments e ON e.key = value "
            "WHERE enriched AND instr(body, ?)"
        )
        needle = msgpack.encode(source) if source else b""
        for first in range(0, size, _BATCH):
            keys = [(start + n * step) % size + 1 for n in range(first, min(first + _BATCH, size))]
            for identifier, body in self._db.execute(query, (str(keys), needle)).fetchall():
                yield identifier, decode_enrichment(body)


class WritableSpotCheckTable(SpotCheckTable):
    """Stores and removes verdicts."""

    def put(self, checks: Iterable[SpotCheck]) -> None:
        self._db.executemany("REPLACE INTO spot_checks VALUES (?,?,?,?,?)", checks)

    def remove(self, title: str, heading: str) -> None:
        self._db.execute("DELETE FROM spot_checks WHERE (title, heading) = (?,?)", (title, heading))

    def clear(self) -> None:
        self._db.execute("DELETE FROM spot_checks")
