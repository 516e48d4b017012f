"""Titles as PICA+ and as PICA Patch. What was added carries its source in `$A`."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from itertools import groupby

from enrich.export.field_layout import Subfields, before_sort_title, field_of, merged
from enrich.export.pica_links import LIBRARY, PositionLinks, blocks_of
from enrich.export.record_writer import RecordWriter
from enrich.export.subjects import PPN, ClassEntry, HeadingEntry, Origin
from enrich.identifiers import DNB, K10PLUS, split_agency
from enrich.mapping.dialects.pica import TYPE_BEFORE_TEXT, Pica
from enrich.mapping.field_values import split_at_sort_mark
from enrich.mapping.title_fields import MADE_UP_ID
from enrich.model.enrichment import EnrichedTitle, Enrichment, LinkedAgent
from enrich.model.title import Class, Heading, Title
from enrich.records import Field, Record

Patch = list[tuple[str, Field]]

_TYPES: dict[str | None, str] = {
    "subject": "s", "place": "g", "person": "p", "body": "k",
    "event": "e", "work": "t", "form": "f", "time": "z",
}  # fmt: skip
_SOURCE = re.compile(r"\x1fA\s*([^\x1f]*?)\s*(?=\x1f|$)")


class PicaWriter(RecordWriter):
    family = "pica"

    def id_field(self, identifier: str) -> Field:
        return Field.of("003@", "", [("0", identifier)])

    def source(self, title: EnrichedTitle) -> Record:
        record = super().source(title)
        if record.family != "pica3":
            return record
        if unknown := self.mapper.pica3.unknown_tags(record):
            self.warn(title.id, f"left out PICA3 {', '.join(unknown)}: not in mappings/pica3.toml")
        record = self.mapper.pica3.to_pica(record)
        record.fields.sort(key=lambda field: field.tag[0] != "0")
        return record

    def enriched(self, record: Record, title: EnrichedTitle) -> list[Field]:
        fields = self._with_subjects(record, title.enrichment, bare=False)
        return self._links.linked(fields, title, bare=False)

    def patch(self, title: EnrichedTitle, before: Enrichment | None) -> list[Patch]:
        """The changes to headings and classes since `before`, or since the record was loaded."""
        record = self.stored(title)
        if record is None:
            record = Record("pica", [])
            if lost := title.enrichment.withdrawn:
                self.warn(title.id, f"it did not come as PICA; remove by hand: {'; '.join(lost)}")
        then = self._with_subjects(record, before, bare=True) if before else record.fields
        lines = _difference(then, self._with_subjects(record, title.enrichment, bare=True))
        return [[self._name_line(record, title), *lines]] if self._can_name(title, lines) else []

    def link_patches(self, title: EnrichedTitle, before: Enrichment | None) -> list[Patch]:
        """A patch holds one level, so one names the title and the next changes a local block."""
        record = self.stored(title) or self.convert(title)
        then = record.fields
        if before:
            earlier = EnrichedTitle(title.description, before)
            then = self._links.linked(then, earlier, bare=True)
        old = {block.library: block.fields for block in blocks_of(then)}
        patches = []
        for block in blocks_of(self._links.linked(record.fields, title, bare=True)):
            lines = _difference(old.pop(block.library, []), block.fields)
            patches.append(self._block_patch(block.fields, lines))
        patches += [self._block_patch(fields, _difference(fields, [])) for fields in old.values()]
        patches = [patch for patch in patches if patch]
        return (
            [[self._name_line(record, title)], *patches] if self._can_name(title, patches) else []
        )

    def convert(self, title: EnrichedTitle) -> Record:
        description, own = title.description, self.entries.own(title.description)
        values = {
            name: [*map(_as_text, texts)] if name not in ("url", "parent") else texts
            for name, texts in self.values(title).items()
        }
        if skipped := before_sort_title(description.title, description.sort_title):
            # The mark is one only where no letter stands before it.
            marked = f"{skipped}@{description.sort_title}"
            values["title"] = [marked] if split_at_sort_mark(marked)[0] else values["title"]
        fields = [
            Field.of("002@", "", [("0", "Afu" if description.parent else "Aau")]),
            self.id_field(title.id),
            *self.layout.core_fields(values),
            *_agent_fields(title.enrichment.agents),
            *(self._class_field(entry, K10PLUS, bare=False) for entry in own.classes),
        ]
        chains = list(dict.fromkeys(entry.chain for entry in own.headings if entry.chain))[:100]
        for entry in own.headings:
            number = chains.index(entry.chain) if entry.chain in chains else None
            tag, occurrence = "044L" if number is None else "044K", f"{number:02}" if number else ""
            fields.append(field_of(tag, occurrence, _own_heading(entry)))
        fields.sort(key=lambda field: field[:2])
        for placement in title.enrichment.placements:
            if self.entries.trees[placement.tree].is_thesaurus:
                for placed in (p for p in placement.placed if not (p.by_hand or p.derivation)):
                    self.warn(title.id, f'PICA has no field for its term "{placed.text}"')
        return Record("pica", [*fields, *_local_fields(description)])

    @cached_property
    def _links(self) -> PositionLinks:
        return PositionLinks(self)

    def _with_subjects(self, record: Record, enrichment: Enrichment, *, bare: bool) -> list[Field]:
        """A marked field that still holds stays as it is, so that a patch does not touch it."""
        headings, classes = self.entries.added(enrichment)
        agency = _agency(record) if headings or classes else ""
        missing: list[HeadingEntry | ClassEntry] = [*headings, *classes]
        kept = []
        for field in record.fields:
            if said := self._said_by(field):
                found = [entry for entry in missing if _says(said[0], entry, agency)]
                if not found or said[1:]:
                    continue
                missing.remove(found[0])
            kept.append(field)
        return merged(
            kept,
            (
                field_of("044K", "", _heading(entry, agency, bare=bare))
                if isinstance(entry, HeadingEntry)
                else self._class_field(entry, agency, bare=bare)
                for entry in missing
            ),
        )

    def _said_by(self, field: Field) -> list[Heading | Class]:
        if "\x1fA" not in field.content:
            return []
        sources = _SOURCE.findall(field.content)
        return [] if self.entries.marks.isdisjoint(sources) else self.marked(field)

    def _class_field(self, entry: ClassEntry, agency: str, *, bare: bool) -> Field:
        tag, occurrence, is_shared = self.layout.class_field(entry.scheme)
        ppn = _class_link(entry, agency)
        subfields = [("b", entry.scheme if is_shared else None), ("9", ppn)]
        if not (bare and ppn):
            subfields += [("a", entry.notation), ("j", entry.label)]
        subfields.append(("u", entry.uri if is_shared else None))
        return field_of(tag, occurrence, [*subfields, *_source(entry.origin)])

    def _can_name(self, title: EnrichedTitle, changes: Patch | list[Patch]) -> bool:
        if changes and title.id.startswith(MADE_UP_ID):
            self.warn(title.id, "left out, as a patch cannot name a record without a PPN")
            return False
        return bool(changes)

    def _name_line(self, record: Record, title: EnrichedTitle) -> tuple[str, Field]:
        own = (field for field in record.fields if field.tag == "003@")
        return " ", next(own, self.id_field(title.id))

    def _block_patch(self, block: list[Field], lines: Patch) -> Patch:
        lines = [line for line in lines if line[0] == "+" or line[1].tag != LIBRARY]
        is_named = any(field.tag == LIBRARY for _, field in lines)
        name = [(" ", field) for field in block[:1] if field.tag == LIBRARY and not is_named]
        return [*name, *lines] if lines else []


def _difference(then: list[Field], now: list[Field]) -> Patch:
    old, new = dict.fromkeys(then), dict.fromkeys(now)
    return [("-", f) for f in old if f not in new] + [("+", f) for f in new if f not in old]


def _agency(record: Record) -> str:
    """Whose PPNs the record's links are. Without any sign of it, those of K10plus."""
    if agency := Pica(record).agency():
        return agency
    return DNB if any("\x1fAgnd\x1f0" in field.content for field in record.fields) else K10PLUS


