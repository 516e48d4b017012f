"""Changes, adds, merges and deletes a position."""

from flask import abort, request, url_for
from flask.typing import ResponseReturnValue

from enrich.editing.operations import (
    AddPosition,
    ChangePosition,
    DeletePosition,
    MergePosition,
    Operation,
    version_of,
)
from enrich.editing.preview import Outcome
from enrich.editing.ranges import Ranges
from enrich.model.tree import Position
from enrich.server import parameters
from enrich.server.context import current_catalog
from enrich.server.parts.editing.position_form import NewRow, PositionForm
from enrich.server.parts.editing.submission import FormResult, answer, submit
from enrich.server.trees import TreeView

_NEIGHBOURS = 100


def position(tree: str, position: str) -> ResponseReturnValue:
    view = _view(tree)
    path = view.path(position)
    form = PositionForm(path[-1])
    if request.method != "POST":
        _propose(view, form, path[-1].notation)
    operation = ChangePosition(tree, position, version=_version(), **form.content())
    return _page("position", view, path, operation, form=form)


def new(tree: str) -> ResponseReturnValue:
    view = _view(tree)
    path = view.path(parameters.text("parent"))
    form = PositionForm(Position("", parent=path[-1].id if path else None))
    if request.method != "POST":
        _propose(view, form, None)
    content = form.content()
    content["parent"] = form.values["parent"].strip() or None
    return _page("position", view, path, AddPosition(tree, **content), form=form)


def merge(tree: str, position: str) -> ResponseReturnValue:
    view = _view(tree)
    operation = MergePosition(tree, position, request.values.get("into", ""), _version())
    return _page("merge", view, view.path(position), operation)


def delete(tree: str, position: str) -> ResponseReturnValue:
    view = _view(tree)
    operation = DeletePosition(tree, position, "with_children" in request.form, _version())
    return _page("delete", view, view.path(position), operation)


def _page(
    name: str,
    view: TreeView,
    path: list[Position],
    operation: Operation,
    form: PositionForm | None = None,
) -> ResponseReturnValue:
    def onward(outcome: Outcome) -> str:
        if outcome.position is None:
            return url_for("history.entries")
        return url_for("editing.position", tree=view.name, position=outcome.position)

    return answer(
        submit(operation) if request.method == "POST" else FormResult(),
        f"editing/{name}.html",
        onward,
        view=view,
        tree=view.stored,
        path=path,
        position=path[-1] if path else None,
        version=version_of(path[-1]) if path else "",
        neighbours=_neighbours(view, path),
        operation=operation,
        form=form,
    )


def _view(tree: str) -> TreeView:
    view = TreeView(tree)
    if view.stored.is_thesaurus:
        abort(404)
    return view


def _version() -> str:
    return request.form.get("version", "")


def _propose(view: TreeView, form: PositionForm, notation: str | None) -> None:
    """Fills in what a work list asks for: a range for some titles, the link flag, a heading."""
    catalog = current_catalog()
    if titles := parameters.texts("title"):
        ranges = Ranges(catalog.trees, view.stored)
        marks = [m for each in titles for m in ranges.marks_of(catalog.title(each).description)]
        if proposal := ranges.around(filter(None, (notation, *marks))):
            form.changed["range"] = proposal
    if parameters.flag("link"):
        form.changed["holds_titles"] = "yes"
    if heading := parameters.text("heading"):
        form.rows["heading"].insert(0, NewRow("heading", heading))
    if (name := f"heading:{parameters.text('replace')}") in form.stored:
        if form.stored[name] in ("text", "blocked"):
            form.rows["heading"][0].state = "blocked"
        elif form.stored[name] == "part":
            form.rows["heading"][0].state = "part"
        form.changed[name] = "remove"


def _neighbours(view: TreeView, path: list[Position]) -> list[Position]:
    """Offered as a new parent or for a merge: those above it, beside it and beside its parent."""
    found = {each.id: each for each in path[:-1]}
    for step in path[:-3:-1]:
        skipped = max(0, view.outline.count_siblings_before(step) - _NEIGHBOURS // 2)
        found |= {c.id: c for c in view.outline.children(step.parent, skipped, _NEIGHBOURS)}
    return [each for each in found.values() if each.id != path[-1].id]
