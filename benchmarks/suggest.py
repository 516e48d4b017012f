"""How often `enrich suggest` is right about BK, and what it costs beside a linear SVM.

python -m benchmarks.suggest [TRAIN TEST] [--catalog DIR] [--baseline-share 0.1]
                             [--language-model NAME]

TRAIN and TEST are files of records with BK classes, by default the reference corpus. Both methods
run on one core.
"""

import argparse
import json
import os
import re
import resource
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Iterable
from pathlib import Path

import numpy as np
from msgspec.structs import replace

from benchmarks.measuring import SHARED, report
from enrich import Catalog, EnrichedTitle, Listener, run
from enrich.catalog.model_files import ModelFiles
from enrich.suggest.suggester import Scheme, suggester_for
from enrich.suggest.title_files import TitleFiles

BK = Scheme("bk")
CORPUS = SHARED / "data/corpus"
ONE_CORE = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
BARE_TITLES = 4000

# Of each title that has a class: the first proposal's score, and whether it is right.
Outcomes = list[tuple[float, bool]]


def accuracy(outcomes: Outcomes) -> str:
    right = [is_right for _, is_right in sorted(outcomes, key=lambda each: -each[0])]
    half = right[: len(right) // 2]
    return f"{np.mean(right):.2%} of {len(right):,} right, {np.mean(half):.2%} of the surer half"


def print_calibration(outcomes: Outcomes, of: str = "titles") -> None:
    scores, right = np.array(outcomes).T
    bands = np.digitize(scores, [0.3, 0.5, 0.7, 0.9])
    for band in np.unique(bands):
        chosen = bands == band
        mean, share = scores[chosen].mean(), right[chosen].mean()
        print(f"  {chosen.sum():6,} {of} with a mean score of {mean:.3f}: {share:.1%} right")


def outcome(title: EnrichedTitle, suggestions: list[dict]) -> tuple[float, bool]:
    first = suggestions[0] if suggestions else {"score": 0, "notation": None}
    return first["score"], first["notation"] in BK.answers(title)


def run_command(
    catalog: Path, test: Path, language_model: str | None, scheme: str = "bk"
) -> tuple[dict[str, list[dict]], float]:
    """The command's suggestions by title, and its CPU time."""
    command = [sys.executable, "-m", "enrich", "suggest", test, "--scheme", scheme, "--json"]
    command += ["--language-model", language_model] if language_model else []
    start = time.perf_counter()
    with subprocess.Popen(
        [*command, "--catalog", catalog], env=os.environ | ONE_CORE, stdout=subprocess.PIPE
    ) as process:
        lines = [json.loads(line) for line in process.stdout]
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit("enrich suggest failed")
    cpu, wall = usage.ru_utime + usage.ru_stime, time.perf_counter() - start
    print(f"enrich suggest: {cpu:.0f} s of CPU, {wall:.0f} s in all, {gigabytes(usage):.2f} GB")
    return {line["id"]: line["suggestions"] for line in lines}, cpu


def gigabytes(usage: resource.struct_rusage) -> float:
    return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e9


def without_subject_data(title: EnrichedTitle) -> EnrichedTitle:
    classes = [each for each in title.enrichment.classes if each.scheme == "bk"]
    return replace(title, enrichment=replace(title.enrichment, subjects=[], classes=classes))


def baseline_features(title: EnrichedTitle) -> list[str]:
    """Headings, the prefixes of RVK and DDC, title words, persons and publisher."""
    words = re.findall(r"\w\w+", f"{title.title} {title.description.first('subtitle') or ''}")
    features = [f"word {word.lower()}" for word in words]
    features += [f"heading {each.gnd}" for each in title.enrichment.subjects]
    features += [f"person {each.label}" for each in title.enrichment.agents]
    for each in title.enrichment.classes:
        if each.scheme in ("rvk", "ddc") and each.notation:
            ends = (2, 4, 5, None) if each.scheme == "rvk" else (2, 3, 5, None)
            features += {f"{each.scheme} {each.notation[:end]}" for end in ends}
    return [*features, f"publisher {title.description.first('publisher')}"]


def run_baseline(train: Iterable[EnrichedTitle], test: list[EnrichedTitle], share: float) -> float:
    """A linear SVM for each class, or for a share of them. Returns the CPU time for all."""
    from sklearn.feature_extraction.text import TfidfVectorizer
    from sklearn.preprocessing import MultiLabelBinarizer
    from sklearn.svm import LinearSVC

    start, wall = time.process_time(), time.perf_counter()
    train = [title for title in train if BK.answers(title)]
    vectorizer = TfidfVectorizer(analyzer=baseline_features, min_df=2, sublinear_tf=True)
    known, asked = vectorizer.fit_transform(train), vectorizer.transform(test)
    binarizer = MultiLabelBinarizer(sparse_output=True)
    answers = binarizer.fit_transform(map(BK.answers, train)).tocsc()
    prepared, size = time.process_time(), answers.shape[1]
    chosen = np.random.default_rng(0).permutation(size)[: max(1, round(size * share))]
    best, margins = np.zeros(len(test), int), np.full(len(test), -np.inf)
    with warnings.catch_warnings(action="ignore"):
        for number in chosen:
            svm = LinearSVC(dual=True, random_state=0)
            margin = svm.fit(known, answers[:, number].toarray().ravel()).decision_function(asked)
            best[margin > margins] = number
            margins = np.maximum(margin, margins)
    done, wall = time.process_time(), time.perf_counter() - wall
    print(f"SVM, {len(chosen)} of {size} classes: {done - start:.0f} s of CPU, {wall:.0f} s in all")
    if len(chosen) == size:
        right = [c in BK.answers(t) for c, t in zip(binarizer.classes_[best], test, strict=True)]
        print(" ", accuracy(list(zip(margins, right, strict=True))))
    return prepared - start + (done - prepared) * size / len(chosen)


def measure(path: Path, test_file: Path, baseline_share: float, language_model: str | None) -> None:
    with Catalog(path) as catalog:
        ModelFiles(catalog, "bk", with_language_model=bool(language_model)).path.unlink(
            missing_ok=True
        )
        proposed, cpu = run_command(path, test_file, language_model)
        test = [each for each in TitleFiles(catalog, [test_file], Listener()) if BK.answers(each)]
        outcomes = [outcome(title, proposed[title.id]) for title in test]
        print(" ", accuracy(outcomes))
        print_calibration(outcomes)
        start = time.process_time()
        suggester = suggester_for(catalog, "bk", language_model=language_model)
        print(f"Loading the kept model: {time.process_time() - start:.1f} s of CPU")
        bare = suggester.propose(map(without_subject_data, test[:: -(-len(test) // BARE_TITLES)]))
        outcomes = [outcome(title, [each.as_json() for each in found]) for title, found in bare]
        print("Without headings and classes:", accuracy(outcomes))
        print_calibration(outcomes)
        if baseline_share:
            baseline = run_baseline(catalog.titles(), test, baseline_share)
            estimated = " (estimated)" if baseline_share < 1 else ""
            print(
                f"The command takes {cpu / baseline:.2f} of the SVM's {baseline:.0f} s{estimated}"
            )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("train", type=Path, nargs="?", default=CORPUS / "tibkat-train.dat.gz")
    parser.add_argument("test", type=Path, nargs="?", default=CORPUS / "tibkat-dev.dat.gz")
    parser.add_argument("--catalog", type=Path, help="one that holds TRAIN already")
    parser.add_argument(
        "--baseline-share", type=float, default=1, help="of the classes; 0 skips the SVM"
    )
    parser.add_argument("--language-model", help="as for `enrich suggest`")
    options = parser.parse_args()
    if options.test.parent == CORPUS and not CORPUS.is_dir():
        report("Suggestions", "skipped: the reference data is absent")
        return
    with tempfile.TemporaryDirectory() as scratch:
        catalog = options.catalog or Path(scratch, "catalog")
        if not options.catalog:
            run(catalog, [options.train])
        measure(catalog, options.test, options.baseline_share, options.language_model)


if __name__ == "__main__":
    main()
