"""Hands queries to worker processes, and kills those that take too long."""

import os
import subprocess
import sys
import threading
import time
import weakref
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from msgspec import DecodeError, json

from enrich.limits import Limit
from enrich.rdf.sandbox.execution import spool
from enrich.rdf.sandbox.messages import (
    IDLE_SECONDS,
    QueryJob,
    Refusal,
    RefusedError,
    ResultHeader,
    SparqlRequest,
)

QUERY_BYTES = Limit("ENRICH_MAX_SPARQL_BYTES", 100 * 1024, "Size of a SPARQL query")
SECONDS = Limit("ENRICH_MAX_SPARQL_SECONDS", 30, "Time for a SPARQL query")
ROWS = Limit("ENRICH_MAX_SPARQL_ROWS", 1_000_000, "Rows or triples in a SPARQL answer")
ANSWER_BYTES = Limit("ENRICH_MAX_SPARQL_ANSWER_BYTES", 1 << 30, "Size of a SPARQL answer")
MEMORY_BYTES = Limit("ENRICH_MAX_SPARQL_MEMORY_BYTES", 2 << 30, "Memory of a SPARQL worker")
WORKERS = Limit("ENRICH_MAX_SPARQL_WORKERS", 3, "SPARQL queries that run at once")

# Each waiting query holds one of the server's threads. While all workers have been at their
# queries for this long, only a few may wait, so that there are threads left for pages.
_STALLED_SECONDS, _MOST_WAITING = 2, 2

_decode_reply = json.Decoder(ResultHeader | Refusal).decode


class _Worker:
    def __init__(self) -> None:
        module = "enrich.rdf.sandbox.worker"
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", module, str(MEMORY_BYTES.value)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
        )
        self._last_used = time.monotonic()
        self.stop = weakref.finalize(self, _stop, self._process)

    @property
    def is_usable(self) -> bool:
        is_about_to_end = time.monotonic() - self._last_used > IDLE_SECONDS - 10
        return self._process.poll() is None and not is_about_to_end

    def query(self, job: QueryJob, body: IO[bytes]) -> ResultHeader | Refusal:
        started = time.monotonic()
        timer = threading.Timer(job.seconds, self._process.kill)
        timer.daemon = True
        timer.start()
        try:
            return self._exchange(job, body)
        except (BrokenPipeError, EOFError, DecodeError):
            self.stop()
            is_late = time.monotonic() - started >= job.seconds
            return Refusal("time", limit=job.seconds) if is_late else Refusal("crash")
        except BaseException:
            self.stop()
            raise
        finally:
            timer.cancel()
            self._last_used = time.monotonic()

    def _exchange(self, job: QueryJob, body: IO[bytes]) -> ResultHeader | Refusal:
        to_worker, from_worker = self._process.stdin, self._process.stdout
        assert to_worker and from_worker
        to_worker.write(json.encode(job) + b"\n")
        to_worker.flush()
        reply: ResultHeader | Refusal = _decode_reply(from_worker.readline())
        while isinstance(reply, ResultHeader) and (missing := reply.size - body.tell()):
            if not body.write(from_worker.read(min(missing, 1 << 20))):
                raise EOFError
        return reply


def _stop(process: "subprocess.Popen[bytes]") -> None:
    process.kill()
    with suppress(OSError), process:  # closes the pipes, and waits
        pass


class _Turns:
    def __init__(self, places: int) -> None:
        self._changed = threading.Condition()
        self._free, self._waiting, self._last_start = places, 0, 0.0

    @contextmanager
    def take(self, patience: int) -> Iterator[None]:
        with self._changed:
            self._waiting += 1
            try:
                self._wait(until=time.monotonic() + patience)
            finally:
                self._waiting -= 1
            self._free, self._last_start = self._free - 1, time.monotonic()
        try:
            yield
        finally:
            with self._changed:
                self._free += 1
                self._changed.notify()

    def _wait(self, until: float) -> None:
        while not self._free:
            now = time.monotonic()
            is_stalled = now - self._last_start > _STALLED_SECONDS
            if now > until or (is_stalled and self._waiting > _MOST_WAITING):
                raise RefusedError("busy")
            self._changed.wait(0.2)


class Pool:
    """A pool of processes that run SPARQL queries.

    Workers start when they are needed, and each job names the store to read.
    """

    def __init__(self) -> None:
        self._turns = _Turns(WORKERS.value)
        self._idle: list[_Worker] = []

    def query(self, store: Path, request: SparqlRequest) -> tuple[ResultHeader, IO[bytes]]:
        """Runs a query, or raises RefusedError. The caller closes the file of results."""
        if len(request.query.encode()) > QUERY_BYTES.value:
            raise RefusedError("length", limit=QUERY_BYTES.value)
        job = QueryJob(str(store), request, SECONDS.value, ROWS.value, ANSWER_BYTES.value)
        with self._turns.take(patience=job.seconds):
            worker, body = self._take(), spool()
            reply = worker.query(job, body)
            self._idle.append(worker)
        if isinstance(reply, Refusal):
            body.close()
            raise RefusedError(reply.problem, reply.detail, reply.limit)
        body.seek(0)
        return reply, body

    def close(self) -> None:
        while self._idle:
            self._idle.pop().stop()

    def _take(self) -> _Worker:
        with suppress(IndexError):
            while not (worker := self._idle.pop()).is_usable:
                worker.stop()
            return worker
        return _Worker()
