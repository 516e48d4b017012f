"""`enrich run`: loads records and trees, places the titles and enriches them."""

import re
from pathlib import Path
from typing import Any

import click

from enrich.cli import common
from enrich.cli.progress import TerminalProgress
from enrich.cli.report import print_report
from enrich.pipeline.load_trees import TreeFile
from enrich.pipeline.run import run
from enrich.trees.profile import profile_names

# A name has no slash or backslash, so the colon in C:\profile.toml is no separator.
_TREE = re.compile(r"(?P<profile>[^=]+?)(?::(?P<name>[^=:/\\]+))?=(?P<path>.+)", re.DOTALL)
_FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)


def _trees(ctx: click.Context, _: click.Parameter, values: tuple[str, ...]) -> list[TreeFile]:
    trees = []
    for value in values:
        if not value or (value.endswith("=") and not Path(value).exists()):
            raise click.BadParameter(f'write "{value}" as FILE or as PROFILE=FILE')
        match = _TREE.fullmatch(value)
        if not match or _is_file(value, match):
            trees.append(TreeFile(Path(value)))
        else:
            # A shell does not expand the ~ after an equals sign.
            path = Path(match["path"]).expanduser()
            trees.append(TreeFile(match["profile"], path, match["name"]))
    return trees


def _is_file(value: str, match: re.Match[str]) -> bool:
    """Whether the equals sign is part of a file's name."""
    return Path(value).exists() and not (
        match["profile"] in profile_names() and Path(match["path"]).exists()
    )


def _thesauri(
    ctx: click.Context, _: click.Parameter, values: tuple[str, ...]
) -> list[tuple[str, Path]]:
    thesauri = []
    for value in values:
        name, _sign, path = value.partition("=")
        if not (name and path):
            raise click.BadParameter(f'write "{value}" as NAME=FILE, such as stw=stw.ttl')
        thesauri.append((name, Path(path).expanduser()))
    return thesauri


def _schemes(ctx: click.Context, _: click.Parameter, value: str | None) -> tuple[str, str] | None:
    source, _sign, target = (value or "").partition(":")
    if value is not None and not (source and target):
        raise click.BadParameter(f'write "{value}" as FROM:TO, such as rvk:bk')
    return (source, target) if value else None


owner_option = click.option("--owner", metavar="ILN", help="The library whose shelf marks count.")
tree_option = click.option(
    "--tree",
    "trees",
    multiple=True,
    callback=_trees,
    metavar="[PROFILE[:NAME]=]FILE",
    help="A classification. It replaces the tree of its name. Without a profile, one is chosen.",
)


@click.command("run")
@click.argument("files", nargs=-1, metavar="[FILE]...")
@tree_option
@click.option(
    "--thesaurus",
    "thesauri",
    multiple=True,
    callback=_thesauri,
    metavar="NAME=FILE",
    help="A thesaurus in SKOS, CSV or Alephino's fields. It replaces the one of its name.",
)
@click.option(
    "--remove-tree",
    "remove_trees",
    multiple=True,
    metavar="NAME",
    help="Take a tree or a thesaurus out.",
)
@click.option(
    "--schemes",
    callback=_schemes,
    metavar="FROM:TO",
    help="The schemes of a concordance table whose name does not tell them.",
)
@owner_option
@click.option(
    "--shelf-marks/--no-shelf-marks",
    default=None,
    help="Whether shelf marks place titles.  [default: as before, or as in the profile]",
)
@click.option(
    "--reset-settings",
    is_flag=True,
    help="Forget the owner, shelf marks, sheet and chosen profile of this run's trees.",
)
@click.option(
    "--max-loss",
    type=click.FloatRange(0, 100),
    metavar="PERCENT",
    help="Fail, and change nothing, if titles would lose more of their added headings and classes.",
)
@click.option("--dry-run", is_flag=True, help="Report what would happen, and change nothing.")
@click.option(
    "--lists", metavar="DIR", type=click.Path(file_okay=False), help="Copy the CSV lists here."
)
@common.format_option
@common.sheet_option
@common.encoding_option
@common.mappings_option
@click.option("--rules", metavar="DIR", type=_FOLDER, help="The same for sparql/rules/.")
@click.option("--base-uri", metavar="URI", help="The start of the catalog's own URIs.")
@common.workers_option
@common.catalog_option
@common.json_option
def command(catalog: Path, as_json: bool, **options: Any) -> None:
    """Load records and trees, place the titles and enrich them.

    A FILE (or folder, archive, or - for standard input) holds titles, authority records,
    vocabularies or concordances. Its records add to or replace those in the catalog.
    """
    with TerminalProgress() as terminal:
        report = run(catalog, listener=terminal, **options)
    if as_json:
        common.print_json(report.as_json())
    else:
        print_report(report)
    if report.rejected:
        raise SystemExit(common.SOME_REJECTED)
