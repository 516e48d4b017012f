"""`enrich undo`: takes back an edit, or what a run did to the trees."""

from pathlib import Path

import click

from enrich.cli import common
from enrich.cli.edit import apply_operation, dry_run_option


@click.command("undo")
@click.argument("number", metavar="[N]", type=click.IntRange(1), required=False)
@dry_run_option
@common.json_option
@common.catalog_option
def command(number: int | None, dry_run: bool, as_json: bool, catalog: Path) -> None:
    """Take back edit N of the history, or else the latest that is still in force.

    If N is a run, the trees that it replaced, removed or added are put as they were before it.
    Its records stay.
    """
    from enrich.editing.operations import Undo

    apply_operation(catalog, Undo(number), dry_run, as_json)
