"""`enrich harvest`: fetches records by SRU or OAI-PMH, missing GND records, and the GND's dumps."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any, TypeVar

import click

from enrich.catalog import Catalog
from enrich.cli import common
from enrich.cli.progress import TerminalProgress
from enrich.cli.remote_options import retries_option, timeout_option
from enrich.cli.report import print_report
from enrich.output_files import refuse_inside
from enrich.pipeline.report import Report
from enrich.remote import RemoteError, gnd_dumps
from enrich.remote.gnd import ADDRESSES, GndHarvest, missing_numbers
from enrich.remote.harvest_folder import HarvestFolder
from enrich.remote.harvest_loader import load_new_rounds
from enrich.remote.http_client import HttpClient, RetryPolicy
from enrich.remote.http_errors import checked_url
from enrich.remote.oai import OaiHarvest, Selection
from enrich.remote.sru import SruSearch, harvest_sru
from enrich.text import counted

F = TypeVar("F", bound=Callable[..., None])
_Tools = tuple[HttpClient, HarvestFolder, TerminalProgress]


def _options(pause: float, into: str | None = None) -> Callable[[F], F]:
    """The options of every harvest. One with a folder of its own, `into`, loads by default."""
    folder: dict[str, Any] = {"default": into, "show_default": True} if into else {"required": True}
    options = [
        click.option(
            "--into",
            metavar="DIR",
            type=click.Path(file_okay=False, path_type=Path),
            help="The folder for the files. It also remembers how far the harvest got.",
            **folder,
        ),
        click.option(
            "--load/--no-load",
            default=bool(into),
            show_default=True,
            help="Then load what is new into the catalog.",
        ),
        click.option(
            "--pause",
            metavar="SECONDS",
            type=click.FloatRange(0, 3600),
            default=pause,
            show_default=True,
            help="Between two requests.",
        ),
        timeout_option,
        retries_option,
        common.catalog_option,
        common.json_option,
    ]

    def add_all(function: F) -> F:
        for option in reversed(options):
            function = option(function)
        return function

    return add_all


def _moment(_: click.Context, option: click.Parameter, text: str | None) -> datetime | None:
    if text is None:
        return None
    try:
        moment = datetime.fromisoformat(text)
    except ValueError as error:
        raise click.BadParameter("write it like 2024-05-31 or 2024-05-31T18:00:00Z") from error
    is_whole_day = option.name == "until" and len(text) <= len("2024-05-31")
    return moment + timedelta(seconds=86399) if is_whole_day else moment


@click.group("harvest")
def command() -> None:
    """Fetch records into a folder that `enrich run` loads.

    What was fetched is kept, and after a failure the same command goes on where it stopped.
    """


@command.command()
@click.argument("url")
@click.argument("query")
@click.option("--schema", default="marcxml", show_default=True, help="The format's name there.")
@click.option(
    "--sru-version", type=click.Choice(["1.1", "1.2", "2.0"]), default="1.1", show_default=True
)
@click.option(
    "--page-size",
    metavar="N",
    type=click.IntRange(1),
    default=100,
    show_default=True,
    help="Records to ask for at once.",
)
@_options(pause=1)
def sru(
    url: str, query: str, schema: str, sru_version: str, page_size: int, **options: Any
) -> None:
    """Fetch the records that a CQL QUERY finds."""
    search = SruSearch(checked_url(url), query, schema, sru_version, page_size)
    with _harvesting(**options) as (client, folder, terminal):
        harvest_sru(client, folder, search, terminal)
    if folder.fetched.missing:
        raise SystemExit(common.SOME_REJECTED)


@command.command()
@click.argument("url")
@click.option("--prefix", help="The format's name there.  [default: its PICA, MAB or MARC]")
@click.option("--set", "set_", metavar="NAME", help="Only this set.")
@click.option(
    "--from", "start", metavar="DATE", callback=_moment, help="[default: the last harvest]"
)
@click.option("--until", metavar="DATE", callback=_moment, help="[default: now]")
@_options(pause=1)
def oai(
    url: str,
    prefix: str | None,
    set_: str | None,
    start: datetime | None,
    until: datetime | None,
    **options: Any,
) -> None:
    """Fetch by OAI-PMH: all records at first, then the changes and deletions."""
    selection = Selection(checked_url(url), prefix, set_, start, until)
    with _harvesting(**options) as (client, folder, terminal):
        OaiHarvest(client, folder, selection, terminal).run()


@command.command()
@click.option("--source", type=click.Choice(list(ADDRESSES)), default="lobid", show_default=True)
@click.option("--url", metavar="URL", help="Another address for that source, such as a mirror.")
@click.option("--limit", metavar="N", type=click.IntRange(1), help="Ask for no more than this.")
@click.option("--dry-run", is_flag=True, help="List the missing numbers, and fetch nothing.")
@_options(pause=0.2)
def gnd(source: str, url: str | None, limit: int | None, dry_run: bool, **options: Any) -> None:
    """Fetch the GND records that the catalog refers to and does not hold."""
    address = checked_url(ADDRESSES[source] if url is None else url)
    with Catalog(options["catalog"]) as catalog:
        numbers = list(missing_numbers(catalog))
    if not dry_run:
        with _harvesting(**options) as (client, folder, terminal):
            GndHarvest(client, folder, source, address, terminal).run(numbers, limit)
    elif options["as_json"]:
        common.print_json(numbers[:limit])
    else:
        for number in numbers[:limit]:
            common.say(number)


@command.command("gnd-dumps")
@click.option(
    "--type",
    "types",
    type=click.Choice([*gnd_dumps.TYPES, "all"]),
    multiple=True,
    default=gnd_dumps.FOR_LINKING,
    show_default=True,
    help="The records to fetch. Repeat it for several types.",
)
@click.option("--url", metavar="URL", help=f"The dumps' folder.  [default: {gnd_dumps.ADDRESS}]")
@_options(pause=1, into="gnd-dumps")
def dumps(types: tuple[str, ...], url: str | None, as_json: bool, **options: Any) -> None:
    """Fetch the DNB's dumps of the GND, and load them."""
    address = checked_url(gnd_dumps.ADDRESS if url is None else url)
    reports: list[Report] = []
    with _fetching(reports, **options) as (client, folder, terminal):
        harvest = gnd_dumps.GndDumpHarvest(client, folder, address, terminal)
        held = harvest.run(gnd_dumps.TYPES if "all" in types else types)
    lines = [
        f"{'Fetched' if dump.is_new else 'Unchanged'}: {dump.file} ({dump.size / 1e6:,.1f} MB)"
        for dump in held
    ]
    _conclude({"dumps": [dump._asdict() for dump in held]}, lines, reports, as_json)


