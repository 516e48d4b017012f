"""Reads the visible sheets of an OpenDocument spreadsheet."""

import re
from collections.abc import Iterator
from typing import IO
from xml.etree.ElementTree import Element, iterparse

from enrich.tables.sheet import (
    EMPTY,
    MOST_COLUMNS,
    Merge,
    SheetCell,
    Sheets,
    sheet_rows,
    shown_cell,
)

_OFFICE, _TABLE, _TEXT, _STYLE, _FO = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style", "xsl-fo-compatible")
)
_MOST_REPEATS = 1000
_PLAIN_NUMBER = re.compile(r"\d+(?:[.,]\d+)?")
_LENGTH = re.compile(r"(\d*\.?\d+)(cm|mm|in|pt)")
_POINTS = {"cm": 28.35, "mm": 2.835, "in": 72, "pt": 1}
_POINTS_PER_INDENT = 10


def read_ods(content: IO[bytes]) -> Sheets:
    """Reads the sheets in the file's `content.xml`."""
    hidden: set[str] = set()
    indents: dict[str, int] = {}
    column_styles: list[str] = []
    lines: list[tuple[int, list[SheetCell]]] = []
    merges: list[Merge] = []
    line = 1
    for _, element in iterparse(content):
        if element.tag == f"{_STYLE}style":
            name = element.get(f"{_STYLE}name", "")
            indents[name] = _indent(element)
            if any(each.get(f"{_TABLE}display") == "false" for each in element):
                hidden.add(name)
        elif element.tag == f"{_TABLE}table-column":
            style = element.get(f"{_TABLE}default-cell-style-name", "")
            column_styles += [style] * min(_count(element, "columns-repeated"), MOST_COLUMNS)
        elif element.tag == f"{_TABLE}table-row":
            cells: list[SheetCell] = []
            for column, each in _filled_cells(element):
                default = column_styles[column] if column < len(column_styles) else ""
                cells += [EMPTY] * (column - len(cells))
                cells.append(_cell(each, indents.get(each.get(f"{_TABLE}style-name", default), 0)))
                if (spanned := _count(each, "rows-spanned")) > 1:
                    merges.append(Merge(column, line, line + spanned - 1))
            repeats = _count(element, "rows-repeated")
            if cells:
                lines += [(line + i, cells.copy()) for i in range(min(repeats, _MOST_REPEATS))]
            line += repeats
            element.clear()
        elif element.tag == f"{_TABLE}table":
            if element.get(f"{_TABLE}style-name") not in hidden:
                yield element.get(f"{_TABLE}name", ""), sheet_rows(lines, merges)
            lines, merges, column_styles, line = [], [], [], 1


def _count(element: Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))


def _indent(style: Element) -> int:
    margins = (_LENGTH.fullmatch(each.get(f"{_FO}margin-left", "")) for each in style)
    points = sum(float(margin[1]) * _POINTS[margin[2]] for margin in margins if margin)
    return round(points / _POINTS_PER_INDENT)


def _filled_cells(row: Element) -> Iterator[tuple[int, Element]]:
    """With their columns. What a merged cell covers is not shown, and so is left out."""
    column = 0
    for cell in row:
        end = min(column + _count(cell, "columns-repeated"), MOST_COLUMNS)
        if cell.tag == f"{_TABLE}table-cell" and (len(cell) or cell.get(f"{_OFFICE}value-type")):
            yield from ((each, cell) for each in range(column, end))
        column = end


def _cell(cell: Element, indent: int) -> SheetCell:
    text = "\n".join(_text(paragraph) for paragraph in cell.findall(f"{_TEXT}p"))
    kind = cell.get(f"{_OFFICE}value-type")
    if kind in ("date", "time"):
        return SheetCell(cell.get(f"{_OFFICE}date-value", "")[:10] or text, True)
    if kind == "float" and (value := cell.get(f"{_OFFICE}value")):
        # The text keeps zeros, as in 01.10, and the value keeps the digits that a format hides.
        text = text.replace(",", ".")
        if not _PLAIN_NUMBER.fullmatch(text) or float(text) != float(value):
            return shown_cell(float(value), "", indent)
    return shown_cell(text or cell.get(f"{_OFFICE}string-value", ""), "", indent)


def _text(element: Element) -> str:
    if element.tag == f"{_TEXT}s":
        return " " * min(int(element.get(f"{_TEXT}c", 1)), _MOST_REPEATS)
    if element.tag in (f"{_TEXT}tab", f"{_TEXT}line-break"):
        return "\t" if element.tag == f"{_TEXT}tab" else "\n"
    return (element.text or "") + "".join(_text(each) + (each.tail or "") for each in element)
