"""What enriching and exporting a title look up among the records."""

from collections.abc import Iterator
from typing import Protocol

from enrich.model.title import Title
from enrich.records.model import RawRecord


class RecordLookup(Protocol):
    """A catalog's title table, or the chunk of a batch."""

    def record_of(self, identifier: str) -> RawRecord: ...

    def parent_of(self, title: Title) -> Title | None: ...

    def holding_records(self) -> Iterator[RawRecord]: ...
