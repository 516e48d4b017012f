"""The rows of a CSV text or a workbook, however it was saved."""

import csv
import datetime
import io
import re
import warnings
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from itertools import islice
from typing import Any, NamedTuple

from enrich.errors import InputError
from enrich.text import nfc

SEPARATORS = "\t;,|"

_SAMPLE = 300
_DECLARED = re.compile(r'"?sep=(.)"?[\s;,]*', re.IGNORECASE)
_INVISIBLE = dict.fromkeys(map(ord, "\0\u00ad\u200b\u200e\u200f\u2060\ufeff"))
_GUARDED = re.compile(r"""'(\s*[=+\-@].*)|="([^"]*)\"""", re.DOTALL)
_FIXED_FORMAT = re.compile(r"(0+)(?:\.(0+))?")
_MOST_COLUMNS = 200


class Row(NamedTuple):
    line: int
    cells: list[str]  # trimmed; never all empty
    fault: str | None = None
    dates: tuple[int, ...] = ()  # columns in which a spreadsheet holds a date
    indents: tuple[int, ...] = ()  # of each cell, if any is set in


def clean(text: str) -> str:
    plain = text.isascii() and "\0" not in text
    return (text if plain else nfc(text).translate(_INVISIBLE)).strip()


def declared_separator(lines: list[str]) -> str | None:
    """The one in Excel's first line, `sep=;`."""
    match = _DECLARED.fullmatch(lines[0]) if lines else None
    return match[1] if match else None


def sample(lines: list[str], separator: str) -> list[Row]:
    return list(islice(text_rows(lines, separator), _SAMPLE))


def regularity(rows: list[Row]) -> float:
    """The share of rows that have the commonest number of cells above one."""
    counts = Counter(len(row.cells) for row in rows if len(row.cells) > 1)
    return max(counts.values(), default=0) / max(len(rows), 1)


def text_rows(lines: list[str], separator: str) -> Iterator[Row]:
    """A quote that is never closed spoils its own line, not the lines after it."""
    at = 1 if declared_separator(lines) else 0
    while at < len(lines):
        line, used, fault = lines[at], 1, None
        if '"' not in line:
            cells = line.split(separator)
        else:
            rest = (lines[index] for index in range(at, len(lines)))
            padded = re.search(f'(?:^|{re.escape(separator)}) +"', line) is not None
            reader = csv.reader(rest, delimiter=separator, skipinitialspace=padded, strict=True)
            try:
                cells, used = next(reader), reader.line_num
            except csv.Error:
                cells = _loose_cells(line.rstrip("\r\n"), separator)
                fault = "it has a quote that is not closed" if line.count('"') % 2 else None
        indents = [_indent(line) or _indent(cells[0]), *map(_indent, cells[1:])]
        cells = [_cell(cell) for cell in cells]
        if any(cells):
            yield Row(at + 1, cells, fault, (), tuple(indents) if any(indents) else ())
        at += used


def _indent(text: object) -> int:
    return len(text) - len(text.lstrip(" \u00a0")) if isinstance(text, str) else 0


def _loose_cells(line: str, separator: str) -> list[str]:
    mark = re.escape(separator)
    cell = re.compile(f'(?:^|{mark})(?: *"((?:[^"]|"")*+)" *(?={mark}|$)|([^{mark}]*))')
    cells = [quoted.replace('""', '"') or plain for quoted, plain in cell.findall(line)]
    return ["", *cells] if line.startswith(separator) and cells[0] else cells


def _cell(text: str) -> str:
    """Without what keeps a spreadsheet from taking it for a formula or a number."""
    text = clean(text)
    if text.startswith(("'", "=")) and (guarded := _GUARDED.fullmatch(text)):
        return (guarded[1] or guarded[2]).strip()
    return text


def workbook_rows(data: bytes, name: str) -> Iterator[tuple[str, list[Row]]]:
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
                _indent(cell.value) + 2 * int(cell.alignment.indent) if text else 0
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
        return _cell(str(value).replace("_x000D_", ""))
    if fixed := _FIXED_FORMAT.fullmatch(cell.number_format or ""):
        return f"{value:0{len(fixed[0])}.{len(fixed[2] or '')}f}"
    return format(Decimal(f"{value:.15g}"), "f")
