"""What the routes for programs share: CORS, and a small graph in the syntax asked for."""

from collections.abc import Iterable
from io import BytesIO

from flask import Response, request
from pyoxigraph import Quad, RdfFormat, serialize

from enrich.rdf.terms import PREFIXES

VOID, SD = "http://rdfs.org/ns/void#", "http://www.w3.org/ns/sparql-service-description#"
_SYNTAXES = {
    "text/turtle": RdfFormat.TURTLE,
    "application/n-triples": RdfFormat.N_TRIPLES,
    "application/ld+json": RdfFormat.JSON_LD,
    "application/rdf+xml": RdfFormat.RDF_XML,
}


def allow_any_origin(response: Response) -> Response:
    """Adds the CORS headers.

    For routes that are public and change nothing. Browsers send no cookies to them.
    """
    response.access_control_allow_origin = "*"
    if request.method == "OPTIONS":
        response.headers["Access-Control-Allow-Methods"] = ", ".join(sorted(response.allow))
        response.headers["Access-Control-Allow-Headers"] = "*, Accept, Content-Type"
        response.access_control_max_age = 86400
    return response


def preferred_syntax(*, or_page: bool = False) -> RdfFormat | None:
    offers = ["text/html"] * or_page + [*_SYNTAXES]
    return _SYNTAXES.get(request.accept_mimetypes.best_match(offers) or "")


def rdf_response(quads: Iterable[Quad], syntax: RdfFormat | None) -> Response:
    syntax = syntax or RdfFormat.TURTLE
    prefixes = PREFIXES | {"sd": SD, "void": VOID} if syntax == RdfFormat.TURTLE else None
    body = BytesIO()
    serialize(quads, body, syntax, prefixes=prefixes)
    return Response(body.getvalue(), mimetype=syntax.media_type)
