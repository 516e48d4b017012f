"""A table's rows as entries."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import pairwise, takewhile
from typing import TypeVar

from msgspec import structs

from enrich.errors import RecordError
from enrich.model.tree import Damage, Finding, Position, PositionHeading
from enrich.tables.header import data_rows
from enrich.tables.multivalue import split_values
from enrich.tables.row import Row
from enrich.treefiles import cells
from enrich.treefiles.columns import (
    ColumnLayout,
    complete_by_content,
    find_header,
    looks_like_notation,
)
from enrich.treefiles.levels import nest_by_level, refer_by_place
from enrich.treefiles.scopes import names_scope, read_scope
from enrich.treefiles.spoilt_rows import with_bk_notations, without_debris
from enrich.trees.entries import ParsedTree, TreeEntry
from enrich.trees.notation import Grammar

T = TypeVar("T")

_SAMPLE = 5000
_NAMING = ("notation", "to", "label", "id")
_PLACING = ("parent", "level")
_LISTS = ("headings", "classes", "other_labels", "notes", "microfiches")
_MOST_FAULTS_TOLD = 3
_NO = ("", "0", "no", "nein", "false", "falsch", "n")


def table_layout(rows: list[Row], grammar: Grammar) -> ColumnLayout | None:
    """Finds the header and the columns' roles. None if the rows are no classification."""
    layout = find_header(rows) if rows else None
    header = layout.header if layout else _unknown_header(rows, grammar)
    sample = [row for row in rows[:_SAMPLE] if header is None or row.line > header.line]
    if layout is None:
        layout = ColumnLayout()
        complete_by_content(layout, sample, grammar)
        layout.header = header
        return layout if _is_a_list(layout, sample) else None
    if not layout.columns.keys() >= {"notation", "label"}:
        complete_by_content(layout, sample, grammar)
    stated = layout.columns.keys() & {"level", "parent"} or len(layout.columns.get("label", ())) > 1
    if "notation" in layout.columns or stated or _levels_by_indent(layout, sample):
        return layout
    return None


def _unknown_header(rows: list[Row], grammar: Grammar) -> Row | None:
    """The last row of a title or header in words of its own, above the first notation."""
    header = None
    for row in rows[:_SAMPLE]:
        if any(looks_like_notation(cell, grammar) for cell in row.cells if cell):
            return header
        header = row
        if sum(map(bool, row.cells)) > 1:
            break
    return header if header and header is not rows[-1] and _has_codes(rows, grammar) else None


def _has_codes(rows: list[Row], grammar: Grammar) -> bool:
    found = sum(any(looks_like_notation(c, grammar) for c in row.cells) for row in rows[:100])
    return 2 * found >= len(rows[:100])


def _is_a_list(layout: ColumnLayout, rows: list[Row]) -> bool:
    roles = layout.columns
    if "notation" in roles:
        filled = sum(bool(row.filled(roles["notation"])) for row in rows)
        return 2 * filled > len(rows)
    return "label" in roles and (
        "level" in roles or len(roles["label"]) > 1 or bool(_levels_by_indent(layout, rows))
    )


