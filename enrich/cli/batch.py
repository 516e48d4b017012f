"""`enrich batch`: enriches titles in chunks without keeping them, here or on a cluster."""

from pathlib import Path
from typing import Any

import click

from enrich.batch.folder import SUFFIXES
from enrich.batch.job import BatchReport, run_batch
from enrich.cli import common
from enrich.cli.progress import TerminalProgress
from enrich.cli.report import print_gains, row, row_if_any
from enrich.cli.run import owner_option, tree_option
from enrich.model.reasons import REASONS
from enrich.output_files import refuse_inside


@click.command("batch")
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@click.option(
    "-o",
    "--output",
    required=True,
    metavar="DIR",
    type=click.Path(file_okay=False, path_type=Path),
    help="The folder for the parts.",
)
@click.option("--to", type=click.Choice(list(SUFFIXES)), default="jsonl", show_default=True)
@click.option("--enriched", "enriched_only", is_flag=True, help="Only titles that gain something.")
@tree_option
@owner_option
@click.option("--cluster", metavar="ADDRESS", help="A Dask scheduler, such as tcp://head:8786.")
@click.option(
    "--chunk-size",
    metavar="N",
    type=click.IntRange(1),
    default=10_000,
    show_default=True,
    help="Records in a part.",
)
@common.format_option
@common.encoding_option
@common.workers_option
@common.catalog_option
@common.json_option
def command(as_json: bool, **options: Any) -> None:
    """Enrich titles in chunks, without keeping them. Called again, it goes on where it stopped.

    The trees and authority records are those of --tree and the files, or else the catalog's.
    """
    refuse_inside(options["output"], options["catalog"])
    with TerminalProgress() as terminal:
        report = run_batch(listener=terminal, **options)
    if as_json:
        common.print_json(vars(report))
    else:
        _print(report, options["output"])
    if report.rejected:
        raise SystemExit(common.SOME_REJECTED)


def _print(report: BatchReport, output: Path) -> None:
    earlier = f"{report.resumed:,} from an earlier call" if report.resumed else ""
    row(report.parts, f"part(s) in {output}", earlier)
    row(report.titles, "title(s)")
    print_gains(report)
    for reason, count in report.unplaced.items():
        row(count, f"unplaced: {REASONS[reason]}")
    for what, count in report.left_out.items():
        row(count, f"left out: {what}")
    row_if_any(report.rejected, "damaged record(s) rejected", f"see {output / 'set-aside'}")
