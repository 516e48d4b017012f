"""The open indexes of one generation, which all readers in a process share."""

import atexit
import math
import shutil
import tempfile
from collections.abc import Iterable, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

from msgspec import json
from tantivy import Occur, Query, Searcher

from enrich.config import Config
from enrich.search.areas import codes_among
from enrich.search.schemas import POSITIONS, TITLES, open_index, schema
from enrich.search.settings import search_config

_FEW_TERMS = 8


class IndexSearcher:
    """Searches one Tantivy index. Queries are built from terms, and never parsed from text."""

    def __init__(self, folder: Path, name: str) -> None:
        self.schema = schema(name)
        self.searcher = _open_searcher(folder, name)
        self.size = self.searcher.num_docs
        segments = json.decode((folder / name / "meta.json").read_bytes())["segments"]
        self._has_deletions = any(segment["deletes"] for segment in segments)

    def frequency(self, field: str, term: str | int) -> int:
        """Counts the documents with a term. Deleted ones count until their segment is merged."""
        return self.searcher.doc_freq(field, term)

    def rarity(self, frequency: int) -> float:
        """The inverse document frequency, as BM25 has it."""
        return math.log(1 + (max(self.size - frequency, 0) + 0.5) / (frequency + 0.5))

    def having(self, terms: Iterable[str], field: str = "code") -> Query:
        """Returns a query for the documents with any of these terms."""
        terms = list(terms)
        if len(terms) > _FEW_TERMS:
            return Query.term_set_query(self.schema, field, terms)
        return any_of([Query.term_query(self.schema, field, term, "basic") for term in terms])

    def count(self, query: Query) -> int:
        count: int = self.searcher.search(query, 1).count  # type: ignore[attr-defined]
        return count

    def count_having(self, codes: Sequence[str], among: Query | None = None) -> int:
        """Counts the documents with any of these codes, among those that a query finds."""
        frequencies = {code: count for code in codes if (count := self.frequency("code", code))}
        if not frequencies or (len(frequencies) == 1 and not (among or self._has_deletions)):
            return sum(frequencies.values())
        query = self.having(frequencies)
        return self.count(all_of([query, among]) if among else query)


def _open_searcher(folder: Path, name: str) -> Searcher:
    """Opens an index. Tantivy wants to write a lock file beside it, which not every reader may.

    They open it through links in a folder of their own, needed only until the files are mapped.
    """
    try:
        return open_index(folder, name).searcher()
    except ValueError as error:
        if "lock" not in str(error).lower():
            raise
    view = Path(tempfile.mkdtemp(prefix="enrich-index-"))
    try:
        (view / name).mkdir()
        for file in (folder / name).absolute().glob("[!.]*"):
            try:
                (view / name / file.name).symlink_to(file)
            except OSError:  # on Windows, links take a privilege
                shutil.copyfile(file, view / name / file.name)
        return open_index(view, name).searcher()
    finally:
        shutil.rmtree(view, ignore_errors=True)
        if view.exists():  # Windows may keep a mapped file
            atexit.register(shutil.rmtree, view, ignore_errors=True)


def all_of(queries: Sequence[Query], without: Sequence[Query] = ()) -> Query:
    if len(queries) == 1 and not without:
        return queries[0]
    clauses = [(Occur.Must, query) for query in queries or [Query.all_query()]]
    return Query.boolean_query(clauses + [(Occur.MustNot, query) for query in without])


def any_of(queries: Sequence[Query]) -> Query:
    if len(queries) < 2:
        return queries[0] if queries else Query.empty_query()
    return Query.boolean_query([(Occur.Should, query) for query in queries])


def scoring(query: Query, score: float) -> Query:
    """Gives every hit of a query the same score."""
    return Query.const_score_query(query, score)


class Indexes:
    """The title index and the position index, with their settings and a cache."""

    def __init__(self, folder: Path, config: Config) -> None:
        self.tables = search_config(config)
        self.titles = IndexSearcher(folder, TITLES)
        self.positions = IndexSearcher(folder, POSITIONS)
        # What takes long to work out and holds for the whole generation, such as names.
        self.kept: dict[Any, Any] = {}

    @cached_property
    def area_codes(self) -> set[str]:
        return codes_among(term for term, _ in self.titles.searcher.terms_with_prefix("area", ""))

    @cached_property
    def most_chains(self) -> int:
        """The greatest number of chains among the titles that have several."""
        return len(self.titles.searcher.terms_with_prefix("code", "chain:"))
