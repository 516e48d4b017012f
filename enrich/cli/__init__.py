"""The command line. Each command is a module here, imported only when it is called."""

import os
import signal
import sys
import traceback
from importlib import import_module

import click

from enrich import commits
from enrich.cli import streams, wildcards
from enrich.errors import AfterCommitError, EnrichError
from enrich.text import printable

COMMANDS = {
    "demo": "Enrich the built-in sample and serve it.",
    "tutorial": "Copy the files of the tutorial to a folder.",
    "run": "Load records and trees, place the titles and enrich them.",
    "show": "Show one title.",
    "search": "Find titles by words, headings and areas.",
    "browse": "List the entries of a string index.",
    "export": "Write the catalog's titles.",
    "deliver": "Write what the library has not been sent yet.",
    "query": "Ask the catalog in SPARQL.",
    "serve": "Serve the site.",
    "convert": "Convert records to RDF or JSON, without a catalog.",
    "inspect": "Tell what a file holds and what the mapping ignores.",
    "defaults": "Copy the mappings and rules, to adapt them.",
    "tree": "Build and diagnose a tree, without a catalog.",
    "edit": "Change a tree, or one title's place or headings.",
    "link": "Propose GND headings for a tree's positions.",
    "history": "List the runs and edits.",
    "undo": "Take an edit back.",
    "thesaurus": "Keep a thesaurus, and link titles to it.",
    "suggest": "Propose classes for titles, learnt from the catalog.",
    "derive": "Reach unplaced titles by concordances, pooling and suggestions.",
    "evaluate": "Measure suggestions, concordances and propagation.",
    "batch": "Enrich titles in chunks without keeping them, here or on a cluster.",
    "harvest": "Fetch records by SRU or OAI-PMH, and missing GND records.",
    "publish": "Send the graph, then its changes, to a SPARQL server.",
    "user": "Keep the accounts of those who may edit on the site.",
    "backup": "Copy the catalog while it is in use.",
    "rebuild": "Derive the graph and the index anew from the stored records.",
}
_LEFT_TO_CLICK = (click.ClickException, click.Abort, BrokenPipeError, KeyboardInterrupt)


class _UnfinishedError(click.ClickException):
    """A failure after a commit. Status 1 would say that nothing has changed."""

    exit_code = 4


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = import_module(f"enrich.cli.{cmd_name}").command
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(COMMANDS.items()))

    def invoke(self, ctx: click.Context) -> object:
        before = commits.count()
        try:
            return super().invoke(ctx)
        except click.exceptions.Exit:
            raise
        except (Exception, KeyboardInterrupt) as error:
            is_debugging = bool(os.environ.get("ENRICH_DEBUG"))
            if commits.count() > before:
                if is_debugging:
                    traceback.print_exc()
                saved = (
                    "" if isinstance(error, AfterCommitError) else f"{commits.SAVED}, but then: "
                )
                raise _UnfinishedError(printable(saved + _explain(error))) from error
            if is_debugging or isinstance(error, _LEFT_TO_CLICK):
                raise
            raise click.ClickException(printable(_explain(error))) from error


def _explain(error: BaseException) -> str:
    if isinstance(error, KeyboardInterrupt | click.Abort):
        return "interrupted"
    if isinstance(error, EnrichError | AfterCommitError | click.ClickException):
        return str(error)
    if isinstance(error, OSError):
        cause = error.strerror or str(error)
        return f"{error.filename}: {cause}" if error.filename else cause
    return f"unexpected {type(error).__name__}: {error} (ENRICH_DEBUG=1 shows where)"


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="catalog-enrich")
@click.option("--catalog", metavar="DIR", help="The catalog, for any command that uses one.")
def cli(catalog: str | None) -> None:
    """Give library titles the subject headings of their place in a classification."""


def main() -> None:
    streams.prepare()
    try:
        arguments = sys.argv[1:]
        cli(wildcards.expand(cli, arguments) if wildcards.IS_OUR_TASK else arguments, "enrich")
    except SystemExit as end:
        if commits.count():
            # A Ctrl-C can come as the command ends, where Click answers it with status 1.
            signal.signal(signal.SIGINT, signal.SIG_IGN)
            end.code = _UnfinishedError.exit_code if end.code == 1 else end.code
        if end.code:
            streams.drop_unwritable()
        raise
