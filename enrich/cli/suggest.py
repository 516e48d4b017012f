"""`enrich suggest`: proposes classes or headings for titles, learnt from the catalog."""

import json
from itertools import chain, islice
from pathlib import Path
from typing import Any

import click

from enrich.catalog import Catalog
from enrich.cli import common
from enrich.cli.progress import TerminalProgress
from enrich.linking.suggestions import propose_headings
from enrich.suggest.suggester import means_headings, suggester_for
from enrich.suggest.title_files import TitleFiles


@click.command("suggest")
@click.argument("files", nargs=-1, metavar="FILE...")
@click.option(
    "--scheme",
    required=True,
    metavar="bk|gnd|TREE",
    help="BK, GND headings, or a tree of the catalog.",
)
@click.option(
    "--headings", is_flag=True, help="Propose GND headings for the tree's positions; takes no FILE."
)
@click.option(
    "--limit",
    metavar="N",
    type=click.IntRange(1),
    default=5,
    show_default=True,
    help="The most suggestions for each.",
)
@click.option(
    "--min-score",
    metavar="SCORE",
    type=click.FloatRange(0, 1),
    default=0.0,
    help="Leave out suggestions with a lower score, from 0 to 1.",
)
@common.language_model_option
@common.format_option
@common.encoding_option
@common.json_option
@common.catalog_option
def command(
    files: tuple[str, ...],
    scheme: str,
    headings: bool,
    language_model: str | None,
    format: str | None,
    encoding: str | None,
    as_json: bool,
    catalog: Path,
    **wanted: Any,
) -> None:
    """Propose BK classes, GND headings or positions for the titles in FILE.

    The first call learns a model from the catalog, and later ones reuse it. No title is changed.
    """
    if headings == bool(files):
        raise click.UsageError("Give either FILE... or --headings.")
    if headings and language_model is not None:
        raise click.UsageError("--headings uses no language model.")
    with Catalog(catalog) as opened:
        if headings:
            _print_headings(opened, scheme, as_json, wanted)
            return
        with TerminalProgress(all_warnings=True) as terminal:
            placed = means_headings(opened, scheme)
            source = TitleFiles(opened, files, terminal, format, encoding, placed=placed)
            titles = iter(source)
            first = list(islice(titles, 1))  # an unreadable file fails before the learning
            suggester = suggester_for(opened, scheme, terminal, language_model=language_model)
        for title, suggestions in suggester.propose(chain(first, titles), **wanted):
            if as_json:
                _print_line({"id": title.id, "suggestions": [s.as_json() for s in suggestions]})
            else:
                rows = [(s.score, s.notation, s.label, s.because) for s in suggestions]
                _print_block(title.id, title.title, rows)
    if source.rejected:
        raise SystemExit(common.SOME_REJECTED)


def _print_headings(catalog: Catalog, tree: str, as_json: bool, wanted: dict[str, Any]) -> None:
    position = None
    for position, suggestions in propose_headings(catalog, tree, **wanted):
        if as_json:
            about = {"id": position.id, "notation": position.notation, "label": position.label}
            _print_line({**about, "suggestions": [each._asdict() for each in suggestions]})
        else:
            names = dict.fromkeys(filter(None, (position.id, position.notation, position.label)))
            rows = [(s.score, s.gnd, s.label, s.because) for s in suggestions]
            _print_block("  ".join(names), None, rows)
    if position is None:
        click.echo("No heading to propose.", err=True)


def _print_line(value: object) -> None:
    click.echo(json.dumps(value, ensure_ascii=False))


def _print_block(
    key: str, name: str | None, rows: list[tuple[float, str, str | None, str]]
) -> None:
    common.say(f"{key}  {name or ''}".rstrip())
    for score, notation, label, because in rows:
        common.say(f"  {min(score, 0.99):4.0%}  {notation}  {label or ''}".rstrip())
        common.say(f"        {because}")
    if not rows:
        common.say("  no suggestion")
    common.say()
