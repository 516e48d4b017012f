"""Opens a catalog's SQLite file, and holds its format version."""

import sqlite3
from pathlib import Path

from enrich.errors import CatalogError

FILE_NAME = "catalog.sqlite"
FORMAT_VERSION = 1
_SCHEMA = Path(__file__).with_name("schema")
_APPLICATION_ID = int.from_bytes(b"Enri")


def create_database(file: Path) -> sqlite3.Connection:
    """Creates a database without a journal: until it is complete, nobody else knows of it."""
    file.unlink(missing_ok=True)
    db = sqlite3.connect(file, isolation_level=None)
    db.executescript(
        f"PRAGMA page_size = 8192; PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF;"
        f"PRAGMA application_id = {_APPLICATION_ID}; PRAGMA user_version = {FORMAT_VERSION};"
        + "".join(part.read_text(encoding="utf-8") for part in sorted(_SCHEMA.glob("*.sql")))
    )
    return db


def open_database(directory: Path) -> sqlite3.Connection:
    """Opens a catalog's database. Raises a CatalogError if there is none that can be read."""
    file = directory / FILE_NAME
    if not file.is_file():
        raise CatalogError(
            f"there is no catalog in {directory}; `enrich run` makes one, --catalog names another"
        )
    uri = file.resolve().as_uri()
    try:
        try:
            return _checked(f"{uri}?mode=rw", directory)
        except sqlite3.OperationalError as error:
            # SQLite reads a WAL database only where it may write beside it. Without a log
            # there is no writer either, so the file can be read as it stands.
            if not error.sqlite_errorname.startswith(("SQLITE_READONLY", "SQLITE_CANTOPEN")):
                raise
            if file.with_name(FILE_NAME + "-wal").exists():
                raise
            return _checked(f"{uri}?immutable=1", directory)
    except sqlite3.Error as error:
        raise CatalogError(f"{file}: {error}") from error


def require_catalog(directory: Path) -> None:
    """Raises a CatalogError unless the directory holds a catalog that this release can read."""
    open_database(directory).close()


def _checked(uri: str, directory: Path) -> sqlite3.Connection:
    db = sqlite3.connect(uri, uri=True, isolation_level=None, timeout=30)
    try:
        if db.execute("PRAGMA application_id").fetchone()[0] != _APPLICATION_ID:
            raise CatalogError(f"{directory / FILE_NAME} is not a catalog of catalog-enrich")
        version = db.execute("PRAGMA user_version").fetchone()[0]
        if version > FORMAT_VERSION:
            raise CatalogError(
                f"the catalog in {directory} has format {version}, and this release reads up to "
                f"{FORMAT_VERSION}; install a later catalog-enrich"
            )
    except BaseException:
        db.close()
        raise
    return db
