"""Takes the decisions and additions in a saved workbook back into the tree, as one edit."""

import codecs
import io
import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TypeVar

from enrich.catalog import Catalog
from enrich.editing.edit import edit
from enrich.editing.headings import number_in
from enrich.editing.operations import DecideProposals, ProposalDecision
from enrich.editing.preview import Outcome
from enrich.editing.workspace import find_position
from enrich.enrichment.areas import Areas
from enrich.enrichment.linker import Linker
from enrich.errors import EditError, InputError, NotFoundError, RecordError
from enrich.linking.workbook_columns import ADDITION, COLUMNS
from enrich.mapping.names import name_key
from enrich.model.title import Reference
from enrich.model.tree import Scope
from enrich.pipeline.inputs import PathLike
from enrich.pipeline.listener import Listener
from enrich.records import Source
from enrich.tables.csv_reader import choose_separator, read_csv
from enrich.tables.header import header_candidates, header_key
from enrich.tables.row import Row
from enrich.tables.spoilt_cells import bk_from_number, intact_code, intact_text, is_date
from enrich.tables.workbook_reader import is_workbook, read_workbook
from enrich.treefiles.scopes import read_scope
from enrich.treefiles.tree_reader import text_lines

T = TypeVar("T")

_ROLES = {
    word: role for role, column in COLUMNS.items() for word in (role, *column.other_names.split())
}
_NEEDED = ("position", "gnd", "decision", "scope")
_WORDS = {
    True: "accept accepted confirm confirmed take yes y ok x 1 true ja j wahr annehmen angenommen "
    "übernehmen übernommen akzeptieren akzeptiert bestätigen bestätigt",
    False: "refuse refused reject rejected no n 0 false nein falsch ablehnen abgelehnt verwerfen "
    "verworfen",
    None: "? - later open undecided später offen",
}
_DECISIONS: dict[str, bool | None] = {
    word: decision for decision, words in _WORDS.items() for word in words.split(" ")
}
_NUMBER = re.compile(r"\d+(?:[.,]\d*)?")
_QUALIFIER = re.compile(r" [<(].*")
_GARBLED_MARK = codecs.BOM_UTF8.decode("cp1252")
_MOST_FAULTS_TOLD = 20


def take_workbook(
    catalog: PathLike,
    tree: str,
    path: PathLike,
    *,
    dry_run: bool = False,
    user: str | None = None,
    listener: Listener | None = None,
) -> Outcome:
    """Applies the decisions in a workbook of `enrich link -o`, all or nothing.

    Raises InputError, which names each cell at fault.
    """
    rows = list(_read_rows(Path(path)))
    with Catalog(catalog) as opened:
        decided = _Decisions(opened, tree, rows, (listener or Listener()).warn).read()
    operation = DecideProposals(tree, [decision for decision, _ in decided])
    try:
        return edit(catalog, operation, dry_run=dry_run, user=user, listener=listener)
    except EditError as error:
        _, is_placed, index = (error.field or "").partition("decisions.")
        if not is_placed:
            raise
        raise _refusal([f"{decided[int(index)][1]}: {error}"]) from error


def _refusal(faults: list[str]) -> InputError:
    more = len(faults) - _MOST_FAULTS_TOLD
    lines = faults[:_MOST_FAULTS_TOLD] + [f"… and {more:,} more"] * (more > 0)
    return InputError("\n".join([*lines, "Nothing was changed."]))


@dataclass
class _SheetRow:
    """A row whose cells are found by their column's role."""

    sheet: str  # with the file's name
    columns: dict[str, int]
    row: Row

    def __getitem__(self, role: str) -> str:
        return self.row.cell(self.columns.get(role))

    def place(self, role: str) -> str:
        return _cell_name(self.sheet, self.columns[role], self.row.line)

    def read(self, role: str, parse: Callable[[str], T]) -> T:
        try:
            if self.columns.get(role) in self.row.dates:
                raise RecordError(f"the spreadsheet turned a value into the date “{self[role]}”")
            return parse(self[role])
        except (RecordError, EditError) as error:
            raise InputError(f"{self.place(role)}: {error}") from error

    @property
    def is_addition(self) -> bool:
        if self["status"]:
            return self["status"].lower() == ADDITION
        return "status" in self.columns and not (self["link"] or self["score"] or self["reason"])


def _cell_name(sheet: str, column: int, line: int) -> str:
    from openpyxl.utils import get_column_letter

    return f"{sheet}, cell {get_column_letter(column + 1)}{line}"


def _roles(row: Row) -> list[tuple[str, int]]:
    keys = (header_key(cell.lower()) for cell in row.cells)
    return [(_ROLES[key], column) for column, key in enumerate(keys) if key in _ROLES]


