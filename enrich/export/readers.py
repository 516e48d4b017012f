"""Works through one state of a catalog on every core, and keeps results and warnings in order."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import cached_property, partial
from itertools import chain, islice
from pathlib import Path
from typing import Any, Generic, NamedTuple, TypeVar
from uuid import uuid4

from enrich.catalog import Catalog
from enrich.errors import CatalogError
from enrich.workers import Workers

Item = TypeVar("Item")
Result = TypeVar("Result")

Warn = Callable[[str], None]
# Called once in each process, it returns the function that does the work. It must pickle.
Start = Callable[[Catalog, Warn | None], Callable[[Item], Result]]

CHUNK_ITEMS = 1000


class Readers:
    """The processes that read a catalog as `catalog` shows it.

    A worker opens the catalog itself. If that has changed by then, the worker hands its chunks
    back, and this process does them.
    """

    def __init__(self, catalog: Catalog, workers: Workers) -> None:
        self._catalog, self._workers = catalog, workers

    def each(
        self, start: Start[Item, Result], items: Iterable[Item], warn: Warn | None = None
    ) -> Iterator[Result]:
        """Yields each item's result. `warn` hears a chunk's warnings before its results come."""
        return chain.from_iterable(self.chunks(partial(_for_each, start), items, warn))

    def chunks(
        self, start: Start[list[Item], Result], items: Iterable[Item], warn: Warn | None = None
    ) -> Iterator[Result]:
        """Yields one result for each chunk of the items."""
        catalog, items = self._catalog, iter(items)
        order = _Order(uuid4().hex, catalog.path.resolve(), _state(catalog), start, bool(warn))
        reader = _Reader[Item, Result](order, catalog)
        for done in self._workers.map(reader, iter(lambda: list(islice(items, CHUNK_ITEMS)), [])):
            result, warnings = done if isinstance(done, tuple) else reader.read(done)
            if warn:
                for message in warnings:
                    warn(message)
            yield result


class _Order(NamedTuple):
    id: str
    path: Path
    state: object
    start: Start[Any, Any]
    is_heard: bool


class _Reader(Generic[Item, Result]):
    """Does an order's chunks. Sent to a worker, it becomes that worker's reader for the order."""

    def __init__(self, order: _Order, catalog: Catalog | None = None) -> None:
        self.order, self._given = order, catalog
        self._warnings: list[str] = []

    def __reduce__(self) -> tuple[Any, ...]:
        return _reader_for, (self.order,)

    def __call__(self, chunk: list[Item]) -> tuple[Result, list[str]] | list[Item]:
        return self.read(chunk) if self._catalog else chunk

    def read(self, chunk: list[Item]) -> tuple[Result, list[str]]:
        self._warnings.clear()
        return self._work(chunk), self._warnings.copy()

    @cached_property
    def _catalog(self) -> Catalog | None:
        return self._given or _opened_as(self.order.path, self.order.state)

    @cached_property
    def _work(self) -> Callable[[list[Item]], Result]:
        assert self._catalog
        warn = self._warnings.append if self.order.is_heard else None
        return self.order.start(self._catalog, warn)


# In a worker. Its catalogs stay open, and so keep their state, until the worker ends.
_readers: dict[str, _Reader[Any, Any]] = {}


def _reader_for(order: _Order) -> _Reader[Any, Any]:
    return _readers.setdefault(order.id, _Reader(order))


def _opened_as(path: Path, state: object) -> Catalog | None:
    with suppress(CatalogError):
        catalog = Catalog(path)
        if _state(catalog) == state:
            return catalog
        catalog.close()
    return None


def _state(catalog: Catalog) -> object:
    """Whatever changes a title, a tree or a setting makes an entry in the history."""
    history = catalog.history
    entry = history.entry(history.last_number())
    return catalog.settings.get("generation"), entry and (entry.number, entry.finished)


def _for_each(
    start: Start[Item, Result], catalog: Catalog, warn: Warn | None
) -> Callable[[list[Item]], list[Result]]:
    work = start(catalog, warn)
    return lambda chunk: list(map(work, chunk))
