"""Turns PICA3, the form that catalogers type, into PICA+, by the table in mappings/pica3.toml."""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

import msgspec

from enrich.config import Config
from enrich.errors import ConfigError
from enrich.records.model import Field, Record

Subfields = list[tuple[str, str]]

_FILE = "mappings/pica3.toml"
_LINK = re.compile(r"!([0-9]{2,}[0-9Xx])!")
_DOLLAR = re.compile(r"\$(\$|[0-9A-Za-z])")
_TYPE_PREFIX = re.compile(r"\s*\|([a-z])\|\s*")
_GND_IN_EXPANSION = re.compile(r" ; ID: gnd/[0-9Xx-]+")
_PICA_TAG = re.compile(r"([012][0-9]{2}[A-Z@])(?:/([0-9]{2}))?")
_LIBRARY = "101@"
_SIGIL = re.compile(r"([0-9]{1,4})(?:(?:/[0-9]{1,4})?#|(?=(?:\$[^a$][^$]*)*\$a))")


class Pica3Rule(msgspec.Struct, forbid_unknown_fields=True, frozen=True):
    """One line of the table, which explains these keys."""

    tag: str
    first: str = "a"
    count: Literal["", "occurrence", "x", "copy"] = ""
    person: bool = False
    enclosed: dict[str, str] = {}
    label: dict[str, str] = {}
    marks: dict[str, str] = {}
    split: str = ""
    repeat: str = ""
    codes: str = ""
    after_link: str = "4ABkvZ"
    rename: dict[str, str] = {}
    heading: bool = False
    sigil: bool = False


class SwdType(msgspec.Struct, forbid_unknown_fields=True, frozen=True):
    """One type of SWD heading in mappings/pica3.toml."""

    record_type: str
    name: str
    variant: str
    relation: str
    person: bool = False


class Swd(msgspec.Struct, forbid_unknown_fields=True, frozen=True):
    """The rules for SWD records in mappings/pica3.toml."""

    number: str
    name: str
    subheadings: list[str]
    variants: list[str]
    relations: dict[str, str]
    compound: list[str]
    types: dict[str, SwdType]
    fields: dict[str, Pica3Rule]


class Pica3Table(msgspec.Struct, forbid_unknown_fields=True, frozen=True):
    """The content of mappings/pica3.toml."""

    source_mark: str
    position_types: list[str]
    title: dict[str, Pica3Rule]
    authority: dict[str, Pica3Rule]
    swd: Swd


class _Target(NamedTuple):
    """A rule as it applies to one PICA3 number."""

    rule: Pica3Rule
    tag: str
    occurrence: str


def _targets(rules: dict[str, Pica3Rule], where: str) -> dict[str, _Target]:
    """The rules by number, with ranges spelled out. A single number overrules a range."""
    targets = {}
    for key, rule in sorted(rules.items(), key=lambda item: "-" not in item[0]):
        numbers = re.fullmatch(r"(E?)([0-9]{3,4})(?:-\1([0-9]{3,4}))?|000[A-Z]", key)
        tag = _PICA_TAG.fullmatch(rule.tag)
        if numbers is None:
            raise ConfigError(f"{where}: {key!r} is neither a PICA3 number nor a range of them")
        if tag is None:
            raise ConfigError(f"{where}, {key}: {rule.tag!r} is not a PICA+ tag")
        _check_codes(rule, f"{where}, {key}")
        names = [key]
        if numbers[3]:
            span = range(int(numbers[2]), int(numbers[3]) + 1)
            names = [f"{numbers[1]}{number:0{len(numbers[2])}}" for number in span]
        for offset, name in enumerate(names):
            occurrence = int(tag[2] or 0) + (offset if rule.count == "occurrence" else 0)
            targets[name] = _Target(rule, tag[1], f"{occurrence:02}" if occurrence else "")
    return targets


def _check_codes(rule: Pica3Rule, where: str) -> None:
    tables = rule.enclosed, rule.label, rule.marks, rule.rename
    for code in rule.first, *(code for table in tables for code in table.values()):
        if not re.fullmatch("[0-9A-Za-z]", code):
            raise ConfigError(f"{where}: {code!r} is not a subfield code")
    if any(len(pair) != 2 for pair in rule.enclosed) or "" in rule.label or "" in rule.marks:
        raise ConfigError(f"{where}: `enclosed` needs two characters, and a mark at least one")


