"""`enrich tree`: builds and diagnoses a tree, and converts it."""

import io
import sys
from collections import Counter
from collections.abc import Iterable
from itertools import groupby
from pathlib import Path
from urllib.parse import quote

import click
from msgspec import json, structs

from enrich.cli import common
from enrich.cli.common import say
from enrich.model.tree import Tree
from enrich.pipeline.profile_choice import profile_by_tree
from enrich.pipeline.tree_settings import TreeSettings
from enrich.rdf.terms import DEFAULT_BASE
from enrich.text import counted
from enrich.treefiles import parse_tree_files, write_tree
from enrich.trees import overview
from enrich.trees.builder import build_tree
from enrich.trees.diagnosis import KINDS
from enrich.trees.placer import Placer
from enrich.trees.profile import Profile, load_profile

_MOST_POSITIONS = 120
_MOST_OF_A_KIND = 10

_File = click.Path(dir_okay=False, path_type=Path)


@click.command("tree")
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@click.option(
    "--profile",
    "profile_name",
    metavar="PROFILE",
    help="A profile's name (ark, bk, ddc, generic, konstanz, nwbib, rvk), or its file.  "
    "[default: the one that the file points to, else generic]",
)
@click.option(
    "--prefix/--no-prefix",
    default=None,
    help="Whether an entry lies under one that it extends.  [default: as in the profile]",
)
@common.json_option
@click.option("--full", is_flag=True, help="Print every position and finding of a large tree.")
@click.option("--html", type=_File, help="Write a printable report, with a part for each subject.")
@click.option("--to", type=click.Choice(["skos", "jskos", "csv"]), help="Print the tree as this.")
@click.option("--base-uri", metavar="URI", help="With --to: for positions that have no URI.")
@click.option("--catalog", metavar="DIR", help="Count the titles that each finding touches.")
@click.option("--owner", metavar="ILN", help="With a catalog: the library whose copies count.")
@common.sheet_option
@common.encoding_option
@click.pass_context
def command(
    ctx: click.Context,
    files: tuple[str, ...],
    profile_name: str | None,
    prefix: bool | None,
    as_json: bool,
    full: bool,
    html: Path | None,
    to: str | None,
    base_uri: str | None,
    catalog: str | None,
    owner: str | None,
    sheet: str | None,
    encoding: str | None,
) -> None:
    """Build the tree of a classification, and tell what is wrong with it.

    FILE is a list (CSV, workbook, text), SKOS, JSKOS, or position records in PICA, MAB or MARC.
    Several files are joined.
    """
    if to and as_json:
        raise click.UsageError("--to and --json both write to standard output; choose one")
    if html and html.exists() and any(Path(f).exists() and html.samefile(f) for f in files):
        raise click.UsageError(f"--html would overwrite {html}, which is being read")
    if profile_name:
        profile, why = load_profile(profile_name), ""
    else:
        profile, why = profile_by_tree(
            [Path(file) for file in files], TreeSettings(sheet=sheet), encoding
        )
    prefix = profile.prefix if prefix is None else prefix
    profile = structs.replace(profile, prefix=prefix, owner=owner or profile.owner)
    profile = structs.replace(profile, sheet=sheet or profile.sheet)
    rejected: list[str] = []
    listing = parse_tree_files(
        files,
        profile,
        encoding=encoding,
        warn=common.warn,
        reject=lambda raw, cause: rejected.append(f"{raw.file}, record {raw.number}: {cause}"),
    )
    tree = build_tree(listing, profile)
    stated = all(entry.path or entry.parents is not None for entry in listing.entries)
    differences: list[overview.Difference] = []
    touched = None
    if html or not to:
        differences = [] if stated else overview.differences(tree, listing, profile)
        touched = _consult_catalog(ctx, catalog, tree, profile)
    rule = "parents as stated" if stated else f"prefix principle {'on' if prefix else 'off'}"
    method = f"Profile {profile.name}{f' ({why})' if why else ''}, {rule}."
    if html:
        from enrich.treefiles.report import write_report

        page = io.BytesIO()
        title = tree.label or ", ".join(Path(file).name for file in files)
        write_report(
            tree, page, title=title, method=method, differences=differences, touched=touched
        )
        with common.output_stream(html) as stream:
            stream.write(page.getbuffer())
    if to:
        base_uri = base_uri or f"{DEFAULT_BASE}trees/{quote(profile.name, safe='')}/"
        write_tree(tree, to, sys.stdout.buffer, base_uri)
        if tree.findings:
            common.warn(f"{counted(len(tree.findings), 'finding')}; run without --to to see them")
    elif as_json:
        _print_json(tree, differences, touched)
    else:
        _print_positions(tree, full)
        _print_findings(tree, touched, full)
        _print_differences(differences, full)
        _print_summary(tree, method)
        if html:
            say(f"The report is in {html}.")
    for message in rejected:
        common.warn(message)
    if rejected:
        ctx.exit(common.SOME_REJECTED)


