"""The spot check: librarians judge added headings that are drawn at random."""

from collections.abc import Iterator

from flask import Blueprint, abort, current_app, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext, ngettext

from enrich.catalog.spot_checks import SpotCheck
from enrich.catalog.writer import CatalogWriter
from enrich.derive.spot_check import AddedHeading, added_heading, draw, spot_check_report
from enrich.errors import BusyError
from enrich.server import code_labels, parameters
from enrich.server.context import current_catalog
from enrich.server.parts.accounts import editor_name, editor_required
from enrich.server.trees import systematics

_DRAWN = 10
_WRONG_PER_PAGE = 50
_VERDICTS = ("accept", "refuse", "leave")

blueprint = Blueprint("spot_check", __name__, url_prefix="/spot-check")


@blueprint.route("", methods=["GET", "POST"])
@editor_required
def sample() -> ResponseReturnValue:
    source = parameters.choice("source", _sources())
    scope = parameters.choice("scope", ("whole", "part"))
    if request.method != "POST":
        drawn = draw(current_catalog(), _DRAWN, source=source, scope=scope)
        return _sample_page([(each, "leave") for each in drawn], source, scope)
    marked = list(_marked())
    of_all, user = not (source or scope), editor_name()
    checks = [
        SpotCheck(each.title.id, each.subject.rejected_as, verdict == "accept", of_all, user)
        for each, verdict in marked
        if verdict != "leave"
    ]
    if checks:
        try:
            with CatalogWriter(current_app.config["CATALOG_PATH"]) as writer:
                writer.spot_checks.put(checks)
                writer.commit()
        except BusyError:
            return _sample_page(marked, source, scope), 503
        flash(ngettext("%(num)s verdict saved.", "%(num)s verdicts saved.", len(checks)), "good")
    return redirect(url_for(".sample", source=source or None, scope=scope or None), 303)


@blueprint.route("/results", methods=["GET", "POST"])
@editor_required
def results() -> ResponseReturnValue:
    if request.method == "POST":
        _take_back()
        return redirect(url_for(".results"), 303)
    report = spot_check_report(current_catalog())
    page = parameters.Page.from_request(_WRONG_PER_PAGE).of(len(report.wrong))
    return render_template(
        "spot_check/results.html",
        report=report,
        sources=_sources(),
        page=page,
        wrong=[(each, _position(each)) for each in report.wrong[page.offset :][: page.size]],
    )


def _sources() -> dict[str, object]:
    return {name: tree.label for name, tree in systematics().items()} | dict(code_labels.METHODS)


def _position(added: AddedHeading) -> object:
    subject = added.subject
    return subject.position and current_catalog().trees.position(subject.source, subject.position)


def _marked() -> Iterator[tuple[AddedHeading, str]]:
    form = request.form
    for at in range(_DRAWN):
        if (verdict := form.get(f"verdict-{at}")) is None:
            continue
        if verdict not in _VERDICTS:
            abort(400)
        if added := added_heading(current_catalog(), form[f"title-{at}"], form[f"heading-{at}"]):
            yield added, verdict


def _take_back() -> None:
    """Removes one verdict, or all of them."""
    form = request.form
    try:
        with CatalogWriter(current_app.config["CATALOG_PATH"]) as writer:
            if "all" in form:
                writer.spot_checks.clear()
            else:
                writer.spot_checks.remove(form["title"], form["heading"])
            writer.commit()
    except BusyError:
        flash(gettext("The catalog is being changed. Please try again in a moment."), "error")


def _sample_page(items: list[tuple[AddedHeading, str]], source: str, scope: str) -> str:
    catalog = current_catalog()
    return render_template(
        "spot_check/sample.html",
        items=items,
        report=spot_check_report(catalog),
        sources=_sources(),
        source=source,
        scope=scope,
    )
