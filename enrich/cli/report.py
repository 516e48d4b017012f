"""A run's report, for a librarian."""

import re
from collections import Counter
from typing import TYPE_CHECKING

from enrich.cli.common import say
from enrich.model.reasons import REASONS
from enrich.pipeline.inputs import FileSummary
from enrich.pipeline.report import Report, TreeSummary
from enrich.text import counted

if TYPE_CHECKING:
    from enrich.batch.job import BatchReport

_PLURAL_ENDING = re.compile(r"\((e?s)\)")
_METHODS = {
    "number": "by GND number",
    "former-number": "by a former number",
    "link": "by PPN or local link",
    "name": "by name",
    "variant-name": "by a variant name",
    "by-hand": "by hand",
}


def print_report(report: Report) -> None:
    if report.dry_run:
        say("Dry run: this is what would happen. Nothing was changed.")
        say()
    _print_input(report)
    say()
    say("The catalog")
    row(report.titles, "title(s)", f"{report.changed:,} new or changed")
    print_gains(report)
    row_if_any(report.headings_lost, "heading(s) lost")
    row_if_any(report.classes_lost, "class(es) lost")
    for name, tree in report.trees.items():
        say()
        say(f"{'Thesaurus' if tree.is_thesaurus else 'Tree'} {name}")
        if not tree.is_thesaurus:
            _print_profile(tree, report.profile_reasons.get(name))
        row(tree.positions, "term(s)" if tree.is_thesaurus else "position(s)")
        row(sum(tree.unplaced.values()), "title(s) unplaced")
        for reason, count in tree.unplaced.items():
            row_if_any(count, f"  {REASONS[reason]}")
        kinds = ", ".join(f"{count:,} {kind}" for kind, count in tree.findings.items())
        row_if_any(sum(tree.findings.values()), "finding(s) in the tree", kinds)
        if tree.shapes and not tree.is_thesaurus:
            say("  Unplaced marks by shape (9 is a number, A and a are letters)")
            for shape, titles, example in tree.shapes:
                say(f"{titles:>11,}  {shape:<16}  such as {example}")
        _print_advice(tree, report)
    say()
    say("Headings")
    for method, count in report.linked.items():
        row(count, f"of the records' own linked {_METHODS[method]}")
    row_if_any(report.unlinked, "of the records' own stay text", "unknown or ambiguous")
    row_if_any(report.withdrawn, "marked as transferred no longer pass down")
    row(report.candidates, "candidate(s) for the GND", "headings in a tree without a number")
    say()
    if not report.trees:
        say("No tree is loaded yet, so nothing is enriched. Add one with --tree FILE.")
    if report.lists:
        say(f"The full lists (unplaced.csv, candidates.csv and others) are in {report.lists}")
    if report.set_aside:
        say(f"Rejected and displaced records, and a list of them, are in {report.set_aside}")


def _print_profile(tree: TreeSummary, reason: str | None) -> None:
    say(f"  Profile {tree.profile}" + (f": {reason}." if reason else "."))
    whose = f"library {tree.owner}" if tree.owner else "any library"
    if tree.shelf_marks:
        say(f"  Shelf marks place titles. The copies of {whose} count.")
    else:
        say("  Shelf marks do not place titles, so no library's copies count.")


def _print_advice(tree: TreeSummary, report: Report) -> None:
    if tree.libraries:
        say(
            f"  Several libraries hold these titles ({', '.join(tree.libraries)}). "
            "Name yours with --owner, or the others' shelf marks place titles too."
        )
    if tree.would_fit:
        say(
            f"  Shelf marks would place about {counted(tree.would_fit, 'more title')}. "
            "If your books stand by this tree, load it again with --shelf-marks."
        )
    if tree.chosen == "by-tree" and tree.placed * 2 <= report.titles:
        say("  The profile is not tried on titles yet. Give --tree again with them or after them.")


def print_gains(report: "Report | BatchReport") -> None:
    """Prints how many titles were placed and enriched."""
    row(report.placed, "placed in a tree", _share(report.placed, report.titles))
    row(report.enriched, "enriched", _share(report.enriched, report.titles))
    row(report.first_time, "of those had no subject data before")
    row(report.headings_added, "heading(s) added")
    row(report.classes_added, "class(es) added")


def _print_input(report: Report) -> None:
    say("This run")
    for file in report.files:
        say(f"  {file.name}: {describe_file(file)}")
    row(report.read, "title record(s) read")
    row_if_any(report.without_identifier, "of those had no identifier", "given one: no-id-…")
    row_if_any(report.conflicts, "of those displaced another with the same identifier")
    row_if_any(report.deleted, "deletion notice(s)", f"{counted(report.removed, 'title')} removed")
    row_if_any(report.holdings, "holdings record(s)")
    row_if_any(report.authorities, "authority record(s)")
    row_if_any(report.terms, "classes and codes")
    for each in report.concordances:
        schemes = f"{each.from_scheme} to {each.to_scheme}"
        row(each.mappings, f"mapping(s) in {each.name}", f"{schemes}; `enrich derive` applies them")
    for what, count in report.skipped.items():
        row(count, f"left out: {what}")
    row_if_any(report.rejected, "damaged record(s) rejected")


def describe_file(file: FileSummary) -> str:
    # Most files have some records without any letter beyond ASCII.
    encodings = Counter({name: n for name, n in file.encodings.items() if name != "ascii"})
    names = map(_names, (file.formats, encodings or file.encodings))
    return ", ".join(filter(None, names)) or "no records"


def _names(counts: Counter[str]) -> str:
    return " and ".join(name for name, _ in counts.most_common())


def _share(part: int, whole: int) -> str:
    return f"{part / whole:.1%}" if whole else ""


def row(number: int, what: str, remark: str = "") -> None:
    """Prints a number and what it counts.

    An ending in brackets, as in `title(s)`, is left out for one.
    """
    what = _PLURAL_ENDING.sub("" if number == 1 else r"\1", what, count=1)
    say(f"{number:>11,}  {what}" + (f" ({remark})" if remark else ""))


def row_if_any(number: int, what: str, remark: str = "") -> None:
    if number:
        row(number, what, remark)
