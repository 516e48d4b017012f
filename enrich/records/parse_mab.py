"""Parses MAB2 tape and diskette, and Aleph sequential, which may hold MARC as well."""

import re
from collections.abc import Iterable

from enrich.errors import RecordError
from enrich.records.fields import (
    as_fields,
    as_typed,
    excerpt,
    not_a_field,
    real_blanks,
    refuse_control_characters,
)
from enrich.records.mab_tape import WRAPPER, unwrap_field
from enrich.records.model import SUBFIELD, Family, Record

LEADER_LENGTH = 24
_TAPE_FIELD = re.compile(r"\x1e([0-9A-Za-z]{3})([ -~])")
_ALEPH_MARK = re.compile(r"\$\$(?=[0-9A-Za-z])")
_DISKETTE_MARK = re.compile(r"\$(?=[0-9A-Za-z])")
_PRICE = re.compile(r"\$[0-9]+(?:[.,][0-9-]*)?(?: [^$]*)?")
_DISKETTE_TAG = re.compile(r"[0-9]{3}(?:[ -~]|\Z)|[A-Z][A-Z0-9]{2}[ a-z]")
# A line that surely opens a field, and is not wrapped.
_WHOLE_FIELD = re.compile(r"^([0-9]{3}|[A-Z][A-Z0-9]{2})([ a-z])(.*+)(?<!.{40} )$", re.MULTILINE)
_SEQUENTIAL_LINE = re.compile(r"([0-9]{9}) ([0-9A-Za-z]{3})(..) [A-Z](?: (.*))?", re.DOTALL)

# Countries and languages. They have no subfields, so 1F there stands between two codes.
_CODE_LISTS = {"036", "037"}
_MAB_TAGS = {"331", "359", "425", "412", "089"}
_MARC_TAGS = {"008", "245", "150", "151", "153"}


def family_of(leader: str, tags: Iterable[str]) -> Family:
    """MAB or MARC, for the forms that carry either."""
    if leader[6:8] == "M2":
        return "mab"
    if leader[20:22] == "45":
        return "marc"
    present = set(tags)
    return "mab" if present & _MAB_TAGS and not present & _MARC_TAGS else "marc"


def parse_tape(text: str) -> Record:
    leader = text[:LEADER_LENGTH]
    if leader[6:8] != "M2" or len(leader) < LEADER_LENGTH or not leader.isprintable():
        raise RecordError(f"the record does not begin with a MAB2 leader: {excerpt(text)}")
    if "$$" in text:
        text = _ALEPH_MARK.sub(SUBFIELD, text)
    if "\x00" in text:
        refuse_control_characters(text, "\x00")
    body = "\x1e" + text[LEADER_LENGTH:].removesuffix("\x1e")
    if leader[12:17] != "00024":
        body = _without_directory(leader, body)
    parts = _TAPE_FIELD.split(body)
    rows: Iterable[tuple[str, str, str]]
    if len(parts) // 3 == body.count("\x1e"):
        each = iter(parts[1:])
        rows = zip(each, each, each, strict=False)
    else:
        rows = _loose_rows(body)
    if "-" in leader or "^" in leader:
        leader = real_blanks(leader)
    fields = as_fields(rows)
    return Record("mab", [*map(unwrap_field, fields)] if WRAPPER in body else fields, leader)


def _without_directory(leader: str, body: str) -> str:
    """In the ISO 2709 form of MAB2 the tags stand in a directory before the fields."""
    _, directory, *contents = body.split("\x1e")
    if leader[12:17] != f"{LEADER_LENGTH + len(directory) + 1:05}":
        return body
    if len(directory) != 12 * len(contents):
        raise RecordError("the directory does not match the fields")
    return "".join(f"\x1e{directory[12 * n : 12 * n + 3]}{c}" for n, c in enumerate(contents))


