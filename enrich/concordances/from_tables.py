"""Reads a concordance from CSV or a workbook, however it was saved."""

import re
from collections.abc import Iterator
from itertools import chain

from enrich.concordances.columns import ConcordanceColumns, Side, find_layout, name_schemes
from enrich.concordances.schemes import Context, Schemes, match_named, notation_in
from enrich.errors import InputError, RecordError
from enrich.mapping.vocabularies.from_tables import table_reader
from enrich.model.concordance import GND, Mapping
from enrich.records import RawRecord, Source
from enrich.records.format_detection import detect
from enrich.tables.csv_reader import SEPARATORS, read_csv, sample
from enrich.tables.header import data_rows
from enrich.tables.multivalue import split_values
from enrich.tables.row import Row
from enrich.tables.sheet_choice import chosen_sheets, goes_on
from enrich.tables.spoilt_cells import intact_code, intact_text, is_date
from enrich.tables.workbook_reader import is_workbook, read_workbook

_LINES_TO_JUDGE = 40
_LONGEST_LINE = 2000
_LINE_END = re.compile(r"\r\n?|\n")


def read_table(source: Source, name: str, context: Context) -> Iterator[Mapping] | None:
    """Returns a table's mappings; None if the file is no concordance table."""
    if is_workbook(source.head):
        return _from_workbook(source, name, context)
    if b"\x1e" in source.head and detect(source.head):
        return None
    head = _LINE_END.split(source.head_text, _LINES_TO_JUDGE)[:_LINES_TO_JUDGE]
    head = [line[:_LONGEST_LINE] for line in head]
    for separator in SEPARATORS:
        if not any(separator in line for line in head):
            continue
        layout = find_layout(sample(head, separator), name, context.schemes)
        if layout and (layout.header or not table_reader(source)):
            lines = source.text(context.encoding).readlines()
            return _read(layout, list(read_csv(lines, separator)), name, source.name, context)
    return None


def _from_workbook(source: Source, name: str, context: Context) -> Iterator[Mapping] | None:
    try:
        sheets = read_workbook(source.stream.read(), source.name)
    except InputError:
        if source.named:
            raise
        return None  # any Office file that lies in a folder
    tables = []
    header, earlier = None, list[Row]()
    for sheet, rows in chosen_sheets(sheets, context.sheet, source.name):
        layout = find_layout(rows[:_LINES_TO_JUDGE], name, context.schemes)
        if layout and layout.header:
            header, earlier = layout.header, list(data_rows(rows, layout.header))
        elif header and goes_on(rows, earlier):
            rows = [header._replace(line=0), *rows]
            layout = find_layout(rows[:_LINES_TO_JUDGE], name, context.schemes)
        if layout:
            tables.append(_read(layout, rows, name, f"{source.name}, {sheet}", context))
    return chain.from_iterable(tables) if tables else None


def _read(
    layout: ConcordanceColumns, rows: list[Row], name: str, file: str, context: Context
) -> Iterator[Mapping]:
    name_schemes(layout, rows, name, file, context)
    for row in data_rows(rows, layout.header, comment="#"):
        try:
            mapping = _mapping(row, layout, context.schemes)
        except RecordError as error:
            data = ";".join(row.cells).encode(errors="replace")
            context.reject(RawRecord("table", "utf-8", data, file, row.line), str(error))
        else:
            if mapping.targets:
                yield mapping


def _mapping(row: Row, layout: ConcordanceColumns, schemes: Schemes) -> Mapping:
    if row.fault:
        raise RecordError(row.fault)
    source, target = (_members(row, side, schemes) for side in layout.sides)
    if not source[1]:
        raise RecordError("the row has no source")
    if len(row.cells) == 1:
        raise RecordError("the row has only one cell")
    if not target[1] and layout.header and any(row.cells[len(layout.header.cells) :]):
        raise RecordError("the row has more cells than the header")
    return Mapping(*source, *target, match_named(row.cell(layout.type_column)))


def _members(row: Row, side: Side, schemes: Schemes) -> tuple[str, tuple[str, ...]]:
    texts = [text for text in row.filled(side.columns) if intact_text(text)]
    stated = row.cell(side.scheme_column)
    scheme = side.scheme or schemes.named(stated) or ""
    if texts and not scheme:
        raise RecordError(f"unknown scheme “{stated}”: no shared scheme, and no loaded tree")
    for column in side.columns:
        if column in row.dates or is_date(row.cell(column)):
            raise RecordError(
                f"the spreadsheet turned a notation into the date “{row.cell(column)}”"
            )
    if scheme == GND:
        texts = [intact_code(value) for text in texts for value in split_values(text)]
    members = (schemes.member(text) if "://" in text else None for text in texts)
    return scheme, tuple(
        member[1] if member and member[0] == scheme else notation_in(scheme, text)
        for member, text in zip(members, texts, strict=True)
    )
