"""Reads a request: its query, its dataset, and the formats in which it takes the answer."""

from flask import abort, request
from flask_babel import gettext
from werkzeug.datastructures import MIMEAccept

from enrich.rdf.sandbox.messages import SPREADSHEET, RefusedError, Shape, SparqlRequest

_JSON, _XML = "application/sparql-results+json", "application/sparql-results+xml"
_CSV, _TSV = "text/csv", "text/tab-separated-values"
# By the name in `?format=`; the first is the default.
_TABLES = {"json": _JSON, "xml": _XML, "csv": _CSV, "tsv": _TSV}
_GRAPHS = {
    "ttl": "text/turtle",
    "nt": "application/n-triples",
    "xml": "application/rdf+xml",
    "json": "application/ld+json",
}
_FORMATS: dict[Shape, dict[str, str]] = {
    "table": _TABLES | {"spreadsheet": SPREADSHEET},
    "boolean": _TABLES,
    "graph": _GRAPHS,
}
# What clients also say for them.
_ALIASES = {
    "application/json": "json",
    "application/xml": "xml",
    "text/xml": "xml",
    "application/x-turtle": "ttl",
    "application/turtle": "ttl",
    "text/n3": "ttl",
    "turtle": "ttl",
    "jsonld": "json",
    "json-ld": "json",
}
_FORMS = ("application/x-www-form-urlencoded", "multipart/form-data")


def wants_page() -> bool:
    types = [*_TABLES.values(), *_GRAPHS.values(), "application/json", "text/html"]
    return "format" not in request.args and _accepted().best_match(types) == "text/html"


def wants_results() -> bool:
    return any(media_type in _TABLES.values() for media_type in _accepted().values())


def media_types() -> dict[Shape, str]:
    """Picks the media types for the answer.

    The answer's shape is known only once the query is parsed, so there is one for each.
    """
    chosen = {shape: _media_type(formats) for shape, formats in _FORMATS.items()}
    return {shape: media_type for shape, media_type in chosen.items() if media_type}


def file_name(media_type: str) -> str | None:
    """Names the file of an answer that was asked for by a link."""
    if "format" not in request.args:
        return None
    names = {each: name for formats in (_TABLES, _GRAPHS) for name, each in formats.items()}
    return f"results.{names.get(media_type, 'csv')}"


def read_request(types: dict[Shape, str], first_rows: int | None = None) -> SparqlRequest:
    """Reads the query and its dataset from the request."""
    default_graphs, named_graphs = (
        tuple(filter(None, request.values.getlist(name)))
        for name in ("default-graph-uri", "named-graph-uri")
    )
    return SparqlRequest(_query(), types, default_graphs, named_graphs, first_rows)


def _query() -> str:
    if "update" in request.values or request.mimetype == "application/sparql-update":
        raise RefusedError("update")
    queries = request.values.getlist("query")
    if request.method == "POST" and request.mimetype == "application/sparql-query":
        try:
            queries.append(request.get_data().decode())
        except UnicodeDecodeError:
            abort(400, gettext("The query is not in UTF-8."))
    elif request.method == "POST" and not queries and request.mimetype not in (*_FORMS, ""):
        abort(415, gettext("Send the query as a form, or as application/sparql-query."))
    if len(queries) != 1 or not queries[0].strip():
        abort(400, gettext("Send exactly one query, in the parameter “query”."))
    return queries[0].removeprefix("\ufeff")


def _accepted() -> MIMEAccept:
    """Without parameters, with which `text/csv; charset=utf-8` would match nothing."""
    asked = [(value.partition(";")[0], quality) for value, quality in request.accept_mimetypes]
    return MIMEAccept(asked or [("*/*", 1)])


def _media_type(formats: dict[str, str]) -> str | None:
    offers = {each: each for each in formats.values() if each != SPREADSHEET}
    offers |= {alias: formats[name] for alias, name in _ALIASES.items() if name in formats}
    named = request.values.get("format", "").lower()
    best = _accepted().best_match(offer for offer in offers if "/" in offer)
    return formats.get(named) or offers.get(named) or offers.get(best or "")
