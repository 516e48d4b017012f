"""A workbook's sheet as rows, whatever the format of its file."""

import datetime
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import NamedTuple

from enrich.tables.row import Row, cell_text, indent_of

MOST_COLUMNS = 200

_FIXED_FORMAT = re.compile(r"(0+)(?:\.(0+))?")


class SheetCell(NamedTuple):
    text: str = ""
    is_date: bool = False
    indent: int = 0


class Merge(NamedTuple):
    """A cell that is merged with those below it. Lines count from 1, and columns from 0."""

    column: int
    first_line: int
    last_line: int


EMPTY = SheetCell()

Sheets = Iterator[tuple[str, list[Row]]]


def shown_cell(value: object, number_format: str = "", indent: int = 0) -> SheetCell:
    """A value as the sheet shows it: 18.10, not 18.1."""
    if isinstance(value, datetime.date):
        return SheetCell(value.isoformat()[:10], True)
    if isinstance(value, datetime.time | datetime.timedelta):
        return SheetCell(str(value), True)
    if isinstance(value, bool) or not isinstance(value, int | float):
        text = cell_text(str(value).replace("_x000D_", ""))
    elif fixed := _FIXED_FORMAT.fullmatch(number_format):
        text = f"{value:0{len(fixed[0])}.{len(fixed[2] or '')}f}"
    else:
        text = format(Decimal(f"{value:.15g}"), "f")
    return SheetCell(text, False, indent_of(value) + 2 * indent) if text else EMPTY


def sheet_rows(lines: Iterable[tuple[int, list[SheetCell]]], merges: Iterable[Merge]) -> list[Row]:
    """The rows that are not empty. A merged cell counts in each of its rows, in one column."""
    starting: dict[int, list[Merge]] = defaultdict(list)
    for merge in merges:
        if merge.last_line > merge.first_line:
            starting[merge.first_line].append(merge)
    above: dict[int, tuple[int, SheetCell]] = {}
    rows = []
    for line, cells in lines:
        if not any(cell.text for cell in cells):
            continue
        above = {column: each for column, each in above.items() if each[0] >= line}
        merged = tuple(sorted(above))
        for column, (_, cell) in above.items():
            cells += [EMPTY] * (column + 1 - len(cells))
            cells[column] = cell
        for column, _, last_line in starting.get(line, ()):
            if column < len(cells) and cells[column].text:
                above[column] = last_line, cells[column]
        texts, dates, indents = zip(*cells, strict=True)
        dated = tuple(column for column, is_date in enumerate(dates) if is_date)
        rows.append(Row(line, list(texts), None, dated, indents if any(indents) else (), merged))
    return rows
