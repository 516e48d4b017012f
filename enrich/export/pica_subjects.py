"""Works out which marked PICA fields a title has, now and after any entry of the history.

A field stays as it was first written, in its chain, so each state follows from the one before.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from msgspec import msgpack

from enrich.export import pica_fields
from enrich.export.field_layout import field_of
from enrich.export.home_catalog import home_catalog
from enrich.export.ledger import Ledger
from enrich.export.pica_fields import CHAIN, OCCURRENCES, SINGLE, bare, says, source_of
from enrich.export.subjects import ClassEntry, HeadingEntry
from enrich.model.enrichment import RECORD, EnrichedTitle, Enrichment, Subject, TitleClass
from enrich.model.title import Class, Heading
from enrich.records import Field, Record, parse

if TYPE_CHECKING:
    from enrich.export.pica import PicaWriter

_STATES_REMEMBERED = 1 << 14


class MarkedFields(NamedTuple):
    """One state of a title. All fields but the values of `wanted` are bare."""

    home: str  # the ISIL of the record's catalog
    in_record: list[Field]
    wanted: dict[Field, Field]  # each with its form for a whole record
    without_chain: list[HeadingEntry]


class _State(NamedTuple):
    record: Record
    enrichment: Enrichment
    began: int | None  # None for the title's first state
    is_format_1: bool


class _Chains:
    """The occurrences of 044K and 044L, and whose fields stand in each."""

    def __init__(self, fields: list[Field], earlier: list[Field]) -> None:
        self._in_record: dict[tuple[str, str], set[str | None]] = defaultdict(set)
        for field in fields:
            self._in_record[field[:2]].add(source_of(field))
        self._ours = {field[:2]: source_of(field) for field in earlier if self.may_stay(field)}
        self._taken: dict[tuple[str, str | None], str | None] = {}

    def may_stay(self, field: Field) -> bool:
        """A field leaves a chain that a cataloguer has taken before it got there."""
        sources = self._in_record.get(field[:2])
        return field.tag not in (CHAIN, SINGLE) or not sources or source_of(field) in sources

    def take(self, tag: str, mark: str | None) -> str | None:
        """Returns the chain that this mark has to itself, or else the first free one."""
        if (tag, mark) not in self._taken:
            self._taken[tag, mark] = self._find(tag, mark)
        return self._taken[tag, mark]

    def _find(self, tag: str, mark: str | None) -> str | None:
        # K10plus keeps machine-made headings in the last occurrence.
        order = OCCURRENCES if tag == CHAIN else OCCURRENCES[::-1]
        for wanted in ({mark}, set()):
            for occurrence in order:
                sources = set(self._in_record.get((tag, occurrence), ()))
                if (tag, occurrence) in self._ours:
                    sources.add(self._ours[tag, occurrence])
                if sources == wanted:
                    self._ours[tag, occurrence] = mark
                    return occurrence
        return None


class PicaSubjects:
    def __init__(self, writer: "PicaWriter") -> None:
        self._writer = writer
        self._day = lru_cache(1 << 10)(self._day_of)
        self._spelt = lru_cache(1 << 15)(self._spell)
        self._first_states: dict[bytes, MarkedFields] = {}

    def now(self, title: EnrichedTitle, record: Record) -> MarkedFields:
        """`record` is the title's own, in whatever format, but not in PICA3."""
        return self.since(title, record, None)[0]

    def since(
        self, title: EnrichedTitle, record: Record, entry: int | None
    ) -> tuple[MarkedFields, Ledger]:
        """Returns today's state, and what the patches up to that entry have done."""
        ledger, earlier = Ledger(), list[Field]()
        for state in self._states(title, record):
            if entry is None and state.enrichment is title.enrichment:
                state = state._replace(is_format_1=False)
            marked = self._marked(title, state, earlier)
            earlier = list(marked.wanted)
            is_sent = entry is not None and (self._began(title, state) or 0) <= entry
            if is_sent and (state.is_format_1 or marked.home == self._writer.layout.target):
                ledger.note(ledger.changes(marked.in_record, marked.wanted))
        return marked, ledger

    def _states(self, title: EnrichedTitle, record: Record) -> Iterator[_State]:
        began = None
        for until, enrichment, raw, _ in self._writer.records.past_of(title.id):
            then = self._writer.as_pica_plus(parse(raw)) if raw else record
            yield _State(then, enrichment, began, enrichment.returned is None)
            began = until
        yield _State(record, title.enrichment, began, title.enrichment.returned is None)

    def _began(self, title: EnrichedTitle, state: _State) -> int | None:
        return state.began or self._writer.records.first_entry(title.id)

    def _day_of(self, entry: int | None) -> str | None:
        found = self._writer.catalog.history.entry(entry or 0)
        return found.finished[:10].replace("-", "") if found else None

    def _marked(self, title: EnrichedTitle, state: _State, earlier: list[Field]) -> MarkedFields:
        writer, target = self._writer, self._writer.layout.target
        home = home_catalog(state.record, title.id, target)
        if state.record.family == "pica":
            agency, fields = home, [f for f in state.record.fields if f.tag.startswith("04")]
        else:
            agency, fields = target, writer.own_subject_fields(title)
        if earlier or state.is_format_1 or any(map(source_of, fields)):
            return self._worked_out(title, state, earlier, home, agency, fields)
        # Nothing was marked yet, so titles that gain the same, as at one position, get the same.
        enrichment = state.enrichment
        given: list[Subject | TitleClass] = [*enrichment.subjects, *enrichment.classes]
        given = [each for each in given if each.source != RECORD]
        is_dated = any(each.machine_made or each.derivation for each in given)
        key = msgpack.encode(
            (
                given,
                [(each.tree, each.mark) for each in enrichment.placements],
                sorted({field[:2] for field in fields if field[0] in (CHAIN, SINGLE)}),
                (home, agency, enrichment.returned is None),
                is_dated and self._began(title, state),
            )
        )
        if key not in self._first_states:
            if len(self._first_states) >= _STATES_REMEMBERED:
                self._first_states.clear()
            self._first_states[key] = self._worked_out(title, state, [], home, agency, fields)
        return self._first_states[key]

    def _worked_out(
        self,
        title: EnrichedTitle,
        state: _State,
        earlier: list[Field],
        home: str,
        agency: str,
        fields: list[Field],
    ) -> MarkedFields:
        writer, marked = self._writer, MarkedFields(home, [], {}, [])
        recomputed: list[tuple[Field, Heading | Class]] = []
        marks = writer.entries.marks_in(state.enrichment) if fields else frozenset()
        for field in fields:
            if mark := source_of(field):
                marked.in_record.append(bare(field))
                said = writer.said_by(field) if mark in marks else []
                if not self._is_recomputed(said, state):
                    marked.wanted[marked.in_record[-1]] = field
                elif len(said) == 1:
                    recomputed.append((field, said[0]))
        headings, classes = writer.entries.added(state.enrichment)
        entries: list[HeadingEntry | ClassEntry] = [*headings, *classes]
        chains = _Chains(fields, earlier)
        staying = {pica_fields.statement(f): f for f in earlier if chains.may_stay(f)}
        for entry in entries:
            day = self._day(self._began(title, state)) if entry.origin.machine_made else None
            whole, new = self._spelt(entry, agency, day)
            held = staying.get(pica_fields.statement(new)) if staying else None
            if recomputed and (found := [f for f, said in recomputed if says(said, entry, agency)]):
                field = next((each for each in found if bare(each) == held), found[0])
                marked.wanted.setdefault(bare(field), field)
            elif state.is_format_1:
                marked.wanted[_in_format_1(new, entry)] = whole
            elif held:
                marked.wanted[held] = _expanded(held, whole)
            elif isinstance(entry, ClassEntry):
                marked.wanted[new] = whole
            elif (chain := chains.take(new.tag, entry.origin.mark)) is not None:
                if chain:
                    new, whole = Field(new[0], chain, new[2]), Field(whole[0], chain, whole[2])
                marked.wanted[new] = whole
            else:
                marked.without_chain.append(entry)
        return marked

    def _is_recomputed(self, said: list[Heading | Class], state: _State) -> bool:
        entries = self._writer.entries
        if state.is_format_1:
            return bool(said) and all(each.mark in entries.marks for each in said)
        return entries.are_recomputed(said, state.enrichment)

    def _spell(
        self, entry: HeadingEntry | ClassEntry, agency: str, day: str | None
    ) -> tuple[Field, Field]:
        if isinstance(entry, HeadingEntry):
            whole = pica_fields.heading_field(entry, agency, day=day)
        else:
            whole = pica_fields.class_field(entry, self._writer.layout, agency, day=day)
        return whole, bare(whole)


def _expanded(held: Field, whole: Field) -> Field:
    """Returns the whole field with the chain, score and date that it was first written with."""
    if not held.get("k"):
        return whole._replace(indicator=held.indicator)
    named = (pair for pair in whole.subfields if pair[0] not in "kvA")
    return field_of(*held[:2], [*named, *(pair for pair in held.subfields if pair[0] in "kvA")])


def _in_format_1(field: Field, entry: HeadingEntry | ClassEntry) -> Field:
    """Returns a field as the release of catalog format 1 sent it, for its `-` line."""
    subfields: list[tuple[str, str | None]] = []
    for code, value in field.subfields:
        if code not in "kvj":
            subfields.append(("b" if code == "i" else code, value))
        if code == "a" and isinstance(entry, ClassEntry):
            subfields.append(("j", entry.label))
    tag = {SINGLE: CHAIN, "045X": "045Z"}.get(field.tag, field.tag)
    return field_of(tag, field.indicator, subfields)
