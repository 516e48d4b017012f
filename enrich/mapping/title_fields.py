"""From a title record to a Title, by one format's table."""

import hashlib
import re
from collections.abc import Callable
from functools import partial

from enrich.errors import ConfigError, RecordError
from enrich.identifiers import is_oai_identifier
from enrich.mapping.dialects.base import Dialect
from enrich.mapping.field_values import READERS, ddc_number, plain_text
from enrich.mapping.indexes import IndexTable, indexed_texts
from enrich.mapping.schema import (
    AgentRule,
    ClassRule,
    CopyRule,
    FormatTable,
    HeadingRule,
    NotationRule,
    Property,
    PropertyTable,
)
from enrich.mapping.selectors import FieldRules, Selector, subfield_finder
from enrich.model.title import Agent, Copy, Deletion, Holding, Notation, Title
from enrich.records.model import Field

MADE_UP_ID = "no-id-"

_CODE = Property(read="code", single=True)
_DDC_WITH_EDITION = re.compile(r"ddc[ /-]?\d\d[ /]?(?:[a-z]{3})?")
# K10plus fills an empty subfield of a copy with this.
_NO_VALUE = "--%%--"
_BK_WITH_CAPTION = re.compile(r"(\d\d\.\d\d)\b[\s;:]*(.*)")


class _Draft:
    """A title while its fields are read."""

    __slots__ = (
        "chains",
        "copy",
        "dialect",
        "last_field",
        "library",
        "ranks",
        "stand_in",
        "summaries",
        "text",
        "title",
        "values",
    )

    def __init__(self, dialect: Dialect) -> None:
        self.dialect = dialect
        self.text = dialect.text
        self.title = Title("")
        self.values = self.title.values
        self.library: str | None = None
        self.last_field: Field | None = None  # that gave headings
        self.summaries: list[Copy] = []
        self.copy: tuple[str, str, str | None] | None = None  # the last: tag, number, library
        self.stand_in = False
        self.ranks: dict[str, int] = {}
        self.chains: dict[object, int] = {}


_Step = Callable[[_Draft, Field, Selector], None]


