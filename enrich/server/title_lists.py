"""Lists of titles. They all come from the search index, and the longest are remembered."""

from dataclasses import dataclass, field, replace
from typing import Any

from flask import url_for

from enrich.model.enrichment import EnrichedTitle
from enrich.model.tree import Position
from enrich.search.labels import FacetLabels
from enrich.search.request import DIGITISED, OPEN_STACKS, FacetEntry, Results, SearchRequest
from enrich.search.settings import SearchConfig
from enrich.search.title_search import search_titles
from enrich.server import parameters
from enrich.server.context import cached, current_catalog, per_generation
from enrich.server.languages import language
from enrich.server.parameters import Page
from enrich.server.trees import is_thesaurus

FILTERS = ("copies", "library")
PAGE_SIZE = 25
_PLACES_SHOWN = 2
_MANY = 10_000  # from here on, ordering the hits takes longer than showing them


@dataclass(frozen=True)
class TitleList:
    """One page of a list of titles, with its facets."""

    search: SearchRequest
    page: Page
    hits: list[EnrichedTitle]
    facets: dict[str, list[FacetEntry]]
    scope: dict[str, Any] = field(default_factory=dict)  # the same titles, as parameters of /search
    did_you_mean: str | None = None

    def search_url(self) -> str:
        filters: dict[str, Any] = {name: parameters.texts(name) for name in FILTERS}
        return url_for("search.results", **self.scope | filters)

    def places(self, title: EnrichedTitle) -> list[tuple[str, Position | None]]:
        """Where a hit stands, unless that is the position that is being listed."""
        places = [each for each in title.positions if not is_thesaurus(each[0])]
        if self.search.within in places:
            return []
        trees = current_catalog().trees
        return [(tree, trees.position(tree, at)) for tree, at in places[:_PLACES_SHOWN]]

    def as_json(self) -> dict[str, Any]:
        return {"total": self.page.total, "titles": [hit.as_json() for hit in self.hits]}


def run(search: SearchRequest, page: Page, **scope: str | None) -> TitleList:
    """Runs a search, and returns one page of it."""
    search = replace(search, offset=page.offset, limit=page.size)
    results = cached(
        repr(search), lambda: found(search), lambda it: it.total >= _MANY and page.size <= PAGE_SIZE
    )
    page = page.of(results.total)
    return TitleList(search, page, results.hits, results.facets, scope, results.did_you_mean)


def of_position(tree: str, position: str | None) -> TitleList:
    search = SearchRequest(within=(tree, position or ""), chosen=_filters(), sort="year", facets=())
    return run(search, Page.from_request(PAGE_SIZE), tree=tree, position=position)


def of_heading(concept: str) -> TitleList:
    search = SearchRequest(chosen=_filters() | {"heading": [concept]}, sort="year", facets=())
    return run(search, Page.from_request(PAGE_SIZE), heading=concept)


def whole_facet(name: str) -> list[FacetEntry]:
    """Counts a facet over all titles."""
    search = SearchRequest(facets=(name,), limit=0, language=language())
    return per_generation(("facet", name, language()), lambda: found(search).facets[name])


def found(search: SearchRequest) -> Results:
    return search_titles(current_catalog(), search)


def facet_label(facet: str, code: str) -> str:
    return FacetLabels(current_catalog(), language()).entry(facet, code)


def search_tables() -> SearchConfig:
    return current_catalog().indexes.tables


def _filters() -> dict[str, list[str]]:
    copies = parameters.choices("copies", (OPEN_STACKS, DIGITISED))
    chosen = {"copies": copies, "library": parameters.texts("library")}
    return {name: codes for name, codes in chosen.items() if codes}
