"""The review queue: librarians accept or refuse what `enrich derive` found."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from flask import Blueprint, abort, current_app, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext, ngettext

from enrich.catalog.proposals import ACCEPTED, ProposalTable
from enrich.derive.review import Action, Verdict, review
from enrich.errors import BusyError
from enrich.identifiers import gnd_number
from enrich.model.decisions import DERIVED_MARKS, Derivation, Derived
from enrich.model.enrichment import EnrichedTitle, Subject
from enrich.model.title import Class
from enrich.server import parameters
from enrich.server.context import current_catalog
from enrich.server.parts.accounts import editor_name, editor_required

_PAGE_SIZE = 20
# Counting millions of proposals would slow every page down.
_MOST_COUNTED = 2000
_LISTS = ("waiting", "applied", "decided")
_ACTIONS: dict[str, Action] = {"accept": "accept", "refuse": "refuse", "reopen": "reopen"}


class _Item(NamedTuple):
    title: EnrichedTitle
    key: str
    kind: str
    what: object
    how: Derivation | None
    is_accepted: bool | None = None


blueprint = Blueprint("review", __name__)


@blueprint.route("/review", methods=["GET", "POST"])
@editor_required
def queue() -> ResponseReturnValue:
    shown = parameters.choice("list", _LISTS, _LISTS[0])
    method = parameters.choice("method", DERIVED_MARKS)
    page = parameters.Page.from_request(_PAGE_SIZE)
    if request.method != "POST":
        return _page(shown, method, page, [])
    verdicts = list(_verdicts())
    try:
        _save(verdicts)
    except BusyError:
        return _page(shown, method, page, verdicts), 503
    number = page.number if page.number > 1 else None
    return redirect(url_for(".queue", list=shown, method=method or None, page=number), 303)


def _verdicts() -> Iterator[Verdict]:
    form = request.form
    for at in range(_PAGE_SIZE):
        if (action := form.get(f"verdict-{at}", "leave")) != "leave":
            if action not in _ACTIONS:
                abort(400)
            yield Verdict(form[f"title-{at}"], form[f"key-{at}"], _ACTIONS[action])


def _save(verdicts: list[Verdict]) -> None:
    if not verdicts:
        flash(gettext("Nothing was marked, so nothing was saved."), "warning")
        return
    done = review(current_app.config["CATALOG_PATH"], verdicts, editor_name()).total()
    if done:
        flash(ngettext("%(num)s decision saved.", "%(num)s decisions saved.", done), "good")
    if late := len(verdicts) - done:
        message = ngettext(
            "%(num)s proposal had been decided or withdrawn meanwhile, and stays as it is.",
            "%(num)s proposals had been decided or withdrawn meanwhile, and stay as they are.",
            late,
        )
        flash(message, "warning")


def _page(shown: str, method: str, page: parameters.Page, unsaved: list[Verdict]) -> str:
    table = current_catalog().proposals
    most = page.offset + _MOST_COUNTED
    counts = {
        "waiting": table.count_open(applied=False, method=method, limit=most),
        "applied": table.count_open(applied=True, method=method, limit=most),
        "decided": table.count_decided(most),
    }
    # The list shrinks while it is worked.
    page = replace(page, total=counts[shown])
    page = replace(page, number=min(page.number, page.last))
    if shown == "decided":
        rows = table.decided(page.size, page.offset)
        items = [_item(table, title, key, verdict == ACCEPTED) for title, key, verdict in rows]
    else:
        found = table.open(
            applied=shown == "applied", method=method, limit=page.size, offset=page.offset
        )
        items = [_item(table, each.title, each.key, part=each.parts[0]) for each in found]
    return render_template(
        "review/queue.html",
        shown=shown,
        method=method,
        counts=counts,
        most=most,
        page=page,
        items=items,
        unsaved={(each.title, each.key): each.action for each in unsaved},
    )


def _item(
    table: ProposalTable,
    title: str,
    key: str,
    is_accepted: bool | None = None,
    part: Derived | None = None,
) -> _Item:
    """A verdict outlives its proposal, so the key alone has to be enough."""
    part = part or next((each.parts[0] for each in table.of(title, key)), None)
    catalog = current_catalog()
    kind, _, name = key.partition(":")
    first, _, second = name.partition(":")
    what: object = name
    if kind == "heading":
        label = part and part.heading and part.heading.label
        what = Subject(name, name, label or None) if gnd_number(name) else Subject(label=name)
    elif kind == "class":
        what = (part and part.entry) or Class(first, second)
    elif kind == "position":
        what = (first, second, catalog.trees.path(first, second))
    how = part.derivation if part else None
    return _Item(catalog.title(title), key, kind, what, how, is_accepted)
