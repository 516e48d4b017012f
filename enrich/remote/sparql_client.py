"""A SPARQL client for other endpoints, built on SPARQLWrapper."""

import ast
import json
import re
import shutil
from collections.abc import Callable, Iterable
from email.message import Message
from http.client import HTTPException
from tempfile import SpooledTemporaryFile
from typing import IO
from urllib.error import HTTPError

from pyoxigraph import (
    Quad,
    QueryBoolean,
    QueryResultsFormat,
    QuerySolutions,
    RdfFormat,
    parse,
    parse_query_results,
)
from SPARQLWrapper import JSON, POST, TURTLE, SPARQLWrapper
from SPARQLWrapper.SPARQLExceptions import SPARQLWrapperException

from enrich.errors import QueryError
from enrich.rdf.terms import PREFIXES
from enrich.remote import RemoteError
from enrich.remote.http_client import user_agent
from enrich.remote.http_errors import checked_url, excerpt, shown_url, why_unreachable
from enrich.text import nfc

Results = QuerySolutions | QueryBoolean | Iterable[Quad]

_FORM = re.compile(
    r"(?:\s+|#[^\r\n]*|(?:PREFIX|BASE)[^<]*<[^>]*>|DEFINE\s+\S+\s+\S+)*+"
    r"(SELECT|ASK|CONSTRUCT|DESCRIBE)",
    re.IGNORECASE,
)
_LONGEST_GET = 1500
# Virtuoso says so in a header when it stops at its limit of rows or of time.
_CUT_HEADERS = ("X-SPARQL-MaxRows", "X-SQL-State")


def query_endpoint(
    endpoint: str, query: str, graph: str | None, timeout: int, warn: Callable[[str], None]
) -> Results:
    """Sends a query to an endpoint, and parses the results."""
    wrapper = SPARQLWrapper(checked_url(endpoint), defaultGraph=graph, agent=user_agent())
    # Not setQuery: its guess takes some queries for updates, and the other way round.
    wrapper.queryString = _with_prefixes(nfc(query))
    wrapper.queryType = _query_form(wrapper.queryString)
    gives_graph = wrapper.queryType in ("CONSTRUCT", "DESCRIBE")
    wrapper.setReturnFormat(TURTLE if gives_graph else JSON)
    wrapper.setOnlyConneg(True)
    wrapper.setTimeout(timeout)
    if len(wrapper.queryString) > _LONGEST_GET:
        wrapper.setMethod(POST)
    headers, body = _fetch(wrapper, timeout)
    if any(name in headers for name in _CUT_HEADERS):
        warn(f"{shown_url(endpoint)} cut the answer short at a limit of its own")
    try:
        return _parsed(body, headers.get_content_type(), wrapper.queryType or "")
    except (SyntaxError, ValueError, StopIteration) as error:
        body.seek(0)
        raise RemoteError(
            f"{shown_url(endpoint)} did not answer as a SPARQL endpoint: "
            + excerpt(body.read(20_000))
        ) from error


def _query_form(query: str) -> str:
    form = _FORM.match(query)
    if form is None:
        raise QueryError("not a SPARQL query: it must be a SELECT, ASK, CONSTRUCT or DESCRIBE")
    return form[1].upper()


def _with_prefixes(query: str) -> str:
    """On the first line, so that the server's line numbers stay true."""
    missing = (
        f"PREFIX {name}: <{uri}> "
        for name, uri in PREFIXES.items()
        if re.search(rf"\b{name}:", query) and not re.search(rf"(?i:PREFIX)\s*{name}:", query)
    )
    return "".join(missing) + query


def _fetch(wrapper: SPARQLWrapper, timeout: int) -> tuple[Message, IO[bytes]]:
    place = shown_url(wrapper.endpoint)
    body = SpooledTemporaryFile(1 << 22)  # noqa: SIM115
    try:
        with wrapper.query().response as response:
            shutil.copyfileobj(response, body)
            if response.length:
                raise HTTPException
    except SPARQLWrapperException as error:
        # It has read the server's words already, and holds them in its own message.
        status = getattr(error.__context__, "code", None)
        words = _servers_words(str(error))
        raise RemoteError(f"{place} answered with HTTP {status}: {words}") from error
    except HTTPError as error:
        words = excerpt(error.read(20_000))
        raise RemoteError(f"{place} answered with HTTP {error.code}: {words}") from error
    except (OSError, HTTPException) as error:
        raise RemoteError(f"{place} {why_unreachable(error, timeout)}") from error
    body.seek(0)
    return response.headers, body


def _servers_words(message: str) -> str:
    written = message.partition("Response:\n")[2]
    return excerpt(ast.literal_eval(written) if written.startswith(("b'", 'b"')) else b"")


def _parsed(body: IO[bytes], media_type: str, form: str) -> Results:
    if form in ("CONSTRUCT", "DESCRIBE"):
        syntax = RdfFormat.from_media_type(media_type) or RdfFormat.TURTLE
        if media_type == "text/html":
            raise ValueError(media_type)
        return parse(body, syntax, lenient=True)
    layout = QueryResultsFormat.from_media_type(media_type) or QueryResultsFormat.JSON
    results = parse_query_results(body, layout)
    if form == "ASK" and isinstance(results, QuerySolutions):
        # Older Virtuosos answer with a row for yes, and none for no.
        is_true = any(row[0] and row[0].value in ("1", "true") for row in results)
        return parse_query_results(json.dumps({"boolean": is_true}), QueryResultsFormat.JSON)
    return results
