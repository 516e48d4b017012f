"""`enrich derive`: reaches unplaced titles by concordances, pooling and suggestions."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

from enrich.cli import common
from enrich.cli.progress import TerminalProgress
from enrich.derive.method import THRESHOLD
from enrich.derive.run import METHODS, DeriveReport, derive
from enrich.text import counted

F = TypeVar("F", bound=Callable[..., Any])

_METHOD_OPTIONS = (
    click.option("--concordances", is_flag=True, help="By the concordances that are loaded."),
    click.option("--pooling", is_flag=True, help="From other records and editions of a book."),
    click.option("--areas", is_flag=True, help="Areas, from classes and from place names."),
    click.option(
        "--suggestions",
        multiple=True,
        metavar="bk|gnd|TREE",
        help="By a model of classified titles.",
    ),
    common.language_model_option,
    click.option(
        "--threshold",
        metavar="SCORE",
        type=click.FloatRange(0, 1),
        default=THRESHOLD,
        show_default=True,
        help="What is less sure than this waits for review.",
    ),
)


def method_options(function: F) -> F:
    for option in reversed(_METHOD_OPTIONS):
        function = option(function)
    return function


@click.command("derive")
@method_options
@click.option(
    "--withdraw",
    multiple=True,
    type=click.Choice([*METHODS, "all"]),
    help="Take out what a method gave. What a librarian accepted stays.",
)
@click.option(
    "--remove-concordance",
    "remove_concordances",
    multiple=True,
    metavar="NAME",
    help="Take a concordance out.",
)
@click.option("--dry-run", is_flag=True, help="Report what would happen, and change nothing.")
@common.catalog_option
@common.json_option
def command(catalog: Path, as_json: bool, withdraw: tuple[str, ...], **options: Any) -> None:
    """Give titles the headings, classes, positions and areas that they lack.

    Each method that you name replaces its earlier results, so run it after `enrich run`.
    Without options, this tells what is derived now.
    """
    with TerminalProgress(all_warnings=True) as terminal:
        methods = list(METHODS if "all" in withdraw else withdraw)
        outcome = derive(catalog, withdraw=methods, listener=terminal, **options)
    if as_json:
        common.print_json(outcome.as_json())
    else:
        _print(outcome)


def _print(outcome: DeriveReport) -> None:
    say = common.say
    if outcome.dry_run:
        say("Dry run: this is what would happen. Nothing was changed.")
        say()
    say(f"{'Method':<14}{'derived':>11}{'on titles':>11}{'to review':>11}")
    for name, each in outcome.methods.items():
        say(f"{name:<14}{each.applied:>11,}{each.titles:>11,}{each.waiting:>11,}")
    say()
    say(f"{counted(outcome.changed, 'title')} changed; {outcome.decided:,} decided in review.")
    if any(each.waiting for each in outcome.methods.values()):
        say("The review queue is on the site, at /review; it needs an account (`enrich user add`).")
    elif not any(each.applied for each in outcome.methods.values()):
        say("Nothing is derived. `enrich derive --help` names the methods.")
    if outcome.concordances:
        say()
        say("Concordances")
    for one in outcome.concordances:
        say(f"{one.mappings:>11,}  mappings in {one.name} ({one.from_scheme} to {one.to_scheme})")
