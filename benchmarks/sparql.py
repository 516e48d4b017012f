"""The times of the example queries, and what the worker process adds to them.

    python -m benchmarks.sparql [--catalog DIR] [--copies N]

Without --catalog, the graph is the demo's with every title N times over. Each heading then keeps
its share of the titles, which is the worst case for a query that counts. With it, the
examples ask for a heading of about 10,000 titles, the most used class and the fullest position.
"""

import argparse
import re
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from pyoxigraph import RdfFormat, Store

from enrich import Catalog, TreeFile, run
from enrich.catalog.generations import GRAPH
from enrich.catalog.tally_keys import CONCEPT, USED, WITHIN
from enrich.rdf.sandbox.messages import RefusedError, SparqlRequest
from enrich.rdf.sandbox.pool import Pool
from enrich.rdf.terms import literal
from enrich.resources import resource

HEADING_TITLES = 10_000


def multiplied(demo: Store, copies: int, path: Path) -> None:
    lines = [f"{quad} .\n" for quad in demo]
    of_titles = "".join(line for line in lines if "/titles/" in line)
    store = Store(path)
    store.bulk_load("".join(lines), RdfFormat.N_TRIPLES)
    for first in range(1, copies, 100):
        numbers = range(first, min(first + 100, copies))
        text = "".join(of_titles.replace("/titles/", f"/titles/{n}-") for n in numbers)
        store.bulk_load(text, RdfFormat.N_TRIPLES, lenient=True)
    store.flush()


def milliseconds(work: Callable[[], object]) -> float:
    """The best of three."""
    times = []
    for _ in range(3):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return 1000 * min(times)


def count_rows(store: Store, query: str) -> int:
    return sum(1 for _ in store.query(query))


def stand_ins(catalog: Catalog) -> dict[str, str]:
    """What the examples name, as patterns, and what stands for each in this catalog."""
    used = sorted(catalog.tallies.counts(USED), key=lambda pair: abs(pair[1] - HEADING_TITLES))
    heading, variant, titles = next(
        (name, authority.variants[0], count)
        for (scheme, name), count in used
        for authority in catalog.authorities.described(name)
        if scheme == CONCEPT and authority.variants
    )
    print(f"The heading has {titles:,} titles.")
    bk = next(key[1] for key, _ in catalog.tallies.counts(USED) if key[0] == "bk")
    fullest = next(key for key, _ in catalog.tallies.counts(WITHIN) if key[1])
    return {
        r"gnd:[\dX-]+": f"gnd:{heading}",
        r"bk:[\d.]+": f"bk:{bk}",
        '"Lepidoptera"': literal(variant),
        '"Zoologie"': literal(catalog.trees.position(*fullest).label or ""),
    }


def compare(demo: Store, path: Path, replacements: dict[str, str]) -> None:
    large, pool = Store.read_only(str(path)), Pool()
    types = {"table": "application/sparql-results+json", "graph": "text/turtle"}
    print(f"{'example':34}{'rows':>6}{'demo ms':>10}{'large ms':>10}{'in a worker':>13}")
    for file in sorted(resource("sparql/examples").glob("*.rq")):
        query = file.read_text(encoding="utf-8")
        small = milliseconds(partial(count_rows, demo, query))
        for pattern, text in replacements.items():
            query = text.join(re.split(pattern, query))
        try:
            served = milliseconds(partial(pool.ask, path, SparqlRequest(query, types)))
        except RefusedError as error:
            print(f"{file.stem:34} refused: {error}")
            continue
        direct = milliseconds(partial(count_rows, large, query))
        print(
            f"{file.stem:34}{count_rows(large, query):6}{small:10.1f}{direct:10.1f}{served:13.1f}"
        )
    pool.close()


def main() -> None:
    parser = argparse.ArgumentParser(description="Time the example queries.")
    parser.add_argument("--catalog", type=Path)
    parser.add_argument("--copies", type=int, default=333)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        files = [resource(f"demo/{file}") for file in ("titles.pp", "titles.mab", "gnd.ttl")]
        run(folder / "demo", files, [TreeFile("ark", resource("demo/tree.pica3"))])
        with Catalog(folder / "demo") as demo:
            if options.catalog:
                with Catalog(options.catalog) as large:
                    compare(demo.generation.graph, large.generation.path / GRAPH, stand_ins(large))
            else:
                multiplied(demo.generation.graph, options.copies, folder / "large")
                compare(demo.generation.graph, folder / "large", {})


if __name__ == "__main__":
    main()
