"""Reads CSV and TSV as rows, however the text was saved, and chooses its separator."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import islice

from enrich.tables.row import Row, cell_text, indent_of

SEPARATORS = "\t;,|"

_SAMPLE = 300
_DECLARED = re.compile(r'"?sep=(.)"?[\s;,]*', re.IGNORECASE)


def choose_separator(lines: list[str], score: Callable[[list[Row]], float]) -> str:
    """The separator that the text declares, or else the one whose first rows score best."""
    return declared_separator(lines) or max(SEPARATORS, key=lambda each: score(sample(lines, each)))


def declared_separator(lines: list[str]) -> str | None:
    """The separator that Excel's first line names, as in `sep=;`."""
    match = _DECLARED.fullmatch(lines[0]) if lines else None
    return match[1] if match else None


def sample(lines: list[str], separator: str) -> list[Row]:
    """The first rows, enough to judge a separator by."""
    return list(islice(read_csv(lines, separator), _SAMPLE))


def regularity(rows: list[Row]) -> float:
    """The share of rows that have the commonest number of cells above one."""
    counts = Counter(len(row.cells) for row in rows if len(row.cells) > 1)
    return max(counts.values(), default=0) / max(len(rows), 1)


def read_csv(lines: list[str], separator: str) -> Iterator[Row]:
    """Yields the rows that are not empty. A quote that is never closed spoils only its line."""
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
        indents = [indent_of(line) or indent_of(cells[0]), *map(indent_of, cells[1:])]
        cells = [cell_text(cell) for cell in cells]
        if any(cells):
            yield Row(at + 1, cells, fault, (), tuple(indents) if any(indents) else ())
        at += used


def _loose_cells(line: str, separator: str) -> list[str]:
    mark = re.escape(separator)
    cell = re.compile(f'(?:^|{mark})(?: *"((?:[^"]|"")*+)" *(?={mark}|$)|([^{mark}]*))')
    cells = [quoted.replace('""', '"') or plain for quoted, plain in cell.findall(line)]
    return ["", *cells] if line.startswith(separator) and cells[0] else cells
