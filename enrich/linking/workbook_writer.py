"""Writes a tree's proposals as a workbook or CSV file, for librarians to decide."""

import io
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path
from typing import IO, Any

from enrich.catalog import Catalog
from enrich.editing.headings import heading_key
from enrich.enrichment.areas import Areas
from enrich.enrichment.linker import Linker
from enrich.errors import ConfigError
from enrich.identifiers import BK, GND
from enrich.linking.workbook_columns import (
    ACCEPT,
    ADDITION,
    COLUMNS,
    DOUBTFUL,
    MACHINE_MADE,
    REFUSE,
    SURE,
)
from enrich.linking.worklist import namesakes
from enrich.model.proposals import PositionProposals
from enrich.model.tree import SCOPES, Position
from enrich.output_files import replacing
from enrich.pipeline.inputs import PathLike
from enrich.tables.csv_writer import CsvWriter
from enrich.text import xml_text

Cells = dict[str, Any]  # by the keys of COLUMNS

_SHEET_ROWS, _SHEET_LINKS = 1_048_576, 65_000  # what Excel can open
_HELP = (
    "Each row is a heading or a BK class for one position. Save this file, and take it back with",
    "enrich link TREE --from FILE",
    "",
    "Decision: accept (ja) or refuse (nein). A row without a decision changes nothing.",
    "Scope: whole (ganz) reaches every title at and below the position, part (Teil) only those",
    "that name the heading, and search (Suche) none.",
    "Status machine-made: the position has it already, unchecked. Confirm it or refuse it.",
    "Status addition: write a GND number, a heading's name or a BK class there. Copy the row",
    "for more.",
    "",
    "You may sort, filter and delete rows, and add columns of your own.",
)


def write_workbook(
    catalog: PathLike, tree: str, positions: list[PositionProposals], path: PathLike
) -> int:
    """Writes proposals, machine-made headings and a row for additions to each position.

    The file is CSV if its name ends so, and else xlsx. Returns the number of rows to decide.
    """
    path = Path(path)
    check_workbook_name(path)
    with Catalog(catalog) as opened:
        rows = list(_Rows(opened, tree).of(positions))
    with replacing(path, catalog=Path(catalog)) as stream:
        (_write_csv if path.suffix.lower() == ".csv" else _write_xlsx)(rows, stream)
    return sum(row["status"] != ADDITION for row in rows)


def check_workbook_name(path: Path) -> None:
    if path.suffix.lower() not in (".xlsx", ".csv"):
        raise ConfigError(f"{path}: the workbook's name must end in .xlsx or .csv")


class _Rows:
    def __init__(self, catalog: Catalog, tree: str) -> None:
        self._catalog, self._tree = catalog, tree
        self._linker = Linker(catalog.authorities, Areas(catalog.settings.config))
        self._positions = {each.id: each for each in catalog.trees.positions(tree)}
        self._hint = cache(self._namesakes)

    def of(self, positions: list[PositionProposals]) -> Iterator[Cells]:
        """Yields the rows, those of the positions with most titles first."""
        for entry in sorted(positions, key=lambda each: -each.titles):
            if (position := self._positions.get(entry.id)) is None:
                continue
            # In brackets, no spreadsheet takes a notation for a number or a date.
            common = {"position": f"[{entry.id}]", "titles": entry.titles, "tree": self._tree}
            common["path"] = self._path(position)
            for row in (*self._machine_made(position), *self._proposed(position, entry)):
                gnd = row.get("gnd")
                row["link"] = GND + gnd if gnd else BK + row["bk"]
                row["namesakes"] = self._hint(gnd) if gnd else None
                yield common | row
            yield common | {"status": ADDITION, "scope": "whole"}

    def _machine_made(self, position: Position) -> Iterator[Cells]:
        for each in position.headings:
            if each.machine_made and (about := each.reference).gnd:
                yield {
                    "heading": about.label,
                    "gnd": about.gnd,
                    "scope": each.scope,
                    "status": MACHINE_MADE,
                }
        for one in position.classes:
            if one.machine_made and one.scheme == "bk":
                scope = "search" if one.blocked else "whole"
                yield {
                    "heading": one.label,
                    "bk": one.notation,
                    "scope": scope,
                    "status": MACHINE_MADE,
                }

    def _proposed(self, position: Position, entry: PositionProposals) -> Iterator[Cells]:
        taken = {heading_key(self._linker, each) for each in position.headings if each.machine_made}
        taken.update(each.notation for each in position.classes if each.machine_made)
        for each in entry.proposals:
            if (each.gnd or each.bk) not in taken:
                yield {
                    "heading": each.label,
                    "gnd": each.gnd,
                    "bk": each.bk,
                    "scope": each.scope,
                    "status": SURE if each.sure else DOUBTFUL,
                    "score": min(round(100 * each.score), 99),
                    "reason": each.because,
                    "replaces": each.replaces and f"[{each.replaces}]",
                }

    def _path(self, position: Position) -> str:
        names = [" ".join(filter(None, (position.notation, position.label)))]
        while position.parent:
            position = self._positions[position.parent]
            names.append(position.label or position.notation or position.id)
        return " › ".join(reversed(names))

    def _namesakes(self, gnd: str) -> str:
        others = namesakes(self._catalog, self._linker, self._linker.concept(gnd))
        return "; ".join(f"{each.label} ({each.kind or 'heading'}, {each.gnd})" for each in others)


