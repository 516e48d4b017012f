"""Reads one state of a catalog."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from enrich.arguments import as_list
from enrich.catalog.accounts import AccountTable
from enrich.catalog.authorities import AuthorityTable
from enrich.catalog.concordances import ConcordanceTable
from enrich.catalog.database import add_missing_tables, open_database
from enrich.catalog.decisions import DecisionTable
from enrich.catalog.deliveries import DeliveryTable
from enrich.catalog.enrichments import EnrichmentTable
from enrich.catalog.generations import FOLDER, Generation, damaged, open_generation
from enrich.catalog.history import HistoryTable
from enrich.catalog.lookups import Lookups
from enrich.catalog.proposals import ProposalTable
from enrich.catalog.settings import Settings
from enrich.catalog.spot_checks import SpotCheckTable
from enrich.catalog.strings import StringTable
from enrich.catalog.tallies import TallyTable
from enrich.catalog.title_records import TitleTable
from enrich.catalog.trees import TreeTable
from enrich.errors import NotFoundError, QueryError
from enrich.model.enrichment import EnrichedTitle
from enrich.model.title import Title
from enrich.rdf.terms import PREFIXES, Uris
from enrich.text import nfc

if TYPE_CHECKING:
    from pyoxigraph import QueryBoolean, QuerySolutions, QueryTriples

    from enrich.search.index_reader import Indexes
    from enrich.search.request import IndexPage, PositionResults, QueryInput, Results
    from enrich.trees.placer import Placer


class Catalog:
    """Reads a catalog as it is when opened; a run that ends meanwhile shows in the next one.

    Use it in the thread that opened it, and close it, or use `with`.
    """

    def __init__(self, path: str | os.PathLike[str] = "catalog") -> None:
        self.path = Path(path)
        # Only this package uses the connection; the others use the tables.
        self._db = self.connection = db = open_database(self.path)
        self.settings = Settings(db)
        self.records = TitleTable(db)
        self.enrichments = EnrichmentTable(db, self.records)
        self.authorities = AuthorityTable(db)
        self.trees = TreeTable(db)
        self.tallies = TallyTable(db)
        self.decisions = DecisionTable(db)
        self.history = HistoryTable(db)
        self.concordances = ConcordanceTable(db)
        self.proposals = ProposalTable(db)
        self.accounts = AccountTable(db)
        self.deliveries = DeliveryTable(db)
        self.spot_checks = SpotCheckTable(db)
        self.lookups = Lookups(db)
        self.strings = StringTable(db)
        self._generation = self._take_snapshot()
        self.uris = Uris(self.settings.base_uri)

    def title(self, identifier: str) -> EnrichedTitle:
        """Returns the title with this identifier, or raises a NotFoundError."""
        identifier = nfc(identifier)
        key = self.records.key(identifier) or self.records.key(identifier.strip().upper())
        if key is None:
            raise NotFoundError(f'the catalog in {self.path} has no title "{identifier}"')
        return self.enrichments.title(key)

    def titles(self, *, enriched_only: bool = False) -> Iterator[EnrichedTitle]:
        """Yields the titles in the order in which they were first loaded."""
        return self.enrichments.titles(enriched_only=enriched_only)

    def descriptions(self) -> Iterator[Title]:
        """Yields each title as its own record describes it, without what it gained."""
        return (title for _, title in self.records.descriptions())

    def query(self, sparql: str) -> "QuerySolutions | QueryBoolean | QueryTriples":
        """Runs a query in this process, without limits. Our usual prefixes are declared."""
        try:
            return self.generation.graph.query(nfc(sparql), prefixes=PREFIXES)
        except SyntaxError as error:
            raise QueryError(f"not a SPARQL query: {' '.join(str(error).split())}") from error

    def search(self, query: "QueryInput" = "", **options: Any) -> "Results":
        """Finds titles. The options are the fields of `enrich.search.request.SearchRequest`."""
        from enrich.search.request import SearchRequest
        from enrich.search.title_search import search_titles

        return search_titles(self, SearchRequest(query, **options))

    def browse(
        self,
        index: str,
        start: str = "",
        *,
        limit: int = 20,
        before: int = 0,
        cursor: str | None = None,
    ) -> "IndexPage":
        """Returns `limit` entries of a string index, `before` of them from before `start`."""
        from enrich.search.title_keys import title_index

        return title_index(self, index).page(start, limit, before, cursor)

    def search_positions(
        self,
        query: "QueryInput" = "",
        *,
        trees: Sequence[str] = (),
        within: tuple[str, str] | None = None,
        entry: tuple[str, str] | None = None,
        offset: int = 0,
        limit: int = 20,
    ) -> "PositionResults":
        """Finds positions by the keys all, label, heading, bk and notation.

        `entry` is an index and its text.
        """
        from enrich.search.position_search import search_positions

        return search_positions(self, query, as_list(trees), within, entry, offset, limit)

    def browse_positions(
        self,
        index: str,
        start: str = "",
        *,
        trees: Sequence[str] = (),
        limit: int = 20,
        before: int = 0,
        cursor: str | None = None,
    ) -> "IndexPage":
        """Browses the labels, headings or notations of positions, as `browse` does for titles."""
        from enrich.search.position_search import position_index

        return position_index(self, index, as_list(trees)).page(start, limit, before, cursor)

    def placer(self, tree: str) -> "Placer":
        """Returns the Placer, which finds the tree's position for a shelf mark or notation."""
        from enrich.catalog.placers import placer_of

        return placer_of(self._db, self.trees.all()[tree])

    @property
    def indexes(self) -> "Indexes":
        return self.generation.indexes(self.settings)

    @property
    def generation(self) -> Generation:
        """The graph and the search indexes that belong to this state of the catalog."""
        if self._generation is None:
            name = self.settings.get("generation") or ""
            raise damaged(self.path / FOLDER / name, "it is missing")
        return self._generation

    def close(self) -> None:
        self._db.close()
        self._generation = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _take_snapshot(self) -> Generation | None:
        """A run may end between reading the generation's name and opening it; then look again."""
        missing = None
        while True:
            add_missing_tables(self._db)
            name = self.settings.get("generation") or ""
            generation = open_generation(self.path, name)
            if generation or name == missing:
                self._db.execute("PRAGMA query_only = ON")
                return generation
            missing = name
            self._db.execute("ROLLBACK")
            self._db.execute("BEGIN")
