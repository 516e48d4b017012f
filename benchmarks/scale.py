"""A whole run beside pyoxigraph's bulk load, how it grows, and what a small change costs after it.

python -m benchmarks.scale [--titles 10000 100000 …] [--keep DIR]
"""

import argparse
import json
import shutil
import sys
import tempfile
from pathlib import Path
from statistics import median
from typing import NamedTuple

from benchmarks.generate import generate, write_titles
from benchmarks.measuring import ENRICH, Cost, disk_megabytes, measure, report
from enrich import Catalog
from enrich.catalog.tally_keys import WITHIN

MOST_POSITIONS = 225_000
BULK_LOAD = """
import sys, pyoxigraph
store = pyoxigraph.Store(sys.argv[1])
store.bulk_load(path=sys.argv[2], format=pyoxigraph.RdfFormat.N_TRIPLES)
store.flush()
"""


class Outcome(NamedTuple):
    titles: int
    run: Cost
    edit_seconds: float


def measure_size(folder: Path, titles: int, positions: int, *, with_bulk_load: bool) -> Outcome:
    print(f"\n{titles:,} titles on {positions:,} positions")
    concepts = max(100, positions // 2)
    sample, catalog = generate(folder, titles, positions, concepts), folder / "catalog"
    files = [sample.titles, sample.authorities, "--tree", f"ark={sample.tree}"]
    run = measure(ENRICH, "run", *files, "--catalog", catalog)
    report("run", run)
    parts = [catalog / "catalog.sqlite", *sorted(catalog.glob("generations/*/*/"))]
    sizes = (f"{part.name} {disk_megabytes(part):,.0f}" for part in parts)
    report("disk in MB", f"{disk_megabytes(catalog):,.0f} ({', '.join(sizes)})")
    if with_bulk_load:
        load = measure_bulk_load(folder, catalog)
        report("run against bulk load", f"{run.seconds / load.seconds:.2f}×", "3.5× or less")
    changed = folder / "changed.dat"
    write_titles(changed, 1000, positions, concepts, 1, start=titles // 2, revision=1)
    update = measure(ENRICH, "run", changed, "--catalog", catalog)
    report("1,000 changed records", update)
    report("  against the run", f"{update.seconds / run.seconds:.2%}", "under 2%")
    return Outcome(titles, run, measure_edit(folder, catalog))


def measure_bulk_load(folder: Path, catalog: Path) -> Cost:
    triples, store = folder / "graph.nt", folder / "store"
    measure(ENRICH, "export", "--to", "nt", "--catalog", catalog, output=triples)
    with triples.open("rb") as file:
        count = sum(1 for _ in file)
    cost = measure(sys.executable, "-c", BULK_LOAD, store, triples)
    report(f"bulk load of the {count:,} triples", cost)
    triples.unlink()
    shutil.rmtree(store)
    return cost


def measure_edit(folder: Path, catalog: Path) -> float:
    """Adds and removes a heading at the position that has nearest to 100 titles."""
    with Catalog(catalog) as opened:
        counts = opened.tallies.counts(WITHIN)
        (tree, position), _ = min(counts, key=lambda pair: abs(pair[1] - 100))
        number = opened.connection.execute("SELECT max(id) FROM authorities").fetchone()[0]
    edit, output = [ENRICH, "edit", tree, position, "--catalog", catalog, "--json"], folder / "out"
    options = ["--add-heading", "--remove-heading", "--add-heading"]
    seconds = median(measure(*edit, option, number, output=output).seconds for option in options)
    report(f"an edit of {json.loads(output.read_text())['changed']} titles", f"{seconds:.2f} s")
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--titles", type=int, nargs="+", default=[10_000, 100_000])
    parser.add_argument("--bulk-load-up-to", type=int, default=500_000, metavar="TITLES")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="leave the catalogs here")
    options = parser.parse_args()
    outcomes = []
    with tempfile.TemporaryDirectory() as scratch:
        for titles in sorted(options.titles):
            folder = (options.keep or Path(scratch)) / str(titles)
            positions = min(titles // 5, MOST_POSITIONS)
            with_bulk_load = titles <= options.bulk_load_up_to
            outcomes.append(measure_size(folder, titles, positions, with_bulk_load=with_bulk_load))
    *smaller, largest = outcomes
    for each in smaller:
        print(f"\n{largest.titles:,} titles against {each.titles:,}")
        report("run", f"{largest.run.seconds / each.run.seconds:.1f}×", "12× for ten times as many")
        report("edit", f"{largest.edit_seconds / each.edit_seconds:.1f}×", "3× or less")


if __name__ == "__main__":
    main()
