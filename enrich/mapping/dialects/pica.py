"""PICA+: a link `$9` is followed by an expansion, which every system writes differently."""

import re
from functools import cached_property

from msgspec.structs import replace

from enrich.identifiers import DNB, K10PLUS, gnd_number, is_valid_ppn, with_agency
from enrich.mapping.dialects.base import KINDS, LOCAL, UNLINKED_KINDS, Dialect, RecordKind
from enrich.mapping.field_values import plain_text, sorting_text, split_at_sort_mark
from enrich.mapping.life_dates import date_range
from enrich.mapping.names import VERSION_ROLES, Role, join_name
from enrich.model.title import Class, Heading, Kind, Reference
from enrich.records.model import Field, Record

Subfields = list[tuple[str, str]]

_EXPANSION_IDS = re.compile(r"\s*;\s*(?:[A-Z]+-)?ID:.*")
_EXPANSION_GND = re.compile(r"[; ](?:PND-|SWD-|GKD-|GND-)?ID: *(?:gnd/)?([\dXx-]+)")
_LIFE_DATES = re.compile(r"\s*\*[^*]*\d[^*]*\*")
_DATE = re.compile(r"(?!T).*\d")
_TYPE = re.compile(r"T[sgpnbfu][a-z\d]{0,2}")
TYPE_BEFORE_TEXT = re.compile(r"[sgpkctfz] (?=\S)")
MACHINE_MADE = "maschinell gebildet"
_SWD_TYPE = re.compile(r"\|([sgpkctfz])\|")
_FORENAME_FIRST = re.compile(r"([^,@]*[^\s,@])@([^@]+)")
_BK = re.compile(r"\d\d\.\d\d")
_AFTER_NOTATION = re.compile(r"\$| ; |: ")

_ROLES: dict[str, Role] = {"a": "name", "g": "qualifier", "b": "unit", "t": "unit", "x": "part"}
_ROLES |= {"z": "qualifier", "n": "blank", "p": "unit", "m": "comma", "r": "comma"}
_EVENT_ROLES: dict[str, Role] = _ROLES | dict.fromkeys("ndc", "qualifier")
_PERSON_PARTS: list[tuple[str, Role]] = [
    ("a", "name"), ("P", "name"), ("d", "comma"), ("c", "blank"), ("n", "blank"), ("l", "comma"),
]  # fmt: skip
# K10plus writes the name of a linked record in capitals, to keep it apart from the field's own.
_CAPITALS = {"D": "d", "C": "c", "F": "b", "G": "g", "L": "l", "I": "l", "N": "n"}
_AGENCIES = {"DNB": DNB, "ZDB": DNB}


def split_link(value: str) -> tuple[str, str]:
    """A `$9` as its PPN and the expansion that some downloads glue to it."""
    value = value.strip()
    if len(value) <= 10 and value[:-1].isdigit() and value[-1] in "0123456789Xx":
        return value.upper(), ""
    lengths = [length for length in (10, 9) if is_valid_ppn(value[:length])]
    if not lengths:
        return value, ""
    length = 9 if 9 in lengths and _BK.match(value, 9) else lengths[0]
    return value[:length].upper(), value[length:]