class TitleMapping:
    """Maps the title and holdings records of one format."""

    def __init__(
        self, family: str, table: FormatTable, properties: PropertyTable, indexes: IndexTable | None
    ) -> None:
        self._family = family
        self._scheme_names = properties.scheme_names
        self.plan: FieldRules[_Step] = FieldRules(family)
        self.holding_plan: FieldRules[_Step] = FieldRules(family)
        for plan in (self.plan, self.holding_plan):
            _add_values(plan, "id", table.id, _CODE)
        _add_values(self.plan, "aliases", table.aliases, Property(read="code"))
        _add_values(self.holding_plan, "title", table.holding.title, _CODE)
        for name, fields in table.values.items():
            if name not in properties.properties:
                raise ConfigError(f'"{name}" under [values] is not in mappings/properties.toml')
            _add_values(self.plan, name, fields, properties.properties[name])
        steps: list[tuple[list[str], _Step]] = [(table.library, _read_library)]
        steps += [(rule.fields, partial(_read_agent, rule)) for rule in table.agents]
        steps += [(rule.fields, partial(_read_headings, rule)) for rule in table.headings]
        steps += [(rule.fields, partial(self._read_classes, rule)) for rule in table.classes]
        steps += [(rule.fields, partial(_read_notations, rule)) for rule in table.notations]
        steps += [(rule.fields, self._copy_reader(rule)) for rule in table.copies]
        for name, sources in indexes.sources() if indexes else ():
            steps.append((getattr(sources, family), partial(_read_for_index, name)))
        for fields, step in steps:
            for field in fields:
                self.plan.add(field, step)
        for field in table.holding.library:
            self.holding_plan.add(field, _read_library)
        for rule in table.holding.copies:
            for field in rule.fields:
                self.holding_plan.add(field, self._copy_reader(rule))

    def title(self, dialect: Dialect) -> Title | Deletion:
        title = _run(self.plan, dialect)
        values, header_id = title.values, dialect.record.header_id
        identifier = _pop_first(values, "id")
        title.aliases = values.pop("aliases", [])
        if header_id and header_id != identifier:
            title.aliases.append(header_id)
        if dialect.is_deleted():
            if not identifier and not title.aliases:
                raise RecordError("a deletion notice that names no record")
            return Deletion(identifier, title.aliases)
        title.title = _pop_first(values, "title")
        title.id = identifier or header_id or _made_up_id(title, dialect)
        title.aliases += dialect.own_numbers(title.id)
        title.parent = _pop_first(values, "parent")
        if year := _pop_first(values, "year"):
            title.year = int(year) if year.isdecimal() else None
        return title

    def holding(self, dialect: Dialect) -> Holding:
        found = _run(self.holding_plan, dialect)
        title, is_deleted = found.first("title") or "", dialect.is_deleted()
        if not title and not (is_deleted and found.first("id")):
            raise RecordError("a holdings record that names no title")
        identifier = found.first("id") or MADE_UP_ID + _digest(dialect)
        header_id = dialect.record.header_id
        harvested_as = header_id if header_id and is_oai_identifier(header_id) else None
        return Holding(identifier, title, [] if is_deleted else found.copies, harvested_as)

    def _read_classes(self, rule: ClassRule, draft: _Draft, field: Field, at: Selector) -> None:
        scheme = rule.scheme
        if scheme[:1] == "$":
            scheme = plain_text(field.get(scheme[1:]) or "").lower()
            scheme = self._scheme_names.get(scheme, scheme)
            if scheme[:3] == "ddc" and _DDC_WITH_EDITION.fullmatch(scheme):
                scheme = "ddc"
        classes = draft.dialect.classes(field, scheme, at.values(field)) if scheme else []
        label = rule.label and plain_text(field.get(rule.label[1:]) or "")
        uri = rule.uri and _first_uri(field, rule.uri[1:])
        if uri and scheme and not classes:
            classes = draft.dialect.classes(field, scheme, [re.split("[#/]", uri)[-1]])
        for entry in classes:
            if scheme == "bk" and (match := _BK_WITH_CAPTION.match(entry.notation or "")):
                entry.notation, entry.label = match[1], entry.label or match[2] or None
            elif scheme == "ddc" and entry.notation:
                entry.notation = ddc_number(entry.notation)
            if len(classes) == 1:
                entry.label, entry.uri = entry.label or label or None, uri
        draft.title.classes += classes

    def _copy_reader(self, rule: CopyRule) -> _Step:
        finders = [
            (name, subfield_finder(code, bare_is_a=self._family == "mab"))
            for name in ("mark", "library", "location", "loan", "url")
            for code in (getattr(rule, name) or "")[1:]
        ]
        find_end = subfield_finder(rule.mark_end[1:]) if rule.mark_end else None
        find_all = subfield_finder(rule.mark[1:]) if rule.more_marks and rule.mark else None
        find_sigil = subfield_finder(rule.sigil[1:]) if rule.sigil else None

        def read(draft: _Draft, field: Field, at: Selector) -> None:
            content, number = field[2], (field[0], field[1], draft.library)
            if rule.stand_in and draft.copy == number:
                return
            found: dict[str, str | None] = {}
            for name, find in finders:
                if name not in found and (values := find(content)):
                    text = plain_text(values[0])
                    if text and text != _NO_VALUE:
                        found[name] = text
            if find_end and (mark := found.get("mark")):
                if found.get("location") == mark:
                    del found["location"]
                ends = (end for end in map(plain_text, find_end(content)) if end and end != mark)
                found["mark"] = " ".join((mark, *ends))
            if field[0] == "H52" and (library := draft.dialect.library_of(field)):
                found["library"] = library
            if found:
                found.setdefault("library", draft.library)
                copies = draft.summaries if rule.summary else draft.title.copies
                if find_sigil and not found["library"] and (sigils := find_sigil(content)):
                    sigil = plain_text(sigils[0])
                    found["library"] = rule.ilns.get(sigil, sigil) or None
                if draft.stand_in and draft.copy == number:
                    draft.title.copies.pop()
                draft.copy, draft.stand_in = number, rule.stand_in
                copies.append(Copy(**found))
                if find_all:
                    for more in filter(None, map(plain_text, find_all(content)[1:])):
                        copies.append(Copy(**found | {"mark": more}))

        return read


def _run(plan: FieldRules[_Step], dialect: Dialect) -> Title:
    draft = _Draft(dialect)
    for field, selector, step in plan.apply(dialect.fields):
        step(draft, field, selector)
    if draft.summaries:
        marks = {copy.mark for copy in draft.title.copies}
        draft.title.copies += [copy for copy in draft.summaries if copy.mark not in marks]
    return draft.title


