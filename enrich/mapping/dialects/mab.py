"""MAB2: on tape a heading is a line of fixed columns, in Aleph a row of subfields."""

import re
from functools import lru_cache

from msgspec.structs import replace

from enrich.identifiers import GND_AGENCIES, K10PLUS, gnd_number, is_valid_gnd, split_agency
from enrich.mapping.dialects.base import (
    KINDS,
    LOCAL,
    REMEMBERED,
    UNLINKED_KINDS,
    Dialect,
    RecordKind,
)
from enrich.mapping.field_values import plain_text
from enrich.mapping.names import VERSION_ROLES, Role, join_name
from enrich.model.title import Class, Heading, Kind, Reference
from enrich.records.model import SUBFIELD, Field, Record

PART = "‡"

Subfields = list[tuple[str, str]]
Embedded = tuple[tuple[str, str], ...]  # a library's own numbers, each with its GND number

# A name's number, and a chain's source, stand two fields on.
_TWO_ON = {str(tag): str(tag + 2) for tag in range(100, 998)}
_RECORD_KINDS: dict[str, RecordKind] = {"q": "class", "l": "holding", "e": "holding"}
_RECORD_KINDS |= dict.fromkeys("pkst", "authority")
# 710 has letters of its own. Those of the chains occur there too, and count where they are free.
_FREE_TERM_KINDS: dict[str, Kind] = UNLINKED_KINDS | {
    "a": "subject", "b": "place", "c": "person", "d": "body",
}  # fmt: skip
_LINKED = re.compile(r"[ \d]{2}( *[\w()-]*\d[\w-]* +)")
# A number of ten characters that is set at column 12 touches its term.
_LINKED_FLUSH = re.compile(r"[ \d]{2} {10}([A-Z\d]{2}\d{6}[\d-][\dX])(?=\S)")
_UNLINKED = re.compile(r"[ \d]{0,2}[|¤]")
_LINK_IN_TEXT = re.compile(r"!(\d{8,9}[\dX])!")
_ROLE_IN_TEXT = re.compile(r"\s*[\x98¬]?\[[^\]]*\][\x9c¬]?\s*$")
_NUMBER_BEFORE_CLASS = re.compile(r"\d{8}[\dX] {11}(?=\S)")
# Numbers without a hyphen look like any network's own; only the PND's range is safe.
_PERSON_NUMBER = re.compile(r"1[0-4]\d{6,7}[\dX]")

_ROLES: dict[str, Role] = {"h": "qualifier", "b": "unit", "t": "unit", "u": "unit", "x": "part"}
_ROLES |= {"n": "blank", "z": "qualifier", "g": "qualifier", "m": "comma", "r": "comma"}
_PERSON_ROLES: dict[str, Role] = {"n": "blank", "c": "comma", "t": "unit", "x": "part"}
_EVENT_ROLES: dict[str, Role] = _ROLES | dict.fromkeys("ndc", "qualifier")


def is_inherited(field: Field) -> bool:
    """Whether Aleph copied the field from a parent, which it marks with a second indicator."""
    return field.indicator[1:] == "2" and field.tag.isdigit()


def is_plainly_gnd(number: str, kind: Kind | None) -> bool:
    """Is this a GND number even where nothing says so?"""
    national = "-" in number or (kind == "person" and _PERSON_NUMBER.fullmatch(number))
    return bool(national) and is_valid_gnd(number)


