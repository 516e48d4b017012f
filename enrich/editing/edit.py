"""Applies one operation, or only shows what it would do."""

from datetime import date

from enrich.catalog.findings import finding_key
from enrich.catalog.history import HistoryEntry
from enrich.catalog.trees import COMMENT
from enrich.editing import merge_delete, operations, positions, summaries, title_decisions
from enrich.editing.messages import EditRefusedError, Message
from enrich.editing.preview import Outcome, Preview
from enrich.editing.proposal_decisions import decide_proposals
from enrich.editing.summaries import Step
from enrich.editing.workspace import Workspace, clean
from enrich.model.decisions import Decision
from enrich.pipeline.change import UndoConflictError, changing
from enrich.pipeline.inputs import PathLike
from enrich.pipeline.listener import Listener


def edit(
    catalog: PathLike,
    operation: operations.Operation,
    *,
    dry_run: bool = False,
    user: str | None = None,
    listener: Listener | None = None,
) -> Outcome:
    """Applies an operation to a catalog, all or nothing.

    An EditError names the operation's attribute at fault in its `field`.

    wanted = ChangePosition("ark", "57193644X", add_headings=["4002851-3"])
    print(edit("catalog", wanted, dry_run=True).report.changed)
    """
    with changing(catalog, dry_run=dry_run, listener=listener) as change:
        work = Workspace(change)
        position = None
        if isinstance(operation, operations.Undo):
            summary, steps = _undo(work, operation.entry)
            report = change.finish(summary, kind="undo", user=user)
        else:
            position = _apply(work, operation, user)
            steps = summaries.steps(work.edits)
            if isinstance(operation, operations.DecideProposals):
                summary = summaries.summary_of_proposals(operation.tree, work.edits, steps)
            else:
                summary = summaries.summary(steps)
            report = change.finish(summary, user=user)
        outcome = Outcome(report, summary, steps, position)
        Preview(work).fill(outcome)
        return outcome


def _apply(work: Workspace, operation: operations.Operation, user: str | None) -> str | None:
    match operation:
        case operations.ChangePosition():
            return positions.change_position(work, operation)
        case operations.AddPosition():
            return positions.add_position(work, operation)
        case operations.MergePosition():
            return merge_delete.merge_position(work, operation)
        case operations.DeletePosition():
            return merge_delete.delete_position(work, operation)
        case operations.CommentOnFinding():
            return _comment(work, operation, user)
        case operations.DecideProposals():
            decide_proposals(work, operation)
            return None
        case operations.ChangeTitle():
            title_decisions.change_title(work, operation)
            return None
    raise TypeError(f"{operation!r} is no operation")


def _comment(work: Workspace, wanted: operations.CommentOnFinding, user: str | None) -> str | None:
    tree = work.tree(wanted.tree)
    at = work.position(tree, wanted.position).id if wanted.position else None
    if not (text := clean(wanted.comment, "comment")):
        raise EditRefusedError("comment", "the comment is empty")
    keys = {
        finding_key(each)
        for each in work.trees.bare_findings(tree.name)
        if at in (None, each.position, *each.others)
        and wanted.finding in (None, each.kind, finding_key(each))
    }
    if not keys:
        raise EditRefusedError("finding", "there is no such finding; it may have been mended")
    if len(keys) > 1:
        names = ", ".join(sorted(keys)[:8])
        raise EditRefusedError(
            "finding", "there are several findings; name one of %(all)s", all=names
        )
    # The date comes first, as comments are shown in the order of their text.
    signature = ", ".join(filter(None, (date.today().isoformat(), user)))
    work.decide(Decision(keys.pop(), COMMENT, tree.name, f"{signature}: {text}"))
    return at


def _undo(work: Workspace, number: int | None) -> tuple[str, list[Step]]:
    history = work.catalog.history
    number = history.last_edit_in_force() if number is None else number
    if number is None:
        raise EditRefusedError("entry", "there is no edit to undo")
    entry = history.entry(number)
    if entry and entry.kind == "run":
        return _undo_run(work, entry)
    if entry is None or entry.kind != "edit":
        raise EditRefusedError("entry", "the history has no edit %(number)s", number=number)
    if entry.undone_by:
        raise EditRefusedError("entry", "edit %(number)s is undone already", number=number)
    try:
        edits = work.change.edits_to_undo(number)
    except UndoConflictError as conflict:
        raise EditRefusedError(
            "entry",
            "edit %(later)s builds on edit %(number)s; undo that first",
            later=conflict.later,
            number=number,
        ) from conflict
    for each in edits.applied:
        work.note(each.tree, each.id, each.before)
    work.change.undo(number)
    step = Message("edit %(number)s taken back", number=number)
    return f"Edit {number} taken back: {entry.summary}", [("", step)]


def _undo_run(work: Workspace, entry: HistoryEntry) -> tuple[str, list[Step]]:
    history, number = work.catalog.history, entry.number
    names = history.trees_changed_by(number)
    if not names:
        raise EditRefusedError(
            "entry",
            "the history has no edit %(number)s, and keeps no trees of that run",
            number=number,
        )
    if entry.undone_by:
        raise EditRefusedError("entry", "run %(number)s is undone already", number=number)
    later = max(history.last_run_in_force(name) or number for name in names)
    if later != number:
        raise EditRefusedError(
            "entry", "run %(later)s changed the same tree again; undo that first", later=later
        )
    work.change.undo_run(number)
    trees = ", ".join(names)
    step = Message("trees as before run %(number)s: %(trees)s", number=number, trees=trees)
    return f"Trees as before run {number}: {trees}", [("", step)]
