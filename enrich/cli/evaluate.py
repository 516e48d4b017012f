"""`enrich evaluate`: measures suggestions, concordances and propagation."""

from pathlib import Path
from typing import Any

import click

from enrich.cli import common
from enrich.cli.derive import method_options
from enrich.cli.progress import TerminalProgress
from enrich.derive.evaluation import Evaluation, evaluate

_ROWS = {"applied": "onto titles", "waiting": "to review", "first": "the surest"}
_SHARES = ("precision", "precision_with_broader", "recall")


@click.command("evaluate")
@click.option("--propagation", is_flag=True, help="What the trees hand down.")
@method_options
@common.catalog_option
@common.json_option
def command(catalog: Path, as_json: bool, **options: Any) -> None:
    """Compare what a method would give with what librarians gave. Nothing is changed.

    Without options, every method is measured that the catalog has data for.
    """
    with TerminalProgress(all_warnings=True) as terminal:
        evaluation = evaluate(catalog, listener=terminal, **options)
    if as_json:
        common.print_json(evaluation.as_json())
    else:
        _print(evaluation)


def _print(evaluation: Evaluation) -> None:
    say = common.say
    for measure in evaluation.measures:
        origin = f"{measure.source} to " if measure.source else ""
        which = "held-out titles" if measure.held_out else "titles"
        say(
            f"{measure.method}, {origin}{measure.target}: librarians gave {measure.expected:,} "
            f"to {measure.titles:,} {which}"
        )
        say(
            f"{'':14}{'titles':>9}{'proposed':>10}{'precision':>11}{'or broader':>11}{'recall':>11}"
        )
        figures = measure.as_json()
        for key, name in list(_ROWS.items())[: 1 if measure.method == "propagation" else None]:
            row = figures[key]
            shares = "".join(f"{'–' if row[s] is None else f'{row[s]:.1%}':>11}" for s in _SHARES)
            say(f"  {name:<12}{row['titles']:>9,}{row['proposed']:>10,}{shares}")
        say()
    for method, why in evaluation.not_measured.items():
        say(f"{method} not measured: {why}")
    if evaluation.measures:
        say(f"The threshold is {evaluation.threshold}. Only what librarians gave is right.")
