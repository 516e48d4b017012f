"""One address, several forms: a page for people, JSON and RDF for programs."""

from collections.abc import Callable
from io import BytesIO

from flask import Response, jsonify, request

from enrich.catalog.graph import describe
from enrich.rdf.serializer import write_quads
from enrich.server import parameters
from enrich.server.context import current_catalog

MEDIA_TYPES = {
    "html": "text/html",
    "json": "application/json",
    "ttl": "text/turtle",
    "jsonld": "application/ld+json",
    "nt": "application/n-triples",
    "csv": "text/csv",
}
_OF_A_RESOURCE = ("html", "json", "ttl", "jsonld", "nt")


def wanted(*offered: str) -> str:
    """Picks the offered format that the client prefers.

    `?format=` overrides the Accept header. A client that accepts none gets the first.
    """
    by_type = {MEDIA_TYPES[name]: name for name in offered}
    # Parameters such as a charset or a JSON-LD profile would keep a type from matching.
    accepted = type(request.accept_mimetypes)(
        (value.partition(";")[0], quality) for value, quality in request.accept_mimetypes
    )
    preferred = by_type.get(accepted.best_match(by_type) or "", offered[0])
    return parameters.choice("format", offered, preferred)


def as_data(uri: str, as_json: Callable[[], object]) -> Response | None:
    """The resource as JSON or RDF. None if the client wants the page."""
    form = wanted(*_OF_A_RESOURCE)
    if form == "html":
        return None
    if form == "json":
        return with_cors(jsonify(as_json()))
    output = BytesIO()
    write_quads(describe(current_catalog().generation.graph, uri), form, output)
    return with_cors(Response(output.getvalue(), mimetype=MEDIA_TYPES[form]))


def with_cors(response: Response) -> Response:
    """Lets scripts on other sites read it."""
    response.access_control_allow_origin = "*"
    return response
