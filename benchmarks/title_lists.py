"""The memory of loading a list of titles in CSV, beside the same titles in PICA.

python -m benchmarks.title_lists [--titles 500000]
"""

import argparse
import csv
import tempfile
from pathlib import Path

from benchmarks.measuring import ENRICH, measure, report
from enrich import Catalog
from enrich.identifiers import check_character

TREE = "notation;label;GND\nGes;Geschichte;\nGes 1 - Ges 999;Preußen;Preußen (4047194-9)\n"


def write_both(table: Path, pica: Path, titles: int) -> None:
    with (
        table.open("w", encoding="utf-8", newline="") as rows,
        pica.open("w", encoding="utf-8") as records,
    ):
        writer = csv.writer(rows, delimiter=";")
        writer.writerow(["PPN", "Titel", "Verfasser", "Jahr", "Signatur"])
        for number in range(titles):
            digits = str(10_000_000 + number)
            ppn, title = digits + check_character(digits), f"Beiträge zur Geschichte {number}"
            name, year, mark = f"Name{number % 5000}", 1800 + number % 200, f"Ges {number % 1200}"
            writer.writerow([ppn, title, name, year, mark])
            records.write(
                f"003@ $0{ppn}\n002@ $0Aau\n011@ $a{year}\n021A $a{title}\n028A $a{name}\n"
                f"209A/01 $a{mark}$x00\n\n"
            )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--titles", type=int, default=500_000)
    titles = parser.parse_args().titles
    with tempfile.TemporaryDirectory() as scratch:
        table, pica, tree = (Path(scratch, name) for name in ("list.csv", "titles.pp", "tree.csv"))
        write_both(table, pica, titles)
        tree.write_text(TREE, encoding="utf-8")
        costs = []
        for file in (pica, table):
            catalog = file.with_suffix(".catalog")
            costs.append(
                measure(ENRICH, "run", file, "--tree", f"generic={tree}", "--catalog", catalog)
            )
            with Catalog(catalog) as opened:
                report(
                    f"run, {sum(1 for _ in opened.records.records()):,} titles from {file.name}",
                    costs[-1],
                )
    report("memory, CSV to PICA", f"{costs[1].megabytes / costs[0].megabytes:.2f}", "about 1")


if __name__ == "__main__":
    main()
