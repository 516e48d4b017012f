"""A row of a table, and the text of its cells."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from enrich.text import nfc

_INVISIBLE = dict.fromkeys(map(ord, "\0\u00ad\u200b\u200e\u200f\u2060\ufeff"))
_GUARDED = re.compile(r"""'(\s*[=+\-@].*)|="([^"]*)\"""", re.DOTALL)


class Row(NamedTuple):
    """One row of a CSV file or a sheet, with the number of the line on which it starts."""

    line: int
    cells: list[str]  # trimmed; never all empty
    fault: str | None = None
    dates: tuple[int, ...] = ()  # columns in which a spreadsheet holds a date
    indents: tuple[int, ...] = ()  # of each cell, if any is set in
    merged: tuple[int, ...] = ()  # columns in which a merged cell goes on from the row above

    def cell(self, column: int | None) -> str:
        """The text in a column, or "" if the row has no such column."""
        return self.cells[column] if column is not None and column < len(self.cells) else ""

    def filled(self, columns: Iterable[int]) -> list[str]:
        """The texts in these columns, without the empty ones."""
        cells = self.cells
        return [cells[column] for column in columns if column < len(cells) and cells[column]]


def column_values(rows: Iterable[Row], column: int) -> list[str]:
    """The texts in one column, without the empty ones."""
    return [row.cells[column] for row in rows if row.cells[column:] and row.cells[column]]


def clean(text: str) -> str:
    """The text trimmed, in NFC, and without invisible characters."""
    plain = text.isascii() and "\0" not in text
    return (text if plain else nfc(text).translate(_INVISIBLE)).strip()


def cell_text(text: str) -> str:
    """A cell's clean text, without what keeps a spreadsheet from reading a formula or number."""
    text = clean(text)
    if text.startswith(("'", "=")) and (guarded := _GUARDED.fullmatch(text)):
        return (guarded[1] or guarded[2]).strip()
    return text


def indent_of(text: object) -> int:
    """The number of blanks before a text; 0 for any other value."""
    return len(text) - len(text.lstrip(" \u00a0")) if isinstance(text, str) else 0
