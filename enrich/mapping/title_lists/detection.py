"""Recognises a list of titles by its header, and tells it from a classification."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from enrich.errors import InputError
from enrich.mapping.title_lists.columns import ADDED, CLASS, TREE, Columns, Headers, JointHeader
from enrich.records import Source
from enrich.records.format_detection import detect, is_other_syntax
from enrich.tables.csv_reader import SEPARATORS, read_csv, sample
from enrich.tables.header import data_rows, header_candidates
from enrich.tables.row import Row, column_values
from enrich.tables.sheet_choice import goes_on

_LINES_TO_JUDGE = 100
_LONGEST_LINE = 4000
_LINE_END = re.compile(r"\r\n?|\n")
_WINDOW, _LINES_OF_A_CELL = 5000, 500
_RANGE = re.compile(r"([^\W\d_]+) ?\d+ ?(?:[-–]|bis) ?\1 ?\d+|.*\d (?:[-–]|bis) \d+")
_OF_BOOKS = {"author", "year", "isbn"}


class Table(NamedTuple):
    """A list's header and rows, without the columns that an export added."""

    header: list[str]
    rows: Iterator[tuple[str, Row]]  # each after the name of its file or sheet


def csv_table(source: Source, headers: Headers, encoding: str | None) -> Table | None:
    """Returns the list in a text file; None, with nothing read, if it holds none."""
    if detect(source.head):
        return None
    head = _LINE_END.split(source.head_text, _LINES_TO_JUDGE)[:_LINES_TO_JUDGE]
    head = [line[:_LONGEST_LINE] + "\n" for line in head]
    found = []
    for separator in SEPARATORS:
        rows = sample(head, separator) if any(separator in line for line in head) else []
        if header := _header(rows, headers):
            found.append((len(header[1]), separator, rows, *header))
    if not found or is_other_syntax(source.head[:200]):
        return None
    _, separator, rows, first, columns = max(found, key=lambda each: each[0])
    if _is_tree(rows, first, columns):
        return _refuse_tree(source)
    kept = _kept(len(first.cells), columns)

    def checked() -> Iterator[tuple[str, Row]]:
        for row in data_rows(_streamed(source.text(encoding), separator), first):
            fault = row.fault
            if any(row.cells[len(first.cells) :]):
                fault = f"it has more cells than the header; put a cell with {separator} in quotes"
            yield source.name, Row(row.line, row.cells if fault else [*map(row.cell, kept)], fault)

    return Table([*map(first.cell, kept)], checked())


def workbook_table(
    source: Source,
    sheets: Iterable[tuple[str, list[Row]]],
    headers: Headers,
    warn: Callable[[str], None],
) -> Table | None:
    """Returns the lists on a workbook's sheets as one; None if it has none."""
    joint, parts, others, has_tree = JointHeader(), [], [], False
    seen: set[str] = set()
    before: list[Row] = []  # the rows of the sheet before, if that was a list
    header: tuple[Row, Columns] | None = None
    for name, rows in sheets:
        earlier, header = header, _header(rows, headers)
        if earlier and not header and goes_on(rows, before):
            header = earlier[0]._replace(line=0), earlier[1]
        before = []
        if header is None or _is_tree(rows[:_LINES_TO_JUDGE], *header):
            others.append(name)
            has_tree |= header is not None
            continue
        first, columns = header
        rows = before = list(data_rows(rows, first))
        width = max(at for row in (first, *rows) for at, cell in enumerate(row.cells, 1) if cell)
        kept = _kept(width, columns)
        key = next(columns[role][0] for role in ("ppn", "id", "title") if role in columns)
        keys = set(column_values(rows, key))
        if 2 * len(keys & seen) > len(keys):
            warn(
                f"{source.name}: sheet {name} repeats earlier titles, and its rows count as "
                "further copies; if it is another version of the list, choose one with --sheet"
            )
        seen |= keys
        parts.append((f"{source.name}, {name}", rows, kept, joint.join(map(first.cell, kept))))
    if not parts:
        return _refuse_tree(source) if has_tree else None
    if others:
        warn(f"{source.name}: passed over, without the header of a title list: {', '.join(others)}")
    named_rows = (
        (name, Row(row.line, joint.spread(map(row.cell, kept), places)))
        for name, rows, kept, places in parts
        for row in rows
    )
    return Table(joint.names, named_rows)


def _header(rows: list[Row], headers: Headers) -> tuple[Row, Columns] | None:
    def columns_of(row: Row) -> Columns | None:
        columns = headers.columns(tuple(row.cells))
        roles = columns.keys() - {ADDED}
        has_id = bool(roles & {"id", "ppn"})
        is_list = len(roles) > 1 if "title" in roles else has_id and "mark" in roles
        # Found so as to be refused: its GND and BK columns could pass for a concordance.
        is_tree = roles >= {TREE, "notation"} and roles & {"gnd", "headings"}
        return columns if is_list or is_tree else None

    return max(header_candidates(rows, columns_of), key=lambda each: len(each[1]), default=None)


def _is_tree(rows: list[Row], header: Row, columns: Columns) -> bool:
    """A classification too may have columns called "Signatur" and "Titel"."""
    if ADDED in columns or columns.keys() & _OF_BOOKS:
        return False
    if TREE in columns and not ("mark" in columns and columns.keys() & {"id", "ppn"}):
        return True
    if not columns.keys() & {"id", "ppn", "mark"}:
        return any(role == "notation" or role.startswith(CLASS) for role in columns)
    below = [row for row in rows if row.line > header.line]
    places = columns.get("mark") or columns.get("notation")
    marks = column_values(below, places[0]) if places else []
    return 4 * sum(bool(_RANGE.fullmatch(mark)) for mark in marks) > len(marks)


def _refuse_tree(source: Source) -> Table | None:
    if source.named:
        raise InputError(
            f"{source.name}: this looks like a classification, which is loaded with --tree; "
            "if it is a list of titles, give it a column for the author, the year or the ISBN"
        )
    return None


def _kept(width: int, columns: Columns) -> list[int]:
    return [at for at in range(width) if at not in columns.get(ADDED, ())]


def _streamed(lines: Iterator[str], separator: str) -> Iterator[Row]:
    """Reads a window of lines at a time. A row near its end waits for the next: it may go on."""
    window: list[str] = []
    before = 0
    while True:
        window += islice(lines, _WINDOW - len(window))
        is_last, done = len(window) < _WINDOW, len(window)
        for row in read_csv(window, separator):
            if not is_last and row.line > _WINDOW - _LINES_OF_A_CELL:
                done = row.line - 1
                break
            yield row._replace(line=before + row.line)
        if is_last:
            return
        del window[:done]
        before += done
