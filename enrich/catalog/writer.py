"""Changes a catalog: all at once when it commits, and not at all otherwise."""

import logging
import os
import secrets
import shutil
import sqlite3
from collections.abc import Iterable
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from types import TracebackType
from typing import Self

from enrich import commits
from enrich.catalog import generations, placer_patch, placers
from enrich.catalog.accounts import WritableAccountTable
from enrich.catalog.authorities import WritableAuthorityTable
from enrich.catalog.concordances import WritableConcordanceTable
from enrich.catalog.database import (
    FILE_NAME,
    create_database,
    empty_log,
    migrate,
    open_database,
    remove_log,
)
from enrich.catalog.decisions import WritableDecisionTable
from enrich.catalog.deliveries import WritableDeliveryTable
from enrich.catalog.enrichments import WritableEnrichmentTable
from enrich.catalog.graph import GraphChanger, GraphWriter
from enrich.catalog.history import WritableHistoryTable
from enrich.catalog.locks import try_lock
from enrich.catalog.lookups import Lookups
from enrich.catalog.past_trees import PastTreeTable
from enrich.catalog.proposals import WritableProposalTable
from enrich.catalog.settings import WritableSettings
from enrich.catalog.spot_checks import WritableSpotCheckTable
from enrich.catalog.strings import WritableStringTable
from enrich.catalog.tallies import WritableTallyTable
from enrich.catalog.tally_keys import expand_lineage_keys
from enrich.catalog.title_records import WritableTitleTable
from enrich.catalog.trees import StoredTree, WritableTreeTable
from enrich.catalog.uri_mentions import titles_mentioning
from enrich.config import Config
from enrich.enrichment.linker import Linker
from enrich.errors import AfterCommitError, BusyError, CatalogError
from enrich.model.edits import PositionEdit
from enrich.search.index_writer import IndexWriters, is_disk_fault
from enrich.trees.edit_scope import new_uris
from enrich.trees.placer import Placer

REPORTS, SET_ASIDE = "reports", "set-aside"
_LOCK, _STAGING = "writer.lock", "staging"
_CACHE_KIB = 128 * 1024
_log = logging.getLogger(__name__)


class DraftGeneration:
    """The next generation, while it is written."""

    def __init__(self, path: Path, graph: GraphWriter, indexes: IndexWriters) -> None:
        self.path, self.graph, self.indexes = path, graph, indexes

    def finish(self) -> None:
        self.graph.start_loading()
        self.indexes.finish()
        self.graph.finish()


