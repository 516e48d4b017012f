"""Reads a tree a page at a time, however many children a position has."""

from collections.abc import Iterable
from contextlib import closing
from itertools import islice
from typing import TYPE_CHECKING, Any

from msgspec import msgpack

from enrich.model.mark_shapes import mark_shape
from enrich.model.tree import Position, Unplaced

if TYPE_CHECKING:
    from enrich.catalog.reader import Catalog

_decode_position = msgpack.Decoder(Position).decode
_CHILDREN = "FROM positions WHERE tree = ? AND parent IS ?"
_FURTHER = (
    "FROM other_parents o CROSS JOIN positions USING (tree, id) WHERE tree = ? AND o.parent = ?"
)
_BOTH = (_CHILDREN, _FURTHER)


class Outline:
    """Reads one tree in pages. The parent None stands for the tree itself."""

    def __init__(self, catalog: "Catalog", tree: str) -> None:
        self._db = catalog.connection
        self._tree = tree

    def children(self, parent: str | None, offset: int, limit: int) -> list[Position]:
        """Returns a page of children. Those that have another first parent come last."""
        found = self._positions(_CHILDREN, parent, offset, limit)
        if parent is not None and len(found) < limit:
            passed = 0 if found else offset - self._number(f"SELECT count(*) {_CHILDREN}", parent)
            found += self._positions(_FURTHER, parent, passed, limit - len(found))
        return found

    def count_children(self, parent: str | None) -> int:
        return sum(self._number(f"SELECT count(*) {rows}", parent) for rows in _BOTH)

    def has_children(self, parent: str) -> bool:
        return any(self._number(f"SELECT EXISTS (SELECT 1 {rows})", parent) for rows in _BOTH)

    def count_siblings_before(self, position: Position) -> int:
        rank = self._number("SELECT rank FROM positions WHERE tree = ? AND id = ?", position.id)
        return self._number(f"SELECT count(*) {_CHILDREN} AND rank < ?", position.parent, rank)

    def parents(self) -> dict[str, str | None]:
        """Returns the first parent of every position."""
        query = "SELECT id, parent FROM positions WHERE tree = ?"
        return dict(self._db.execute(query, (self._tree,)))

    def unplaced(
        self, reason: str | None, offset: int, limit: int, shape: str | None = None
    ) -> list[tuple[int, Unplaced]]:
        """Returns the key of each title that has no place in the tree, and why."""
        query = (
            "SELECT key, reason, text, nearest FROM unplaced "
            "WHERE tree = ? AND reason = coalesce(?, reason) "
        )
        rows: Iterable[Any]
        if shape:
            found = self._db.execute(
                query + "AND text GLOB ? ORDER BY key", (self._tree, reason, _glob(shape))
            )
            with closing(found):
                of_shape = (row for row in found if mark_shape(row[2]) == shape)
                rows = list(islice(of_shape, offset, offset + limit))
        else:
            rows = self._db.execute(
                query + "ORDER BY key LIMIT ? OFFSET ?", (self._tree, reason, limit, offset)
            )
        return [(key, Unplaced(*why)) for key, *why in rows]

    def _positions(self, rows: str, parent: str | None, offset: int, limit: int) -> list[Position]:
        query = f"SELECT body {rows} ORDER BY rank LIMIT ? OFFSET ?"
        found = self._db.execute(query, (self._tree, parent, limit, offset))
        return [_decode_position(body) for (body,) in found]

    def _number(self, query: str, *values: object) -> int:
        number: int = self._db.execute(query, (self._tree, *values)).fetchone()[0]
        return number


def _glob(shape: str) -> str:
    """A pattern that all marks of the shape match, so that SQLite passes over most others."""
    steps = ("[0-9]" if sign == "9" else sign for sign in shape if sign in '9/.,-<>():+"')
    return "*" + "".join(f"{step}*" for step in steps)
