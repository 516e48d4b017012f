"""Stage 8: gives each title what it inherits, and stores its rows, triples and search document."""

import hashlib
from collections import Counter
from collections.abc import Iterator
from functools import partial
from itertools import chain, islice
from typing import Generic, NamedTuple, TypeVar

from msgspec import Struct, msgpack
from msgspec.structs import replace

from enrich.catalog.enrichments import EnrichmentRows
from enrich.catalog.tallies import Key
from enrich.catalog.tally_keys import tally_keys
from enrich.config import Config
from enrich.enrichment.linker import Linker
from enrich.enrichment.source_marks import is_recomputed, marked_fields
from enrich.enrichment.transfer import TitleContext, enrich
from enrich.mapping.triples import triples_for
from enrich.model.enrichment import Concept, EnrichedTitle, Inherited, Subject, TitleClass
from enrich.model.title import Title
from enrich.pipeline.job import Job
from enrich.pipeline.link import LinkedTitle
from enrich.pipeline.losses import count_losses
from enrich.search.documents import IndexBatch, TitleDocuments

_CHUNK_TITLES = 2000
_TITLES_A_STEP = 100

_Shared = TypeVar("_Shared")


class _Settings(NamedTuple):
    """What is the same for every chunk of a run."""

    config: Config
    base_uri: str
    marks: frozenset[str]
    for_generation: bool  # False in a dry run, which needs no triples and no index


class _Chunk(Struct, array_like=True, gc=False):
    """Some titles. What several of them inherit is sent once, and referred to by its number."""

    titles: list[tuple[int, Title, TitleContext, list[int]]] = []
    inherited: list[tuple[list[int], list[int]]] = []  # a position's subjects and classes
    subjects: list[tuple[int, Subject]] = []
    classes: list[tuple[int, TitleClass]] = []
    concepts: dict[str, Concept] = {}

    def contexts(self) -> list[tuple[int, Title, TitleContext]]:
        """Returns the titles, each with its inheritance back in its context."""
        subject, entry = self.subjects.__getitem__, self.classes.__getitem__
        inherited = [
            Inherited((), list(map(subject, subjects)), list(map(entry, classes)))
            for subjects, classes in self.inherited
        ]
        for _, _, context, numbers in self.titles:
            context.inheritance = [inherited[number] for number in numbers]
        return [each[:3] for each in self.titles]


class _Numbering(Generic[_Shared]):
    """Numbers objects by their identity."""

    def __init__(self) -> None:
        self.objects: list[_Shared] = []
        self._numbers: dict[int, int] = {}

    def of(self, objects: list[_Shared]) -> list[int]:
        numbers, found = self._numbers, []
        for each in objects:
            number = numbers.get(id(each))
            if number is None:
                number = numbers[id(each)] = len(numbers)
                self.objects.append(each)
            found.append(number)
        return found


class _Result(NamedTuple):
    rows: EnrichmentRows
    tallies: Counter[Key]
    triples: bytes
    indexed: IndexBatch


_decode_chunk = msgpack.Decoder(_Chunk).decode


def transfer(job: Job, titles: Iterator[LinkedTitle]) -> None:
    """Enriches the titles in the workers, stores the result, and counts those that changed."""
    catalog, draft = job.catalog, job.draft
    settings = _Settings(job.config, catalog.settings.base_uri, catalog.trees.marks(), bool(draft))
    job.report.changed = catalog.enrichments.drop_deleted()
    for done in job.workers.map(partial(_enrich_chunk, settings), _chunks(titles, job.linker)):
        job.report.changed += catalog.enrichments.put(done.rows, partial(count_losses, job))
        catalog.tallies.add(done.tallies)
        if draft:
            draft.graph.add(done.triples)
            draft.indexes.add_titles(done.indexed)
        job.listener.advance(len(done.rows.enrichments))
    if draft:
        draft.graph.start_loading()
    # Their caches would add to the last load and the sorting of the string indexes.
    job.workers.stop()


def add_concepts(context: TitleContext, linker: Linker, concepts: dict[str, Concept]) -> None:
    """Adds to `concepts` those that enriching this title needs."""
    needed = [each.concept for each in context.heading_links + context.agent_links]
    needed += [subject.concept for subject in context.named_parts + context.derived_subjects]
    needed += [pair[1].concept for each in context.inheritance for pair in each.subjects]
    _look_up(needed, linker, concepts)


def _look_up(needed: list[str | None], linker: Linker, concepts: dict[str, Concept]) -> None:
    for identifier in needed:
        if identifier and identifier not in concepts:
            concepts[identifier] = linker.concept(identifier)


def _chunks(titles: Iterator[LinkedTitle], linker: Linker) -> Iterator[bytes]:
    while linked := list(islice(titles, _CHUNK_TITLES)):
        yield msgpack.encode(_chunk(linked, linker))


def _chunk(linked: list[LinkedTitle], linker: Linker) -> _Chunk:
    chunk, positions = _Chunk(), _Numbering[Inherited]()
    for key, title, context, _, _ in linked:
        own = replace(context, inheritance=[])
        chunk.titles.append((key, title, own, positions.of(context.inheritance)))
        add_concepts(own, linker, chunk.concepts)
    subjects, classes = _Numbering[tuple[int, Subject]](), _Numbering[tuple[int, TitleClass]]()
    chunk.inherited = [
        (subjects.of(at.subjects), classes.of(at.classes)) for at in positions.objects
    ]
    chunk.subjects, chunk.classes = subjects.objects, classes.objects
    _look_up([subject.concept for _, subject in chunk.subjects], linker, chunk.concepts)
    return chunk


def _enrich_chunk(settings: _Settings, encoded: bytes) -> _Result:
    """Enriches one chunk. It is a pure function, so any process can do it."""
    chunk, triples = _decode_chunk(encoded), triples_for(settings.config, settings.base_uri)
    rows, tallies, ntriples = EnrichmentRows([], [], [], []), Counter[Key](), list[bytes]()
    documents = TitleDocuments(settings.config, chunk.concepts)
    contexts = chunk.contexts()
    # One step for some titles, then the next, keeps both the code and the data in the CPU's cache.
    for start in range(0, len(contexts), _TITLES_A_STEP):
        titles = [
            (key, enrich(description, context, chunk.concepts, settings.marks), context.parent)
            for key, description, context in contexts[start : start + _TITLES_A_STEP]
        ]
        for key, title, _ in titles:
            rows.add(key, title, _digest(title, settings.marks))
        tallies.update(chain.from_iterable(tally_keys(title.enrichment) for _, title, _ in titles))
        if settings.for_generation:
            ntriples += [triples.title(title).encode() for _, title, _ in titles]
            for each in titles:
                documents.add(*each)
    return _Result(rows, tallies, b"".join(ntriples), documents.result())


def _digest(title: EnrichedTitle, marks: frozenset[str]) -> bytes:
    """Hashes the title's JSON, and after it what only a record that is written back shows."""
    enrichment = title.enrichment
    shown = msgpack.encode(title.as_json(), order="deterministic")
    digest = hashlib.blake2b(shown, digest_size=12).digest()
    written: list[object] = [(s.links, s.kind) for s in title.added_subjects]
    written += [entry.ppn for entry in title.added_classes]
    written += [each.mark for each in enrichment.placements if written and each.placed]
    for said in marked_fields(title.description):
        if said.mark in marks and not is_recomputed(said, enrichment):
            written.append(said.mark)
    if written:
        digest += hashlib.blake2b(msgpack.encode(written), digest_size=6).digest()
    return digest
