"""Two-column tables: BK notations with their PPNs, and former GND numbers with the new ones."""

import re
from collections.abc import Callable, Iterator
from functools import partial

from enrich.identifiers import gnd_number, is_valid_ppn
from enrich.model.authority import Authority, Term
from enrich.model.title import Reference
from enrich.records import RawRecord, Source

Entry = Authority | Term
Reject = Callable[[RawRecord, str], None]
_Row = Callable[[list[str]], Entry | None]

_BK = re.compile(r"\d\d\.\d\d")
_ROWS_TO_JUDGE = 20
_LONGEST_ROW = 10_000


def _cells(line: str) -> list[str]:
    return [cell for part in re.split(r"[,;\t]", line) if (cell := part.strip().strip('"').strip())]


def _bk_class(cells: list[str]) -> Term | None:
    if len(cells) != 2:
        return None
    notation, ppn = cells if "." in cells[0] else reversed(cells)
    is_class = _BK.fullmatch(notation) and is_valid_ppn(ppn)
    return Term("bk", notation, ppn=ppn.upper()) if is_class else None


def _redirect(cells: list[str]) -> Authority | None:
    old, new = map(gnd_number, cells) if len(cells) == 2 else (None, None)
    return Authority(old, "redirects", redirect=Reference(gnd=new)) if old and new else None


def table_reader(
    source: Source,
) -> tuple[str, Callable[[Source, str | None, Reject], Iterator[Entry]]] | None:
    """The name and the reader of the kind of table that the file is; None if it is neither."""
    lines = [line for line in source.head_text.splitlines() if _cells(line)][:_ROWS_TO_JUDGE]
    rows = [_cells(line) for line in lines]
    if sum(_bk_class(row) is not None for row in rows) * 2 >= max(len(rows), 1):
        return "table of BK classes and PPNs", partial(_read, _bk_class, "a BK class and its PPN")
    # Any two columns of numbers could pass for redirects, so the header has to say so.
    header = lines[0].lower() if lines else ""
    if re.search(r"(?:old|alt|former).*[,;\t].*(?:new|neu)", header) and "gnd" in header:
        return "table of GND redirects", partial(_read, _redirect, "two GND numbers")
    return None


def _read(
    read_row: _Row, expected: str, source: Source, encoding: str | None, reject: Reject
) -> Iterator[Entry]:
    lines = iter(partial(source.text(encoding).readline, _LONGEST_ROW), "")
    in_header = True
    for number, line in enumerate(lines, 1):
        cells = _cells(line)
        if entry := read_row(cells):
            in_header = False
            yield entry
        elif cells and (not in_header or cells[0][0].isdigit()):
            raw = RawRecord("table", "utf-8", line.encode(), source.name, number)
            reject(raw, f"the row is not {expected}")
