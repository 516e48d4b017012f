"""/sparql: the SPARQL 1.1 Protocol for programs, and a query page for browsers."""

from typing import IO

from flask import Blueprint, Response, current_app, make_response, render_template, request
from flask_babel import lazy_gettext
from werkzeug.exceptions import HTTPException
from werkzeug.wsgi import wrap_file

from enrich.catalog.generations import GRAPH, damaged
from enrich.rdf.sandbox import pool
from enrich.rdf.sandbox.messages import SPREADSHEET, RefusedError, ResultHeader, SparqlRequest
from enrich.rdf.terms import PREFIXES
from enrich.server.context import current_catalog
from enrich.server.frame import add_link
from enrich.server.parts.linked_data import description
from enrich.server.parts.linked_data.responses import (
    allow_any_origin,
    preferred_syntax,
    rdf_response,
)
from enrich.server.parts.sparql import preview, protocol
from enrich.server.parts.sparql.examples import examples
from enrich.server.parts.sparql.refusals import explain

blueprint = Blueprint("sparql", __name__)
blueprint.record_once(lambda state: state.app.extensions.update({"enrich.sparql": pool.Pool()}))
blueprint.after_request(allow_any_origin)
add_link(blueprint, "navigation", "sparql.endpoint", lazy_gettext("SPARQL"), order=70)


@blueprint.route("/sparql", methods=["GET", "POST"])
def endpoint() -> Response:
    if request.method != "POST" and not request.args.keys() & {"query", "update"}:
        if syntax := preferred_syntax(or_page=True):
            return rdf_response(description.of_service(), syntax)
        if not protocol.wants_results():
            return _page(examples()[0].query)
    return _answer_on_page() if protocol.wants_page() else _answer()


@blueprint.errorhandler(HTTPException)
def _failed(error: HTTPException) -> Response:
    return _failure(error.code or 400, error.description or "")


@blueprint.errorhandler(RefusedError)
def _refused(error: RefusedError) -> Response:
    response = _failure(*explain(error.refusal))
    if error.refusal.problem == "busy":
        response.retry_after = 10
    return response


def _failure(status: int, message: str) -> Response:
    if not protocol.wants_page():
        return Response(message + "\n", status, mimetype="text/plain")
    query = "" if status == 413 else request.values.get("query", "")
    return _page(query, status, problem=message)


def _answer() -> Response:
    sparql_request = protocol.read_request(protocol.media_types())
    answer, body = _ask(sparql_request)
    media_type = sparql_request.media_types[answer.shape]
    response = Response(wrap_file(request.environ, body), mimetype=media_type)
    response.content_length = answer.size
    if name := protocol.file_name(media_type):
        disposition = "attachment" if media_type == SPREADSHEET else "inline"
        response.headers.set("Content-Disposition", disposition, filename=name)
    return response


def _answer_on_page() -> Response:
    sparql_request = protocol.read_request(preview.MEDIA_TYPES, first_rows=preview.ROWS)
    answer, body = _ask(sparql_request)
    with body:
        return _page(sparql_request.query, result=preview.read(answer, body))


def _ask(sparql_request: SparqlRequest) -> tuple[ResultHeader, IO[bytes]]:
    # The request holds the generation, so no run clears it away under the worker.
    generation = current_catalog().generation
    workers: pool.Pool = current_app.extensions["enrich.sparql"]
    try:
        return workers.query(generation.path / GRAPH, sparql_request)
    except RefusedError as error:
        if error.refusal.problem == "unreadable":
            raise damaged(generation.path, error.refusal.detail) from error
        raise


def _page(query: str, status: int = 200, **shown: object) -> Response:
    page = render_template(
        "sparql/page.html",
        query=query,
        examples=examples(),
        prefixes=PREFIXES,
        seconds=pool.SECONDS.value,
        most_rows=pool.ROWS.value,
        **shown,
    )
    return make_response(page, status)
