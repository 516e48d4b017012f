"""`enrich convert`: converts records to RDF or JSON, without a catalog."""

import sys
from typing import Any

import click

from enrich.cli import common
from enrich.cli.progress import TerminalProgress
from enrich.pipeline.convert import TARGETS, convert
from enrich.rdf.terms import DEFAULT_BASE


@click.command("convert")
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@click.option("--to", required=True, type=click.Choice(TARGETS), help="jsonl is one title a line.")
@common.format_option
@common.encoding_option
@common.mappings_option
@click.option("--base-uri", metavar="URI", default=DEFAULT_BASE, help="The start of titles' URIs.")
@common.workers_option
def command(**options: Any) -> None:
    """Convert records to RDF or JSON on standard output, without a catalog."""
    with TerminalProgress(all_warnings=True, bar=not sys.stdout.isatty()) as terminal:
        result = convert(output=sys.stdout.buffer, listener=terminal, **options)
    sys.stdout.flush()
    for kind, count in result.left_out.items():
        click.echo(f"Left out: {count:,} {kind}", err=True)
    if result.rejected:
        raise SystemExit(common.SOME_REJECTED)
