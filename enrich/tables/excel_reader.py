"""Reads the visible sheets of xlsx and xls, with number formats, indents and merged cells."""

import io
import re
from collections.abc import Iterator
from typing import Any

from enrich.tables.sheet import (
    EMPTY,
    MOST_COLUMNS,
    Merge,
    SheetCell,
    Sheets,
    sheet_rows,
    shown_cell,
)

_MERGE = re.compile(rb"""mergeCell\s+ref=["']([A-Z]+)(\d+):[A-Z]+(\d+)""")


def read_xlsx(data: bytes) -> Sheets:
    from openpyxl import load_workbook

    for sheet in load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets:
        if sheet.sheet_state == "visible":
            yield sheet.title, sheet_rows(_xlsx_lines(sheet), _xlsx_merges(sheet))


def _xlsx_lines(sheet: Any) -> Iterator[tuple[int, list[SheetCell]]]:
    sheet.reset_dimensions()  # some programs state them wrongly
    for line, row in enumerate(sheet.iter_rows(), 1):
        yield line, [_xlsx_cell(cell) for cell in row[:MOST_COLUMNS]]


def _xlsx_cell(cell: Any) -> SheetCell:
    if cell.value is None:
        return EMPTY
    return shown_cell(cell.value, cell.number_format or "", int(cell.alignment.indent))


def _xlsx_merges(sheet: Any) -> Iterator[Merge]:
    """Finds merged cells in the sheet's XML, as openpyxl leaves them out when it streams."""
    from openpyxl.utils import column_index_from_string

    with sheet._get_source() as source:
        while chunk := source.read(1 << 20):
            while not chunk.endswith(b">") and (more := source.read(1)):
                chunk += more
            for column, first, last in _MERGE.findall(chunk):
                yield Merge(column_index_from_string(column.decode()) - 1, int(first), int(last))


def read_xls(data: bytes) -> Sheets:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    for sheet in book.sheets():
        if sheet.visibility == 0:
            lines = (
                (line, [_xls_cell(cell, book) for cell in row[:MOST_COLUMNS]])
                for line, row in enumerate(sheet.get_rows(), 1)
            )
            merges = (Merge(left, top + 1, end) for top, end, left, _ in sheet.merged_cells)
            yield sheet.name, sheet_rows(lines, merges)


def _xls_cell(cell: Any, book: Any) -> SheetCell:
    import xlrd

    value = cell.value
    if value == "":
        return EMPTY
    if cell.ctype == xlrd.XL_CELL_ERROR:
        value = xlrd.error_text_from_code.get(value, "#N/A")
    elif cell.ctype == xlrd.XL_CELL_BOOLEAN:
        value = bool(value)
    elif cell.ctype == xlrd.XL_CELL_DATE:
        try:
            value = xlrd.xldate_as_datetime(value, book.datemode)
        except OverflowError:
            value = "#VALUE!"
    style = book.xf_list[cell.xf_index]
    number_format = book.format_map[style.format_key].format_str or ""
    return shown_cell(value, number_format, style.alignment.indent_level)
