"""Locks on a file. SQLite keeps them, as it does so alike on every system and among threads."""

import sqlite3
from pathlib import Path

from enrich.catalog.database import file_uri


class FileLock:
    """A lock that holds until `release`, or until the process ends, however it ends."""

    def __init__(self, connection: sqlite3.Connection) -> None:
        self._connection = connection

    def release(self) -> None:
        self._connection.close()


def try_lock(file: Path, *, shared: bool) -> FileLock | None:
    """Takes a lock, or returns None if another holds it.

    An exclusive lock creates the file; a shared one needs it, but only to read.
    """
    uri = file_uri(file.resolve(), "mode=ro" if shared else "mode=rwc")
    connection = sqlite3.connect(
        uri, uri=True, isolation_level=None, timeout=0, check_same_thread=False
    )
    try:
        if shared:
            connection.execute("BEGIN")
            connection.execute("SELECT count(*) FROM sqlite_master").fetchone()
        else:
            connection.execute("PRAGMA journal_mode = OFF")
            connection.execute("BEGIN EXCLUSIVE")
    except sqlite3.Error as error:
        connection.close()
        if error.sqlite_errorname.startswith("SQLITE_BUSY"):
            return None
        raise
    return FileLock(connection)
