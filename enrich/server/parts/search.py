"""Title search: the box, its facets, the advanced form, the string indexes and the download."""

from collections.abc import Iterator
from dataclasses import replace
from io import BytesIO
from typing import Any, Literal, NamedTuple

from flask import Blueprint, Response, jsonify, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext, lazy_gettext

from enrich.errors import QueryError
from enrich.export.json_csv import write_table
from enrich.identifiers import gnd_number
from enrich.limits import Limit
from enrich.search.request import FACETS, SORTS, STRING_INDEXES, Clause, FacetEntry, SearchRequest
from enrich.search.settings import TITLE_KEYS
from enrich.server import code_labels, parameters, search_form, title_lists
from enrich.server.context import current_catalog
from enrich.server.frame import add_link
from enrich.server.languages import language
from enrich.server.negotiation import wanted, with_cors
from enrich.server.parameters import Page
from enrich.server.template_helpers import concept_name, library_name, position_name
from enrich.server.trees import TreeView
from enrich.server.urls import url_with

blueprint = Blueprint("search", __name__)
add_link(blueprint, "navigation", "search.results", lazy_gettext("Find titles"), order=20)

DOWNLOAD_TITLES = Limit("ENRICH_MAX_DOWNLOAD_TITLES", 10_000, "Titles in a download of hits")
_MOST_ON_A_PAGE = 1000
_ENTRIES = 25


class SearchFilter(NamedTuple):
    """Something besides the words that narrows a search."""

    label: str
    without: str  # the address of the search without it
    is_excluded: bool = False


@blueprint.get("/search")
def results() -> ResponseReturnValue:
    if "pick" in request.args or "without" in request.args:
        return redirect(request.base_url + _with_picks(), 303)
    asked = search_form.from_request(TITLE_KEYS)
    search, form = _search(asked), wanted("html", "json", "csv")
    if form == "csv":
        return _download(search)
    size = min(parameters.whole_number("limit") or title_lists.PAGE_SIZE, _MOST_ON_A_PAGE)
    page = Page.from_request(size)
    if form == "json":
        found = title_lists.found(replace(search, offset=page.offset, limit=size))
        return with_cors(jsonify(found.as_json()))
    try:
        titles = title_lists.run(search, page)
    except QueryError as error:
        return render_template("search/results.html", error=error, **_form_context(asked)), 400
    return render_template(
        "search/results.html",
        titles=titles,
        limits=list(_limitations(search)),
        facet_label=_facet_label,
        most_in_csv=DOWNLOAD_TITLES.value,
        **_form_context(asked),
    )


@blueprint.get("/search/advanced")
def advanced() -> str:
    asked = search_form.from_request(TITLE_KEYS)
    return render_template(
        "search/advanced.html",
        search=_search(asked),
        areas=title_lists.whole_facet("area"),
        set_here=("copies", "same-chain", "area", "not-area", "sort"),
        **_form_context(asked),
    )


@blueprint.get("/search/index")
def index() -> str:
    offered = title_lists.search_tables().settings.offered.indexes
    name = parameters.choice("index", STRING_INDEXES, next(iter(offered), STRING_INDEXES[0]))
    start, cursor = parameters.text("start"), request.args.get("cursor") or None
    return render_template(
        "search/index.html",
        index=name,
        indexes={each: code_labels.INDEXES[each] for each in (*offered, name)},
        start=start,
        stretch=current_catalog().browse(
            name, start, limit=_ENTRIES, before=0 if cursor else 2, cursor=cursor
        ),
        entry_url=lambda text: url_for("search.results", index=name, entry=text),
        **_form_context([]),
    )


def _form_context(asked: list[Clause]) -> dict[str, Any]:
    return search_form.form_context(asked, title_lists.search_tables().settings.offered.keys)


def _search(asked: list[Clause]) -> SearchRequest:
    tree, position = parameters.text("tree"), parameters.text("position")
    entry = parameters.text("entry")
    if tree:
        TreeView(tree).path(position)
    is_plain = parameters.choice("area-mode", ("whole", "plain")) == "plain"
    mode: Literal["whole", "plain"] = "plain" if is_plain else "whole"
    return SearchRequest(
        asked,
        chosen={name: codes for name in FACETS if (codes := parameters.texts(name))},
        excluded={name: codes for name in FACETS if (codes := parameters.texts(f"not-{name}"))},
        within=(tree, position) if tree else None,
        entry=(parameters.choice("index", STRING_INDEXES, "title"), entry) if entry else None,
        same_chain=parameters.flag("same-chain"),
        area_mode=mode,
        sort=parameters.choice("sort", SORTS, "relevance" if asked else "year"),
        language=language(),
    )


def _with_picks() -> str:
    """The ticked entries of the facets become parameters like those of the facets' links."""
    adding, removing = ("not-", "") if parameters.flag("without") else ("", "not-")
    picks: dict[str, list[str]] = {}
    for name, _, code in (pick.partition(":") for pick in parameters.texts("pick")):
        picks.setdefault(parameters.checked("pick", name, FACETS), []).append(code)
    changes: dict[str, list[str] | None] = {"pick": None, "without": None}
    for name, codes in picks.items():
        # Any chosen entry of a facet will do, so to narrow it the new choice replaces the old.
        earlier = parameters.texts(adding + name) if adding or name == "copies" else []
        changes[adding + name] = list(dict.fromkeys(earlier + codes))
        changes[removing + name] = [c for c in parameters.texts(removing + name) if c not in codes]
    return url_with(**changes)


def _limitations(search: SearchRequest) -> Iterator[SearchFilter]:
    def without(*names: str) -> str:
        return url_with(**dict.fromkeys((*names, "page")))

    if search.within:
        view = TreeView(search.within[0])
        position = view.position(search.within[1])
        name = position_name(position) if position else view.stored.label
        yield SearchFilter(gettext("Within %(name)s", name=name), without("tree", "position"))
    if search.entry:
        label = f"{code_labels.INDEXES[search.entry[0]]}: {search.entry[1]}"
        yield SearchFilter(label, without("index", "entry"))
    if search.same_chain:
        yield SearchFilter(gettext("Headings and areas within one chain"), without("same-chain"))
    for prefix, facets in (("", search.chosen), ("not-", search.excluded)):
        for name, codes in facets.items():
            for code in codes:
                entry = FacetEntry(code, title_lists.facet_label(name, code), 0)
                others = [each for each in codes if each != code]
                address = url_with(**{prefix + name: others, "page": None})
                yield SearchFilter(_facet_label(name, entry), address, bool(prefix))


def _facet_label(name: str, entry: FacetEntry) -> str:
    if name == "library":
        return library_name(entry.code)
    if name != "heading":
        return entry.label
    if not gnd_number(entry.code):
        return f"{entry.label} ({gettext('no GND number')})"
    return concept_name(entry.code)


def _download(search: SearchRequest) -> Response:
    found = title_lists.found(replace(search, limit=DOWNLOAD_TITLES.value, facets=()))
    output = BytesIO()
    write_table(found.hits, output)
    # A cut list says so in its name, which stays with the file.
    is_cut = found.total > len(found.hits)
    name = f"titles-first-{len(found.hits)}-of-{found.total}" if is_cut else "titles"
    headers = {"Content-Disposition": f"attachment; filename={name}.csv"}
    return Response(output.getvalue(), mimetype="text/csv", headers=headers)
