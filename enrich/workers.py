"""Applies a pure function to a stream of chunks, on every core once that pays."""

import gc
import math
import os
import signal
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import BrokenExecutor, Future
from itertools import chain, islice
from typing import Any, Self, TypeVar

from enrich.errors import EnrichError

Chunk = TypeVar("Chunk")
Result = TypeVar("Result")

# Starting the processes takes about as long as this many chunks.
_CHUNKS_WORTH_PROCESSES = 5
_MOST_BY_DEFAULT = 8
# A chunk makes many objects and hardly a cycle. At Python's 700, looking for one takes a fifth
# of the time.
_OBJECTS_BETWEEN_COLLECTIONS = 1_000_000


class Workers:
    def __init__(self, count: int | None = None) -> None:
        self._count = count or min(_usable_cores(), _MOST_BY_DEFAULT)
        self._pool: Any = None

    def __enter__(self) -> Self:
        self._threshold = gc.get_threshold()
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        return self

    def __exit__(self, error_type: object, *_: object) -> None:
        gc.set_threshold(*self._threshold)
        self.stop(kill=error_type is not None)

    def stop(self, *, kill: bool = False) -> None:
        """Ends the processes, which frees their memory. Further work starts new ones."""
        pool, self._pool = self._pool, None
        if pool is not None:
            pool.shutdown(kill_workers=kill)

    def map(
        self, work: Callable[[Chunk], Result], chunks: Iterable[Chunk]
    ) -> Generator[Result, None, None]:
        """Yields the results in order. Only a few chunks are under way at a time."""
        chunks = iter(chunks)
        first = list(islice(chunks, _CHUNKS_WORTH_PROCESSES)) if self._count > 1 else []
        if len(first) < _CHUNKS_WORTH_PROCESSES:
            yield from map(work, chain(first, chunks))
            return
        if self._pool is None:
            # Unlike multiprocessing, loky neither forks threads nor re-runs the caller's script.
            from loky import ProcessPoolExecutor

            self._pool = ProcessPoolExecutor(
                self._count, initializer=_start_worker, initargs=(os.getpid(),)
            )
        under_way: deque[Future[Result]] = deque()
        try:
            for chunk in chain(first, chunks):
                under_way.append(self._pool.submit(work, chunk))
                if len(under_way) > 2 * self._count:
                    yield under_way.popleft().result()
            while under_way:
                yield under_way.popleft().result()
        except BrokenExecutor as error:
            raise EnrichError("a worker process was killed, perhaps for want of memory") from error


def _usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _start_worker(parent: int) -> None:
    from loky import process_executor

    # loky would take our caches, which are bounded, for a leak, and search them every second.
    # It has no setting for that, so pyproject.toml bounds its version.
    process_executor._MEMORY_LEAK_CHECK_DELAY = math.inf
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    # Ctrl-C is for the parent, which then ends the workers.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if os.name == "posix":
        threading.Thread(target=_end_with, args=(parent,), daemon=True).start()


def _end_with(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(0.5)
    os._exit(1)
