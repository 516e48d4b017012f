"""Writes the graph of a new generation, and reads what it says about one resource."""

from collections import deque
from concurrent.futures import Future, ThreadPoolExecutor
from io import BytesIO
from itertools import islice
from pathlib import Path

from pyoxigraph import NamedNode, Quad, RdfFormat, Store, parse

from enrich.rdf.terms import CE

# A load takes about seven times its batch in memory. Smaller ones leave RocksDB more to merge.
_BATCH_BYTES = 96 * 1024 * 1024
_REMOVED_AT_ONCE = 1000
_PARTS_OUT = tuple(NamedNode(CE + name) for name in ("chain", "derived", "confirmation"))
_PARTS_IN = (NamedNode(CE + "headingOf"), NamedNode(CE + "classOf"))


def describe(store: Store, uri: str) -> list[Quad]:
    """Returns a resource's triples, with those of a title's chains and a position's assignments."""
    node = NamedNode(uri)
    quads = list(store.quads_for_pattern(node, None, None))
    parts = [quad.object for quad in quads if quad.predicate in _PARTS_OUT]
    for predicate in _PARTS_IN:
        parts += (quad.subject for quad in store.quads_for_pattern(None, predicate, node))
    for part in parts:
        if isinstance(part, NamedNode):
            quads += store.quads_for_pattern(part, None, None)
    return quads


class GraphWriter:
    """Fills the graph of a generation that starts empty."""

    def __init__(self, path: Path) -> None:
        self._store = Store(path)
        self._batch = BytesIO()
        self._loader = ThreadPoolExecutor(1)
        self._loading: deque[Future[None]] = deque()

    def add(self, ntriples: bytes) -> None:
        self._batch.write(ntriples)
        if self._batch.tell() >= _BATCH_BYTES:
            self._wait()
            self.start_loading()

    def remove(self, uri: str) -> None:
        """Removes a resource before it is added anew. An empty graph has nothing to remove."""

    def start_loading(self) -> None:
        """Loads what was added so far in the background, after the batch before it."""
        if data := self._batch.getvalue():
            self._batch, load = BytesIO(), self._store.bulk_load
            self._loading.append(self._loader.submit(load, data, RdfFormat.N_TRIPLES, lenient=True))

    def finish(self) -> None:
        self.start_loading()
        self._wait()
        self._store.flush()
        self.close()

    def close(self) -> None:
        self._loader.shutdown(cancel_futures=True)
        self._loading.clear()
        # The store has no `close`; it closes with its last reference.
        self.__dict__.pop("_store", None)

    def _wait(self) -> None:
        while self._loading:
            self._loading.popleft().result()


class GraphChanger(GraphWriter):
    """Changes a cloned graph. Most triples of a changed title stay, so it writes the difference."""

    def __init__(self, path: Path) -> None:
        super().__init__(path)
        self._outdated: set[str] = set()

    def add(self, ntriples: bytes) -> None:
        """Adds triples. Those of one resource must all come in one call."""
        quads = set(parse(ntriples, RdfFormat.N_TRIPLES, lenient=True))
        subjects = {line[1 : line.find(b">")].decode() for line in ntriples.splitlines()}
        self._replace(subjects & self._outdated, quads)

    def remove(self, uri: str) -> None:
        self._outdated.add(uri)

    def finish(self) -> None:
        while self._outdated:
            self._replace(set(islice(self._outdated, _REMOVED_AT_ONCE)), set())
        super().finish()

    def _replace(self, uris: set[str], quads: set[Quad]) -> None:
        self._outdated -= uris
        before = {quad for uri in uris for quad in describe(self._store, uri)}
        for quad in before - quads:
            self._store.remove(quad)
        self._store.extend(quads - before)