class Pica(Dialect):
    """Reads the fields of one PICA+ record."""

    TAGS_READ = frozenset({"002@", "007G", "008@"})

    def __init__(self, record: Record) -> None:
        super().__init__(record)
        field = self.first("002@")
        self._type = (field and field.get("0")) or ""

    def kind(self) -> RecordKind:
        if not self._type.startswith("T"):
            return "title"
        letter = self._type[1:2]
        if letter in ("r", "e"):
            return "position"
        return "class" if letter == "k" else "authority" if letter in KINDS else "other"

    def is_deleted(self) -> bool:
        if self.record.deleted or not self._type.startswith("T"):
            return self.record.deleted
        field = self.first("008@")
        return field is not None and field.get("a") == "d"

    def agency(self) -> str:
        return self._agency

    @cached_property
    def _agency(self) -> str:
        if self._type.startswith("T"):
            # K10plus writes Tpv1 where the DNB writes Tp1.
            return K10PLUS if self._type[2:3] == "v" else DNB if len(self._type) == 3 else ""
        creator = self.first("007G")
        if creator is None:
            return ""
        return K10PLUS if creator.get("i") else _AGENCIES.get(creator.get("a") or "", "")

    def text(self, value: str) -> str:
        if "@" in value or "{" in value:
            value = "".join(split_at_sort_mark(value))
        return plain_text(value)

    def sort_text(self, value: str, field: Field) -> str:
        return sorting_text(split_at_sort_mark(value)[1])

    def link(self, value: str) -> str:
        # A longer number, such as Alma's, may well begin like a PPN.
        return value.upper() if value.isalnum() and value[:-1].isdigit() else split_link(value)[0]

    def headings(self, field: Field, kind: Kind | None) -> list[Heading]:
        reference, sources = self._read(field, kind)
        if reference is None:
            return []
        if reference.kind in ("person", None) and (dates := _dates(field, reference.kind)):
            reference = replace(reference, dates=dates)
        return [Heading(reference, None, ";".join(sources) or None, _is_machine_made(field))]

    def life_dates(self) -> str | None:
        for field in self.fields:
            if field.tag == "060R" and field.get("4") == "datl":
                return date_range(field.get("a"), field.get("b")) or field.get("d")
        name = self.first("028A")
        return _dates(name, "person") if name else None

    def name(self, field: Field, kind: Kind | None) -> Reference | None:
        return self._read(field, kind)[0]

    def classes(self, field: Field, scheme: str, notations: list[str]) -> list[Class]:
        subfields = field.subfields
        values = dict(reversed(subfields))
        ppn, expansion = split_link(values["9"]) if "9" in values else ("", "")
        expansion = (values.get("8") or expansion).strip()
        captions = [value for code, value in subfields if code == "j"] if "j" in values else []
        if expansion:
            bk = _BK.match(expansion) if scheme == "bk" else None
            notation = bk[0] if bk else _AFTER_NOTATION.split(expansion)[0]
            notations = notations or [notation]
            rest = re.split(r"\$[jX]", expansion[len(notation) :])
            captions = captions or [part.partition("$")[0].strip(" ;:") for part in rest]
        label = plain_text(" ; ".join(filter(None, captions))) or None if captions else None
        marks = [value.strip() for code, value in subfields if code == "A"] if "A" in values else ()
        mark = ";".join(marks) or None
        found: list[str | None] = [plain_text(notation) for notation in notations]
        return [
            Class(scheme, notation, label, None, ppn or None, mark, _is_machine_made(field))
            for notation in found or ([None] if ppn else [])
        ]

    def _read(self, field: Field, kind: Kind | None) -> tuple[Reference | None, list[str]]:
        """The reference in a field, and the marks of those who supplied it."""
        ppn = expansion = letter = ""
        gnd = None
        parts: Subfields = []
        sources: list[str] = []
        foreign: list[str] = []  # other catalogs' record numbers, which $9 cannot hold
        after_gnd = capitals = False
        for code, value in field.subfields:
            if code == "9":
                ppn, expansion = split_link(value)
            elif code == "8":
                expansion = value
            elif code in "7VM" and _TYPE.fullmatch(value):
                letter, capitals = value[1], code == "V"
            elif code in "70" and (value.startswith("gnd/") or after_gnd):
                # A work's link names its author first, so the last number is the one.
                gnd = gnd_number(value) or gnd
            elif code == "7" and value.startswith("("):
                foreign.append(value.strip().removeprefix(f"({LOCAL})"))
            elif code == "A":
                after_gnd = value == "gnd"
                if not after_gnd:
                    sources.append(value.strip())
            elif code == "S":
                kind = kind or UNLINKED_KINDS.get(value)
            elif code != "b" or parts:  # before the name, the DNB's $b names a vocabulary
                parts.append((_CAPITALS.get(code, code) if capitals else code, value))
        if capitals and sources and not any(code in "aP" for code, _ in parts):
            parts.insert(0, ("a", sources.pop(0)))
        kind = KINDS.get(letter, kind)
        if expansion:
            numbers = _EXPANSION_GND.findall(expansion)
            gnd = gnd or (gnd_number(numbers[-1]) if numbers else None)
            parts = _expanded_parts(expansion) or parts
        elif parts and not ppn and field.tag[:2] == "04" and not self._type.startswith("T"):
            kind, parts = _unlinked_heading(kind, parts)
        if parts and parts[0][1][:1] == "|" and (typed := _SWD_TYPE.match(parts[0][1])):
            kind, parts[0] = UNLINKED_KINDS[typed[1]], (parts[0][0], parts[0][1][typed.end() :])
        label = self._label(kind, parts)
        if not (label or gnd or ppn or foreign):
            return None, sources
        links = (with_agency(self._agency, ppn),) if ppn else ()
        return Reference(label, gnd, kind, (*links, *foreign)), sources

    def _label(self, kind: Kind | None, parts: Subfields) -> str | None:
        if len(parts) == 1 and parts[0][0] == "a":
            name = parts[0][1]
            if kind == "person" and "@" in name and (old := _FORENAME_FIRST.fullmatch(name)):
                name = f"{old[2]}, {old[1]}"
            return self.text(name) or None
        codes = {code for code, _ in parts}
        if codes.isdisjoint("aPt"):
            return None
        named: list[tuple[Role, str]] = []
        if kind == "person" or "P" in codes or (kind == "work" and "d" in codes):
            work = [code for code, _ in parts].index("t") if "t" in codes else len(parts)
            person, parts = dict(reversed(parts[:work])), parts[work:]
            named = [(role, person[code]) for code, role in _PERSON_PARTS if code in person]
        roles = _EVENT_ROLES if kind in ("event", "body") or codes >= {"n", "d"} else _ROLES
        if kind == "work" or "t" in codes:
            roles = roles | VERSION_ROLES
        named += [(roles[code], value) for code, value in parts if code in roles]
        return join_name([(role, self.text(value)) for role, value in named])


