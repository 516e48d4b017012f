"""Counts the facets of a result."""

from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from tantivy import Query

from enrich.search.areas import area_facet
from enrich.search.documents import TRAIT, TRAIT_CODE, TRAITS
from enrich.search.hits import refusing_wide_truncation
from enrich.search.index_reader import Indexes
from enrich.search.labels import FacetLabels
from enrich.search.protocols import SearchableCatalog
from enrich.search.request import FacetEntry, SearchRequest

_HEADINGS_SHOWN = 20
# Each segment passes on this many of its headings, which makes the counts of the first ones exact
# for all but the most even distributions.
_HEADINGS_PER_SEGMENT = 80
_ALL_VALUES = 20_000
_MOST_YEAR_ENTRIES = 25

Counts = dict[str, dict[Any, int]]

_counters = ThreadPoolExecutor(thread_name_prefix="facets")


def start_counting(indexes: Indexes, query: Query, facets: Sequence[str]) -> Callable[[], Counts]:
    """Counts by field while the hits are fetched; the function returned waits for the result.

    The four facets with few values share one field. Headings take as long as all others together.
    """
    fields = {"traits" if facet in TRAITS else facet for facet in facets}
    shares = filter(None, (fields & {"heading"}, fields - {"heading"}))
    under_way = [_counters.submit(_count, indexes, query, share) for share in shares]
    return lambda: {field: found for each in under_way for field, found in each.result().items()}


def _count(indexes: Indexes, query: Query, fields: set[str]) -> Counts:
    plans = {}
    for field in fields:
        size = _HEADINGS_PER_SEGMENT if field == "heading" else _ALL_VALUES
        plans[field] = {"terms": {"field": field, "size": size, "segment_size": size}}
    with refusing_wide_truncation():
        found = indexes.titles.searcher.aggregate(query, plans)
    return {
        field: {bucket["key"]: bucket["doc_count"] for bucket in found[field]["buckets"]}
        for field in fields
    }


def facets_of(
    catalog: SearchableCatalog, search: SearchRequest, counts: Counts
) -> dict[str, list[FacetEntry]]:
    """Turns the counts into the labelled entries of each facet that was asked for."""
    labels = FacetLabels(catalog, search.language)
    counts = counts | _by_trait(counts.get("traits", {}))
    facets = {}
    for name in search.facets:
        if name == "area":
            facets[name] = area_facet(
                counts[name],
                catalog.indexes.area_codes,
                lambda code: labels.entry("area", code),
                whole=search.area_mode == "whole",
                inferred=search.inferred,
            )
            continue
        if name == "year":
            ordered = _periods(counts[name])
        else:
            ordered = sorted(counts[name].items(), key=lambda pair: (-pair[1], pair[0]))
        shown = ordered[:_HEADINGS_SHOWN] if name == "heading" else ordered
        facets[name] = [FacetEntry(code, labels.entry(name, code), count) for code, count in shown]
    return facets


def _by_trait(combinations: dict[str, int]) -> Counts:
    counts: dict[str, Counter[str]] = {name: Counter() for name in TRAITS}
    for combination, count in combinations.items():
        for name, codes in zip(TRAITS, combination.split(TRAIT), strict=False):
            for code in filter(None, codes.split(TRAIT_CODE)):
                counts[name][code] += count
    return dict(counts)


def _periods(years: dict[int, int]) -> list[tuple[str, int]]:
    """Years, decades or half centuries: the finest that make a short list."""
    lengths = (1, 10, 50)
    fitting = (n for n in lengths if len({year // n for year in years}) <= _MOST_YEAR_ENTRIES)
    length = next(fitting, lengths[-1])
    periods: Counter[int] = Counter()
    for year, count in years.items():
        periods[int(year) // length * length] += count
    return [
        (f"{first}-{first + length - 1}" if length > 1 else str(first), count)
        for first, count in sorted(periods.items())
    ]
