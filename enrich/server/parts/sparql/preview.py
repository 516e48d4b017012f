"""The first rows of an answer, for the query page."""

from typing import IO, NamedTuple

from flask import request
from pyoxigraph import (
    Literal,
    NamedNode,
    QueryResultsFormat,
    QuerySolutions,
    RdfFormat,
    parse,
    parse_query_results,
)

from enrich.identifiers import GND
from enrich.rdf.sandbox.messages import ResultHeader, Shape
from enrich.rdf.terms import PREFIXES
from enrich.server.context import current_catalog

ROWS = 200
_LONGEST_CELL = 2000
_RESULTS, _TRIPLES = QueryResultsFormat.JSON, RdfFormat.N_TRIPLES
MEDIA_TYPES: dict[Shape, str] = {
    "table": _RESULTS.media_type,
    "boolean": _RESULTS.media_type,
    "graph": _TRIPLES.media_type,
}
_LARGEST_ANSWER = 8 << 20


class Cell(NamedTuple):
    text: str
    is_uri: bool = False
    link: str | None = None
    language: str | None = None


class ResultPreview(NamedTuple):
    shape: Shape
    columns: list[str]
    rows: list[list[Cell]]
    is_cut: bool
    is_true: bool = False


def read(answer: ResultHeader, body: IO[bytes]) -> ResultPreview:
    """Reads an answer into rows for the page."""
    if answer.size > _LARGEST_ANSWER:
        return ResultPreview(answer.shape, [], [], is_cut=True)
    if answer.shape == "graph":
        quads = parse(body, _TRIPLES, lenient=True)
        rows = [[_cell(term) for term in quad.triple] for quad in quads]
        return ResultPreview("graph", ["subject", "predicate", "object"], rows, answer.is_cut)
    results = parse_query_results(body, _RESULTS)
    if not isinstance(results, QuerySolutions):
        return ResultPreview("boolean", [], [], is_cut=False, is_true=bool(results))
    columns = [variable.value for variable in results.variables]
    return ResultPreview("table", columns, [[*map(_cell, row)] for row in results], answer.is_cut)


def _cell(term: object) -> Cell:
    if isinstance(term, NamedNode):
        return _uri_cell(term.value)
    text = term.value if isinstance(term, Literal) else str(term or "")
    text = text if len(text) <= _LONGEST_CELL else text[:_LONGEST_CELL] + " …"
    return Cell(text, language=term.language if isinstance(term, Literal) else None)


def _uri_cell(uri: str) -> Cell:
    """The catalog's own things lead to their pages here, whatever its base URI is."""
    base = current_catalog().uris.base
    if uri.startswith(base):
        path = uri.removeprefix(base)
        has_page = path.startswith(("titles/", "trees/", "subjects/"))
        return Cell(path or uri, True, _on_this_site(path) if has_page else None)
    link = uri if uri.startswith(("http://", "https://")) else None
    if uri.startswith(GND):
        link = _on_this_site("subjects/" + uri.removeprefix(GND))
    for prefix, namespace in PREFIXES.items():
        if uri.startswith(namespace):
            return Cell(f"{prefix}:{uri.removeprefix(namespace)}", True, link)
    return Cell(uri, True, link)


def _on_this_site(path: str) -> str:
    chosen = request.args.get("lang")
    keep = f"?lang={chosen}" if chosen in ("de", "en") else ""
    return f"{request.script_root}/{path.partition('#')[0]}{keep}"
