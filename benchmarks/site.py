"""The site's pages in a large catalog against the demo, and 20 clients at once.

    python -m benchmarks.site [--titles N] [--positions M] [--catalog DIR]

A page's time is the median of its CPU time in the app, after a first call that is shown apart.
"""

import argparse
import statistics
import subprocess
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from itertools import islice
from pathlib import Path
from random import Random

import requests
from flask.testing import FlaskClient

from benchmarks.generate import generate
from benchmarks.measuring import ENRICH, report
from enrich.catalog import Catalog
from enrich.catalog.tally_keys import WITHIN
from enrich.pipeline.load_trees import TreeFile
from enrich.pipeline.run import run
from enrich.resources import resource
from enrich.server.app import create_app
from enrich.server.urls import segment

REPEATS = 15
SAMPLE = 100
CLIENTS, VISITS = 20, 25


def pages_of(path: Path) -> tuple[dict[str, str], list[str]]:
    """The pages that cost most, by name; and those of positions taken at random."""
    with Catalog(path) as catalog:
        tree = max(catalog.trees.all(), key=catalog.trees.size)
        parents = {each.id: each.parent for each in catalog.trees.positions(tree)}
        fullest = next(
            key[1] for key, _ in catalog.tallies.counts(WITHIN) if key[0] == tree and key[1]
        )
        widest = Counter(filter(None, parents.values())).most_common(1)[0][0]
        title = next(islice(catalog.titles(enriched_only=True), 100, None))
        heading = catalog.search(facets=["heading"], limit=0).facets["heading"][0]

    def position(identifier: str) -> str:
        return f"/trees/{tree}/{segment(identifier)}"

    named = {
        "the position with most titles": position(fullest),
        "the same, digitised only": position(fullest) + "?copies=digitised",
        "the same, its third page": position(fullest) + "?page=3",
        "the position with most children": position(widest),
        "the whole tree": f"/trees/{tree}",
        "a full view": position(title.positions[0][1]) + "?view=full",
        "the viewer": f"/viewer/{tree}/{segment(title.positions[0][1])}",
        "a title": f"/titles/{segment(title.id)}",
        "the most used heading": f"/subjects/{segment(heading.code)}",
        "a search for it, with facets": f"/search?heading={segment(heading.code)}",
        "the start page": "/",
        "the overview": "/overview",
    }
    return named, [position(each) for each in Random(1).sample(sorted(parents), SAMPLE)]


def milliseconds(client: FlaskClient, url: str) -> float:
    start = time.process_time()
    if (status := client.get(url).status_code) != 200:
        raise SystemExit(f"{url} answers {status}")
    return (time.process_time() - start) * 1000


def in_turns(*pages: tuple[FlaskClient, str], repeats: int = REPEATS) -> list[float]:
    """Each page's median. Taking turns lets a busy machine slow all of them alike."""
    rounds = [[milliseconds(*page) for page in pages] for _ in range(repeats)]
    return [statistics.median(times) for times in zip(*rounds, strict=True)]


def compare(demo: Path, large: Path) -> list[str]:
    """Returns the pages of the large catalog that it has timed."""
    small_client, large_client = (create_app(path).test_client() for path in (demo, large))
    (small_pages, small_sample), (large_pages, large_sample) = pages_of(demo), pages_of(large)
    for name, url in large_pages.items():
        first = milliseconds(large_client, url)
        small, big = in_turns((small_client, small_pages[name]), (large_client, url))
        figure = (
            f"{big:.1f} ms against {small:.1f} ms: {big / small:.1f}× (first call {first:.0f} ms)"
        )
        report(name, figure, "2×" if url.startswith("/trees/") else "")
    pairs = [
        in_turns((small_client, one), (large_client, other), repeats=3)
        for one, other in zip(small_sample, large_sample, strict=True)
    ]
    small_times, large_times = zip(*pairs, strict=True)
    for name, pick in (("median", statistics.median), ("slowest", max)):
        small, big = pick(small_times), pick(large_times)
        figure = f"{big:.1f} ms against {small:.1f} ms: {big / small:.1f}×"
        report(f"{SAMPLE} positions at random, the {name}", figure, "2×")
    return [*large_pages.values(), *large_sample]


def crowd(catalog: Path, urls: list[str]) -> None:
    command = [ENRICH, "serve", "--catalog", str(catalog), "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            site = next(word for word in server.stdout.readline().split() if "://" in word)

            def visit(seed: int) -> list[int]:
                with requests.Session() as session:
                    chosen = Random(seed).choices(urls, k=VISITS)
                    return [session.get(site + url[1:], timeout=120).status_code for url in chosen]

            start = time.perf_counter()
            with ThreadPoolExecutor(CLIENTS) as clients:
                statuses = [each for some in clients.map(visit, range(CLIENTS)) for each in some]
            rate = len(statuses) / (time.perf_counter() - start)
        finally:
            server.terminate()
    errors = sum(status != 200 for status in statuses)
    figure = f"{errors} errors in {len(statuses)} requests, {rate:.0f} pages a second"
    report(f"{CLIENTS} clients at once, on waitress", figure, "no error")


def main() -> None:
    parser = argparse.ArgumentParser(description="Time the site's pages.")
    parser.add_argument("--titles", type=int, default=100_000)
    parser.add_argument("--positions", type=int, default=20_000)
    parser.add_argument("--catalog", type=Path, help="an existing large catalog")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        files = [resource(f"demo/{file}") for file in ("titles.pp", "titles.mab", "gnd.ttl")]
        run(folder / "demo", files, [TreeFile("ark", resource("demo/tree.pica3"))])
        large = options.catalog or folder / "large"
        if not options.catalog:
            sample = generate(folder / "input", options.titles, options.positions)
            run(large, [sample.titles, sample.authorities], [TreeFile("ark", sample.tree)])
        crowd(large, compare(folder / "demo", large))


if __name__ == "__main__":
    main()
