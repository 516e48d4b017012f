"""The data as a whole: a page on its model, our ontology, VoID and the dump."""

from threading import BoundedSemaphore

from flask import Blueprint, Response, abort, current_app, render_template, request
from flask_babel import gettext, lazy_gettext

from enrich.limits import Limit
from enrich.rdf.terms import PREFIXES
from enrich.server.context import current_catalog
from enrich.server.frame import add_link
from enrich.server.parts.linked_data import description
from enrich.server.parts.linked_data.dump import compressed_dump
from enrich.server.parts.linked_data.ontology import meanings, quads
from enrich.server.parts.linked_data.responses import (
    allow_any_origin,
    preferred_syntax,
    rdf_response,
)

DUMPS = Limit("ENRICH_MAX_DUMPS", 2, "Downloads of the dump at once")

blueprint = Blueprint("linked_data", __name__)
blueprint.record_once(
    lambda state: state.app.extensions.update({"enrich.dumps": BoundedSemaphore(DUMPS.value)})
)
blueprint.after_request(allow_any_origin)
add_link(blueprint, "footer", "linked_data.model", lazy_gettext("Data model and dump"), order=70)


@blueprint.get("/data")
def model() -> str:
    return render_template(
        "linked_data/model.html",
        meanings=meanings(),
        prefixes=PREFIXES,
        base=current_catalog().uris.base,
    )


@blueprint.get("/ontology.ttl")
def ontology() -> Response:
    return rdf_response(quads(), None)


@blueprint.get("/void.ttl")
def void() -> Response:
    return rdf_response(description.of_dataset(), None)


@blueprint.get("/.well-known/void")
def well_known_void() -> Response:
    return rdf_response(description.of_dataset(), preferred_syntax())


@blueprint.get("/dump.nt.gz")
def dump() -> Response:
    generation = current_catalog().generation
    generation.graph  # noqa: B018 - a damaged store is reported while a status can still be sent
    response = Response(compressed_dump(generation), mimetype="application/gzip")
    response.automatically_set_content_length = response.implicit_sequence_conversion = False
    response.headers.set("Content-Disposition", "attachment", filename="dump.nt.gz")
    response.set_etag(generation.path.name, weak=True)
    response.make_conditional(request)
    if response.status_code == 200 and request.method == "GET":
        # A download holds one of the server's threads for as long as it lasts.
        downloads: BoundedSemaphore = current_app.extensions["enrich.dumps"]
        if not downloads.acquire(blocking=False):
            message = gettext("Others are downloading the dump. Try again in a few minutes.")
            abort(503, message, retry_after=120)
        response.call_on_close(downloads.release)
    return response
