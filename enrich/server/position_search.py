"""Searches for positions, for the search page and for the viewer."""

from typing import NamedTuple

from enrich.model.tree import Position
from enrich.search.request import Clause, PositionResults, QueryInput
from enrich.server import parameters
from enrich.server.context import current_catalog
from enrich.server.parameters import Page
from enrich.server.trees import TreeView, systematics


class Hit(NamedTuple):
    view: TreeView
    path: list[Position]


class Hits(NamedTuple):
    page: Page
    results: PositionResults

    @property
    def paths(self) -> list[Hit]:
        return [Hit(TreeView(hit.tree), hit.path) for hit in self.results.hits]


def find(
    query: QueryInput, tree: str | None, size: int, entry: tuple[str, str] | None = None
) -> Hits:
    page = Page.from_request(size)
    trees = [tree] if tree else list(systematics())
    results = current_catalog().search_positions(
        query, trees=trees, entry=entry, offset=page.offset, limit=size
    )
    return Hits(page.of(results.total), results)


def in_viewer(tree: str, size: int) -> Hits | None:
    """Runs the search of the viewer's form, if it is filled in."""
    notation, words = parameters.text("notation"), parameters.text("heading")
    if not notation and not words:
        return None
    return find([Clause(notation, "notation"), Clause(words)], tree, size)
