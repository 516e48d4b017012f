"""A store's graph as a stream of N-Triples."""

import os
from collections.abc import Generator
from concurrent.futures import ThreadPoolExecutor

from pyoxigraph import DefaultGraph, RdfFormat, Store

_CHUNK = 1 << 18


def ntriples_of(store: Store) -> Generator[bytes, None, None]:
    """Chunks of whole lines, those of one subject together.

    Any thread may read or close this. The store is read in a thread of its own, since a
    pyoxigraph iterator that is touched from a second thread aborts the process.
    """
    reading_end, writing_end = os.pipe()
    with ThreadPoolExecutor(1) as thread, os.fdopen(reading_end, "rb") as pipe:
        writing = thread.submit(_write, store, writing_end)
        while (data := pipe.read(_CHUNK) + pipe.readline()).endswith(b"\n"):
            yield data
        writing.result()


def _write(store: Store, descriptor: int) -> None:
    with os.fdopen(descriptor, "wb") as pipe:
        store.dump(pipe, RdfFormat.N_TRIPLES, from_graph=DefaultGraph())
