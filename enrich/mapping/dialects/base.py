"""The base class of the dialects: what every format has to tell about one of its records."""

from abc import ABC, abstractmethod
from typing import ClassVar, Literal

from enrich.mapping.field_values import plain_text, sorting_text
from enrich.model.title import Class, Heading, Kind, Reference
from enrich.records.model import Field, Record

RecordKind = Literal["title", "authority", "class", "holding", "position", "other"]

# Headings and names recur in a catalog, so each process remembers this many that it has read.
REMEMBERED = 4096

# Stands for the agency of a record number where a format wants one and none is known.
LOCAL = "local"

# As the GND writes the types, and as the SWD did where the letters do not clash.
KINDS: dict[str, Kind] = {
    "s": "subject",
    "g": "place",
    "p": "person",
    "n": "person",
    "b": "body",
    "k": "body",
    "c": "body",
    "f": "event",
    "e": "event",
    "u": "work",
    "t": "work",
    "z": "time",
}
# In a chain link without a record behind it, `f` is a form.
UNLINKED_KINDS: dict[str, Kind] = KINDS | {"f": "form"}


class Dialect(ABC):
    """Reads the fields of one record, some of which refer to each other."""

    # Read by the dialect itself, so not ignored although no table names them.
    TAGS_READ: ClassVar[frozenset[str]] = frozenset()

    def __init__(self, record: Record) -> None:
        self.record = record
        self.fields = record.fields

    @abstractmethod
    def kind(self) -> RecordKind: ...

    @abstractmethod
    def is_deleted(self) -> bool: ...

    @abstractmethod
    def agency(self) -> str:
        """The ISIL of the catalog whose record numbers this record uses; "" if unknown."""

    @abstractmethod
    def headings(self, field: Field, kind: Kind | None) -> list[Heading]:
        """The subject headings in a field."""

    @abstractmethod
    def name(self, field: Field, kind: Kind | None) -> Reference | None:
        """A person or body of a title; a name, variant or relation of an authority record."""

    @abstractmethod
    def classes(self, field: Field, scheme: str, notations: list[str]) -> list[Class]:
        """The classes for a field's notations."""

    def check_format(self) -> None:  # noqa: B027
        """Raises RecordError if the record only looks like one of this format."""

    def library_of(self, field: Field) -> str | None:
        """The library of a copy, where another field names it."""
        return None

    def life_dates(self) -> str | None:
        """The dates of the person whom an authority record describes."""
        return None

    def text(self, value: str) -> str:
        """A subfield's value as plain text."""
        return plain_text(value)

    def sort_text(self, value: str, field: Field) -> str:
        """A subfield's value without the words that do not sort."""
        return sorting_text(value)

    def with_section(self, title: str, field: Field) -> str:
        """A main title with the number and name of its section, without which it names another."""
        return title

    def link(self, value: str) -> str:
        """The record number in a subfield that links to another record."""
        return plain_text(value)

    def own_numbers(self, identifier: str) -> list[str]:
        """Further ways in which other records may name this one."""
        return []

    def add_heading(self, headings: list[Heading], heading: Heading, field: Field) -> None:
        """Appends a heading; a format may join it to the one before."""
        headings.append(heading)

    def chain_key(self, field: Field) -> object:
        """Tells apart the chains of `chain = "first-digit"`."""
        return field.indicator[:1] or "0"

    def first(self, tag: str) -> Field | None:
        """The first field with this tag."""
        for field in self.fields:
            if field[0] == tag:
                return field
        return None
