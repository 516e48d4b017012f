"""Keeps the records that a run could not take, or that others displaced, for inspection."""

from contextlib import ExitStack
from pathlib import Path
from typing import IO, Self

from enrich.catalog.title_records import ReplacedRecord
from enrich.model.title import Title
from enrich.records import RawRecord
from enrich.tables.csv_writer import CsvWriter, csv_file

REJECTED, CONFLICTS = "rejected.csv", "conflicts.csv"
_HEADERS = {
    REJECTED: ("file", "record", "cause", "kept_in", "from_byte"),
    CONFLICTS: (
        *("id", "earlier_title", "earlier_file", "later_title", "later_file"),
        *("kept_in", "from_byte"),
    ),
}


class SetAside:
    """A list for each cause, and the records themselves in one file for each format."""

    def __init__(self, directory: Path) -> None:
        self.directory = directory
        self._open_files = ExitStack()
        self._tables: dict[str, CsvWriter] = {}
        self._files: dict[str, IO[bytes]] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._open_files.close()

    def rejected(self, raw: RawRecord, cause: str) -> None:
        self._table(REJECTED).add(raw.file, raw.number, cause, *self._keep("rejected", raw))

    def displaced(self, earlier: ReplacedRecord, raw: RawRecord, title: Title) -> None:
        self._table(CONFLICTS).add(
            *(title.id, earlier.description.title, earlier.record.file, title.title, raw.file),
            *self._keep("displaced", earlier.record),
        )

    def _table(self, name: str) -> CsvWriter:
        if name not in self._tables:
            file = csv_file(self.directory / name, *_HEADERS[name])
            self._tables[name] = self._open_files.enter_context(file)
        return self._tables[name]

    def _keep(self, why: str, raw: RawRecord) -> tuple[str, int]:
        name = f"{why}.{raw.format}"
        if name not in self._files:
            self._files[name] = self._open_files.enter_context((self.directory / name).open("wb"))
        file = self._files[name]
        start = file.tell()
        file.write(raw.data + _record_end(raw))
        return name, start


def _record_end(raw: RawRecord) -> bytes:
    """What lets the file be mended and loaded again: a blank line, and 1D where that is the end."""
    needs_mark = raw.format in ("mab-tape", "marc", "pica-binary") and b"\x1d" not in raw.data[-3:]
    return b"\x1d\n" if needs_mark else b"\n\n"
