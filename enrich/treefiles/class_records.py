"""Classification records in MARC 21, PICA+ and MAB."""

import re

from enrich.errors import RecordError
from enrich.identifiers import gnd_number
from enrich.model.title import Reference
from enrich.model.tree import Position, PositionClass
from enrich.records.model import NON_SORT_END, NON_SORT_START, Field, Record
from enrich.text import nfc
from enrich.treefiles.index_terms import add_index_terms
from enrich.trees.entries import TreeEntry

_MARC_NOTES = ("253", "353", "680", "683", "684")
_MARC_TERMS = ("700", "710", "711", "720", "730", "748", "750", "751", "753", "754")
_NON_SORT = str.maketrans("", "", NON_SORT_START + NON_SORT_END)
_BK = re.compile(r"\d\d\.\d\d")


def class_entries(record: Record) -> list[TreeEntry]:
    """A class, then the ancestors that its record names, as synthetic entries.

    Empty for a record of another type, such as a title.
    """
    if record.family == "marc" and record.leader[6:7] == "w":
        return _marc(record)
    if record.family == "pica" and _values(record, "002@", "0")[:1] and _is_pica_class(record):
        return _pica(record)
    if record.family == "mab" and record.leader[23:24] == "q":
        return _mab(record)
    return []


def is_withdrawn(record: Record) -> bool:
    """Tells whether a class's record is deleted, redirected, or marked as no longer valid."""
    status = record.leader[5:6]
    if record.deleted:
        return True
    if record.family == "marc":
        validity = next((field.content[8:9] for field in record.fields if field.tag == "008"), "")
        return record.leader[6:7] == "w" and (status in ("d", "s", "x") or validity in ("d", "e"))
    if record.family == "mab":
        return status in ("d", "u") or "Y" in _values(record, "DEL", "a")
    if record.family == "pica3":
        codes = [field.content.strip() for field in record.fields if field.tag == "010"]
    else:
        codes = _values(record, "008@", "a")
    return any(code in ("d", "u", "zd", "zu") for code in codes)


def deletion_notice(record: Record) -> TreeEntry:
    """The entry for a withdrawn record that has no more than its identifier."""
    numbers = [field.content.strip() for field in record.fields if field.tag in ("001", "797")]
    identifier = next(iter(_values(record, "003@", "0") or numbers), record.header_id)
    return TreeEntry(Position(identifier or ""), reference=identifier, withdrawn=True)


def _marc(record: Record) -> list[TreeEntry]:
    field = next((field for field in record.fields if field.tag == "153"), None)
    if field is None:
        raise RecordError("it has no field 153, which holds the notation")
    notation = table = ""
    captions = []
    ancestors: list[Position] = []
    for code, value in _subfields(field):
        if code == "z":
            table = f"T{value}--"
        elif code == "a" and not notation:
            notation, table = table + value, ""
        elif code == "c":
            notation += f" - {value}"
        elif code == "e":
            ancestors.append(Position("", table + value, synthetic=True))
            table = ""
        elif code == "f" and ancestors:
            ancestors[-1].notation = f"{ancestors[-1].notation} - {value}"
        elif code == "h" and ancestors and not ancestors[-1].label:
            ancestors[-1].label = value
        elif code == "j":
            captions.append(value)
    terms = []
    for term in (field for field in record.fields if field.tag in _MARC_TERMS):
        subfields = _subfields(term)
        name = ", ".join(value for code, value in subfields if code in "abcdtxyzg")
        numbers = (gnd_number(v) for code, v in subfields if code == "0" and not v[0].isdigit())
        terms.append(Reference(name or None, next(filter(None, numbers), None)))
    notes = (
        " ".join(value for code, value in _subfields(field) if code.isalpha())
        for field in record.fields
        if field.tag in _MARC_NOTES
    )
    id = next((field.content.strip() for field in record.fields if field.tag == "001"), "")
    position = Position(
        id,
        notation or None,
        "; ".join(captions) or None,
        notes=tuple(filter(None, notes)),
    )
    add_index_terms(position, terms)
    entries = _with_ancestors(position, ancestors)
    entries[0].has_index_terms = True
    return entries


def _is_pica_class(record: Record) -> bool:
    kind = _values(record, "002@", "0")[0]
    return kind.startswith(("Tk", "Te")) and bool(_values(record, "045A", "a"))


def _pica(record: Record) -> list[TreeEntry]:
    captions = _values(record, "045A", "j") or _values(record, "044E", "a")
    qualifiers = "".join(f" <{value}>" for value in _values(record, "045A", "X"))
    classes = (
        PositionClass(value)
        for field in record.fields
        if field.tag == "045G" and field.get("C") == "BKL"
        for code, value in _subfields(field)
        if code == "a" and _BK.fullmatch(value)
    )
    position = Position(
        next(iter(_values(record, "003@", "0")), record.header_id or ""),
        _values(record, "045A", "a")[0],
        captions[0] + qualifiers if captions else None,
        other_labels=(*_values(record, "044F", "a"), *_values(record, "044K", "a")),
        notes=tuple(_values(record, "050D", "a")),
        classes=tuple(classes),
        other_notations=tuple(_values(record, "045A", "a")[1:]),
    )
    if parents := _values(record, "038D", "9"):
        return [TreeEntry(position, parents=tuple(parents), reference=position.id or None)]
    chain = [dict(_subfields(field)) for field in record.fields if field.tag == "045C"]
    ancestors = [
        Position("", one["a"], one.get("j"), synthetic=True) for one in chain if "a" in one
    ]
    return _with_ancestors(position, ancestors)


def _mab(record: Record) -> list[TreeEntry]:
    def first(tag: str) -> str | None:
        return next(iter(_values(record, tag, "") or _values(record, tag, "a")), None)

    if first("800") is None:
        raise RecordError("it has no field 800, which holds the notation")
    return _with_ancestors(Position(first("001") or "", first("800"), first("840")), [])


def _with_ancestors(position: Position, ancestors: list[Position]) -> list[TreeEntry]:
    entries = []
    parents = None
    for ancestor in ancestors:
        entries.append(TreeEntry(ancestor, parents=parents))
        parents = (ancestor.notation or "",)
    return [TreeEntry(position, parents=parents, reference=position.id or None), *entries]


def _subfields(field: Field) -> list[tuple[str, str]]:
    cleaned = ((code, nfc(value).translate(_NON_SORT).split()) for code, value in field.subfields)
    return [(code, " ".join(words)) for code, words in cleaned if words]


def _values(record: Record, tag: str, code: str) -> list[str]:
    fields = (field for field in record.fields if field.tag == tag)
    return [value for field in fields for found, value in _subfields(field) if found == code]
