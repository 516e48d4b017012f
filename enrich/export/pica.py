"""Titles as PICA+ and as PICA Patch. What was added carries its source in `$A`."""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from itertools import groupby

from enrich.export.field_layout import before_sort_title, field_of, merged
from enrich.export.home_catalog import home_catalog
from enrich.export.ledger import Changes, Ledger
from enrich.export.pica_fields import (
    CHAIN,
    OCCURRENCES,
    SINGLE,
    as_text,
    bare,
    class_field,
    heading_field,
    source_of,
)
from enrich.export.pica_links import LIBRARY, PositionLinks, blocks_of
from enrich.export.pica_subjects import MarkedFields, PicaSubjects
from enrich.export.record_writer import RecordWriter
from enrich.identifiers import split_agency, with_agency
from enrich.mapping.dialects.base import LOCAL
from enrich.mapping.dialects.pica import split_link
from enrich.mapping.field_values import split_at_sort_mark
from enrich.mapping.title_fields import MADE_UP_ID
from enrich.model.enrichment import EnrichedTitle, Enrichment, LinkedAgent
from enrich.model.title import Heading, Title
from enrich.records import Field, Record
from enrich.records.model import SUBFIELD

Patch = list[tuple[str, Field]]

_MOST_COPIES = 999  # an occurrence has three digits
_CONVERTED_HERE = ("v", "catalog-enrich")


class PicaWriter(RecordWriter):
    family = "pica"

    def id_field(self, identifier: str) -> Field:
        if identifier.startswith(MADE_UP_ID):
            return _foreign_id(identifier, LOCAL)
        return Field.of("003@", "", [("0", identifier)])

    def source(self, title: EnrichedTitle, *, is_written: bool = False) -> Record:
        loaded = super().source(title)
        is_pica3 = is_written and loaded.family == "pica3"
        if is_pica3 and (unknown := self.mapper.pica3.unknown_tags(loaded)):
            self.warn(title.id, f"left out PICA3 {', '.join(unknown)}: not in mappings/pica3.toml")
        return self.as_pica_plus(loaded)

    def as_pica_plus(self, record: Record) -> Record:
        """Converts PICA3, and leaves other formats as they are."""
        if record.family != "pica3":
            return record
        record = self.mapper.pica3.to_pica(record)
        record.fields.sort(key=lambda field: field.tag[0] != "0")
        return record

    def enriched(self, record: Record, title: EnrichedTitle, source: Record) -> list[Field]:
        marked = self._subjects.now(title, source)
        self._warn_without_chain(title, marked)
        waiting, kept = set(marked.wanted.values()), []
        for field in record.fields:
            # A field that the record has twice stays twice only if it is not ours.
            if not (field.tag.startswith("04") and source_of(field)) or field in waiting:
                kept.append(field)
                waiting.discard(field)
            elif not self.recomputed(field, title.enrichment) and bare(field) in marked.wanted:
                kept.append(field)
        new = sorted((f for f in marked.wanted.values() if f in waiting), key=lambda f: f[:2])
        fields = merged(kept, new)
        if source.family != self.family or marked.home in (self.layout.target, LOCAL):
            return self._links.linked(fields, title, bare=False)
        self.warn_of_decisions(title)
        return fields

    def _unsent(self, title: EnrichedTitle, source: Record, ledger: Ledger) -> Changes | None:
        return self._changes(title, source, self._subjects.now(title, source), ledger)

    def exported_until(self, title: EnrichedTitle, entry: int) -> Changes:
        return self._subjects.since(title, self.source(title), entry)[1].in_all()

    def name_of(self, field: Field) -> str:
        linker, written = self.entries.linker, field.content.replace(SUBFIELD, "$")
        for said in self.said_by(field):
            if isinstance(said, Heading):
                concept = linker.link(said.reference, False).concept
                name = said.reference.label or (concept and linker.concept(concept).label)
            else:
                term = linker.term(said.scheme, said.notation, said.ppn)
                name = said.notation or (term.notation if term else None)
            if name:
                return f"{name} ({said.mark})"
        return f"{field.tag} {written}"

    def changes(self, title: EnrichedTitle, since: int | None) -> Changes | None:
        """Returns the changes since that entry of the history, or since the record was loaded."""
        if since is None:
            return self.unsent(title, Ledger())
        source = self.source(title)
        return self._changes(title, source, *self._subjects.since(title, source, since))

    def patch(self, title: EnrichedTitle, changes: Changes) -> Patch:
        return _in_order([(" ", self.id_field(title.id)), *_lines(changes)])

    def link_patches(self, title: EnrichedTitle, before: Enrichment | None) -> list[Patch]:
        """A patch holds one level, so one names the title and the next changes a local block."""
        source = self.source(title)
        record = source if source.family == self.family else self.convert(title, source)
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
        home = home_catalog(source, title.id, self.layout.target)
        if patches and self._is_targets(title, home, True):
            return [[(" ", self.id_field(title.id))], *patches]
        return []

    def convert(self, title: EnrichedTitle, source: Record) -> Record:
        description = title.description
        values = {
            name: [*map(as_text, texts)] if name not in ("url", "parent") else texts
            for name, texts in self.values(title).items()
        }
        if skipped := before_sort_title(description.title, description.sort_title):
            # The mark is one only where no letter stands before it.
            marked = f"{skipped}@{description.sort_title}"
            values["title"] = [marked] if split_at_sort_mark(marked)[0] else values["title"]
        home = home_catalog(source, title.id, self.layout.target)
        is_foreign = home != self.layout.target
        fields = [
            Field.of("002@", "", [("0", "Afu" if description.parent else "Aau")]),
            _foreign_id(title.id, home) if is_foreign else self.id_field(title.id),
            *(_unlinked(f, home) if is_foreign else f for f in self.layout.core_fields(values)),
            *_agent_fields(title.enrichment.agents),
            *self.own_subject_fields(title),
        ]
        if max(Counter(c.library for c in description.copies).values(), default=0) > _MOST_COPIES:
            self.warn(title.id, f"its copies beyond {_MOST_COPIES} share the last occurrence")
        if len({each.chain for each in description.headings} - {None}) > len(OCCURRENCES):
            self.warn(title.id, f"PICA has {len(OCCURRENCES)} chains; other headings are in 044L")
        fields.sort(key=lambda field: field[:2])
        for placement in title.enrichment.placements:
            if self.entries.trees[placement.tree].is_thesaurus:
                for placed in (p for p in placement.placed if not (p.by_hand or p.derivation)):
                    self.warn(title.id, f'PICA has no field for its term "{placed.text}"')
        return Record("pica", [*fields, *_local_fields(description)])

    def own_subject_fields(self, title: EnrichedTitle) -> list[Field]:
        """Returns the headings and classes of a record in another format."""
        own, target = self.entries.own(title), self.layout.target
        fields = [class_field(entry, self.layout, target) for entry in own.classes]
        chains = dict.fromkeys(e.chain for e in own.headings if not e.origin.machine_made)
        occurrences = dict(zip(filter(None, chains), OCCURRENCES, strict=False))
        for entry in own.headings:
            field = heading_field(entry, target, typed=True)
            if entry.origin.machine_made:
                fields.append(field._replace(indicator=OCCURRENCES[-1]))
            elif entry.chain in occurrences:
                fields.append(Field(CHAIN, occurrences[entry.chain or 0], field.content))
            else:
                fields.append(field._replace(tag=SINGLE))
        return fields

    @cached_property
    def _links(self) -> PositionLinks:
        return PositionLinks(self)

    @cached_property
    def _subjects(self) -> PicaSubjects:
        return PicaSubjects(self)

    def _is_targets(self, title: EnrichedTitle, home: str, has_changes: bool) -> bool:
        target = self.layout.target
        if home != target and has_changes:
            why = f"its number is one of {home}" if home != LOCAL else "it has no PPN"
            hint = "; --to marc needs no PPN" if home == LOCAL else ""
            self.warn(title.id, f"left out, as {why}, and the target catalog is {target}{hint}")
        return home == target

    def _changes(
        self, title: EnrichedTitle, source: Record, marked: MarkedFields, ledger: Ledger
    ) -> Changes | None:
        changes = ledger.changes(marked.in_record, marked.wanted)
        if not self._is_targets(title, marked.home, any(changes)):
            return None
        self._warn_without_chain(title, marked)
        if source.family != self.family and (lost := title.enrichment.withdrawn):
            self.warn(title.id, f"it did not come as PICA; remove by hand: {'; '.join(lost)}")
        return changes if any(changes) else None

    def _warn_without_chain(self, title: EnrichedTitle, marked: MarkedFields) -> None:
        if marked.without_chain:
            names = "; ".join(each.label or each.gnd or "?" for each in marked.without_chain)
            self.warn(title.id, f"none of its ten chains is free; left out: {names}")

    def _block_patch(self, block: list[Field], lines: Patch) -> Patch:
        lines = [line for line in lines if line[0] == "+" or line[1].tag != LIBRARY]
        is_named = any(field.tag == LIBRARY for _, field in lines)
        name = [(" ", field) for field in block[:1] if field.tag == LIBRARY and not is_named]
        return _in_order([*name, *lines]) if lines else []


