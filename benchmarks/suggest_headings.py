"""How many of the librarians' GND headings `enrich suggest --scheme gnd` finds, and its scores.

python -m benchmarks.suggest_headings [TRAIN TEST] [--catalog DIR] [--also FILE]

TRAIN and TEST are files of records with GND headings, by default the reference corpus. The command
gets each title of TEST with only its main title and its first RVK class.
"""

import argparse
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.measuring import SHARED, report
from benchmarks.suggest import CORPUS, Outcomes, print_calibration, run_command
from enrich import Catalog, EnrichedTitle, Listener, run
from enrich.derive.method import THRESHOLD
from enrich.suggest.heading_scheme import HeadingScheme
from enrich.suggest.title_files import TitleFiles

GND = HeadingScheme("gnd")
LABELS = SHARED / "data/gnd/subject-labels.nt.gz"
AGREEMENT = 0.7


def bare_record(title: EnrichedTitle) -> str:
    """The main title and the first RVK class, as plain PICA."""
    classes = [each.notation for each in title.enrichment.classes if each.scheme == "rvk"]
    fields = {"002@ $0": "Aau", "003@ $0": title.id, "021A $a": title.title}
    fields["045R $a"] = classes[0] if classes else None
    return "".join(f"{tag}{text.replace('$', '$$')}\n" for tag, text in fields.items() if text)


def print_found(outcomes: Outcomes, expected: int) -> None:
    """Prints what one threshold over all suggestions finds."""
    scores, right = np.array(sorted(outcomes, key=lambda each: -each[0])).T
    found, proposed = right.cumsum(), np.arange(1, len(right) + 1)
    is_cut = np.append(scores[1:] < scores[:-1], True)
    for wanted in (is_cut & (found >= AGREEMENT * proposed), scores >= THRESHOLD):
        for last in np.flatnonzero(wanted)[-1:]:
            print(
                f"  From a score of {scores[last]:.2f}: {found[last] / expected:.1%} of "
                f"{expected:,} headings found, at {found[last] / proposed[last]:.1%} agreement"
            )


def measure(path: Path, test_file: Path, scratch: Path) -> None:
    with Catalog(path) as catalog:
        titles = list(TitleFiles(catalog, [test_file], Listener()))
    answers = {title.id: GND.answers(title) for title in titles}
    bare = scratch / "bare.pp"
    bare.write_text("\n".join(bare_record(each) for each in titles if answers[each.id]), "utf-8")
    proposed, _ = run_command(path, bare, None, "gnd")
    outcomes = [
        (each["score"], each["id"] in answers[title])
        for title, suggestions in proposed.items()
        for each in suggestions
    ]
    print_found(outcomes, sum(map(len, answers.values())))
    print_calibration(outcomes, "suggestions")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("train", type=Path, nargs="?", default=CORPUS / "tibkat-train.dat.gz")
    parser.add_argument("test", type=Path, nargs="?", default=CORPUS / "tibkat-dev.dat.gz")
    parser.add_argument("--catalog", type=Path, help="one that holds TRAIN already")
    parser.add_argument("--also", type=Path, default=LABELS, help="authority records to load")
    options = parser.parse_args()
    if options.test.parent == CORPUS and not CORPUS.is_dir():
        report("Suggested headings", "skipped: the reference data is absent")
        return
    with tempfile.TemporaryDirectory() as scratch:
        catalog = options.catalog or Path(scratch, "catalog")
        if not options.catalog:
            run(catalog, [options.train, *filter(Path.exists, [options.also])])
        measure(catalog, options.test, Path(scratch))


if __name__ == "__main__":
    main()
