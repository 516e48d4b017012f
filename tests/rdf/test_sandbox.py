import json
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from pyoxigraph import Literal, NamedNode, Quad, Store

from enrich.rdf.sandbox.guard import refuse_service
from enrich.rdf.sandbox.messages import SPREADSHEET, RefusedError, SparqlRequest
from enrich.rdf.sandbox.pool import Pool

TYPES = {
    "table": "application/sparql-results+json",
    "boolean": "application/sparql-results+json",
    "graph": "application/n-triples",
}
ENDLESS = "SELECT (COUNT(*) AS ?n) { " + " ".join(f"?s{n} ?p{n} ?o{n} ." for n in range(9)) + " }"
TEXTS = ["Kundenservice", "=1+1", 'tab\tline\n"quote" ü', *(f"t{n}" for n in range(47))]


def make_store(path, texts):
    store = Store(path)
    for number, text in enumerate(texts):
        store.add(Quad(NamedNode(f"urn:s:{number}"), NamedNode("urn:p"), Literal(text)))
    store.flush()
    return path


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    return make_store(tmp_path_factory.mktemp("store"), TEXTS)


@pytest.fixture(scope="module")
def pool():
    pool = Pool()
    yield pool
    pool.close()


def rows(pool, store, query):
    with pool.query(store, SparqlRequest(query, TYPES))[1] as body:
        bindings = json.load(body)["results"]["bindings"]
    return [{name: term["value"] for name, term in row.items()} for row in bindings]


def refusal(pool, store, query):
    with pytest.raises(RefusedError) as caught:
        pool.query(store, SparqlRequest(query, TYPES))
    return caught.value.refusal


@pytest.fixture(scope="module")
def other_endpoint():
    """A server of our own, which notes every call."""

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            server.calls += 1
            self.send_error(404)

        def log_message(self, *_):
            pass

    server = HTTPServer(("127.0.0.1", 0), Handler)
    server.calls, server.url = 0, f"http://127.0.0.1:{server.server_port}/"
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    yield server
    server.shutdown()
    server.server_close()


def test_text_arrives_unchanged(pool, store):
    assert {row["o"] for row in rows(pool, store, "SELECT ?o { ?s ?p ?o }")} == set(TEXTS)


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("SELECT * {}", [{}]),
        ("SELECT * { FILTER(false) }", []),
        ("SELECT ?x { VALUES ?x { UNDEF '' UNDEF } }", [{}, {"x": ""}, {}]),
        ("SELECT ?x { BIND(1e0/0 AS ?x) }", [{"x": "INF"}]),
    ],
)
def test_odd_rows_survive(pool, store, query, expected):
    assert rows(pool, store, query) == expected


CALLING = [
    "SELECT * { SERVICE <URL> { ?s ?p ?o } }",
    "select * { sErViCe silent <URL> { ?s ?p ?o } }",
    "SELECT * { SERVICESILENT<URL>{ ?s ?p ?o } }",
    "SELECT * { OPTIONAL { ?s ?p ?o } OPTIONAL { ?a ?b 1SERVICE<URL>{} } SERVICE<URL>{} }",
    "SELECT * { { ?s ?p trueSERVICE<URL>{} } UNION { SERVICE<URL>{} } }",
    "SELECT * { # comment\rSERVICE <URL> { ?s ?p ?o } }",
    'SELECT * { BIND("\\u0022" AS ?q) SERVICE <URL> { ?s ?p ?o } } # "',
    "PREFIX : <URL> PREFIX servize: <URL> PREFIX graph: <URL> SELECT * { SERVICE:x {} }",
    "ASK { FILTER EXISTS { SERVICE <URL> { ?s ?p ?o } } }",
]


@pytest.mark.parametrize("query", CALLING)
def test_service_is_refused_before_any_call(pool, store, other_endpoint, query):
    query = query.replace("URL", other_endpoint.url)
    before = other_endpoint.calls
    # In this process nothing but the guard stands in the way.
    with pytest.raises(RefusedError):
        refuse_service(query)
    assert refusal(pool, store, query).problem == "service"
    assert other_endpoint.calls == before


def test_the_engine_reads_no_escapes_in_keywords(other_endpoint):
    with pytest.raises(SyntaxError):
        Store().query(f"SELECT * {{ \\u0053ERVICE <{other_endpoint.url}> {{}} }}")


