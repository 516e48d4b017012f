"""Writes unplaced.csv, the one list of a run that has a line for each title concerned."""

import hashlib
import shutil
from collections import defaultdict
from contextlib import suppress
from functools import cache
from pathlib import Path

from enrich.catalog.unplaced_shapes import put_examples
from enrich.catalog.writer import REPORTS, CatalogWriter
from enrich.model.mark_shapes import mark_shape
from enrich.model.reasons import REASONS
from enrich.tables.csv_writer import csv_file

_HEADER = (
    *("id", "title", "year", "tree", "reason", "shelf_mark"),
    *("nearest", "nearest_notation", "nearest_label", "shape"),
)
# A setting: the digests of what the last run's list was made from, and of its file.
_LISTED = "unplaced_listed"


def write_unplaced(catalog: CatalogWriter, path: Path) -> None:
    """Writes the list, or copies the last run's if that is untouched and would come out again."""

    @cache
    def named(tree: str, nearest: str | None) -> tuple[str | None, str | None]:
        position = catalog.trees.position(tree, nearest) if nearest else None
        return (position.notation, position.label) if position else (None, None)

    names = [named(*each) for each in catalog.enrichments.nearest_positions()]
    about = repr([_HEADER, REASONS, names, catalog.enrichments.unplaced_digest()])
    source = hashlib.sha256(about.encode()).hexdigest()
    last, listed = catalog.path / REPORTS / path.name, catalog.settings.get(_LISTED) or ""
    with suppress(OSError):
        if listed.startswith(source) and listed == source + _digest(last):
            path.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(last, path)
            return
    examples: dict[str, dict[str, str]] = defaultdict(dict)
    with csv_file(path, *_HEADER) as table:
        for _, tree, reason, mark, nearest, *title in catalog.enrichments.unplaced():
            shape = mark and mark_shape(mark)
            if mark and shape:
                examples[tree].setdefault(shape, mark)
            table.add(*title, tree, REASONS[reason], mark, nearest, *named(tree, nearest), shape)
    put_examples(catalog.settings, catalog.tallies, examples)
    catalog.settings.put(_LISTED, source + _digest(path))


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
