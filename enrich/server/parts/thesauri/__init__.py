"""The thesauri: finding terms and their titles, and for editors, changing them."""

from flask import Blueprint, redirect, request
from flask.typing import ResponseReturnValue
from flask_babel import lazy_gettext

from enrich.model.enrichment import EnrichedTitle
from enrich.model.tree import Position
from enrich.server.frame import add_link, fill_slot
from enrich.server.parts.accounts import editor_required
from enrich.server.parts.thesauri import forms, pages
from enrich.server.parts.thesauri.views import ThesaurusView
from enrich.server.trees import all_trees

blueprint = Blueprint("thesauri", __name__)


def _names() -> list[str]:
    return [name for name, tree in all_trees().items() if tree.is_thesaurus]


add_link(
    blueprint,
    "navigation",
    "thesauri.every",
    lazy_gettext("Thesauri"),
    order=35,
    when=lambda: _names(),
)
fill_slot(blueprint, "title", "thesauri/of_title.html", order=60)


@blueprint.app_template_global()
def thesaurus_links(title: EnrichedTitle) -> list[tuple[ThesaurusView, list[Position]]]:
    """Each thesaurus, and the terms that an editor has linked the title to."""
    found = []
    for view in map(ThesaurusView, _names()):
        own = (
            x for each in title.enrichment.placements if each.tree == view.name for x in each.placed
        )
        found.append((view, [view.term(each.position) for each in own if each.by_hand]))
    return found


@blueprint.get("/thesauri")
def every() -> ResponseReturnValue:
    return pages.list_page()


@blueprint.get("/thesauri/<name>")
def thesaurus(name: str) -> ResponseReturnValue:
    return pages.thesaurus_page(name)


@blueprint.get("/thesauri/<name>/<id:identifier>")
def term(name: str, identifier: str) -> ResponseReturnValue:
    return pages.term_page(name, identifier)


@blueprint.post("/thesauri")
@editor_required
def found() -> ResponseReturnValue:
    outcome = forms.submit(request.form.get("name", "").strip(), create=True)
    return redirect(outcome, 303) if isinstance(outcome, str) else pages.list_page(outcome)


@blueprint.post("/thesauri/<name>")
@blueprint.post("/thesauri/<name>/<id:identifier>")
@editor_required
def change(name: str, identifier: str | None = None) -> ResponseReturnValue:
    outcome = forms.submit(name, identifier)
    if isinstance(outcome, str):
        return redirect(outcome, 303)
    if identifier is None:
        return pages.thesaurus_page(name, outcome)
    return pages.term_page(name, identifier, outcome)
