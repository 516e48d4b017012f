"""How well the RVK's index terms fit as part headings, on titles that librarians have indexed.

python -m benchmarks.linking_rvk [--sample SEED] [--titles FILE]

`--sample` prints 100 added headings to be judged. `--titles` keeps the extracted titles.
"""

import argparse
import gzip
import re
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from random import Random

from pymarc import parse_xml_to_array

from benchmarks.measuring import SHARED, report
from enrich import Catalog, TreeFile, run

DATA = SHARED / "data"
TREE, LABELS = DATA / "trees/rvk-excerpt.xml", DATA / "gnd/subject-labels.nt.gz"
HEADING = re.compile("044K[^\x1e]*\x1e")
NOTATION = re.compile("\x1e045R \x1fa([^\x1e\x1f]+)")


def candidates() -> Iterator[str]:
    """Yields the corpus records with a class that the excerpt has itself, not only in a range."""
    fields = (record["153"] for record in parse_xml_to_array(str(TREE)))
    classes = {field["a"] for field in fields if "c" not in field}
    for path in sorted(DATA.glob("corpus/*.dat.gz")):
        with gzip.open(path, "rt", encoding="utf-8", newline="\n") as file:
            yield from (line for line in file if classes.intersection(NOTATION.findall(line)))


def measure(folder: Path, records: list[str], seed: int | None) -> None:
    own = {
        re.findall("003@ \x1f0([^\x1e]+)", record)[0]: set(re.findall("gnd/([0-9X-]+)", record))
        for record in records
    }
    bare = folder / "titles.dat"
    bare.write_text("".join(HEADING.sub("", record) for record in records), encoding="utf-8")
    run(folder / "catalog", [bare, LABELS], [TreeFile("rvk", TREE, "rvk")], workers=1)
    with Catalog(folder / "catalog") as catalog:
        titles = [title for title in catalog.titles() if title.positions]
        added = [(title, each) for title in titles for each in title.added_subjects]
        confirmed = [(title, each) for title, each in added if each.confirmed_by]
        reached = len({title.id for title, _ in confirmed}) / len(titles)
        agreeing = sum(each.gnd in own[title.id] for title, each in confirmed) / len(confirmed)
        report("Titles in the excerpt", len(titles))
        report("Added headings a title", f"{len(added) / len(titles):.2f}", "at most 3")
        report("Confirmed headings", len(confirmed))
        report("Titles with a confirmed heading", f"{reached:.1%}", "20%")
        report("Confirmed headings that librarians gave too", f"{agreeing:.1%}", "50%")
        for title, each in Random(seed).sample(added, 100) if seed is not None else ():
            position = catalog.trees.position("rvk", each.position or "")
            print(title.title, position and position.label, each.label, sep=" | ")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sample", type=int, metavar="SEED")
    parser.add_argument("--titles", type=Path)
    options = parser.parse_args()
    if not TREE.exists():
        print(f"skipped: there is no {TREE}", file=sys.stderr)
        return
    with tempfile.TemporaryDirectory() as folder:
        kept = options.titles or Path(folder, "extract.dat")
        if not kept.exists():
            kept.write_text("".join(candidates()), encoding="utf-8")
        with kept.open(encoding="utf-8", newline="\n") as file:
            measure(Path(folder), list(file), options.sample)


if __name__ == "__main__":
    main()
