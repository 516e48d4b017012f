"""Parses MARC 21 in ISO 2709.

pymarc's reader trusts the directory, so a record with a lost byte comes out with shifted text, and
it reports repairs on standard error. Here each length is checked against the field's end mark.
"""

import re
import unicodedata

from enrich.errors import RecordError
from enrich.records.fields import excerpt, real_blanks, refuse_control_characters
from enrich.records.model import SUBFIELD, Field, Record

_ENTRY = re.compile(r"([0-9A-Za-z]{3})([0-9]{4})([0-9]{5})")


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
    sizes = map(len, data.split(b"\x1e")[1:])
    order = list(range(len(entries)))
    if len(data) < 100_000:  # beyond that the offsets overflow
        order.sort(key=lambda index: entries[index][2])
    fields: dict[int, Field] = {}
    for index, content, size in zip(order, contents, sizes, strict=False):
        tag, length, _ = entries[index]
        if int(length) - 1 != size and not _is_explained(int(length) - 1, content):
            raise RecordError(
                f"field {tag} has {size + 1} bytes, but the directory says {int(length)}"
            )
        fields[index] = _field(tag, content)
    return Record("marc", [fields[index] for index in range(len(entries))], real_blanks(leader))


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