def _class_link(entry: ClassEntry, agency: str) -> str | None:
    return entry.ppn if agency == K10PLUS and PPN.fullmatch(entry.ppn or "") else None


def _says(said: Heading | Class, entry: HeadingEntry | ClassEntry, agency: str) -> bool:
    """Does a field of the record give this very entry, and link it as well as can be done now?"""
    if said.mark != entry.origin.mark:
        return False
    if isinstance(said, Class) and isinstance(entry, ClassEntry):
        if ppn := _class_link(entry, agency):
            return (said.scheme, said.ppn) == (entry.scheme, ppn)
        return (said.scheme, said.notation) == (entry.scheme, entry.notation)
    if isinstance(said, Heading) and isinstance(entry, HeadingEntry):
        reference = said.reference
        numbers = {split_agency(link)[1] for link in reference.links}
        if ppn := entry.number_at(agency):
            return ppn in numbers
        if entry.gnd or reference.gnd:
            return reference.gnd == entry.gnd
        if entry.label:
            return reference.label == entry.label
        return any(split_agency(link)[1] in numbers for link in entry.links)
    return False


def _as_text(text: str) -> str:
    """Only the first `@` marks where sorting starts, so one in front makes the others text."""
    return f"@{text}" if "@" in text and split_at_sort_mark(text)[1] != text else text


