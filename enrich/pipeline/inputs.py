"""Goes through the input files and hands on their records in chunks."""

import io
import os
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice, repeat
from pathlib import Path
from typing import Any, TypeVar

from enrich.concordances.from_skos import SkosMappings
from enrich.concordances.reader import read_concordance
from enrich.concordances.schemes import Context, Schemes
from enrich.config import Config
from enrich.errors import InputError, RecordError
from enrich.mapping.mapper import Mapped, mapper_for
from enrich.mapping.title_lists.columns import Headers, headers_for
from enrich.mapping.title_lists.detection import Table, csv_table, workbook_table
from enrich.mapping.title_lists.reader import list_records
from enrich.model.authority import Authority, Term
from enrich.model.concordance import Mapping
from enrich.pipeline.listener import Listener
from enrich.records import FORMATS, RawRecord, Source, open_sources, parse, read_raw
from enrich.records.list_rows import LIST_LABEL
from enrich.tables.sheet_choice import chosen_sheets
from enrich.tables.workbook_reader import is_workbook, read_workbook
from enrich.text import counted

PathLike = str | os.PathLike[str]
TakeVocabulary = Callable[[str, Iterator[Authority | Term]], None]
TakeConcordance = Callable[[str, Iterator[Mapping]], None]

Given = TypeVar("Given")
Made = TypeVar("Made")

_RECORDS_A_STEP = 50
_CHUNK_RECORDS = 1000
_CHUNK_BYTES = 4 * 1024 * 1024


@dataclass
class FileSummary:
    """One named file, folder or archive."""

    name: str
    formats: Counter[str] = field(default_factory=Counter)  # of its records or entries
    encodings: Counter[str] = field(default_factory=Counter)


def _pass_over(file: str, mappings: Iterator[Mapping]) -> None:
    deque(mappings, maxlen=0)


class Inputs:
    def __init__(
        self,
        paths: Sequence[PathLike],
        listener: Listener,
        format: str | None = None,
        encoding: str | None = None,
        schemes: tuple[str, str] | None = None,
        sheet: str | None = None,
    ) -> None:
        """`schemes` are those of the concordance tables among the files: from which, to which."""
        self._schemes, self._sheet = schemes, sheet
        self._paths = [os.fspath(path) for path in paths]
        self._listener = listener
        self._format, self._encoding = format, encoding
        self.files: list[FileSummary] = []
        for path in self._paths:
            if path != "-" and not Path(path).exists():
                raise InputError(f"{path}: no such file")

    def size(self) -> int | None:
        """Returns the bytes on disk; None if some come through a pipe."""
        total = 0
        for path in map(Path, self._paths):
            if path.is_dir():
                total += sum(file.stat().st_size for file in path.rglob("*") if file.is_file())
            elif path.is_file():
                total += path.stat().st_size
            else:
                return None
        return total

    def records(
        self,
        take_vocabulary: TakeVocabulary,
        reject: Callable[[RawRecord, str], None],
        take_concordance: TakeConcordance = _pass_over,
        known: Schemes | None = None,
        config: Config | None = None,
    ) -> Iterator[RawRecord]:
        """Yields the records. A file with a vocabulary or a concordance goes to its taker."""
        warn = self._listener.warn
        context = Context(
            known or Schemes(), reject, warn, self._schemes, self._encoding, self._sheet
        )
        headers = headers_for(config or Config())
        for path in self._paths:
            summary = FileSummary(path)
            self.files.append(summary)
            is_understood, passed_over = False, []
            for source in open_sources([path], self._listener.advance):
                source, table = self._title_list(source, headers)
                if table:
                    for raw in list_records(table, source.name, headers, warn):
                        summary.formats[LIST_LABEL] += 1
                        yield raw
                elif concordance := read_concordance(source, context):
                    _hand_over(source, *concordance, summary, take_concordance)
                elif (raws := self._raw_records(source)) is not None:
                    for raw in raws:
                        summary.formats[FORMATS[raw.format].label] += 1
                        summary.encodings[raw.encoding] += 1
                        yield raw
                elif not self._read_vocabulary(
                    source, summary, take_vocabulary, take_concordance, context
                ):
                    passed_over.append(source.name)
                    continue
                is_understood = True
            if not is_understood:
                raise InputError(
                    f"{path}: holds no PICA, MAB or MARC records, no GND data and no vocabulary "
                    "or concordance that is known here (a classification is loaded with --tree; "
                    "a list of titles needs a header such as ID, Title, Shelf mark)"
                )
            if passed_over:
                others = f" and {len(passed_over) - 1} more" if passed_over[1:] else ""
                self._listener.warn(f"passed over, in no known format: {passed_over[0]}{others}")

    def _title_list(self, source: Source, headers: Headers) -> tuple[Source, Table | None]:
        """Returns the list of titles in a file, or else the file as yet unread."""
        if not is_workbook(source.head):
            return source, csv_table(source, headers, self._encoding)
        data = source.stream.read()
        source = Source(source.name, io.BytesIO(data).read, named=source.named)
        try:
            sheets = read_workbook(data, source.name)
        except InputError:
            if source.named:
                raise
            return source, None  # any Office file that lies in a folder
        chosen = chosen_sheets(sheets, self._sheet, source.name)
        return source, workbook_table(source, chosen, headers, self._listener.warn)

    def _raw_records(self, source: Source) -> Iterator[RawRecord] | None:
        from enrich.rdf.parser import rdf_format

        # --format is about the records of a run; its GND file is still RDF.
        if self._format and rdf_format(source):
            return None
        return read_raw(source, self._format, self._encoding, self._listener.warn)

    def _read_vocabulary(
        self,
        source: Source,
        summary: FileSummary,
        take: TakeVocabulary,
        take_concordance: TakeConcordance,
        context: Context,
    ) -> bool:
        from enrich.mapping.vocabularies import read_vocabulary

        skos = SkosMappings(source.name, context)
        found = read_vocabulary(source, None, context.reject, skos.passing)
        if found is None:
            return False
        name, entries = found

        def tallied() -> Iterator[Authority | Term]:
            for entry in entries:
                summary.formats[name] += 1
                yield entry

        before = summary.formats[name]
        take(source.name, tallied())
        # The GND's own files point to many other vocabularies, which is worth no warning.
        if skos.foreign and summary.formats[name] == before:
            hosts = ", ".join(host for host, _ in skos.foreign.most_common(5))
            context.warn(
                f"{source.name}: left out {counted(skos.foreign.total(), 'mapping')} with a scheme "
                f"that is no loaded tree: {hosts}"
            )
        if skos.mappings:
            _hand_over(source, name, iter(skos.mappings), summary, take_concordance)
        return summary.formats[name] > before


