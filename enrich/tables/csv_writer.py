"""Writes CSV for spreadsheets: UTF-8 that they recognise, and no cell that they would run."""

import csv
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from enrich.text import spreadsheet_cell

Cell = str | int | None


class CsvWriter:
    """Writes a header, then a row for each `add`."""

    def __init__(self, stream: IO[str], header: Iterable[str]) -> None:
        self._writer = csv.writer(stream)
        self._writer.writerow(header)

    def add(self, *cells: Cell) -> None:
        self._writer.writerow(
            [spreadsheet_cell(cell) if isinstance(cell, str) else cell for cell in cells]
        )


@contextmanager
def csv_file(path: Path, *header: str) -> Iterator[CsvWriter]:
    """Creates a CSV file with this header, and its folder if need be."""
    path.parent.mkdir(parents=True, exist_ok=True)
    # Without the byte-order mark, Excel shows umlauts as two wrong letters.
    with path.open("w", encoding="utf-8-sig", errors="replace", newline="") as stream:
        yield CsvWriter(stream, header)
