"""Parses MARC 21 in ISO 2709.

pymarc's reader trusts the directory, so a record with a lost byte comes out with shifted text, and
it reports repairs on standard error. Here each length is checked against the field's end mark.
"""

import re
import unicodedata

from enrich.errors import RecordError
from enrich.records.fields import as_fields, excerpt, real_blanks, refuse_control_characters
from enrich.records.model import SUBFIELD, Field, Record

_ENTRY = re.compile(r"([0-9A-Za-z]{3})([0-9]{4})([0-9]{5})")
# How nearly every data field begins, and its indicators.
_USUAL_STARTS = {a + b + SUBFIELD: a + b for a in " 0123456789" for b in " 0123456789"}


def parse_marc(text: str, data: bytes) -> Record:
    """Parses one record. `data` is the record as bytes, which the directory counts."""
    refuse_control_characters(text, "\x00")
    head, *contents = text.removesuffix("\x1e").split("\x1e")
    leader, directory = head[:24], head[24:]
    entries = _ENTRY.findall(directory)
    if not entries or 12 * len(entries) != len(directory):
        raise RecordError(f"the leader or directory is damaged: {excerpt(text)}")
    if len(entries) != len(contents):
        raise RecordError(
            f"the directory lists {len(entries)} fields, but there are {len(contents)}"
        )
    tags, lengths, offsets = zip(*entries, strict=True)
    sizes = [len(each) + 1 for each in data.split(b"\x1e")[1 : len(tags) + 1]]
    if list(map(int, lengths)) != sizes or list(offsets) != sorted(offsets):
        contents = _as_listed(entries, contents, sizes, len(data))
    rows = [
        (tag, indicator, content[2:])
        if tag >= "01" and (indicator := _USUAL_STARTS.get(content[:3]))
        else _field(tag, content)
        for tag, content in zip(tags, contents, strict=True)
    ]
    return Record("marc", as_fields(rows), real_blanks(leader))


def _as_listed(
    entries: list[tuple[str, str, str]], contents: list[str], sizes: list[int], whole_size: int
) -> list[str]:
    """Returns the contents in the directory's order, each checked against its length."""
    order = list(range(len(entries)))
    if whole_size < 100_000:  # beyond that the offsets overflow
        order.sort(key=lambda index: entries[index][2])
    listed: dict[int, str] = {}
    for index, content, size in zip(order, contents, sizes, strict=False):
        tag, length, _ = entries[index]
        if int(length) != size and not _is_explained(int(length) - 1, content):
            raise RecordError(f"field {tag} has {size} bytes, but the directory says {int(length)}")
        listed[index] = content
    return [listed[index] for index in range(len(entries))]


def _is_explained(stated: int, content: str) -> bool:
    """Is a wrong length one that counting characters or converting the file would give?"""
    if len(content.encode()) >= 9999 or "\ufffd" in content:
        return True
    forms = content, unicodedata.normalize("NFC", content), unicodedata.normalize("NFD", content)
    return any(stated in (len(form), len(form.encode())) for form in forms)


def _field(tag: str, content: str) -> Field:
    start = content.find(SUBFIELD)
    if tag.startswith("00") or (start < 0 and not tag.isdigit()):
        return Field(tag, "", content)
    if not 0 <= start < 2:
        start = 2
    return Field(tag, real_blanks(content[:start]).ljust(2), content[start:])
