"""What `enrich derive` found, and which of it waits for a librarian."""

import sqlite3
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from msgspec import msgpack

from enrich.model.decisions import DERIVED, Decision, Derived

# Kinds of decision. Scope: the key of the proposal; value: the key of one of its parts.
ACCEPTED, REFUSED = "accepted", "refused"

_decode = msgpack.Decoder(list[Derived]).decode
_VERDICT = f"d.kind IN ('{ACCEPTED}', '{REFUSED}')"
_UNDECIDED = f"""NOT EXISTS (
    SELECT 1 FROM decisions d WHERE d.title = p.title AND {_VERDICT} AND d.value = p.value
)"""
# What two methods found is shown once. A title may have been deleted since.
_OPEN = f"""{_UNDECIDED} AND EXISTS (SELECT 1 FROM titles WHERE id = p.title) AND NOT EXISTS (
    SELECT 1 FROM proposals o WHERE o.title = p.title AND o.value = p.value
    AND (o.applied, o.confidence, o.task) > (p.applied, p.confidence, p.task)
)"""
_DECIDED = f"""FROM decisions d WHERE {_VERDICT} AND scope = value
    AND EXISTS (SELECT 1 FROM titles WHERE id = d.title)"""


class Proposal(NamedTuple):
    """A heading, class, position or area that was derived for a title."""

    title: str
    parts: list[Derived]  # the thing itself, then what goes with it
    is_applied: bool

    @property
    def key(self) -> str:
        return self.parts[0].key

    def decisions(self) -> list[Decision]:
        """Returns the decisions that put it onto its title."""
        return [Decision(self.title, DERIVED, p.derivation.method, p.key, p) for p in self.parts]


class ProposalTable:
    """Reads proposals and the verdicts on them."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db

    def has_any(self) -> bool:
        query = f"SELECT 1 FROM proposals UNION ALL SELECT 1 FROM decisions d WHERE {_VERDICT}"
        return self._db.execute(query + " LIMIT 1").fetchone() is not None

    def has(self, method: str) -> bool:
        return self._count("FROM proposals WHERE method = ?", method, 1) > 0

    def open(
        self, *, applied: bool, method: str = "", limit: int = -1, offset: int = 0
    ) -> Iterator[Proposal]:
        """Yields the proposals that nobody has decided on, the surest first."""
        order = "ORDER BY confidence DESC, title LIMIT ? OFFSET ?"
        return self._where(f"{_chosen(method)} {order}", applied, method, limit, offset)

    def count_open(self, *, applied: bool, method: str = "", limit: int = -1) -> int:
        return self._count(f"FROM proposals p WHERE {_chosen(method)}", applied, method, limit)

    def decided(self, limit: int, offset: int) -> list[tuple[str, str, str]]:
        """Returns title, key and verdict of a page of decided proposals."""
        query = f"SELECT title, value, kind {_DECIDED} ORDER BY title, value LIMIT ? OFFSET ?"
        return self._db.execute(query, (limit, offset)).fetchall()

    def count_decided(self, limit: int = -1) -> int:
        return self._count(_DECIDED, limit)

    def of(self, title: str, key: str) -> list[Proposal]:
        """Returns a title's proposals with this key, one for each method, the surest first."""
        return list(self._where("title = ? AND value = ? ORDER BY confidence DESC", title, key))

    def still_derived(self, decision: Decision) -> Decision | None:
        """Returns derived data as its method now gives it. None if it was withdrawn since."""
        query = "title = ? AND +method = ? AND +applied = 1"
        proposals = self._where(query, decision.title, decision.scope)
        given = (each for proposal in proposals for each in proposal.decisions())
        return next((each for each in given if each.value == decision.value), None)

    def to_apply(self, method: str) -> Iterator[Proposal]:
        """Yields the method's undecided proposals that go onto titles without review."""
        return self._where(f"applied = 1 AND method = ? AND {_UNDECIDED}", method)

    def count_applied(self, method: str) -> tuple[int, int]:
        """Counts the method's findings that are on titles unreviewed, and those titles."""
        counts: tuple[int, int] = self._db.execute(
            "SELECT count(*), count(DISTINCT title) FROM proposals p WHERE applied = 1 "
            f"AND method = ? AND {_UNDECIDED} AND EXISTS (SELECT 1 FROM titles WHERE id = p.title)",
            (method,),
        ).fetchone()
        return counts

    def _count(self, source: str, *values: object) -> int:
        query = f"SELECT count(*) FROM (SELECT 1 {source} LIMIT ?)"
        count: int = self._db.execute(query, values).fetchone()[0]
        return count

    def _where(self, clauses: str, *values: object) -> Iterator[Proposal]:
        query = f"SELECT title, derived, applied FROM proposals p WHERE {clauses}"
        for title, parts, is_applied in self._db.execute(query, values):
            yield Proposal(title, _decode(parts), bool(is_applied))


class WritableProposalTable(ProposalTable):
    """Stores and clears proposals."""

    def add(self, task: str, proposals: Iterable[Proposal]) -> None:
        rows = (
            (
                p.title,
                p.key,
                task,
                how.method,
                how.confidence,
                p.is_applied,
                msgpack.encode(p.parts),
            )
            for p in proposals
            for how in [p.parts[0].derivation]
        )
        self._db.executemany("INSERT OR IGNORE INTO proposals VALUES (?,?,?,?,?,?,?)", rows)

    def clear(self, method: str, task: str | None = None) -> None:
        statement = "DELETE FROM proposals WHERE method = ? AND task = coalesce(?, task)"
        self._db.execute(statement, (method, task))

    def all_but(self, method: str, kept: Iterable[Decision]) -> Iterator[Decision]:
        """Yields the method's decisions that are not in `kept`. They may be removed meanwhile."""
        db = self._db
        db.execute(
            "CREATE TEMP TABLE kept (title, value, PRIMARY KEY (title, value)) WITHOUT ROWID"
        )
        db.executemany("REPLACE INTO kept VALUES (?,?)", ((d.title, d.value) for d in kept))
        db.execute(
            "CREATE TEMP TABLE surplus AS SELECT title, value FROM decisions "
            "WHERE kind = ? AND scope = ? EXCEPT SELECT * FROM kept",
            (DERIVED, method),
        )
        for title, value in db.execute("SELECT * FROM surplus"):
            yield Decision(title, DERIVED, method, value)
        db.execute("DROP TABLE kept")
        db.execute("DROP TABLE surplus")


def _chosen(method: str) -> str:
    """Two statements, as each has an index of its own."""
    return f"applied = ? AND {'method' if method else repr('')} = ? AND {_OPEN}"