def _sheets(path: Path) -> list[tuple[str, list[Row]]]:
    try:
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}") from error
    if is_workbook(data):
        return [(f"{path}, sheet {name}", rows) for name, rows in read_workbook(data, str(path))]
    lines, _ = text_lines(Source(str(path), io.BytesIO(data).read), None)
    separator = choose_separator(lines, lambda rows: max(map(len, map(_roles, rows)), default=0))
    # A spreadsheet shows a cell with line breaks in one row.
    rows, surplus = [], 0
    for row in read_csv(lines, separator):
        rows.append(row._replace(line=row.line - surplus))
        surplus += sum(cell.count("\n") for cell in row.cells)
    return [(str(path), rows)]


def _ungarbled(cell: str) -> str:
    """Repairs UTF-8 that a spreadsheet opened as Windows-1252. What was typed there stays."""
    for encoding in ("cp1252", "latin-1"):
        with suppress(UnicodeError):
            return cell.encode(encoding).decode("utf-8-sig")
    return cell


def _read_rows(path: Path) -> Iterator[_SheetRow]:
    """Yields the rows of every sheet that has the workbook's header."""
    is_found = False
    for sheet, found in _sheets(path):
        is_garbled = bool(found) and found[0].cells[0].startswith(_GARBLED_MARK)
        rows = (
            [r._replace(cells=[*map(_ungarbled, r.cells)]) for r in found] if is_garbled else found
        )
        for header, roles in header_candidates(rows, _roles):
            if len(roles) >= len(_NEEDED):
                is_found, columns = True, _columns(sheet, header, roles)
                below = (r for r in rows if r.line > header.line and r.cells != header.cells)
                yield from (_SheetRow(sheet, columns, row) for row in below)
                break
    if not is_found:
        names = ", ".join(COLUMNS[role].header for role in _NEEDED)
        raise InputError(f"{path}: no workbook of `enrich link -o`; no row has the headers {names}")


def _columns(sheet: str, header: Row, roles: list[tuple[str, int]]) -> dict[str, int]:
    columns: dict[str, int] = {}
    for role, column in roles:
        if role in columns and role in (*_NEEDED, "bk"):
            place = _cell_name(sheet, column, header.line)
            raise _refusal([f"{place}: a second column “{COLUMNS[role].header}”; rename one"])
        columns.setdefault(role, column)
    for role in _NEEDED:
        if role not in columns:
            place = _cell_name(sheet, list(COLUMNS).index(role), header.line)
            raise _refusal([f"{place}: the column “{COLUMNS[role].header}” has gone"])
    return columns


