"""`enrich history`: lists the runs and edits."""

from datetime import datetime
from pathlib import Path

import click

from enrich.cli import common
from enrich.text import counted


@click.command("history")
@click.option("--limit", metavar="N", type=click.IntRange(1, 10**9), help="Only the latest N.")
@common.json_option
@common.catalog_option
def command(limit: int | None, as_json: bool, catalog: Path) -> None:
    """List the runs and edits, the latest first."""
    from enrich.catalog import Catalog

    with Catalog(catalog) as opened:
        entries = opened.history.latest(limit or -1)
    if as_json:
        common.print_json([e._asdict() | {"changed": e.report.get("changed", 0)} for e in entries])
        return
    for entry in entries:
        when = datetime.fromisoformat(entry.finished).astimezone()
        remarks = [f"{counted(entry.report.get('changed', 0), 'title')} changed"]
        lost = entry.report.get("headings_lost", 0) + entry.report.get("classes_lost", 0)
        remarks += [f"headings and classes lost: {lost:,}"] if lost else []
        remarks += [f"by {entry.user}"] if entry.user else []
        remarks += [f"undone by {entry.undone_by}"] if entry.undone_by else []
        common.say(
            f"{entry.number:>4}  {when:%Y-%m-%d %H:%M}  {entry.kind:<6} "
            f"{entry.summary} [{', '.join(remarks)}]"
        )
