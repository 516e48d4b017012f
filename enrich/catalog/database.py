"""Opens a catalog's SQLite file, and brings it to the current format."""

import os
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, suppress
from functools import cache
from pathlib import Path, PurePath
from typing import cast

from enrich.errors import CatalogError

FILE_NAME = "catalog.sqlite"
FORMAT_VERSION = 2
# The files in it make format 1, and those in its folder N turn format N - 1 into N.
_SCHEMA = Path(__file__).with_name("schema")
_APPLICATION_ID = int.from_bytes(b"Enri")
_SETTLING_SECONDS = 3
_LONG_LOG_BYTES = 16 << 20


def create_database(file: Path) -> sqlite3.Connection:
    """Creates a database without a journal: until it is complete, nobody else knows of it."""
    _require_sqlite()
    file.unlink(missing_ok=True)
    db = sqlite3.connect(file, isolation_level=None)
    db.executescript(
        f"PRAGMA page_size = 8192; PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF;"
        f"PRAGMA application_id = {_APPLICATION_ID}; PRAGMA user_version = 0;"
    )
    migrate(db)
    return db


def migrate(db: sqlite3.Connection) -> None:
    """Brings a database to the current format, within the caller's transaction."""
    for statement in _missing_statements(db):
        db.execute(statement)
    db.execute(f"PRAGMA user_version = {FORMAT_VERSION}")


def add_missing_tables(db: sqlite3.Connection) -> None:
    """Lets a reader treat an earlier format as the current one, without writing to its file."""
    for statement in _missing_statements(db):
        if "CREATE TABLE" in statement:
            db.execute(statement.replace("CREATE TABLE", "CREATE TEMP TABLE"))


def _missing_statements(db: sqlite3.Connection) -> Iterator[str]:
    stored = db.execute("PRAGMA user_version").fetchone()[0]
    for version in range(stored + 1, FORMAT_VERSION + 1):
        folder = _SCHEMA if version == 1 else _SCHEMA / str(version)
        for file in sorted(folder.glob("*.sql")):
            statement = ""
            for line in file.read_text(encoding="utf-8").splitlines(keepends=True):
                statement += line
                if sqlite3.complete_statement(statement):
                    yield statement
                    statement = ""


def open_database(directory: Path, *, writable: bool = False) -> sqlite3.Connection:
    """Opens a catalog's database. Raises a CatalogError if there is none that can be read.

    Unless it is `writable`, it comes within a transaction, and needs no right to write.
    """
    _require_sqlite()
    file = directory / FILE_NAME
    if not file.is_file():
        raise CatalogError(
            f"there is no catalog in {directory}; `enrich run` makes one, --catalog names another"
        )
    try:
        db = _connect(file, "mode=rw") if writable else open_for_reading(file)
        try:
            _check_format(db, directory)
        except BaseException:
            db.close()
            raise
    except sqlite3.Error as error:
        raise CatalogError(f"{file}: {error}") from error
    return db


def require_catalog(directory: Path) -> None:
    """Raises a CatalogError unless the directory holds a catalog that this release can read."""
    open_database(directory).close()


class _ReadingConnection(sqlite3.Connection):
    """A read-only connection. When it is the last to close, SQLite leaves the log's files.

    Those who may not create these files need them, to keep their snapshot while another writes.
    """

    file: Path | None = None

    def close(self) -> None:
        file, self.file = self.file, None
        # A commit stays in the log while an earlier state is read, and slows each opening.
        if file and _log_size(file) and os.access(file, os.W_OK):
            with suppress(sqlite3.Error):
                self.rollback()
                empty_log(file)
        super().close()


def open_for_reading(file: Path) -> sqlite3.Connection:
    """Opens a database that has a write-ahead log, and begins a transaction."""
    deadline = time.monotonic() + _SETTLING_SECONDS
    while True:
        try:
            return _snapshot(file, "mode=ro")
        except sqlite3.OperationalError as error:
            is_denied = error.sqlite_errorname.startswith(("SQLITE_READONLY", "SQLITE_CANTOPEN"))
            if not is_denied or time.monotonic() > deadline:
                raise
        if not _log(file).exists():
            # Without a log there is no writer either, so the file can be read as it stands.
            return _snapshot(file, "immutable=1")
        time.sleep(0.02)  # another process is setting up the log's index


def empty_log(file: Path, *, patient: bool = False) -> None:
    """Moves the log into the database, as far as readers allow. Hold a reading connection open.

    If `patient`, it waits a little for the readers of a long log.
    """
    seconds = _SETTLING_SECONDS if patient and _log_size(file) > _LONG_LOG_BYTES else 0
    with closing(_connect(file, "mode=rw", seconds)) as db:
        db.execute("PRAGMA wal_checkpoint(TRUNCATE)")


def remove_log(file: Path) -> None:
    """Removes what is left of a deleted database, which a new one would take for its own."""
    for ending in ("-wal", "-shm"):
        file.with_name(file.name + ending).unlink(missing_ok=True)


def file_uri(file: PurePath, options: str) -> str:
    """Returns SQLite's URI for an absolute path. It takes a server's name only as part of that."""
    rest = file.as_uri().removeprefix("file://")
    return f"file://{'' if rest.startswith('/') else '//'}{rest}?{options}"


def _log(file: Path) -> Path:
    return file.with_name(file.name + "-wal")


def _log_size(file: Path) -> int:
    try:
        return _log(file).stat().st_size
    except OSError:
        return 0


def _connect(
    file: Path,
    options: str,
    timeout: float = 30,
    factory: type[sqlite3.Connection] = sqlite3.Connection,
) -> sqlite3.Connection:
    uri = file_uri(file.resolve(), options)
    return sqlite3.connect(uri, uri=True, isolation_level=None, timeout=timeout, factory=factory)


def _snapshot(file: Path, options: str) -> sqlite3.Connection:
    db = cast(_ReadingConnection, _connect(file, options, factory=_ReadingConnection))
    try:
        db.execute("BEGIN")
        db.execute("PRAGMA schema_version").fetchone()
    except BaseException:
        db.close()
        raise
    db.file = file.resolve()
    return db


def _check_format(db: sqlite3.Connection, directory: Path) -> None:
    if db.execute("PRAGMA application_id").fetchone()[0] != _APPLICATION_ID:
        raise CatalogError(f"{directory / FILE_NAME} is not a catalog of catalog-enrich")
    version = db.execute("PRAGMA user_version").fetchone()[0]
    if version > FORMAT_VERSION:
        raise CatalogError(
            f"the catalog in {directory} has format {version}, and this release reads up to "
            f"{FORMAT_VERSION}; it needs a later release of catalog-enrich"
        )


def _require_sqlite() -> None:
    """3.35 brought MATERIALIZED, and ON CONFLICT DO UPDATE without a target."""
    is_old = sqlite3.sqlite_version_info < (3, 35)
    if is_old or not _has_json():
        raise CatalogError(
            "a catalog needs SQLite 3.35 or later with its JSON functions, and this Python has "
            f"{sqlite3.sqlite_version}{'' if is_old else ' without them'}; use a Python that "
            "brings its own SQLite, such as that of uv or conda"
        )


@cache
def _has_json() -> bool:
    with closing(sqlite3.connect(":memory:")) as db, suppress(sqlite3.OperationalError):
        db.execute("SELECT json_array()")
        return True
    return False
