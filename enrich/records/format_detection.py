"""Recognises a record format by the beginning of a file, even if its first record is damaged."""

import re

from enrich.records.byte_stream import BOM, strip_padding, unix_lines
from enrich.records.split_binary import MAB_LEADER, MARC_LEADER
from enrich.records.split_xml import xml_format
from enrich.tables.workbook_reader import is_workbook

PICA_PATCH = "pica-patch"

_TAG = rb"[012]\d\d[A-Z@](?:/\d{1,3})? "
_PICA_FIELD = re.compile(_TAG + rb"\x1f")
_LINES = {
    "pica-plain": re.compile(rb"(?m)^[ \t]*%s\$\w" % _TAG),
    "pica-winibw": re.compile(rb"(?m)^%s(?:\xc6\x92|\x83|\x9f|\xc4)\w" % _TAG),
    "aleph-sequential": re.compile(rb"(?m)^\d{9} \w{3}.. [A-Z] "),
    "marc-mrk": re.compile(rb"(?m)^[ \t]*=(?:LDR|\d{3})[ \t\xc2\xa0]"),
    "pica3": re.compile(rb"(?m)^(?:\d{3,4}|E\d{3}|000[A-Z]) \S"),
}
_PATCH_LINE = re.compile(rb"(?m)^[-+] %s\$\w" % _TAG)
_NOT_FIELDS = re.compile(rb"(?m)^(?:#|SET:|Eingabe:|Warnung:|\[\d)")
# A list of years with captions has the look of PICA3, but none of these.
_PICA3_SIGN = re.compile(
    rb"(?m)^(?:SET:|0100 \S+ *$|0500 [A-Z]|4000 |005 T[a-z]|797 \d|800 \|[a-z]\||035 gnd/|153 )"
)
_DISKETTE = re.compile(rb"(?m)^###(?:[^\n]{0,8}M2\.0|[^\n]*\n\s*00\d[ a-z])")
_JSON_START = re.compile(rb'(?m)^(?:\[\s*){2,3}"[012]\d\d[A-Z@]"')
_MARC_JSON = re.compile(rb'"fields"\s*:\s*\[\s*\{\s*"(?:\d{3}|[A-Z]{3})"\s*:')
_JSON_PATCH = re.compile(rb'\[\s*"\d{3}[A-Z@]",[^,]*(?:,\s*"\w",\s*"[^"]*")+,\s*"[-+]"\s*\]')
_XML_ROOT = re.compile(rb"<(?:[\w.-]+:)?([A-Za-z][\w.-]*)[\s/>]")
_IRI = re.compile(rb"<(?:https?|urn|file):")
_ENVELOPES = (b"OAI-PMH", b"searchRetrieveResponse")
_COLLECTIONS = (b"collection", b"datei")
_OTHER_SYNTAX = re.compile(
    rb"(?im)^\s*(?:@prefix|@base|prefix |<https?:|(?:\[\s*){0,3}\{)|<\w+:RDF\b"
)


def detect(head: bytes) -> str | None:
    """The format of a file that starts so: a name in FORMATS, PICA_PATCH, or None."""
    head = strip_padding(head)
    if head.startswith(b"<") and not _IRI.match(head) and (found := _xml(head)):
        return found
    if _JSON_START.search(head):
        return PICA_PATCH if _JSON_PATCH.search(head) else "pica-json"
    if _MARC_JSON.search(head):
        return "marc-json"
    head = unix_lines(head).replace(BOM, b"")
    if _DISKETTE.search(head) and head.count(b"\x1e") <= head.count(b"\n"):
        return "mab-diskette"
    return _lines(head) or _binary(head)


def is_other_syntax(head: bytes) -> bool:
    """Whether it is RDF, JSON or a workbook, which `--format` cannot have meant."""
    return is_workbook(head) or bool(_OTHER_SYNTAX.search(strip_padding(head)[:4096]))


def _xml(head: bytes) -> str | None:
    head = re.sub(rb"(?s)<!--.*?(?:-->|\Z)", b"", head)
    found = _XML_ROOT.search(head)
    root = found[1] if found else b""
    if root in (b"", b"RDF", b"html"):
        return None
    if name := xml_format(head):
        return name
    if root in _ENVELOPES:
        foreign = re.search(
            rb"(?:metadata|recordData)>\s*<(?![!/]|(?:\w+:)?(?:diag|rec|dat|col))", head
        )
        return None if foreign else "marcxml"
    is_empty = found and not _XML_ROOT.search(head, found.end())
    return "marcxml" if root in _COLLECTIONS and is_empty else None


def _binary(head: bytes) -> str | None:
    fields = len(_PICA_FIELD.findall(head))
    if fields and 4 * fields >= head.count(b"\x1e"):
        if b"\x1d" in head and 2 * head.count(b"\n\x1e") >= fields:
            closed = head.count(b"\x1e\x1d") > head.count(b"\n\x1d")
            return "pica-binary" if closed else "pica-import"
        ends = head.count(b"\x1d") - head.startswith(b"\x1d")
        return "pica-binary" if ends and 2 * ends >= head.count(b"\x1e\n") else "pica-normalized"
    if MAB_LEADER.match(head) or (b"\x1e" in head and MAB_LEADER.search(head)):
        return "mab-tape"
    starts = (strip_padding(part[:80]) for part in head.split(b"\x1d"))
    if any(MARC_LEADER.match(start) for start in starts) and (
        b"\x1e" in head or head[20:22] == b"45"
    ):
        return "marc"
    return None


def _lines(head: bytes) -> str | None:
    lines = len(re.findall(rb"(?m)^[ \t]*\S", head)) - len(_NOT_FIELDS.findall(head))
    if head.count(b"\x1e") > lines / 2:
        return None
    counts = {name: len(pattern.findall(head)) for name, pattern in _LINES.items()}
    changes = len(_PATCH_LINE.findall(head))
    unindented = re.search(rb"\n%s" % _TAG, head)
    if changes and not unindented and 2 * (changes + counts["pica-plain"]) >= lines:
        return PICA_PATCH
    if not _PICA3_SIGN.search(head):
        del counts["pica3"]
    best = max(counts, key=lambda name: counts[name])
    return best if counts[best] and 3 * counts[best] >= lines else None
