"""`enrich edit`: changes a tree, or one title's place or headings."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from enrich.cli import common
from enrich.text import counted

if TYPE_CHECKING:
    from enrich.editing.operations import Operation
    from enrich.editing.preview import ChangedTitle, Outcome

F = TypeVar("F", bound=Callable[..., Any])

_MOST_LINES = 12
_EFFECTS = {
    "gain": "gaining a heading or class",
    "lose": "losing a heading or class",
    "move": "changing position",
    "new_mark": "in need of a new shelf mark",
}

dry_run_option = click.option("--dry-run", is_flag=True, help="Show the effect; change nothing.")


def _repeatable(flag: str, name: str, metavar: str, text: str, **more: Any) -> Callable[[F], F]:
    return click.option(flag, name, metavar=metavar, multiple=True, help=text, **more)


@click.command("edit")
@click.argument("tree", required=False)
@click.argument("position", required=False)
@_repeatable("--add-heading", "add_headings", "GND", "Add a heading for all titles here.")
@_repeatable("--part-heading", "part_headings", "GND", "Add it for the titles that name it.")
@_repeatable("--block-heading", "block_headings", "GND", "Keep a heading from passing down.")
@_repeatable("--remove-heading", "remove_headings", "GND", "Remove a heading, by number or text.")
@_repeatable("--add-text", "add_texts", "TEXT", "Add a heading that the GND lacks, blocked.")
@_repeatable("--add-candidate", "add_candidates", "TEXT", "Add one to be reported to the GND.")
@_repeatable("--add-class", "add_classes", "BK", "Add a class, or unblock it.")
@_repeatable("--block-class", "block_classes", "BK", "Keep a class from passing down.")
@_repeatable("--remove-class", "remove_classes", "BK", "Remove a class.")
@click.option("--label", metavar="TEXT", help="Rename the position.")
@click.option("--range", metavar="TEXT", help="Set its range or notation.")
@_repeatable("--range-from", "range_from", "ID", "Widen the range to this title's shelf marks.")
@_repeatable("--note", "notes", "TEXT", "Set its notes; '' leaves none.")
@_repeatable("--other-label", "other_labels", "TEXT", "Set its other labels; '' leaves none.")
@click.option("--linked/--not-linked", "holds_titles", default=None, help="Let it take titles.")
@click.option("--move-to", "parent", metavar="POSITION", help="Give it this parent; '' is the top.")
@click.option("--new", is_flag=True, help="Add a position under POSITION, or where it fits.")
@click.option("--merge-into", "into", metavar="POSITION", help="Merge it into this position.")
@click.option("--delete", is_flag=True, help="Delete it; the positions below move up.")
@click.option("--with-children", is_flag=True, help="With --delete: delete those too.")
@click.option("--comment", metavar="TEXT", help="Comment on the finding at the position.")
@click.option("--finding", metavar="KIND", help="With --comment: which one, if there are several.")
@click.option("--title", metavar="ID", help="Change this title, with the options below.")
@_repeatable("--add-notation", "add_notations", "TEXT", "Give the title a notation in TREE.")
@_repeatable("--remove-notation", "remove_notations", "TEXT", "Take that back.")
@_repeatable("--add-position", "add_positions", "POSITION", "Put the title at a position.")
@_repeatable("--remove-position", "remove_positions", "POSITION", "Take that back.")
@_repeatable("--reject-heading", "reject_headings", "GND", "Refuse a transferred heading for it.")
@_repeatable("--restore-heading", "restore_headings", "GND", "Take that back.")
@_repeatable("--link-heading", "link_headings", "TEXT GND", "Link a heading of its own.", nargs=2)
@_repeatable("--unlink-heading", "unlink_headings", "TEXT", "Take that back.")
@dry_run_option
@common.json_option
@common.catalog_option
def command(dry_run: bool, as_json: bool, catalog: Path, **options: Any) -> None:
    """Change a position of a tree, or one title's place or headings.

    POSITION is an identifier, a notation or a label. Options for headings and classes may be
    repeated. `enrich undo` takes an edit back.

    \b
      enrich edit ark 57193644X --add-heading 4002851-3 --dry-run
      enrich edit ark --new --range "Sg 3041 - Sg 3099" --label Klosterkirchen
      enrich edit --title 421599901 --reject-heading 4030702-5
    """
    apply_operation(catalog, _operation(options), dry_run, as_json)


def apply_operation(catalog: Path, operation: "Operation", dry_run: bool, as_json: bool) -> None:
    """Applies an operation, and prints its outcome."""
    from enrich.cli.progress import TerminalProgress
    from enrich.editing.edit import edit

    with TerminalProgress() as listener:
        outcome = edit(catalog, operation, dry_run=dry_run, listener=listener)
    for finding in outcome.new_findings[:_MOST_LINES]:
        common.warn(f"{finding.kind}: {finding.message}")
    if as_json:
        common.print_json(outcome.as_json())
    else:
        print_outcome(outcome)


def _operation(options: dict[str, Any]) -> "Operation":
    from enrich.editing import operations

    given = {
        name: value
        for name, value in options.items()
        if value not in (None, ()) and (value is not False or name == "holds_titles")
    }
    kinds: dict[str, Any] = {
        "title": operations.ChangeTitle,
        "new": operations.AddPosition,
        "into": operations.MergePosition,
        "delete": operations.DeletePosition,
        "comment": operations.CommentOnFinding,
    }
    chosen = next((name for name in kinds if name in given), None)
    kind = kinds[chosen] if chosen else operations.ChangePosition
    if not given.keys() - {"tree", "position", "title"}:
        raise click.UsageError("say what is to change; --help lists the options")
    if chosen in ("new", "delete"):
        del given[chosen]
    if chosen == "new" and "position" in given and "parent" not in given:
        given["parent"] = given.pop("position")
    if chosen == "comment":
        given.setdefault("position", None)
    if strays := sorted(given.keys() - set(kind.__struct_fields__)):
        other = _flag(chosen) if chosen else "a change of a position; see --help"
        raise click.UsageError(f"{_flag(strays[0])} does not go with {other}")
    for needed in ("tree", "position") if chosen != "title" else ():
        if needed in kind.__struct_fields__ and needed not in given:
            raise click.UsageError(f"Missing argument '{needed.upper()}'.")
    operation: Operation = kind(**given)
    return operation


def _flag(name: str) -> str:
    parameter = next(each for each in command.params if each.name == name)
    return parameter.opts[0] if isinstance(parameter, click.Option) else name.upper()


def print_outcome(outcome: "Outcome") -> None:
    """Prints what an edit did, or would do."""
    report = outcome.report
    if not outcome.steps and report.entry is None:
        common.say("It is so already. Nothing was changed.")
        return
    if report.dry_run:
        common.say("Dry run: this is what would happen. Nothing was changed.")
        common.say()
    lines = [f"{what}: {message}" if what else outcome.summary for what, message in outcome.steps]
    _some(lines, "")
    if len(lines) > _MOST_LINES and not outcome.summary.endswith(" more"):
        common.say(outcome.summary)
    common.say()
    verb = "would change" if report.dry_run else "changed"
    common.say(f"{counted(report.changed, 'title')} {verb}")
    _some([f"+ {name} ({count:,})" for name, count in outcome.gained.most_common()], "  ")
    _some([f"- {name} ({count:,})" for name, count in outcome.lost.most_common()], "  ")
    for name, effect in outcome.effects.items():
        if effect.titles:
            common.say(f"{counted(effect.titles, 'title')} {_EFFECTS[name]}")
        for example in effect.examples:
            common.say(f"  {example.id}  {example.title or ''}: {_detail(name, example)}")
    if outcome.newly_unplaced:
        common.say(f"{counted(outcome.newly_unplaced, 'title')} left without a position")
    _some([f"Mended: {each.message}" for each in outcome.mended_findings], "")
    if report.entry and outcome.steps and outcome.steps[0][0]:
        common.say()
        common.say(f"This is edit {report.entry}. `enrich undo {report.entry}` takes it back.")


def _detail(effect: str, example: "ChangedTitle") -> str:
    if effect == "move":
        ends = (example.positions_before, example.positions_after)
        return " → ".join(", ".join(names) or "unplaced" for names in ends)
    details = {"gain": example.gains, "lose": example.loses, "new_mark": example.stale_marks}
    return "; ".join(details[effect])


def _some(lines: list[str], indent: str) -> None:
    for line in lines[:_MOST_LINES]:
        common.say(indent + line)
    if len(lines) > _MOST_LINES:
        common.say(f"{indent}… and {len(lines) - _MOST_LINES:,} more")
