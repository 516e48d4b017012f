"""`enrich publish`: sends the graph, then its changes, to a SPARQL server."""

import os
import sys
from dataclasses import asdict
from pathlib import Path

import click

from enrich.catalog import Catalog
from enrich.cli import common
from enrich.cli.progress import TerminalProgress
from enrich.cli.remote_options import retries_option, timeout_option
from enrich.rdf.terms import DEFAULT_BASE
from enrich.remote import RemoteError
from enrich.remote.http_client import HttpClient, RetryPolicy
from enrich.remote.publish import publish
from enrich.remote.sparql_update import SparqlServer
from enrich.text import counted

_PASSWORD = "ENRICH_PUBLISH_PASSWORD"


@click.command("publish")
@click.argument("url")
@click.option("--graph", metavar="URI", help="A named graph.  [default: the default graph]")
@click.option("--query-url", metavar="URL", help="Where it answers queries.  [default: by URL]")
@click.option("--user", metavar="NAME", help=f"Log in, with the password in ${_PASSWORD}.")
@click.option("--all", "resend", is_flag=True, help="Send everything again.")
@click.option("--dry-run", is_flag=True, help="Count what would be sent, and call no server.")
@click.option(
    "--batch-size",
    metavar="N",
    type=click.IntRange(1),
    default=1000,
    show_default=True,
    help="Triples in one request.",
)
@timeout_option
@retries_option
@common.catalog_option
@common.json_option
def command(
    url: str,
    graph: str | None,
    query_url: str | None,
    user: str | None,
    resend: bool,
    dry_run: bool,
    batch_size: int,
    timeout: int,
    retries: int,
    catalog: Path,
    as_json: bool,
) -> None:
    """Send the graph to a SPARQL server; later calls send only what has changed.

    URL is the server's address for updates. Only triples that this command put there are ever
    deleted.
    """
    if resend and dry_run:
        raise click.UsageError("--all and --dry-run do not go together")
    with Catalog(catalog) as opened:
        if opened.uris.base == DEFAULT_BASE:
            common.warn(f"the URIs begin with {DEFAULT_BASE}; `enrich run --base-uri` sets yours")
    login = (user, _password(user)) if user and not dry_run else None
    with (
        TerminalProgress() as terminal,
        HttpClient(RetryPolicy(timeout, 0, retries), terminal, login) as client,
    ):
        server = SparqlServer(client, url, graph, query_url)
        try:
            done = publish(
                catalog, server, terminal, batch_size=batch_size, resend=resend, dry_run=dry_run
            )
        except RemoteError as error:
            raise RemoteError(f"{error} – the next call sends what is still missing") from error
    if as_json:
        common.print_json(asdict(done))
    elif not done.resources:
        common.say("Nothing has changed since the last time.")
    else:
        verbs = ("Would insert", "delete") if dry_run else ("Inserted", "deleted")
        common.say(
            f"{verbs[0]} {counted(done.inserted, 'triple')} and {verbs[1]} {done.deleted:,}, "
            f"for {counted(done.resources, 'resource')}."
        )


def _password(user: str) -> str:
    if _PASSWORD in os.environ:
        return os.environ[_PASSWORD]
    if not sys.stdin.isatty():
        raise click.UsageError(f"--user needs the password in the environment, as {_PASSWORD}")
    return str(click.prompt(f"Password of {user}", hide_input=True, err=True))
