"""A heading, with its titles and the positions that have it."""

from collections.abc import Iterator
from itertools import islice
from typing import Any, NamedTuple
from urllib.parse import unquote

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext
from pyoxigraph import NamedNode

from enrich.catalog.tally_keys import CONCEPT, USED
from enrich.errors import NotFoundError
from enrich.identifiers import GND, gnd_number
from enrich.mapping.triples import GND_RELATIONS
from enrich.model.authority import Authority
from enrich.model.enrichment import Concept
from enrich.model.title import Reference
from enrich.model.tree import Position
from enrich.rdf.terms import CE, GNDO
from enrich.server import title_lists
from enrich.server.concepts import linker, marks_json, own_assignments
from enrich.server.context import cached, current_catalog
from enrich.server.negotiation import as_data
from enrich.server.parameters import Page
from enrich.server.trees import TreeView, position_json

blueprint = Blueprint("subjects", __name__)

_POSITIONS = 20
_POSITIONS_IN_JSON = 1000
_NARROWER = 40
_MANY = 500


class Use(NamedTuple):
    """A position that has the heading."""

    view: TreeView
    path: list[Position]
    blocked: bool
    part: bool = False
    machine_made: bool = False


@blueprint.get("/subjects/<id:number>")
def subject(number: str) -> ResponseReturnValue:
    catalog = current_catalog()
    gnd = gnd_number(number)
    current = linker().link(Reference(gnd=gnd), False).concept if gnd else number
    if current and current != number:
        form = request.args.get("format")
        return redirect(url_for("subjects.subject", number=current, format=form))
    if not (catalog.authorities.described(number) or catalog.tallies.count(USED, CONCEPT, number)):
        raise NotFoundError(gettext("There is no heading “%(id)s”.", id=number))
    authority, uri = linker().authority(number), catalog.uris.concept(number)
    if data := as_data(uri, lambda: _as_json(authority)):
        return data
    relations = linker().relations(authority)
    page, uses = _uses(number, _POSITIONS)
    return render_template(
        "subjects/subject.html",
        authority=authority,
        uri=uri,
        broader=[linker().concept(other) for kind, other in relations if kind != "related"],
        related=[linker().concept(other) for kind, other in relations if kind == "related"],
        narrower=_narrower(uri),
        uses=uses,
        positions_page=page,
        titles=title_lists.of_heading(number),
    )


def _as_json(authority: Authority) -> dict[str, Any]:
    page, uses = _uses(authority.id, _POSITIONS_IN_JSON)
    return {
        "gnd": authority.gnd,
        "label": authority.label,
        "type": authority.kind,
        "variants": authority.variants,
        "areas": linker().concept(authority.id).areas,
        "positions_total": page.total,
        "positions": [
            position_json(use.view.name, use.path[-1])
            | {"passes": not use.blocked}
            | marks_json(use.part, use.machine_made)
            for use in uses
        ],
        **title_lists.of_heading(authority.id).as_json(),
    }


def _uses(concept: str, size: int) -> tuple[Page, list[Use]]:
    places = cached(("uses", concept), lambda: _places(concept), lambda it: len(it) >= _MANY)
    page = Page.from_request(size, "part").of(len(places))
    uses = []
    for place in places[page.offset : page.offset + size]:
        tree, identifier = map(unquote, place.split("/"))
        view = TreeView(tree)
        path = view.path(identifier)
        own = own_assignments(tree, path[-1])
        same = [each for each in own if getattr(each.given, "concept", "") == concept]
        blocked = not any(each.passes for each in same)
        part = blocked and any(each.part for each in same)
        uses.append(Use(view, path, blocked, part, any(each.machine_made for each in same)))
    return page, uses


def _places(concept: str) -> list[str]:
    """Each as `tree/position`. An assignment's URI is that of its position, with a fragment."""
    uris = current_catalog().uris
    start, assignments = uris.tree(""), _pointing_at(uris.concept(concept), CE + "concept")
    return sorted({uri.removeprefix(start).partition("#")[0] for uri in assignments})


def _narrower(uri: str) -> list[Concept]:
    """Of those that a title or position uses."""
    local = current_catalog().uris.base + "subjects/"
    names = {name for kind, name in GND_RELATIONS.items() if kind != "related"}
    below = (each for name in sorted(names) for each in _pointing_at(uri, GNDO + name))
    identifiers = {
        unquote(each.removeprefix(GND).removeprefix(local)) for each in islice(below, _NARROWER)
    }
    return sorted(map(linker().concept, identifiers), key=lambda each: each.label or each.id)


def _pointing_at(uri: str, predicate: str) -> Iterator[str]:
    graph = current_catalog().generation.graph
    quads = graph.quads_for_pattern(None, NamedNode(predicate), NamedNode(uri))
    return (quad.subject.value for quad in quads if isinstance(quad.subject, NamedNode))
