"""MARC 21: numbers stand in `$0` after their agency, and provenance in a field of its own."""

import re
from functools import cached_property

from msgspec.structs import replace

from enrich.errors import RecordError
from enrich.identifiers import (
    DNB,
    GND_AGENCIES,
    K10PLUS,
    gnd_number,
    koha_alias,
    split_agency,
    with_agency,
)
from enrich.mapping.dialects.base import KINDS, LOCAL, UNLINKED_KINDS, Dialect, RecordKind
from enrich.mapping.field_values import plain_text, sorting_text
from enrich.mapping.names import VERSION_ROLES, Role, join_name
from enrich.model.title import Class, Heading, Kind, Reference
from enrich.records.model import Field, Record

IS_UNIMARC = "it is UNIMARC, which is not read; export it as MARC 21"

# UNIMARC's 100 is no name, but coded data that starts with a date.
_UNIMARC_100 = re.compile(r"\x1fa\d{8}")
_RECORD_KINDS: dict[str, RecordKind] = {"z": "authority", "w": "class", "q": "other"}
_RECORD_KINDS |= dict.fromkeys("uvxy", "holding")
_ISBD_END = re.compile(r"(?:\s[/=]|[\s:;,])+$")
# A full stop after an initial, a short abbreviation, a Roman numeral or another stop is text.
_CLOSING_STOP = re.compile(r"(?:(?<=[^\W\d_]{4})(?<![IVX]{4})|(?<=\d{4})|(?<=[)\]]))\.$")

_ROLES: dict[str, Role] = {"a": "name", "g": "qualifier", "b": "unit", "t": "unit", "x": "part"}
_ROLES |= {"z": "qualifier", "n": "blank", "p": "unit", "m": "comma", "r": "comma"}
_EVENT_ROLES: dict[str, Role] = _ROLES | dict.fromkeys("ndc", "qualifier")
_PERSON_ROLES: dict[str, Role] = _ROLES | {"b": "blank", "c": "comma"}


