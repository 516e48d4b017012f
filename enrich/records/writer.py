"""Writes records in UTF-8, in the forms that library systems load."""

import re
from collections.abc import Iterable
from functools import lru_cache
from html import escape

from enrich.records.mab_tape import LONGEST_RECORD, needs_wrapper, wrap_field
from enrich.records.model import SUBFIELD, Field, Record

MARCXML_HEADER = (
    b'<?xml version="1.0" encoding="UTF-8"?>\n<collection xmlns="http://www.loc.gov/MARC21/slim">\n'
)
MARCXML_FOOTER = b"</collection>\n"

_MAB_LEADER = "00000nM2.01200024      h"
_MARC_LEADER = "00000nam a2200000uu 4500"
# A line break can come in from XML; in these forms it would end the field or the record.
_BREAK = re.compile(r"\r\n|[\r\n\x00\x1d\x1e]")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def _one_line(content: str) -> str:
    return _BREAK.sub(" ", content)


def _pica_line(field: Field, content: str) -> str:
    name = f"{field.tag}/{field.indicator}" if field.indicator else field.tag
    return f"{name} {_one_line(content)}"


def _plain_line(field: Field) -> str:
    return _pica_line(field, field.content.replace("$", "$$").replace(SUBFIELD, "$")) + "\n"


def _pica_fields(record: Record) -> list[Field]:
    """The fields that have subfields, with a 003@ if only a download's header gave the PPN."""
    fields = [field for field in record.fields if field.content]
    ppn = record.header_id or ""
    if re.fullmatch("[0-9]+[0-9Xx]", ppn) and all(field.tag != "003@" for field in fields):
        position = next((n for n, field in enumerate(fields) if field.tag > "003@"), len(fields))
        fields.insert(position, Field.of("003@", "", [("0", ppn)]))
    return fields


def write_pica_plain(record: Record) -> bytes:
    """One record and the blank line after it."""
    return ("".join(map(_plain_line, _pica_fields(record))) + "\n").encode()


def write_pica_normalized(record: Record) -> bytes:
    fields = (_pica_line(field, field.content) + "\x1e" for field in _pica_fields(record))
    return ("".join(fields) + "\n").encode()


def write_pica_patch(lines: Iterable[tuple[str, Field]]) -> bytes:
    """One patch and the blank line after it. A sign is `+` add, `-` remove or ` ` must be there."""
    return b"".join(map(_patch_line, lines)) + b"\n"


@lru_cache(1 << 15)
def _patch_line(line: tuple[str, Field]) -> bytes:
    return f"{line[0]} {_plain_line(line[1])}".encode()


def write_mab_tape(record: Record) -> bytes:
    """One record and a line end. Tape has no room for Aleph's second indicator."""
    body = "".join(
        f"{field.tag}{field.indicator[:1] or ' '}{_one_line(field.content)}\x1e"
        for field in (wrap_field(each) if needs_wrapper(each) else each for each in record.fields)
    ).encode()
    leader = _leader(record.leader, _MAB_LEADER)
    length = min(len(leader) + len(body) + 1, LONGEST_RECORD)
    status = "d" if record.deleted else leader[5]
    return f"{length:05}{status}M2.01200024{leader[17:]}".encode() + body + b"\x1d\n"


def _leader(leader: str, default: str) -> str:
    return re.sub("[^ -~]", " ", leader[:24]) + default[len(leader) :]


def marc_leader(record: Record) -> str:
    """Completes the record's leader, and makes it say Unicode whatever the record came in."""
    leader = _leader(record.leader, _MARC_LEADER)
    return f"{leader[:9]}a{leader[10:]}"


def _xml(text: str) -> str:
    text = _NOT_IN_XML.sub(lambda match: " " if match[0] in "\v\f" else "", text)
    return escape(text, quote=False).replace("\r", "&#13;")


def _attribute(text: str) -> str:
    return _xml(text).replace('"', "&quot;") or " "


def write_marcxml(record: Record) -> bytes:
    """One `record` element, to stand between MARCXML_HEADER and MARCXML_FOOTER."""
    leader = _leader(record.leader, _MAB_LEADER) if record.family == "mab" else marc_leader(record)
    lines = ["<record>", f"  <leader>{_xml(leader)}</leader>"]
    for field in record.fields:
        tag = _attribute(field.tag)
        if not field.indicator and SUBFIELD not in field.content:
            lines.append(f'  <controlfield tag="{tag}">{_xml(field.content)}</controlfield>')
            continue
        first, second = map(_attribute, field.indicator.ljust(2)[:2])
        lines.append(f'  <datafield tag="{tag}" ind1="{first}" ind2="{second}">')
        lines += (
            f'    <subfield code="{_attribute(code or " ")}">{_xml(value)}</subfield>'
            for code, value in field.subfields
        )
        lines.append("  </datafield>")
    return "\n".join([*lines, "</record>\n"]).encode()
