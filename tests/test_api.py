"""What the Python API gives to researchers: a graph, MARC records and its names."""

import io
import subprocess
import sys
from types import SimpleNamespace

import pymarc
import pyoxigraph
import pytest
from rdflib import DCTERMS, BNode, Graph, Literal, URIRef
from rdflib.compare import isomorphic
from rdflib.plugins.sparql import prepareQuery

import enrich
from enrich import Catalog, CatalogError, NotFoundError, QueryError, TreeFile
from enrich.catalog.rdflib_store import graph_of
from tests.support import ARK, pica_title, run_ark, written

BOOK = URIRef("http://localhost:8000/titles/421599901")


@pytest.fixture(scope="module")
def path(tmp_path_factory, cases):
    path = tmp_path_factory.mktemp("api") / "catalog"
    run_ark(path)
    enrich.run(path, cases / "geo/titles.seq")
    return path


@pytest.fixture
def catalog(path):
    with Catalog(path) as catalog:
        yield catalog


def exported(catalog, to):
    output = io.BytesIO()
    enrich.export_titles(catalog, to, output, workers=1)
    return output.getvalue()


def test_the_graph_is_what_rdflib_reads_from_the_export(catalog):
    graph, expected = catalog.graph(), Graph().parse(data=exported(catalog, "nt"), format="nt")
    assert len(graph) == len(expected) > 300
    assert set(graph) == set(expected) == set(Graph() + graph)
    assert all(triple in graph for triple in expected)
    assert set(Graph().parse(data=graph.serialize(format="turtle"))) == set(expected)
    assert graph.qname(DCTERMS.title) == "dct:title"


@pytest.mark.parametrize(
    "query",
    [
        "SELECT ?b ?year ?whole { ?b dct:issued ?year OPTIONAL { ?b dct:isPartOf ?whole } }",
        "SELECT (COUNT(*) AS ?n) { ?a skos:broader+ ?b }",
        "CONSTRUCT { ?b rdfs:label ?t } { ?b dct:title ?t }",
        "ASK { ?b dct:title ?t }",
    ],
)
def test_both_engines_answer_alike(catalog, query):
    graph = catalog.graph()
    prepared = prepareQuery(query, initNs=dict(graph.namespaces()))
    assert set(graph.query(query)) == set(graph.query(prepared)) != set()


def test_bindings_and_faults_of_a_query(catalog):
    graph = catalog.graph()
    (row,) = graph.query("SELECT ?t { ?b dct:title ?t }", initBindings={"b": BOOK})
    assert row.t == Literal(catalog.title("421599901").title)
    with pytest.raises(QueryError, match="not a SPARQL query"):
        graph.query("SELECT")


def test_every_kind_of_term():
    data = """_:a <urn:p> "x", "x"@de, "", 0, false, 1.5, "no"^^<urn:t>, "a\\n\\"", [ <urn:p> _:a ],
        "1850"^^<http://www.w3.org/2001/XMLSchema#gYear> ."""
    store = pyoxigraph.Store()
    store.load(data, pyoxigraph.RdfFormat.TURTLE)
    graph = graph_of(SimpleNamespace(graph=store))
    assert isomorphic(graph, Graph().parse(data=data))
    assert all([*graph.triples(triple)] == [triple] for triple in graph)
    for absent in (Literal("x"), URIRef("relative"), BNode("no name")):
        assert (absent, None, None) not in graph


@pytest.mark.parametrize(
    "write",
    [
        lambda graph: graph.add((BOOK, BOOK, BOOK)),
        lambda graph: graph.addN([(BOOK, BOOK, BOOK, graph)]),
        lambda graph: graph.remove((None, None, None)),
        lambda graph: graph.update("DELETE WHERE { ?s ?p ?o }"),
        lambda graph: graph.parse(data="<urn:a> <urn:b> <urn:c> .", format="nt"),
    ],
)
def test_the_graph_refuses_changes(catalog, write):
    with pytest.raises(CatalogError, match="read-only"):
        write(catalog.graph())


def test_a_graph_outlives_its_catalog_and_later_runs(tmp_path):
    path = tmp_path / "catalog"
    enrich.run(path, written(tmp_path / "1.pp", pica_title("1", title="Alt")))
    with Catalog(path) as catalog:
        graph = catalog.graph()
    enrich.run(path, str(written(tmp_path / "2.pp", pica_title("1", title="Neu"))))
    assert list(graph.objects(None, DCTERMS.title)) == [Literal("Alt")]


def test_marc_records_are_those_of_the_export(catalog, tmp_path):
    data = exported(catalog, "marc")
    expected = list(pymarc.MARCReader(data))
    assert len(expected) > 20 and any(record.get_fields("883") for record in expected)
    enrich.run(tmp_path / "marc", written(tmp_path / "t", exported(catalog, "marcxml").decode()))
    with Catalog(tmp_path / "marc") as from_marc:
        for record in expected:
            identifier = record["001"].data
            assert catalog.marc_record(identifier).as_marc() == record.as_marc()
            assert from_marc.marc_record(identifier).title == record.title
    with pytest.raises(NotFoundError):
        catalog.marc_record("none")


def test_one_value_stands_for_a_list(tmp_path):
    titles, tree = str(ARK / "titles.pica3"), TreeFile("ark", ARK / "tree.pica3")
    assert enrich.run(tmp_path / "c", titles, tree).titles == 14
    with Catalog(tmp_path / "c") as catalog:
        assert catalog.search_positions(trees="ark").total > 0
    output = io.BytesIO()
    assert isinstance(enrich.convert(titles, "jsonl", output), enrich.Conversion)
    assert len(output.getvalue().splitlines()) == 14
    assert enrich.run_batch(titles, tmp_path / "out", tree, workers=1).titles == 14


def test_importing_the_package_loads_no_library():
    code = "import sys, enrich.cli; print(enrich.__version__, *sys.modules)"
    version, *modules = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert version[0].isdigit()
    assert {"rdflib", "pymarc", "pyoxigraph", "tantivy"}.isdisjoint(modules)
