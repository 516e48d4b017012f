"""Position search: the box, the advanced form and the indexes."""

from typing import Any

from flask import Blueprint, jsonify, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import lazy_gettext

from enrich.errors import QueryError
from enrich.search.request import POSITION_INDEXES, Clause
from enrich.search.settings import POSITION_KEYS
from enrich.server import code_labels, parameters, position_search, search_form
from enrich.server.context import current_catalog
from enrich.server.frame import add_link
from enrich.server.negotiation import wanted, with_cors
from enrich.server.trees import systematics

blueprint = Blueprint("positions", __name__)
_LABEL = lazy_gettext("Find positions")
add_link(blueprint, "navigation", "positions.results", _LABEL, order=25, when=systematics)

_HITS = 25


@blueprint.get("/positions")
def results() -> ResponseReturnValue:
    asked, entry = search_form.from_request(POSITION_KEYS), parameters.text("entry")
    tree = parameters.choice("tree", systematics())
    of_index = (parameters.choice("index", POSITION_INDEXES, "label"), entry) if entry else None
    if wanted("html", "json") == "json":
        found = position_search.find(asked, tree, _HITS, of_index)
        return with_cors(jsonify(found.results.as_json()))
    try:
        hits = position_search.find(asked, tree, _HITS, of_index) if asked or entry else None
    except QueryError as error:
        return render_template("search/positions.html", error=error, **_form_context(asked)), 400
    return render_template("search/positions.html", hits=hits, **_form_context(asked))


@blueprint.get("/positions/advanced")
def advanced() -> str:
    asked = search_form.from_request(POSITION_KEYS)
    return render_template("search/advanced.html", set_here=("tree",), **_form_context(asked))


@blueprint.get("/positions/index")
def index() -> str:
    name = parameters.choice("index", POSITION_INDEXES, "label")
    start, cursor = parameters.text("start"), request.args.get("cursor") or None
    stretch = current_catalog().browse_positions(
        name,
        start,
        trees=list(systematics()),
        limit=_HITS,
        before=0 if cursor else 2,
        cursor=cursor,
    )
    return render_template(
        "search/index.html",
        index=name,
        indexes={each: code_labels.INDEXES[each] for each in POSITION_INDEXES},
        start=start,
        stretch=stretch,
        entry_url=lambda text: url_for("positions.results", index=name, entry=text),
        **_form_context([]),
    )


def _form_context(asked: list[Clause]) -> dict[str, Any]:
    return search_form.form_context(asked, dict.fromkeys(POSITION_KEYS.values()))
