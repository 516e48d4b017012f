"""Titles as MAB2. Added headings fill a free chain, whose source field names who gave them."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby

from enrich.catalog import Catalog
from enrich.catalog.record_lookup import RecordLookup
from enrich.export.field_layout import before_sort_title, field_of, merged
from enrich.export.readers import Warn
from enrich.export.record_writer import RecordWriter
from enrich.export.subjects import ClassEntry, HeadingEntry, SubjectEntries
from enrich.identifiers import GND_AGENCIES, K10PLUS, with_agency
from enrich.mapping.dialects.mab import PART, is_inherited, is_plainly_gnd
from enrich.model.enrichment import EnrichedTitle, Enrichment, LinkedAgent
from enrich.records import Field, Record
from enrich.records.model import NON_SORT_END, NON_SORT_START, SUBFIELD

_CHAINS = range(902, 948, 5)  # each is followed by its permutation patterns and its source
_CHAIN_LENGTH = 10
_FREE_TERM, _EXPANSION = "710", "952"
_EXPANDED_HERE = ("5", "ENRICH")
_NUMBER_COLUMNS = 20
_TYPES: dict[str | None, str] = {
    "subject": "s", "place": "g", "person": "p", "body": "k",
    "event": "k", "work": "t", "form": "f", "time": "z",
}  # fmt: skip
_FREE_TERM_TYPES: dict[str | None, str] = {
    "subject": "a", "place": "b", "person": "c", "body": "d",
    "event": "d", "form": "f", "time": "z",
}  # fmt: skip


class MabWriter(RecordWriter):
    family = "mab"

    def __init__(
        self,
        catalog: Catalog,
        records: RecordLookup,
        warn: Warn | None = None,
        expand: bool = False,
    ) -> None:
        super().__init__(catalog, records, warn)
        self._expand = expand
        self._authority = lru_cache(1 << 14)(self.entries.linker.authority)

    def id_field(self, identifier: str) -> Field:
        return Field("001", " ", identifier)

    def enriched(self, record: Record, title: EnrichedTitle, source: Record) -> list[Field]:
        fields = self._without_marked(self.without_terms(record.fields), title.enrichment)
        # Aleph puts even the identifier in a subfield, and expects the same of a heading.
        is_aleph = any(f.tag == "001" and f.content.startswith(SUBFIELD) for f in fields)
        headings, classes = self.entries.added(title.enrichment)
        chains = []
        for _, of_source in groupby(sorted(headings, key=_mark), key=_mark):
            entries = list(of_source)
            starts = range(0, len(entries), _CHAIN_LENGTH)
            chains += [entries[start : start + _CHAIN_LENGTH] for start in starts]
        free = _free_chains(fields)
        new = [self._class_field(entry, is_aleph) for entry in classes]
        for tag, chain in zip(free, chains, strict=False):
            new += _chain_fields(tag, chain, is_aleph)
        new += (_free_term(entry, is_aleph) for chain in chains[len(free) :] for entry in chain)
        new += self._expansions(title, fields) if self._expand else ()
        return merged(fields, new) + self.term_fields(title, fields, " ")

    def convert(self, title: EnrichedTitle, source: Record) -> Record:
        description, values = title.description, self.values(title)
        if skipped := before_sort_title(description.title, description.sort_title):
            words = skipped.rstrip()
            rest = f"{skipped[len(words) :]}{description.sort_title}"
            values["title"] = [f"{NON_SORT_START}{words}{NON_SORT_END}{rest}"]
        fields = [self.id_field(title.id), Field("030", " ", "z|1u")]
        fields += self.layout.core_fields(values)
        fields += self._agent_fields(title)
        fields += self._own_subjects(title.id, self.entries.own(title))
        for notation in self.notations(title):
            scheme = None if notation.scheme == "local" else f"local-{notation.scheme}"
            subfields = [("a" if scheme else "", notation.text), ("2", scheme)]
            fields.append(field_of("700", " ", subfields))
        for copy in description.copies:
            if copy.library:
                parts = [("a", copy.library), ("b", copy.location), ("c", copy.mark)]
                fields.append(field_of("088", " ", parts))
            elif copy.mark:
                fields.append(Field("544", " ", copy.mark))
        fields.sort(key=lambda field: field.tag)
        return Record("mab", fields, f"00000nM2.01200024      {'u' if description.parent else 'h'}")

    def _own_subjects(self, identifier: str, own: SubjectEntries) -> Iterator[Field]:
        chains: dict[int | None, list[HeadingEntry]] = {}
        for entry in own.headings:
            chains.setdefault(entry.chain, []).append(entry)
        singles = chains.pop(None, [])
        for chain in chains.values():
            singles += chain[_CHAIN_LENGTH:]
        if any(len(chain) > _CHAIN_LENGTH for chain in chains.values()):
            self.warn(identifier, f"a MAB2 chain has {_CHAIN_LENGTH} links; the rest are in 710")
        cut = [chain[:_CHAIN_LENGTH] for chain in chains.values()]
        for tag, chain in zip(_CHAINS, cut, strict=False):
            yield from _chain_fields(tag, chain, False)
        if beyond := cut[len(_CHAINS) :]:
            self.warn(
                identifier, f"MAB2 has {len(_CHAINS)} chains; the others' headings are in 710"
            )
        singles += (entry for chain in beyond for entry in chain)
        yield from (_free_term(entry, False) for entry in singles)
        yield from (self._class_field(entry, False) for entry in own.classes)
        origins = [each.origin for each in own.headings] + [each.origin for each in own.classes]
        if any(origin.machine_made for origin in origins):
            self.warn(identifier, "MAB2 cannot say which of its subjects a machine proposed")

    def _without_marked(self, fields: list[Field], enrichment: Enrichment) -> list[Field]:
        marks, gone = self.entries.marks_in(enrichment), set()
        own = [field for field in fields if field.tag >= "700" and not is_inherited(field)]
        for field in own:
            if field.tag == _EXPANSION:
                is_ours = _EXPANDED_HERE in field.subfields
            elif not any(mark in field.content for mark in marks):
                continue
            elif field.tag.isdecimal() and (start := int(field.tag) - 2) in _CHAINS:
                chain = [each for each in own if str(start) <= each.tag <= field.tag]
                sources = [each for each in chain if each.tag == field.tag]
                links = [each for each in chain if each.tag == str(start)]
                ours = [each for each in links if self.recomputed(each, enrichment, sources)]
                gone.update(chain if ours and ours == links else ours)
                continue
            else:
                is_ours = self.recomputed(field, enrichment)
            if is_ours:
                gone.add(field)
        return [field for field in fields if field not in gone] if gone else fields

    def _class_field(self, entry: ClassEntry, is_aleph: bool) -> Field:
        tag, indicator, is_shared = self.layout.class_field(entry.scheme)
        text = _marked(entry.notation or "", entry.origin.mark)
        link = with_agency(K10PLUS, entry.ppn) if entry.ppn and not entry.notation else None
        more = [("0", entry.uri), ("9", link), ("2", entry.scheme if is_shared else None)]
        code = "a" if is_aleph or any(value for _, value in more) else ""
        return field_of(tag, indicator, [(code, text), *more])

    def _agent_fields(self, title: EnrichedTitle) -> Iterator[Field]:
        by_start: dict[int, list[LinkedAgent]] = {100: [], 200: []}
        for agent in title.enrichment.agents:
            by_start[200 if agent.kind in ("body", "event") else 100].append(agent)
        for start, agents in by_start.items():
            for place, agent in enumerate(agents):
                # The 25 tags of a series end with 196, which then repeats and holds the numbers.
                tag, is_last = start + 4 * min(place, 24), place >= 24
                number = agent.gnd and with_agency(GND_AGENCIES[0], agent.gnd)
                indicator = " " if agent.creator and not place else "a" if agent.creator else "b"
                if is_last or not agent.label:
                    yield field_of(str(tag), indicator, [("a", agent.label), ("9", number)])
                    continue
                yield Field(str(tag), indicator, agent.label)
                if agent.gnd:
                    yield Field(str(tag + 2), "a", agent.gnd)

    def _expansions(self, title: EnrichedTitle, fields: list[Field]) -> Iterator[Field]:
        """A 952 for each area code and variant name of the linked records, unless it is there."""
        seen = {value for f in fields if f.tag == _EXPANSION for _, value in f.subfields}
        for subject in title.enrichment.subjects:
            if subject.concept and not subject.derivation:
                authority = self._authority(subject.concept)
                for text in (*authority.areas, *authority.variants):
                    if text not in seen:
                        seen.add(text)
                        yield Field.of(_EXPANSION, " ", [("a", text), _EXPANDED_HERE])


def _mark(entry: HeadingEntry) -> str:
    return entry.origin.mark or ""


def _marked(text: str, mark: str | None) -> str:
    return f"{text}{PART}{mark or ''}" if mark or PART in text else text


def _free_chains(fields: list[Field]) -> list[int]:
    taken = {int(field.tag) for field in fields if field.tag.isdecimal()}
    return [tag for tag in _CHAINS if taken.isdisjoint(range(tag, tag + 3))]


def _chain_fields(tag: int, chain: list[HeadingEntry], is_aleph: bool) -> Iterator[Field]:
    for entry in chain:
        # A chain has no letter for an unknown type: a blank would continue the heading before.
        letter = _TYPES.get(entry.kind, "s")
        if is_aleph:
            code = "a" if not entry.kind else "e" if entry.kind == "event" else letter
            yield field_of(str(tag), " ", [(code, entry.label), *_numbers(entry)])
        else:
            yield _on_tape(str(tag), letter, entry, entry.label or "")
    marks = dict.fromkeys(map(_mark, chain))
    # A chain that is partly the record's own must not pass for one that was added.
    if any(marks) and (len(marks) == 1 or "" not in marks):
        sources = dict.fromkeys(part for mark in marks for part in mark.split(";"))
        yield field_of(str(tag + 2), "a", [("a" if is_aleph else "", PART.join(sources))])


def _free_term(entry: HeadingEntry, is_aleph: bool) -> Field:
    text = _marked(entry.label or "", entry.origin.mark)
    indicator = _FREE_TERM_TYPES.get(entry.kind, " ")
    if is_aleph:
        return field_of(_FREE_TERM, indicator, [("a", text), *_numbers(entry)])
    # The flags and the bar belong to the chains; here they only shield text that looks like them.
    if not _numbers(entry) and text[:1].isalpha() and "!" not in text:
        return Field(_FREE_TERM, indicator, text)
    return _on_tape(_FREE_TERM, indicator, entry, text)


def _numbers(entry: HeadingEntry) -> list[tuple[str, str]]:
    links = (with_agency(GND_AGENCIES[0], entry.gnd),) if entry.gnd else entry.links
    return [("9", link) for link in links]


def _on_tape(tag: str, indicator: str, entry: HeadingEntry, text: str) -> Field:
    """Two flags, then the number in 20 columns or a bar in its place, then the term."""
    numbers = [number for _, number in _numbers(entry)]
    if not numbers:
        return Field(tag, indicator, f"  |{text}")
    if entry.gnd and is_plainly_gnd(entry.gnd, entry.kind):
        numbers = [entry.gnd]
    if entry.gnd and entry.label and len(numbers[0]) < _NUMBER_COLUMNS:
        return Field(tag, indicator, f"  {numbers[0]:{_NUMBER_COLUMNS}}{text}")
    return field_of(tag, indicator, [("a", text), *_numbers(entry)])
