"""A classification as a list: CSV, TSV, a workbook, or plain text."""

from collections.abc import Callable

from enrich.tables import csv_reader
from enrich.tables.workbook_reader import read_workbook
from enrich.treefiles.columns import find_header, looks_like_notation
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
        if layout := table_layout(table, grammar):
            return TreeSheet(layout, name, separator=separator).parse(table, warn)
        return None
    parsed = parse_outline(lines, grammar, name)
    if parsed and parsed.label:
        warn(f"{name}: the first line, “{parsed.label}”, is taken for the title")
    return parsed


def parse_workbook(
    data: bytes, grammar: Grammar, name: str, warn: Callable[[str], None]
) -> ParsedTree:
    """Reads the entries of all sheets, as a library may keep a sheet for each subject."""
    parsed = ParsedTree()
    skipped = []
    for title, table in read_workbook(data, name):
        if layout := table_layout(table, grammar):
            parsed.extend(TreeSheet(layout, name, sheet=f"sheet {title}").parse(table, warn))
        else:
            skipped.append(title)
    if skipped and parsed.entries:
        warn(f"{name}: these sheets hold no list, and are not used: {', '.join(skipped)}")
    return parsed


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
