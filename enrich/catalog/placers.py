"""Keeps each tree's Placer, which takes far longer to build than to load."""

import sqlite3

from enrich.catalog.trees import StoredTree, TreeTable
from enrich.trees.placer import Placer


def placer_of(db: sqlite3.Connection, tree: StoredTree, *, keep: bool = False) -> Placer:
    """Loads a tree's Placer, or builds it. Only a writer can `keep` one that was built."""
    query = "SELECT body FROM placers WHERE tree = ? AND layout = ?"
    if row := db.execute(query, (tree.name, Placer.LAYOUT)).fetchone():
        return Placer.from_bytes(row[0], tree.profile)
    placer = Placer(list(TreeTable(db).positions(tree.name)), tree.profile)
    if keep:
        keep_placer(db, tree.name, placer)
    return placer


def keep_placer(db: sqlite3.Connection, tree: str, placer: Placer) -> None:
    db.execute("REPLACE INTO placers VALUES (?,?,?)", (tree, Placer.LAYOUT, placer.to_bytes()))


def drop_placers(db: sqlite3.Connection, tree: str | None = None) -> None:
    """Deletes the stored Placer of a tree, or those of all trees."""
    db.execute("DELETE FROM placers WHERE tree = coalesce(?, tree)", (tree,))
