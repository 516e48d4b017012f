"""Stage 3: stores the titles, authority records, vocabularies and concordances of a run."""

from collections import deque
from collections.abc import Iterable, Iterator
from functools import lru_cache, partial
from itertools import tee
from typing import NamedTuple

from msgspec import msgpack

from enrich.catalog.title_records import EncodedTitle, ReplacedRecord, decode_title
from enrich.concordances.reader import concordance_name
from enrich.concordances.schemes import Schemes
from enrich.config import Config
from enrich.errors import ConfigError, InputError, RecordError
from enrich.identifiers import is_valid_gnd
from enrich.mapping.dialects.marc import IS_UNIMARC
from enrich.mapping.mapper import Skipped
from enrich.mapping.title_fields import MADE_UP_ID
from enrich.model.authority import Authority, Term
from enrich.model.concordance import Mapping
from enrich.model.title import Deletion, Holding, Title
from enrich.model.tree import Tree
from enrich.pipeline.conflicts import are_different_books
from enrich.pipeline.inputs import Inputs, in_chunks, map_raw
from enrich.pipeline.job import Job
from enrich.records import RawRecord

_MOST_NUMBERS_TOLD = 20
_is_valid = lru_cache(1 << 14)(is_valid_gnd)


class _EncodedAuthority(NamedTuple):
    id: str
    body: bytes


_Storable = EncodedTitle | _EncodedAuthority | Authority | Deletion | Holding | Term | Skipped


class _Chunk(NamedTuple):
    results: list[_Storable | RecordError]
    wrong_numbers: list[tuple[int, str]]  # each after the place of its record in the chunk


def _gnd_numbers(mapped: object) -> list[str | None]:
    if isinstance(mapped, Title):
        references = [each.reference for each in mapped.headings]
        return [each.gnd for each in references + [agent.reference for agent in mapped.agents]]
    if isinstance(mapped, Authority):
        return [mapped.gnd, *(each.target.gnd for each in mapped.relations)]
    return []


def _map_chunk(config: Config, raws: list[RawRecord]) -> _Chunk:
    """Maps records in a worker. The common kinds come back encoded, ready to be stored."""
    results: list[_Storable | RecordError] = []
    wrong: list[tuple[int, str]] = []
    for place, each in enumerate(map_raw(config, raws, for_index=True)):
        wrong += [(place, gnd) for gnd in _gnd_numbers(each) if gnd and not _is_valid(gnd)]
        if isinstance(each, Title):
            results.append(EncodedTitle.of(each))
        elif isinstance(each, Authority) and (each.gnd or not each.deleted):
            results.append(_EncodedAuthority(each.id, msgpack.encode(each)))
        else:
            results.append(each)
    return _Chunk(results, wrong)


def load_records(job: Job, inputs: Inputs, *, has_trees: bool, coming: dict[str, Tree]) -> None:
    """Reads and maps the files, and stores what they hold. `coming` trees are not stored yet."""
    _Loader(job).load(inputs, coming)
    report = job.report
    taken = report.read + report.deleted + report.holdings + report.authorities + report.terms
    # Such as a tree's file given without --tree: that must not look like a success.
    if report.skipped and not (taken or has_trees or report.concordances):
        names = ", ".join(file.name for file in report.files)
        raise InputError(
            f"{names}: no titles or authority records, only {' and '.join(report.skipped)}"
        )


def map_anew(job: Job) -> None:
    """Applies changed mappings to the records that the catalog holds."""
    _Loader(job).map_anew()


