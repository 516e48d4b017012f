"""A classification as a list: CSV, TSV, a workbook, or plain text."""

from collections.abc import Callable
from dataclasses import replace

from enrich.tables import csv_reader
from enrich.tables.row import Row
from enrich.tables.sheet_choice import chosen_sheets, refuse_versions
from enrich.tables.workbook_reader import read_workbook
from enrich.treefiles.columns import ColumnLayout, find_header, looks_like_notation
from enrich.treefiles.outlines import is_indented, parse_outline
from enrich.treefiles.table_entries import TreeSheet, table_layout
from enrich.trees.entries import ParsedTree
from enrich.trees.notation import Grammar


def parse_text_list(
    lines: list[str], grammar: Grammar, name: str, warn: Callable[[str], None]
) -> ParsedTree | None:
    """Reads CSV, TSV or an outline. None if the text is no list of a classification."""
    if separator := csv_reader.declared_separator(lines) or _separator(lines, grammar):
        table = list(csv_reader.read_csv(lines, separator))
        if layout := _layout(table, grammar):
            return TreeSheet(layout, name, separator=separator).parse(table, warn)
        return None
    parsed = parse_outline(lines, grammar, name)
    if parsed and parsed.label:
        warn(f"{name}: the first line, “{parsed.label}”, is taken for the title")
    return parsed


def parse_workbook(
    data: bytes, grammar: Grammar, name: str, warn: Callable[[str], None]
) -> ParsedTree:
    """Reads the profile's sheet, or else all, as a library may keep a sheet for each subject."""
    parsed = ParsedTree()
    skipped = []
    notations: dict[str, set[str]] = {}
    headed: ColumnLayout | None = None
    sheet = None
    for title, table in chosen_sheets(read_workbook(data, name), grammar.profile.sheet, name):
        layout, continued = _layout(table, grammar), None
        if find_header(table):
            headed = layout
        elif headed and _goes_on(table, layout, headed, grammar):
            layout, continued = replace(headed, header=layout.header if layout else None), sheet
            warn(f"{name}: the sheet {title} has no header, and is read like the one before it")
        if layout is None:
            skipped.append(title)
            continue
        sheet = TreeSheet(layout, name, sheet=f"sheet {title}", continued=continued)
        part = sheet.parse(table, warn)
        notations[title] = {each for entry in part.entries if (each := entry.position.notation)}
        parsed.extend(part)
    refuse_versions(notations, "notations", name)
    if skipped and parsed.entries:
        warn(f"{name}: these sheets hold no list, and are not used: {', '.join(skipped)}")
    return parsed


def _layout(table: list[Row], grammar: Grammar) -> ColumnLayout | None:
    layout = table_layout(table, grammar)
    return replace(layout, is_bk=True) if layout and grammar.profile.name == "bk" else layout


def _goes_on(
    table: list[Row], own: ColumnLayout | None, headed: ColumnLayout, grammar: Grammar
) -> bool:
    """Whether a sheet without a known header has its notations and labels where another has."""
    if own and own.header and sum(map(bool, own.header.cells)) > 1:
        return False
    if headed.header is None or any(any(row.cells[len(headed.header.cells) :]) for row in table):
        return False

    def mostly(role: str, fits: Callable[[str], bool]) -> bool:
        columns = headed.columns.get(role, ())
        fitting = sum(any(map(fits, row.filled(columns))) for row in table)
        return not columns or 2 * fitting > len(table)

    return (
        bool(own or headed.columns.keys() & {"notation", "level"})
        and mostly("notation", lambda cell: looks_like_notation(cell, grammar))
        and mostly("level", str.isdecimal)
        and mostly("label", lambda cell: any(map(str.isalpha, cell)))
    )


def _separator(lines: list[str], grammar: Grammar) -> str | None:
    """The one that gives a known header, else the one that gives the most regular table."""
    samples = {
        separator: csv_reader.sample(lines, separator) for separator in csv_reader.SEPARATORS
    }
    named = {}
    for separator, sample in samples.items():
        layout = find_header(sample) if sample else None
        if layout and layout.header and len(layout.header.cells) > 1:
            named[separator] = len(layout.used)
    if named:
        return max(named, key=named.__getitem__)
    if is_indented(lines):
        return None
    fitting = [
        separator
        for separator, sample in samples.items()
        if 2 * sum(len(row.cells) > 1 for row in sample) > len(sample)
        and table_layout(sample, grammar)
    ]
    if fitting:
        return max(fitting, key=lambda separator: csv_reader.regularity(samples[separator]))
    column = samples["\t"]
    notations = sum(looks_like_notation(row.cells[0], grammar) for row in column[1:])
    return "\t" if column and 2 * notations >= len(column) - 1 and find_header(column) else None
