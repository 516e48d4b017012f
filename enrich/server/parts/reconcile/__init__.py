"""/reconcile: version 0.2 of the Reconciliation API, which OpenRefine speaks."""

from typing import Any, TypeVar

from flask import Blueprint, Response, abort, jsonify, make_response, redirect, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext
from msgspec import DecodeError, json
from werkzeug.exceptions import HTTPException

from enrich.errors import QueryError
from enrich.limits import Limit
from enrich.reconciliation.candidates import Candidate, Query, Reconciler
from enrich.server.concepts import linker
from enrich.server.context import current_catalog, site_settings
from enrich.server.parts.linked_data.responses import allow_any_origin
from enrich.server.parts.reconcile import extension, presentation
from enrich.server.trees import all_trees

BATCH = Limit("ENRICH_MAX_RECONCILE_BATCH", 100, "Queries in one request to /reconcile")
_SUGGESTIONS = 10

T = TypeVar("T")

blueprint = Blueprint("reconcile", __name__)
blueprint.after_request(allow_any_origin)


@blueprint.errorhandler(HTTPException)
def _failed(error: HTTPException) -> Response:
    return make_response(jsonify(status=error.code, error=error.description), error.code or 400)


@blueprint.errorhandler(QueryError)
def _refused(error: QueryError) -> Response:
    return make_response(jsonify(status=400, error=str(error)), 400)


@blueprint.route("/reconcile", methods=["GET", "POST"])
def service() -> Response:
    if "queries" in request.values:
        queries = _decoded("queries", dict[str, Query])
        _check_size(len(queries))
        found = {key: _candidates(query) for key, query in queries.items()}
        return jsonify(
            {key: {"result": [*map(presentation.candidate_json, found[key])]} for key in found}
        )
    if "extend" in request.values:
        asked = _decoded("extend", extension.Extension)
        _check_size(max(len(asked.ids), len(asked.properties)))
        return jsonify(extension.extend(asked))
    if request.method == "POST":
        abort(400, gettext("Send a form with the field “queries” or “extend”."))
    return jsonify(_manifest())


@blueprint.get("/reconcile/entities/<id:identifier>")
def view(identifier: str) -> ResponseReturnValue:
    return redirect(presentation.page_of(presentation.as_meant(identifier)), 303)


@blueprint.get("/reconcile/suggest/entity")
def suggest_entity() -> Response:
    skipped = max(0, request.args.get("cursor", 0, type=int))
    query = Query(request.args.get("prefix", ""), request.args.getlist("type"))
    query.limit = min(skipped, 1000) + _SUGGESTIONS
    found = (each.entity for each in _candidates(query, truncated=True)[skipped:])
    return jsonify(result=[presentation.entity_json(each, types_as="notable") for each in found])


@blueprint.get("/reconcile/suggest/type")
def suggest_type() -> Response:
    return _suggested(presentation.type_names())


@blueprint.get("/reconcile/suggest/property")
def suggest_property() -> Response:
    return _suggested(extension.property_names())


@blueprint.get("/reconcile/properties")
def propose_properties() -> Response:
    kind = request.args.get("type", "")
    return jsonify(type=kind, properties=_listed(extension.property_names(kind)))


def _candidates(query: Query, *, truncated: bool = False) -> list[Candidate]:
    known = presentation.type_names()
    if unknown := [each for each in query.types if each not in known]:
        message = gettext("There is no type “%(type)s”; there are:", type=unknown[0])
        raise QueryError(f"{message} {', '.join(known)}")
    reconciler = Reconciler(current_catalog(), linker(), all_trees())
    return reconciler.candidates(query, truncated=truncated)


def _manifest() -> dict[str, Any]:
    here = url_for("reconcile.service", lang=None, _external=True)

    def at(path: str) -> dict[str, str]:
        return {"service_url": here, "service_path": path}

    return {
        "versions": ["0.2"],
        "name": site_settings().name or "catalog-enrich",
        "identifierSpace": f"{here}/entities/",
        "schemaSpace": f"{here}/properties#",
        "batchSize": BATCH.value,
        "defaultTypes": _listed(presentation.type_names()),
        "view": {"url": here + "/entities/{{id}}"},
        "suggest": {name: at(f"/suggest/{name}") for name in ("entity", "type", "property")},
        "extend": {"propose_properties": at("/properties")},
    }


def _decoded(field: str, shape: type[T]) -> T:
    try:
        return json.decode(request.values[field], type=shape)
    except (DecodeError, RecursionError) as error:
        abort(400, f"{field}: {error}")


def _check_size(size: int) -> None:
    if size > BATCH.value:
        abort(413, gettext("A batch may have at most %(limit)s entries.", limit=BATCH.value))


def _suggested(names: dict[str, str]) -> Response:
    typed = request.args.get("prefix", "").strip().lower()
    fitting = {key: name for key, name in names.items() if typed in f"{key} {name}".lower()}
    return jsonify(result=_listed(fitting)[max(0, request.args.get("cursor", 0, type=int)) :])


def _listed(names: dict[str, str]) -> list[dict[str, str]]:
    return [{"id": key, "name": name} for key, name in names.items()]
