"""Reads a thesaurus from any file, whose format its content tells, and writes one."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import IO

from pyoxigraph import Quad

from enrich.errors import ConfigError, InputError, RecordError
from enrich.model.tree import Damage, Tree
from enrich.rdf.parser import read_triples
from enrich.records import RawRecord, Source, open_sources, parse, read_raw
from enrich.tables.sheet_choice import chosen_sheets
from enrich.tables.workbook_reader import is_workbook, read_workbook
from enrich.thesaurus import alephino, skos, table
from enrich.thesaurus.builder import build_thesaurus
from enrich.thesaurus.parsed import ParsedThesaurus
from enrich.thesaurus.terms import Terms, details
from enrich.treefiles.damage import unclosed_rdf
from enrich.treefiles.jskos import is_jskos, read_jskos
from enrich.treefiles.skos import read_skos
from enrich.treefiles.tree_reader import is_binary, linked_data_format, text_lines

FORMATS = ("skos", "csv", "alephino")

Warn = Callable[[str], None]

_NO_THESAURUS = (
    "not a thesaurus: no SKOS concepts, no records with a term in field 101, and no table with a "
    "column headed “term” or “Begriff”"
)


def read_thesaurus(
    paths: Sequence[str | Path], warn: Warn = lambda _: None, sheet: str | None = None
) -> Tree:
    """The thesaurus in these files, joined. What breaks a rule is left out, as a finding."""
    found = ParsedThesaurus()
    # One graph, as mappings are often published in a file of their own.
    triples: list[Quad] = []
    for source in open_sources(paths):
        before = len(found.terms), len(found.mappings), len(triples)
        findings = len(found.findings)
        if not is_workbook(source.head) and (format := linked_data_format(source)):
            triples += read_triples(source, format)
            found.findings += unclosed_rdf(source, format)
        else:
            _read(source, found, warn, sheet)
        if before == (len(found.terms), len(found.mappings), len(triples)):
            cause = _NO_THESAURUS if source.head_text.strip() else "the file is empty"
            cause += "".join(f" ({each.message})" for each in found.findings[findings:][:1])
            if source.named:
                raise InputError(f"{source.name}: {cause}")
            del found.findings[findings:]
            warn(f"{source.name}: skipped; {cause}")
    skos.add_scheme(read_skos(triples), found)
    del triples
    if not found.terms:
        raise InputError(f"{', '.join(map(str, paths))}: {_NO_THESAURUS}")
    return build_thesaurus(found)


def _read(source: Source, found: ParsedThesaurus, warn: Warn, sheet: str | None) -> None:
    name, head = source.name, source.head_text
    if is_workbook(source.head):
        sheets = chosen_sheets(read_workbook(source.stream.read(), name), sheet, name)
        table.add_sheets(sheets, name, found, warn)
    elif not alephino.is_field_text(head) and (records := read_raw(source, warn=warn)) is not None:
        _read_records(records, found)
    elif not is_binary(source):
        lines, findings = text_lines(source, None)
        if is_jskos(head):
            scheme, unreadable = read_jskos(lines, name)
            skos.add_scheme(scheme, found)
            findings += unreadable
        elif alephino.is_field_text(head):
            alephino.add_lines(lines, name, found)
        else:
            table.add_table(table.text_table(lines), name, found, warn)
        found.findings += findings


def _read_records(records: Iterable[RawRecord], found: ParsedThesaurus) -> None:
    for raw in records:
        place = f"{raw.file}, record {raw.number}"
        try:
            record = parse(raw)
        except RecordError as error:
            found.unreadable(place, f"{error}, so it is left out", Damage)
            continue
        # In a title's record, 101 is a variant of the author's name.
        if not any(
            each.tag == "101" and each.indicator[:1] in ("d", "n") for each in record.fields
        ):
            found.unreadable(place, "it has no 101 with the indicator d or n, and is left out")
        elif not record.deleted:
            alephino.add_record(record.fields, place, found)
            if record.header_id and found.terms and found.terms[-1].place == place:
                found.terms[-1].id = found.terms[-1].id or record.header_id


def left_out(tree: Tree, format: str) -> dict[str, Terms]:
    """What a format cannot hold, with the terms that have it."""
    lost: dict[str, Terms] = defaultdict(list)
    for term in tree.positions:
        about = details(term)
        if format == "alephino" and (term.headings or term.classes):
            lost["mappings"].append(term)
        elif format == "skos" and not (about.descriptor or about.use):
            lost["non-descriptors without a descriptor"].append(term)
        elif format == "skos" and not about.descriptor and (term.notation or about.notes):
            lost["the notations and notes of non-descriptors"].append(term)
    return lost


def write_thesaurus(tree: Tree, format: str, stream: IO[bytes], base_uri: str) -> None:
    """Writes a thesaurus in one of FORMATS.

    In SKOS a term keeps its published URI. Any other gets `base_uri` and its identifier.
    """
    if format == "skos":
        skos.write_thesaurus_skos(tree, stream, base_uri)
    elif format == "csv":
        table.write_thesaurus_csv(tree, stream)
    elif format == "alephino":
        alephino.write_thesaurus_fields(tree, stream)
    else:
        raise ConfigError(f"a thesaurus can be written as {', '.join(FORMATS)}, not as {format!r}")