def _loose_rows(body: str) -> list[tuple[str, str, str]]:
    """Allows a line end after each field, and empty fields."""
    rows = []
    for number, part in enumerate(body.split("\x1e")[1:], 1):
        if part := part.lstrip("\r\n"):
            found = _TAPE_FIELD.match("\x1e" + (f"{part} " if len(part) == 3 else part))
            if found is None:
                raise not_a_field("field", number, part, "MAB2")
            rows.append((found[1], found[2], part[4:]))
    if not rows:
        raise RecordError("the record has no fields")
    return rows


def parse_diskette(text: str) -> Record:
    refuse_control_characters(text, "\x00\x1d")
    lines = as_typed(text).replace("\x1e\n", "\n").removesuffix("\n").split("\n")
    if all(line.endswith((" ", "\t")) for line in lines):  # then a blank is no sign of wrapping
        lines = [line.rstrip(" \t") for line in lines]
    header = lines.pop(0)[3:].removeprefix(" ") if lines[0].startswith("###") else ""
    body = "\n".join(lines)
    rows = _WHOLE_FIELD.findall(body)
    if not rows or len(rows) != len(lines) or "\x1e" in body:
        whole = _unwrapped(lines, 2 if text.startswith("###") else 1)
        rows = [(line[:3], line[3:4] or " ", line[4:]) for line in whole]
    fields = as_fields(
        [
            (row[0], row[1], _diskette_content(row[0], row[2]))
            if "$" in row[2] or row[0] in _CODE_LISTS
            else row
            for row in rows
        ]
    )
    leader = real_blanks(header[:LEADER_LENGTH]) if header[6:8] == "M2" else ""
    return Record("mab", fields, leader)


def _unwrapped(lines: list[str], first_number: int) -> list[str]:
    joined: list[list[str]] = []
    for number, line in enumerate(lines, first_number):
        is_stray = not _DISKETTE_TAG.match(line) and (not joined or "M2.0" in line)
        if is_stray or "\x1e" in line:
            raise not_a_field("line", number, line, "MAB2")
        if not joined or _opens_field(line, joined[-1]):
            joined.append([line])
        else:
            joined[-1].append(line if joined[-1][-1].endswith(" ") else f" {line}")
    if not joined:
        raise RecordError("the record has no fields")
    return list(map("".join, joined))


def _opens_field(line: str, previous: list[str]) -> bool:
    """A wrapped line may begin like a field: `100 Jahre`, `2002.`, `DDR und`."""
    if not _DISKETTE_TAG.match(line):
        return False
    in_order = line[:3] >= previous[0][:3]
    if line[:3].isdigit() and not (line[3:4].isalpha() or line[3:4] in " "):
        return in_order
    wrapped = previous[-1].endswith(" ") and len(previous[-1]) > 40
    return not wrapped or (in_order and line[:3].isdigit())


def _diskette_content(tag: str, content: str) -> str:
    if tag in _CODE_LISTS and not content.startswith(SUBFIELD):
        return content.replace(SUBFIELD, "‡")
    if "$$" in content:
        return _ALEPH_MARK.sub(SUBFIELD, content)
    if content.startswith("$") and not _PRICE.fullmatch(content):
        return _DISKETTE_MARK.sub(SUBFIELD, content)
    return content


def parse_sequential(text: str) -> Record:
    refuse_control_characters(text)
    leader = system_number = ""
    rows = []
    for number, line in enumerate(as_typed(text).removesuffix("\n").split("\n"), 1):
        found = _SEQUENTIAL_LINE.fullmatch(line)
        if found is None:
            raise not_a_field("line", number, line, "Aleph sequential")
        system_number, tag, indicator, content = found.groups("")
        if tag == "LDR":
            leader = real_blanks(content[:LEADER_LENGTH])
        elif "$$" in content:
            content = content.rstrip(" \t")
            rows.append((tag, real_blanks(indicator), _ALEPH_MARK.sub(SUBFIELD, content)))
        else:
            rows.append((tag, real_blanks(indicator), content.replace("^", " ")))
    family = family_of(leader, (row[0] for row in rows))
    if family == "marc":
        rows = [(tag, ind if SUBFIELD in body else "", body) for tag, ind, body in rows]
    return Record(family, as_fields(rows), leader, header_id=system_number)
