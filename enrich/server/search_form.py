"""A search of several steps, as it stands in an address: `q`, `key`, `match` and `op` in rows."""

from collections.abc import Iterable, Mapping
from itertools import zip_longest
from typing import Any, Literal

from flask import request
from flask_babel import gettext

from enrich.errors import QueryError
from enrich.search.query_parser import ALL
from enrich.search.request import Clause
from enrich.server import code_labels, parameters
from enrich.text import nfc

_OPERATORS: dict[str, Literal["and", "or", "not"]] = {"and": "and", "or": "or", "not": "not"}
_MOST = 20
# The empty lines of an advanced form, as far as its search offers these keys.
_USUAL_KEYS = ("all", "title", "author", "subject", "year", "label", "heading", "bk", "notation")
BLANK = Clause("")


def from_request(keys: Mapping[str, str]) -> list[Clause]:
    """Reads the search's clauses from the request.

    `keys` leads from each name of a key to its main name.
    """
    columns = (request.args.getlist(name) for name in ("q", "key", "match", "op"))
    clauses = [
        Clause(
            nfc(text).strip(),
            keys[parameters.checked("key", key or ALL, keys)],
            parameters.checked("match", match or "all", ("all", "any")) == "any",
            _OPERATORS[parameters.checked("op", operator or "and", _OPERATORS)],
        )
        for text, key, match, operator in zip_longest(*columns, fillvalue="")
        if text.strip()
    ]
    if len(clauses) > _MOST:
        raise QueryError(gettext("A search can have at most %(most)s steps.", most=_MOST))
    return clauses


def form_context(clauses: list[Clause], offered: Iterable[str]) -> dict[str, Any]:
    """The variables that the search forms need."""
    keys = [*offered, *(clause.key for clause in clauses)]
    usual = [key for key in _USUAL_KEYS if key in keys]
    further = [Clause("", key) for key in usual[len(clauses) :]] or [BLANK]
    return {
        "clauses": clauses,
        "keys": {key: code_labels.KEYS.get(key, key) for key in keys},
        "blank": BLANK,
        "rows": clauses + further,
    }


def search_parameters() -> dict[str, list[str]]:
    """Returns this page's search parameters, to take along to another form."""
    own = ("page", "format", "start", "cursor", *(() if "entry" in request.args else ("index",)))
    # url_for gives a meaning of its own to these.
    return {
        name: values
        for name, values in request.args.lists()
        if name not in own and name != "endpoint" and not name.startswith("_")
    }
