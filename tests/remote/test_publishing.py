import json
import shutil

import pytest
import requests
from pyoxigraph import RdfFormat, parse

from enrich import Catalog, run
from enrich.catalog.published import PublicationLog
from enrich.identifiers import GND
from enrich.rdf.terms import GNDO

GRAPH = "https://a.example/graph"
AWKWARD = r'Ein "Titel" } ; DROP ALL # \u0022 \\ $$ ü 𝔉'
NEW_NAME = f'<{GND}4000001-1> <{GNDO}preferredName> "Neu"'


@pytest.fixture
def catalog(demo_catalog, tmp_path):
    return shutil.copytree(demo_catalog, tmp_path / "catalog")


@pytest.fixture
def publish(enrich, catalog):
    def call(url, *options):
        result = enrich("publish", url, "--catalog", catalog, "--json", "--retries", 0, *options)
        return json.loads(result.stdout) if result.exit_code == 0 else result.stderr

    return call


def load(catalog, text, name="change.pp"):
    (catalog.parent / name).write_text(text, encoding="utf-8")
    run(catalog, [catalog.parent / name])


def title(text, more=""):
    return f"002@ $0Aau\n003@ $0991002067\n021A $a{text}\n{more}"


def delete_a_title(catalog):
    fields = '<leader>00000dam a2200000 c 4500</leader><controlfield tag="001">991002091'
    load(catalog, f"<record>{fields}</controlfield></record>", "deletion.xml")


def in_catalog(path):
    with Catalog(path) as catalog:
        return {str(quad) for quad in catalog.generation.graph}


def on_oxigraph(url, graph=None):
    answer = requests.get(f"{url}/store", {"graph": graph} if graph else "default")
    syntax = RdfFormat.from_media_type(answer.headers["Content-Type"])
    return {str(quad) for quad in parse(answer.content, syntax)}


def update(url, text):
    requests.post(f"{url}/update", {"update": text}).raise_for_status()


def test_the_graph_and_then_only_its_changes(publish, catalog, oxigraph):
    arguments = [f"{oxigraph}/update", "--graph", GRAPH]
    first = in_catalog(catalog)
    assert publish(*arguments)["inserted"] == len(first)
    assert on_oxigraph(oxigraph, GRAPH) == first
    assert publish(*arguments) == {"resources": 0, "inserted": 0, "deleted": 0}

    load(catalog, title(AWKWARD))
    delete_a_title(catalog)
    second = in_catalog(catalog)
    assert not any("991002091" in triple for triple in second)
    planned = publish(*arguments, "--dry-run")
    assert on_oxigraph(oxigraph, GRAPH) == first
    assert publish(*arguments) == planned
    assert (planned["inserted"], planned["deleted"]) == (len(second - first), len(first - second))
    assert on_oxigraph(oxigraph, GRAPH) == second


def test_the_triples_of_others_stay(publish, catalog, oxigraph):
    theirs = {NEW_NAME, '<https://a.example/titles/991002091> <urn:comment> "ours, not yours"'}
    update(oxigraph, f"INSERT DATA {{ {' . '.join(theirs)} }}")
    load(catalog, f"{NEW_NAME} .\n", "gnd.nt")
    load(catalog, title("Mit Schlagwort", "044K $7gnd/4000001-1$aNeu\n"))
    assert NEW_NAME in in_catalog(catalog)
    publish(f"{oxigraph}/update")
    load(catalog, title("Ohne Schlagwort"))
    delete_a_title(catalog)
    publish(f"{oxigraph}/update")
    assert not theirs & in_catalog(catalog)
    assert on_oxigraph(oxigraph) == in_catalog(catalog) | theirs


def relay_to(oxigraph, server, fails):
    """Passes requests on. When `fails()`, the update is made, but its answer is lost."""

    def answer(request):
        reply = requests.post(
            oxigraph + request.path,
            request.parameters,
            headers={"Accept": request.headers["Accept"]},
        )
        return None if "update" in request.parameters and fails() else (200, reply.content)

    server.answer = answer


def test_a_broken_off_call_is_resumed(publish, catalog, oxigraph, server):
    relay_to(oxigraph, server, iter([False, False, True, *[False] * 99]).__next__)
    assert "the next call sends what is still missing" in publish(f"{server.url}/update")
    assert publish(f"{server.url}/update")["inserted"] < len(in_catalog(catalog)) - 1900
    assert on_oxigraph(oxigraph) == in_catalog(catalog)


