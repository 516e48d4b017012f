"""Tells what a file holds, and how much of it the mappings read."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from enrich.config import MAPPINGS, Config
from enrich.errors import RecordError
from enrich.mapping.mapper import kind_name, mapper_for
from enrich.model.authority import Authority, Term
from enrich.model.concordance import Mapping
from enrich.pipeline.inputs import Inputs, PathLike, in_chunks
from enrich.pipeline.listener import Listener
from enrich.records import RawRecord, parse
from enrich.workers import Workers


@dataclass
class Inspection:
    file: str
    formats: Counter[str] = field(default_factory=Counter)
    encodings: Counter[str] = field(default_factory=Counter)
    kinds: Counter[str] = field(default_factory=Counter)
    rejected: int = 0
    # By tag: how often a field occurs, in how many records, and how often no rule reads it.
    occurrences: Counter[str] = field(default_factory=Counter)
    records_with: Counter[str] = field(default_factory=Counter)
    ignored: Counter[str] = field(default_factory=Counter)

    def as_json(self) -> dict[str, Any]:
        fields = [
            {
                "tag": tag,
                "count": count,
                "records": self.records_with[tag],
                "ignored": self.ignored[tag],
            }
            for tag, count in sorted(self.occurrences.items())
        ]
        return {
            "file": self.file,
            "formats": self.formats,
            "encodings": self.encodings,
            "records": self.kinds.total() + self.rejected,
            "kinds": self.kinds,
            "rejected": self.rejected,
            "fields": fields,
            "ignored": [each["tag"] for each in fields if each["ignored"] == each["count"]],
        }


def inspect_file(
    file: PathLike,
    listener: Listener,
    *,
    format: str | None = None,
    encoding: str | None = None,
    mappings: PathLike | None = None,
) -> Inspection:
    config = Config().with_copies(MAPPINGS, Path(mappings) if mappings else None)
    inputs, found = Inputs([file], listener, format, encoding), Inspection(str(file))

    def reject(raw: RawRecord, cause: str) -> None:
        found.rejected += 1
        listener.reject(raw, cause)

    def count_entries(name: str, entries: Iterator[Authority | Term]) -> None:
        seen = set()
        for entry in entries:
            key = entry.id if isinstance(entry, Authority) else (entry.scheme, entry.notation)
            found.kinds[kind_name(entry)] += key not in seen
            seen.add(key)

    def count_mappings(name: str, mappings: Iterator[Mapping]) -> None:
        found.kinds.update(f"mappings from {m.from_scheme} to {m.to_scheme}" for m in mappings)

    listener.stage("Reading", inputs.size())
    chunks = in_chunks(inputs.records(count_entries, reject, count_mappings, config=config))
    with Workers() as pool:
        for part, rejected in pool.map(partial(_inspect_chunk, config), chunks):
            for name in ("kinds", "occurrences", "records_with", "ignored"):
                getattr(found, name).update(getattr(part, name))
            for raw, cause in rejected:
                reject(raw, cause)
    found.formats, found.encodings = inputs.files[0].formats, inputs.files[0].encodings
    return found


def _inspect_chunk(
    config: Config, raws: list[RawRecord]
) -> tuple[Inspection, list[tuple[RawRecord, str]]]:
    mapper, found, rejected = mapper_for(config), Inspection(""), []
    for raw in raws:
        try:
            record = parse(raw)
            found.kinds[kind_name(mapper.map(record))] += 1
        except RecordError as error:
            rejected.append((raw, str(error)))
            continue
        if record.family == "table":
            tags = [each.tag for each in record.fields if each.content]
        else:
            tags = [each.tag for each in mapper.dialect(record).fields]
        ignored = [each.tag for each in mapper.ignored_fields(record)]
        if record.family == "pica3":
            unknown = mapper.pica3.unknown_tags(record)
            without_rule = [each.tag for each in record.fields if each.tag in unknown]
            tags, ignored = tags + without_rule, ignored + without_rule
        found.occurrences.update(tags)
        found.records_with.update(set(tags))
        found.ignored.update(ignored)
    return found, rejected
