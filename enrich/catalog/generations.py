"""Generations: the derived stores of one state of the catalog. A published one never changes."""

import os
import shutil
import sqlite3
import threading
import weakref
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from enrich.catalog.locks import FileLock, try_lock
from enrich.catalog.settings import Settings
from enrich.errors import CatalogError

if TYPE_CHECKING:
    from pyoxigraph import Store

    from enrich.search.index_reader import Indexes

FOLDER = "generations"
GRAPH, SEARCH = "graph", "search"
# The files of Oxigraph and Tantivy that are never rewritten.
_IMMUTABLE = (".sst", ".idx", ".pos", ".term", ".store", ".fast", ".fieldnorm", ".del")
_READERS = "readers.lock"


class Generation:
    """An open generation. While anything refers to it, no writer removes it."""

    def __init__(self, path: Path, lease: FileLock | None) -> None:
        self.path = path
        self._graph: Store | None = None
        self._indexes: Indexes | None = None
        self._opening = threading.Lock()
        if lease:
            weakref.finalize(self, lease.release)

    @property
    def graph(self) -> "Store":
        from pyoxigraph import Store

        with self._opening:
            if self._graph is None:
                try:
                    self._graph = Store.read_only(str(self.path / GRAPH))
                except (OSError, RuntimeError) as error:
                    raise damaged(self.path, error) from error
            return self._graph

    def indexes(self, settings: Settings) -> "Indexes":
        from enrich.search.index_reader import Indexes

        with self._opening:
            if self._indexes is None:
                try:
                    self._indexes = Indexes(self.path / SEARCH, settings.config)
                except (OSError, ValueError) as error:
                    raise damaged(self.path, error) from error
            return self._indexes


_open: "weakref.WeakValueDictionary[Path, Generation]" = weakref.WeakValueDictionary()


def open_generation(catalog: Path, name: str) -> Generation | None:
    """Opens a generation, or returns None if it is gone. The readers in one process share it."""
    path = (catalog / FOLDER / name).resolve()
    generation = _open.get(path)
    if generation is None:
        try:
            if (lease := try_lock(path / _READERS, shared=True)) is None:
                return None
        except sqlite3.OperationalError:
            lease = None  # a copy may lack the empty file
        if not (path / GRAPH).is_dir():
            return None
        generation = _open.setdefault(path, Generation(path, lease))
    return generation


def damaged(path: Path, cause: object) -> CatalogError:
    """Returns the error for a generation that cannot be read."""
    return CatalogError(f"{path} cannot be read ({cause}); `enrich rebuild` makes it anew")


def start_generation(path: Path, like: Path | None) -> None:
    """Creates an empty generation, or a clone of `like` that shares its immutable files."""
    if like is None:
        path.mkdir(parents=True)
        (path / _READERS).touch()
    else:
        copy_generation(like, path, _link_or_copy)


def follow_umask(path: Path) -> None:
    """Gives the files that Tantivy keeps to their owner the mode of the generation's others."""
    with suppress(OSError):  # some file systems have no modes
        mode = (path / _READERS).stat().st_mode & 0o666
        for file in (path / SEARCH).glob("*/*.json"):
            file.chmod(mode)


def copy_generation(
    source: Path, target: Path, copy_file: Callable[[str, str], object] = shutil.copy2
) -> None:
    skipped = shutil.ignore_patterns(_READERS, "LOG*")
    shutil.copytree(source, target, ignore=skipped, copy_function=copy_file)
    (target / _READERS).touch()


def _link_or_copy(source: str, target: str) -> None:
    if source.endswith(_IMMUTABLE):
        try:
            return os.link(source, target)
        except OSError:
            pass  # a file system without hard links
    shutil.copy2(source, target)
    return None


def remove_unused_generations(catalog: Path, keep: str | None) -> None:
    """Removes every other generation that nobody is reading."""
    for path in (catalog / FOLDER).glob("*/"):
        if path.name != keep and (lock := try_lock(path / _READERS, shared=False)):
            try:
                shutil.rmtree(path / GRAPH, ignore_errors=True)
            finally:
                lock.release()
            shutil.rmtree(path, ignore_errors=True)
