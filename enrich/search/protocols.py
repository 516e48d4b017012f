"""What searching needs of a catalog. The package `catalog` lies above this one and provides it."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Protocol

from enrich.model.enrichment import EnrichedTitle, Enrichment
from enrich.model.tree import Position
from enrich.search.index_reader import Indexes

if TYPE_CHECKING:
    from enrich.enrichment.linker import Authorities
    from enrich.trees.placer import Placer


class StringRows(Protocol):
    """Reads the rows of the string indexes."""

    def between(self, prefix: str, low: str, high: str, *, backwards: bool) -> Iterator[str]: ...


class StringRowWriter(Protocol):
    """Stores the rows of the string indexes."""

    def start(self, *, empty: bool) -> None: ...
    def collect(self, rows: str) -> None: ...
    def store_collected(self) -> None: ...


class _Titles(Protocol):
    def title(self, key: int) -> EnrichedTitle: ...
    def enrichment(self, key: int) -> Enrichment: ...


class _Tree(Protocol):
    @property
    def label(self) -> str: ...


class _Trees(Protocol):
    def all(self) -> Mapping[str, _Tree]: ...
    def path(self, tree: str, identifier: str) -> list[Position]: ...


class SearchableCatalog(Protocol):
    """The parts of a `Catalog` that searching and browsing read."""

    @property
    def indexes(self) -> Indexes: ...
    @property
    def strings(self) -> StringRows: ...
    @property
    def enrichments(self) -> _Titles: ...
    @property
    def authorities(self) -> "Authorities": ...
    @property
    def trees(self) -> _Trees: ...
    def placer(self, tree: str) -> "Placer": ...
