"""`enrich evaluate`: measures suggestions, concordances and propagation."""

from pathlib import Path
from typing import Any

import click

from enrich.cli import common
from enrich.cli.derive import method_options
from enrich.cli.progress import TerminalProgress
from enrich.derive.agreement import PositionAgreement
from enrich.derive.evaluation import Evaluation, evaluate
from enrich.derive.spot_check import Precision, SpotCheckReport

_ROWS = {"applied": "onto titles", "waiting": "to review", "first": "the surest"}
_SHARES = ("precision", "precision_with_broader", "recall")


@click.command("evaluate")
@click.option("--propagation", is_flag=True, help="What the trees hand down.")
@method_options
@common.catalog_option
@common.json_option
def command(catalog: Path, as_json: bool, **options: Any) -> None:
    """Compare what a method would give with what librarians gave. Nothing is changed.

    Without options, every method is measured that the catalog has data for. It also lists the
    positions whose headings agree least, and the results of the site's spot check.
    """
    with TerminalProgress(all_warnings=True) as terminal:
        evaluation = evaluate(catalog, listener=terminal, **options)
    if as_json:
        common.print_json(evaluation.as_json())
    else:
        _print(evaluation)
        _print_positions(evaluation.positions)
        _print_spot_check(evaluation.spot_check)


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


def _print_positions(positions: list[PositionAgreement]) -> None:
    if positions:
        common.say()
        common.say("Positions whose headings agree least with the librarians' own:")
    for each in positions:
        name = " ".join(filter(None, (each.tree, each.notation or each.id, each.label)))
        common.say(f"  {each.total.share:>6.1%}  {name} ({each.titles:,} titles)")
        for (gnd, label), counts in list(each.headings.items())[:3]:
            common.say(f"{'':12}{label or gnd}: {counts.fit:,} of {counts.checked:,}")


def _print_spot_check(report: SpotCheckReport) -> None:
    def say(name: str, counts: Precision) -> None:
        low, high = counts.interval
        common.say(
            f"  {name}: {counts.fit:,} of {counts.checked:,} fit, "
            f"{counts.share:.1%} ({low:.1%} to {high:.1%})"
        )

    if not (report.sources or report.corrected):
        return
    common.say()
    common.say("Spot check of added headings, with 95% intervals:")
    if report.overall.checked:
        say("drawn from all", report.overall)
    for (name, scope, machine_made), counts in report.sources.items():
        say(", ".join(filter(None, (name, scope, "machine-made" * machine_made))), counts)
    if report.corrected:
        common.say(
            f"  Found wrong and removed since: {report.corrected:,}. "
            "These no longer count, so the figures are too good."
        )
