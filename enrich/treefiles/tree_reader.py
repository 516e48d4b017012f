"""Reads any tree file, whose format its content tells."""

import io
import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from pyoxigraph import RdfFormat

from enrich.errors import InputError, RecordError
from enrich.model.tree import Damage, Finding, Tree
from enrich.rdf.parser import rdf_format, read_triples
from enrich.records import Source, open_sources, parse, read_raw
from enrich.records.model import RawRecord, Record
from enrich.tables.workbook_reader import is_workbook
from enrich.text import counted
from enrich.treefiles.ark import ark_entry
from enrich.treefiles.class_records import class_entries, deletion_notice, is_withdrawn
from enrich.treefiles.concepts import Scheme
from enrich.treefiles.damage import ends_within_line, unclosed_rdf
from enrich.treefiles.jskos import is_jskos, read_jskos
from enrich.treefiles.lists import parse_text_list, parse_workbook
from enrich.treefiles.rvk_xml import is_rvk_xml, parse_rvk_xml
from enrich.treefiles.schemes import parse_schemes
from enrich.treefiles.scopes import set_scope
from enrich.treefiles.skos import read_skos
from enrich.treefiles.withdrawn import without_withdrawn
from enrich.trees.builder import build_tree
from enrich.trees.entries import OpenEnd, ParsedTree, TreeEntry
from enrich.trees.notation import Grammar
from enrich.trees.profile import Profile

Warn = Callable[[str], None]
Reject = Callable[[RawRecord, str], None]

_BINARY = re.compile(r"(?:[\x01-\x08][^\x01-\x08]*){3}|\0\0\0\0[^\0\s]")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_JSON_LD = re.compile(r'\s*[\[{].*?"@(?:id|graph)"\s*:', re.DOTALL)
_NUMBERED_LINES = re.compile(r"(?:\s*+\d{3}(?:\.\d+)? [^\n]*+)++\s*")


def _ignore(message: str) -> None:
    """For a caller that wants no warnings."""


def read_tree(
    paths: Sequence[str | Path],
    profile: Profile,
    *,
    prefix: bool | None = None,
    encoding: str | None = None,
    warn: Warn = _ignore,
    reject: Reject | None = None,
) -> Tree:
    """The tree in these files, joined. A damaged record goes to `reject` and becomes a finding."""
    parsed = parse_tree_files(paths, profile, encoding=encoding, warn=warn, reject=reject)
    return build_tree(parsed, profile, prefix=prefix)


def parse_tree_files(
    paths: Sequence[str | Path],
    profile: Profile,
    *,
    encoding: str | None = None,
    warn: Warn = _ignore,
    reject: Reject | None = None,
) -> ParsedTree:
    """The entries of these files, for `build_tree`."""
    parts: list[tuple[str, ParsedTree]] = []
    implied: list[TreeEntry] = []
    grammar = Grammar(profile)
    joined = ParsedTree()
    schemes: list[tuple[Scheme, ParsedTree]] = []
    for source in open_sources(paths):
        if (records := _records(source, profile, encoding, warn)) is not None:
            parsed: ParsedTree | None = _from_records(
                source, records, profile, implied, warn, reject
            )
        else:
            parsed = _from_other_formats(source, grammar, encoding, warn, schemes)
        if parsed and (parsed.entries or (schemes and schemes[-1][1] is parsed)):
            parts.append((source.name, parsed))
        elif source.named or parsed:
            raise InputError(f"{source.name}: {_why_no_entry(source, parsed)}")
        else:
            warn(f"{source.name}: skipped; {_why_no_entry(source, parsed)}")
            if not source.head_text.strip():
                joined.empty_files.append(source.name)
    if not parts:
        raise InputError(f"{', '.join(map(str, paths)) or 'the tree'}: holds no tree file")
    _add_concepts(schemes, parts, profile)
    for name, part in parts:
        for entry in part.entries if len(parts) > 1 else ():
            entry.file = name
        joined.extend(part)
    joined.entries += _not_listed(implied, joined.entries, grammar)
    joined.entries = without_withdrawn(joined.entries)
    if not joined.entries:
        raise InputError(f"{parts[0][0]}: holds only deleted or deprecated classes")
    if profile.scope:
        set_scope(joined.entries, profile.scope)
    return joined