class Mab(Dialect):
    """Reads the fields of one MAB2 record."""

    TAGS_READ = frozenset({"DEL", *map(str, range(102, 299, 4)), *map(str, range(904, 950, 5))})

    text = staticmethod(plain_text)

    def __init__(self, record: Record) -> None:
        super().__init__(record)
        self._by_tag = {field[0]: field for field in reversed(record.fields)}
        self._typed_chain: str | None = None  # the tag, if its last heading had an indicator
        self._embedded = _embedded_numbers(record.fields)

    def kind(self) -> RecordKind:
        return _RECORD_KINDS.get(self.record.leader[23:24], "title")

    def is_deleted(self) -> bool:
        status, notice = self.record.leader[5:6], self._by_tag.get("DEL")
        # A redirected title is gone; a redirected authority record still leads somewhere.
        gone = status == "d" or (status == "u" and self.kind() != "authority")
        return self.record.deleted or gone or (notice is not None and notice.get("a") == "Y")

    def agency(self) -> str:
        return ""

    def with_section(self, title: str, field: Field) -> str:
        normalized = self._by_tag.get("310")
        if normalized and normalized.subfields:
            _, found, section = plain_text(normalized.subfields[0][1]).partition(f"{title} / ")
            if found:
                return f"{title} / {section}"
        return title

    def headings(self, field: Field, kind: Kind | None) -> list[Heading]:
        sources = self._by_tag.get(_TWO_ON.get(field[0], "")) if field[0][0] == "9" else None
        source = _sources(sources) if sources else None
        return [
            Heading(reference, None, source if mark is None else mark)
            for reference, mark in _headings(field, kind, self._embedded)
        ]

    def add_heading(self, headings: list[Heading], heading: Heading, field: Field) -> None:
        """Appends a heading, or joins it to the one before: on tape, each part has a field.

        The parts share a number, or the later ones have a blank indicator. Some systems leave
        every indicator blank, so a blank continues only a heading whose type was given.
        """
        is_blank = not field.indicator[:1].strip()
        continues = is_blank and self._typed_chain == field.tag and field.content[:1] != SUBFIELD
        if headings and headings[-1].chain == heading.chain:
            last, this = headings[-1].reference, heading.reference
            numbered = this.gnd or this.links
            if (last.gnd, last.links) == (this.gnd, this.links) if numbered else continues:
                if this.label and this.label != last.label:
                    kind = "work" if this.kind == "work" else last.kind
                    label = f"{last.label} / {this.label}" if last.label else this.label
                    headings[-1].reference = replace(last, label=label, kind=kind)
                return
        self._typed_chain = field.tag if heading.chain and not is_blank else None
        headings.append(heading)

    def name(self, field: Field, kind: Kind | None) -> Reference | None:
        if "100" <= field.tag < "300":
            return _name(field, kind, self._by_tag.get(_TWO_ON.get(field.tag, "")), self._embedded)
        return _name(field, kind or self._authority_kind(field), None, self._embedded)

    def life_dates(self) -> str | None:
        for field in self.fields:
            if field.tag == "800" and (dates := field.get("d")):
                return plain_text(dates)
            if field.tag == "814" and field.indicator[:1] == "a" and field.subfields:
                return plain_text(field.subfields[0][1]) or None
        return None

    def classes(self, field: Field, scheme: str, notations: list[str]) -> list[Class]:
        classes = []
        for value in notations:
            text, _, mark = value.lstrip("|").partition(PART)
            if number := _NUMBER_BEFORE_CLASS.match(text):
                text = text[number.end() :]
            if notation := plain_text(text):
                classes.append(Class(scheme, notation, mark=mark.strip() or None))
        if not classes and f"9({K10PLUS})" in field.content:
            mark = "".join(notations).partition(PART)[2].strip()
            classes.append(
                Class(scheme, ppn=split_agency(field.get("9") or "")[1], mark=mark or None)
            )
        return classes

    def _authority_kind(self, field: Field) -> Kind | None:
        letter = self.record.leader[23:24]
        return UNLINKED_KINDS.get(field.indicator[:1]) if letter == "s" else KINDS.get(letter)


def _embedded_numbers(fields: list[Field]) -> Embedded:
    """Libero packs whole authority records into fields with indicator x."""
    numbers, own = [], ""
    for field in fields:
        if "x" in field[1] and field[1][0] == "x" and field[0][:1] == "9":
            tag, value = field.get("a"), field.get("c") or ""
            if tag == "001":
                own = value
            elif tag == "028" and is_valid_gnd(value):
                numbers.append((own, value))
    return tuple(numbers)


