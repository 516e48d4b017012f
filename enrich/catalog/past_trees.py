"""The trees as they were before a run replaced, removed or added them."""

import sqlite3
import zlib
from typing import TYPE_CHECKING

from msgspec import json, msgpack

from enrich.model.tree import Tree

if TYPE_CHECKING:
    from enrich.trees.profile import Profile

PastTree = tuple[Tree, "Profile"]


class PastTreeTable:
    """Keeps trees without their edits, so that a run can be undone."""

    def __init__(self, db: sqlite3.Connection, entry: int) -> None:
        """`entry` is the number that this change will have in the history."""
        self._db, self._entry = db, entry

    def keep(self, name: str, past: PastTree | None) -> None:
        """Keeps what this change found under a name. Only its first call for a name counts."""
        profile = past and json.encode(past[1]).decode()
        body = past and zlib.compress(msgpack.encode(past[0]), 1)
        statement = "INSERT OR IGNORE INTO past_trees VALUES (?,?,?,?)"
        self._db.execute(statement, (self._entry, name, profile, body))

    def before(self, entry: int, name: str) -> PastTree | None:
        """Returns a tree as that run found it. None if the run added it."""
        from enrich.trees.profile import Profile

        query = "SELECT profile, body FROM past_trees WHERE until = ? AND name = ?"
        profile, body = self._db.execute(query, (entry, name)).fetchone()
        if body is None:
            return None
        return msgpack.decode(zlib.decompress(body), type=Tree), json.decode(profile, type=Profile)