class Marc(Dialect):
    """Reads the fields of one MARC 21 record."""

    TAGS_READ = frozenset({"003", "883", "DEL", "HOL"})

    def __init__(self, record: Record) -> None:
        super().__init__(record)
        self._punctuated = record.leader[18:19] in ("a", "i") and self.kind() == "title"
        self._restarts: dict[str, int] = {}
        self._last_place: dict[str, str] = {}

    def kind(self) -> RecordKind:
        return _RECORD_KINDS.get(self.record.leader[6:7], "title")

    def is_deleted(self) -> bool:
        if self.record.deleted or self.record.leader[5:6] == "d":
            return True
        notice = self.first("DEL")
        return notice is not None and (notice.get("a") or notice.content).strip() == "Y"

    def check_format(self) -> None:
        if self.first("008") or self.first("245"):
            return
        coded = self.first("100")
        if self.first("200") or (coded and _UNIMARC_100.match(coded.content)):
            raise RecordError(IS_UNIMARC)

    def library_of(self, field: Field) -> str | None:
        """Alma ties a holding's H52 to its HOL by `$8`."""
        for link in field.content.split("\x1f8")[1:]:
            if library := self._holding_libraries.get(link.partition("\x1f")[0]):
                return library
        return None

    @cached_property
    def _holding_libraries(self) -> dict[str | None, str | None]:
        return {field.get("8"): field.get("M") for field in self.fields if field[0] == "HOL"}

    def agency(self) -> str:
        field = self.first("003")
        return field.content.strip() if field else ""

    def own_numbers(self, identifier: str) -> list[str]:
        numbers = [with_agency(agency, identifier)] if (agency := self.agency()) else []
        # Koha's 999 has only $c and $d. Other systems keep their copies there.
        local = dict(field.subfields) if (field := self.first("999")) else {}
        if "c" in local and local.keys() <= {"c", "d"}:
            numbers.append(koha_alias(local["c"].strip()))
        return numbers

    def text(self, value: str) -> str:
        text = plain_text(value)
        if text.endswith(("/", ":", ";", "=", ",")):
            return _ISBD_END.sub("", text)
        return _CLOSING_STOP.sub("", text) if self._punctuated and text.endswith(".") else text

    def link(self, value: str) -> str:
        return plain_text(value).removeprefix("(OCoLC)")

    def sort_text(self, value: str, field: Field) -> str:
        skipped, text = field.indicator[1:], sorting_text(value)
        if skipped.isdecimal() and skipped != "0" and text == plain_text(value):
            text = sorting_text(value[int(skipped) :])
        return self.text(text)

    def with_section(self, title: str, field: Field) -> str:
        if "\x1fn" not in field.content and "\x1fp" not in field.content:
            return title
        numbers, names = (
            ". ".join(
                self.text(value)
                for code, value in field.subfields
                if code == wanted and value != "[...]"
            )
            for wanted in "np"
        )
        return ", ".join(filter(None, (title, ": ".join(filter(None, (numbers, names))))))

    def chain_key(self, field: Field) -> object:
        """Tells chains apart. Merged records hold several with one number, each counted anew."""
        chain, place = field.indicator[:1], field.indicator[1:]
        if place < self._last_place.get(chain, "") or (place == "0" and chain in self._last_place):
            self._restarts[chain] = self._restarts.get(chain, 0) + 1
        self._last_place[chain] = place
        return chain, self._restarts.get(chain, 0)

    def headings(self, field: Field, kind: Kind | None) -> list[Heading]:
        reference = self.name(field, kind)
        if reference is None:
            return []
        if reference.kind == "person" and (dates := self._dates(field)):
            reference = replace(reference, dates=dates)
        mark, machine_made = self._provenance(field)
        return [Heading(reference, mark=mark, machine_made=machine_made)]

    def life_dates(self) -> str | None:
        stated = (f.get("a") for f in self.fields if f.tag == "548" and "datl" in f.content)
        name = self.first("100")
        return (name and self._dates(name)) or next(stated, None)

    def _dates(self, field: Field) -> str | None:
        return self.text(field.get("d") or "").strip("().") or None

    def name(self, field: Field, kind: Kind | None) -> Reference | None:
        gnd, links, parts = None, [], []
        for code, value in field.subfields:
            if code == "0":
                agency, number = split_agency(value.strip())
                if agency in GND_AGENCIES or "d-nb.info/gnd/" in number:
                    gnd = gnd or gnd_number(number)
                elif agency not in ("", "uri") and number:
                    links.append(number if agency == LOCAL else with_agency(agency, number))
            elif code == "D":
                kind = KINDS.get(value, kind)
            elif code == "A":
                kind = UNLINKED_KINDS.get(value, kind)
            elif code == "9" and value[:2] == "g:":
                parts.append(("g", value[2:]))
            else:
                parts.append((code, value))
        roles = _PERSON_ROLES if kind == "person" else _EVENT_ROLES if kind == "event" else _ROLES
        if kind == "work" or "\x1ft" in field.content or field.tag == "430":
            roles = roles | VERSION_ROLES
        elif kind == "body" and "\x1fd" in field.content:
            roles = _EVENT_ROLES  # a body's meeting
        elif "\x1fy" in field.content and kind != "form":
            roles = roles | {"y": "part"}  # a period; that of a form is no part of its name
        label = join_name([(roles[code], self.text(text)) for code, text in parts if code in roles])
        if kind in ("person", "body") and "\x1ft" in field.content:
            kind = "work"
        return Reference(label, gnd, kind, tuple(links)) if label or gnd or links else None

    def classes(self, field: Field, scheme: str, notations: list[str]) -> list[Class]:
        mark, machine_made = self._provenance(field)
        numbers = (split_agency(value) for code, value in field.subfields if code == "0")
        ppn = next((number for agency, number in numbers if agency in (K10PLUS, DNB)), None)
        found: list[str | None] = [plain_text(each) for each in notations if each.strip()]
        if scheme == "ddc" and field.tag == "083" and (table := field.get("z")):
            # A number from an auxiliary table: 436 of table 2 is Austria, not a grammar.
            found = [f"T{table.strip()}--{notation}" for notation in found]
        return [
            Class(scheme, notation, None, None, ppn, mark, machine_made)
            for notation in found or ([None] if ppn else [])
        ]

    def _provenance(self, field: Field) -> tuple[str | None, bool]:
        """The process that the field's 883 names, and whether that is a machine's."""
        if "\x1f8" in field.content:
            for code, value in field.subfields:
                if code == "8" and (found := self._provenance_fields.get(value)):
                    return found.get("a"), found.indicator[:1] == "0"
        return None, False

    @cached_property
    def _provenance_fields(self) -> dict[str, Field]:
        fields = (field for field in self.fields if field.tag == "883")
        return {value: field for field in fields for code, value in field.subfields if code == "8"}
