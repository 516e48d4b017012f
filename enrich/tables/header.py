"""Finds a table's header row, compares its names, and tells the data rows from the rest."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from enrich.tables.row import Row

Layout = TypeVar("Layout")

_ROWS_ABOVE_HEADER = 30
_PUNCTUATION = re.compile(r"[\W_]+")
_RULE_OR_FENCE = re.compile(r"[-=_:+ ]+|```\w*")


def header_key(name: str) -> str:
    """A column's name without blanks and punctuation: `gnd-nr.` is `gndnr`."""
    return _PUNCTUATION.sub("", name)


def header_candidates(
    rows: list[Row], layout_of: Callable[[Row], Layout | None], within: int = _ROWS_ABOVE_HEADER
) -> Iterator[tuple[Row, Layout]]:
    """Yields each row near the top that `layout_of` can read as a header, with its layout."""
    for row in rows[:within]:
        if layout := layout_of(row):
            yield row, layout


def data_rows(rows: Iterable[Row], header: Row | None, comment: str = "# ") -> Iterator[Row]:
    """Yields the rows below the header, without its repeats, rules, code fences and comments."""
    for row in rows:
        if header and (row.line <= header.line or row.cells == header.cells):
            continue
        if header and row.merged and row.line == header.line + 1:
            continue  # the lower half of a header
        text = "".join(row.cells)
        is_comment = text.startswith(comment) and "\n" not in text
        if not is_comment and not _RULE_OR_FENCE.fullmatch(text):
            yield row
