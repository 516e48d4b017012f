"""A generation's graph as a read-only store of rdflib."""

from collections.abc import Iterator, Mapping
from typing import Any, NoReturn

import pyoxigraph as ox
from rdflib import BNode, Graph, Literal, URIRef, Variable
from rdflib.plugins.stores.memory import SimpleMemory
from rdflib.query import Result
from rdflib.store import Store
from rdflib.term import Identifier

from enrich.catalog.generations import Generation
from enrich.errors import CatalogError, QueryError
from enrich.rdf.terms import PREFIXES, XSD
from enrich.text import nfc

_STRING = XSD + "string"


def graph_of(generation: Generation) -> Graph:
    """Returns the generation's graph, with our usual prefixes bound."""
    graph = Graph(ReadOnlyStore(generation), bind_namespaces="none")
    for prefix, namespace in PREFIXES.items():
        graph.bind(prefix, namespace)
    return graph


class ReadOnlyStore(Store):
    """Answers from Oxigraph. It holds its generation, so no later run removes the files."""

    def __init__(self, generation: Generation) -> None:
        super().__init__()
        self._generation = generation
        self._prefixes = SimpleMemory()
        self._size: int | None = None

    def triples(self, triple_pattern: Any, context: Any = None) -> Iterator[Any]:
        try:
            quads = self._generation.graph.quads_for_pattern(*map(_stored, triple_pattern))
        except (TypeError, ValueError):
            return  # no triple has such a term: a literal as subject, or a malformed IRI
        for quad in quads:
            yield _triple(quad), iter(())

    def __len__(self, context: Any = None) -> int:
        if self._size is None:
            self._size = len(self._generation.graph)
        return self._size

    def query(
        self,
        query: Any,
        initNs: Mapping[str, Any],
        initBindings: Mapping[str, Identifier],
        queryGraph: str,
        **kwargs: Any,
    ) -> Result:
        """Lets Oxigraph answer. A prepared query, or one with bindings, is left to rdflib."""
        if not isinstance(query, str) or initBindings or kwargs:
            raise NotImplementedError
        prefixes = {prefix: str(namespace) for prefix, namespace in initNs.items()}
        try:
            return _result(self._generation.graph.query(nfc(query), prefixes=prefixes))
        except SyntaxError as error:
            raise QueryError(f"not a SPARQL query: {' '.join(str(error).split())}") from error

    def _refuse(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise CatalogError(
            "a catalog's graph is read-only; change the catalog with `edit` or `run`, "
            "or copy the triples into a graph of your own: `rdflib.Graph() + graph`"
        )

    add = addN = remove = update = _refuse

    def bind(self, prefix: str, namespace: URIRef, override: bool = True) -> None:
        self._prefixes.bind(prefix, namespace, override)

    def prefix(self, namespace: URIRef) -> str | None:
        return self._prefixes.prefix(namespace)

    def namespace(self, prefix: str) -> URIRef | None:
        return self._prefixes.namespace(prefix)

    def namespaces(self) -> Iterator[tuple[str, URIRef]]:
        return self._prefixes.namespaces()


def _result(answer: ox.QuerySolutions | ox.QueryBoolean | ox.QueryTriples) -> Result:
    if isinstance(answer, ox.QueryBoolean):
        result = Result("ASK")
        result.askAnswer = bool(answer)
    elif isinstance(answer, ox.QueryTriples):
        result = Result("CONSTRUCT")
        result.graph = Graph()
        for triple in answer:
            result.graph.add(_triple(triple))
    else:
        result = Result("SELECT")
        result.vars = names = [Variable(each.value) for each in answer.variables]
        result.bindings = [
            {name: _term(term) for name, term in zip(names, row, strict=True) if term is not None}
            for row in answer
        ]
    return result


def _triple(triple: ox.Quad | ox.Triple) -> tuple[Identifier, Identifier, Identifier]:
    return _term(triple.subject), _term(triple.predicate), _term(triple.object)


def _term(term: object) -> Identifier:
    if isinstance(term, ox.NamedNode):
        return URIRef(term.value)
    if isinstance(term, ox.BlankNode):
        return BNode(term.value)
    if not isinstance(term, ox.Literal):
        raise QueryError(f"rdflib has no term for the triple {term}; use `Catalog.query`")
    if term.language or term.datatype.value == _STRING:
        return Literal(term.value, lang=term.language)
    return Literal(term.value, datatype=URIRef(term.datatype.value), normalize=False)


def _stored(term: object) -> Any:
    if term is None:
        return None
    if isinstance(term, URIRef):
        return ox.NamedNode(str(term))
    if isinstance(term, BNode):
        return ox.BlankNode(str(term))
    if not isinstance(term, Literal):
        raise TypeError(term)
    datatype = ox.NamedNode(str(term.datatype)) if term.datatype else None
    return ox.Literal(str(term), language=term.language, datatype=datatype)
