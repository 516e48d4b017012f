"""Gives one title a place by hand, refuses a heading for it, or links one of its own."""

from flask import request, url_for
from flask.typing import ResponseReturnValue

from enrich.editing.operations import ChangeTitle
from enrich.model.decisions import LINK, NOTATION, PLACE, REJECT
from enrich.model.enrichment import RECORD
from enrich.server.context import current_catalog
from enrich.server.parts.editing import choices
from enrich.server.parts.editing.submission import FormResult, answer, submit
from enrich.server.trees import systematics

# By a decision's kind, the operation's attribute that takes it back.
_TAKING_BACK = {
    NOTATION: "remove_notations",
    PLACE: "remove_positions",
    REJECT: "restore_headings",
    LINK: "unlink_headings",
}


def title(identifier: str) -> ResponseReturnValue:
    catalog = current_catalog()
    found = catalog.title(identifier)
    trees = systematics()
    tree = request.values.get("tree", "")
    tree = tree if tree in trees else next(iter(trees), "")
    unlinked = [s for s in found.enrichment.subjects if s.source == RECORD and not s.concept]
    labels = [each.label for each in unlinked if each.label and each.kind != "time"]
    operation = ChangeTitle(
        found.id,
        tree or None,
        add_notations=_filled("add_notations"),
        add_positions=_filled("add_positions"),
        reject_headings=_filled("reject_headings"),
        link_headings=[(label, text) for label in labels for text in _filled(f"link:{label}")],
        **{name: _filled(name) for name in _TAKING_BACK.values()},
    )
    decisions = [
        (_TAKING_BACK[each.kind], each)
        for each in catalog.decisions.of(found.id)
        if each.kind in (REJECT, LINK) or (each.kind in _TAKING_BACK and each.scope == tree)
    ]
    return answer(
        submit(operation) if request.method == "POST" else FormResult(),
        "editing/title.html",
        lambda _: url_for("editing.title", identifier=found.id, tree=tree or None),
        title=found,
        trees=trees,
        tree=tree,
        unlinked={label: choices.for_heading(label) for label in labels},
        decisions=decisions,
        rejected={each.rejected_as: each for each in found.enrichment.rejected},
    )


def _filled(name: str) -> list[str]:
    return [text for text in request.form.getlist(name) if text.strip()]
