"""`enrich backup`: copies the catalog while it is in use."""

from pathlib import Path

import click

from enrich.catalog.backup import backup
from enrich.cli import common


@click.command("backup")
@click.argument("target", metavar="DIR", type=click.Path(path_type=Path))
@click.option(
    "--records-only",
    is_flag=True,
    help="Leave out the graph and the index; `enrich rebuild` makes them anew.",
)
@common.catalog_option
def command(target: Path, records_only: bool, catalog: Path) -> None:
    """Copy the catalog to a new directory, even while it is in use. The copy is a catalog too."""
    backup(catalog, target, records_only=records_only)
    common.say(f"Copied {catalog} to {target}")