def _write_csv(rows: Iterable[Cells], stream: IO[bytes]) -> None:
    text = io.TextIOWrapper(stream, "utf-8-sig", "replace", newline="")
    writer = CsvWriter(text, (column.header for column in COLUMNS.values()))
    for row in rows:
        # CSV has no text format, and a spreadsheet would make dates or numbers of these.
        if row.get("bk"):
            row["bk"] = f"BK {row['bk']}"
        if row.get("gnd") and row["gnd"].find("-") < 5:
            row["gnd"] = f"GND {row['gnd']}"
        writer.add(*map(row.get, COLUMNS))
    text.detach()


def _write_xlsx(rows: list[Cells], stream: IO[bytes]) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import Cell, WriteOnlyCell
    from openpyxl.styles import Font, PatternFill
    from openpyxl.utils import get_column_letter
    from openpyxl.worksheet.datavalidation import DataValidation

    if len(rows) >= _SHEET_ROWS:
        raise ConfigError(f"a sheet holds {_SHEET_ROWS:,} rows only; write a .csv file")
    workbook = Workbook(write_only=True)
    sheet = workbook.create_sheet("Proposals")
    letters = {name: get_column_letter(number) for number, name in enumerate(COLUMNS, 1)}
    for name, column in COLUMNS.items():
        sheet.column_dimensions[letters[name]].width = column.width
        sheet.column_dimensions[letters[name]].number_format = "@"
    sheet.freeze_panes = "C2"
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(COLUMNS))}{len(rows) + 1}"
    for name, words in (("decision", (ACCEPT, REFUSE)), ("scope", SCOPES)):
        choices = DataValidation(type="list", formula1=f'"{",".join(words)}"', allow_blank=True)
        choices.add(f"{letters[name]}2:{letters[name]}{_SHEET_ROWS}")
        sheet.data_validations.append(choices)

    def cell(value: str | int | None, **style: object) -> Cell:
        made = WriteOnlyCell(sheet, xml_text(value) if isinstance(value, str) else value)
        if isinstance(value, str):
            made.data_type, made.number_format = "s", "@"  # never a formula, a number or a date
        for name, setting in style.items():
            setattr(made, name, setting)
        return made

    to_fill = PatternFill("solid", fgColor="FFF8DC")
    sheet.append([cell(column.header, font=Font(bold=True)) for column in COLUMNS.values()])
    for number, row in enumerate(rows):
        cells = {name: cell(value) for name, value in row.items() if value not in (None, "")}
        for name in ("heading", "gnd", "bk") if row["status"] == ADDITION else ("decision",):
            cells[name] = cell(None, fill=to_fill, number_format="@")
        if "link" in cells and number < _SHEET_LINKS:
            cells["link"].hyperlink = row["link"]
        sheet.append([cells.get(name) for name in COLUMNS])
    help_sheet = workbook.create_sheet("Help")
    for line in _HELP:
        help_sheet.append([line])
    workbook.save(stream)