class TreeSheet:
    """Reads the rows of one file or sheet."""

    def __init__(
        self,
        layout: ColumnLayout,
        name: str,
        sheet: str = "",
        separator: str = "",
        continued: "TreeSheet | None" = None,
    ) -> None:
        self._above: list[tuple[int, str]] = continued._above if continued else []
        self._layout, self._columns = layout, layout.columns
        self._name, self._sheet, self._separator = name, sheet, separator
        self._parsed = ParsedTree()

    def parse(self, rows: list[Row], warn: Callable[[str], None]) -> ParsedTree:
        """The entries in these rows, with their parents if the table states them."""
        self._tell_of_head(rows, warn)
        rows = list(self._data(rows))
        # "Scope" may head notes too.
        stated = [cell for row in rows for cell in self._cells(row, "scope")]
        if stated and not any(map(names_scope, stated)):
            del self._columns["scope"]
        self._tell_of_columns(rows, warn)
        columns = self._columns
        if self._layout.is_bk and len(columns.get("notation", ())) == 1:
            rows = with_bk_notations(rows, columns["notation"][0])
        rows = self._add_entries(rows)
        entries = self._parsed.entries
        if "parent" in columns and (
            "order" in columns or any(self._cell(row, "parent") for row in rows)
        ):
            for entry, row in zip(entries, rows, strict=True):
                entry.parents = tuple(split_values(self._cell(row, "parent"), semicolons=False))
        elif "level" in columns and any(self._cell(row, "level") for row in rows):
            nest_by_level(entries, [self._level(row) for row in rows], self._name, self._above)
        elif len(columns.get("notation", ())) > 1 or len(columns.get("label", ())) > 1:
            self._nest_by_columns(entries, rows)
        elif levels := _levels_by_indent(self._layout, rows):
            nest_by_level(entries, levels, self._name, self._above)
        self._tell_of_faults(warn)
        return self._parsed

    def _add_entries(self, rows: list[Row]) -> list[Row]:
        """Adds an entry for each position, which may have a row for each heading.

        Returns the first row of each entry.
        """
        entries, first_rows = self._parsed.entries, []
        naming = [column for role in _NAMING for column in self._columns.get(role, ())]
        placing = [column for role in _PLACING for column in self._columns.get(role, ())]
        labels = self._columns.get("label", [])
        # Where the order of rows states the parents, a notation may recur under another one.
        by_order = "level" in self._columns or bool(_levels_by_indent(self._layout, rows))
        known: dict[tuple[str, ...], Position] = {}
        last: dict[int, str] = {}
        for raw, row in zip(rows, without_debris(rows, self._layout, self._fault), strict=True):
            entry = self._entry(row)
            names = {column: raw.cell(column) for column in naming + placing}
            key = tuple(names.values())
            coded = bool(entry.position.notation or entry.position.id)
            repeats = bool(entries) and all(text in ("", last[c]) for c, text in names.items())
            # Fewer labels than the row above may be a level higher up, and no repeat.
            if repeats and (names == last or not raw.filled(labels)):
                same: Position | None = entries[-1].position
                if coded and entry.position.notation != entries[-1].position.notation:
                    same = None
            else:
                same = known.get(key) if coded and not by_order else None
            if entry.states_scopes and same is (entries[-1].position if entries else entry):
                entries[-1].states_scopes = True
            if same and (_extend(same, entry.position) or raw.merged or not raw.filled(naming)):
                continue
            known[key], last = entry.position, names
            entries.append(entry)
            first_rows.append(row)
        return first_rows

    def _tell_of_faults(self, warn: Callable[[str], None]) -> None:
        findings = self._parsed.findings
        for finding in findings[:_MOST_FAULTS_TOLD]:
            warn(finding.message)
        if findings[_MOST_FAULTS_TOLD:]:
            warn(f"{self._name}: the tree's findings list all {len(findings):,} such faults")

    def _data(self, rows: list[Row]) -> Iterator[Row]:
        header, used = self._layout.header, self._layout.used
        # A title is no header, and says nothing of the number of columns.
        width = len(header.cells) if header and len(header.cells) > max(used) else 0
        for row in data_rows(rows, header):
            if row.fault:
                self._fault(row, row.fault, Damage)
            if width and self._separator and any(row.cells[width:]):
                row = self._with_surplus(row, width)
            if row.filled(used):
                yield row
            else:
                self._fault(row, "it has neither a notation nor a label")

    def _with_surplus(self, row: Row, width: int) -> Row:
        """A separator in a text that is not quoted. Only after a notation is that harmless."""
        if self._separator in ",;" and width == 2 and self._columns.get("label") == [1]:
            label = f"{self._separator} ".join(filter(None, row.cells[1:]))
            return row._replace(cells=[row.cells[0], label])
        self._fault(row, "it has more cells than the header, so its headings are not used")
        doubtful = {c for role in ("headings", "gnd", "bk") for c in self._columns.get(role, ())}
        return row._replace(cells=["" if i in doubtful else c for i, c in enumerate(row.cells)])

    def _tell_of_head(self, rows: list[Row], warn: Callable[[str], None]) -> None:
        """Of rows at the top that are left out, and could have been entries."""
        header = self._layout.header
        for row in takewhile(lambda row: header and row.line <= header.line, rows):
            if sum(map(bool, row.cells)) > 1 and not (row is header and find_header([row])):
                text = ", ".join(filter(None, row.cells))
                warn(f"{self._name}, {self._place(row)}: “{text}” is taken for a title or header")

    def _tell_of_columns(self, rows: list[Row], warn: Callable[[str], None]) -> None:
        header = self._layout.header
        filled = {column for row in rows for column, cell in enumerate(row.cells) if cell}
        names = [
            f"“{header.cells[i]}”"
            if header and header.cells[i:] and header.cells[i]
            else str(i + 1)
            for i in sorted(filled - self._layout.used)
            if header is None or not self._separator or i < len(header.cells)
        ]
        if names:
            where = f"{self._name}, {self._sheet}" if self._sheet else self._name
            warn(f"{where}: these columns are not used: {', '.join(names)}")

    def _entry(self, row: Row) -> TreeEntry:
        columns = self._columns
        notation = " ".join(" ".join(self._cells(row, "notation")).split())
        if "to" in columns and notation and (end := self._cell(row, "to")) not in ("", notation):
            notation += f" - {end}"
        labels = self._cells(row, "label")
        position = Position("", notation or None, labels[-1] if labels else None)
        entry = TreeEntry(position, self._place(row))
        if len(columns) > 2 or "label" not in columns:
            self._add_details(entry, row)
        return entry

    def _add_details(self, entry: TreeEntry, row: Row) -> None:
        position = entry.position
        position.id = self._cell(row, "id")
        position.uri = self._cell(row, "uri") or None
        position.synthetic = self._cell(row, "synthetic").lower() not in _NO
        if "linked" in self._columns:
            position.holds_titles = self._cell(row, "linked").lower() not in _NO
        position.other_labels = self._read(row, "synonyms", split_values)
        position.notes = self._read(row, "notes", lambda cell: split_values(cell, semicolons=False))
        position.microfiches = self._read(row, "microfiches", split_values)
        position.classes = self._read(row, "bk", cells.classes)
        position.headings = _paired(
            self._read(row, "headings", cells.headings), self._read(row, "gnd", cells.headings)
        )
        self._add_scope(entry, row)
        if re.fullmatch(r"[0-9]{1,9}", order := self._cell(row, "order")):
            entry.rank = int(order)

    def _add_scope(self, entry: TreeEntry, row: Row) -> None:
        """Gives the scope in the row to its headings that have no marker."""
        entry.states_scopes = "synthetic" in self._columns  # an export
        position, cell = entry.position, self._cell(row, "scope")
        if not (cell and position.headings):
            return
        try:
            scope = read_scope(cell)
        except RecordError as error:
            self._fault(row, f"{error}. Its headings reach no title")
            scope = "search"
        entry.states_scopes = True
        position.headings = tuple(
            each if each.blocked else each.with_scope(scope) for each in position.headings
        )

    def _read(self, row: Row, role: str, read: Callable[[str], list[T]]) -> tuple[T, ...]:
        found: list[T] = []
        for cell in self._cells(row, role):
            try:
                found += read(cell)
            except RecordError as error:
                self._fault(row, f"{error}, so that cell is not used")
        return tuple(dict.fromkeys(found))

    def _level(self, row: Row) -> int | None:
        if level := re.fullmatch(r"([0-9]{1,3})(?:[.,]0*)?", text := self._cell(row, "level")):
            return int(level[1])
        self._fault(row, f"its level {text!r} is no number, so its notation gives its parent")
        return None

    def _nest_by_columns(self, entries: list[TreeEntry], rows: list[Row]) -> None:
        labels = [tuple(self._cells(row, "label")) for row in rows]
        columns = self._columns.get("label", [])
        if len(columns) > 1 and all(len(path) <= 1 for path in labels):
            filled = ([c for c in columns if row.cells[c:] and row.cells[c]] for row in rows)
            nest_by_level(entries, [found[0] if found else None for found in filled], self._name)
            return
        refer_by_place(entries, self._name)
        parts = [tuple(self._cells(row, "notation")) for row in rows]
        by_parts = dict(zip(reversed(parts), reversed(entries), strict=True))
        by_labels: dict[tuple[str, ...], list[TreeEntry]] = defaultdict(list)
        for path, entry in zip(labels, entries, strict=True):
            by_labels[path].append(entry)
        for entry, own, path in zip(entries, parts, labels, strict=True):
            shorter = (by_parts.get(own[:length]) for length in range(len(own) - 1, 0, -1))
            parent = next(filter(None, shorter), None)
            above = by_labels.get(path[:-1], []) if len(path) > 1 else []
            parent = _deeper(entry, parent, above)
            entry.parents = (parent.reference or "",) if parent else ()

    def _cells(self, row: Row, role: str) -> list[str]:
        return row.filled(self._columns.get(role, ()))

    def _cell(self, row: Row, role: str) -> str:
        return next(iter(self._cells(row, role)), "")

    def _place(self, row: Row) -> str:
        return f"{self._sheet}, row {row.line}" if self._sheet else f"line {row.line}"

    def _fault(self, row: Row, cause: str, kind: type[Finding] = Finding) -> None:
        message = f"{self._name}, {self._place(row)}: {cause}. Correct the row."
        self._parsed.findings.append(kind("unparsed", None, message))