def _hand_over(
    source: Source,
    format: str,
    mappings: Iterator[Mapping],
    summary: FileSummary,
    take: TakeConcordance,
) -> None:
    def tallied() -> Iterator[Mapping]:
        for mapping in mappings:
            summary.formats[format] += 1
            yield mapping

    before = summary.formats[format]
    take(source.name, tallied())
    if source.named and summary.formats[format] == before:
        raise InputError(f"{source.name}: a concordance without one mapping that can be read")


class _Chunk(list[RawRecord]):
    """Goes to a worker as plain tuples, which pickle several times as fast as named ones."""

    def __reduce__(self) -> tuple[Any, ...]:
        return _named, (list(map(tuple, self)),)


def _named(rows: list[tuple[Any, ...]]) -> list[RawRecord]:
    return list(map(tuple.__new__, repeat(RawRecord), rows))


def in_chunks(
    raws: Iterable[RawRecord], records: int | None = None, most_bytes: int = _CHUNK_BYTES
) -> Iterator[list[RawRecord]]:
    chunk, size = _Chunk(), 0
    for raw in raws:
        chunk.append(raw)
        size += len(raw.data)
        if len(chunk) >= (records or _CHUNK_RECORDS) or size >= most_bytes:
            yield chunk
            chunk, size = _Chunk(), 0
    if chunk:
        yield chunk


def map_raw(
    config: Config, raws: Iterable[RawRecord], *, for_index: bool = False
) -> Iterator[Mapped | RecordError]:
    """Yields what each record describes, or what is wrong with it."""
    mapper = mapper_for(config, for_index=for_index)
    raws = iter(raws)
    # A few are parsed, then mapped, which keeps each step's code in the CPU's cache.
    while records := [_or_error(parse, raw) for raw in islice(raws, _RECORDS_A_STEP)]:
        yield from [
            each if isinstance(each, RecordError) else _or_error(mapper.map, each)
            for each in records
        ]


def _or_error(step: Callable[[Given], Made], given: Given) -> Made | RecordError:
    try:
        return step(given)
    except RecordError as error:
        return error
