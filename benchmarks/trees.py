"""How reading and diagnosing a list grows with its length, and what placing a title costs.

python -m benchmarks.trees
"""

import os
import pickle
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from itertools import islice, product
from pathlib import Path
from random import Random
from string import ascii_lowercase

from enrich.model.title import Copy, Title
from enrich.model.tree import Position
from enrich.trees.placer import Placer
from enrich.trees.profile import load_profile

SMALL, LARGE = 25_000, 250_000
ARK_POSITIONS, TITLES = 225_000, 200_000


def notations(random: Random) -> Iterator[str]:
    """Konstanz notations: ranges on three levels, missing parents, and a few crossing ranges."""
    for letters in product(ascii_lowercase, repeat=3):
        subject = "".join(letters)
        yield subject
        for low in range(1, 900, 100):
            yield f"{subject} {low} - {subject} {low + random.choice([99] * 19 + [120])}"
            yield f"{subject} {low + 10} - {subject} {low + 40}"
            for number in random.sample(range(low, low + 100), 25):
                stem = f"{subject} {number}"
                keys = [f"{stem}:d - {stem}:f", f"{stem}:e", f"{stem}:f", f"{stem}:fa"]
                yield from random.sample([stem, f"{stem}.50", f"{stem}.75:k", *keys], 4)


def write_list(path: Path, size: int) -> None:
    random = Random(size)
    rows = [
        f"{notation},Begriff {random.randrange(10**6)} / Teil {random.randrange(100)}\n"
        for notation in islice(notations(random), size)
    ]
    random.shuffle(rows)
    path.write_text("notation,label\n" + "".join(rows))


def measure(*arguments: str) -> tuple[float, float]:
    """CPU seconds and peak megabytes of one command."""
    command = [sys.executable, "-m", "enrich", *arguments]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def measure_lists() -> None:
    seconds = {}
    with tempfile.TemporaryDirectory() as folder:
        for size in (SMALL, LARGE):
            path = Path(folder, f"{size}.csv")
            write_list(path, size)
            seconds[size], memory = measure("tree", str(path), "--profile", "konstanz", "--json")
            print(f"{size:>7,} entries: {seconds[size]:.1f} s of CPU, {memory:.0f} MB")
    print(f"ratio {seconds[LARGE] / seconds[SMALL]:.1f} (the target is at most 15, in under 1 GB)")


def measure_placing() -> None:
    random = Random(0)
    marks = [f"{a.upper()}{b}" for a, b in product(ascii_lowercase, repeat=2)]
    ranges = (f"{mark} {n} – {mark} {n + 35}" for mark in marks for n in range(1, 20_000, 40))
    positions = [Position(str(i), one) for i, one in enumerate(islice(ranges, ARK_POSITIONS))]
    titles = [
        Title(str(i), copies=[Copy(f'4" {random.choice(marks[:450])} {n}<a>', "11")])
        for i, n in enumerate(random.choices(range(1, 20_000), k=TITLES))
    ]
    start = time.process_time()
    placer = Placer(positions, load_profile("ark"))
    built = time.process_time()
    placed = sum(isinstance(placer.place(title), list) for title in titles)
    each = (time.process_time() - built) / TITLES
    print(
        f"placing in {ARK_POSITIONS:,} positions: index built in {built - start:.1f} s, "
        f"{len(pickle.dumps(placer)) / 2**20:.0f} MB pickled; "
        f"{each * 1e6:.1f} µs a title ({placed / TITLES:.0%} placed)"
    )


def main() -> None:
    measure_lists()
    measure_placing()


if __name__ == "__main__":
    main()
