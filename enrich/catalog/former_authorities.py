"""Keeps what a change replaces among the authority records and terms, until it commits."""

import sqlite3
from collections.abc import Iterable

from msgspec import msgpack

from enrich.model.authority import Authority, Term

# Following a changed entry costs about as much as enriching this many titles.
_COST_OF_AN_ENTRY = 4
_ALWAYS_KEPT, _MOST_KEPT = 2000, 100_000

# A kept row without a body says that there was no such entry. The views have the columns of the
# tables that they are named after, and show those as the change found them.
_SCHEMA = """
    CREATE TEMP TABLE kept_authorities (
        id TEXT, origin TEXT, body BLOB, PRIMARY KEY (id, origin)
    );
    CREATE TEMP TABLE kept_keys (
        type TEXT, key TEXT, id TEXT, detail TEXT, origin TEXT,
        PRIMARY KEY (type, key, id, detail, origin)
    ) WITHOUT ROWID;
    CREATE TEMP TABLE kept_terms (
        scheme TEXT, notation TEXT, origin TEXT, ppn TEXT, body BLOB,
        PRIMARY KEY (scheme, notation, origin)
    );
    CREATE INDEX temp.kept_terms_by_ppn ON kept_terms (ppn);
    CREATE TEMP VIEW former_authorities AS
        SELECT id, body FROM kept_authorities WHERE body NOT NULL
        UNION ALL SELECT id, body FROM authorities a WHERE NOT EXISTS
            (SELECT 1 FROM kept_authorities k WHERE k.id = a.id AND k.origin = a.origin);
    CREATE TEMP VIEW former_authority_keys AS
        SELECT * FROM kept_keys
        UNION ALL SELECT * FROM authority_keys a WHERE NOT EXISTS
            (SELECT 1 FROM kept_authorities k WHERE k.id = a.id AND k.origin = a.origin);
    CREATE TEMP VIEW former_terms AS
        SELECT * FROM kept_terms WHERE body NOT NULL
        UNION ALL SELECT * FROM terms t WHERE NOT EXISTS (
            SELECT 1 FROM kept_terms k
            WHERE k.scheme = t.scheme AND k.notation = t.notation AND k.origin = t.origin
        )
"""


class FormerEntries:
    """The entries that a change has replaced. It keeps no more once redoing all is cheaper."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db
        for statement in _SCHEMA.split(";"):
            db.execute(statement)
        titles = db.execute("SELECT max(key) FROM titles").fetchone()[0] or 0
        self._room = min(max(_ALWAYS_KEPT, titles // _COST_OF_AN_ENTRY), _MOST_KEPT)
        self.is_complete = True

    def keep_authority(
        self,
        identifier: str,
        origin: str,
        before: Authority | None,
        keys: Iterable[tuple[str, ...]],
    ) -> None:
        """Keeps an entry and its keys, unless an earlier state of it is kept."""
        row = (identifier, origin, before and msgpack.encode(before))
        if self._keep("INSERT OR IGNORE INTO kept_authorities VALUES (?,?,?)", row):
            statement = "INSERT OR IGNORE INTO kept_keys VALUES (?,?,?,?,?)"
            self._db.executemany(statement, keys)

    def keep_term(self, place: tuple[str, str, str], before: Term | None) -> None:
        """Keeps the term with this scheme, notation and origin, unless it is kept."""
        row = (*place, before and before.ppn, before and msgpack.encode(before))
        self._keep("INSERT OR IGNORE INTO kept_terms VALUES (?,?,?,?,?)", row)

    def concepts(self) -> list[str]:
        """Returns the concepts with an entry that is new, changed or deleted."""
        return [each for (each,) in self._db.execute("SELECT DISTINCT id FROM kept_authorities")]

    def terms(self) -> list[tuple[str, str, str | None]]:
        """Returns scheme and notation of each such term, with each PPN that it had or has."""
        return self._db.execute(
            "SELECT scheme, notation, ppn FROM kept_terms UNION SELECT scheme, notation, t.ppn "
            "FROM kept_terms CROSS JOIN terms t USING (scheme, notation)"
        ).fetchall()

    def _keep(self, statement: str, row: tuple[object, ...]) -> bool:
        self.is_complete = self._room > 0
        is_kept = self.is_complete and bool(self._db.execute(statement, row).rowcount)
        self._room -= is_kept
        return is_kept
