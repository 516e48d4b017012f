"""Hands chunks to a Dask cluster. Dask gives those of a lost worker to another."""

import secrets
import shutil
import time
from collections import deque
from collections.abc import Generator, Iterable
from concurrent.futures import CancelledError
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path
from typing import Any

import distributed

from enrich.batch.chunks import Chunk, Order, Part, enrich_part
from enrich.catalog.database import FILE_NAME
from enrich.errors import EnrichError
from enrich.limits import Limit

WAIT_SECONDS = Limit("ENRICH_CLUSTER_WAIT_SECONDS", 60, "Waiting for a scheduler or a worker")
SENT_BYTES = Limit("ENRICH_MAX_SENT_BYTES", 1024**3, "Trees and authorities sent to each worker")


class _Knowledge(distributed.WorkerPlugin):
    """Brings the trees and authorities to each worker, also to one that joins later."""

    def __init__(self, folder: Path) -> None:
        self.name = f"catalog-enrich-{secrets.token_hex(8)}"
        self.folder = folder.resolve()
        file = folder / FILE_NAME
        self._data = file.read_bytes() if file.stat().st_size <= SENT_BYTES.value else None
        self._is_sent = self._data is not None
        self._version = version("catalog-enrich")

    def setup(self, worker: Any) -> None:
        if (its := version("catalog-enrich")) != self._version:
            raise EnrichError(f"{worker.address} has catalog-enrich {its}, not {self._version}")
        if self._data is not None:
            self.folder = Path(worker.local_directory, self.name)
            self.folder.mkdir(exist_ok=True)
            (self.folder / FILE_NAME).write_bytes(self._data)
            self._data = None
        elif not (self.folder / FILE_NAME).exists():
            raise EnrichError(
                f"the trees and authorities are too large to send ({SENT_BYTES.variable}), and "
                f"{worker.address} cannot read {self.folder}; put the output on a shared disk"
            )

    def teardown(self, worker: Any) -> None:
        if self._is_sent:
            shutil.rmtree(self.folder, ignore_errors=True)


def _on_worker(plugin: str, order: Order, chunk: Chunk) -> Part:
    knowledge: Any = distributed.get_worker().plugins[plugin]
    return enrich_part(knowledge.folder, order, chunk)


def on_cluster(
    address: str, knowledge: Path, order: Order, chunks: Iterable[Chunk]
) -> Generator[Part, None, None]:
    connect: Any = distributed.Client
    try:
        client = connect(address, timeout=WAIT_SECONDS.value, set_as_default=False)
    except (OSError, ValueError) as error:
        raise EnrichError(f"no Dask scheduler answers at {address}: {error}") from error
    plugin = _Knowledge(knowledge)
    try:
        threads = _threads(client)
        client.register_plugin(plugin)
        under_way: deque[Any] = deque()
        for chunk in chunks:
            under_way.append(client.submit(_on_worker, plugin.name, order, chunk, pure=False))
            while len(under_way) > 2 * threads:
                yield _result(client, under_way.popleft())
                threads = _threads(client)
        while under_way:
            yield _result(client, under_way.popleft())
    except ModuleNotFoundError as error:
        raise EnrichError(
            f"each worker of {address} needs this release of the product: {error}"
        ) from error
    except (CancelledError, distributed.KilledWorker, ConnectionError, TimeoutError) as error:
        raise EnrichError(
            f"the cluster at {address} failed ({error}); the same command goes on from here"
        ) from error
    finally:
        with suppress(Exception):  # the cluster may be gone
            if client.status == "running":
                client.unregister_worker_plugin(plugin.name)
        client.close()


def _threads(client: Any) -> int:
    """Waits until there is a worker."""
    deadline = time.monotonic() + WAIT_SECONDS.value
    while client.status == "running" and time.monotonic() < deadline:
        if threads := sum(client.nthreads().values()):
            return int(threads)
        time.sleep(0.2)
    raise ConnectionError("it has no worker" if client.status == "running" else "it is gone")


def _result(client: Any, future: Any) -> Part:
    while True:
        try:
            part: Part = future.result(timeout=5)
        except TimeoutError:
            _threads(client)
        else:
            return part
