"""Titles as MARC 21. What was added has a field 883, linked by `$8`, that says by whom."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cached_property, lru_cache
from itertools import count

from enrich.export.field_layout import Subfields, before_sort_title, field_of, merged
from enrich.export.marc_names import IsKnown, split_name
from enrich.export.record_writer import RecordWriter
from enrich.export.subjects import ClassEntry, HeadingEntry, Origin, SubjectEntries
from enrich.identifiers import GND_AGENCIES, K10PLUS, with_agency
from enrich.model.enrichment import EnrichedTitle, Enrichment, LinkedAgent
from enrich.model.title import Kind, Reference
from enrich.rdf.terms import Uris
from enrich.records import Field, Record
from enrich.records.model import NON_SORT_END, NON_SORT_START

_PROVENANCE = "883"
_LINK_NUMBER = re.compile(r"\x1f8([0-9]{1,9})")
_TERM_TAGS: dict[str | None, str] = {"time": "648", "place": "651", "form": "655"}
_CHAIN_TYPES: dict[str | None, tuple[str, str]] = {
    "subject": ("D", "s"), "place": ("D", "g"), "person": ("D", "p"), "body": ("D", "b"),
    "event": ("D", "f"), "work": ("D", "u"), "time": ("A", "z"), "form": ("A", "f"),
}  # fmt: skip
# A place that acts is a jurisdiction, and so a body.
_AGENT_KINDS: dict[str | None, Kind] = {"body": "body", "place": "body", "event": "event"}
_SOURCE_CODES = {"bk": "bkl"}


class MarcWriter(RecordWriter):
    family = "marc"

    def id_field(self, identifier: str) -> Field:
        return Field("001", "", identifier)

    def enriched(self, record: Record, title: EnrichedTitle, source: Record) -> list[Field]:
        fields = self._without_marked(self.without_terms(record.fields), title.enrichment)
        added = self.entries.added(title.enrichment)
        if any(added):
            taken = (int(number) for f in fields for number in _LINK_NUMBER.findall(f.content))
            new = self._subject_fields(added, max(taken, default=0) + 1)
            fields = merged(fields, sorted(new, key=lambda field: field.tag))
        return fields + self.term_fields(title, fields, "  ")

    def convert(self, title: EnrichedTitle, source: Record) -> Record:
        description, values = title.description, self.values(title)
        skipped = before_sort_title(description.title, description.sort_title)
        if len(skipped) > 9:
            values["title"] = [f"{NON_SORT_START}{skipped}{NON_SORT_END}{description.sort_title}"]
        agents = list(_agent_fields(title.enrichment.agents, self._is_known))
        has_main_entry = any(field.tag < "2" for field in agents)
        filing = f"{int(has_main_entry)}{len(skipped) if len(skipped) <= 9 else 0}"
        fields = [self.id_field(title.id), _fixed_field(values), *agents]
        for field in self.layout.core_fields(values):
            fields.append(field._replace(indicator=filing) if field.tag == "245" else field)
        fields += self._subject_fields(self.entries.own(title), 1)
        for notation in self.notations(title):
            scheme = None if notation.scheme == "local" else f"local-{notation.scheme}"
            fields.append(field_of("084", "  ", [("a", notation.text), ("2", scheme)]))
        for copy in description.copies:
            parts = [("a", copy.library), ("b", copy.location), ("h", copy.mark), ("u", copy.url)]
            fields.append(field_of("852", "  ", parts))
        fields = sorted((field for field in fields if field.content), key=lambda field: field.tag)
        return Record("marc", fields, "00000nam a2200000uc 4500")

    def notes(self, record: Record) -> Iterator[Field]:
        for field in record.fields:
            if field.tag == _PROVENANCE:
                yield Field.of(*field[:2], (pair for pair in field.subfields if pair[0] != "8"))

    def _without_marked(self, fields: list[Field], enrichment: Enrichment) -> list[Field]:
        marks = self.entries.marks_in(enrichment)
        notes = [field for field in fields if field.tag == _PROVENANCE]
        ours = [note for note in notes if note.get("a") in marks]
        if not ours:
            return fields
        links = _links(ours)
        kept = [
            f
            for f in fields
            if links.isdisjoint(_links([f])) or not self.recomputed(f, enrichment, notes)
        ]
        in_use = _links(field for field in kept if field.tag != _PROVENANCE)
        unused = [note for note in ours if _links([note]) and in_use.isdisjoint(_links([note]))]
        return [field for field in kept if field not in unused]

    def _subject_fields(self, entries: SubjectEntries, first_link: int) -> Iterator[Field]:
        numbers = count(first_link)
        fields = list(_heading_fields(entries.headings, self._is_known))
        fields += [(self._class_field(entry), entry.origin) for entry in entries.classes]
        for field, origin in fields:
            if origin.mark or origin.machine_made:
                link = f"{next(numbers)}\\p"
                yield Field.of(field.tag, field.indicator, [("8", link), *field.subfields])
                yield self._provenance(link, origin)
            else:
                yield field

    def _provenance(self, link: str, origin: Origin) -> Field:
        """Makes the 883. It has no date, since an export must be the same when it is repeated."""
        how = origin.derivation
        tree, _, position = (origin.position or "").partition(":")
        subfields = [
            ("8", link),
            ("a", origin.mark),
            ("c", f"{how.confidence:.3f}" if how and how.confidence is not None else None),
            ("q", self.layout.agency if how or position else None),
            ("u", position and self._uris.position(tree, position)),
            # 883 has no subfield for a note, and MARC leaves $9 to local use.
            ("9", f"{how.method}: {how.evidence}" if how else None),
            ("9", origin.confirmed_by and f"confirmed by: {origin.confirmed_by}"),
        ]
        # A tree's heading is partly a machine's work: a librarian gave it to the position.
        indicator = "0 " if origin.machine_made else "1 " if position else "  "
        return field_of(_PROVENANCE, indicator, subfields)

    @cached_property
    def _uris(self) -> Uris:
        return Uris(self.catalog.settings.base_uri)

    @cached_property
    def _is_known(self) -> IsKnown:
        linker = self.entries.linker

        @lru_cache(1 << 14)
        def is_known(label: str, kind: Kind) -> bool:
            concept = linker.link(Reference(label, kind=kind), True).concept
            return concept is not None and linker.authority(concept).kind == kind

        return is_known

    def _class_field(self, entry: ClassEntry) -> Field:
        tag, indicator, is_shared = self.layout.class_field(entry.scheme)
        subfields = [
            ("a", entry.notation),
            ("0", entry.uri),
            ("0", entry.ppn and with_agency(K10PLUS, entry.ppn)),
            ("2", _SOURCE_CODES.get(entry.scheme, entry.scheme) if is_shared else None),
        ]
        return field_of(tag, indicator, subfields)


def _links(fields: Iterable[Field]) -> set[str]:
    linked = (field for field in fields if "\x1f8" in field.content)
    return {value for field in linked for code, value in field.subfields if code == "8"}


def _gnd(number: str | None) -> Subfields:
    return [("0", number and with_agency(GND_AGENCIES[0], number))]


def _heading_fields(
    entries: list[HeadingEntry], is_known: IsKnown
) -> Iterator[tuple[Field, Origin]]:
    chains = list(dict.fromkeys(entry.chain for entry in entries if entry.chain))
    places: Counter[int] = Counter()
    # An eleventh chain starts at 0 again, so each chain's fields have to stand together.
    for entry in sorted(entries, key=lambda entry: entry.chain or 0):
        name = split_name(entry.label, entry.kind, bool(entry.gnd), is_known, entry.dates)
        subfields = [
            *(name.parts if name else [("a", entry.label)]),
            *_gnd(entry.gnd),
            *(("0", link) for link in entry.links),
        ]
        if entry.chain:
            indicator = f"{chains.index(entry.chain) % 10}{min(places[entry.chain], 9)}"
            places[entry.chain] += 1
            typed = [_CHAIN_TYPES[name.kind if name else entry.kind]] if entry.kind else []
            yield field_of("689", indicator, [*typed, *subfields]), entry.origin
        else:
            tag = "6" + name.ending if name else _TERM_TAGS.get(entry.kind, "650")
            indicator = (name.indicator if name else " ") + ("7" if entry.gnd else "4")
            yield field_of(tag, indicator, [*subfields, ("2", entry.gnd and "gnd")]), entry.origin


def _agent_fields(agents: list[LinkedAgent], is_known: IsKnown) -> Iterator[Field]:
    main = next((agent for agent in agents if agent.creator), None)
    for agent in agents:
        name = split_name(
            agent.label, _AGENT_KINDS.get(agent.kind, "person"), bool(agent.gnd), is_known
        )
        assert name
        indicator = "1" if agent.kind == "place" else name.indicator
        role = agent.role or ("aut" if agent.creator else None)
        subfields = [*name.parts, *_gnd(agent.gnd), ("4", role)]
        yield field_of(("1" if agent is main else "7") + name.ending, f"{indicator} ", subfields)


def _fixed_field(values: dict[str, list[str]]) -> Field:
    dates = f"s{values['year'][0]}    " if "year" in values else "nuuuuuuuu"
    language = values.get("language", ["|||"])[0]
    return Field("008", "", f"000101{dates}xx {'|' * 17}{language:3.3}||")
