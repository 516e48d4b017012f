"""`enrich undo`: takes an edit back."""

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
    """Take back edit N of the history, or else the latest that is still in force."""
    from enrich.editing.operations import Undo

    apply_operation(catalog, Undo(number), dry_run, as_json)
