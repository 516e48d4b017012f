"""The process that answers: jobs come on standard input, and it ends when that is closed."""

import faulthandler
import shutil
import signal
import sys
from functools import lru_cache
from typing import IO

from msgspec import json
from pyoxigraph import Store

from enrich.rdf.sandbox.confinement import deny_network, limit_resources
from enrich.rdf.sandbox.execution import execute_query, spool
from enrich.rdf.sandbox.messages import IDLE_SECONDS, QueryJob, RefusedError

_GRACE_SECONDS = 5


@lru_cache(maxsize=1)
def _store(path: str) -> Store:
    try:
        return Store.read_only(path)
    except (OSError, RuntimeError) as error:
        raise RefusedError("unreadable", str(error)) from error


def _reply(job: QueryJob, pipe: IO[bytes]) -> None:
    with spool() as body:
        try:
            pipe.write(json.encode(execute_query(_store(job.store), job, body)) + b"\n")
        except RefusedError as error:
            pipe.write(json.encode(error.refusal) + b"\n")
        else:
            body.seek(0)
            shutil.copyfileobj(body, pipe)
    pipe.flush()


def _end_after(seconds: float) -> None:
    """Works while the engine holds the interpreter, and when the server is no longer there."""
    faulthandler.dump_traceback_later(seconds, exit=True)


def main(memory_bytes: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    limit_resources(memory_bytes)
    deny_network()
    for line in sys.stdin.buffer:
        job = json.decode(line, type=QueryJob)
        _end_after(job.seconds + _GRACE_SECONDS)
        _reply(job, sys.stdout.buffer)
        _end_after(IDLE_SECONDS)


if __name__ == "__main__":
    main(int(sys.argv[1]))
