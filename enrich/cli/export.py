"""`enrich export`: writes the catalog's titles."""

from dataclasses import asdict
from pathlib import Path

import click

from enrich.catalog import Catalog
from enrich.cli import common
from enrich.errors import ConfigError
from enrich.export import TARGETS, ExportOptions, export_titles


@click.command("export")
@click.option("--to", required=True, type=click.Choice(list(TARGETS)), help="The format.")
@click.option("--enriched", is_flag=True, help="Only the titles that gained something.")
@click.option(
    "--since",
    metavar="N",
    type=click.IntRange(0),
    help="Only the titles that changed after entry N of `enrich history`.",
)
@click.option("--expand", is_flag=True, help="mab2: add area codes and variant names in 952.")
@click.option("--links", is_flag=True, help="pica-patch: the links to positions (6210, 6211).")
@common.output_option
@common.workers_option
@common.catalog_option
def command(
    to: str,
    enriched: bool,
    since: int | None,
    expand: bool,
    links: bool,
    output: Path | None,
    workers: int | None,
    catalog: Path,
) -> None:
    """Write the catalog's titles."""
    ending = output.suffix.lower() if output else ""
    if to in ("table", "xlsx") and ending in (".xls", ".ods"):
        raise click.UsageError(f"a list is written as .csv or .xlsx, not as {ending}")
    if to == "table" and ending == ".xlsx":
        to = "xlsx"
    request = ExportOptions(enriched, since, expand, links, common.warn)
    try:
        request.check(to)
    except ConfigError as error:
        raise click.UsageError(str(error)) from error
    with Catalog(catalog) as opened, common.output_stream(output) as stream:
        export_titles(opened, to, stream, **asdict(request), workers=workers)
