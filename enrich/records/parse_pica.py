"""Parses PICA+ in its text forms, and PICA3."""

import json
import re

from enrich.errors import RecordError
from enrich.records.fields import (
    as_fields,
    as_typed,
    excerpt,
    not_a_field,
    refuse_control_characters,
    without_trailing_blanks,
)
from enrich.records.model import SUBFIELD, Field, Record

_TAG = re.compile(r"[012][0-9][0-9][A-Z@]")
_FIELD = re.compile(rf"\x1e({_TAG.pattern})(?:/([0-9]{{1,3}}))? (\x1f[^\x1e]*)")
_ODD_OCCURRENCE = re.compile(r"/(?:0[0-9][0-9]|00|[0-9]) \x1f")
_BAD_CODE = re.compile(r"\x1f(?![0-9A-Za-z])")
_DOLLAR = re.compile(r"\$(?=[0-9A-Za-z])")
_FLORIN = re.compile(r"ƒ(?=[0-9A-Za-z])")
_LIBRARY = re.compile(r"\[0*([0-9]+)[^\]]*\] *(.*)")
_PICA3_LINE = re.compile(r"[ \t]*([0-9]{3}[0-9A-Z]?|E[0-9]{3})(?:[ \t](.*))?", re.DOTALL)


def occurrence(text: str) -> str:
    """Normalizes an occurrence: `1`, `01` and `001` are the same, and `00` is none."""
    digits = text.lstrip("0")
    return digits.zfill(2) if digits else ""


def pica_field(tag: str, occurrence_text: str, content: str) -> Field:
    """A field from the forms that give its parts one by one."""
    if not _TAG.fullmatch(tag) or not re.fullmatch("[0-9]{0,3}", occurrence_text):
        name = f"{tag}/{occurrence_text}" if occurrence_text else tag
        raise RecordError(f"{excerpt(name)} is not a PICA tag")
    if _BAD_CODE.search(content):
        raise RecordError(f"field {tag} has a subfield without a valid code")
    return Field(tag, occurrence(occurrence_text), content)


def library_field(iln: str, name: str = "") -> Field:
    """The 101@ that opens a library's local data."""
    return Field.of("101@", "", [("a", iln), ("d", name)] if name else [("a", iln)])


def _record(text: str, unit: str, header_id: str | None = None) -> Record:
    """`text` has 1E before each field."""
    rows = _FIELD.findall(text)
    if len(rows) != text.count("\x1e") or _BAD_CODE.search(text):
        for number, part in enumerate(text.split("\x1e")[1:], 2 if header_id else 1):
            if part.strip(" ") and (not _FIELD.match("\x1e" + part) or _BAD_CODE.search(part)):
                raise not_a_field(unit, number, part, "PICA")
    if not rows:
        raise RecordError("the record has no fields")
    if _ODD_OCCURRENCE.search(text):
        rows = [(tag, occurrence(number), content) for tag, number, content in rows]
    if text.count("\x1e003@ ") > 1 and len({row for row in rows if row[0] == "003@"}) > 1:
        raise RecordError("field 003@ occurs twice: two records have run together")
    return Record("pica", as_fields(rows), header_id=header_id)


def parse_normalized(text: str) -> Record:
    refuse_control_characters(text, "\x00\x1d")
    return _record("\x1e" + text.removesuffix("\x1e"), "field")


def parse_import(text: str) -> Record:
    refuse_control_characters(text, "\x00")
    lines = without_trailing_blanks(text).removesuffix("\n").split("\n")
    return _record("".join("\x1e" + line.strip("\x1e") for line in lines), "line")


def _header_and_lines(text: str) -> tuple[str | None, list[str]]:
    refuse_control_characters(text)
    lines = without_trailing_blanks(text).removesuffix("\n").split("\n")
    if not lines[0].startswith("SET:"):
        return None, lines
    return lines[0].partition("PPN:")[2].strip() or None, lines[1:]


def _from_lines(lines: list[str], header_id: str | None) -> Record:
    for number, line in enumerate(lines):
        if line[:1] in " \t[":
            lines[number] = line.lstrip(" \t")
            if library := _LIBRARY.match(line):
                follows = "".join(lines[number + 1 : number + 2]).startswith("101@")
                content = library_field(library[1], library[2]).content
                lines[number] = "" if follows else f"101@ {content}"
    return _record("\x1e" + "\x1e".join(lines), "line", header_id)


def parse_plain(text: str) -> Record:
    refuse_control_characters(text, SUBFIELD)
    marked = "$".join(_DOLLAR.sub(SUBFIELD, part) for part in as_typed(text).split("$$"))
    header_id, lines = _header_and_lines(marked)
    return _from_lines(lines, header_id)


def parse_winibw(text: str) -> Record:
    refuse_control_characters(text, SUBFIELD)
    header_id, lines = _header_and_lines(_FLORIN.sub(SUBFIELD, as_typed(text)))
    return _from_lines(lines, header_id)


def parse_pica3(text: str) -> Record:
    """Parses a field per line. A library's heading line, which has no number, becomes a 101@."""
    refuse_control_characters(text, SUBFIELD)
    header_id, lines = _header_and_lines(as_typed(text))
    fields = []
    for number, line in enumerate(lines, 2 if header_id else 1):
        if found := _PICA3_LINE.fullmatch(line):
            fields.append(Field(found[1], "", found[2] or ""))
        elif library := _LIBRARY.match(line):
            fields.append(library_field(library[1], library[2]))
        else:
            raise not_a_field("line", number, line, "PICA3")
    if not fields:
        raise RecordError("the record has no fields")
    # A title repeats only for another script, which $T or $U then names.
    if sum(f.tag == "4000" and not re.search(r"\$[TU]", f.content) for f in fields) > 1:
        raise RecordError("field 4000 occurs twice: is a blank line missing between two titles?")
    return Record("pica3", fields, header_id=header_id)


def parse_json(text: str) -> Record:
    try:
        rows = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise RecordError(f"malformed JSON: {error}") from error
    if not isinstance(rows, list) or not rows:
        raise RecordError("the record is not a list of fields")
    return Record("pica", [_json_field(number, row) for number, row in enumerate(rows, 1)])


def _json_field(number: int, row: object) -> Field:
    if isinstance(row, list) and len(row) >= 2 and len(row) % 2 == 0:
        parts = [row[0], row[1] or "", *row[2:]]
        if (
            all(isinstance(part, str) for part in parts)
            and all(len(code) == 1 for code in parts[2::2])
            and not re.search("[\x00\x1d-\x1f\ud800-\udfff]", "".join(parts))
        ):
            content = Field.of("", "", zip(parts[2::2], parts[3::2], strict=True)).content
            return pica_field(parts[0], parts[1].removeprefix("/"), content)
    raise not_a_field("field", number, ascii(row), "PICA")
