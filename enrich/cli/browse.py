"""`enrich browse`: lists the entries of a string index."""

from pathlib import Path

import click

from enrich.catalog import Catalog
from enrich.cli import common
from enrich.search.request import POSITION_INDEXES, STRING_INDEXES
from enrich.search.settings import TITLE_KEYS


@click.command("browse")
@click.argument("index")
@click.argument("start", default="")
@click.option("--limit", metavar="N", type=click.IntRange(0, 10**9), default=20, show_default=True)
@click.option(
    "--before",
    metavar="N",
    type=click.IntRange(0),
    default=0,
    help="How many of the entries come from before START.",
)
@click.option("--cursor", metavar="TEXT", help="Go on where the last page ended.")
@click.option("--positions", is_flag=True, help="An index of positions: label, heading, notation.")
@common.catalog_option
@common.json_option
def command(
    index: str,
    start: str,
    limit: int,
    before: int,
    cursor: str | None,
    positions: bool,
    catalog: Path,
    as_json: bool,
) -> None:
    """List the entries of a string index from START on, each with its number of titles.

    INDEX is title, person, body, publisher, subject, series, mark, id, zdb or url.
    """
    known = POSITION_INDEXES if positions else STRING_INDEXES
    name = index.lower() if positions else TITLE_KEYS.get(index.lower(), index.lower())
    if name not in known:
        raise click.UsageError(f'there is no index "{index}", only {", ".join(known)}')
    with Catalog(catalog) as opened:
        browse = opened.browse_positions if positions else opened.browse
        page = browse(name, start, limit=limit, before=before, cursor=cursor)
    if as_json:
        common.print_json(page.as_json())
        return
    for entry in page.entries:
        common.say(f"{entry.count:>9,}  {entry.text}")
    if not page.entries:
        common.say("No entries from here on.")
    elif page.next:
        click.echo(f"More with --cursor {page.next}", err=True)
