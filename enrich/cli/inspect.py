"""`enrich inspect`: tells what a file holds and what the mapping ignores."""

import textwrap
from typing import Any

import click

from enrich.cli import common
from enrich.cli.common import say
from enrich.cli.progress import TerminalProgress
from enrich.pipeline.inspection import Inspection, inspect_file


@click.command("inspect")
@click.argument("file")
@common.format_option
@common.encoding_option
@common.mappings_option
@common.json_option
def command(file: str, as_json: bool, **options: Any) -> None:
    """Tell what a file holds: format, encoding, records, and which fields the mapping ignores."""
    with TerminalProgress(all_warnings=True) as terminal:
        found = inspect_file(file, terminal, **options)
    if as_json:
        common.print_json(found.as_json())
    else:
        _print(found)
    if found.rejected:
        raise SystemExit(common.SOME_REJECTED)


def _print(found: Inspection) -> None:
    say(f"File      {found.file}")
    for name, counts in (("Format", found.formats), ("Encoding", found.encodings)):
        shown = (f"{key} ({n:,})" if len(counts) > 1 else key for key, n in counts.most_common())
        if counts:
            say(f"{name:<9} {', '.join(shown)}")
    kinds = [f"{count:,} {kind}" for kind, count in found.kinds.most_common()]
    say(f"Records   {', '.join([*kinds, f'{found.rejected:,} damaged'])}")
    if not found.occurrences:
        return
    say()
    say(f"{'Field':<6}{'Times':>11}{'Records':>11}  Mapping")
    for tag, count in sorted(found.occurrences.items()):
        ignored = found.ignored[tag]
        use = "ignored" if ignored == count else f"{ignored:,} ignored" if ignored else "read"
        say(f"{tag:<6}{count:>11,}{found.records_with[tag]:>11,}  {use}")
    say()
    ignored_tags = " ".join(found.as_json()["ignored"]) or "none"
    for line in textwrap.wrap(
        f"Ignored by the mapping, but kept in the catalog: {ignored_tags}", 79
    ):
        say(line)
