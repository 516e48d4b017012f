"""Enriches one chunk of titles. A pure function of its job, so any process can do it."""

import hashlib
from collections import Counter
from itertools import chain
from typing import NamedTuple

from msgspec import Struct, msgpack

from enrich.catalog.enrichments import EnrichmentRows
from enrich.catalog.tallies import Key
from enrich.catalog.tally_keys import tally_keys
from enrich.config import Config
from enrich.enrichment.transfer import TitleContext, enrich
from enrich.mapping.triples import triples_for
from enrich.model.enrichment import Concept
from enrich.model.title import Title
from enrich.search.documents import IndexBatch, TitleDocuments

_TITLES_A_STEP = 100


class Setting(NamedTuple):
    """What is the same for every chunk of a run."""

    config: Config
    base_uri: str
    marks: frozenset[str]
    for_generation: bool  # False in a dry run, which needs no triples and no index


class Job(Struct, array_like=True, gc=False):
    titles: list[tuple[int, Title, TitleContext]] = []
    concepts: dict[str, Concept] = {}


class Done(NamedTuple):
    rows: EnrichmentRows
    tallies: Counter[Key]
    triples: bytes
    indexed: IndexBatch


_decode_job = msgpack.Decoder(Job).decode


def enrich_chunk(setting: Setting, encoded_job: bytes) -> Done:
    job, triples = _decode_job(encoded_job), triples_for(setting.config, setting.base_uri)
    rows, tallies, ntriples = EnrichmentRows([], [], [], []), Counter[Key](), list[bytes]()
    documents = TitleDocuments(setting.config, job.concepts)
    # One step for some titles, then the next, keeps both the code and the data in the CPU's cache.
    for start in range(0, len(job.titles), _TITLES_A_STEP):
        titles = [
            (key, enrich(description, around, job.concepts, setting.marks), around.parent)
            for key, description, around in job.titles[start : start + _TITLES_A_STEP]
        ]
        for key, title, _ in titles:
            shown = msgpack.encode(title.as_json(), order="deterministic")
            rows.add(key, title, hashlib.blake2b(shown, digest_size=12).digest())
        tallies.update(chain.from_iterable(tally_keys(title.enrichment) for _, title, _ in titles))
        if setting.for_generation:
            ntriples += [triples.title(title).encode() for _, title, _ in titles]
            for each in titles:
                documents.add(*each)
    return Done(rows, tallies, b"".join(ntriples), documents.result())