class Pica3Converter:
    """Converts PICA3 records to PICA+."""

    def __init__(self, config: Config):
        self._table = table = config.toml(_FILE, Pica3Table)
        self._title = _targets(table.title, f"{_FILE}, [title]")
        self._authority = _targets(table.authority, f"{_FILE}, [authority]")
        self._swd = _targets(table.swd.fields, f"{_FILE}, [swd.fields]")
        swd = table.swd
        if "s" not in swd.types:
            raise ConfigError(f"{_FILE}, [swd.types]: the type `s` is missing")
        self._swd_names = {swd.number, swd.name, *swd.subheadings, *swd.variants, *swd.relations}

    def to_pica(self, record: Record) -> Record:
        """The record in PICA+. Lines without a rule are left out; `unknown_tags` lists them."""
        targets = self._targets_for(record)
        fields = list(self._fields(record, targets))
        if targets is self._swd:
            fields += self._swd_fields(record)
            fields.sort(key=lambda field: field.tag)
        if self._is_position(record):
            fields = [field for field in fields if field.tag in ("002@", "003@")]
        if record.header_id and all(field.tag != "003@" for field in fields):
            fields.insert(0, Field.of("003@", "", [("0", record.header_id)]))
        return Record("pica", fields, header_id=record.header_id, deleted=record.deleted)

    def unknown_tags(self, record: Record) -> list[str]:
        """The PICA3 numbers in `record` that the table has no rule for, each once."""
        if self._is_position(record):
            return []
        targets = self._targets_for(record)
        known = {_LIBRARY, "005", *self._swd_names} if targets is self._swd else {_LIBRARY}
        tags = dict.fromkeys(field.tag for field in record.fields)
        return [tag for tag in tags if tag not in targets and tag not in known]

    def _is_position(self, record: Record) -> bool:
        types = tuple(self._table.position_types)
        return any(f.tag == "005" and f.content.strip().startswith(types) for f in record.fields)

    def _targets_for(self, record: Record) -> dict[str, _Target]:
        short = {field.tag for field in record.fields if len(field.tag) == 3}
        if not short or ("005" not in short and 2 * len(short) < len(record.fields)):
            return self._title
        has_gnd_name = any(tag.startswith("1") for tag in short)
        return self._swd if self._table.swd.name in short and not has_gnd_name else self._authority

    def _fields(self, record: Record, targets: dict[str, _Target]) -> Iterator[Field]:
        copy = "01"
        for line in record.fields:
            if line.tag == _LIBRARY:
                copy = "01"
                yield line
            elif target := targets.get(line.tag):
                rule, tag, occurrence = target
                text = line.content.strip(" \t")
                if rule.heading and self._table.source_mark:
                    text = text.replace(self._table.source_mark, "$A")
                if rule.sigil and (sigil := _SIGIL.match(text)):
                    subfields = [("b", sigil[1]), *_subfields(text[sigil.end() :], rule)]
                else:
                    subfields = _subfields(text, rule)
                if rule.count == "copy":
                    copy = f"{int(line.tag[1:]):02}"
                    subfields = subfields or [(rule.first, "")]
                if rule.count == "x" and subfields:
                    subfields.append(("x", line.tag[-2:]))
                if subfields:
                    yield Field.of(tag, copy if tag[0] == "2" else occurrence, subfields)

    def _swd_fields(self, record: Record) -> Iterator[Field]:
        swd = self._table.swd
        parts = [_typed(f.content) for f in record.fields if f.tag in (swd.name, *swd.subheadings)]
        # A work is entered under its author, so its type shows only in a later part.
        letter = "t" if any(letter == "t" for letter, _ in parts) else parts[0][0]
        kind = swd.types.get(letter, swd.types["s"])
        yield Field.of("002@", "", [("0", kind.record_type)])
        yield Field.of(kind.name, "", _swd_name(" / ".join(name for _, name in parts), kind))
        for tag, _, text in record.fields:
            if not text.strip():
                continue
            if tag == swd.number:
                yield Field.of("007K", "", [("a", "gnd"), ("0", text.strip())])
            elif tag in swd.variants:
                yield Field.of(kind.variant, "", _swd_name(_typed(text)[1], kind))
            elif tag in swd.relations:
                letter = "s"
                for part in text.split(" / ") if tag in swd.compound else [text]:
                    letter, name = _typed(part, letter)
                    other = swd.types.get(letter, swd.types["s"])
                    subfields = [*_swd_name(name, other), ("4", swd.relations[tag])]
                    yield Field.of(other.relation, "", subfields)