def _add_concepts(
    schemes: list[tuple[Scheme, ParsedTree]], parts: list[tuple[str, ParsedTree]], profile: Profile
) -> None:
    """Gives the SKOS and JSKOS files their entries, which are known only once all are read."""
    describing = [bool(scheme.concepts) for scheme, _ in schemes]
    read = parse_schemes([scheme for scheme, _ in schemes], profile.narrow_match)
    for (scheme, part), entries, describes in zip(schemes, read, describing, strict=True):
        part.extend(entries)
        if not (describes or part.entries or scheme.fragments or (scheme.uri and any(describing))):
            name = next(name for name, each in parts if each is part)
            raise InputError(f"{name}: holds no entry of a classification")


def _why_no_entry(source: Source, parsed: ParsedTree | None) -> str:
    if not source.head_text.strip():
        return "the file is empty"
    if parsed is None:
        return (
            "not a classification: no SKOS, JSKOS or position records, and no list with "
            "notations that this profile reads, or with levels or parents"
        )
    cause = f" ({parsed.findings[0].message})" if parsed.findings else ""
    return f"holds no entry of a classification{cause}"


def _records(
    source: Source, profile: Profile, encoding: str | None, warn: Warn
) -> Iterable[RawRecord] | None:
    head, rules = source.head_text, profile.records
    if is_workbook(source.head) or rdf_format(source) or is_rvk_xml(head):
        return None
    # A profile may have field numbers of its own, and a list numbered 100, 200 … looks like PICA3.
    type, path = re.escape(rules.type), re.escape(rules.path)
    if re.search(rf"(?:^|[\r\n])(?:{type} T[a-z]\w?|{path} [\d.]+) *[\r\n]", head):
        return read_raw(source, "pica3", encoding, warn=warn)
    if _NUMBERED_LINES.fullmatch(head.rpartition("\n")[0]):
        return None
    return read_raw(source, encoding=encoding, warn=warn)


def _from_other_formats(
    source: Source,
    grammar: Grammar,
    encoding: str | None,
    warn: Warn,
    schemes: list[tuple[Scheme, ParsedTree]],
) -> ParsedTree | None:
    """The concepts of SKOS and JSKOS are added to `schemes`, and give their entries later."""
    if is_workbook(source.head):
        return parse_workbook(source.stream.read(), grammar, source.name, warn)
    head = source.head_text
    if format := linked_data_format(source):
        graph = _awaiting(read_skos(read_triples(source, format, encoding)), schemes)
        graph.findings += unclosed_rdf(source, format)
        return graph
    if is_rvk_xml(head):
        return parse_rvk_xml(source, encoding)
    if is_binary(source):
        return None
    lines, findings = text_lines(source, encoding)
    if is_jskos(head):
        scheme, unreadable = read_jskos(lines, source.name)
        parsed: ParsedTree | None = _awaiting(scheme, schemes)
        findings += unreadable
    else:
        parsed = parse_text_list(lines, grammar, source.name, warn)
        if parsed and parsed.entries and ends_within_line(source):
            parsed.open_ends.append(OpenEnd(source.name, parsed.entries[-1].position))
    if parsed:
        parsed.findings += findings
    return parsed


def _awaiting(scheme: Scheme, schemes: list[tuple[Scheme, ParsedTree]]) -> ParsedTree:
    parsed = ParsedTree()
    if scheme.concepts or scheme.fragments or scheme.uri:
        schemes.append((scheme, parsed))
    return parsed


def linked_data_format(source: Source) -> RdfFormat | None:
    """The file's RDF syntax, JSON-LD included; None if it is not RDF."""
    return rdf_format(source) or (RdfFormat.JSON_LD if _JSON_LD.match(source.head_text) else None)


