"""Makes a record of the rows of each title in a list, wherever in it they stand."""

import hashlib
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from functools import partial

from msgspec import Struct, json, msgpack

from enrich.mapping.names import name_key
from enrich.mapping.title_lists.cells import values_of
from enrich.mapping.title_lists.columns import Headers
from enrich.mapping.title_lists.detection import Table
from enrich.mapping.title_lists.titles import DESCRIPTION, identifier_of, is_remark, made_up_id
from enrich.records import RawRecord
from enrich.records.charsets import UTF_8
from enrich.records.list_rows import LIST_FORMAT, ListRows
from enrich.tables.spool import Spool
from enrich.text import counted

# A workbook cannot hold these, and the exported list has to load as the same rows.
_CONTROLS = re.compile(r"\r\n?|[\x00-\x08\x0b-\x1f\ufffe\uffff]")


class _Entry(Struct, array_like=True):
    place: int
    line: int
    cells: list[str]
    identifier: str | None = None
    title: str = ""
    book: str = ""  # the made-up identifier, if the row has a title


_decode_entry = msgpack.Decoder(_Entry).decode


class _Faults:
    """Sums up what is wrong in a list, with the first example of each kind."""

    def __init__(self) -> None:
        self._first: dict[object, str] = {}
        self._counts: Counter[object] = Counter()

    def add(self, kind: object, message: str) -> None:
        self._first.setdefault(kind, message)
        self._counts[kind] += 1

    def unused(self, where: str, header: list[str], column: int, cause: str) -> None:
        kind = column, re.sub("“.*”", "", cause)
        self.add(kind, f"{where}, column {header[column]}: {cause}; it is not used")

    def messages(self) -> Iterator[str]:
        for kind, message in self._first.items():
            more = self._counts[kind] - 1
            yield message + (f" (and {counted(more, 'other')} like it)" if more else "")


def list_records(
    table: Table, file: str, headers: Headers, warn: Callable[[str], None]
) -> Iterator[RawRecord]:
    """Yields a record for each title, and a damaged one for each row that cannot be read."""
    header, faults = _storable(table.header), _Faults()
    columns, digest = headers.columns(tuple(header)), hashlib.sha256(json.encode(header))
    group, place = "", 0
    waiting: list[_Entry] = []  # remarks above the first title
    with closing(Spool()) as spool:
        for name, row in table.rows:
            where, cause = f"{name}, row {row.line}", row.fault
            entry = _Entry(place, row.line, _storable(row.cells))
            if not cause and not is_remark(entry.cells, columns):
                values = values_of(entry.cells, columns, partial(faults.unused, where, header))
                entry.identifier = identifier_of(values)
                if "title" in values:
                    entry.title, entry.book = values["title"][0], made_up_id(values)
                own = (*columns.get("id", ()), *columns.get("ppn", ()), *columns.get("title", ()))
                if entry.identifier or entry.book:
                    group = entry.identifier or entry.book
                elif values.keys() & DESCRIPTION or row.filled(own) or (values and not group):
                    cause = "it has neither an identifier nor a title"
                elif values:
                    faults.add("goes on", f"{where} names no title, and is taken for the one above")
            if cause:
                data = ";".join(row.cells).encode(errors="replace")
                yield RawRecord(LIST_FORMAT, UTF_8, data, name, row.line, cause)
                group = ""
                continue
            place += 1
            digest.update(json.encode(entry.cells))
            waiting.append(entry)
            if group:
                for each in waiting:
                    spool.add(group, each.place, msgpack.encode(each))
                waiting.clear()
        for rows in spool.groups():
            books = _books(map(_decode_entry, rows))
            for book in books:
                if shares_id := book is not books[0]:
                    faults.add("shared", _shared_id(file, books[0], book[0]))
                cells = [(entry.place, entry.cells) for entry in book]
                stored = ListRows(digest.hexdigest()[:12], header, cells, shares_id)
                yield RawRecord(LIST_FORMAT, UTF_8, json.encode(stored), file, book[0].line)
    if not place:
        warn(f"{file}: a list without titles")
    for message in faults.messages():
        warn(message)


def _storable(cells: list[str]) -> list[str]:
    if not _CONTROLS.search("".join(cells)):
        return cells
    return [_CONTROLS.sub(lambda at: "\n" if at[0][0] in "\r\v" else " ", c).strip() for c in cells]


def _books(entries: Iterable[_Entry]) -> list[list[_Entry]]:
    """Splits the rows of one identifier where their titles are those of different books."""
    books: dict[str, list[_Entry]] = {"": []}
    first, book = None, ""
    for entry in entries:
        if entry.title and first is None:
            first = entry.title
        elif entry.title and first:
            short, long = sorted((name_key(first), name_key(entry.title)), key=len)
            book = "" if long.startswith(short) else entry.book
        books.setdefault(book, []).append(entry)
    return list(books.values())


def _shared_id(file: str, earlier: list[_Entry], later: _Entry) -> str:
    first = next(entry for entry in earlier if entry.title)
    return (
        f'{file}: {later.identifier} is "{first.title}" in row {first.line} but "{later.title}" '
        f"in row {later.line}; the later one gets a made-up identifier"
    )
