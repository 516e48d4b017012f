"""Writes MARC 21 in ISO 2709, through pymarc, which itself checks none of the format's limits."""

import re
from collections.abc import Iterator

import pymarc

from enrich.errors import RecordError
from enrich.records.model import SUBFIELD, Field, Record
from enrich.records.writer import marc_leader

LONGEST_FIELD, LONGEST_RECORD = 9_999, 99_999

_TAG = re.compile("[0-9A-Za-z]{3}")
_CONTROL_TAG = re.compile("00[0-9]")
_NOT_A_CODE = re.compile("[^ -~]")
_CONTROL_CHARACTER = re.compile("[\x00-\x1e]")


def write_iso2709(record: Record) -> bytes:
    """Writes one record in UTF-8, or raises RecordError if it is too long for the format."""
    leader = marc_leader(record)
    written = pymarc.Record(force_utf8=True)
    written.leader = pymarc.Leader(f"{leader[:10]}22{leader[12:20]}4500")
    length = len(leader) + 2
    for field in record.fields:
        if _TAG.fullmatch(field.tag):
            converted = _pymarc_field(field)
            size = len(converted.as_marc("utf-8"))
            if size > LONGEST_FIELD:
                raise _too_long(f"field {field.tag}", size, LONGEST_FIELD)
            length += 12 + size
            written.fields.append(converted)
    if length > LONGEST_RECORD:
        raise _too_long("the record", length, LONGEST_RECORD)
    return written.as_marc()


def iso2709_losses(record: Record, written: bytes) -> Iterator[str]:
    """Lists what `write_iso2709` changes in the record."""
    found: dict[str, dict[str, None]] = {}
    for field in record.fields:
        if loss := _loss(field):
            found.setdefault(loss, {})[field.tag] = None
    return (f"{loss}, in {', '.join(tags)}" for loss, tags in found.items())


def _loss(field: Field) -> str | None:
    if not _TAG.fullmatch(field.tag):
        return "left out a field whose tag is not three letters or digits"
    if _CONTROL_CHARACTER.search(field.content):
        return "a line break or control character became a blank"
    if _CONTROL_TAG.fullmatch(field.tag):
        return (
            "a control field's subfields became plain text" if SUBFIELD in field.content else None
        )
    codes = [code for code, _ in field.subfields]
    if "" in codes:
        return "text outside a subfield became $a"
    if _NOT_A_CODE.search(field.indicator + "".join(codes)):
        return "an indicator or subfield code outside ASCII became a blank or $a"
    return None


def _pymarc_field(field: Field) -> pymarc.Field:
    subfields = [
        pymarc.Subfield(_NOT_A_CODE.sub("a", code) or "a", _CONTROL_CHARACTER.sub(" ", value))
        for code, value in field.subfields
    ]
    if _CONTROL_TAG.fullmatch(field.tag):
        return pymarc.Field(field.tag, data=" ".join(each.value for each in subfields))
    both = _NOT_A_CODE.sub(" ", field.indicator).ljust(2)
    return pymarc.Field(field.tag, pymarc.Indicators(both[0], both[1]), subfields)


def _too_long(what: str, size: int, limit: int) -> RecordError:
    return RecordError(
        f"{what} has {size:,} bytes, and binary MARC holds {limit:,}; MARCXML has no such limit"
    )
