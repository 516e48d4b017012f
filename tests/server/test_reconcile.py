import json
import shutil
from urllib.parse import quote_plus

import pytest
import requests
from hypothesis import given, settings
from hypothesis import strategies as st
from jsonschema import Draft7Validator
from referencing import Registry
from referencing.jsonschema import DRAFT7

from enrich import run
from enrich.pipeline.load_trees import TreeFile
from enrich.server.app import create_app

BAVARIA, NUREMBERG_BOOK = "4005044-0", "titles/991002067"


def reconcile(client, text, **more):
    queries = {"q0": {"query": text, **more}}
    response = client.post("/reconcile", data={"queries": json.dumps(queries)})
    assert response.status_code == 200, response.text
    return response.json["q0"]["result"]


def matches(found):
    return [each["id"] for each in found if each["match"]]


def extend(client, identifiers, *properties):
    asked = {"ids": identifiers, "properties": [{"id": each} for each in properties]}
    return client.post("/reconcile", data={"extend": json.dumps(asked)}).json


def test_every_answer_fits_its_schema(client, shared_data):
    folder = shared_data / "schemas" / "reconciliation"
    schemas = {file.stem: json.loads(file.read_bytes()) for file in folder.glob("*.json")}
    registry = Registry().with_resource(
        schemas["type"]["$id"], DRAFT7.create_resource(schemas["type"])
    )
    queries = {kind: {"query": "Nürnberg", "type": kind} for kind in ("place", "position", "title")}
    results = client.get("/reconcile", query_string={"queries": json.dumps(queries)}).json
    identifiers = [each["result"][0]["id"] for each in results.values()]
    properties = client.get("/reconcile/properties").json
    answers = {
        "manifest": client.get("/reconcile").json,
        "reconciliation-query-batch": queries,
        "reconciliation-result-batch": results,
        "data-extension-property-proposal": properties,
        "data-extension-response": extend(
            client, identifiers, *(each["id"] for each in properties["properties"])
        ),
    }
    for one, many in (("entity", "entities"), ("type", "types"), ("property", "properties")):
        answers[f"suggest-{many}-response"] = client.get(f"/reconcile/suggest/{one}?prefix=p").json
        assert answers[f"suggest-{many}-response"]["result"]
    for name, answer in answers.items():
        Draft7Validator(schemas[name], registry=registry).validate(answer)


@pytest.mark.parametrize(
    ("text", "number", "is_match"),
    [
        ("Bayern", BAVARIA, True),
        ("  bayern\n", BAVARIA, True),
        ("Mu\u0308nchen", "4127793-4", True),
        ("Lepidoptera", "4052831-5", True),
        ("https://d-nb.info/gnd/4005044-0", BAVARIA, True),
        ("Muenchen", "4127793-4", False),
        ("Schmetterlnge", "4052831-5", False),
        ("München, Frauenkirche", "4104564-6", False),
    ],
)
@pytest.mark.parametrize("options", [{}, {"type": "heading"}])
def test_a_heading(client, text, number, is_match, options):
    found = reconcile(client, text, **options)
    headings = [each for each in found if each["type"][0]["id"] == "heading"]
    assert headings[0]["id"] == number
    assert matches(headings) == [number] * is_match and len(matches(found)) <= 1


def test_a_name_of_two_headings_matches_only_with_a_type(site_catalog, tmp_path):
    catalog = shutil.copytree(site_catalog, tmp_path / "catalog")
    (tmp_path / "gnd.ttl").write_text("""
        @prefix o: <https://d-nb.info/standards/elementset/gnd#> .
        <https://d-nb.info/gnd/4000001-1> a o:SubjectHeading ; o:preferredName "Essen" .
        <https://d-nb.info/gnd/4000002-3> a o:PlaceOrGeographicName ; o:preferredName "Essen" .
    """)
    run(catalog, [tmp_path / "gnd.ttl"])
    client = create_app(catalog).test_client()
    both = reconcile(client, "Essen", type="heading")
    assert [each["score"] for each in both[:2]] == [100, 100] and matches(both) == []
    assert matches(reconcile(client, "Essen", type=["place", "subject"])) == []
    assert matches(reconcile(client, "Essen", type="place")) == ["4000002-3"]


