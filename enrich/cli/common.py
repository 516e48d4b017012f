"""Options and output that the commands share."""

import json
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

import click

from enrich.output_files import replacing
from enrich.text import printable

SOME_REJECTED = 3


def named_catalog(ctx: click.Context, value: str | None) -> Path | None:
    """The catalog given after the command, before it, or in the environment."""
    name = value or ctx.find_root().params.get("catalog") or os.environ.get("ENRICH_CATALOG")
    return Path(name) if name else None


catalog_option = click.option(
    "--catalog",
    metavar="DIR",
    callback=lambda ctx, _, value: named_catalog(ctx, value) or Path("catalog"),
    help="The catalog's directory.  [default: $ENRICH_CATALOG, else ./catalog]",
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON for programs.")
format_option = click.option("--format", metavar="NAME", help="Override the detected format.")
encoding_option = click.option("--encoding", metavar="NAME", help="Override the detected encoding.")
sheet_option = click.option("--sheet", metavar="NAME", help="Read only this sheet of a workbook.")
language_model_option = click.option(
    "--language-model",
    metavar="NAME|DIR",
    help="A pretrained model that lets suggestions weigh a title's meaning: better, but slow.",
)
mappings_option = click.option(
    "--mappings",
    metavar="DIR",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="A folder with your own copies of files from mappings/.",
)
workers_option = click.option(
    "--workers", metavar="N", type=click.IntRange(1), help="Processes to use.  [default: the cores]"
)
port_option = click.option("--port", type=click.IntRange(0, 65535), default=8000, show_default=True)
output_option = click.option(
    "-o",
    "--output",
    metavar="FILE",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Write here instead of to standard output.",
)


@contextmanager
def output_stream(path: Path | None) -> Iterator[IO[bytes]]:
    """Opens the output file, or standard output.

    A file appears only when it is whole, so a failure leaves an earlier one as it was.
    """
    if path is None or str(path) == "-":
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
        return
    with replacing(path, catalog=_catalog_in_use()) as stream:
        yield stream


def _catalog_in_use() -> Path | None:
    """The catalog that the running command names, or else the default one if it exists."""
    ctx = click.get_current_context(silent=True)
    path = (ctx and named_catalog(ctx, ctx.params.get("catalog"))) or Path("catalog")
    return path if path.is_dir() else None


def print_json(value: object) -> None:
    click.echo(json.dumps(value, ensure_ascii=False, indent=1))


def say(line: str = "") -> None:
    """Prints a line on standard output."""
    click.echo(printable(line))


def warn(message: str) -> None:
    """Prints a warning on standard error."""
    click.echo(f"Warning: {printable(message)}", err=True)