class CatalogWriter:
    """Changes a catalog in one transaction. Use it in `with`, and call `commit`.

    There is one at a time. The generation's name is a row in SQLite, so one commit switches both.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        # Files that become part of the catalog with the commit are written here first.
        self.staging = path / _STAGING
        self._draft: DraftGeneration | None = None
        self._undo = ExitStack()
        self._interrupt = ExitStack()
        self._is_committed = False

    def __enter__(self) -> Self:
        try:
            self._open()
        except BaseException as error:
            self.__exit__(type(error), error, None)
            raise
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        with self._interrupt:
            try:
                self._undo.close()
            except Exception as failure:
                if not self._is_committed:
                    raise
                self._warn("tidying up failed", failure)
        if self._is_committed and isinstance(error, Exception):
            raise AfterCommitError(f"{commits.SAVED}, but a later step failed: {error}") from error
        if isinstance(error, sqlite3.Error) or is_disk_fault(error):
            raise CatalogError(f"{self.path}: {error}; the catalog is as it was") from error

    @property
    def has_generation(self) -> bool:
        generation = generations.open_generation(self.path, self._published or "-")
        return generation is not None and (generation.path / generations.SEARCH).is_dir()

    def titles_with_codes(self, codes: Iterable[str], limit: int) -> set[int] | None:
        """Returns the keys of the published titles with any of these codes; None if too many."""
        generation = generations.open_generation(self.path, self._published or "-")
        if generation is None:
            return None
        titles = generation.indexes(self.settings).titles
        query = titles.having(codes)
        if (count := titles.count(query)) > limit:
            return None
        hits = titles.searcher.search(query, count or 1).hits
        keys = titles.searcher.fast_field_values("key", [address for _, address in hits])
        return {int(key or 0) for key in keys}

    def placer(self, tree: str, *, keep: bool = True) -> Placer:
        """Loads the tree's Placer, or builds it. With `keep`, a newly built one is stored."""
        return placers.placer_of(self._db, self.trees.all()[tree], keep=keep)

    def follow_edits(self, tree: StoredTree, edits: list[PositionEdit]) -> set[str] | None:
        """Patches the tree's Placer, and returns the positions near which titles may move.

        Returns None if that can be anywhere. Titles that name a new URI are marked as stale.
        """
        concerned = placer_patch.follow_edits(self._db, tree, edits)
        if concerned is None:
            self.drop_placers(tree.name)
        elif not tree.is_thesaurus and (uris := new_uris(edits)):
            self.records.mark_stale(titles_mentioning(self._db, uris))
        return concerned

    def drop_placers(self, tree: str | None = None) -> None:
        """Deletes the stored Placer of a tree, or those of all trees."""
        placers.drop_placers(self._db, tree)

    def start_generation(self, config: Config, linker: Linker, *, empty: bool) -> DraftGeneration:
        """Starts the next generation: empty, or as a clone of the published one."""
        folder = self.path / generations.FOLDER
        number = int((self._published or "0").partition("-")[0]) + 1
        # The random part keeps it apart from those of a catalog that stood here before.
        name = f"{number:06}-{secrets.token_hex(4)}"
        path = folder / name
        generations.start_generation(path, None if empty else folder / (self._published or ""))
        graph = (GraphWriter if empty else GraphChanger)(path / generations.GRAPH)
        self._undo.callback(graph.close)
        indexes = IndexWriters(path / generations.SEARCH, self.strings, config, linker.concept)
        self._undo.callback(indexes.abandon)
        self._draft = DraftGeneration(path, graph, indexes)
        return self._draft

    def commit(self) -> None:
        """Saves the change. If this raises, nothing has changed.

        Ctrl-C waits from here until the writer is closed. An error in between becomes an
        AfterCommitError.
        """
        if self._draft:
            self._draft.finish()
            self.settings.put("generation", self._draft.path.name)
        generation = self.settings.get("generation")
        if generation:
            generations.follow_umask(self.path / generations.FOLDER / generation)
        self._move_staged(SET_ASIDE)
        self._interrupt.enter_context(commits.holding_interrupt())
        # Should this be interrupted, it is unknown which generation counts: keep both.
        self._may_clean_up = False
        self._db.execute("COMMIT")
        if self._is_new:
            self._db.executescript("PRAGMA synchronous = FULL; PRAGMA journal_mode = WAL")
            self._db.close()
            with (self.staging / FILE_NAME).open("rb+") as file:
                os.fsync(file.fileno())
            remove_log(self.path / FILE_NAME)
            (self.staging / FILE_NAME).replace(self.path / FILE_NAME)
        self._published, self._may_clean_up = generation, True
        self._is_committed = True
        commits.note()
        try:
            self._move_staged(REPORTS)
        except OSError as error:
            self._warn(f"the lists in {self.path / REPORTS} are not up to date", error)

    def _warn(self, what: str, error: Exception) -> None:
        _log.warning("Warning: %s, but %s: %s", commits.SAVED, what, error)

    def checkpoint(self) -> None:
        """Saves rows that count for nothing by themselves, and goes on in a new transaction."""
        self._db.execute("COMMIT")
        self._db.execute("BEGIN IMMEDIATE")

    def _open(self) -> None:
        if self.path.exists() and not self.path.is_dir():
            raise CatalogError(f"{self.path} is a file; a catalog is a directory")
        self._refuse_foreign_directory()
        if not self.path.exists():
            self.path.mkdir(parents=True)
            self._undo.callback(_remove_if_empty, self.path)
        lock = try_lock(self.path / _LOCK, shared=False)
        if lock is None:
            raise BusyError(f"another run is changing the catalog in {self.path}; try again later")
        self._undo.callback(self._remove_traces_if_never_created)
        self._undo.callback(lock.release)
        self._is_new = not (self.path / FILE_NAME).exists()
        shutil.rmtree(self.staging, ignore_errors=True)
        self.staging.mkdir()
        self._undo.callback(shutil.rmtree, self.staging, ignore_errors=True)
        if self._is_new:
            db = create_database(self.staging / FILE_NAME)
        else:
            db = open_database(self.path, writable=True)
        self._db = self.connection = db
        self._undo.callback(self._close_database)
        db.execute(f"PRAGMA cache_size = -{_CACHE_KIB}")
        db.execute("BEGIN IMMEDIATE")
        migrate(db)
        self.settings = WritableSettings(db)
        self.history = WritableHistoryTable(db)
        self.entry_number = self.history.last_number() + 1
        self.records = WritableTitleTable(db, self.entry_number)
        self.enrichments = WritableEnrichmentTable(db, self.records, self.entry_number)
        self.decisions = WritableDecisionTable(db)
        self.authorities = WritableAuthorityTable(db)
        self.trees = WritableTreeTable(db)
        self.past_trees = PastTreeTable(db, self.entry_number)
        self.tallies = WritableTallyTable(db, expand_lineage_keys)
        self.concordances = WritableConcordanceTable(db)
        self.proposals = WritableProposalTable(db)
        self.accounts = WritableAccountTable(db)
        self.deliveries = WritableDeliveryTable(db)
        self.spot_checks = WritableSpotCheckTable(db)
        self.strings = WritableStringTable(db)
        self.lookups = Lookups(db)
        self._published, self._may_clean_up = self.settings.get("generation"), True
        self._undo.callback(self._clean_up)

    def _close_database(self) -> None:
        """Leaves an empty log, for readers who may not create one."""
        with (
            closing(self._db),
            suppress(CatalogError, sqlite3.Error),
            closing(open_database(self.path)) as reader,
        ):
            reader.rollback()
            self._db.close()
            empty_log(self.path / FILE_NAME, patient=True)

    def _refuse_foreign_directory(self) -> None:
        """A catalog empties some folders of its directory, so it must not move in with others."""
        if not (self.path / FILE_NAME).exists() and not (self.path / _LOCK).exists():
            for name in (generations.FOLDER, _STAGING, REPORTS, SET_ASIDE):
                if (self.path / name).exists():
                    raise CatalogError(
                        f'{self.path} has a folder "{name}" but no catalog; name a new directory'
                    )

    def _clean_up(self) -> None:
        if self._may_clean_up:
            generations.remove_unused_generations(self.path, keep=self._published)

    def _remove_traces_if_never_created(self) -> None:
        if not (self.path / FILE_NAME).exists():
            _remove_if_empty(self.path / generations.FOLDER)
            if not (self.path / SET_ASIDE).exists():
                (self.path / _LOCK).unlink(missing_ok=True)

    def _move_staged(self, folder: str) -> None:
        for staged in (self.staging / folder).glob("*"):
            target = self.path / folder / staged.name
            target.parent.mkdir(exist_ok=True)
            shutil.rmtree(target, ignore_errors=True)
            staged.replace(target)


def _remove_if_empty(directory: Path) -> None:
    with suppress(OSError):
        directory.rmdir()