def is_binary(source: Source) -> bool:
    return bool(_BINARY.search(source.head_text, 0, 1000)) or is_workbook(source.head)


def text_lines(source: Source, encoding: str | None) -> tuple[list[str], list[Finding]]:
    """Reads a file's lines. A stray byte in UTF-8 is read as Windows-1252, with a finding."""
    data = source.stream.read()
    try:
        return Source(source.name, io.BytesIO(data).read).text(encoding).readlines(), []
    except InputError:
        lines = io.StringIO(data.decode("utf-8-sig", "surrogateescape"), newline="").readlines()
        spoilt = [number for number, line in enumerate(lines, 1) if _STRAY_BYTE.search(line)]
        if encoding or not 0 < len(spoilt) <= max(1, sum(not x.isascii() for x in lines) // 2):
            raise
    for number in spoilt:
        lines[number - 1] = _STRAY_BYTE.sub(
            lambda byte: byte[0].encode(errors="surrogateescape").decode("cp1252", "replace"),
            lines[number - 1],
        )
    cause = "a byte is not UTF-8, and is read as Windows-1252. Check that letter."
    return lines, [Finding("unparsed", None, f"{source.name}, line {n}: {cause}") for n in spoilt]


def _from_records(
    source: Source,
    records: Iterable[RawRecord],
    profile: Profile,
    implied: list[TreeEntry],
    warn: Warn,
    reject: Reject | None,
) -> ParsedTree:
    """Ancestors that a record only names are added to `implied`."""
    parsed = ParsedTree()
    damaged: list[tuple[RawRecord, str]] = []
    others = 0
    entries: list[TreeEntry] = []
    for raw in records:
        try:
            entries = _record_entries(parse(raw), profile)
        except RecordError as error:
            damaged.append((raw, str(error)))
            message = f"Record {raw.number} of {source.name} is left out: {error}. Correct it."
            parsed.findings.append(Damage("unparsed", None, message))
            continue
        if entries:
            entries[0].place = f"record {raw.number}"
            parsed.entries.append(entries[0])
            implied += entries[1:]
        else:
            others += 1
    if others and not parsed.entries:
        raise InputError(
            f"{source.name}: holds {counted(others, 'record')}, but no position of a "
            "classification; is it a file of titles?"
        )
    if others:
        warn(f"{source.name}: skipped {counted(others, 'record')} of another type than positions")
    if ends_within_line(source):
        parsed.open_ends.append(OpenEnd(source.name, entries[0].position if entries else None))
    if reject and parsed.entries:
        for raw, cause in damaged:
            reject(raw, cause)
    return parsed


def _record_entries(record: Record, profile: Profile) -> list[TreeEntry]:
    withdrawn = is_withdrawn(record)
    try:
        entry = ark_entry(record, profile.records) if record.family == "pica3" else None
        entries = [entry] if entry else class_entries(record)
    except RecordError:
        if not withdrawn:
            raise
        entries = []
    if withdrawn:
        entries = entries[:1] or [deletion_notice(record)]
        entries[0].withdrawn = True
    return entries


def _not_listed(
    implied: list[TreeEntry], entries: list[TreeEntry], grammar: Grammar
) -> list[TreeEntry]:
    """One entry for each implied ancestor that has no record of its own."""

    def identity(entry: TreeEntry) -> object:
        span = grammar.span(entry.position.notation or "")
        return (span.start, span.end) if span else entry.position.notation

    if not implied:
        return []
    distinct = {(e.position.notation, e.position.label, e.parents): e for e in implied}
    # The one that says the most comes last, and so wins.
    by_detail = sorted(distinct, key=lambda k: (bool(k[2]), k[1] or "", k[2] or (), k[0] or ""))
    wanted = {identity(distinct[key]): distinct[key] for key in by_detail}
    for entry in entries:
        wanted.pop(identity(entry), None)
    return list(wanted.values())