def _typed(text: str, default: str = "s") -> tuple[str, str]:
    """The type letter and the bare name in `|g|Name *source`."""
    prefix = _TYPE_PREFIX.match(text)
    name = _TYPE_PREFIX.sub(" ", text).partition(" *")[0].strip()
    return prefix[1] if prefix else default, name


def _swd_name(name: str, kind: SwdType) -> Subfields:
    return _person(name) if kind.person and not re.search(" / |<", name) else [("a", name)]


def _person(text: str) -> Subfields:
    """`Surname, Forename`, or the older `Forename/prefix@Surname` and `@Name`."""
    given, at, surname = text.partition("@")
    if at and "," not in text:
        forename, _, prefix = given.partition("/")
        parts = [("d", forename), ("c", prefix), ("a" if given else "P", surname)]
    else:
        surname, _, forename = text.partition(", ")
        parts = [("d", forename), ("a", surname)]
    return [(code, value.strip()) for code, value in parts if value.strip()]


def _subfields(text: str, rule: Pica3Rule) -> Subfields:
    subfields: Subfields = []
    first = rule.first
    if rule.heading:
        if text.startswith("|z|"):
            first, text = "z", text[3:]
        text = re.sub(r"^:(?=[a-z] )", "", text)
    while pair := next((p for p in rule.enclosed if text[:1] == p[0] and p[1] in text[1:]), None):
        value, _, text = text[1:].partition(pair[1])
        subfields.append((rule.enclosed[pair], value))
    link = _LINK.search(text)
    if not link and (rule.heading or rule.person) and _GND_IN_EXPANSION.search(text):
        # A script has written the display of a link, but not the link.
        return subfields + _expansion(text, rule)
    lead, marked = _split_at_dollars(text[: link.start()] if link else text, rule)
    subfields += _unmarked(lead, first, rule, {code for code, _ in marked}) + marked
    if link:
        subfields += [("9", link[1]), *_expansion(text[link.end() :], rule)]
    return subfields


def _split_at_dollars(text: str, rule: Pica3Rule) -> tuple[str, Subfields]:
    if "$" not in text:
        return text, []
    lead, *rest = _DOLLAR.split(text)
    parts = [["", lead]]
    for code, value in zip(rest[::2], rest[1::2], strict=True):
        if code == "$":
            parts[-1][1] += "$" + value
        elif rule.codes and code not in rule.codes:
            parts[-1][1] += f"${code}{value}"
        else:
            parts.append([rule.rename.get(code, code), value])
    marked = [(code, value) for code, value in parts[1:]]
    # `%%` ends the subfields that name a script; the unmarked text follows it.
    for position, (code, value) in enumerate(marked):
        if code in "TUL" and "%%" in value and not parts[0][1]:
            script, _, lead = value.partition("%%")
            marked[position] = (code, script)
            return lead, marked
    return parts[0][1], marked


def _unmarked(text: str, code: str, rule: Pica3Rule, explicit: set[str]) -> Subfields:
    """The text before the first `$`, where older PICA3 has punctuation for subfields."""
    if not text.strip():
        return []
    if rule.person:
        return _person(text)
    subfields = []
    for mark, label_code in rule.label.items():
        if mark in text:
            label, _, text = text.partition(mark)
            subfields.append((label_code, label))
    marks = list(rule.marks.items()) if explicit.isdisjoint(rule.marks.values()) else []
    parts = []
    while found := [(text.find(mark), n) for n, (mark, _) in enumerate(marks) if mark in text]:
        position, index = min(found)
        parts.append((code, text[:position]))
        text, code = text[position + len(marks[index][0]) :], marks[index][1]
        marks = marks[index + 1 :]
    (first, value), *others = [*parts, (code, text)]
    separator = rule.repeat if rule.repeat and rule.repeat in value else rule.split
    values = value.split(separator) if separator else [value]
    subfields += [(first, value.strip(" ")) for value in values] + others
    return [(code, value) for code, value in subfields if value]


def _expansion(text: str, rule: Pica3Rule) -> Subfields:
    """After a link comes the system's display of its target, whose own `$` marks are text."""
    number = _GND_IN_EXPANSION.search(text)
    marks = _DOLLAR.finditer(text, number.end() if number else 0)
    end = next((mark.start() for mark in marks if mark[1] in rule.after_link), len(text))
    expansion = [("8", text[:end])] if text[:end].strip() else []
    return [*expansion, *_split_at_dollars(text[end:], rule)[1]]
