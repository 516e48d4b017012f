"""Parses MARC 21 as MarcEdit's text and as MARC-in-JSON, through pymarc."""

import io
import re
from typing import TYPE_CHECKING

from enrich.errors import RecordError
from enrich.records.fields import as_typed, not_a_field, real_blanks, refuse_control_characters
from enrich.records.marc_escapes import resolve_mnemonics
from enrich.records.model import SUBFIELD, Field, Record

if TYPE_CHECKING:
    import pymarc

_LINE = re.compile(r"[ \t]*=([0-9A-Za-z]{3})(?:[ \t\xa0]{1,2}(.*))?", re.DOTALL)
_DATA = re.compile(r"([^$]{0,2}) *(\$.*)", re.DOTALL)
_LINE_END_TO_PYMARC = re.compile("[\v\f\x1c\x85\u2028\u2029]")
_NOT_TEXT = re.compile("[\x00\x1d-\x1f\ud800-\udfff]")


def parse_mrk(text: str) -> Record:
    """Parses MarcEdit's text, in which `\\` is a blank and `{dollar}` a dollar sign."""
    from pymarc import MARCMakerReader

    refuse_control_characters(text, "\x00\x1d\x1e\x1f")
    leader, lines = "", []
    for number, line in enumerate(as_typed(text).removesuffix("\n").split("\n"), 1):
        found = _LINE.fullmatch(_LINE_END_TO_PYMARC.sub(" ", line))
        if found is None:
            raise not_a_field("line", number, line, "MARC")
        tag, content = found[1], (found[2] or "").rstrip(" \t")
        if tag in ("LDR", "000"):
            leader = _blanks(content).ljust(24)[:24]
        elif tag < "010":
            lines.append(f"={tag}  " + content.replace("\\", " "))
        elif data := _DATA.fullmatch(content):
            lines.append(f"={tag}  {_blanks(data[1]):2}{data[2]}")
        elif content[2:] and tag.isdigit():  # pymarc would drop its first letter
            raise not_a_field("line", number, line, "MARC")
    if not lines:
        raise RecordError("the record has no fields")
    record: pymarc.Record = next(MARCMakerReader(io.StringIO("\n".join(lines))))  # type: ignore[arg-type,assignment]
    fields = _fields(record)
    if "{" in text:
        fields = [field._replace(content=resolve_mnemonics(field.content)) for field in fields]
    return Record("marc", fields, leader)


def parse_marc_json(text: str) -> Record:
    """Parses one object of MARC-in-JSON."""
    from pymarc import JSONReader, PymarcException

    try:
        reader = JSONReader(io.StringIO(text))  # type: ignore[arg-type]
    except (ValueError, RecursionError) as error:
        raise RecordError(f"malformed JSON: {error}") from error
    try:
        # pymarc insists on a whole leader and on both indicators; scripts leave them out.
        leader = _blanks(reader.records.get("leader") or "")
        reader.records["leader"] = leader.ljust(24)[:24]
        for field in reader.records["fields"]:
            ((tag, value),) = field.items()
            if isinstance(value, dict):
                value.update({name: str(value.get(name, "")) for name in ("ind1", "ind2")})
            elif isinstance(value, int):
                field[tag] = str(value)
        fields = _fields(next(iter(reader)))
    except (AttributeError, LookupError, TypeError, ValueError, PymarcException) as error:
        raise RecordError(
            'the record is not MARC-in-JSON: "fields" must list objects with one tag each, '
            "and their values must be text"
        ) from error
    if not fields:
        raise RecordError("the record has no fields")
    return Record("marc", fields, leader if leader.isprintable() else "")


def _blanks(text: str) -> str:
    return real_blanks(text.replace("\\", " "))


def _fields(record: "pymarc.Record") -> list[Field]:
    fields = []
    for field in record.fields:
        if field.control_field:
            indicator, parts = "", [field.data or ""]
        else:
            marks = (mark if len(mark) == 1 else " " for mark in field.indicators or "  ")
            indicator = _blanks("".join(marks))
            parts = ["", *(code + value for code, value in field.subfields if code)]
        if found := _NOT_TEXT.search("".join([field.tag, indicator, *parts])):
            raise RecordError(f"field {field.tag!r} has the character {ord(found[0]):02X}")
        if not field.tag:
            raise RecordError("a field has no tag")
        fields.append(Field(field.tag, indicator, SUBFIELD.join(parts)))
    return fields
