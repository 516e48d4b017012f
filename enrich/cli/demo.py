"""`enrich demo`: enriches the built-in sample and serves it."""

import shlex
from pathlib import Path

import click

from enrich.catalog import Catalog
from enrich.catalog.database import FILE_NAME
from enrich.cli import common
from enrich.cli.progress import TerminalProgress
from enrich.cli.report import print_report
from enrich.errors import CatalogError
from enrich.pipeline.load_trees import TreeFile
from enrich.pipeline.run import run
from enrich.resources import resource

_FILES = ("titles.pp", "titles.mab", "gnd.ttl")


@click.command("demo")
@click.option("--no-serve", is_flag=True, help="Stop after the report.")
@common.port_option
@click.option(
    "--catalog",
    metavar="DIR",
    callback=lambda ctx, _, value: common.named_catalog(ctx, value) or Path("demo-catalog"),
    help="The catalog's directory.  [default: $ENRICH_CATALOG, else ./demo-catalog]",
)
def command(no_serve: bool, port: int, catalog: Path) -> None:
    """Enrich the built-in sample, whose titles and tree are invented, and serve it."""
    _refuse_real_catalog(catalog)
    files = [resource(f"demo/{name}") for name in _FILES]
    with TerminalProgress() as terminal:
        report = run(
            catalog, files, [TreeFile("ark", resource("demo/tree.pica3"))], listener=terminal
        )
    for file in report.files:
        file.name = Path(file.name).name
    common.say("The sample's titles and tree are invented.")
    common.say()
    print_report(report)
    common.say()
    common.say("The branch Verkehrstechnik has no headings yet. This proposes some:")
    common.say(f"  {shlex.join(['enrich', 'link', 'ark', '--catalog', str(catalog)])}")
    if not no_serve:
        from enrich.cli.serve import serve

        common.say()
        serve(catalog, "127.0.0.1", port)


def _refuse_real_catalog(path: Path) -> None:
    """With ENRICH_CATALOG set, the sample would replace a library's own tree `ark`."""
    if (path / FILE_NAME).exists():
        with Catalog(path) as catalog:
            first_files = catalog.history.latest(kind="run")[-1].report["files"]
        if [Path(file["name"]).parts[-2:] for file in first_files] != [("demo", n) for n in _FILES]:
            raise CatalogError(f"{path} holds other records; give the demo its own --catalog DIR")