def _consult_catalog(
    ctx: click.Context, option: str | None, tree: Tree, profile: Profile
) -> list[overview.Affected] | None:
    """Adds the librarians' comments to the findings, and tells what each of them touches."""
    path = common.named_catalog(ctx, option)
    # The environment may name a catalog that is yet to be made, and none is needed here.
    asked = option or ctx.find_root().params.get("catalog")
    if path is None or not (asked or (path.is_dir() and any(path.iterdir()))):
        return None
    from enrich.catalog import Catalog

    with Catalog(path) as catalog:
        tree.findings = catalog.trees.commented(tree.findings)
        return overview.touched(tree, Placer(tree.positions, profile), catalog.descriptions())


def _print_json(
    tree: Tree, differences: list[overview.Difference], touched: list[overview.Affected] | None
) -> None:
    """An item a line, so that a large tree is never in memory as one text."""
    fields = ("id", "notation", "label", "parent", "synthetic")
    lists: dict[str, Iterable[object]] = {
        "positions": ({name: getattr(one, name) for name in fields} for one in tree.positions),
        "findings": (
            structs.asdict(finding) | (structs.asdict(touched[index]) if touched else {})
            for index, finding in enumerate(tree.findings)
        ),
        "prefix_differences": differences,
    }
    write = sys.stdout.buffer.write
    for number, (name, items) in enumerate(lists.items()):
        write(f'{"," if number else "{"}\n "{name}": ['.encode())
        for index, item in enumerate(items):
            write((b",\n  " if index else b"\n  ") + json.format(json.encode(item), indent=0))
        write(b"\n ]")
    write(b"\n}\n")


def _print_positions(tree: Tree, full: bool) -> None:
    """A large tree is shown down to the level that still fits."""
    rows = list(overview.with_depths(tree.positions))
    shown = rows
    if not full and len(rows) > _MOST_POSITIONS:
        sizes = Counter(depth for depth, _ in rows)
        levels = 1
        while sum(sizes[depth] for depth in range(levels + 1)) <= _MOST_POSITIONS:
            levels += 1
        shown = [row for row in rows if row[0] < levels][:_MOST_POSITIONS]
    kinds: dict[str | None, dict[str, None]] = {}
    for finding in tree.findings:
        kinds.setdefault(finding.position, {})[finding.kind] = None
    for depth, position in shown:
        marks = f"[{', '.join(kinds[position.id])}]" if position.id in kinds else None
        say("  " * depth + "  ".join(filter(None, (position.notation, position.label, marks))))
    _print_rest(len(rows) - len(shown))


def _print_findings(tree: Tree, touched: list[overview.Affected] | None, full: bool) -> None:
    for kind, group in groupby(enumerate(tree.findings), lambda pair: pair[1].kind):
        findings = list(group)
        shown = findings if full else findings[:_MOST_OF_A_KIND]
        say()
        say(f"{kind} ({len(findings):,}): {KINDS[kind]}")
        for index, finding in shown:
            cost = ""
            if touched and finding.position is not None:
                titles, copies = touched[index].titles, touched[index].copies
                cost = f" Touches {counted(titles, 'title')}, {counted(copies, 'copy', 'copies')}."
            say(f"  {finding.message}{cost}")
        _print_rest(len(findings) - len(shown))


def _print_differences(differences: list[overview.Difference], full: bool) -> None:
    if not differences:
        return
    shown = differences if full else differences[:_MOST_OF_A_KIND]
    say()
    entries = counted(len(differences), "entry", "entries")
    say(f"The prefix principle changes the parent of {entries}:")
    for one in shown:
        say(
            f"  {one.position}: under {one.with_prefix or 'the top'} with it, "
            f"under {one.without_prefix or 'the top'} without"
        )
    _print_rest(len(differences) - len(shown))


def _print_summary(tree: Tree, method: str) -> None:
    with_findings = [subject for subject in overview.subjects(tree) if subject.findings]
    if with_findings:
        say()
        say("Findings by subject:")
    for subject in with_findings[:_MOST_POSITIONS]:
        top = subject.top
        name = " ".join(filter(None, (top.notation, top.label))) if top else "Outside any subject"
        say(f"  {name}: {', '.join(f'{n:,} {kind}' for kind, n in subject.counts.items())}")
    if len(with_findings) > _MOST_POSITIONS:
        say("  … the others are in the report that --html writes")
    levels = 1 + max(depth for depth, _ in overview.with_depths(tree.positions))
    say()
    say(
        f"{counted(len(tree.positions), 'position')} on {counted(levels, 'level')}, "
        f"{counted(len(tree.findings), 'finding')}. {method}"
    )


def _print_rest(number: int) -> None:
    if number:
        say(f"  … and {number:,} more (--full prints all)")