@contextmanager
def _harvesting(as_json: bool, **options: Any) -> Iterator[_Tools]:
    """Fetches and loads, then says how many records came."""
    reports: list[Report] = []
    with _fetching(reports, **options) as (client, folder, terminal):
        yield client, folder, terminal
    fetched = folder.fetched
    deletions = f" and {counted(fetched.deletions, 'deletion')}" * bool(fetched.deletions)
    missing = f" The server did not give {fetched.missing:,}." * bool(fetched.missing)
    line = f"Fetched {counted(fetched.records, 'record')}{deletions} into {folder.path}.{missing}"
    _conclude(asdict(fetched), [line], reports, as_json)


@contextmanager
def _fetching(
    reports: list[Report], into: Path, load: bool, catalog: Path, **retry_policy: Any
) -> Iterator[_Tools]:
    """Opens the folder and the client. Afterwards it loads, and adds each run to `reports`."""
    if load:
        refuse_inside(into, catalog)
    with HarvestFolder(into) as folder, TerminalProgress() as terminal:
        try:
            with HttpClient(RetryPolicy(**retry_policy), terminal) as client:
                yield client, folder, terminal
        except RemoteError as error:
            if not folder.state.pages and not any(into.glob(".?*.part")):
                raise
            kept = f"{into} keeps what was fetched, and the same command goes on from there"
            raise RemoteError(f"{error} – {kept}") from error
        if load:
            reports += load_new_rounds(folder, catalog, terminal)


def _conclude(
    fetched: dict[str, Any], lines: list[str], reports: list[Report], as_json: bool
) -> None:
    if as_json:
        common.print_json(fetched | {"runs": [report.as_json() for report in reports]})
    else:
        for line in lines:
            common.say(line)
        for report in reports:
            common.say()
            print_report(report)
    if any(report.rejected for report in reports):
        raise SystemExit(common.SOME_REJECTED)