def _difference(then: list[Field], now: list[Field]) -> Patch:
    old, new = (dict.fromkeys(map(_without_expansion, fields)) for fields in (then, now))
    return _lines(Changes([f for f in old if f not in new], [f for f in new if f not in old]))


def _without_expansion(field: Field) -> Field:
    if "\x1f9" not in field.content:
        return field
    kept = ((c, split_link(v)[0] if c == "9" else v) for c, v in field.subfields if c != "8")
    return field_of(field.tag, field.indicator, kept)


def _lines(changes: Changes) -> Patch:
    return [("-", field) for field in changes.removed] + [("+", field) for field in changes.added]


def _in_order(patch: Patch) -> Patch:
    """PICA Patch wants its lines sorted by tag, occurrence and sign."""
    return sorted(patch, key=lambda line: (line[1][0], line[1][1], " -+".index(line[0])))


def _foreign_id(identifier: str, home: str) -> Field:
    """003@ is for the target catalog's numbers, where this one would name another book."""
    return Field.of("006X", "", [("i", home), ("0", identifier), _CONVERTED_HERE])


def _unlinked(field: Field, home: str) -> Field:
    """Turns a link by another catalog's number into a provisional one."""
    subfields = (
        ("7", with_agency(home, split_agency(value)[1])) if code == "9" else (code, value)
        for code, value in field.subfields
    )
    return Field.of(field.tag, field.indicator, subfields)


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
        number = f"{min(copies[library], _MOST_COPIES):02}"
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
