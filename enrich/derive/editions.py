"""Gives a title what other records of the same book, or its other editions, have."""

import hashlib
import sqlite3
from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing
from functools import lru_cache
from itertools import groupby
from operator import itemgetter

from enrich.derive.method import Prediction, TitlePredictions, Wanted
from enrich.derive.registry import VocabularyRegistry
from enrich.derive.vocabulary import Vocabulary
from enrich.derive.works import Work, WorkMatch, WorkMatcher, match_works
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
_MOST_VOCABULARIES = 63  # one bit each

_MatchedTitle = tuple[EnrichedTitle, WorkMatch]


class Pooling:
    """The method that predicts from other records of the same work."""

    def __init__(self, registry: VocabularyRegistry) -> None:
        self._catalog = registry.catalog
        self._matcher = WorkMatcher(self._catalog.settings.config)
        self._load = lru_cache(_CACHED_TITLES)(self._loaded)
        by_class = {tree for each in registry.classes.values() for tree in each.trees}
        trees = [tree for tree in registry.trees.values() if tree not in by_class]
        self._targets: list[Vocabulary] = [registry.headings, *registry.classes.values(), *trees]
        del self._targets[_MOST_VOCABULARIES:]

    def predict(self, wanted: Wanted) -> TitlePredictions:
        for title, matches in self.matches(wanted):
            wanting = (each for each in self._targets if wanted(title, each))
            yield title, [found for each in wanting for found in _pooled(each, matches)]

    def matches(self, wanted: Wanted) -> Iterator[tuple[EnrichedTitle, list[_MatchedTitle]]]:
        """Yields each title with the records of the same work that may have what it wants.

        Only direct matches count: a chain of matches can lead anywhere.
        """
        with closing(sqlite3.connect("")) as db:
            db.execute("CREATE TABLE keys (hash INTEGER, id TEXT, has INTEGER, wants INTEGER)")
            db.executemany("INSERT INTO keys VALUES (?,?,?,?)", self._keys(wanted))
            db.execute("CREATE INDEX by_hash ON keys (hash)")
            for taker, pairs in groupby(db.execute(_PAIRS, (POOLED_RECORDS.value,)), itemgetter(0)):
                title, work = self._load(taker)
                givers = (self._load(giver) for _, giver in pairs)
                if found := [
                    (each, how) for each, its in givers if (how := match_works(work, its))
                ]:
                    yield title, found

    def _keys(self, wanted: Wanted) -> Iterator[tuple[int, str, int, int]]:
        bits = [(1 << at, vocabulary) for at, vocabulary in enumerate(self._targets)]
        for title in self._catalog.enrichments.titles():
            has = sum(bit for bit, vocabulary in bits if vocabulary.own(title))
            wants = sum(bit for bit, vocabulary in bits if wanted(title, vocabulary))
            for key in self._matcher.work(title).search_keys():
                digest = hashlib.blake2b(key.encode(), digest_size=7).digest()
                yield int.from_bytes(digest), title.id, has, wants

    def _loaded(self, identifier: str) -> tuple[EnrichedTitle, Work]:
        title = self._catalog.enrichments.title(self._catalog.records.key(identifier) or 0)
        return title, self._matcher.work(title)


def _pooled(vocabulary: Vocabulary, matches: list[_MatchedTitle]) -> Iterator[Prediction]:
    """Predicts what the matching records have. What only some of them have is less sure."""
    givers: dict[str, list[_MatchedTitle]] = defaultdict(list)
    indexed = [(match, own) for match in matches if (own := vocabulary.own(match[0]))]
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
        yield Prediction(vocabulary, value, confidence, evidence, vocabulary.own(giver)[value])
