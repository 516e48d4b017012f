"""Converts records to RDF or JSON as they stream past, without a catalog."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import IO, NamedTuple

from msgspec import json

from enrich.arguments import as_list
from enrich.config import MAPPINGS, Config
from enrich.enrichment.transfer import without_catalog
from enrich.errors import ConfigError, RecordError
from enrich.mapping.mapper import kind_name, mapper_for
from enrich.mapping.triples import Triples, triples_for
from enrich.model.authority import Authority, Term
from enrich.model.concordance import Mapping
from enrich.model.enrichment import EnrichedTitle
from enrich.model.title import Title
from enrich.pipeline.inputs import Inputs, PathLike, in_chunks, map_raw
from enrich.pipeline.listener import Listener
from enrich.rdf.serializer import SYNTAXES, write_ntriples
from enrich.rdf.terms import DEFAULT_BASE, checked_base
from enrich.records import RawRecord
from enrich.workers import Workers

TARGETS = (*SYNTAXES, "jsonl")


@dataclass
class Conversion:
    written: int = 0
    rejected: int = 0
    left_out: Counter[str] = field(default_factory=Counter)  # sound records, by kind


class _Converted(NamedTuple):
    data: bytes
    written: int
    left_out: Counter[str]
    rejected: list[tuple[RawRecord, str]]


def convert(
    files: PathLike | Sequence[PathLike],
    to: str,
    output: IO[bytes],
    *,
    format: str | None = None,
    encoding: str | None = None,
    base_uri: str = DEFAULT_BASE,
    mappings: PathLike | None = None,
    workers: int | None = None,
    listener: Listener | None = None,
) -> Conversion:
    """Does what `enrich convert` does. `to` is "nt", "ttl", "jsonld" or "jsonl"."""
    files = as_list(files)
    if to not in TARGETS:
        raise ConfigError(f'cannot convert to "{to}", only to {", ".join(TARGETS)}')
    hearer, result = listener or Listener(), Conversion()
    config = Config().with_copies(MAPPINGS, Path(mappings) if mappings else None)
    mapper_for(config)  # a faulty mapping fails here, before anything is written
    inputs = Inputs(files, hearer, format, encoding)
    work = partial(_convert_chunk, config, checked_base(base_uri), to == "jsonl")

    def reject(raw: RawRecord, cause: str) -> None:
        result.rejected += 1
        hearer.reject(raw, cause)

    def leave_out(file: str, entries: Iterator[Authority | Term]) -> None:
        result.left_out["vocabulary entries"] += sum(1 for _ in entries)

    def leave_out_mappings(file: str, mappings: Iterator[Mapping]) -> None:
        result.left_out["mappings"] += sum(1 for _ in mappings)

    def converted(pool: Workers) -> Iterator[bytes]:
        for chunk in pool.map(
            work, in_chunks(inputs.records(leave_out, reject, leave_out_mappings, config=config))
        ):
            result.written += chunk.written
            result.left_out += chunk.left_out
            for raw, cause in chunk.rejected:
                reject(raw, cause)
            yield chunk.data

    hearer.stage("Converting", inputs.size())
    with Workers(workers) as pool:
        if to == "jsonl":
            output.writelines(converted(pool))
        else:
            write_ntriples(converted(pool), to, output)
    return result


def _convert_chunk(
    config: Config, base_uri: str, as_json: bool, raws: list[RawRecord]
) -> _Converted:
    triples = triples_for(config, base_uri)
    parts: list[bytes] = []
    left_out: Counter[str] = Counter()
    rejected = []
    mapped = [
        without_catalog(each) if isinstance(each, Title) else each for each in map_raw(config, raws)
    ]
    for raw, each in zip(raws, mapped, strict=True):
        if isinstance(each, EnrichedTitle):
            parts.append(
                json.encode(each.as_json()) + b"\n" if as_json else triples.title(each).encode()
            )
        elif isinstance(each, RecordError):
            rejected.append((raw, str(each)))
        elif not as_json and isinstance(each, Authority | Term):
            parts.append(_vocabulary_triples(triples, each).encode())
        else:
            left_out[kind_name(each)] += 1
    return _Converted(b"".join(parts), len(parts), left_out, rejected)


def _vocabulary_triples(triples: Triples, entry: Authority | Term) -> str:
    if isinstance(entry, Term):
        return triples.term(entry)
    linked = [(each.kind, each.target.gnd) for each in entry.relations if each.target.gnd]
    return triples.concept(entry, linked)
