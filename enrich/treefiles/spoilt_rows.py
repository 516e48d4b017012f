"""Restores or empties the cells of a tree's table that a spreadsheet has spoilt."""

import re
from collections.abc import Callable, Iterator

from enrich.errors import RecordError
from enrich.tables import spoilt_cells
from enrich.tables.row import Row, column_values
from enrich.treefiles.columns import ColumnLayout

_NUMBERS = re.compile(r"\d+(?:[.,]\d+)*")


def without_debris(
    rows: list[Row], layout: ColumnLayout, fault: Callable[[Row, str], None]
) -> Iterator[Row]:
    """Yields the rows with their error values and spoilt notations emptied."""
    notations = layout.columns.get("notation", []) + layout.columns.get("to", [])
    optional = layout.columns.get("parent", []) + layout.columns.get("to", [])
    numeric = {column for column in notations if _is_numeric(column_values(rows, column))}
    used = sorted(layout.used)
    for row in rows:
        emptied = set()
        for column in used:
            if not (text := row.cell(column)):
                continue
            try:
                if not spoilt_cells.intact_text(text) and column in optional:
                    emptied.add(column)
                elif column in notations:
                    _check_notation(text, column in row.dates, column in numeric)
            except RecordError as error:
                fault(row, f"{error}, so that cell is not used")
                # The rest of a notation or a range would name another position.
                emptied.update(notations if column in notations else [column])
        if emptied:
            row = row._replace(cells=["" if i in emptied else c for i, c in enumerate(row.cells)])
        yield row


def _is_numeric(cells: list[str]) -> bool:
    """Whether a column holds numbers such as 1.2, apart from what looks like dates."""
    rest = [c for c in cells if not (spoilt_cells.is_date(c) or spoilt_cells.is_month(c))]
    return 2 * sum(_NUMBERS.fullmatch(cell) is not None for cell in rest) > len(rest)


def _check_notation(text: str, dated: bool, numeric: bool) -> None:
    if dated or spoilt_cells.is_date(text) or (numeric and spoilt_cells.is_month(text)):
        raise RecordError(f"the spreadsheet turned its notation into a date, “{text}”")
    if spoilt_cells.is_scientific(text):
        raise RecordError(f"the spreadsheet turned its notation into the number “{text}”")


def with_bk_notations(rows: list[Row], column: int) -> list[Row]:
    """The rows of a list of the BK, with the zeros that its notations lost as numbers."""
    texts = [row.cell(column) for row in rows]
    listed = set(texts)
    restored = []
    for row, text, following in zip(rows, texts, [*texts[1:], ""], strict=False):
        notation = spoilt_cells.bk_from_number(text)
        # The BK has main groups 0 and 5, and a list may have 11 as a heading above 11.00.
        is_group = text == "0" or (text == "5" and re.match(r"5\d", following))
        if notation and not is_group and (notation not in listed or not text.isdecimal()):
            row = row._replace(cells=[*row.cells[:column], notation, *row.cells[column + 1 :]])
        restored.append(row)
    return restored
