"""What part headings add to a run, against the same tree with them as headings for search only.

python -m benchmarks.part_headings [TITLES]
"""

import gzip
import re
import sys
import tempfile
from itertools import islice
from pathlib import Path
from random import Random

from benchmarks.linking_rvk import DATA, HEADING
from benchmarks.measuring import ENRICH, measure, report

POSITIONS, HEADINGS_A_POSITION = 1000, 10


def write_inputs(folder: Path, count: int) -> None:
    """Shelves real titles, and gives each position some of the headings of its titles."""
    with gzip.open(DATA / "corpus/tibkat-train.dat.gz", "rt", encoding="utf-8") as file:
        records = list(islice(file, count))
    headings: list[list[str]] = [[] for _ in range(POSITIONS)]
    with (folder / "titles.dat").open("w", encoding="utf-8") as titles:
        for number, record in enumerate(records):
            found = re.findall('gnd/([0-9X-]+)\x1fa([^\x1e|;"]+)\x1e', record)
            headings[number % POSITIONS] += (f"{label} ({gnd})" for gnd, label in found)
            copy = f"209A/01 \x1faGes {number % POSITIONS + 1}\x1fx00\x1e\n"
            titles.write(HEADING.sub("", record).rstrip("\n") + copy)
    for marker in "NT":
        rows, random = ["notation;label;headings"], Random(1)
        for number, own in enumerate(headings, 1):
            drawn = random.sample(own, min(len(own), HEADINGS_A_POSITION))
            rows.append(f"Ges {number};Stelle;" + "|".join(f"{each}${marker}" for each in drawn))
        (folder / f"{marker}.csv").write_text("\n".join(rows) + "\n", encoding="utf-8")


def main() -> None:
    count = int(sys.argv[1]) if sys.argv[1:] else 20_000
    if not DATA.exists():
        print(f"skipped: there is no {DATA}", file=sys.stderr)
        return
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_inputs(folder, count)
        without, with_parts = (
            measure(
                *(ENRICH, "run", folder / "titles.dat", "--catalog", folder / marker),
                *("--tree", f"generic={folder / marker}.csv"),
            )
            for marker in "NT"
        )
    report(f"{count:,} titles, headings for search only", without)
    report(f"{count:,} titles, part headings", with_parts)
    report("Added time", f"{with_parts.seconds / without.seconds - 1:.0%}", "at most 15%")
    report("Added CPU time", f"{with_parts.cpu_seconds / without.cpu_seconds - 1:.0%}")


if __name__ == "__main__":
    main()