def test_from_a_shelf_mark_to_its_headings(client):
    title = client.get(f"/{NUREMBERG_BOOK}", headers={"Accept": "application/json"}).json
    position = f"trees/ark/{title['positions'][0]['id']}"
    assert matches(reconcile(client, '4" Sg 1082', type="trees/ark")) == [position]
    rows = extend(client, [position, NUREMBERG_BOOK, "unknown"], "headings")["rows"]
    for identifier in (position, NUREMBERG_BOOK):
        found = {each["id"] for each in rows[identifier]["headings"]}
        assert found == {each["gnd"] for each in title["subjects"]}
    assert rows["unknown"] == {"headings": []}


def test_a_position_by_its_caption(client):
    first = reconcile(client, "zoologie", type="position", limit=1)
    assert [(each["name"], each["match"]) for each in first] == [("Zoologie", True)]
    assert "Naturwissenschaften" in first[0]["description"]


@pytest.mark.parametrize("text", ["Berlin 1848", "Rom", "Bc", "Rom 1527", "Band 3", "Preußen 1806"])
def test_words_are_not_taken_for_a_shelf_mark(client, text):
    assert matches(reconcile(client, text, type="position")) == []


def test_a_title_matches_only_with_more_than_its_words(client):
    words = "Ordnung der Rothschmiede und Zirckelmacher zu Nürnberg"
    alone = reconcile(client, words, type="title")
    assert alone[0]["id"] == NUREMBERG_BOOK and matches(alone) == []
    for year, expected in ((1629, [NUREMBERG_BOOK]), ("1700", [])):
        found = reconcile(client, words, type="title", properties=[{"pid": "year", "v": year}])
        assert matches(found) == expected
    assert matches(reconcile(client, "991002067", type="title")) == [NUREMBERG_BOOK]


def test_the_manifests_addresses_work_under_a_prefix(serve, app):
    site = serve(app, prefix="/ark")
    response = requests.get(f"{site}/reconcile")
    manifest = response.json()
    assert response.headers["Access-Control-Allow-Origin"] == "*"
    for identifier in (BAVARIA, NUREMBERG_BOOK, "trees/ark/990001016"):
        page = requests.get(manifest["view"]["url"].replace("{{id}}", identifier))
        assert page.ok and page.url.startswith(site) and page.url.endswith(identifier)
    suggest = "".join(manifest["suggest"]["entity"].values())
    assert requests.get(suggest, {"prefix": "Schmett"}).json()["result"][0]["name"] == (
        "Schmetterlinge"
    )


@settings(max_examples=25)
@given(text=st.text() | st.sampled_from(["a or (", "tit:*", "x " * 900, "1" * 300, "\x00 a"]))
def test_any_cell_is_text(app, text):
    kinds = ["heading", "position", "title"]
    found = reconcile(app.test_client(), text, type=kinds, properties=[{"pid": "year", "v": text}])
    assert matches(found) == []


@pytest.mark.parametrize(
    ("form", "status", "words"),
    [
        ({}, 400, "queries"),
        ({"queries": "{"}, 400, "queries: "),
        ({"queries": '{"a": {"query": 1}}'}, 400, "query"),
        ({"queries": '{"a": {"query": "\\ud800"}}'}, 400, "queries: "),
        ({"queries": '{"a": {"query": "x", "type": "cat"}}'}, 400, "heading, position"),
        ({"queries": json.dumps({n: {"query": "x"} for n in range(101)})}, 413, "at most 100"),
        ({"extend": '{"ids": [], "properties": [{"id": "colour"}]}'}, 400, "colour"),
    ],
)
def test_a_bad_request(client, form, status, words):
    response = client.post("/reconcile", data=form)
    assert (response.status_code, response.access_control_allow_origin) == (status, "*")
    assert words in response.json["error"]


def test_a_link_as_openrefine_writes_it(tmp_path):
    notations = ["a 1", "b+1", "b 1", "c 1+2 x"]
    (tmp_path / "t.csv").write_text("notation,label\n" + "".join(f"{n},L {n}\n" for n in notations))
    (tmp_path / "t.pp").write_text("003@ $0x 1\n021A $aEins\n\n003@ $0y+1\n021A $aZwei\n")
    run(tmp_path / "c", [tmp_path / "t.pp"], [TreeFile("generic", tmp_path / "t.csv", "t")])
    client = create_app(tmp_path / "c").test_client()
    expected = {f"trees/t/{each}": f"L {each}" for each in ("a 1", "b+1", "c 1+2 x")}
    for identifier, name in (expected | {"titles/x 1": "Eins", "titles/y+1": "Zwei"}).items():
        page = client.get(f"/reconcile/entities/{quote_plus(identifier)}", follow_redirects=True)
        assert name in page.text.partition("<title>")[2].partition("</title>")[0]