@pytest.mark.parametrize(("deny", "calls"), [("True", 0), ("False", 1)])
def test_a_confined_process_reaches_no_server(other_endpoint, deny, calls):
    script = f"""
from pyoxigraph import Store
from enrich.rdf.sandbox.confinement import deny_network
if {deny} and not deny_network():
    raise SystemExit(77)
list(Store().query("SELECT * {{ SERVICE SILENT <{other_endpoint.url}> {{ ?s ?p ?o }} }}"))
"""
    before = other_endpoint.calls
    status = subprocess.run([sys.executable, "-c", script]).returncode
    if status == 77:
        pytest.skip("this system cannot deny a process the network")
    assert (status, other_endpoint.calls - before) == (0, calls)


def test_the_word_service_is_answered(pool, store):
    query = """PREFIX service: <urn:> # SERVICE <urn:x> {}
        SELECT ?service { ?service service:p "Kundenservice" }"""
    assert rows(pool, store, query) == [{"service": "urn:s:0"}]


def test_a_syntax_error_beside_that_word_is_told_as_such(pool, store):
    found = refusal(pool, store, 'SELECT * { ?s ?p "Kundenservice" ')
    assert found == refusal(pool, store, 'SELECT * { ?s ?p "Kundendienste" ')
    assert found.problem == "syntax" and "1:34" in found.detail


@pytest.mark.parametrize("update", ["CLEAR ALL", "PREFIX a: <urn:> # x\nDELETE WHERE {?s ?p ?o}"])
def test_updates_are_refused(pool, store, update):
    assert refusal(pool, store, update).problem == "update"


def test_a_crash_and_a_long_query_cost_only_their_worker(pool, store, monkeypatch):
    assert refusal(pool, store, "ASK " + "{" * 20000 + "}" * 20000).problem == "crash"
    with monkeypatch.context() as patch:
        patch.setenv("ENRICH_MAX_SPARQL_SECONDS", "1")
        assert refusal(pool, store, ENDLESS).problem == "time"
    assert len(rows(pool, store, "SELECT * { ?s ?p ?o }")) == 50


@pytest.mark.parametrize("form", ["SELECT *", "CONSTRUCT WHERE"])
def test_the_row_limit_is_exact(pool, store, monkeypatch, form):
    monkeypatch.setenv("ENRICH_MAX_SPARQL_ROWS", "49")
    assert refusal(pool, store, form + " { ?s ?p ?o }").problem == "rows"
    answer, _ = pool.query(store, SparqlRequest(form + " { ?s ?p ?o } LIMIT 49", TYPES))
    assert not answer.is_cut


def test_limits_on_size(pool, store, monkeypatch):
    assert refusal(pool, store, "ASK {}" + " " * 200_000).problem == "length"
    monkeypatch.setenv("ENRICH_MAX_SPARQL_ANSWER_BYTES", "2000")
    assert refusal(pool, store, "SELECT * { ?s ?p ?o }").problem == "bytes"


def test_a_preview_stops_early(pool, store):
    query = ENDLESS.replace("(COUNT(*) AS ?n)", "*")
    answer, body = pool.query(store, SparqlRequest(query, TYPES, first_rows=7))
    assert answer.is_cut and len(json.load(body)["results"]["bindings"]) == 7


def test_a_spreadsheet_gets_no_formula(pool, store):
    question = SparqlRequest("SELECT ?o (-3 AS ?n) { <urn:s:1> ?p ?o }", {"table": SPREADSHEET})
    assert pool.query(store, question)[1].read() == b"\xef\xbb\xbfo,n\r\n'=1+1,-3\r\n"


def test_a_worker_follows_to_another_store(pool, store, tmp_path):
    other = make_store(tmp_path, ["new"])
    assert len(rows(pool, store, "SELECT ?o { ?s ?p ?o }")) == 50
    assert rows(pool, other, "SELECT ?o { ?s ?p ?o }") == [{"o": "new"}]
    assert refusal(pool, tmp_path / "gone", "ASK {}").problem == "unreadable"


def test_twenty_clients_get_their_own_answers(pool, store):
    with ThreadPoolExecutor(20) as clients:
        found = clients.map(lambda n: rows(pool, store, f"SELECT ({n} AS ?n) {{}}"), range(60))
        assert list(found) == [[{"n": str(n)}] for n in range(60)]
