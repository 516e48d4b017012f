"""Copies one state of a catalog while runs, edits and readers go on."""

import os
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

from enrich.catalog import generations
from enrich.catalog.database import FILE_NAME, create_database, open_for_reading, require_catalog
from enrich.catalog.published import FOLDER as PUBLISHED
from enrich.catalog.reader import Catalog
from enrich.errors import CatalogError
from enrich.output_files import refuse_inside

_REFERENCE_TABLES = (
    *("own_files", "authorities", "authority_keys", "terms"),
    *("trees", "positions", "other_parents", "placers", "hand_downs", "decisions"),
)


def backup(
    catalog: str | os.PathLike[str], target: str | os.PathLike[str], *, records_only: bool = False
) -> None:
    """Does what `enrich backup` does. The copy is a catalog, and appears only when it is whole."""
    refuse_inside(Path(target), Path(catalog))
    target = Path(target).resolve()
    if target.exists() and (not target.is_dir() or any(target.iterdir())):
        raise CatalogError(f"{target} exists already; name a new or empty directory")
    draft = target.with_name(f".{target.name}.{os.getpid()}.part")
    with Catalog(catalog) as opened:
        try:
            draft.mkdir(parents=True)
            _copy_database(opened.connection, opened.path / FILE_NAME, draft)
            if not records_only:
                source = opened.generation.path
                generations.copy_generation(source, draft / generations.FOLDER / source.name)
            for file in (opened.path / PUBLISHED).glob("*.sqlite"):
                (draft / PUBLISHED).mkdir(exist_ok=True)
                with closing(open_for_reading(file)) as sent:
                    _copy_database(sent, file, draft / PUBLISHED)
            for file in opened.path.glob("*.toml"):  # the site's settings
                shutil.copy2(file, draft)
            require_catalog(draft)  # which also leaves the log that readers need
            if target.exists():
                target.rmdir()  # Windows renames onto no folder, however empty
            draft.replace(target)
        except sqlite3.Error as error:
            raise CatalogError(f"no backup was made in {target}: {error}") from error
        finally:
            shutil.rmtree(draft, ignore_errors=True)


def copy_reference_data(catalog: Catalog, target: Path) -> None:
    """Copies all that enriches a title into a catalog without titles, accounts or a generation."""
    target.mkdir()
    with closing(create_database(target / FILE_NAME)) as copy:
        copy.execute("BEGIN")
        copy.execute("INSERT INTO meta VALUES ('base_uri', ?)", (catalog.settings.base_uri,))
        for table in _REFERENCE_TABLES:
            rows = catalog.connection.execute(f"SELECT * FROM {table}")
            copy.executemany(
                f"INSERT INTO {table} VALUES ({','.join('?' * len(rows.description))})", rows
            )
        copy.execute("COMMIT")


def _copy_database(connection: sqlite3.Connection, original: Path, folder: Path) -> None:
    file = folder / original.name
    file.touch()
    # It may hold accounts, so it is no more open than the original.
    file.chmod(original.stat().st_mode | 0o200)
    with closing(sqlite3.connect(file)) as copy:
        connection.backup(copy)
        (verdict,) = copy.execute("PRAGMA quick_check(1)").fetchone()
        if verdict != "ok":
            raise sqlite3.DatabaseError(f"{original} is damaged ({verdict})")