class _Loader:
    def __init__(self, job: Job) -> None:
        self._catalog, self._config, self._workers = job.catalog, job.config, job.workers
        self._listener, self._report = job.listener, job.report
        self._set_aside, self._reject = job.set_aside, job.reject
        self._wrong_numbers: set[str] = set()
        self._concordances = job.catalog.concordances

    def load(self, inputs: Inputs, coming: dict[str, Tree]) -> None:
        self._listener.stage("Reading", inputs.size())
        trees = self._catalog.trees
        uris = {name: tree.uri for name, tree in trees.all().items()}
        known = Schemes(
            uris | {name: tree.uri for name, tree in coming.items()},
            lambda name: iter(coming[name].positions) if name in coming else trees.positions(name),
        )
        raws = inputs.records(
            self._take_vocabulary, self._reject, self._take_concordance, known, self._config
        )
        for raw, each in self._mapped(raws, are_new=True):
            self._store(raw, each)
        if (wrong := len(self._wrong_numbers)) > _MOST_NUMBERS_TOLD:
            self._listener.warn(f"in all, {wrong:,} GND numbers have a wrong check digit")
        self._report.concordances = self._concordances.stored()
        self._report.files += inputs.files
        self._store_authorities()

    def map_anew(self) -> None:
        records, authorities = self._catalog.records, self._catalog.authorities
        self._listener.stage("Applying the mappings", records.count())
        with_keys, to_map = tee(records.records())
        mapped = self._mapped(raw for _, raw in to_map)
        # Earlier releases stored some deletion notices, and UNIMARC records, as titles.
        gone = []
        for (key, _), (raw, each) in zip(with_keys, mapped, strict=True):
            if isinstance(each, Deletion):
                gone.append(Deletion(records.description(key).id))
                continue
            if isinstance(each, RecordError) and IS_UNIMARC in str(each):
                continue
            if not isinstance(each, EncodedTitle) or records.key(each.id) != key:
                raise ConfigError(
                    f"under these mappings, title {records.description(key).id} from {raw.file} "
                    "loses or changes its identifier; load its records into a new catalog"
                )
            records.describe_anew(key, each)
            self._listener.advance(1)
        self._report.removed += sum(map(records.delete, gone))
        for raw, each in self._mapped(records.holding_records()):
            if isinstance(each, Holding):
                records.put_holding(raw, each)
        for raw, each in self._mapped(authorities.records()):
            if isinstance(each, _EncodedAuthority):
                authorities.collect(*each, raw)
        deque(authorities.store_collected(), maxlen=0)
        authorities.index_redirects()

    def _mapped(
        self, raws: Iterable[RawRecord], *, are_new: bool = False
    ) -> Iterator[tuple[RawRecord, _Storable | RecordError]]:
        # Not `tee`, which keeps dozens of chunks.
        sent: deque[list[RawRecord]] = deque()

        def chunks() -> Iterator[list[RawRecord]]:
            for chunk in in_chunks(raws):
                sent.append(chunk)
                yield chunk

        for results, wrong in self._workers.map(partial(_map_chunk, self._config), chunks()):
            chunk = sent.popleft()
            for place, number in wrong if are_new else ():
                self._warn_of_number(number, f"{chunk[place].file}, record {chunk[place].number}")
            yield from zip(chunk, results, strict=True)

    def _warn_of_number(self, number: str, place: str) -> None:
        if number not in self._wrong_numbers and len(self._wrong_numbers) < _MOST_NUMBERS_TOLD:
            self._listener.warn(f"{place}: the GND number {number} has a wrong check digit")
        self._wrong_numbers.add(number)

    def _store(self, raw: RawRecord, each: _Storable | RecordError) -> None:
        catalog, report = self._catalog, self._report
        if isinstance(each, EncodedTitle):
            report.read += 1
            report.without_identifier += each.id.startswith(MADE_UP_ID)
            if replaced := catalog.records.put(raw, each):
                self._look_for_conflict(replaced, raw, decode_title(each.body))
        elif isinstance(each, _EncodedAuthority):
            catalog.authorities.collect(*each, raw)
        elif isinstance(each, Deletion):
            self._delete(each)
        elif isinstance(each, Authority):
            self._store_authorities()
            catalog.authorities.delete_numbered(each.links)
        elif isinstance(each, Holding):
            report.holdings += 1
            catalog.records.put_holding(raw, each)
        elif isinstance(each, Term):
            report.terms += 1
            catalog.authorities.put_term(each)
        elif isinstance(each, Skipped):
            report.skipped[each.what] += 1
        else:
            self._reject(raw, str(each))

    def _store_authorities(self) -> None:
        """Stores those collected: at the end, and before a deletion notice that may mean one."""
        self._report.authorities += sum(1 for _ in self._catalog.authorities.store_collected())

    def _delete(self, notice: Deletion) -> None:
        self._report.deleted += 1
        if not notice.id:
            # An envelope without a record does not say what kind of record is gone.
            self._store_authorities()
            if any(map(self._catalog.authorities.delete_harvested, notice.aliases)):
                return
        self._report.removed += self._catalog.records.delete(notice)

    def _take_vocabulary(self, file: str, entries: Iterator[Authority | Term]) -> None:
        authorities = self._catalog.authorities
        for entry in entries:
            if isinstance(entry, Term):
                self._report.terms += 1
                authorities.put_term(entry)
            else:
                authorities.collect(entry.id, msgpack.encode(entry), None, file)

    def _take_concordance(self, file: str, mappings: Iterator[Mapping]) -> None:
        self._concordances.put(concordance_name(file), mappings)

    def _look_for_conflict(self, replaced: ReplacedRecord, raw: RawRecord, title: Title) -> None:
        """Warns of two books with one identifier, which is unique only within its catalog."""
        before = replaced.description
        earlier_file = replaced.record.file
        if are_different_books(before, title):
            self._report.conflicts += 1
            self._set_aside.displaced(replaced, raw, title)
            self._listener.warn(
                f'{title.id} is "{before.title or ""}" in {earlier_file} but '
                f'"{title.title or ""}" in {raw.file}; the later record counts, the earlier is '
                "set aside"
            )
