"""What the written form of a record cannot hold, in words for the user."""

import re
from collections.abc import Iterable, Iterator

from enrich.records.mab_tape import LONGEST_RECORD, needs_wrapper
from enrich.records.model import Field, Record

_NOT_ON_A_LINE = re.compile("[\r\n\x00\x1d\x1e]")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1e\ufffe\uffff]")
_LIKE_A_MARK = re.compile(r"\$\$[0-9A-Za-z]")


def losses(record: Record, written: bytes) -> Iterator[str]:
    """Lists what the record loses as PICA plain, MAB2 tape or MARCXML, whichever is its family."""
    fields = record.fields
    if record.family == "marc":
        if tags := _tags_with(_NOT_IN_XML, fields):
            yield f"left out control characters that XML cannot carry, in {tags}"
    elif tags := _tags_with(_NOT_ON_A_LINE, fields):
        yield f"a line break became a blank, in {tags}"
    if record.family != "mab":
        return
    if tags := _tags_with(_LIKE_A_MARK, fields):
        yield f'"$$" will be read as a subfield mark, in {tags}'
    if tags := _tags(f for f in fields if f.indicator[1:] not in "1 " and not needs_wrapper(f)):
        yield f"tape has no room for Aleph's second indicator, in {tags}"
    if len(written) > LONGEST_RECORD + 1:
        yield f"it is whole, but longer than the {LONGEST_RECORD:,} bytes that a leader can state"


def _tags_with(pattern: re.Pattern[str], fields: list[Field]) -> str:
    if not pattern.search(" ".join([field[2] for field in fields])):
        return ""
    return _tags(field for field in fields if pattern.search(field.content))


def _tags(fields: Iterable[Field]) -> str:
    return ", ".join(dict.fromkeys(field.tag for field in fields))
