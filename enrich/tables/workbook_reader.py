"""Recognises an xlsx workbook, and reads its sheets as rows."""

import datetime
import io
import re
import warnings
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from enrich.errors import InputError
from enrich.tables.row import Row, cell_text, indent_of

_FIXED_FORMAT = re.compile(r"(0+)(?:\.(0+))?")
_MOST_COLUMNS = 200


def is_workbook(head: bytes) -> bool:
    """Whether a file starts as xlsx does. Any other zip file starts so too."""
    return head.startswith(b"PK\x03\x04")


def is_old_office_file(head: bytes) -> bool:
    """Whether a file starts as xls and doc do, which cannot be read."""
    return head.startswith(b"\xd0\xcf\x11\xe0")


def read_workbook(data: bytes, name: str) -> Iterator[tuple[str, list[Row]]]:
    """The name and the rows of each visible sheet that has any."""
    from openpyxl import load_workbook

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            workbook = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheets = [
                (sheet.title, list(_sheet_rows(sheet)))
                for sheet in workbook.worksheets
                if sheet.sheet_state == "visible"
            ]
    # openpyxl passes on whatever its zip and XML readers raise.
    except Exception as error:
        raise InputError(f"{name}: not a readable xlsx workbook: {error}") from error
    return ((title, rows) for title, rows in sheets if rows)


def _sheet_rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # some programs state them wrongly
    for line, row in enumerate(sheet.iter_rows(), 1):
        row = row[:_MOST_COLUMNS]
        cells = [_shown(cell) for cell in row]
        if any(cells):
            dates = (i for i, cell in enumerate(row) if isinstance(cell.value, datetime.date))
            indents = tuple(
                indent_of(cell.value) + 2 * int(cell.alignment.indent) if text else 0
                for cell, text in zip(row, cells, strict=True)
            )
            yield Row(line, cells, None, tuple(dates), indents if any(indents) else ())


def _shown(cell: Any) -> str:
    """A cell's value as the sheet shows it: 18.10, not 18.1."""
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, datetime.date):
        return value.isoformat()[:10]
    if isinstance(value, bool) or not isinstance(value, int | float):
        return cell_text(str(value).replace("_x000D_", ""))
    if fixed := _FIXED_FORMAT.fullmatch(cell.number_format or ""):
        return f"{value:0{len(fixed[0])}.{len(fixed[2] or '')}f}"
    return format(Decimal(f"{value:.15g}"), "f")
