"""A SPARQL 1.1 server that takes updates, and one graph on it."""

import json
import re
from collections.abc import Iterable, Sequence

from pyoxigraph import NamedNode, RdfFormat, parse

from enrich.errors import ConfigError
from enrich.remote import RemoteError
from enrich.remote.http_client import HttpClient
from enrich.remote.http_errors import checked_url, excerpt, shown_url

# Some servers expand \u before they parse, even after an escaped backslash.
_BACKSLASH_U = re.compile(rb"\\\\([uU])?")
# Few enough to stay below the number of rows at which servers cut an answer.
_SUBJECTS_ASKED = 40


class SparqlServer:
    """Inserts, deletes and looks for triples in one graph.

    Triples are lines of N-Triples. Updates go as a plain form, not through SPARQLWrapper, which
    guesses from their text what they are.
    """

    def __init__(
        self, client: HttpClient, url: str, graph: str | None = None, query_url: str | None = None
    ) -> None:
        self._client = client
        self.url = checked_url(url)
        self._query_url = checked_url(query_url or _query_url_beside(self.url))
        try:
            self.graph = graph and NamedNode(graph).value
        except ValueError as error:
            raise ConfigError(f'"{graph}" cannot name a graph: {error}') from error

    def insert(self, triples: Sequence[bytes]) -> None:
        self._update(b"INSERT", triples)

    def delete(self, triples: Sequence[bytes]) -> None:
        self._update(b"DELETE", triples)

    def holding(self, triples: Iterable[bytes]) -> set[bytes]:
        """Those of the triples that the server has."""
        lines = list(triples)
        quads = parse(b"\n".join(lines), RdfFormat.N_TRIPLES, lenient=True)
        keys = [tuple(getattr(term, "value", "") for term in quad.triple) for quad in quads]
        subjects = sorted({key[0] for key in keys})
        found: set[tuple[str, ...]] = set()
        for start in range(0, len(subjects), _SUBJECTS_ASKED):
            found |= self._about(subjects[start : start + _SUBJECTS_ASKED])
        return {line for line, key in zip(lines, keys, strict=True) if key in found}

    def _about(self, subjects: list[str]) -> set[tuple[str, ...]]:
        values = " ".join(f"<{subject}>" for subject in subjects).encode()
        query = b"SELECT ?s ?p ?o { VALUES ?s { %s } %s }" % (values, self._in_graph(b"?s ?p ?o"))
        hint = "--query-url names the address for queries"
        try:
            body = self._client.post(
                self._query_url, {"query": query}, "application/sparql-results+json"
            )
        except RemoteError as error:
            is_elsewhere = error.status in (400, 404, 405, 415)
            raise RemoteError(f"{error} ({hint})" if is_elsewhere else str(error)) from error
        try:
            rows = json.loads(body)["results"]["bindings"]
            return {tuple(row[name]["value"] for name in "spo") for row in rows}
        except (ValueError, LookupError, TypeError) as error:
            raise RemoteError(
                f"{shown_url(self._query_url)} did not answer as a SPARQL endpoint ({hint}): "
                + excerpt(body)
            ) from error

    def _update(self, verb: bytes, triples: Sequence[bytes]) -> None:
        data = _BACKSLASH_U.sub(_spelt_out, b"\n".join(triples))
        try:
            self._client.post(
                self.url, {"update": b"%s DATA {\n%s\n}" % (verb, self._in_graph(data))}
            )
        except RemoteError as error:
            raise RemoteError(f"{error}{self._hint(error.status)}") from error

    def _in_graph(self, pattern: bytes) -> bytes:
        return b"GRAPH <%s> { %s }" % (self.graph.encode(), pattern) if self.graph else pattern

    def _hint(self, status: int | None) -> str:
        if status in (401, 403):
            return " (check --user and ENRICH_PUBLISH_PASSWORD)"
        if status == 413:
            return " (try a smaller --batch-size)"
        if status in (400, 404, 405, 500):
            about_graph = "" if self.graph else " Virtuoso also needs --graph."
            return f" (Is this the address for updates?{about_graph})"
        return ""


def _spelt_out(match: re.Match[bytes]) -> bytes:
    return rb"\\\u%04X" % match[1][0] if match[1] else match[0]


def _query_url_beside(url: str) -> str:
    """Oxigraph and Fuseki have /update and /query; RDF4J and GraphDB add /statements."""
    url = re.sub(r"/update/?(?=\?|$)", "/query", url, count=1)
    return re.sub(r"/statements/?(?=\?|$)", "", url, count=1)
