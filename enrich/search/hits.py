"""Takes one page of hits from an index."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from tantivy import DocAddress, Query

from enrich.errors import QueryError
from enrich.search.index_reader import IndexSearcher


def top_hits(
    documents: IndexSearcher, query: Query, offset: int, limit: int, **order: Any
) -> tuple[int, list[DocAddress]]:
    """Returns the number of all hits, and the hits of one page."""
    if offset < 0 or limit < 0:
        raise QueryError("a page of hits cannot start before the first or have fewer than none")
    # Tantivy takes no limit of 0, and reserves memory for as many hits as are asked for.
    limit = min(limit, documents.size - offset)
    with refusing_wide_truncation():
        if limit <= 0:
            return documents.count(query), []
        result = documents.searcher.search(query, limit, offset=offset, **order)
    return result.count, [address for _, address in result.hits]  # type: ignore[attr-defined]


@contextmanager
def refusing_wide_truncation() -> Iterator[None]:
    """Turns Tantivy's error about too many expansions into a QueryError."""
    try:
        yield
    except ValueError as error:
        if "max expansions" not in str(error):
            raise
        raise QueryError("a truncated word stands for too many; give more of it") from error