class _Decisions:
    """Reads the rows as decisions, and holds them against the catalog."""

    def __init__(
        self, catalog: Catalog, tree: str, rows: list[_SheetRow], warn: Callable[[str], None]
    ) -> None:
        if tree not in catalog.trees.all():
            raise NotFoundError(f'the catalog has no tree "{tree}"')
        self._trees, self._tree = catalog.trees, catalog.trees.all()[tree]
        self._linker = Linker(catalog.authorities, Areas(catalog.settings.config))
        self._rows, self._warn = rows, warn

    def read(self) -> list[tuple[ProposalDecision, str]]:
        """Returns each decision, with the cell that names its heading or class."""
        found: dict[tuple[str, str | None, str | None], tuple[ProposalDecision, str]] = {}
        faults = []
        for row in self._rows:
            try:
                for decision, place in self._of_row(row):
                    key = (decision.position, decision.gnd, decision.bk)
                    other, its_place = found.setdefault(key, (decision, place))
                    if other.scope != decision.scope:
                        raise InputError(f"{place}: decided otherwise in {its_place}")
            except InputError as error:
                faults.append(str(error))
        if faults:
            raise _refusal(faults)
        return list(found.values())

    def _of_row(self, row: _SheetRow) -> Iterator[tuple[ProposalDecision, str]]:
        if row.row.fault:
            raise InputError(f"{row.place('position')}: {row.row.fault}")
        accepted = row.read("decision", _decision)
        has_target = bool(row["gnd"] or row["bk"] or row["heading"])
        if row.is_addition and has_target and not row["decision"]:
            accepted = True
        if accepted is None:
            if row["link"].startswith("http") and not row["link"].endswith(_stated(row)):
                self._warn(f"{row.place('gnd')}: changed, but the row has no decision")
            return
        if not has_target and row.is_addition:
            return  # the decision was filled down the whole column
        row.read("tree", self._check_tree)
        position = row.read("position", self._position)
        scope: Scope | None = None
        if accepted:
            scope = "whole" if not (row["scope"] or row["link"]) else row.read("scope", read_scope)
        gnd, bk = row.read("gnd", self._gnd), row.read("bk", _bk)
        if bk:
            yield ProposalDecision(position, bk=bk, scope=scope), row.place("bk")
        if gnd:
            self._check_name(row, gnd)
            replaces = _unbracketed(row["replaces"]) if number_in(row["link"]) == gnd else ""
            decision = ProposalDecision(position, gnd, scope=scope, replaces=replaces or None)
            yield decision, row.place("gnd")
        elif not bk and row["heading"] and not row["link"]:
            gnd = row.read("heading", self._named)
            yield ProposalDecision(position, gnd, scope=scope), row.place("heading")
        elif not bk:
            raise InputError(f"{row.place('gnd')}: the row has a decision, but no number")

    def _check_tree(self, cell: str) -> None:
        # A name in digits may have been spoilt.
        if cell[:1].isalpha() and cell != self._tree.name:
            raise RecordError(f"this row is for the tree “{cell}”, not “{self._tree.name}”")

    def _position(self, cell: str) -> str:
        name = _unbracketed(intact_text(cell))
        if not name:
            raise RecordError("the row names no position")
        if name != cell and self._trees.position(self._tree.name, name):
            return name
        if name == cell and is_date(cell):
            raise RecordError(f"“{cell}” looks like a date; write the position in [brackets]")
        if name == cell and _NUMBER.fullmatch(cell):
            alike = self._by_number.get(_as_number(cell), [])
            if alike[1:]:
                raise RecordError(f"“{cell}” may be [{'] or ['.join(alike)}]; write it in brackets")
            name = alike[0] if alike else name
        position = find_position(self._trees, self._tree, name, "position")
        if name != cell and position.label and position.label.lower() == name.lower():
            raise RecordError(f"the tree has no position {cell}")  # brackets hold no label
        return position.id

    @cached_property
    def _by_number(self) -> dict[str, list[str]]:
        """The positions by the number that a spreadsheet makes of their identifier or notation."""
        found = defaultdict(list)
        for position in self._trees.positions(self._tree.name):
            names = filter(_NUMBER.fullmatch, (position.id, position.notation or ""))
            for number in set(map(_as_number, names)):
                found[number].append(position.id)
        return found

    def _gnd(self, cell: str) -> str | None:
        if not (text := intact_code(cell)):
            return None
        if (number := number_in(text)) is None:
            raise RecordError(f"“{cell}” is no GND number")
        return self._linker.link(Reference(gnd=number), False).concept or number

    def _named(self, cell: str) -> str:
        if number := number_in(cell):
            return number
        link = self._linker.link(Reference(cell), True)
        if (
            link.concept
            and link.method == "name"
            and (gnd := self._linker.concept(link.concept).gnd)
        ):
            return gnd
        found = f" ({', '.join(link.choices)} have it)" if link.choices else ""
        raise RecordError(
            f"“{cell}” is not the name of exactly one heading{found}; give its GND number."
        )

    def _check_name(self, row: _SheetRow, gnd: str) -> None:
        """Refuses a name beside another heading's number, unless one number was overwritten."""
        concept, name = self._linker.concept(gnd), row["heading"]
        known = {_base(each) for each in (concept.label, *concept.names, *concept.variants) if each}
        # A name without a word may be a year that the spreadsheet has spoilt.
        if not known or _base(name) in known or is_date(name) or not re.search(r"[^\W\d]", name):
            return
        proposed = number_in(row["link"])
        if proposed in (None, gnd) or gnd in self._displaced:
            raise InputError(
                f"{row.place('gnd')}: {gnd} is “{concept.label}”, not “{name}”. "
                "Was a column moved or sorted alone? Else correct the number, or empty the name."
            )

    @cached_property
    def _displaced(self) -> set[str | None]:
        """The proposed numbers that no longer stand in their rows."""
        return {number_in(r["link"]) for r in self._rows if not r["link"].endswith(_stated(r))}


def _decision(cell: str) -> bool | None:
    if not cell:
        return None
    if (word := cell.lower().rstrip(".!")) not in _DECISIONS:
        raise RecordError(f"“{cell}” is no decision: write accept or refuse, or nothing")
    return _DECISIONS[word]


def _bk(cell: str) -> str | None:
    text = re.sub(r"(?i)^BK:? ?", "", intact_text(cell))
    if is_date(text):
        raise RecordError(f"“{cell}” looks like a date; write the class as BK 01.12")
    return bk_from_number(text) or text or None


def _stated(row: _SheetRow) -> str:
    """The row's GND number as it would end its link; "" if it has none."""
    return number_in(row["gnd"]) or row["gnd"]


def _unbracketed(cell: str) -> str:
    return cell[1:-1] if cell.startswith("[") and cell.endswith("]") else cell


def _as_number(text: str) -> str:
    whole, _, fraction = text.replace(",", ".").partition(".")
    return f"{whole.lstrip('0')}.{fraction.rstrip('0')}"


def _base(name: str) -> str:
    return name_key(_QUALIFIER.sub("", name))
