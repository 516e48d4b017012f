"""A title: its description, where each of its subjects came from, and its place on the shelf."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice

from flask import Blueprint, render_template
from flask.typing import ResponseReturnValue
from flask_babel import gettext

from enrich.errors import NotFoundError
from enrich.model.enrichment import EnrichedTitle
from enrich.model.title import Copy
from enrich.search.query_parser import QUERY_LENGTH
from enrich.search.request import SearchRequest
from enrich.server import code_labels, provenance, title_lists
from enrich.server.context import current_catalog
from enrich.server.negotiation import as_data
from enrich.server.parameters import Page

blueprint = Blueprint("titles", __name__)

_NEIGHBOURS = 3  # on each side
_MARKS = 12  # looked at on each side, as those of other libraries lie among them
_VOLUMES = 50
# The page shows these properties in places of their own.
_SHOWN_APART = ("subtitle", "responsibility", "place", "publisher", "parent_title", "url")

Shelved = tuple[str, EnrichedTitle]  # a shelf mark, and a title that has it


@blueprint.get("/titles/<id:identifier>")
def title(identifier: str) -> ResponseReturnValue:
    catalog = current_catalog()
    try:
        found = catalog.title(identifier)
    except NotFoundError:
        raise NotFoundError(gettext("There is no title “%(id)s”.", id=identifier)) from None
    if data := as_data(catalog.uris.title(found.id), found.as_json):
        return data
    chains, unchained = provenance.catalogued(found)
    volumes = catalog.records.volumes_of(found.description)
    page = Page.from_request(_VOLUMES).of(len(volumes))
    parent = catalog.records.key(found.enrichment.parent) if found.enrichment.parent else None
    known = (*_SHOWN_APART, *code_labels.PROPERTIES)
    return render_template(
        "titles/title.html",
        title=found,
        own_properties=[name for name in found.description.values if name not in known],
        chains=chains,
        unchained=unchained,
        descents=provenance.inheritance_paths(found),
        terms=provenance.terms(found),
        unplaced=provenance.unplaced(found),
        derived=provenance.derived(found),
        parent=catalog.enrichments.title(parent) if parent else None,
        volumes=[catalog.enrichments.title(key) for key in volumes[page.offset :][: page.size]],
        volumes_page=page,
        holdings=_by_library(found.description.copies),
        shelf=_shelf(found),
    )


def _by_library(copies: list[Copy]) -> dict[str | None, list[Copy]]:
    holdings = defaultdict(list)
    for copy in copies:
        if copy.library or copy.mark or copy.location:
            holdings[copy.library].append(copy)
    return holdings


def _shelf(title: EnrichedTitle) -> list[Shelved]:
    """The books around one of its copies, in that copy's library."""
    copies = [copy for copy in title.description.copies if copy.mark]
    if not copies:
        return []
    placing = {placed.text for each in title.enrichment.placements for placed in each.placed}
    copy = next((each for each in copies if each.mark in placing), copies[0])
    mark = copy.mark or ""
    start = mark[: QUERY_LENGTH.value]
    stretch = current_catalog().browse("mark", start, limit=2 * _MARKS + 1, before=_MARKS)
    marks = [entry.text for entry in stretch.entries]
    if mark not in marks:
        return []
    at = marks.index(mark)
    before, after = (
        list(islice(_standing_at(side, copy.library, title.id), _NEIGHBOURS))
        for side in (marks[:at][::-1], marks[at:])
    )
    return [*reversed(before), (mark, title), *after]


def _standing_at(marks: list[str], library: str | None, but: str) -> Iterator[Shelved]:
    chosen = {"library": [library]} if library else {}
    for mark in marks:
        search = SearchRequest(
            entry=("mark", mark), chosen=chosen, limit=_NEIGHBOURS + 1, facets=()
        )
        for hit in title_lists.found(search).hits:
            copies = ((copy.mark, copy.library) for copy in hit.description.copies)
            if hit.id != but and (mark, library) in copies:
                yield mark, hit
