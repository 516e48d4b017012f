"""Lists the runs and edits, and takes back an edit or a run's trees."""

from datetime import datetime

from flask import Blueprint, abort, render_template, request, url_for
from flask.typing import ResponseReturnValue

from enrich.catalog.history import HistoryEntry
from enrich.editing.operations import Undo
from enrich.editing.summaries import Step, steps
from enrich.server.context import current_catalog
from enrich.server.parameters import Page
from enrich.server.parts.accounts import editor_required
from enrich.server.parts.editing.submission import answer, submit

blueprint = Blueprint("history", __name__, url_prefix="/edit")

_PAGE = 40


@blueprint.get("/history")
@editor_required
def entries() -> str:
    table = current_catalog().history
    page = Page.from_request(_PAGE).of(table.last_number())
    rows = [(entry, _clock(entry), _steps(entry)) for entry in table.latest(page.size, page.offset)]
    runs = {entry.number for entry, _, _ in rows if table.trees_changed_by(entry.number)}
    return render_template("editing/history.html", rows=rows, runs_with_trees=runs, page=page)


@blueprint.route("/undo/<int:number>", methods=["GET", "POST"])
@editor_required
def undo(number: int) -> ResponseReturnValue:
    entry = current_catalog().history.entry(number) or abort(404)
    return answer(
        submit(Undo(number), save=None if request.method == "POST" else False),
        "editing/undo.html",
        lambda _: url_for("history.entries"),
        entry=entry,
        steps=_steps(entry),
    )


def _clock(entry: HistoryEntry) -> str:
    return f"{datetime.fromisoformat(entry.finished).astimezone():%H:%M}"


def _steps(entry: HistoryEntry) -> list[Step]:
    """Empty where only the entry's own summary tells what it did, as in a thesaurus."""
    edits = current_catalog().lookups.edits_of(entry.number)
    versions = (one for e in (edits.intended if edits else ()) for one in (e.before, e.after))
    return steps(edits) if edits and not any(one and one.term for one in versions) else []
