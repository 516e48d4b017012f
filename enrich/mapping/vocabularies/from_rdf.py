"""GND concepts and vocabulary terms from a stream of triples."""

from collections.abc import Iterable, Iterator

from pyoxigraph import Literal, NamedNode, Quad

from enrich.mapping.vocabularies.statements import (
    add_authority_statement,
    add_term_statement,
    entry_for,
)
from enrich.model.authority import PARTIAL_RDF, Authority, Term


def read_rdf(quads: Iterable[Quad]) -> Iterator[Authority | Term]:
    """An entry for each stretch of triples about one subject; the catalog joins the stretches."""
    uri, entry = "", None
    for quad in quads:
        subject, target = quad.subject, quad.object
        if not isinstance(subject, NamedNode) or not isinstance(target, NamedNode | Literal):
            continue
        if subject.value != uri:
            if entry is not None and _says_something(entry):
                yield entry
            uri, entry = subject.value, entry_for(subject.value)
        namespace, _, name = quad.predicate.value.rpartition("#")
        if isinstance(entry, Authority):
            if "d-nb.info/standards/" in (target.value if name == "type" else namespace):
                add_authority_statement(entry, name, target.value)
        elif entry is not None:
            add_term_statement(entry, name, target.value, getattr(target, "language", None))
    if entry is not None and _says_something(entry):
        yield entry


def _says_something(entry: Authority | Term) -> bool:
    if isinstance(entry, Term):
        return bool(entry.labels or entry.broader)
    return entry != Authority(entry.id, PARTIAL_RDF)
