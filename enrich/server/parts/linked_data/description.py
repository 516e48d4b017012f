"""The catalog in VoID and its endpoint as a service description, from counts that runs keep."""

from collections.abc import Iterator

from flask import url_for
from pyoxigraph import Quad, RdfFormat, parse

from enrich.catalog.tally_keys import TOTAL
from enrich.rdf.terms import PREFIXES, integer, literal, url_or_literal
from enrich.server.context import current_catalog, per_generation, site_settings
from enrich.server.parts.linked_data.responses import SD, VOID

_PREFIXES = PREFIXES | {"void": VOID, "sd": SD, "formats": "http://www.w3.org/ns/formats/"}
_VOCABULARIES = ("bibo", "ce", "dc", "dct", "gndo", "isbd", "rdau", "schema", "skos")


def of_dataset() -> list[Quad]:
    return _parsed("".join(_dataset()))


def of_service() -> list[Quad]:
    return _parsed(f"""
        {_url("sparql.endpoint")} a sd:Service ;
            sd:endpoint {_url("sparql.endpoint")} ;
            sd:supportedLanguage sd:SPARQL11Query ;
            sd:resultFormat formats:SPARQL_Results_JSON, formats:SPARQL_Results_XML,
                formats:SPARQL_Results_CSV, formats:SPARQL_Results_TSV,
                formats:Turtle, formats:N-Triples, formats:RDF_XML, formats:JSON-LD ;
            sd:defaultDataset [ a sd:Dataset ; sd:defaultGraph {_node("dataset")} ] .
        {"".join(_dataset())}
    """)


def _dataset() -> Iterator[str]:
    catalog, dataset = current_catalog(), _node("dataset")
    trees = catalog.trees.all()
    yield f"""
        {dataset} a void:Dataset ;
            dct:title {literal(site_settings().name or "catalog-enrich")} ;
            void:uriSpace {literal(catalog.uris.base)} ;
            void:sparqlEndpoint {_url("sparql.endpoint")} ;
            void:dataDump {_url("linked_data.dump")} ;
            void:feature formats:N-Triples ;
            void:vocabulary {", ".join(f"<{PREFIXES[name]}>" for name in _VOCABULARIES)} ;
            rdfs:seeAlso {_url("linked_data.model")}, {_url("linked_data.ontology")} ;
            void:classPartition {_node("titles")} .
        {_node("titles")} void:class bibo:Document ;
            void:entities {integer(catalog.tallies.count(TOTAL, "titles"))} .
    """
    for change in catalog.history.latest(1):
        yield f"{dataset} dct:modified {literal(change.finished)}^^xsd:dateTime ."
    if first := next(catalog.descriptions(), None):
        yield f"{dataset} void:exampleResource <{catalog.uris.title(first.id)}> ."
    sizes = per_generation("void-sizes", lambda: {name: catalog.trees.size(name) for name in trees})
    for name, tree in trees.items():
        uri = catalog.uris.tree(name)
        yield f"""
            {dataset} void:subset <{uri}#dataset> .
            <{uri}#dataset> a void:Dataset ; dct:title {literal(tree.label)} ;
                void:rootResource <{uri}> ; void:uriSpace {literal(uri + "/")} ;
                void:entities {integer(sizes.get(name, 0))} .
        """


def _node(name: str) -> str:
    return f"<{current_catalog().uris.base}void.ttl#{name}>"


def _url(endpoint: str) -> str:
    """The client chooses the host's name; one that makes no URL gives way to the base URI."""
    term = url_or_literal(url_for(endpoint, lang=None, _external=True))
    path = url_for(endpoint, lang=None).rpartition("/")[2]
    return term if term[0] == "<" else f"<{current_catalog().uris.base}{path}>"


def _parsed(turtle: str) -> list[Quad]:
    declarations = "".join(f"PREFIX {name}: <{uri}>\n" for name, uri in _PREFIXES.items())
    return list(parse(declarations + turtle, RdfFormat.TURTLE, lenient=True))