def _extend(position: Position, other: Position) -> bool:
    """Adds the other's headings, classes and texts, and tells whether the two differed in them."""
    differed = False
    for name in _LISTS:
        own, more = getattr(position, name), getattr(other, name)
        differed |= bool(more) and own != more
        setattr(position, name, tuple(dict.fromkeys(own + more)))
    return differed


def _levels_by_indent(layout: ColumnLayout, rows: list[Row]) -> list[int | None] | None:
    """Notations or labels set in by even steps. Any other blanks before them are padding."""
    for role in ("notation", "label"):
        for column in layout.columns.get(role, ()) if any(row.indents for row in rows) else ():
            indents = [row.indents[column] if row.indents[column:] else 0 for row in rows]
            step = min(
                (indent - indents[0] for indent in indents if indent != indents[0]), default=0
            )
            if step < 2 or any((indent - indents[0]) % step for indent in indents):
                continue
            deeper = sum(indent > indents[0] for indent in indents)
            if 3 * deeper >= len(rows) and all(b - a <= step for a, b in pairwise(indents)):
                return list(indents)
    return None


def _deeper(
    entry: TreeEntry, by_notation: TreeEntry | None, by_label: list[TreeEntry]
) -> TreeEntry | None:
    """The parent that the labels name, if it lies within the one that the notation names."""

    def parts(other: TreeEntry | None) -> set[str]:
        return set((other.position.notation or "").split()) if other else set()

    inside = [other for other in by_label if parts(other) >= parts(by_notation)]
    return min(inside, key=lambda other: len(parts(other) ^ parts(entry)), default=by_notation)


def _paired(
    names: tuple[PositionHeading, ...], numbers: tuple[PositionHeading, ...]
) -> tuple[PositionHeading, ...]:
    """One name beside one GND number is one heading. Of several, nothing says which is whose."""
    if len(names) == len(numbers) == 1 and not names[0].reference.gnd and numbers[0].reference.gnd:
        reference = structs.replace(names[0].reference, gnd=numbers[0].reference.gnd)
        scope = max(names[0].scope, numbers[0].scope, key=("whole", "part", "search").index)
        machine_made = names[0].machine_made or numbers[0].machine_made
        heading = structs.replace(names[0], reference=reference, machine_made=machine_made)
        return (heading.with_scope(scope),)
    return names + numbers
