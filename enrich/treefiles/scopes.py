"""The words for a heading's scope in a table, and a profile's scope for a whole file."""

from collections.abc import Iterable

from enrich.errors import RecordError
from enrich.model.tree import Scope
from enrich.tables.header import header_key
from enrich.trees.entries import TreeEntry

_WORDS: dict[Scope, str] = {
    "whole": "whole all ganz ganzes gesamt alle",
    "part": "part partly some t teil teilweise einige",
    "search": "search searchonly blocked n suche nursuche gesperrt",
}
_SCOPES = {word: scope for scope, words in _WORDS.items() for word in words.split()}


def read_scope(cell: str) -> Scope:
    """The scope that an English or German word names."""
    if scope := _SCOPES.get(header_key(cell.lower())):
        return scope
    raise RecordError(f"“{cell}” is no scope: write whole, part or search")


def names_scope(cell: str) -> bool:
    return header_key(cell.lower()) in _SCOPES


def set_scope(entries: Iterable[TreeEntry], scope: Scope) -> None:
    """Gives this scope to the headings for which the file states none."""
    for entry in entries:
        if not entry.states_scopes:
            entry.position.headings = tuple(
                each.with_scope(scope)
                if not each.blocked or (each.part and entry.has_index_terms)
                else each
                for each in entry.position.headings
            )
