"""`enrich rebuild`: derives the graph and the index anew from the stored records."""

from pathlib import Path

import click

from enrich.cli import common
from enrich.cli.progress import TerminalProgress
from enrich.cli.report import print_report
from enrich.pipeline.run import run


@click.command("rebuild")
@common.workers_option
@common.catalog_option
@common.json_option
def command(workers: int | None, catalog: Path, as_json: bool) -> None:
    """Map the stored records again, and derive the enrichment, the graph and the index anew.

    Trees, edits, history and accounts stay. Readers keep the old state until it is done.
    """
    with TerminalProgress() as terminal:
        report = run(catalog, rebuild=True, workers=workers, listener=terminal)
    if as_json:
        common.print_json(report.as_json())
    else:
        print_report(report)
