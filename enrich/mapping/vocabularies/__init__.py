"""Authority data and vocabularies that come as RDF, JSON or a table instead of as records."""

from collections.abc import Callable, Iterable, Iterator

from pyoxigraph import Quad, RdfFormat

from enrich.errors import InputError
from enrich.mapping.vocabularies.from_json import is_expanded, is_json, read_expanded, read_json
from enrich.mapping.vocabularies.from_rdf import read_rdf
from enrich.mapping.vocabularies.from_tables import table_reader
from enrich.model.authority import Authority, Term
from enrich.rdf.parser import missing_end_tag, rdf_format, read_triples
from enrich.records import RawRecord, Source


def read_vocabulary(
    source: Source,
    encoding: str | None,
    reject: Callable[[RawRecord, str], None],
    tap: Callable[[Iterable[Quad]], Iterable[Quad]] = iter,
) -> tuple[str, Iterator[Authority | Term]] | None:
    """The name of the file's format and its entries; None if it is in none of these.

    The triples of an RDF file pass through `tap`.
    """
    if syntax := rdf_format(source):
        return syntax.name, read_rdf(tap(_whole_triples(source, syntax, encoding)))
    if is_expanded(source):
        return "JSON-LD", read_rdf(tap(read_expanded(source, encoding, reject)))
    if is_json(source):
        return "JSON lines", read_json(source, encoding, reject)
    if table := table_reader(source):
        name, read = table
        return name, read(source, encoding, reject)
    return None


def _whole_triples(source: Source, syntax: RdfFormat, encoding: str | None) -> Iterator[Quad]:
    yield from read_triples(source, syntax, encoding)
    if end := missing_end_tag(source):
        raise InputError(f"{source.name}: the file is cut off: {end} is missing")