def _source(origin: Origin) -> Subfields:
    marks = [("A", mark) for mark in (origin.mark or "").split(";")]
    return [("E", "m"), *marks] if origin.machine_made and not origin.derivation else marks


def _heading(entry: HeadingEntry, agency: str, *, bare: bool) -> Subfields:
    ppn, label = entry.number_at(agency), entry.label and _as_text(entry.label)
    subfields = [("9", ppn)]
    if not (bare and ppn):
        if label and not ppn and TYPE_BEFORE_TEXT.match(label):
            label = f"{_TYPES.get(entry.kind, 's')} {label}"
        # Another catalog's number must not stand in $9, where it would link to a wrong record.
        subfields += [("7", f"gnd/{entry.gnd}")] if entry.gnd else []
        subfields += [("7", link) for link in entry.links if not (ppn or entry.gnd)]
        subfields.append(("z" if entry.kind == "time" and not ppn else "a", label))
    return [*subfields, *_source(entry.origin)]


def _own_heading(entry: HeadingEntry) -> Subfields:
    return [("S", _TYPES.get(entry.kind)), *_heading(entry, K10PLUS, bare=False)]


def _agent_fields(agents: list[LinkedAgent]) -> Iterator[Field]:
    main = next((agent for agent in agents if agent.creator), None)
    for agent in agents:
        is_person = agent.kind not in ("body", "event")
        name = [("a", agent.label)]
        if is_person and agent.label:
            surname, _, forename = agent.label.partition(", ")
            name = [("d", forename), ("a", surname)]
        tag = ("028A", "028C") if is_person else ("029A", "029F")
        role = agent.role or ("aut" if agent.creator else None)
        subfields = [("7", agent.gnd and f"gnd/{agent.gnd}"), *name, ("4", role)]
        yield field_of(tag[agent is not main], "", subfields)


def _local_fields(title: Title) -> Iterator[Field]:
    """A block for each library; what names no library comes before them."""
    fields: list[tuple[str, Field]] = []
    for each in title.notations:
        tag = ("145S", "11" if each.derived else "10") if each.scheme == "ark" else ("145Z", "")
        fields.append((each.library or "", field_of(*tag, [("a", each.text), ("9", each.link)])))
    copies: Counter[str] = Counter()
    for copy in title.copies:
        library = copy.library or ""
        copies[library] += 1
        number = f"{copies[library]:02}"
        if copy.mark or copy.location or copy.loan or not copy.url:
            parts = [("f", copy.location), ("a", copy.mark), ("d", copy.loan), ("x", "00")]
            fields.append((library, field_of("209A", number, parts)))
        if copy.url:
            fields.append((library, field_of("209R", number, [("u", copy.url)])))
    order = {name: n for n, name in enumerate(dict.fromkeys(["", *copies, *dict(fields)]))}
    fields.sort(key=lambda pair: order[pair[0]])
    for library, block in groupby(fields, key=lambda pair: pair[0]):
        if library:
            yield Field.of(LIBRARY, "", [("a", library)])
        yield from (field for _, field in block)
