"""Enriches one chunk of records: a pure function of the chunk and the knowledge."""

import io
import threading
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from enrich.catalog import Catalog
from enrich.catalog.tally_keys import TOTAL, UNPLACED, tally_keys
from enrich.catalog.versions import PastVersion
from enrich.enrichment.areas import Areas
from enrich.enrichment.linker import Linker
from enrich.enrichment.transfer import enrich
from enrich.errors import RecordError
from enrich.export import Export, ExportOptions
from enrich.mapping.mapper import kind_name
from enrich.mapping.triples import triples_for
from enrich.model.enrichment import Concept, EnrichedTitle
from enrich.model.title import Title
from enrich.pipeline.inputs import map_raw
from enrich.pipeline.link import TitleLinker
from enrich.pipeline.place import TitlePlacer
from enrich.pipeline.transfer import add_concepts
from enrich.records import RawRecord

LEFT_OUT = "left out: "


class Order(NamedTuple):
    to: str
    enriched_only: bool


class Chunk(NamedTuple):
    number: int
    records: list[RawRecord]


class Part(NamedTuple):
    number: int
    data: bytes
    counts: Counter[str]
    rejected: list[tuple[RawRecord, str]]
    warnings: list[str]


class _Enricher:
    """Enriches chunks. As their RecordLookup it knows only the record that is being worked on,
    so no result depends on where a chunk ends."""

    _current: RawRecord

    def __init__(self, knowledge: Path) -> None:
        self.catalog = catalog = Catalog(knowledge)
        self._config, self._marks = catalog.settings.config, catalog.trees.marks()
        self._linker = Linker(catalog.authorities, Areas(self._config))
        self._link = TitleLinker(self._linker, self, catalog.decisions).link
        self._place = TitlePlacer(catalog, self, self._linker).place

    def record_of(self, identifier: str) -> RawRecord:
        return self._current

    def past_of(self, identifier: str) -> list[PastVersion]:
        return []

    def first_entry(self, identifier: str) -> None:
        return None

    def parent_of(self, title: Title) -> None:
        return None

    def holding_records(self) -> Iterator[RawRecord]:
        return iter(())

    def part(self, order: Order, chunk: Chunk) -> Part:
        output, part = io.BytesIO(), Part(chunk.number, b"", Counter(), [], [])

        def select(*, enriched_only: bool) -> Iterator[EnrichedTitle]:
            titles = self._enriched(chunk.records, part)
            return (title for title in titles if title.is_enriched or not enriched_only)

        options = ExportOptions(order.enriched_only, warn=part.warnings.append)
        export = Export(self.catalog, options, self, select)
        if order.to == "nt":
            triples = triples_for(self._config, self.catalog.settings.base_uri)
            output.writelines(triples.title(title).encode() for title in export.titles())
        else:
            export.write(order.to, output)
        return part._replace(data=output.getvalue())

    def _enriched(self, records: list[RawRecord], part: Part) -> Iterator[EnrichedTitle]:
        concepts: dict[str, Concept] = {}
        for raw, each in zip(records, map_raw(self._config, records), strict=True):
            if isinstance(each, RecordError):
                part.rejected.append((raw, str(each)))
            elif not isinstance(each, Title):
                part.counts[LEFT_OUT + kind_name(each)] += 1
            else:
                self._current = raw
                context = self._place(self._link(0, each)).context
                add_concepts(context, self._linker, concepts)
                title = enrich(each, context, concepts, self._marks)
                keys = tally_keys(title.enrichment)
                part.counts.update(key[-1] for key in keys if key[0] in (TOTAL, UNPLACED))
                yield title


# A Dask worker has several threads, and a SQLite connection belongs to one.
_of_thread = threading.local()


def enrich_part(knowledge: Path, order: Order, chunk: Chunk) -> Part:
    if getattr(_of_thread, "knowledge", None) != knowledge:
        forget_knowledge()
        _of_thread.enricher, _of_thread.knowledge = _Enricher(knowledge), knowledge
    enricher: _Enricher = _of_thread.enricher
    return enricher.part(order, chunk)


def forget_knowledge() -> None:
    _of_thread.__dict__.pop("knowledge", None)
    if enricher := _of_thread.__dict__.pop("enricher", None):
        enricher.catalog.close()
