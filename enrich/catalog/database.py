"""Opens a catalog's SQLite file, and brings it to the current format."""

import sqlite3
from collections.abc import Iterator
from pathlib import Path

from enrich.errors import CatalogError

FILE_NAME = "catalog.sqlite"
FORMAT_VERSION = 2
# The files in it make format 1, and those in its folder N turn format N - 1 into N.
_SCHEMA = Path(__file__).with_name("schema")
_APPLICATION_ID = int.from_bytes(b"Enri")


def create_database(file: Path) -> sqlite3.Connection:
    """Creates a database without a journal: until it is complete, nobody else knows of it."""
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
                f"{FORMAT_VERSION}; it needs a later release of catalog-enrich"
            )
    except BaseException:
        db.close()
        raise
    return db