@lru_cache(REMEMBERED)
def _headings(
    field: Field, kind: Kind | None, embedded: Embedded
) -> list[tuple[Reference, str | None]]:
    """Each with the source that the field itself names."""
    kinds = _FREE_TERM_KINDS if field.tag == "710" else UNLINKED_KINDS
    kind = kind or kinds.get(field.indicator[:1])
    subfields = field.subfields
    # An old record may hold a whole chain as repeated `$a`.
    several = len(subfields) > 1 and all(code in ("", "a") for code, _ in subfields)
    found = []
    for each in [[("a", text)] for _, text in subfields] if several else [subfields]:
        mark = None
        if field.tag < "9" and each and PART in each[0][1]:
            text, _, mark = each[0][1].rpartition(PART)
            each = [(each[0][0], text), *each[1:]]
        if reference := _reference(each, kind, embedded):
            if reference.kind == "person" and (dates := dict(each[1:]).get("d")):
                reference = replace(reference, dates=plain_text(dates))
            found.append((reference, mark and mark.strip()))
    return found


@lru_cache(REMEMBERED)
def _name(
    field: Field, kind: Kind | None, number: Field | None, embedded: Embedded
) -> Reference | None:
    subfields = field.subfields
    if "100" <= field.tag < "300":
        # `$b` is a person's role.
        subfields = [pair for pair in subfields if kind != "person" or pair[0] != "b"]
        if subfields and "[" in subfields[0][1]:
            subfields[0] = (subfields[0][0], _ROLE_IN_TEXT.sub("", subfields[0][1]))
        if number and number.subfields and not is_inherited(number):
            value = number.subfields[0][1].strip()
            national = number.indicator[:1] == "a" and is_valid_gnd(value)
            subfields.append(("9", f"(DE-588){value}" if national else f"({LOCAL}){value}"))
    return _reference(subfields, kind, embedded)


@lru_cache(64)
def _sources(field: Field) -> str | None:
    if is_inherited(field):
        return None
    parts = (part for _, value in field.subfields for part in value.split(PART))
    return ";".join(dict.fromkeys(part.strip() for part in parts)) or None


def _reference(subfields: Subfields, kind: Kind | None, embedded: Embedded) -> Reference | None:
    numbers = [value.strip() for code, value in subfields if code == "9"]
    parts = [pair for pair in subfields if not pair[0].isdigit()]
    label = None
    if parts:
        (code, text), *rest = parts
        if code in ("", "a"):
            text = _take_number(text, numbers)
        else:
            kind = (KINDS if numbers else UNLINKED_KINDS).get(code, kind)
            kind = "form" if code == "f" else kind
        roles = _PERSON_ROLES if kind == "person" else _ROLES
        roles = _EVENT_ROLES if kind == "event" else roles
        if kind == "work" or any(code == "t" for code, _ in rest):
            roles, kind = roles | VERSION_ROLES, "work"
        elif kind == "body" and any(code == "d" for code, _ in rest):
            roles = _EVENT_ROLES  # a body's meeting
        named: list[tuple[Role, str]] = [("name", text)]
        named += [(roles[code], value) for code, value in rest if code in roles]
        label = join_name((role, plain_text(value)) for role, value in named)
    gnd, links = None, []
    for number in numbers:
        if found := _gnd(number, kind, embedded):
            gnd = gnd or found
        elif number:
            links.append(number.removeprefix(f"({LOCAL})"))
    return Reference(label, gnd, kind, tuple(links)) if label or gnd or links else None


def _gnd(value: str, kind: Kind | None, embedded: Embedded) -> str | None:
    agency, number = split_agency(value)
    if agency:
        return gnd_number(number) if agency in GND_AGENCIES else None
    if embedded and (known := dict(embedded).get(number)):
        return known
    number = number.upper()
    return number if is_plainly_gnd(number, kind) else None


def _take_number(text: str, numbers: list[str]) -> str:
    """The term of a tape heading, after its flags and number; the number joins `numbers`."""
    if unlinked := _UNLINKED.match(text):
        return text[unlinked.end() :]
    if flush := _LINKED_FLUSH.match(text):
        numbers.append(flush[1])
        return text[flush.end() :]
    linked = _LINKED.match(text)
    # The term should start in column 22; the ZDB starts it one earlier.
    if linked and linked.end() in (21, 22) and (text[0] == " " or "  " in linked[1]):
        numbers.append(linked[1].strip())
        return text[linked.end() :]
    if "!" in text and (link := _LINK_IN_TEXT.search(text)):
        numbers.append(f"(DE-101){link[1]}")
        return text[: link.start()]
    return text
