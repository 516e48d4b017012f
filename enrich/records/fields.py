"""Helpers that the parsers share for making fields and reporting bad ones."""

import re
from collections.abc import Iterable
from itertools import repeat

from enrich.errors import RecordError
from enrich.records.model import SUBFIELD, Field

_COLOUR = re.compile(r"\x1b\[[0-9;]*m")
_NO_BREAK_LINE = re.compile(r"^[0-9E][0-9A-Z@/]{2,8}\xa0[^ \n]*$", re.MULTILINE)


def as_fields(rows: Iterable[tuple[str, str, str]]) -> list[Field]:
    """Makes the fields without a call into Python for each."""
    return list(map(tuple.__new__, repeat(Field), rows))


def real_blanks(text: str) -> str:
    """Restores a leader's or indicator's blanks, which Aleph and Alma show as `-`, `^` or `#`."""
    return text.replace("-", " ").replace("^", " ").replace("#", " ")


def as_typed(text: str) -> str:
    """Lines without a terminal's colours, and without the no-break spaces of a web page."""
    if "\x1b" in text:
        text = _COLOUR.sub("", text)
    if "\xa0" in text:
        text = _NO_BREAK_LINE.sub(lambda line: line[0].replace("\xa0", " "), text)
    return text


def without_trailing_blanks(text: str) -> str:
    """Lines without the blanks that an editor or a terminal left at their ends."""
    if " \n" in text or "\t" in text:
        return "\n".join(line.rstrip(" \t") for line in text.split("\n"))
    return text


def excerpt(text: str) -> str:
    """The start of a text, quoted for an error message."""
    shown = text[:40].replace(SUBFIELD, "$")
    return repr(shown + "…" if len(text) > 40 else shown)


def not_a_field(unit: str, number: int, text: str, family: str) -> RecordError:
    """The error for a line or part that is no field."""
    return RecordError(f"{unit} {number} is no {family} field: {excerpt(text)}")


def refuse_control_characters(text: str, characters: str = "\x00\x1d\x1e") -> None:
    """Raises RecordError, naming the line, if the text has one of these characters."""
    for character in characters:
        if (position := text.find(character)) >= 0:
            line = text.count("\n", 0, position) + 1
            raise RecordError(f"line {line} has the control character {ord(character):02X}")
