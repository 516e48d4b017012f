"""The search for titles: a query, its filters, a page of hits and the facets."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from tantivy import Order, Query

from enrich.errors import QueryError
from enrich.search.areas import NO_HEADINGS, UNRESTRICTED
from enrich.search.codes import AREA_CODE
from enrich.search.did_you_mean import did_you_mean
from enrich.search.documents import ONE_CHAIN, class_code
from enrich.search.facets import Counts, facets_of, start_counting
from enrich.search.hits import top_hits
from enrich.search.index_reader import Indexes, all_of, any_of, scoring
from enrich.search.labels import FacetLabels
from enrich.search.protocols import SearchableCatalog
from enrich.search.query_parser import EVERYTHING, Condition, check_length, unknown_key
from enrich.search.request import FACETS, OPEN_STACKS, SORTS, Results, SearchRequest
from enrich.search.schemas import at_code, within_code
from enrich.search.settings import TITLE_KEYS
from enrich.search.tantivy_query import condition_of
from enrich.search.title_keys import WORD_FIELDS, TitleMatcher, title_index

_CODE_NAMES = {"language": "lang", "source": "source", "library": "library", "copies": "copies"}
_PSEUDO_CODES = (UNRESTRICTED, NO_HEADINGS)
_MOST_CHAINS = 50


def search_titles(catalog: SearchableCatalog, search: SearchRequest) -> Results:
    _check(search)
    documents, condition = catalog.indexes.titles, condition_of(search.query, TITLE_KEYS)
    matcher = TitleMatcher(catalog, inferred=search.inferred)
    wanted = _filters(catalog, matcher, search)
    unwanted = [
        _entries(catalog, matcher, *excluded) for excluded in search.excluded.items() if excluded[1]
    ]

    def query_for(condition: Condition) -> Query:
        filters = wanted
        if search.same_chain:
            filters = [*wanted, _in_one_chain(catalog, condition, search)]
        if condition == EVERYTHING:
            return all_of(filters, unwanted)
        return all_of([matcher.query(condition), *(scoring(f, 0) for f in filters)], unwanted)

    def has_hits(condition: Condition) -> bool:
        return top_hits(documents, query_for(condition), 0, 0)[0] > 0

    query, has_words = query_for(condition), condition != EVERYTHING
    counts: Callable[[], Counts] = partial(_counts_of_all, catalog.indexes)
    if has_words or wanted or unwanted or search.same_chain or not search.facets:
        counts = start_counting(catalog.indexes, query, search.facets)

    order: dict[str, Any] = {}
    if search.sort != "relevance" or not has_words:
        field = "key" if search.sort == "relevance" else f"by_{search.sort}"
        order = {"order_by_field": field, "order": Order.Asc}
    total, addresses = top_hits(documents, query, search.offset, search.limit, **order)
    if not total and (error := unknown_key(condition, TITLE_KEYS)):
        raise error
    keys = documents.searcher.fast_field_values("key", addresses)
    hits = [catalog.enrichments.title(int(key or 0)) for key in keys]
    offer = None
    if has_words and not total:
        offer = did_you_mean(documents, search.query, TITLE_KEYS, WORD_FIELDS, has_hits)
    return Results(total, hits, facets_of(catalog, search, counts()), offer)


def _check(search: SearchRequest) -> None:
    choices = [("order", search.sort, SORTS), ("area mode", search.area_mode, ("whole", "plain"))]
    choices += [
        ("facet", name, FACETS) for name in (*search.facets, *search.chosen, *search.excluded)
    ]
    for what, name, known in choices:
        if name not in known:
            raise QueryError(f'there is no {what} "{name}", only {", ".join(known)}')
    filters = (*search.chosen.values(), *search.excluded.values())
    check_length("".join(code for codes in filters for code in codes))


def _counts_of_all(indexes: Indexes) -> Counts:
    """They take longest and are asked for most, so they are kept."""
    if "counts" not in indexes.kept:
        indexes.kept["counts"] = start_counting(indexes, Query.all_query(), FACETS)()
    counts: Counts = indexes.kept["counts"]
    return counts


def _filters(
    catalog: SearchableCatalog, matcher: TitleMatcher, search: SearchRequest
) -> list[Query]:
    chosen = {facet: codes for facet, codes in search.chosen.items() if codes}
    copies = chosen.pop("copies", ())
    wanted = [[f"copies:{kind}"] for kind in copies]
    if OPEN_STACKS in copies and "library" in chosen:
        wanted.append([f"{OPEN_STACKS}:{library}" for library in chosen["library"]])
    if search.within:
        wanted.append([within_code(*search.within)])
    if search.at:
        wanted.append([at_code(*search.at)])
    if search.of_class:
        wanted.append([class_code(*search.of_class)])
    if search.entry:
        wanted.append(title_index(catalog, search.entry[0]).codes_of(search.entry[1]))
    filters = [matcher.documents.having(codes) for codes in wanted]
    return filters + [_entries(catalog, matcher, *each) for each in chosen.items()]


def _entries(
    catalog: SearchableCatalog, matcher: TitleMatcher, facet: str, codes: Sequence[str]
) -> Query:
    """The titles under any of these entries of a facet."""
    if facet == "area":
        return matcher.in_areas(_area_codes(catalog, codes))
    if facet == "year":
        periods = [matcher.in_years(code) for code in codes]
        if not all(periods):
            raise QueryError(f"write years like 1848 or 1800-1850, not {', '.join(codes)}")
        return any_of(list(filter(None, periods)))
    if facet in _CODE_NAMES:
        return matcher.documents.having(f"{_CODE_NAMES[facet]}:{code}" for code in codes)
    return matcher.documents.having(codes, facet)


def _area_codes(catalog: SearchableCatalog, areas: Sequence[str]) -> list[str]:
    """Each is a code in any case, or a name."""
    codes = []
    for area in map(str.strip, areas):
        if area.lower() in _PSEUDO_CODES:
            codes.append(area.lower())
        elif AREA_CODE.fullmatch(area) or area.upper() in catalog.indexes.area_codes:
            codes.append(area.upper())
        elif named := FacetLabels(catalog).areas_named(area):
            codes += named
        else:
            raise QueryError(
                f'"{area}" is no area code, such as XA-DE-BW, nor the name of an area with titles'
            )
    return codes


def _in_one_chain(catalog: SearchableCatalog, condition: Condition, search: SearchRequest) -> Query:
    """Only titles with several chains have them indexed apart."""
    documents = catalog.indexes.titles
    areas = _area_codes(catalog, search.chosen.get("area", ()))
    ways = [documents.having([ONE_CHAIN])]
    for number in range(min(catalog.indexes.most_chains, _MOST_CHAINS)):
        matcher = TitleMatcher(catalog, inferred=search.inferred, chain=number)
        parts = [documents.having([f"chain:{number}"]), matcher.query(condition)]
        if areas:
            pseudo = documents.having((code for code in areas if code in _PSEUDO_CODES), "area")
            parts.append(any_of([matcher.in_areas(areas), pseudo]))
        ways.append(all_of(parts))
    return any_of(ways)