def test_what_may_have_arrived_is_taken_back_when_the_catalog_moves_on(
    publish, catalog, oxigraph, server
):
    relay_to(oxigraph, server, lambda: False)
    load(catalog, title("Erst"))
    publish(f"{server.url}/update")
    load(catalog, title("Dann"))
    relay_to(oxigraph, server, iter([False, True]).__next__)
    assert "broke off" in publish(f"{server.url}/update")
    assert any('"Dann"' in triple for triple in on_oxigraph(oxigraph))
    load(catalog, title("Erst"))
    relay_to(oxigraph, server, lambda: False)
    publish(f"{server.url}/update")
    assert on_oxigraph(oxigraph) == in_catalog(catalog)


def test_an_emptied_server_gets_everything_again(publish, catalog, oxigraph):
    publish(f"{oxigraph}/update")
    update(oxigraph, "CLEAR ALL")
    publish(f"{oxigraph}/update")
    assert on_oxigraph(oxigraph) == in_catalog(catalog)
    assert publish(f"{oxigraph}/update", "--all")["inserted"] == len(in_catalog(catalog))


def test_virtuoso(publish, enrich, catalog, virtuoso, monkeypatch):
    def ask(query):
        options = ["--endpoint", f"{virtuoso}/sparql", "--graph", GRAPH]
        return enrich("query", query, *options).stdout.splitlines()

    def count():
        return int(ask("SELECT (COUNT(*) AS ?n) { ?s ?p ?o }")[-1])

    assert "HTTP" in publish(f"{virtuoso}/sparql", "--graph", GRAPH)
    arguments = [f"{virtuoso}/sparql-auth", "--graph", GRAPH, "--user", "dba"]
    monkeypatch.setenv("ENRICH_PUBLISH_PASSWORD", "dba")
    assert publish(*arguments)["inserted"] == count() == len(in_catalog(catalog))

    load(catalog, title(AWKWARD))
    assert publish(*arguments)["deleted"]
    assert count() == len(in_catalog(catalog))
    of_title = "SELECT ?t { <https://a.example/titles/991002067> dct:title ?t }"
    assert ask(of_title)[2:] == [AWKWARD.replace("$$", "$")]
    assert ask("ASK { ?s ce:blocked true }") == ["yes"]
    assert ask("ASK { ?s ce:nothing ?o }") == ["no"]
    assert "München" in "".join(ask("CONSTRUCT WHERE { gnd:4127793-4 skos:prefLabel ?name }"))

    # New URIs for all: every kind of value has to be deleted.
    load(catalog, title("Schlicht"))
    run(catalog, [], base_uri="https://b.example/")
    publish(*arguments)
    assert count() == len(in_catalog(catalog))


def test_a_login_by_basic_authentication(publish, catalog, oxigraph, server, monkeypatch):
    relay_to(oxigraph, server, lambda: False)
    relay, refusal = server.answer, (401, "", {"WWW-Authenticate": 'Basic realm="x"'})
    server.answer = lambda request: (
        relay(request) if request.headers["Authorization"] == "Basic YTrDvA==" else refusal
    )
    assert "HTTP 401" in publish(f"{server.url}/update")
    assert "ENRICH_PUBLISH_PASSWORD" in publish(f"{server.url}/update", "--user", "a")
    monkeypatch.setenv("ENRICH_PUBLISH_PASSWORD", "ü")
    assert publish(f"{server.url}/update", "--user", "a")["inserted"] == len(in_catalog(catalog))


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        ("<html><p>Welcome</p></html>", "did not answer as a SPARQL endpoint"),
        ('{"results": {"bindings": []}}', "a query does not find its triples"),
        ((301, "", {"Location": "/new"}), "has moved to /new"),
    ],
)
def test_a_wrong_server_is_not_taken_to_have_the_graph(publish, catalog, server, answer, words):
    server.answer = lambda _: answer
    assert words in publish(server.url)
    assert publish(server.url, "--dry-run")["inserted"] == len(in_catalog(catalog))


def test_one_call_at_a_time(publish, catalog, down):
    with PublicationLog(catalog, down, None):
        assert "another `enrich publish`" in publish(down)
    assert "Connection refused" in publish(down)
