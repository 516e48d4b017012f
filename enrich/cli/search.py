"""`enrich search`: finds titles by words, headings and areas."""

from pathlib import Path
from typing import Any

import click

from enrich.catalog import Catalog
from enrich.cli import common
from enrich.model.enrichment import EnrichedTitle
from enrich.search.labels import FacetLabels
from enrich.search.request import FACETS, SORTS, PositionResults, Results
from enrich.text import counted

_FACET_ENTRIES_SHOWN = 15


def _pairs(
    ctx: click.Context, option: click.Parameter, values: tuple[str, ...]
) -> list[tuple[str, str]]:
    pairs = [(name, value) for name, _, value in (each.partition("=") for each in values)]
    if not all(name and value for name, value in pairs):
        raise click.BadParameter(f"write it as {option.metavar}")
    return pairs


def _pair(ctx: click.Context, option: click.Parameter, value: str | None) -> tuple[str, str] | None:
    return None if value is None else _pairs(ctx, option, (value,))[0]


@click.command("search")
@click.argument("query", nargs=-1)
@click.option("--area", metavar="CODE", multiple=True, help="Only in one of these areas.")
@click.option("--not-area", metavar="CODE", multiple=True, help="In none of these areas.")
@click.option(
    "--area-mode",
    type=click.Choice(["whole", "plain"]),
    default="whole",
    show_default=True,
    help="Whether the area facet has entries such as Germany as a whole.",
)
@click.option("--inferred/--no-inferred", default=True, help="Whether inferred areas count.")
@click.option("--same-chain", is_flag=True, help="Subjects and areas must hold in one chain.")
@click.option(
    "--filter",
    "chosen",
    metavar="FACET=CODE",
    multiple=True,
    callback=_pairs,
    help=f"Only under this entry of a facet: {', '.join(FACETS)}.",
)
@click.option(
    "--exclude",
    "excluded",
    metavar="FACET=CODE",
    multiple=True,
    callback=_pairs,
    help="Not under this entry.",
)
@click.option("--within", metavar="TREE=POSITION", callback=_pair, help="Only there or below.")
@click.option("--entry", metavar="INDEX=TEXT", callback=_pair, help="As `enrich browse` lists it.")
@click.option("--positions", is_flag=True, help="Find positions of the trees instead of titles.")
@click.option("--sort", type=click.Choice(SORTS), default="relevance", show_default=True)
@click.option("--limit", metavar="N", type=click.IntRange(0), default=20, show_default=True)
@click.option("--offset", metavar="N", type=click.IntRange(0), default=0, help="Hits to skip.")
@click.option("--facets", "with_facets", is_flag=True, help="Print every facet, not only areas.")
@click.option(
    "--lang",
    "language",
    type=click.Choice(["de", "en"]),
    default="de",
    show_default=True,
    help="Of the names in the facets.",
)
@common.catalog_option
@common.json_option
def command(
    query: tuple[str, ...],
    area: tuple[str, ...],
    not_area: tuple[str, ...],
    positions: bool,
    with_facets: bool,
    catalog: Path,
    as_json: bool,
    **options: Any,
) -> None:
    """Find titles by words, headings and areas.

    Words are joined by AND; there are or, not, brackets, "phrases", and ? or * at a word's end.
    Keys include title:, author:, sw: (subject), year:, isbn:, area:, bk: and mark:.

    \b
      enrich search 'schiller räuber'
      enrich search 'sw:tourismus year:1990-2000' --area XA-DE-BW
    """
    text, offset = " ".join(query), options["offset"]
    options["chosen"] = _by_facet(options["chosen"], area)
    options["excluded"] = _by_facet(options["excluded"], not_area)
    if positions and (options["chosen"] or options["excluded"] or options["same_chain"]):
        raise click.UsageError("areas, facets and chains are those of titles, not of --positions")
    with Catalog(catalog) as opened:
        found: Results | PositionResults
        if positions:
            its_options = {name: options[name] for name in ("within", "entry", "offset", "limit")}
            found = opened.search_positions(text, **its_options)
        else:
            facets = FACETS if as_json or with_facets else ("area",)
            found = opened.search(text, facets=facets, **options)
        if as_json:
            common.print_json(found.as_json())
        elif isinstance(found, Results):
            _print_titles(found, offset, FacetLabels(opened, options["language"]))
        else:
            _print_positions(found, offset)
        if found.did_you_mean and not as_json:
            common.say(f"Did you mean: {found.did_you_mean}")


def _by_facet(pairs: list[tuple[str, str]], areas: tuple[str, ...]) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for facet, code in (*pairs, *(("area", code) for code in areas)):
        found.setdefault(facet, []).append(code)
    return found


def _print_total(noun: str, total: int, offset: int, shown: int) -> None:
    part = f", here {offset + 1:,} to {offset + shown:,}" if 0 < shown < total else ""
    common.say(counted(total, noun) + part)
    if shown:
        common.say()


def _print_titles(found: Results, offset: int, labels: FacetLabels) -> None:
    _print_total("title", found.total, offset, len(found.hits))
    width = max((len(hit.id) for hit in found.hits), default=0)
    for hit in found.hits:
        common.say(f"{hit.id:<{width}}  {hit.description.year or '':>4}  {_citation(hit)}")
    for name, entries in found.facets.items():
        if entries:
            common.say()
            common.say(labels.facet(name))
        for entry in entries[:_FACET_ENTRIES_SHOWN]:
            common.say(f"{entry.count:>9,}{'  ' * entry.level}{entry.label} [{entry.code}]")
        if more := entries[_FACET_ENTRIES_SHOWN:]:
            common.say(f"{'':>11}… and {len(more):,} more (--json lists all)")


def _citation(title: EnrichedTitle) -> str:
    first = next((agent.label for agent in title.enrichment.agents if agent.label), None)
    return (title.title or "(no title)") + (f" / {first}" if first else "")


def _print_positions(found: PositionResults, offset: int) -> None:
    _print_total("position", found.total, offset, len(found.hits))
    for tree, position, path in found.hits:
        names = " > ".join(step.label or step.notation or step.id for step in path)
        notation = f" ({position.notation})" if position.notation else ""
        common.say(f"{tree}={position.id}  {names}{notation}")
