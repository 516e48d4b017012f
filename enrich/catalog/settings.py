"""What a catalog remembers about itself: settings, and its own mappings and rules."""

import sqlite3

from enrich.config import Config
from enrich.rdf.terms import DEFAULT_BASE


class Settings:
    """Reads a catalog's settings."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db

    def get(self, name: str) -> str | None:
        row = self._db.execute("SELECT value FROM meta WHERE name = ?", (name,)).fetchone()
        return row[0] if row else None

    @property
    def base_uri(self) -> str:
        return self.get("base_uri") or DEFAULT_BASE

    @property
    def config(self) -> Config:
        return Config(tuple(self._db.execute("SELECT name, text FROM own_files ORDER BY name")))


class WritableSettings(Settings):
    def put(self, name: str, value: str) -> bool:
        """Stores a setting, and tells whether its value changed."""
        if self.get(name) == value:
            return False
        self._db.execute("REPLACE INTO meta VALUES (?, ?)", (name, value))
        return True

    def put_config(self, config: Config) -> None:
        self._db.execute("DELETE FROM own_files")
        self._db.executemany("INSERT INTO own_files VALUES (?, ?)", config.own)
