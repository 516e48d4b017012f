"""What a program asks of the indexes, and what it gets back."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from enrich.model.enrichment import EnrichedTitle
from enrich.model.tree import Position
from enrich.search.query_parser import ALL, Condition

FACETS = ("area", "year", "language", "subject_area", "heading", "source", "library", "copies")
# With "year", the oldest come first. Titles without a year come last either way.
SORTS = ("relevance", "year", "newest", "title", "author")
STRING_INDEXES = (
    *("title", "person", "body", "publisher", "subject", "series"),
    *("id", "zdb", "url", "mark"),
)
POSITION_INDEXES = ("label", "heading", "notation")
OPEN_STACKS, DIGITISED = "open-stacks", "digitised"  # the codes of the facet "copies"


class Clause(NamedTuple):
    """One line of an advanced form, or one step that narrows or widens a result.

    Clauses combine from left to right, and empty ones are left out.
    """

    text: str  # in the query language
    key: str = ALL  # for words that have none in the text
    any_word: bool = False
    operator: Literal["and", "or", "not"] = "and"  # joins it to all that stands before it


QueryInput = str | Sequence[Clause] | Condition


@dataclass(frozen=True)
class SearchRequest:
    """A search for titles. All its conditions must hold."""

    query: QueryInput = ""
    # By facet, the `code` of each entry. Any of those chosen in one facet will do, except in
    # "copies", where all must hold. A heading's code is its concept, such as a GND number.
    chosen: Mapping[str, Sequence[str]] = field(default_factory=dict)
    excluded: Mapping[str, Sequence[str]] = field(default_factory=dict)
    # Tree and position: the titles there and below. The position "" is the whole tree.
    within: tuple[str, str] | None = None
    at: tuple[str, str] | None = None  # … only those at the position itself
    of_class: tuple[str, str] | None = None  # scheme and notation
    entry: tuple[str, str] | None = None  # a string index and the `text` of one of its entries
    same_chain: bool = False
    inferred: bool = True  # whether inferred areas count
    area_mode: Literal["whole", "plain"] = "whole"
    sort: str = "relevance"  # one of SORTS
    offset: int = 0
    limit: int = 20
    facets: Sequence[str] = FACETS  # those to count; none is quickest
    language: str = "de"  # of the facets' labels: "de" or "en"


class FacetEntry(NamedTuple):
    code: str
    label: str
    count: int  # type: ignore[assignment]
    level: int = 1


@dataclass(frozen=True)
class Results:
    """One page of the titles found, with their total number and the facets."""

    total: int
    hits: list[EnrichedTitle]
    facets: dict[str, list[FacetEntry]]  # each in display order
    did_you_mean: str | None = None  # without hits: a query that has some, under the same filters

    def as_json(self) -> dict[str, Any]:
        facets = {name: [each._asdict() for each in found] for name, found in self.facets.items()}
        hits = [hit.as_json() for hit in self.hits]
        return {
            "total": self.total,
            "hits": hits,
            "facets": facets,
            "did_you_mean": self.did_you_mean,
        }


class IndexEntry(NamedTuple):
    """An entry of a string index, and how many titles or positions have it."""

    text: str
    count: int  # type: ignore[assignment]


@dataclass(frozen=True)
class IndexPage:
    """A stretch of a string index."""

    entries: list[IndexEntry]
    place: int  # how many of them lie before the place asked for
    # Pass one as `cursor` to turn the page. None at either end of the index.
    previous: str | None
    next: str | None

    def as_json(self) -> list[dict[str, Any]]:
        return [entry._asdict() for entry in self.entries]


class PositionHit(NamedTuple):
    """A position that was found, with its path from the top of its tree."""

    tree: str
    position: Position
    path: list[Position]  # from the top down to the position itself

    def as_json(self) -> dict[str, Any]:
        *above, own = ({"id": p.id, "notation": p.notation, "label": p.label} for p in self.path)
        return {"tree": self.tree, **own, "path": above}


@dataclass(frozen=True)
class PositionResults:
    """One page of the positions found, with their total number."""

    total: int
    hits: list[PositionHit]
    did_you_mean: str | None = None

    def as_json(self) -> dict[str, Any]:
        hits = [hit.as_json() for hit in self.hits]
        return {"total": self.total, "hits": hits, "did_you_mean": self.did_you_mean}
