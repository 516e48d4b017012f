"""How good and how fast `enrich link` is.

python -m benchmarks.linking [--only mappings|titles|speed] [--trained CATALOG] [--records N]
"""

import argparse
import csv
import gzip
import random
import shutil
import tempfile
from collections import defaultdict
from pathlib import Path

from msgspec.structs import replace

from benchmarks.generate import write_authorities, write_titles, write_tree
from benchmarks.measuring import ENRICH, SHARED, measure, report
from enrich import Catalog, TreeFile, link, run
from enrich.linking.proposals import propose_for
from enrich.mapping.names import name_key
from enrich.treefiles.tree_reader import read_tree
from enrich.trees.profile import load_profile

DATA = SHARED / "data"
_DRAWN = 100


def against_mappings(trained: Path) -> None:
    """Holds the sure proposals for trees without their headings against those headings."""
    stw: dict[str, set[str]] = defaultdict(set)
    with (DATA / "concordances/stw_gnd_zbw.csv").open(encoding="utf-8") as file:
        for source, target, match in csv.reader(file, delimiter=";"):
            if match in ("exact", "close"):
                stw[source].add(target)
    with Catalog(trained) as catalog:
        for name in ("nwbib.ttl", "stw-skos.ttl", "ifz.csv"):
            profile = load_profile("nwbib" if name == "nwbib.ttl" else "generic")
            positions = read_tree([DATA / "trees" / name], profile).positions
            bare = [replace(each, headings=()) for each in positions]
            right = made = wanted = 0
            for position, found in zip(positions, propose_for(catalog, name, bare), strict=True):
                sure = [each for each in found.proposals if each.sure and each.gnd]
                references = [each.reference for each in position.headings]
                if name == "ifz.csv":
                    keys = {name_key(each.label or "") for each in references}
                    published = {
                        k for k in keys if catalog.authorities.with_name(k, preferred=True)
                    }
                    proposed = {name_key(each.label or "") for each in sure}
                else:
                    numbers = {each.gnd or "" for each in references} | stw[position.id]
                    published = set(filter(catalog.authorities.described, numbers))
                    proposed = {each.gnd or "" for each in sure}
                if published:
                    right += len(proposed & published)
                    made, wanted = made + len(proposed), wanted + len(published)
            report(f"{name}: sure proposals that are right", f"{right / made:.1%} of {made:,}")
            report(f"{name}: headings found", f"{right / wanted:.1%} of {wanted:,}")


def on_titles(trained: Path, folder: Path, seed: int) -> None:
    """Links the BK, then enriches other titles that have only their title and BK."""
    catalog, own = Path(shutil.copytree(trained, folder / "linked")), {}
    with gzip.open(DATA / "corpus/tibkat-dev.dat.gz", "rt", encoding="utf-8") as file:
        records = [line.rstrip("\n").split("\x1e")[:-1] for line in file]
    with (folder / "dev.dat").open("w", encoding="utf-8") as file:
        for fields in (each for each in records if any(f.startswith("045Q") for f in each)):
            identifier = next(f for f in fields if f.startswith("003@")).split("\x1f0")[1]
            numbers = (f.split("\x1f7gnd/")[1] for f in fields if f.startswith("044K"))
            own[identifier] = {each.split("\x1f")[0] for each in numbers}
            kept = (f for f in fields if f.startswith(("002@", "003@", "021A", "045Q")))
            file.write("\x1e".join(kept) + "\x1e\n")
    link(catalog, "bk", accept=True)
    run(catalog, [folder / "dev.dat"])
    with Catalog(catalog) as opened:
        added = [(t, s) for t in map(opened.title, own) for s in t.added_subjects]
    confirmed = [(title, each) for title, each in added if each.confirmed_by]
    agreeing = sum(each.gnd in own[title.id] for title, each in confirmed)
    for what, pairs in (("a heading", added), ("a confirmed heading", confirmed)):
        gaining = len({title.id for title, _ in pairs})
        report(f"Titles that gain {what}", f"{gaining / len(own):.1%} of {len(own):,}")
    report("Confirmed headings that librarians gave too", f"{agreeing / len(confirmed):.1%}")
    print(f"\n{_DRAWN} of the {len(added):,} added headings, to be judged:")
    for title, each in random.Random(seed).sample(added, _DRAWN):
        print(f"{each.label} | {title.title}")


def speed(folder: Path, records: int) -> None:
    """Compares `link` with a run, and a tree with one of a tenth of its size."""
    catalog, titles, positions = folder / "generated", 10_000, 7_000
    write_authorities(folder / "gnd.nt", records, seed=1)
    write_titles(folder / "titles.dat", titles, positions, records, 1)
    run(catalog, [folder / "gnd.nt"])
    write_tree(folder / "large.pica3", positions, records, 1)
    write_tree(folder / "small.pica3", positions // 10, records, 1)
    run(catalog, [], [TreeFile("ark", folder / "large.pica3", "large")])
    loading = measure(ENRICH, "run", folder / "titles.dat", "--catalog", catalog)
    run(catalog, [], [TreeFile("ark", folder / "small.pica3", "small")])
    large, small = (
        measure(ENRICH, "link", name, "--json", "--catalog", catalog, output=folder / "out")
        for name in ("large", "small")
    )
    report(f"A run of {titles:,} titles", loading)
    report(f"Linking {positions:,} positions, {records:,} authority records", large)
    report("CPU time, against that run", f"{large.cpu_seconds / loading.cpu_seconds:.2f}×")
    ratio = large.cpu_seconds / small.cpu_seconds
    report("CPU time, ten times the positions", f"{ratio:.1f}×", "at most 12")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=("mappings", "titles", "speed"))
    parser.add_argument("--trained", type=Path, help="a catalog of the corpus, GND names and BK")
    parser.add_argument("--records", type=int, default=2_000_000)
    parser.add_argument("--seed", type=int, default=1, help="for the headings that are drawn")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if options.only in (None, "speed"):
            speed(folder, options.records)
        if options.only == "speed":
            return
        if not DATA.is_dir():
            print(f"The quality is not measured: {DATA} is missing.")
            return
        if not (trained := options.trained):
            files = [DATA / "corpus/tibkat-train.dat.gz", DATA / "gnd/subject-labels.nt.gz"]
            trees = [TreeFile("bk", DATA / "trees/bk-concepts.ndjson")]
            run(trained := folder / "trained", files, trees)
        if options.only != "titles":
            against_mappings(trained)
        if options.only != "mappings":
            on_titles(trained, folder, options.seed)


if __name__ == "__main__":
    main()
