"""What a change, an export and a delivery cost beside a full run, and how that grows.

python -m benchmarks.changes [--titles 100000 1000000 …] [--positions 10000] [--keep DIR]

All sizes have the same tree. With --keep, a catalog that is there is used again, with the time
that its run took. Each call changes it a little further.
"""

import argparse
import json
import re
import shutil
import tempfile
from functools import partial
from pathlib import Path
from random import Random

from benchmarks.generate import Sample, generate, write_authorities, write_titles
from benchmarks.measuring import ENRICH, Cost, measure, report
from enrich import Catalog
from enrich.catalog.tally_keys import CONCEPT, USED, WITHIN
from enrich.identifiers import GND

RECORDS = 1000
SEED = 1
RUN = "full run"
TREE = "a tree file with one changed heading"
NEW = f"{RECORDS:,} new GND records"
CHANGED = f"{RECORDS:,} changed GND records"
PATCH, TRIPLES = "export --to pica-patch", "export --to nt"
DELIVERY = f"delivery after {RECORDS:,} changed titles"
AGAINST_THE_RUN = {TREE: 12, NEW: 12, CHANGED: 12, PATCH: 25, TRIPLES: 40}  # at most, in percent
NOT_GROWING = (TREE, NEW, CHANGED, DELIVERY)

_LINKED_HEADING = re.compile(r"^590 !.*\d-[\dX]$", re.MULTILINE)
_PREFERRED_NAME = re.compile(r'(#preferredName\w+> ".*)"')


class Library:
    """A generated catalog, and the changes that a library makes to it."""

    def __init__(self, folder: Path, titles: int, positions: int) -> None:
        self._folder, self._catalog = folder, folder / "catalog"
        self._titles, self._positions = titles, positions
        self._concepts = max(100, positions // 2)
        self._sample = Sample(folder / "tree.pica3", folder / "titles.dat", folder / "gnd.nt")

    def full_run(self) -> Cost:
        noted = self._folder / "run.json"
        if not noted.exists():
            shutil.rmtree(self._catalog, ignore_errors=True)
            sample = generate(self._folder, self._titles, self._positions, self._concepts, SEED)
            cost, _ = self._run(sample.titles, sample.authorities, "--tree", f"ark={sample.tree}")
            noted.write_text(json.dumps(cost))
        return Cost(*json.loads(noted.read_text()))

    def changed_heading(self) -> tuple[Cost, int]:
        """Exchanges a heading at a position with a middling number of titles."""
        records = self._sample.tree.read_text("utf-8").split("\n\n")
        with Catalog(self._catalog) as opened:
            leaves = sorted(
                (titles, index)
                for index, record in enumerate(records)
                if "\n995 vt" in record and _LINKED_HEADING.search(record)
                if (titles := opened.tallies.count(WITHIN, "ark", record.split()[1]))
            )
        index = leaves[len(leaves) // 2][1]
        others = _LINKED_HEADING.findall("\n".join(records))
        heading = Random(self._entries()).choice([h for h in others if h not in records[index]])
        records[index] = _LINKED_HEADING.sub(heading, records[index], count=1)
        self._sample.tree.write_text("\n\n".join(records), "utf-8")
        return self._run("--tree", f"ark={self._sample.tree}")

    def new_authorities(self) -> tuple[Cost, int]:
        # The tree's headings without a number are named like the concepts that come first.
        start = self._concepts + self._positions + RECORDS * self._entries()
        file = self._folder / "new.nt"
        write_authorities(file, start + RECORDS, SEED)
        file.write_text("".join(list(_records(file).values())[start:]), "utf-8")
        return self._run(file)

    def changed_authorities(self) -> tuple[Cost, int]:
        """Renames concepts: the ten that are used least, and else such as nothing uses."""
        file = self._folder / "changed.nt"
        records = _records(self._sample.authorities) | _records(self._folder / "new.nt")
        with Catalog(self._catalog) as opened:
            uses = {number: opened.tallies.count(USED, CONCEPT, number) for number in records}
        unused = [number for number in records if not uses[number]]
        used = sorted((number for number in records if uses[number]), key=uses.__getitem__)
        chosen = [*used[: RECORDS // 100], *unused][:RECORDS]
        text = "".join(records[number] for number in chosen)
        file.write_text(_PREFERRED_NAME.sub(rf'\1 {self._entries()}"', text), "utf-8")
        return self._run(file)

    def export(self, format: str) -> tuple[Cost, int]:
        return measure(ENRICH, "export", "--to", format, "--catalog", self._catalog), self._titles

    def delivery(self) -> tuple[Cost, int]:
        """Delivers all that is due, moves some titles on the shelves, and delivers again."""
        changed, out = self._folder / "changed.dat", self._folder / "delivered"
        deliver = [ENRICH, "deliver", "--to", "pica-patch", "-o", out, "--allow-removals"]
        sizes = (min(RECORDS, self._titles // 2), self._positions, self._concepts, SEED)
        for revision in (0, 2):
            write_titles(changed, *sizes, start=self._titles // 2, revision=revision)
            _, titles = self._run(changed)
            cost = measure(*deliver, "--catalog", self._catalog)
        return cost, titles

    def _run(self, *arguments: object) -> tuple[Cost, int]:
        """Returns the cost of a run, and how many titles it changed."""
        output = self._folder / "report.json"
        options = ("--catalog", self._catalog, "--json")
        cost = measure(ENRICH, "run", *arguments, *options, output=output)
        return cost, json.loads(output.read_text("utf-8"))["changed"]

    def _entries(self) -> int:
        with Catalog(self._catalog) as opened:
            return opened.history.last_number()


def _records(path: Path) -> dict[str, str]:
    """The N-Triples of each concept, by its GND number."""
    found: dict[str, str] = {}
    for line in path.read_text("utf-8").splitlines(keepends=True):
        number = line[len(GND) + 1 : line.index(">")]
        found[number] = found.get(number, "") + line
    return found


def measure_size(folder: Path, titles: int, positions: int) -> dict[str, Cost]:
    print(f"\n{titles:,} titles on {positions:,} positions")
    library = Library(folder / f"{titles}-on-{positions}", titles, positions)
    costs = {RUN: library.full_run()}
    report(RUN, costs[RUN])
    for name, work in {
        TREE: library.changed_heading,
        NEW: library.new_authorities,
        CHANGED: library.changed_authorities,
        PATCH: partial(library.export, "pica-patch"),
        TRIPLES: partial(library.export, "nt"),
        DELIVERY: library.delivery,
    }.items():
        costs[name], concerned = work()
        report(name, f"{costs[name]}, {concerned:,} titles")
        target = f"{AGAINST_THE_RUN[name]}% or less" if name in AGAINST_THE_RUN else ""
        report("  against the run", f"{costs[name].seconds / costs[RUN].seconds:.1%}", target)
    return costs


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--titles", type=int, nargs="+", default=[100_000], metavar="N")
    parser.add_argument("--positions", type=int, default=10_000, metavar="M")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="leave and reuse catalogs here")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder, sizes = options.keep or Path(scratch), sorted(options.titles)
        costs = {titles: measure_size(folder, titles, options.positions) for titles in sizes}
    for titles in sizes[1:]:
        print(f"\n{titles:,} titles against {sizes[0]:,}")
        for name, cost in costs[titles].items():
            growth = cost.seconds / costs[sizes[0]][name].seconds
            report(name, f"{growth:.1f}×", "2× or less" if name in NOT_GROWING else "")


if __name__ == "__main__":
    main()
