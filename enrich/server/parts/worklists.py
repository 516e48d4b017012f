"""Work lists. Each entry leads to the form that settles it."""

from collections import Counter
from collections.abc import Sequence
from itertools import islice
from typing import Any

from flask import Blueprint, render_template, request, url_for
from flask.typing import ResponseReturnValue

from enrich.catalog.findings import finding_key
from enrich.catalog.lookups import Gap
from enrich.editing import worklists
from enrich.editing.operations import CommentOnFinding
from enrich.editing.ranges import Ranges
from enrich.editing.typeahead import concept_choice
from enrich.editing.worklists import OpenHeading
from enrich.server import parameters
from enrich.server.concepts import linker
from enrich.server.context import current_catalog, per_generation
from enrich.server.parameters import Page
from enrich.server.parts.accounts import editor_required
from enrich.server.parts.editing.submission import FormResult, answer, submit
from enrich.server.trees import TreeView, systematics
from enrich.server.urls import url_with

blueprint = Blueprint("worklists", __name__, url_prefix="/edit/lists")

_PAGE = 50
_TITLES_OF_A_GAP = 100


@blueprint.get("")
@editor_required
def overview() -> str:
    rows = [
        {
            "tree": tree,
            "gaps": sum(gap.titles for gap in _gaps(name)),
            "candidates": len(_candidates(name)),
            "ambiguous": len(_ambiguous(name)),
            "findings": len(current_catalog().trees.bare_findings(name)),
        }
        for name, tree in systematics().items()
    ]
    return render_template("worklists/overview.html", rows=rows, in_records=len(_in_records()))


@blueprint.get("/gaps/<tree>")
@editor_required
def gaps(tree: str) -> str:
    view = TreeView(tree)
    return render_template("worklists/gaps.html", view=view, **_paged(_gaps(tree)))


@blueprint.get("/gaps/<tree>/<reason>")
@editor_required
def gap(tree: str, reason: str) -> str:
    view, catalog = TreeView(tree), current_catalog()
    wanted = (reason, parameters.text("nearest") or None)
    found = next((each for each in _gaps(tree) if each[:2] == wanted), Gap(*wanted, 0, None))
    page = Page.from_request(_TITLES_OF_A_GAP).of(found.titles)
    rows = catalog.lookups.in_gap(tree, found, page.offset, page.size)
    ranges = Ranges(catalog.trees, view.stored)
    rows.sort(key=lambda row: ranges.sort_key(row[1]))
    titles = [(catalog.enrichments.title(key), mark) for key, mark in rows]
    return render_template("worklists/gap.html", view=view, gap=found, page=page, rows=titles)


@blueprint.get("/candidates/<tree>")
@editor_required
def candidates(tree: str) -> str:
    return _headings(TreeView(tree), _candidates(tree))


@blueprint.get("/ambiguous/<tree>")
@editor_required
def ambiguous(tree: str) -> str:
    return _headings(TreeView(tree), _ambiguous(tree))


@blueprint.get("/ambiguous")
@editor_required
def in_records() -> str:
    if label := parameters.text("heading"):
        count = next((each.titles for each in _in_records() if each.label == label), 0)
        page = Page.from_request(_PAGE).of(count)
        found = worklists.titles_with_ambiguous(current_catalog(), label)
        titles = list(islice(found, page.offset, min(count, page.offset + page.size)))
        return render_template("worklists/titles.html", label=label, page=page, rows=titles)
    return _headings(None, _in_records())


@blueprint.route("/findings/<tree>", methods=["GET", "POST"])
@editor_required
def findings(tree: str) -> ResponseReturnValue:
    view, trees = TreeView(tree), current_catalog().trees
    result = FormResult()
    if request.method == "POST":
        comment, key = (request.form.get(name, "") for name in ("comment", "finding"))
        result = submit(CommentOnFinding(tree, None, comment, key), save=True)
    found = trees.bare_findings(tree)
    kind, at = parameters.text("kind"), parameters.text("position")
    chosen = [f for f in found if kind in ("", f.kind) and at in ("", f.position, *f.others)]
    return answer(
        result,
        "worklists/findings.html",
        lambda _: url_for("worklists.findings", tree=tree) + url_with(),
        view=view,
        counts=dict(Counter(each.kind for each in found)),
        kind=kind,
        comments=trees.comments(tree),
        key_of=finding_key,
        **_paged(chosen),
    )


def _headings(view: TreeView | None, entries: list[OpenHeading]) -> str:
    def named(identifier: str) -> str | None:
        concept = linker().concept(identifier)
        return concept_choice(concept).value if concept.gnd else None

    return render_template("worklists/headings.html", view=view, named=named, **_paged(entries))


def _paged(entries: Sequence[object]) -> dict[str, Any]:
    page = Page.from_request(_PAGE).of(len(entries))
    return {"page": page, "rows": entries[page.offset : page.offset + page.size]}


def _gaps(tree: str) -> list[Gap]:
    return per_generation(("gaps", tree), lambda: current_catalog().lookups.gaps(tree))


def _unnumbered(tree: str) -> list[OpenHeading]:
    return per_generation(
        ("unnumbered", tree),
        lambda: worklists.unnumbered_headings(current_catalog(), linker(), tree),
    )


def _candidates(tree: str) -> list[OpenHeading]:
    return [each for each in _unnumbered(tree) if each.is_marked or each.passes]


def _ambiguous(tree: str) -> list[OpenHeading]:
    return [each for each in _unnumbered(tree) if each.choices]


def _in_records() -> list[OpenHeading]:
    return per_generation(
        "ambiguous", lambda: worklists.ambiguous_in_records(current_catalog(), linker())
    )
