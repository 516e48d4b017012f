"""The loaded trees: their profiles, their positions, and what titles inherit from each position."""

import hashlib
import sqlite3
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import partial
from typing import TYPE_CHECKING

from msgspec import json, msgpack, structs

from enrich.catalog.findings import FindingsUpdater, Ranked, Revision, finding_key, revised, shape
from enrich.catalog.spans import SpanTable
from enrich.catalog.tree_differences import Snapshot
from enrich.catalog.void_places import void_places
from enrich.model.decisions import DERIVED_MARKS
from enrich.model.edits import PositionEdit
from enrich.model.enrichment import Inherited
from enrich.model.thesaurus import THESAURUS
from enrich.model.tree import Finding, Position, Tree

if TYPE_CHECKING:
    from enrich.trees.profile import Profile

# A decision of this kind is about a finding, by its key, and its scope is the tree.
COMMENT = "comment"

_PART = """
WITH RECURSIVE part (id) AS (
    SELECT value FROM json_each(?2)
    UNION SELECT parent FROM part CROSS JOIN positions p ON tree = ?1 AND p.id = part.id
)
SELECT parent, p.id, body FROM part CROSS JOIN positions p ON tree = ?1 AND p.id = part.id
ORDER BY rank, p.rowid
"""

_decode_position = msgpack.Decoder(Position).decode
_decode_inherited = msgpack.Decoder(Inherited).decode


@dataclass(frozen=True)
class StoredTree:
    """A loaded tree's name, label and profile, without its positions."""

    name: str
    label: str
    uri: str | None
    profile: "Profile"
    loaded: str  # when it last changed, in ISO 8601

    @property
    def is_thesaurus(self) -> bool:
        return self.profile.name == THESAURUS

    @property
    def mark(self) -> str:
        """What marks a field in a record as given by this tree."""
        return self.profile.mark or self.name.upper()


