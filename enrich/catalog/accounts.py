"""Who may edit on the site, and the key that signs their sessions."""

import secrets
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from enrich.catalog.database import open_database
from enrich.catalog.settings import Settings, WritableSettings
from enrich.text import nfc

_SECRET_KEY = "secret_key"


class Account(NamedTuple):
    name: str
    password_hash: str
    stamp: str  # a session holds this, so it ends when the password changes
    changed: str  # in ISO 8601


def name_key(name: str) -> str:
    """Normalises a user name, so that case and Unicode form do not matter."""
    return nfc(name).strip().casefold()


class AccountTable:
    """Reads the editors' accounts."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db

    def all(self) -> list[Account]:
        return self._accounts("ORDER BY key")

    def named(self, name: str) -> Account | None:
        return next(iter(self._accounts("WHERE key = ?", name_key(name))), None)

    def stamped(self, stamp: str) -> Account | None:
        """Finds the account whose stamp a session holds."""
        return next(iter(self._accounts("WHERE stamp = ?", stamp)), None)

    def secret_key(self) -> str | None:
        """Returns the key that signs sessions, or None while there is no account."""
        return Settings(self._db).get(_SECRET_KEY)

    def _accounts(self, clauses: str, *values: str) -> list[Account]:
        query = f"SELECT name, password_hash, stamp, changed FROM accounts {clauses}"
        return [Account(*row) for row in self._db.execute(query, values)]


@contextmanager
def open_accounts(catalog: Path) -> Iterator[AccountTable]:
    """Reads a catalog's accounts without opening its generation."""
    with closing(open_database(catalog)) as db:
        yield AccountTable(db)


class WritableAccountTable(AccountTable):
    """Adds, replaces and removes accounts."""

    def put(self, name: str, password_hash: str) -> None:
        """Adds or replaces an account. Its new stamp ends its sessions."""
        now = datetime.now(UTC).isoformat(timespec="seconds")
        row = (name_key(name), name, password_hash, secrets.token_hex(16), now)
        self._db.execute("REPLACE INTO accounts VALUES (?,?,?,?,?)", row)
        if self.secret_key() is None:
            WritableSettings(self._db).put(_SECRET_KEY, secrets.token_hex(32))

    def remove(self, name: str) -> None:
        self._db.execute("DELETE FROM accounts WHERE key = ?", (name_key(name),))
        if not self.all():
            self._db.execute("DELETE FROM meta WHERE name = ?", (_SECRET_KEY,))
