"""`enrich user`: keeps the accounts of those who may edit on the site."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

import click

from enrich.cli import common

if TYPE_CHECKING:
    from enrich.catalog.accounts import AccountTable


@click.group("user")
def command() -> None:
    """Keep the accounts of those who may edit on the site. Without one, the site is read-only.

    A password is asked for, or read from the first line of standard input.
    """


@command.command()
@click.argument("name")
@common.catalog_option
def add(name: str, catalog: Path) -> None:
    """Add an account."""
    from enrich.editing import accounts

    name = _checked(catalog, name, accounts.new_name)
    accounts.add_account(catalog, name, _password())
    common.say(f"{name} can log in now.")


@command.command()
@click.argument("name")
@common.catalog_option
def password(name: str, catalog: Path) -> None:
    """Change a password, and end that account's sessions."""
    from enrich.editing import accounts

    name = _checked(catalog, name, accounts.existing_name)
    accounts.change_password(catalog, name, _password())
    common.say(f"{name} has a new password, and must log in again.")


@command.command()
@click.argument("name")
@common.catalog_option
def remove(name: str, catalog: Path) -> None:
    """Remove an account, and end its sessions. Its edits stay."""
    from enrich.editing.accounts import remove_account

    remove_account(catalog, name)
    common.say(f"{name} can no longer log in.")


@command.command("list")
@common.json_option
@common.catalog_option
def list_(as_json: bool, catalog: Path) -> None:
    """List the accounts."""
    from enrich.editing.accounts import list_accounts

    accounts = list_accounts(catalog)
    if as_json:
        common.print_json([{"name": each.name, "password_set": each.changed} for each in accounts])
        return
    for account in accounts:
        common.say(f"{account.name}  (password set on {account.changed[:10]})")
    if not accounts:
        common.say("There is no account, so the site is read-only. `enrich user add` makes one.")


def _checked(catalog: Path, name: str, check: Callable[["AccountTable", str], str]) -> str:
    """Refuses a name before the password is asked for."""
    from enrich.catalog.accounts import open_accounts

    with open_accounts(catalog) as accounts:
        return check(accounts, name)


def _password() -> str:
    if sys.stdin.isatty():
        return str(click.prompt("Password", hide_input=True, confirmation_prompt=True, err=True))
    return sys.stdin.buffer.readline().decode("utf-8-sig", "surrogateescape").rstrip("\r\n")