def _dates(field: Field, kind: Kind | None) -> str | None:
    """A person's dates: between stars in an expansion, in `$h`, or in `$E` with `$G` or `$M`."""
    if "*" in field.content and (starred := _LIFE_DATES.search(field.content)):
        return plain_text(starred[0]).strip("* ")
    if kind is None:
        return None
    # The same codes also hold a record's type, and how the heading was made.
    years = {c: v.strip() for c, v in field.subfields if c in "hEGM" and _DATE.match(v)}
    return years.get("h") or date_range(years.get("E"), years.get("G") or years.get("M"))


def _is_machine_made(field: Field) -> bool:
    """The DNB says so in `$E`, and K10plus in `$k`."""
    return "\x1fEm" in field.content or "\x1fkmaschinell" in field.content


def _expanded_parts(expansion: str) -> Subfields:
    """`Klinikum Nord$gHamburg ; ID: gnd/5273547-3` as the subfields of its name."""
    text, *marked = _LIFE_DATES.sub("", _EXPANSION_IDS.sub("", expansion)).split("$")
    parts = [("l" if part[0] == "I" else part[0], part[1:]) for part in marked if part]
    return [("a", text), *parts] if text.strip() else parts


def _unlinked_heading(kind: Kind | None, parts: Subfields) -> tuple[Kind | None, Subfields]:
    """The type stands in the subfield's code (`$zGeschichte`) or before the text (`$af Atlas`)."""
    code, value = parts[0]
    if code == "a" and TYPE_BEFORE_TEXT.match(value):
        return UNLINKED_KINDS[value[0]], [("a", value[2:]), *parts[1:]]
    if code in "zgf" and not any(code == "a" for code, _ in parts):
        return UNLINKED_KINDS[code], [("a", value), *parts[1:]]
    return kind, parts
