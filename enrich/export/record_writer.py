"""What writing a title back has in common for PICA, MAB and MARC."""

from abc import ABC, abstractmethod
from collections.abc import Container, Iterable, Iterator
from functools import cached_property, lru_cache
from typing import ClassVar

from enrich.catalog import Catalog
from enrich.catalog.record_lookup import RecordLookup
from enrich.enrichment.source_marks import marked_fields
from enrich.errors import RecordError
from enrich.export.field_layout import FILE, field_of, layout_for, merged
from enrich.export.ledger import Changes, Ledger
from enrich.export.readers import Warn
from enrich.export.subjects import EntryMaker
from enrich.mapping.dialects.mab import is_inherited
from enrich.mapping.field_values import plain_text
from enrich.mapping.mapper import mapper_for
from enrich.mapping.title_fields import MADE_UP_ID
from enrich.model.enrichment import EnrichedTitle, Enrichment
from enrich.model.title import Class, Copy, Heading, Holding, Notation, Title
from enrich.records import Family, Field, Record, parse
from enrich.trees.placer import Placer

NOTE = "note"  # in a ledger, the tag of what only says where a heading came from

_TERM = "THS"


class RecordWriter(ABC):
    """Makes the records of one format. A subclass says how that format spells things."""

    family: ClassVar[Family]

    def __init__(self, catalog: Catalog, records: RecordLookup, warn: Warn | None = None) -> None:
        self.catalog, self.records = catalog, records
        self.entries = EntryMaker(catalog)
        config = catalog.settings.config
        self.mapper, self.layout = mapper_for(config), layout_for(config, self.family)
        self.position = lru_cache(1 << 14)(catalog.trees.position)
        self.converted = 0
        self._warn = warn

    def warn(self, identifier: str, message: str) -> None:
        if self._warn:
            self._warn(f"title {identifier}: {message}")

    @property
    def is_heard(self) -> bool:
        return self._warn is not None

    @abstractmethod
    def id_field(self, identifier: str) -> Field: ...

    @abstractmethod
    def convert(self, title: EnrichedTitle, source: Record) -> Record:
        """A title from another format: its core fields, its shelf marks and its own subjects."""

    @abstractmethod
    def enriched(self, record: Record, title: EnrichedTitle, source: Record) -> list[Field]:
        """The record's fields, with the marked ones brought up to date.

        `source` is the record as it was loaded, which may be in another format.
        """

    def record(self, title: EnrichedTitle) -> Record:
        source = self.source(title, is_written=True)
        self.converted += source.family != self.family
        return self._before_and_after(title, source)[1]

    def unsent(self, title: EnrichedTitle, ledger: Ledger) -> Changes | None:
        """Returns how the title's marked fields differ from those that the library holds."""
        if not (title.is_enriched or ledger or marked_fields(title.description)):
            return None
        return self._unsent(title, self.source(title), ledger)

    def _unsent(self, title: EnrichedTitle, source: Record, ledger: Ledger) -> Changes | None:
        warn, self._warn = self._warn, None
        record, enriched = self._before_and_after(title, source)
        self._warn = warn
        changes = ledger.changes(self._ledger_fields(record), self._ledger_fields(enriched))
        return changes if any(changes) else None

    def exported_until(self, title: EnrichedTitle, entry: int) -> Changes:
        """Returns what the exports up to an entry of the history have done to the title."""
        then = self.catalog.enrichments.before(self.catalog.records.key(title.id) or 0, entry)
        changes = self.unsent(EnrichedTitle(title.description, then), Ledger()) if then else None
        return changes or Changes([], [])

    def name_of(self, field: Field) -> str:
        """Returns a ledger's field in a librarian's words."""
        return f"{field.get('a') or field.get('0') or field.get('9')} ({field.get('A')})"

    def notes(self, record: Record) -> Iterator[Field]:
        """Yields the fields that say where marked headings and classes came from."""
        return iter(())

    def _ledger_fields(self, record: Record) -> list[Field]:
        """A library system may respell a whole record, so its fields are kept by what they say."""
        read = self.mapper.map(record)
        fields = [Field(NOTE, "", note.content) for note in self.notes(record)]
        for said in marked_fields(read) if isinstance(read, Title) else ():
            if isinstance(said, Class):
                tag, named = said.scheme, [("a", said.notation), ("9", said.ppn)]
            else:
                tag, to = "heading", said.reference
                named = [("a", to.label), ("0", to.gnd), *(("9", link) for link in to.links)]
            fields.append(field_of(tag, "", [*named, ("A", said.mark)]))
        return fields

    def _before_and_after(self, title: EnrichedTitle, source: Record) -> tuple[Record, Record]:
        """Returns the title's record in this format, as it came and as it is enriched."""
        if source.family == self.family:
            record = self.with_id(source, title.id)
        else:
            record = self.convert(title, source)
        return record, Record(self.family, self.enriched(record, title, source), record.leader)

    def source(self, title: EnrichedTitle, *, is_written: bool = False) -> Record:
        """Returns the record as it was loaded. With `is_written`, it warns of what that loses."""
        return parse(self.records.record_of(title.id))

    def holdings(self, wanted: set[str]) -> Iterator[tuple[str, Record]]:
        """The holdings records of these titles, each after its title's identifier."""
        for raw in self.records.holding_records() if wanted else ():
            record = parse(raw)
            holding = self.mapper.map(record)
            if not isinstance(holding, Holding) or holding.title not in wanted:
                continue
            if record.family == self.family:
                yield holding.title, self.with_id(record, holding.id)
            elif holding.copies:
                self.warn(holding.title, f"holdings record {holding.id} is in another format")

    def warn_of_decisions(self, title: EnrichedTitle, written: Container[str] = ()) -> None:
        """Of places given by hand, which the record does not hold, in all but these trees."""
        for placement in title.enrichment.placements:
            for placed in placement.placed if placement.tree not in written else ():
                if placed.by_hand:
                    place = f"{placement.tree}:{placed.position}"
                    self.warn(title.id, f"this format has no field for its link to {place}")

    def without_terms(self, fields: list[Field]) -> list[Field]:
        """Without the links to terms that an earlier export wrote: they name their thesaurus."""
        return [f for f in fields if f[0] != _TERM or f.get("2") not in self.entries.trees]

    def term_fields(self, title: EnrichedTitle, fields: list[Field], indicator: str) -> list[Field]:
        """A field for each link to a term of a thesaurus, unless one of `fields` makes it."""
        named = {plain_text(v) for f in fields if f[0] == _TERM for _, v in f.subfields}
        found, thesauri = [], set()
        for placement in title.enrichment.placements:
            for placed in placement.placed:
                term = self.position(placement.tree, placed.position)
                if term and term.term and not placed.derivation:
                    thesauri.add(placement.tree)
                    if named.isdisjoint((term.id, term.label, placed.text)):
                        subfields = [("a", term.label), ("9", term.id), ("2", placement.tree)]
                        found.append(field_of(_TERM, indicator, subfields))
        self.warn_of_decisions(title, written=thesauri)
        return found

    def recomputed(
        self, field: Field, enrichment: Enrichment, beside: Iterable[Field] = ()
    ) -> bool:
        """Tells whether a marked field of the record is computed anew, or left alone."""
        return self.entries.are_recomputed(self.said_by(field, beside), enrichment)

    def said_by(self, field: Field, beside: Iterable[Field] = ()) -> list[Heading | Class]:
        """Returns the headings and classes in a field. `beside` may hold its mark."""
        try:
            read = self.mapper.map(Record(self.family, [self.id_field("0"), field, *beside]))
        except RecordError:
            return []
        return [*read.headings, *read.classes] if isinstance(read, Title) else []

    def values(self, title: EnrichedTitle) -> dict[str, list[str]]:
        """The properties that the table of core fields can name."""
        description = title.description
        values = dict(description.values)
        parent_title = description.first("parent_title")
        # The parent may not be among the exported titles, and the volume has to stay nameable.
        if not description.title and (parent := self.records.parent_of(description)):
            parent_title = parent.title or parent_title
        single = {
            "title": description.title,
            "year": description.year and f"{description.year:04}",
            "parent": title.enrichment.parent,
            "parent_title": parent_title,
        }
        values |= {name: [value] for name, value in single.items() if value}
        if lost := sorted(values.keys() - self.layout.properties):
            self.warn(title.id, f"{FILE} has no field for {', '.join(lost)}")
        return values

    def notations(self, title: EnrichedTitle) -> Iterator[Notation]:
        """For MAB and MARC, where a notation names no library and so counts as the owner's."""
        description = title.description
        has_mark = any(copy.mark for copy in description.copies)
        for notation in description.notations:
            if notation.derived and has_mark:
                continue
            trees = self.entries.trees.values()
            readers = (t.name for t in trees if notation.scheme in t.profile.placing.notations)
            if not notation.text:
                self.warn(title.id, f"the local notation !{notation.link}! is a bare PICA link")
            elif all(notation.library in self.owners(name, description) for name in readers):
                yield notation
            else:
                self.warn(title.id, f'left out library {notation.library}\'s "{notation.text}"')

    def owners(self, tree: str, title: Title, others: Iterable[str] = ()) -> set[str | None]:
        """Those of the title's libraries, and of `others`, whose data counts for this tree."""
        libraries = {None, *others, *(each.library for each in title.copies)}
        libraries |= {each.library for each in title.notations}
        probe = Title("", copies=[Copy(library=library) for library in libraries])
        return {copy.library for copy in self.placers[tree].copies_of(probe)}

    @cached_property
    def placers(self) -> dict[str, Placer]:
        """Without positions: they only read notations and tell the owner."""
        return {name: Placer([], tree.profile) for name, tree in self.entries.trees.items()}

    def with_id(self, record: Record, identifier: str) -> Record:
        """A record that had no identifier of its own would be loaded again as another title."""
        if identifier != record.header_id and not identifier.startswith(MADE_UP_ID):
            return record
        field = self.id_field(identifier)
        own = (each for each in record.fields if each.tag == field.tag and not is_inherited(each))
        if not any(value.strip() for each in own for _, value in each.subfields):
            record.fields = merged(record.fields, [field])
            if identifier != record.header_id:
                self.warn(
                    identifier, f"it came without an identifier, and gets this in {field.tag}"
                )
        return record
