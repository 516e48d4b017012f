"""Titles as JSON lines and as a table."""

import io
from collections.abc import Callable, Iterable
from typing import IO

from msgspec import json

from enrich.export import Export
from enrich.model.enrichment import RECORD, EnrichedTitle, Subject, TitleClass, machine_note
from enrich.tables.csv_writer import Cell, CsvWriter

COLUMNS = (
    *("id", "title", "year", "agents", "shelf_marks", "positions"),
    *("own_headings", "own_classes", "added_headings", "added_classes", "areas"),
)


def write_jsonl(export: Export, output: IO[bytes]) -> None:
    output.writelines(export.each(_json_lines))


def _json_lines(_: Export) -> Callable[[EnrichedTitle], bytes]:
    return lambda title: json.encode(title.as_json()) + b"\n"


def write_csv(export: Export, output: IO[bytes]) -> None:
    _write_rows(export.each(_rows), output)


def _rows(_: Export) -> Callable[[EnrichedTitle], list[Cell]]:
    return row_of


def write_table(titles: Iterable[EnrichedTitle], output: IO[bytes]) -> None:
    _write_rows(map(row_of, titles), output)


def _write_rows(rows: Iterable[list[Cell]], output: IO[bytes]) -> None:
    stream = io.TextIOWrapper(output, encoding="utf-8-sig", newline="")
    try:
        table = CsvWriter(stream, COLUMNS)
        for row in rows:
            table.add(*row)
    finally:
        stream.detach()


def row_of(title: EnrichedTitle) -> list[Cell]:
    description, enrichment = title.description, title.enrichment
    lists: list[Iterable[str | None]] = [
        (agent.label for agent in enrichment.agents),
        (copy.mark for copy in description.copies),
        (f"{tree}:{position}" for tree, position in title.positions),
        (_heading(each) for each in enrichment.subjects if each.source == RECORD),
        (_class(each) for each in enrichment.classes if each.source == RECORD),
        (_heading(each) + _source(each) for each in title.added_subjects),
        (_class(each) + _source(each) for each in title.added_classes),
        enrichment.areas,
    ]
    cells = (" | ".join(filter(None, values)) for values in lists)
    return [title.id, title.title, description.year, *cells]


def _heading(subject: Subject) -> str:
    number = f"gnd/{subject.gnd}" if subject.gnd else None
    if subject.label and number:
        return f"{subject.label} ({number})"
    return subject.label or number or f"!{subject.ppn}!"


def _class(entry: TitleClass) -> str:
    return f"{entry.scheme.upper()} {entry.notation or f'!{entry.ppn}!'}"


def _source(given: Subject | TitleClass) -> str:
    return f" [from {given.source}:{given.position}{machine_note(given)}]"
