"""The start page, and a tree level by level."""

from typing import Any

from flask import Blueprint, redirect, render_template, request
from flask.typing import ResponseReturnValue
from flask_babel import lazy_gettext

from enrich.catalog.tally_keys import TOTAL
from enrich.model.tree import Position
from enrich.server import concepts, parameters, title_lists, trees
from enrich.server.context import current_catalog
from enrich.server.frame import add_link
from enrich.server.negotiation import as_data
from enrich.server.parameters import Page
from enrich.server.template_helpers import position_url
from enrich.server.trees import TreeView

blueprint = Blueprint("systematics", __name__)
add_link(blueprint, "navigation", "systematics.home", lazy_gettext("Systematics"), order=10)

_PARTS_ON_HOME = 24
_GLIMPSE = 4
_CHILDREN = 50
_SIBLINGS = 15
_CHILDREN_IN_JSON = 1000


@blueprint.get("/")
def home() -> str:
    tallies = current_catalog().tallies
    return render_template(
        "systematics/home.html",
        views=[TreeView(name) for name in trees.systematics()],
        parts=Page(_PARTS_ON_HOME),
        glimpse=_GLIMPSE,
        totals={name: tallies.count(TOTAL, name) for name in ("titles", "enriched")},
    )


@blueprint.get("/trees/<tree>")
@blueprint.get("/trees/<tree>/<id:position>")
def position(tree: str, position: str | None = None) -> ResponseReturnValue:
    view, uris = TreeView(tree), current_catalog().uris
    path = view.path(position)
    here = path[-1] if path else None
    uri = uris.position(tree, here.id) if here else uris.tree(tree)
    if data := as_data(uri, lambda: _as_json(view, path)):
        return data
    if trees.is_thesaurus(tree):
        return redirect(position_url(tree, position), 303)
    is_full = bool(here) and parameters.choice("view", ("titles", "full")) == "full"
    return render_template(
        "systematics/position.html",
        view=view,
        tree=view.stored,
        position=here,
        path=path,
        titles=None if is_full else title_lists.of_position(tree, position),
        # A filter holds while the reader goes from level to level.
        kept={name: request.args.getlist(name) for name in ("view", *title_lists.FILTERS)},
        **_level(view, here),
    )


@blueprint.get("/descriptions/<tree>")
def descriptions(tree: str) -> str:
    view = TreeView(tree)
    page = Page.from_request(_PARTS_ON_HOME).of(view.count_children(None))
    return render_template(
        "systematics/descriptions.html",
        view=view,
        tree=view.stored,
        page=page,
        parts=view.children(None, page),
    )


def _level(view: TreeView, here: Position | None) -> dict[str, Any]:
    """The position's children; of one that has none, its siblings."""
    parent, size, showing = here.id if here else None, _CHILDREN, 0
    is_leaf = here is not None and not view.branch(here).is_divided
    if here and is_leaf:
        parent, size, showing = here.parent, _SIBLINGS, view.outline.count_siblings_before(here)
    page = Page.from_request(size, "part", showing=showing).of(view.count_children(parent))
    return {"is_leaf": is_leaf, "level": view.children(parent, page), "level_page": page}


def _as_json(view: TreeView, path: list[Position]) -> dict[str, Any]:
    identifier = path[-1].id if path else None
    page = Page.from_request(_CHILDREN_IN_JSON, "part").of(view.count_children(identifier))
    about: dict[str, Any] = {"id": view.name, "label": view.stored.label, "size": view.size()}
    if path:
        here = path[-1]
        own, inherited = concepts.own_assignments, concepts.inherited
        assigned = own(view.name, here) + inherited(view.name, here)
        about = trees.position_json(view.name, here) | {
            "path": [trees.position_json(view.name, step) for step in path[:-1]],
            "notes": here.notes,
            "subjects": [each.as_json() for each in assigned if each.is_heading],
            "classes": [each.as_json() for each in assigned if not each.is_heading],
        }
    return about | {
        "children_total": page.total,
        "children": [
            trees.position_json(view.name, each.position) | {"total": each.titles}
            for each in view.children(identifier, page)
        ],
        **title_lists.of_position(view.name, identifier).as_json(),
    }
