"""`enrich deliver`: writes what the library has not been sent yet."""

from pathlib import Path

import click

from enrich.cli import common
from enrich.delivery.draft import DeliveryReport
from enrich.delivery.run import deliver
from enrich.export.records import FORMS
from enrich.text import counted


@click.command("deliver")
@click.option("--to", type=click.Choice(list(FORMS)), help="The format.")
@click.option(
    "-o",
    "--output",
    metavar="FILE",
    type=click.Path(dir_okay=False, path_type=Path),
    help="The file to write.",
)
@click.option("--dry-run", is_flag=True, help="Tell what would be sent, and write nothing.")
@click.option("--allow-removals", is_flag=True, help="Deliver even if much is removed.")
@click.option("--again", metavar="N", type=click.IntRange(1), help="Write delivery N once more.")
@click.option(
    "--sent-until",
    metavar="N",
    type=click.IntRange(1),
    help="Note that `enrich export` has sent everything up to entry N of the history.",
)
@common.workers_option
@common.json_option
@common.catalog_option
def command(
    to: str | None,
    output: Path | None,
    dry_run: bool,
    allow_removals: bool,
    again: int | None,
    sent_until: int | None,
    workers: int | None,
    as_json: bool,
    catalog: Path,
) -> None:
    """Write what the library has not been sent yet, and note it as sent."""
    if not (to or again):
        raise click.UsageError("name the format with --to")
    if sent_until and (again or output):
        raise click.UsageError("--sent-until writes no file; leave out -o and --again")
    if str(output) == "-" or not (output or dry_run or sent_until):
        raise click.UsageError("name the file to write with -o")
    report = deliver(
        catalog,
        to,
        output,
        dry_run=dry_run,
        allow_removals=allow_removals,
        again=again,
        sent_until=sent_until,
        warn=common.warn,
        workers=workers,
    )
    if as_json:
        common.print_json(report.as_json())
    else:
        _print(report, output, bool(again))


def _print(report: DeliveryReport, output: Path | None, is_repeated: bool) -> None:
    counts = (
        f"{counted(report.titles, 'title')}, {counted(report.added, 'field')} added, "
        f"{report.removed:,} removed"
    )
    if not report.titles:
        common.say("Nothing to send.")
    elif report.dry_run:
        common.say(f"Dry run: {counts}. Nothing was written or noted.")
    elif output:
        common.say(f"Delivery {report.number}{' again' * is_repeated}: {counts}, in {output}.")
    else:
        common.say(f"Noted as sent: {counts}.")
    if report.removal_examples:
        common.say("Removed, for example:")
    for example in report.removal_examples:
        common.say(f"  {example}")
