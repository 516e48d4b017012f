"""What the editor's forms and work lists look up."""

import sqlite3
from collections.abc import Iterator
from typing import NamedTuple

from msgspec import msgpack

from enrich.model.authority import Authority, Term
from enrich.model.edits import Edits


class Gap(NamedTuple):
    """The unplaced titles that have one reason and one nearest position."""

    reason: str
    nearest: str | None
    titles: int
    example: str | None  # one of their marks


class Lookups:
    """The queries behind type-ahead fields, work lists and the history's pages."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db

    def names_from(
        self, start: str, limit: int, *, preferred: bool, whole_words: bool = False
    ) -> list[tuple[str, str]]:
        """Returns key and concept of the first names that start so, from one index range."""
        end = start + (" " if whole_words else "") + "\U0010ffff"
        return self._db.execute(
            "SELECT DISTINCT key, id FROM authority_keys WHERE type = ? AND key >= ? AND key < ? "
            "ORDER BY key, id LIMIT ?",
            ("name" if preferred else "variant", start, end, limit),
        ).fetchall()

    def longer_names(self, key: str, limit: int) -> list[str]:
        """Returns the subjects and places whose preferred name goes on after these words."""
        rows = self._db.execute(
            "SELECT id FROM authority_keys WHERE type = 'name' AND key > ? AND key < ? "
            "AND detail IN ('subject', 'place') ORDER BY length(key), key, id LIMIT ?",
            (key + " ", key + "!", limit),
        )
        return [identifier for (identifier,) in rows]

    def count_names(self, kind: str, limit: int) -> int:
        """Counts the preferred names of one type, and stops at `limit`."""
        query = "SELECT 1 FROM authority_keys WHERE type = 'name' AND detail = ? LIMIT ?"
        count: int = self._db.execute(f"SELECT count(*) FROM ({query})", (kind, limit)).fetchone()[
            0
        ]
        return count

    def named_by_trees(self) -> Iterator[Authority]:
        """Yields what the trees say about the concepts of their headings."""
        decode = msgpack.Decoder(Authority).decode
        query = "SELECT body FROM authorities WHERE origin GLOB 'tree:*'"
        return (decode(body) for (body,) in self._db.execute(query))

    def terms(self, scheme: str) -> Iterator[Term]:
        decode = msgpack.Decoder(Term).decode
        query = "SELECT body FROM terms WHERE scheme = ? ORDER BY notation, origin"
        return (decode(body) for (body,) in self._db.execute(query, (scheme,)))

    def has_captions(self, scheme: str) -> bool:
        """Whether a vocabulary of this scheme was loaded, beyond what the trees say of it."""
        query = "SELECT 1 FROM terms WHERE scheme = ? AND origin NOT GLOB 'tree:*' LIMIT 1"
        return self._db.execute(query, (scheme,)).fetchone() is not None

    def keys_at(self, tree: str, position: str) -> list[int]:
        """Returns the keys of the titles at a position."""
        query = "SELECT key FROM placements WHERE tree = ? AND position = ?"
        return [key for (key,) in self._db.execute(query, (tree, position))]

    def sample_within(self, tree: str, position: str, size: int) -> list[int]:
        """Returns keys of titles at and below a position, picked by a hash: always the same."""
        query = """
            WITH RECURSIVE below (id) AS (
                VALUES (?2)
                UNION SELECT p.id FROM below CROSS JOIN positions p
                    ON tree = ?1 AND parent = below.id
                UNION SELECT o.id FROM below CROSS JOIN other_parents o
                    ON tree = ?1 AND parent = below.id
            )
            SELECT key FROM below CROSS JOIN placements ON tree = ?1 AND position = below.id
            ORDER BY key * 2654435761 % 4294967296 LIMIT ?3 * 4
        """
        # A title that stands at several of the positions comes several times.
        keys = dict.fromkeys(key for (key,) in self._db.execute(query, (tree, position, size)))
        return list(keys)[:size]

    def keys_mentioning(self, text: str) -> Iterator[int]:
        """Yields every title that may have a heading with this label. Reads all titles."""
        query = "SELECT key FROM enrichments WHERE instr(body, ?)"
        return (key for (key,) in self._db.execute(query, (msgpack.encode(text),)))

    def gaps(self, tree: str) -> list[Gap]:
        """Groups a tree's unplaced titles, the largest group first."""
        rows = self._db.execute(
            "SELECT reason, nearest, count(*), min(text) FROM unplaced WHERE tree = ? "
            "GROUP BY reason, nearest ORDER BY count(*) DESC, reason, nearest",
            (tree,),
        )
        return [Gap(*row) for row in rows]

    def in_gap(self, tree: str, gap: Gap, offset: int, limit: int) -> list[tuple[int, str | None]]:
        """Returns key and shelf mark of a page of the gap's titles."""
        return self._db.execute(
            "SELECT key, text FROM unplaced WHERE tree = ? AND reason = ? AND nearest IS ? "
            "ORDER BY text, key LIMIT ? OFFSET ?",
            (tree, gap.reason, gap.nearest, limit, offset),
        ).fetchall()

    def edits_of(self, entry: int) -> Edits | None:
        """Returns the edits of an entry of the history, undone or not."""
        row = self._db.execute("SELECT edits FROM history WHERE number = ?", (entry,)).fetchone()
        return msgpack.decode(row[0], type=Edits) if row and row[0] else None
