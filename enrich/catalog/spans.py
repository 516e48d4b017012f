"""Finds positions by where their notations lie on the shelves, without reading the tree."""

import sqlite3
from collections.abc import Iterable
from typing import TYPE_CHECKING

from enrich.model.tree import Position

if TYPE_CHECKING:
    from enrich.trees.keys import Window
    from enrich.trees.profile import Profile

# An open range reaches as far as the positions below it.
_MEETING = """
WITH RECURSIVE under (top, id) AS (
    SELECT id, id FROM spans INDEXED BY open_spans WHERE tree = ?1 AND open = 1 AND low <= ?3
    UNION ALL
    SELECT top, p.id FROM under CROSS JOIN positions p ON p.tree = ?1 AND p.parent = under.id
)
SELECT top FROM under CROSS JOIN spans s ON s.tree = ?1 AND s.id = under.id WHERE high >= ?2
UNION ALL
SELECT id FROM spans WHERE tree = ?1 AND low <= ?3 AND high >= ?2
"""
_WIDENED = """
SELECT coalesce((SELECT max(low) FROM spans WHERE tree = ?1 AND low < ?2), ?2),
       coalesce((SELECT min(low) FROM spans WHERE tree = ?1 AND low > ?3), ?3)
"""


class SpanTable:
    """Holds the stretch of the shelves that each position's notation covers."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db

    def meeting(self, tree: str, windows: Iterable["Window"]) -> set[str]:
        """Returns the positions whose spans meet any of these windows."""
        return {name for window in windows for name in self._ids(_MEETING, tree, *window)}

    def widened(self, tree: str, window: "Window") -> "Window":
        """Widens a window so that the neighbours on both sides meet it."""
        low, high = self._db.execute(_WIDENED, (tree, *window)).fetchone()
        return low, high

    def starting(self, tree: str, key: str | None) -> set[str]:
        """Returns the positions that start at this key; for None, unreadable or inverted ones."""
        return self._ids("SELECT id FROM spans WHERE tree = ? AND low IS ?", tree, key)

    def open_ranges(self, tree: str) -> set[str]:
        return self._ids("SELECT id FROM spans WHERE tree = ? AND open = 1", tree)

    def put(self, tree: str, positions: Iterable[Position], profile: "Profile") -> None:
        from enrich.trees.edit_scope import window_of
        from enrich.trees.notation import Grammar

        grammar = Grammar(profile)
        spans = ((each.id, grammar.span(each.notation)) for each in positions if each.notation)
        self._db.executemany(
            "REPLACE INTO spans VALUES (?,?,?,?,?)",
            (
                (tree, name, *window_of(span), span.open)
                if span and not span.inverted
                else (tree, name, None, None, False)
                for name, span in spans
            ),
        )

    def _ids(self, query: str, *values: str | None) -> set[str]:
        return {identifier for (identifier,) in self._db.execute(query, values)}