class TreeTable:
    """Reads the loaded trees."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db
        self.spans = SpanTable(db)

    def all(self) -> dict[str, StoredTree]:
        from enrich.trees.profile import Profile

        rows = self._db.execute("SELECT name, label, uri, profile, loaded FROM trees ORDER BY name")
        return {
            name: StoredTree(name, label or name, uri, json.decode(profile, type=Profile), loaded)
            for name, label, uri, profile, loaded in rows
        }

    def marks(self) -> frozenset[str]:
        """Returns the source marks that show a field to be added here, not the record's own."""
        return frozenset([*(tree.mark for tree in self.all().values()), *DERIVED_MARKS.values()])

    def findings(self, tree: str) -> list[Finding]:
        """Returns a tree's findings after the edits, each with its comments in its message."""
        return self.commented(self.bare_findings(tree), tree)

    def bare_findings(self, tree: str) -> list[Finding]:
        """Returns a tree's findings after the edits, without comments."""
        filed, revision = self._filed_findings(tree), self._revision(tree)
        by_hand = self.conflicts(tree) + self.void_places(tree)
        return by_hand + (revised(filed, revision) if revision else filed)

    def void_places(self, tree: str) -> list[Finding]:
        """Returns a finding for each place given by hand that the tree no longer has."""
        return list(void_places(self._db, tree))

    def comments(self, tree: str | None = None) -> dict[str, list[str]]:
        """Returns comments by the key of their finding. Without a tree, those of every tree."""
        query = "SELECT title, value FROM decisions WHERE kind = ? AND scope = coalesce(?, scope)"
        found = defaultdict(list)
        for key, text in self._db.execute(query + " ORDER BY value", (COMMENT, tree)):
            found[key].append(text)
        return dict(found)

    def commented(self, findings: list[Finding], tree: str | None = None) -> list[Finding]:
        """Appends its comments to each finding's message."""
        comments = self.comments(tree)
        kinds = {key.rpartition("-")[0] for key in comments}

        def with_comments(finding: Finding) -> Finding:
            texts = (f" Comment of {text}" for text in comments.get(finding_key(finding), ()))
            return structs.replace(finding, message=finding.message + "".join(texts))

        return [with_comments(each) if each.kind in kinds else each for each in findings]

    def conflicts(self, tree: str) -> list[Finding]:
        """Returns the conflicts between the edits and the file that was loaded last."""
        row = self._db.execute("SELECT conflicts FROM trees WHERE name = ?", (tree,)).fetchone()
        return msgpack.decode(row[0], type=list[Finding]) if row[0] else []

    def size(self, tree: str) -> int:
        query = "SELECT count(*) FROM positions WHERE tree = ?"
        size: int = self._db.execute(query, (tree,)).fetchone()[0]
        return size

    def positions(self, tree: str) -> Iterator[Position]:
        """Yields a tree's positions in tree order."""
        query = "SELECT parent, id, body FROM positions WHERE tree = ? ORDER BY parent, rank"
        return _in_tree_order(self._db.execute(query, (tree,)))

    def snapshot(self, tree: str) -> Snapshot:
        """Returns a tree's positions undecoded, to be compared with a later state."""
        query = "SELECT id, parent, body FROM positions WHERE tree = ? ORDER BY rank, rowid"
        return {row[0]: row[1:] for row in self._db.execute(query, (tree,))}

    def without_edits(self, tree: str, edits: Sequence[PositionEdit]) -> Tree:
        """Returns a tree as its file gave it. `edits` are those in force, the earliest first."""
        query = "SELECT id, rank, parent, body FROM positions WHERE tree = ?"
        rows = {row[0]: row[1:] for row in self._db.execute(query, (tree,))}
        for edit in (each for each in reversed(edits) if each.tree == tree):
            rows.pop(edit.id, None)
            if before := edit.before:
                rows[edit.id] = (edit.rank_before or 0, before.parent, msgpack.encode(before))
        ranked = sorted(rows.items(), key=lambda row: row[1][0])
        positions = _in_tree_order((parent, name, body) for name, (_, parent, body) in ranked)
        about = self._db.execute("SELECT label, uri FROM trees WHERE name = ?", (tree,)).fetchone()
        return Tree(list(positions), self._filed_findings(tree), *about)

    def holds(self, name: str, tree: Tree, profile: "Profile") -> bool:
        """Whether the tree of this name was loaded with just these positions and this profile."""
        row = self._db.execute("SELECT digest FROM trees WHERE name = ?", (name,)).fetchone()
        return row is not None and row[0] == _encoded(tree, profile)[2]

    def part(self, tree: str, identifiers: Iterable[str]) -> list[Position]:
        """Returns these positions and those above them by the first parent, in tree order."""
        rows = self._db.execute(_PART, (tree, json.encode(list(identifiers)).decode()))
        return list(_in_tree_order(rows))

    def position(self, tree: str, identifier: str) -> Position | None:
        query = "SELECT body FROM positions WHERE tree = ? AND id = ?"
        row = self._db.execute(query, (tree, identifier)).fetchone()
        return _decode_position(row[0]) if row else None

    def rank(self, tree: str, identifier: str) -> float | None:
        """Returns the number by which a position sorts among its siblings."""
        query = "SELECT rank FROM positions WHERE tree = ? AND id = ?"
        row = self._db.execute(query, (tree, identifier)).fetchone()
        return row[0] if row else None

    def children(self, tree: str, parent: str | None) -> list[Position]:
        return [position for _, position in self.ranked_children(tree, parent)]

    def ranked_children(self, tree: str, parent: str | None) -> Iterator[tuple[float, Position]]:
        query = "SELECT rank, body FROM positions WHERE tree = ? AND parent IS ? ORDER BY rank"
        for rank, body in self._db.execute(query, (tree, parent)):
            yield rank, _decode_position(body)

    def below(self, tree: str, parent: str) -> list[str]:
        """Returns the children, and the positions that have it as a further parent."""
        rows = self._db.execute(
            "SELECT id FROM positions WHERE tree = ?1 AND parent = ?2 UNION ALL "
            "SELECT id FROM other_parents WHERE tree = ?1 AND parent = ?2",
            (tree, parent),
        )
        return [identifier for (identifier,) in rows]

    def subtree(self, tree: str, top: str) -> set[str]:
        """Returns a position and all below it, through every parent."""
        found, level = {top}, {top}
        while level := {child for each in level for child in self.below(tree, each)} - found:
            found |= level
        return found

    def with_ancestors(self, tree: str, identifiers: Iterable[str]) -> list[Position]:
        found: dict[str, Position] = {}
        waiting = sorted(identifiers)
        for identifier in waiting:
            if identifier not in found and (position := self.position(tree, identifier)):
                found[identifier] = position
                waiting += position.parents
        return list(found.values())

    def path(self, tree: str, identifier: str) -> list[Position]:
        """Returns the positions from the top down to this one; empty if there is none."""
        path: list[Position] = []
        step: str | None = identifier
        while step is not None and (position := self.position(tree, step)):
            path.insert(0, position)
            step = position.parent
        return path

    def inherited(self, tree: str, position: str) -> Inherited:
        """Returns what the titles at a position inherit."""
        query = "SELECT body FROM hand_downs WHERE tree = ? AND position = ?"
        return _decode_inherited(self._db.execute(query, (tree, position)).fetchone()[0])

    def inheritance_at(
        self, tree: str, positions: Iterable[str]
    ) -> Iterator[tuple[str, Inherited]]:
        """Yields each of these positions with what its titles inherit, where that is stored."""
        query = "SELECT body FROM hand_downs WHERE tree = ? AND position = ?"
        for position in positions:
            if row := self._db.execute(query, (tree, position)).fetchone():
                yield position, _decode_inherited(row[0])

    def _filed_findings(self, tree: str) -> list[Finding]:
        row = self._db.execute("SELECT findings FROM trees WHERE name = ?", (tree,)).fetchone()
        return msgpack.decode(row[0], type=list[Finding])

    def _revision(self, tree: str) -> Revision:
        rows = self._db.execute("SELECT key, body FROM revised_findings WHERE tree = ?", (tree,))
        return {key: body and msgpack.decode(body, type=Finding) for key, body in rows}


