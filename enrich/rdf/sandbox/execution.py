"""Runs one query to its end and writes the answer, or refuses it."""

import codecs
import io
import re
from tempfile import SpooledTemporaryFile
from typing import IO, cast

from pyoxigraph import (
    Literal,
    NamedNode,
    QueryBoolean,
    QueryResultsFormat,
    QuerySolutions,
    QueryTriples,
    RdfFormat,
    Store,
    parse,
    parse_query_results,
    serialize,
)

from enrich.rdf.sandbox.guard import refuse_service, syntax_refusal
from enrich.rdf.sandbox.messages import (
    SPREADSHEET,
    QueryJob,
    RefusedError,
    ResultHeader,
    Shape,
    SparqlRequest,
)
from enrich.rdf.terms import PREFIXES, XSD
from enrich.tables.csv_writer import Cell, CsvWriter
from enrich.text import nfc, xml_text

Results = QuerySolutions | QueryBoolean | QueryTriples

_IN_MEMORY = 1 << 20
_INTEGER = NamedNode(XSD + "integer")
_is_integer = re.compile(r"-?[0-9]{1,18}").fullmatch


def spool() -> IO[bytes]:
    """Opens a temporary file that stays in memory while it is small."""
    return SpooledTemporaryFile(_IN_MEMORY)


class _Meter(io.RawIOBase):
    """Passes bytes on until there are too many, or too many lines."""

    def __init__(self, target: IO[bytes], most_bytes: int, most_lines: int | None = None) -> None:
        self._target = target
        self._most_bytes = most_bytes
        self._lines_left = most_lines
        self.has_more_lines = False

    def writable(self) -> bool:
        return True

    def write(self, data: bytes) -> int:  # type: ignore[override]
        data = bytes(data)
        if self.has_more_lines:
            raise _EnoughError
        if self._lines_left is not None:
            lines = data.count(b"\n")
            if lines >= self._lines_left and (rest := data.split(b"\n", self._lines_left)[-1]):
                self.has_more_lines = True
                self._target.write(data[: -len(rest)])
                raise _EnoughError
            self._lines_left -= lines
        if self._target.tell() + len(data) > self._most_bytes:
            raise RefusedError("bytes", limit=self._most_bytes)
        return self._target.write(data)


class _XmlFilter(io.RawIOBase):
    """Replaces the characters that would make XML unreadable, which the serializer lets pass."""

    def __init__(self, target: IO[bytes]) -> None:
        self._target = target
        self._decoder = codecs.getincrementaldecoder("utf-8")()

    def writable(self) -> bool:
        return True

    def write(self, data: bytes) -> int:  # type: ignore[override]
        self._target.write(xml_text(self._decoder.decode(bytes(data))).encode())
        return len(data)


class _EnoughError(Exception):
    pass


def execute_query(store: Store, job: QueryJob, output: IO[bytes]) -> ResultHeader:
    """Runs the job's query, and writes the results to `output`."""
    try:
        results = _results(store, job.request)
        shape = _shape(results)
        if shape not in job.request.media_types:
            raise RefusedError("format")
        media_type = job.request.media_types[shape]
        metered = cast("IO[bytes]", _Meter(output, job.bytes))
        if isinstance(results, QueryBoolean):
            results.serialize(metered, QueryResultsFormat.from_media_type(media_type))
            return ResultHeader(shape, output.tell(), is_cut=False)
        with spool() as lines:
            is_cut = _write_lines(results, job, lines)
            lines.seek(0)
            _convert(lines, shape, media_type, metered)
        return ResultHeader(shape, output.tell(), is_cut)
    except (OSError, RuntimeError, SyntaxError, ValueError) as error:
        raise RefusedError("failed", str(error)) from error


def _results(store: Store, request: SparqlRequest) -> Results:
    query = nfc(request.query)
    refuse_service(query)
    has_dataset = request.default_graphs or request.named_graphs
    try:
        return store.query(
            query,
            prefixes=PREFIXES,
            default_graph=[*map(NamedNode, request.default_graphs)] if has_dataset else None,
            named_graphs=[*map(NamedNode, request.named_graphs)] if has_dataset else None,
        )
    except SyntaxError as error:
        raise syntax_refusal(query, error) from error


def _shape(results: Results) -> Shape:
    if isinstance(results, QuerySolutions):
        return "table"
    return "graph" if isinstance(results, QueryTriples) else "boolean"


def _write_lines(results: QuerySolutions | QueryTriples, job: QueryJob, lines: IO[bytes]) -> bool:
    """TSV and N-Triples have a line for each row, so rows are counted without leaving Rust."""
    first = job.request.first_rows
    rows = min(first or job.rows, job.rows)
    meter = _Meter(lines, job.bytes, rows + isinstance(results, QuerySolutions))
    try:
        if isinstance(results, QuerySolutions):
            results.serialize(cast("IO[bytes]", meter), QueryResultsFormat.TSV)
        else:
            results.serialize(cast("IO[bytes]", meter), RdfFormat.N_TRIPLES)
    except _EnoughError:
        if first is None:
            raise RefusedError("rows", limit=job.rows) from None
    return meter.has_more_lines


def _convert(lines: IO[bytes], shape: Shape, media_type: str, output: IO[bytes]) -> None:
    if media_type.partition(";")[0].endswith("xml"):
        output = cast("IO[bytes]", _XmlFilter(output))
    if shape == "graph":
        syntax = RdfFormat.from_media_type(media_type)
        prefixes = PREFIXES if syntax == RdfFormat.TURTLE else None
        serialize(
            parse(lines, RdfFormat.N_TRIPLES, lenient=True), output, syntax, prefixes=prefixes
        )
        return
    solutions = parse_query_results(lines, QueryResultsFormat.TSV)
    assert isinstance(solutions, QuerySolutions)
    if media_type == SPREADSHEET:
        text = io.TextIOWrapper(output, encoding="utf-8-sig", newline="")
        table = CsvWriter(text, (variable.value for variable in solutions.variables))
        for solution in solutions:
            table.add(*map(_cell, solution))
        text.flush()
    else:
        solutions.serialize(output, QueryResultsFormat.from_media_type(media_type))


def _cell(term: object) -> Cell:
    if isinstance(term, Literal) and term.datatype == _INTEGER and _is_integer(term.value):
        return int(term.value)
    return term.value if isinstance(term, NamedNode | Literal) else str(term or "")
