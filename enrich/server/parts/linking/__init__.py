"""Linking a tree to the GND: librarians decide on the proposals, a position at a time."""

from collections.abc import Iterator
from itertools import islice

from flask import Blueprint, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext, ngettext

from enrich.catalog.tally_keys import TOTAL
from enrich.editing.operations import DecideProposals, ProposalDecision, Undo
from enrich.linking.worklist import OpenProposal, TitleSample, Worklist, namesakes
from enrich.model.tree import SCOPES, Position, Scope
from enrich.server import parameters
from enrich.server.concepts import linker
from enrich.server.context import current_catalog
from enrich.server.frame import fill_slot
from enrich.server.languages import number
from enrich.server.parts.accounts import editor_required
from enrich.server.parts.editing import choices
from enrich.server.parts.editing.submission import FormResult, submit
from enrich.server.parts.linking.background import proposal_job
from enrich.server.trees import TreeView, systematics

_NEXT_SHOWN = 5
_SECONDS_TO_RELOAD = "3"
_SCOPES: dict[str, Scope] = {scope: scope for scope in SCOPES}

blueprint = Blueprint("linking", __name__, url_prefix="/link")
fill_slot(blueprint, "position", "linking/of_position.html", order=11)


@blueprint.get("")
@editor_required
def start() -> ResponseReturnValue:
    if not systematics():
        abort(404, gettext("The catalog has no classification yet. `enrich run --tree` loads one."))
    return redirect(url_for(".position", tree=next(iter(systematics()))), 303)


@blueprint.route("/<tree>", methods=["GET", "POST"])
@editor_required
def position(tree: str) -> ResponseReturnValue:
    """Shows the position `at`, or else the first that is open, `after` another if one is named."""
    view = TreeView(tree)
    if tree not in systematics():
        abort(404)
    job = proposal_job(tree, anew="anew" in request.form)
    if "anew" in request.form:
        return _redirect(tree)
    if job.ranked is None:
        is_working = job.is_alive() or job.ranked is not None
        page = render_template("linking/waiting.html", tree=tree, job=job, is_working=is_working)
        # A form that came too early can be sent again, so its page must not replace itself.
        reloads = is_working and request.method != "POST"
        return (page, 202, {"Refresh": _SECONDS_TO_RELOAD}) if reloads else (page, 503)
    worklist = Worklist(current_catalog(), linker(), tree, job.ranked)
    if at := parameters.text("at"):
        shown: Position | None = view.path(at)[-1]
    else:
        shown = next(worklist.positions(parameters.text("after"), bare=_is_bare()), None)
    result = FormResult()
    if request.method == "POST":
        if "undo" in request.form:
            result = submit(Undo(parameters.whole_number("saved") or abort(400)), save=True)
            if result.saved:
                flash(gettext("Your last decisions were undone."), "good")
                return _redirect(tree, at=parameters.text("after"))
        elif shown and at:
            decisions = list(_decisions(shown, worklist.open_at(shown)))
            if not decisions:
                return _redirect(tree, after=at)
            result = submit(DecideProposals(tree, decisions), save=True)
            if result.saved:
                _tell_saved(result.saved.report.changed)
                return _redirect(tree, after=at, saved=result.saved.report.entry)
    return _page(view, worklist, shown, result), result.status


def _is_bare() -> bool:
    return bool(parameters.choice("list", ["bare"]))


def _redirect(tree: str, **place: str | int | None) -> ResponseReturnValue:
    query = {"list": "bare" if _is_bare() else None, **place}
    return redirect(url_for(".position", tree=tree, **query), 303)  # type: ignore[arg-type]


def _decisions(at: Position, still_open: list[OpenProposal]) -> Iterator[ProposalDecision]:
    form = request.form
    proposals = {f"verdict-{each.key}": each for each in still_open}
    for name, verdict in form.items():
        if not name.startswith("verdict-") or verdict == "leave":
            continue
        if verdict != "refuse" and verdict not in _SCOPES:
            abort(400)
        if name not in proposals:
            flash(gettext("A proposal had been decided meanwhile, and stays as it is."), "warning")
            continue
        proposal, scope = proposals[name].proposal, _SCOPES.get(verdict)
        gnd = form.get(f"instead-{proposals[name].key}") or proposal.gnd
        if gnd != proposal.gnd:
            yield ProposalDecision(at.id, proposal.gnd)
        yield ProposalDecision(
            at.id, gnd, proposal.bk, scope, False, proposal.replaces, proposal.form
        )
    if added := form.get("picked") or form.get("added", "").strip():
        scope = _SCOPES.get(form.get("added-scope", "")) or abort(400)
        yield ProposalDecision(at.id, added, scope=scope)


def _tell_saved(changed: int) -> None:
    message = ngettext(
        "Saved. %(shown)s title changed.",
        "Saved. %(shown)s titles changed.",
        changed,
        shown=number(changed),
    )
    flash(message, "good")


def _page(view: TreeView, worklist: Worklist, shown: Position | None, result: FormResult) -> str:
    catalog, bare = current_catalog(), _is_bare()
    added = request.form.get("added", "").strip()
    return render_template(
        "linking/position.html",
        view=view,
        tree=systematics()[view.name],
        trees=systematics(),
        bare=bare,
        position=shown,
        items=worklist.open_at(shown) if shown else [],
        sample=shown and TitleSample(catalog, view.name, shown.id),
        coming=shown and list(islice(worklist.positions(shown.id, bare=bare), _NEXT_SHOWN)),
        concept=linker().concept,
        namesakes=lambda concept: namesakes(catalog, linker(), concept),
        covered=catalog.tallies.count(TOTAL, "enriched"),
        total=catalog.tallies.count(TOTAL, "titles"),
        saved=parameters.whole_number("saved"),
        result=result,
        choices=choices.for_heading(added) if added and result.status == 400 else [],
    )