class WritableTreeTable(TreeTable):
    """Changes trees. Findings catch up with the edits when they are next read."""

    def __init__(self, db: sqlite3.Connection) -> None:
        super().__init__(db)
        # By tree, the positions written since then, as they were.
        self._unrevised: dict[str, dict[str, Ranked | None]] = defaultdict(dict)

    def put(self, name: str, tree: Tree, profile: "Profile", *, keep_placer: bool = False) -> None:
        """Replaces the tree of this name. A Placer that is kept must follow the differences."""
        db = self._db
        about, bodies, digest = _encoded(tree, profile)
        findings = msgpack.encode(tree.findings)
        now = datetime.now(UTC).isoformat(timespec="seconds")
        db.execute(
            "REPLACE INTO trees VALUES (?,?,?,?,?,?,?,NULL)", (name, *about, findings, digest, now)
        )
        self._drop_positions(name, keep_placer=keep_placer)
        self._put_other_parents(name, tree.positions)
        self.spans.put(name, tree.positions, profile)
        db.executemany(
            "INSERT INTO positions VALUES (?,?,?,?,?)",
            (
                (name, position.id, position.parent, rank, body)
                for rank, (position, body) in enumerate(zip(tree.positions, bodies, strict=True))
            ),
        )

    def put_findings(self, name: str, findings: list[Finding]) -> None:
        statement = "UPDATE trees SET findings = ? WHERE name = ?"
        self._db.execute(statement, (msgpack.encode(findings), name))

    def put_profile(self, name: str, profile: "Profile") -> None:
        statement = "UPDATE trees SET profile = ?, digest = '' WHERE name = ?"
        self._db.execute(statement, (json.encode(profile).decode(), name))
        self.spans.put(name, self.positions(name), profile)

    def remove(self, name: str) -> bool:
        self._drop_positions(name)
        return bool(self._db.execute("DELETE FROM trees WHERE name = ?", (name,)).rowcount)

    def put_conflicts(self, name: str, conflicts: list[Finding]) -> None:
        statement = "UPDATE trees SET conflicts = ? WHERE name = ?"
        self._db.execute(statement, (msgpack.encode(conflicts), name))

    def put_position(self, tree: str, position: Position, rank: float) -> None:
        self._remember(tree, position.id, position)
        self._unindex(tree, position.id)
        row = (tree, position.id, position.parent, rank, msgpack.encode(position))
        self._db.execute("REPLACE INTO positions VALUES (?,?,?,?,?)", row)
        self._put_other_parents(tree, [position])
        if position.notation:
            self.spans.put(tree, [position], self.all()[tree].profile)

    def remove_position(self, tree: str, identifier: str) -> None:
        self._remember(tree, identifier, None)
        self._unindex(tree, identifier)
        self._db.execute("DELETE FROM positions WHERE tree = ? AND id = ?", (tree, identifier))

    def put_inherited(self, tree: str, position: str, inherited: Inherited) -> bool:
        """Stores what a position's titles inherit, and tells whether that changed."""
        written = self._db.execute(
            "INSERT INTO hand_downs VALUES (?,?,?) "
            "ON CONFLICT DO UPDATE SET body = excluded.body WHERE body != excluded.body",
            (tree, position, msgpack.encode(inherited)),
        )
        return bool(written.rowcount)

    def drop_inherited(self, tree: str, positions: Iterable[str]) -> None:
        statement = "DELETE FROM hand_downs WHERE tree = ? AND position = ?"
        self._db.executemany(statement, ((tree, position) for position in positions))

    def drop_inheritance(self) -> None:
        self._db.execute("DELETE FROM hand_downs")

    def put_inheritance(self, tree: str, inheritance: Iterable[tuple[str, Inherited]]) -> None:
        rows = ((tree, position, msgpack.encode(each)) for position, each in inheritance)
        self._db.executemany("REPLACE INTO hand_downs VALUES (?,?,?)", rows)

    def _remember(self, tree: str, identifier: str, after: Position | None) -> None:
        before = self.position(tree, identifier)
        is_term = any(each and each.term for each in (before, after))
        if shape(before) != shape(after) and not is_term:
            ranked = (self.rank(tree, identifier) or 0, before) if before else None
            self._unrevised[tree].setdefault(identifier, ranked)
            row = (tree, identifier, before and msgpack.encode(before))
            self._db.execute("INSERT OR IGNORE INTO filed_positions VALUES (?,?,?)", row)

    def _as_filed(self, tree: str, identifier: str) -> Position | None:
        query = "SELECT body FROM filed_positions WHERE tree = ? AND id = ?"
        if row := self._db.execute(query, (tree, identifier)).fetchone():
            return _decode_position(row[0]) if row[0] else None
        return self.position(tree, identifier)

    def _revision(self, tree: str) -> Revision:
        revision = super()._revision(tree)
        if before := self._unrevised.pop(tree, None):
            reviser = FindingsUpdater(
                self, tree, self.all()[tree].profile, partial(self._as_filed, tree)
            )
            reviser.revise(self._filed_findings(tree), revision, before)
            self._db.execute("DELETE FROM revised_findings WHERE tree = ?", (tree,))
            self._db.executemany(
                "INSERT INTO revised_findings VALUES (?,?,?)",
                ((tree, key, each and msgpack.encode(each)) for key, each in revision.items()),
            )
        return revision

    def _drop_positions(self, tree: str, *, keep_placer: bool = False) -> None:
        self._unrevised.pop(tree, None)
        derived = ("other_parents", "spans", "filed_positions", "revised_findings")
        for table in ("positions", *derived, *([] if keep_placer else ["placers"])):
            self._db.execute(f"DELETE FROM {table} WHERE tree = ?", (tree,))

    def _put_other_parents(self, tree: str, positions: Iterable[Position]) -> None:
        rows = ((tree, parent, each.id) for each in positions for parent in each.other_parents)
        self._db.executemany("INSERT OR IGNORE INTO other_parents VALUES (?,?,?)", rows)

    def _unindex(self, tree: str, identifier: str) -> None:
        self._db.execute("DELETE FROM spans WHERE tree = ? AND id = ?", (tree, identifier))
        if stored := self.position(tree, identifier):
            self._db.executemany(
                "DELETE FROM other_parents WHERE (tree, parent, id) = (?,?,?)",
                [(tree, parent, identifier) for parent in stored.other_parents],
            )


def _encoded(tree: Tree, profile: "Profile") -> tuple[tuple[str | None, ...], list[bytes], str]:
    """Its label, URI and profile, the bodies of its positions, and the digest of all those."""
    bodies = [msgpack.encode(position) for position in tree.positions]
    about = (tree.label or profile.label, tree.uri, json.encode(profile).decode())
    return about, bodies, hashlib.sha256(msgpack.encode([about, bodies])).hexdigest()


def _in_tree_order(rows: Iterable[tuple[str | None, str, bytes]]) -> Iterator[Position]:
    """Each row is a parent, an identifier and a body; siblings come in their order."""
    children: dict[str | None, list[tuple[str, bytes]]] = defaultdict(list)
    for parent, identifier, body in rows:
        children[parent].append((identifier, body))
    waiting = children.pop(None, [])[::-1]
    while waiting:
        identifier, body = waiting.pop()
        waiting += children.pop(identifier, [])[::-1]
        yield _decode_position(body)
