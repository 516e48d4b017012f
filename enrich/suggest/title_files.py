"""Reads the titles to propose for, and links them as a run would, without storing them."""

from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from enrich.catalog import Catalog
from enrich.catalog.versions import PastVersion
from enrich.enrichment.areas import Areas
from enrich.enrichment.linker import Linker
from enrich.enrichment.transfer import TitleContext, enrich
from enrich.errors import InputError, RecordError
from enrich.mapping.mapper import mapper_for
from enrich.model.decisions import DERIVED_MARKS
from enrich.model.enrichment import Concept, EnrichedTitle
from enrich.model.title import Class, Title
from enrich.pipeline.inputs import Inputs, PathLike
from enrich.pipeline.link import TitleLinker
from enrich.pipeline.listener import Listener
from enrich.pipeline.place import TitlePlacer
from enrich.pipeline.transfer import add_concepts
from enrich.records import RawRecord, parse


class TitleFiles:
    """Iterates over the titles in some files, linked to the catalog's authority data.

    A missing file is an error at once, so nobody waits for a model first. With `placed`, the
    titles also get their positions in the catalog's trees, and what those pass down.
    """

    def __init__(
        self,
        catalog: Catalog,
        files: Sequence[PathLike],
        listener: Listener,
        format: str | None = None,
        encoding: str | None = None,
        *,
        placed: bool = False,
    ) -> None:
        self._catalog, self._listener = catalog, listener
        self._inputs = Inputs(files, listener, format, encoding)
        self._linker = Linker(catalog.authorities, Areas(catalog.settings.config))
        trees = catalog.trees.all().values()
        self._marks = frozenset([*(tree.mark for tree in trees), *DERIVED_MARKS.values()])
        self._placer = _FilePlacer(catalog, self._linker) if placed else None
        self.rejected = 0

    def __iter__(self) -> Iterator[EnrichedTitle]:
        config = self._catalog.settings.config
        mapper, has_titles = mapper_for(config), False
        for raw in self._inputs.records(_pass_over, self._reject, config=config):
            try:
                mapped = mapper.map(parse(raw))
            except RecordError as error:
                self._reject(raw, str(error))
                continue
            if isinstance(mapped, Title):
                has_titles = True
                yield self._placer.enriched(mapped, raw) if self._placer else self._linked(mapped)
        if not has_titles:
            names = ", ".join(file.name for file in self._inputs.files)
            raise InputError(f"{names}: no title records to propose for")

    def _reject(self, raw: RawRecord, cause: str) -> None:
        self.rejected += 1
        self._listener.reject(raw, cause)

    def _linked(self, title: Title) -> EnrichedTitle:
        link = self._linker.link
        found = TitleContext(
            [link(heading.reference, True) for heading in title.headings],
            [link(agent.reference, False) for agent in title.agents],
            [self._completed(entry) for entry in title.classes],
            parent=self._catalog.records.parent_of(title),
        )
        needed = filter(None, (each.concept for each in found.heading_links + found.agent_links))
        concepts = {each: self._linker.concept(each) for each in needed}
        return enrich(title, found, concepts, self._marks)

    def _completed(self, entry: Class) -> Class:
        term = self._linker.term(entry.scheme, entry.notation, entry.ppn)
        return replace(entry, notation=term.notation) if term else entry


class _FilePlacer:
    """Enriches titles as a run would. As a RecordLookup, it also knows the current record."""

    def __init__(self, catalog: Catalog, linker: Linker) -> None:
        self._records, self._linker, self._marks = catalog.records, linker, catalog.trees.marks()
        self._link = TitleLinker(linker, self, catalog.decisions).link
        self._place = TitlePlacer(catalog, self, linker).place
        self._current: dict[str, RawRecord] = {}

    def enriched(self, title: Title, raw: RawRecord) -> EnrichedTitle:
        self._current = {title.id: raw}
        context = self._place(self._link(0, title)).context
        concepts: dict[str, Concept] = {}
        add_concepts(context, self._linker, concepts)
        return enrich(title, context, concepts, self._marks)

    def record_of(self, identifier: str) -> RawRecord:
        return self._current.get(identifier) or self._records.record_of(identifier)

    def past_of(self, identifier: str) -> list[PastVersion]:
        return self._records.past_of(identifier)

    def first_entry(self, identifier: str) -> int | None:
        return self._records.first_entry(identifier)

    def parent_of(self, title: Title) -> Title | None:
        return self._records.parent_of(title)

    def holding_records(self) -> Iterator[RawRecord]:
        return self._records.holding_records()


def _pass_over(file: str, entries: Iterator[object]) -> None:
    """Skips a vocabulary, but for the first entry, by which it is recognised."""
    next(entries, None)
