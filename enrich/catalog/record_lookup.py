"""What enriching and exporting a title look up among the records."""

from collections.abc import Iterator
from typing import Protocol

from enrich.catalog.versions import PastVersion
from enrich.model.title import Title
from enrich.records.model import RawRecord


class RecordLookup(Protocol):
    """A catalog's title table, or the chunk of a batch."""

    def record_of(self, identifier: str) -> RawRecord: ...

    def past_of(self, identifier: str) -> list[PastVersion]: ...

    def first_entry(self, identifier: str) -> int | None: ...

    def parent_of(self, title: Title) -> Title | None: ...

    def holding_records(self) -> Iterator[RawRecord]: ...
