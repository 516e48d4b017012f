"""Adds, changes and removes accounts, and checks a password."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from werkzeug.security import check_password_hash, generate_password_hash

from enrich.catalog.accounts import Account, AccountTable, WritableAccountTable, open_accounts
from enrich.catalog.database import require_catalog
from enrich.catalog.writer import CatalogWriter
from enrich.errors import EditError, NotFoundError
from enrich.text import nfc

SHORTEST_PASSWORD = 8
_NAME = re.compile(r"\w[\w.@+' -]{0,63}")


def list_accounts(catalog: Path) -> list[Account]:
    with open_accounts(catalog) as accounts:
        return accounts.all()


def add_account(catalog: Path, name: str, password: str) -> None:
    with _changing(catalog) as accounts:
        accounts.put(new_name(accounts, name), _hashed(password))


def change_password(catalog: Path, name: str, password: str) -> None:
    with _changing(catalog) as accounts:
        accounts.put(existing_name(accounts, name), _hashed(password))


def remove_account(catalog: Path, name: str) -> None:
    with _changing(catalog) as accounts:
        accounts.remove(existing_name(accounts, name))


def authenticate(accounts: AccountTable, name: str, password: str) -> Account | None:
    """Checks a name and its password.

    Takes as long for an unknown name, so that the time does not tell which names exist.
    """
    account = accounts.named(name)
    matches = check_password_hash(account.password_hash if account else _decoy(), nfc(password))
    return account if matches else None


def new_name(accounts: AccountTable, name: str) -> str:
    """Cleans the name for a new account, and refuses one that cannot be used."""
    name = nfc(name).strip()
    if not _NAME.fullmatch(name):
        raise EditError(
            f'"{name}" cannot be a name: use up to 64 letters, digits, blanks and . @ + - _', "name"
        )
    if account := accounts.named(name):
        raise EditError(
            f'there is an account "{account.name}" already; '
            "`enrich user password` changes its password",
            "name",
        )
    return name


def existing_name(accounts: AccountTable, name: str) -> str:
    """Returns the account's name as it is stored."""
    account = accounts.named(name) if name.isprintable() else None
    if account is None:
        raise NotFoundError(f'there is no account "{name}"; `enrich user list` shows them all')
    return account.name


def _hashed(password: str) -> str:
    if len(password.strip()) < SHORTEST_PASSWORD:
        raise EditError(f"a password needs at least {SHORTEST_PASSWORD} characters", "password")
    if not password.isprintable():
        raise EditError("the password has a character that cannot be typed in a form", "password")
    return generate_password_hash(nfc(password))


@cache
def _decoy() -> str:
    return generate_password_hash("")


@contextmanager
def _changing(catalog: Path) -> Iterator[WritableAccountTable]:
    require_catalog(catalog)  # a writer would start a new catalog
    with CatalogWriter(catalog) as writer:
        yield writer.accounts
        writer.commit()
