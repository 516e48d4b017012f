"""Enriches one chunk of records: a pure function of the chunk and the knowledge."""

import io
import threading
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from enrich.catalog import Catalog
from enrich.catalog.enrichments import EnrichmentTable
from enrich.catalog.tally_keys import TOTAL, UNPLACED, tally_keys
from enrich.catalog.title_records import TitleTable
from enrich.enrichment.areas import Areas
from enrich.enrichment.linker import Linker
from enrich.enrichment.transfer import enrich
from enrich.errors import RecordError
from enrich.export import export_titles
from enrich.mapping.mapper import kind_name
from enrich.mapping.triples import triples_for
from enrich.model.enrichment import Concept, EnrichedTitle
from enrich.model.title import Title
from enrich.pipeline.inputs import map_raw
from enrich.pipeline.link import ContextBuilder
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


class _RecordAtHand(TitleTable):
    """Knows only the title that is being worked on, so no result depends on where chunks end."""

    at_hand: RawRecord

    def key(self, identifier: str) -> int:
        return 1

    def record(self, key: int) -> RawRecord:
        return self.at_hand

    def parent_of(self, title: Title) -> None:
        return None


class _TitlesAtHand(EnrichmentTable):
    stream: Iterator[EnrichedTitle]

    def titles(
        self, *, enriched_only: bool = False, since: int | None = None
    ) -> Iterator[EnrichedTitle]:
        return (title for title in self.stream if title.is_enriched or not enriched_only)


class _Enricher:
    """To the exports, a chunk looks like a catalog that holds just its titles."""

    def __init__(self, knowledge: Path) -> None:
        self.catalog = catalog = Catalog(knowledge)
        catalog.records = self._records = _RecordAtHand(catalog.connection)
        catalog.enrichments = self._titles = _TitlesAtHand(catalog.connection, self._records)
        self._config = config = catalog.settings.config
        self._contexts = ContextBuilder(catalog, Linker(catalog.authorities, Areas(config)), config)

    def part(self, order: Order, chunk: Chunk) -> Part:
        output, part = io.BytesIO(), Part(chunk.number, b"", Counter(), [], [])
        self._titles.stream = self._enriched(chunk.records, part)
        if order.to == "nt":
            triples = triples_for(self._config, self.catalog.settings.base_uri)
            titles = self._titles.titles(enriched_only=order.enriched_only)
            output.writelines(triples.title(title).encode() for title in titles)
        else:
            wanted, warn = order.enriched_only, part.warnings.append
            export_titles(self.catalog, order.to, output, enriched_only=wanted, warn=warn)
        return part._replace(data=output.getvalue())

    def _enriched(self, records: list[RawRecord], part: Part) -> Iterator[EnrichedTitle]:
        concepts: dict[str, Concept] = {}
        for raw, each in zip(records, map_raw(self._config, records), strict=True):
            if isinstance(each, RecordError):
                part.rejected.append((raw, str(each)))
            elif not isinstance(each, Title):
                part.counts[LEFT_OUT + kind_name(each)] += 1
            else:
                self._records.at_hand = raw
                context = self._contexts.survey(1, each, concepts)
                title = enrich(each, context, concepts, self._contexts.marks)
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
