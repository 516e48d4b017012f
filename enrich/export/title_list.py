"""The titles that came in a list, as the same table with columns added: CSV or xlsx."""

import csv
import io
from collections.abc import Callable, Iterator
from contextlib import closing
from functools import lru_cache
from itertools import chain
from typing import IO

from msgspec import msgpack, structs

from enrich.errors import ConfigError, NotFoundError
from enrich.export import Export
from enrich.mapping.title_lists.columns import JointHeader, headers_for
from enrich.mapping.title_lists.titles import is_remark
from enrich.model.enrichment import EnrichedTitle, Subject, TitleClass, machine_note
from enrich.model.tree import Position
from enrich.records.list_rows import LIST_FORMAT, decode_rows
from enrich.tables.multivalue import join_values
from enrich.tables.spool import Spool
from enrich.text import counted, printable, spreadsheet_cell

_SHEET_ROWS, _CELL_CHARACTERS = 1_048_576, 32_767

FindPosition = Callable[[str, str], Position | None]


def write_csv(export: Export, output: IO[bytes]) -> None:
    separator = headers_for(export.catalog.settings.config).table.separator
    rows = _rows(export)
    header = next(rows)
    stream = io.TextIOWrapper(output, encoding="utf-8-sig", newline="")
    try:
        writer = csv.writer(stream, delimiter=separator)
        writer.writerows(map(spreadsheet_cell, row) for row in chain([header], rows))
    finally:
        stream.detach()


def write_xlsx(export: Export, output: IO[bytes]) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import Cell, WriteOnlyCell

    def text_cell(text: str) -> Cell:
        if len(text) > _CELL_CHARACTERS and export.options.warn:
            export.options.warn(f'cut off, as too long for a cell: "{text[:40]}…"')
        cell = WriteOnlyCell(sheet, text)
        cell.data_type, cell.number_format = "s", "@"  # never a formula, a number or a date
        return cell

    rows = _rows(export)
    header = next(rows)
    workbook = Workbook(write_only=True)
    sheet = workbook.create_sheet("Titles")
    sheet.freeze_panes = "A2"
    for number, row in enumerate(chain([header], rows), 1):
        if number > _SHEET_ROWS:
            raise ConfigError(f"a sheet holds {_SHEET_ROWS:,} rows only; export the list as CSV")
        sheet.append([text_cell(text) if text else None for text in row])
    workbook.save(output)


def _rows(export: Export) -> Iterator[list[str]]:
    """Yields the header, then each list's rows in their order."""
    headers, joint = headers_for(export.catalog.settings.config), JointHeader()
    join, others = lru_cache(64)(joint.join), 0
    with closing(Spool()) as spool:
        for listed in export.each(_listed):
            if listed is None:
                others += 1
                continue
            stored, added = decode_rows(listed[0]), listed[1]
            header = tuple(stored.header)
            for place, cells in stored.rows:
                new = [""] * len(added) if is_remark(cells, headers.columns(header)) else added
                spool.add(stored.digest, place, msgpack.encode((cells, join(header), new)))
        if others and not joint.names:
            raise NotFoundError("none of these titles came in a list; export them with --to csv")
        if others and export.options.warn:
            export.options.warn(f"left out {counted(others, 'title')} that came in no list")
        yield [*joint.names, *structs.astuple(headers.table.added)]
        for data in chain.from_iterable(spool.groups()):
            cells, places, new = msgpack.decode(data)
            yield [*joint.spread(cells, places), *new]


def _listed(export: Export) -> Callable[[EnrichedTitle], tuple[bytes, list[str]] | None]:
    position = lru_cache(1 << 14)(export.catalog.trees.position)

    def rows_and_added(title: EnrichedTitle) -> tuple[bytes, list[str]] | None:
        raw = export.records.record_of(title.id)
        return (raw.data, _added(title, position)) if raw.format == LIST_FORMAT else None

    return rows_and_added


def _added(title: EnrichedTitle, position: FindPosition) -> list[str]:
    def named(tree: str, identifier: str) -> str:
        found = position(tree, identifier)
        return f"{tree}:{(found and found.notation) or identifier}"

    def source(given: Subject | TitleClass) -> str:
        if given.derivation:
            return f"{given.derivation.method}: {given.derivation.evidence}"
        return named(given.source, given.position or "") + machine_note(given)

    places = (position(*each) for each in title.positions)
    lists = (
        [named(*each) for each in title.positions],
        [each.label for each in places if each and each.label],
        [_heading(each) for each in title.added_subjects],
        [source(each) for each in title.added_subjects],
        [
            f"{each.scheme.upper()} {each.notation or f'!{each.ppn}!'} [from {source(each)}]"
            for each in title.added_classes
        ],
    )
    return [join_values(map(printable, values)) for values in lists]


def _heading(subject: Subject) -> str:
    if subject.label and subject.gnd:
        return f"{subject.label} ({subject.gnd})"
    return subject.label or subject.gnd or f"!{subject.ppn}!"
