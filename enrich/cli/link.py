"""`enrich link`: proposes GND headings and BK classes for the positions of a tree."""

import json
import shlex
from pathlib import Path
from typing import TYPE_CHECKING

import click

from enrich.cli import common
from enrich.cli.edit import dry_run_option, print_outcome
from enrich.text import counted

if TYPE_CHECKING:
    from enrich.linking.run import LinkReport

_POSITIONS_SHOWN, _PROPOSALS_SHOWN = 10, 4


@click.command("link")
@click.argument("tree")
@click.option("--accept", is_flag=True, help="Take the sure proposals, as one edit.")
@click.option(
    "-o",
    "--output",
    metavar="SHEET",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Write the proposals to a workbook, .xlsx or .csv.",
)
@click.option(
    "--from",
    "decided",
    metavar="SHEET",
    type=click.Path(path_type=Path),
    help="Take the decisions and additions in such a workbook, as one edit.",
)
@dry_run_option
@common.json_option
@common.catalog_option
def command(
    tree: str,
    accept: bool,
    output: Path | None,
    decided: Path | None,
    dry_run: bool,
    as_json: bool,
    catalog: Path,
) -> None:
    """Propose GND headings and BK classes for the positions of TREE.

    Without --accept or --from, nothing is changed. `enrich undo` takes the edit back.

    \b
      enrich link local
      enrich link local --accept --dry-run
      enrich link local -o proposals.xlsx
      enrich link local --from proposals.xlsx
    """
    from enrich.cli.progress import TerminalProgress
    from enrich.linking.run import link
    from enrich.linking.workbook_writer import check_workbook_name, write_workbook

    if decided and (accept or output):
        raise click.UsageError(f"--from does not go with {'--accept' if accept else '-o'}")
    if decided:
        _take_workbook(catalog, tree, decided, dry_run, as_json)
        return
    if output:
        check_workbook_name(output)
    with TerminalProgress() as listener:
        report = link(catalog, tree, accept=accept, dry_run=dry_run, listener=listener)
    rows = write_workbook(catalog, tree, report.positions, output) if output else 0
    if as_json:
        for line in report.as_json():
            click.echo(json.dumps(line, ensure_ascii=False))
        return
    _print_counts(report)
    if report.outcome:
        common.say()
        print_outcome(report.outcome)
    elif accept:
        common.say("No proposal is sure. Nothing was changed.")
    elif not output:
        _print_largest(report)
    if output:
        common.say()
        common.say(f"{output} has {counted(rows, 'row')} to decide.")
        again = shlex.join(["enrich", "link", tree, "--from", str(output)])
        common.say(f"Fill in the column Decision. `{again}` then reads your decisions.")
    else:
        _print_next_steps(report, accept and not dry_run)


def _take_workbook(catalog: Path, tree: str, path: Path, dry_run: bool, as_json: bool) -> None:
    from enrich.cli.progress import TerminalProgress
    from enrich.linking.workbook_reader import take_workbook

    with TerminalProgress() as listener:
        outcome = take_workbook(catalog, tree, path, dry_run=dry_run, listener=listener)
    if as_json:
        common.print_json(outcome.as_json())
    elif outcome.steps or outcome.report.entry:
        print_outcome(outcome)
    else:
        common.say(f"{path} has no new decision. Nothing was changed.")


def _print_counts(report: "LinkReport") -> None:
    proposals = [each for position in report.positions for each in position.proposals]
    sure = sum(each.sure for each in proposals)
    common.say(f"Tree {report.tree}")
    for count, what in (
        (len(report.positions), "positions"),
        (sum(bool(each.proposals) for each in report.positions), "with a proposal"),
        (sure, "proposals that are sure"),
        (len(proposals) - sure, "proposals that need a look"),
    ):
        common.say(f"{count:>11,}  {what}")


def _print_largest(report: "LinkReport") -> None:
    waiting = sorted((p for p in report.positions if p.proposals), key=lambda p: -p.titles)
    if waiting:
        common.say()
        common.say("The positions that reach most titles")
    for position in waiting[:_POSITIONS_SHOWN]:
        name = " ".join(filter(None, (position.notation or position.id, position.label)))
        common.say(f"  {name} ({counted(position.titles, 'title')})")
        for each in position.proposals[:_PROPOSALS_SHOWN]:
            score = f"{min(each.score, 0.99):4.0%} {'sure' if each.sure else '':4}"
            target = " ".join(filter(None, (each.gnd or f"BK {each.bk}", each.label)))
            common.say(f"    {score}  {each.scope:6} {target}")
            common.say(f"               {each.because}")
        if (more := len(position.proposals) - _PROPOSALS_SHOWN) > 0:
            common.say(f"    … and {more:,} more")


def _print_next_steps(report: "LinkReport", accepted: bool) -> None:
    command = f"enrich link {shlex.quote(report.tree)}"
    sure = {each.sure for position in report.positions for each in position.proposals}
    if sure:
        common.say()
    if True in sure and not accepted:
        common.say(f"`{command} --accept` takes the sure ones; with --dry-run it shows the effect.")
    if False in sure:
        common.say(f"`{command} -o proposals.xlsx` writes all proposals to a workbook.")
