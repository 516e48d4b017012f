"""Gives a title what other records of the same book, or its other editions, have."""

import hashlib
import sqlite3
from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing
from functools import lru_cache
from itertools import groupby
from operator import itemgetter

from enrich.derive.method import Finding, Found, Wanted
from enrich.derive.system import System
from enrich.derive.systems import Systems
from enrich.derive.works import Likeness, Matcher, Work, likeness
from enrich.limits import Limit
from enrich.model.enrichment import EnrichedTitle
from enrich.text import counted

POOLED_RECORDS = Limit("ENRICH_MAX_POOLED_RECORDS", 100, "Records with one number or one title")

_CACHED_TITLES = 2000
_SHOWN_LETTERS = 80
# Sorting and joining are SQLite's, in a file, so memory does not grow with the catalog.
_PAIRS = """
    WITH shared AS MATERIALIZED (
        SELECT hash FROM keys GROUP BY hash HAVING count(*) BETWEEN 2 AND ?
    )
    SELECT DISTINCT taker.id, giver.id FROM shared
    CROSS JOIN keys taker USING (hash) CROSS JOIN keys giver USING (hash)
    WHERE giver.id != taker.id AND taker.wants & giver.has ORDER BY 1, 2
"""
_MOST_SYSTEMS = 63  # one bit each

Match = tuple[EnrichedTitle, Likeness]


class Pooling:
    def __init__(self, systems: Systems) -> None:
        self._catalog = systems.catalog
        self._matcher = Matcher(self._catalog.settings.config)
        self._load = lru_cache(_CACHED_TITLES)(self._loaded)
        by_class = {tree for each in systems.classes.values() for tree in each.trees}
        trees = [tree for tree in systems.trees.values() if tree not in by_class]
        self._targets: list[System] = [systems.headings, *systems.classes.values(), *trees]
        del self._targets[_MOST_SYSTEMS:]

    def find(self, wanted: Wanted) -> Found:
        for title, matches in self.matches(wanted):
            systems = (each for each in self._targets if wanted(title, each))
            yield title, [found for each in systems for found in _pooled(each, matches)]

    def matches(self, wanted: Wanted) -> Iterator[tuple[EnrichedTitle, list[Match]]]:
        """Direct matches only: a chain of likenesses can lead anywhere."""
        with closing(sqlite3.connect("")) as db:
            db.execute("CREATE TABLE keys (hash INTEGER, id TEXT, has INTEGER, wants INTEGER)")
            db.executemany("INSERT INTO keys VALUES (?,?,?,?)", self._keys(wanted))
            db.execute("CREATE INDEX by_hash ON keys (hash)")
            for taker, pairs in groupby(db.execute(_PAIRS, (POOLED_RECORDS.value,)), itemgetter(0)):
                title, work = self._load(taker)
                givers = (self._load(giver) for _, giver in pairs)
                if found := [(each, how) for each, its in givers if (how := likeness(work, its))]:
                    yield title, found

    def _keys(self, wanted: Wanted) -> Iterator[tuple[int, str, int, int]]:
        bits = [(1 << at, system) for at, system in enumerate(self._targets)]
        for title in self._catalog.enrichments.titles():
            has = sum(bit for bit, system in bits if system.own(title))
            wants = sum(bit for bit, system in bits if wanted(title, system))
            for key in self._matcher.work(title).search_keys():
                digest = hashlib.blake2b(key.encode(), digest_size=7).digest()
                yield int.from_bytes(digest), title.id, has, wants

    def _loaded(self, identifier: str) -> tuple[EnrichedTitle, Work]:
        title = self._catalog.enrichments.title(self._catalog.records.key(identifier) or 0)
        return title, self._matcher.work(title)


def _pooled(system: System, matches: list[Match]) -> Iterator[Finding]:
    """What only some of the matching records have is less sure."""
    givers: dict[str, list[Match]] = defaultdict(list)
    indexed = [(match, own) for match in matches if (own := system.own(match[0]))]
    for match, own in indexed:
        for value in own:
            givers[value].append(match)
    for value, having in givers.items():
        giver, how = max(having, key=lambda match: match[1].confidence)
        name = giver.title or ""
        name = name if len(name) <= _SHOWN_LETTERS else name[: _SHOWN_LETTERS - 1] + "…"
        year = f", {giver.description.year}" if giver.description.year else ""
        evidence = f"from {giver.id} (“{name}”{year}), which has {how.because}"
        if len(indexed) > 1:
            evidence += f"; in {len(having)} of {counted(len(indexed), 'matching record')}"
        confidence = how.confidence * (1 + len(having) / len(indexed)) / 2
        yield Finding(system, value, confidence, evidence, system.own(giver)[value])