def _add_values(plan: FieldRules[_Step], name: str, fields: list[str], kind: Property) -> None:
    for rank, field in enumerate(fields):
        plan.add(field, _value_reader(name, kind, rank))


def _value_reader(name: str, kind: Property, rank: int) -> _Step:
    parse, is_title = READERS.get(kind.read), name == "title"
    is_code, is_url = kind.read == "code", kind.read == "url"

    def read_single(draft: _Draft, field: Field, at: Selector) -> None:
        if draft.ranks.get(name, rank + 1) <= rank:
            return
        clean = draft.dialect.link if is_code else plain_text if is_url else draft.text
        for value in at.values(field):
            for text in parse(value) if parse else (clean(value),):
                if text:
                    whole = _whole_title(draft, text, value, field) if is_title else text
                    draft.values[name], draft.ranks[name] = [whole], rank
                    return

    def read_all(draft: _Draft, field: Field, at: Selector) -> None:
        values = draft.values
        clean = draft.dialect.link if is_code else plain_text if is_url else draft.text
        for value in at.values(field):
            for text in parse(value) if parse else (clean(value),):
                if text and name not in values:
                    values[name] = [text]
                elif text and text not in values[name]:
                    values[name].append(text)

    def read_texts(draft: _Draft, field: Field, at: Selector) -> None:
        for value in at.values(field):
            if text := draft.text(value):
                if name not in draft.values:
                    draft.values[name] = [text]
                elif text not in draft.values[name]:
                    draft.values[name].append(text)

    if kind.single:
        return read_single
    return read_all if parse or is_code or is_url else read_texts


def _whole_title(draft: _Draft, text: str, value: str, field: Field) -> str:
    """Also notes how the title sorts."""
    whole = draft.dialect.with_section(text, field)
    sort_text = draft.dialect.sort_text(value, field)
    draft.title.sort_title = sort_text + whole[len(text) :] if sort_text != text else None
    return whole


def _read_for_index(name: str, draft: _Draft, field: Field, at: Selector) -> None:
    for text in indexed_texts(name, draft.dialect, field, at):
        draft.title.indexed.setdefault(name, []).append(text)


def _read_library(draft: _Draft, field: Field, at: Selector) -> None:
    draft.library = plain_text("".join(at.values(field)[:1])) or None


def _read_agent(rule: AgentRule, draft: _Draft, field: Field, at: Selector) -> None:
    if reference := draft.dialect.name(field, rule.kind):
        role = field.get("4") if "\x1f4" in field.content else None
        draft.title.agents.append(Agent(reference, rule.creator or role == "aut", role))


def _read_headings(rule: HeadingRule, draft: _Draft, field: Field, at: Selector) -> None:
    if draft.last_field is field:  # the first rule that fits counts
        return
    dialect, draft.last_field = draft.dialect, field
    for heading in dialect.headings(field, rule.kind):
        if rule.chain:
            within = field.indicator if rule.chain == "occurrence" else None
            key = (field.tag, dialect.chain_key(field) if rule.chain == "first-digit" else within)
            heading.chain = draft.chains.setdefault(key, len(draft.chains) + 1)
        dialect.add_heading(draft.title.headings, heading, field)


def _read_notations(rule: NotationRule, draft: _Draft, field: Field, at: Selector) -> None:
    dialect = draft.dialect
    for entry in dialect.classes(field, rule.scheme, at.values(field)):
        notation = Notation(entry.notation, entry.ppn, draft.library, rule.scheme, rule.derived)
        draft.title.notations.append(notation)


def _first_uri(field: Field, code: str) -> str | None:
    if "://" not in field.content:
        return None
    values = (value.removeprefix("(uri)") for found, value in field.subfields if found == code)
    return next((plain_text(value) for value in values if "://" in value), None)


def _pop_first(values: dict[str, list[str]], name: str) -> str | None:
    found = values.pop(name, None)
    return found[0] if found else None


def _made_up_id(title: Title, dialect: Dialect) -> str:
    if not title.title:
        raise RecordError("it has neither an identifier nor a title")
    return MADE_UP_ID + _digest(dialect)


def _digest(dialect: Dialect) -> str:
    content = plain_text("\n".join("".join(field) for field in dialect.fields))
    return hashlib.sha256(content.encode()).hexdigest()[:16]
