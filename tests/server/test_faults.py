import ast
import re
from io import BytesIO

import pytest
from babel.messages.pofile import read_po

from enrich import run
from enrich.catalog import Catalog
from enrich.pipeline.load_trees import TreeFile
from enrich.resources import resource
from enrich.server.faults import translated

FINDINGS = {"Finding", "Damage", "finding", "_finding", "_fault", "unreadable", "report", "_report"}
QUERY_FAULTS = {"QueryError", "MalformedQueryError", "fault", "_fail"}
WORDED_BY = {
    "trees": FINDINGS,
    "treefiles": FINDINGS | {"RecordError"},
    "thesaurus": FINDINGS | {"RecordError", "QueryError"},
    "catalog": FINDINGS,
    "pipeline": FINDINGS,
    "search": QUERY_FAULTS,
}


def wordings(node, function, seen):
    """The fixed text in an expression, and in what the function assigns to its variables."""
    for each in ast.walk(node):
        if isinstance(each, ast.Constant) and isinstance(each.value, str):
            yield each.value
        elif isinstance(each, ast.Name) and each.id not in seen:
            seen.add(each.id)
            for step in ast.walk(function):
                if isinstance(step, ast.Assign) and ast.unparse(step.targets[0]) == each.id:
                    yield from wordings(step.value, function, seen)


def phrases(source, makers):
    for function in ast.walk(ast.parse(source)):
        for call in ast.walk(function) if isinstance(function, ast.FunctionDef) else ():
            if isinstance(call, ast.Call) and ast.unparse(call.func).split(".")[-1] in makers:
                found = wordings(call, function, set())
                yield from (text for text in found if re.search("[a-z] [a-z]", text))


def test_every_finding_and_query_fault_has_its_german():
    messages = read_po(BytesIO(resource("web/translations/de/faults.po").read_bytes()))
    known = "\n".join(re.sub(r"%\(\w+\)s", "…", each.id) for each in messages if each.string)
    found = {
        re.sub(r"field \d+", "field …", text)
        for package, makers in WORDED_BY.items()
        for file in resource(f"enrich/{package}").rglob("*.py")
        for text in phrases(file.read_text(encoding="utf-8"), makers)
    }
    assert {" has no label. Give it one.", "this bracket closes none"} <= found
    assert {text for text in found if text not in known} == set()


def test_stored_findings_are_translated_whole(cases, tmp_path):
    run(tmp_path, [], [TreeFile("konstanz", cases / "konstanz" / "faults.csv")])
    with Catalog(tmp_path) as catalog:
        german = [translated(each.message, "de") for each in catalog.trees.findings("konstanz")]
    assert len(german) > 3
    assert [text for text in german if re.search(r"\b(the|its?|has|line|and)\b", text)] == []


def test_a_caption_and_a_comment_stay_as_they_are():
    english = "a “Tram (line 7)” (t.csv, line 7) has no label. Give it one. Comment of jo: 5% it"
    assert translated(english, "en") == english
    assert translated(english, "de") == (
        "a “Tram (line 7)” (t.csv, Zeile 7) hat keine Benennung. Vergeben Sie eine. "
        "Kommentar von jo: 5% it"
    )


@pytest.mark.parametrize(
    ("url", "german"),
    [
        ("/search?q=(a", "Diese Klammer wird nicht geschlossen"),
        ("/search?q=year:x", "Schreiben Sie ein Jahr"),
        ("/search?area=<i>", "„&lt;i&gt;“ ist weder ein Ländercode"),
        ("/positions?q=a*b", "* trunkiert nur am Wortende"),
        ("/sparql?query=SELECT", "Fehler in Zeile 1, Spalte"),
    ],
)
def test_a_query_fault_on_the_german_site(client, url, german):
    assert german in client.get(f"{url}&lang=de", headers={"Accept": "text/html"}).text


def test_json_stays_english(client):
    assert "bracket is not closed" in client.get("/search?q=(a&lang=de&format=json").json["error"]
