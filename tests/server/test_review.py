import re
import shutil

import pytest
from lxml import html

from enrich.catalog.writer import CatalogWriter
from enrich.derive.run import derive
from enrich.editing.accounts import add_account
from enrich.server.app import create_app
from tests.derive.made_up import SHELF, derived, load, record, waiting

PASSWORD = "grüne Tinte 7"


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    records = [
        record("1", "Märkte <b>& Preise</b>", rvk=["QB 100"]),
        record("2", rvk=["PE 1"]),
        record("3", ddc=["599.0994"]),
        record("4", "Das Erbe", by="Moos, Anna", gnd=["4015152-9"]),
        record("5", "Das Erbe", by="Moos, Anna"),
    ]
    files = {"rvk_bk.csv": "QB 100;83.00\nQB 100;85.00\n", "rvk_shelf.csv": "PE 1;A 1\nPE 1;A 2\n"}
    path = load(tmp_path_factory.mktemp("review"), records, files, {"generic:shelf": SHELF})
    derive(path, concordances=True, pooling=True, areas=True)
    add_account(path, "editor", PASSWORD)
    return path


@pytest.fixture
def catalog(original, tmp_path):
    return shutil.copytree(original, tmp_path / "catalog")


@pytest.fixture
def editor(catalog):
    client = create_app(catalog).test_client()
    token = re.search(r'name="csrf_token" value="([^"]+)"', client.get("/login").text)[1]
    client.post("/login", data={"name": "editor", "password": PASSWORD, "csrf_token": token})
    return client


def form(response, **verdicts):
    """The page's form, with a verdict on each item whose key ends so."""
    values = dict(html.fromstring(response.text).get_element_by_id("review").form_values())
    for action, end in verdicts.items():
        (name,) = (n for n, value in values.items() if n.startswith("key-") and value.endswith(end))
        values[name.replace("key", "verdict")] = action
    return values


def test_only_an_editor_with_a_token_decides(catalog, editor):
    values = form(editor.get("/review"), accept="83.00")
    visitor = create_app(catalog).test_client()
    assert visitor.get("/review").location.startswith("/login")
    assert visitor.post("/review", data=values).status_code == 403
    assert editor.post("/review", data=values | {"csrf_token": ""}).status_code == 400
    assert editor.post("/review", data=values | {"verdict-0": "maybe"}).status_code == 400
    assert len(waiting(catalog)) == 5


def test_deciding_without_javascript(catalog, editor):
    page = editor.get("/review")
    assert "Märkte &lt;b&gt;&amp; Preise" in page.text
    values = form(page, accept="83.00", refuse="85.00")
    assert "2 decisions saved" in editor.post("/review", data=values, follow_redirects=True).text
    assert (derived(catalog)["1"], len(waiting(catalog))) == ({"bk:83.00"}, 3)
    assert "meanwhile" in editor.post("/review", data=values, follow_redirects=True).text
    derive(catalog, withdraw=["concordances"])
    decided = editor.get("/review?list=decided&page=7&lang=de")
    assert "Bleibt angenommen" in decided.text and "BK 85.00" in decided.text
    editor.post("/review", data=form(decided, reopen="83.00"))
    assert "1" not in derived(catalog)


def test_lists_and_methods(editor):
    def keys(query):
        return [v for name, v in form(editor.get("/review" + query)).items() if name[:4] == "key-"]

    assert keys("?method=inference") == ["area:XE-AU"]
    assert keys("?list=applied") == ["heading:4015152-9"]
    assert "Nothing waits" in editor.get("/review?method=suggestion").text
    assert editor.get("/review?method=guess").status_code == 400


def test_marks_outlast_a_busy_catalog(catalog, editor):
    values = form(editor.get("/review"), refuse="A 2")
    with CatalogWriter(catalog):
        answer = editor.post("/review", data=values)
    assert answer.status_code == 503
    editor.post("/review", data=form(answer))
    assert ("2", "position:shelf:A 2") not in waiting(catalog)


def test_the_queue_is_worked_by_keyboard(catalog, serve, page, axe):
    page.goto(serve(create_app(catalog)) + "/review")
    page.get_by_label("User name").fill("editor")
    page.get_by_label("Password").fill(PASSWORD)
    page.keyboard.press("Enter")
    page.wait_for_selector("#review input:focus")
    page.keyboard.type("xkajxx")
    assert page.locator("[data-marked]").inner_text().endswith("3")
    assert axe(page) == []
    page.keyboard.press("Enter")
    page.get_by_text("3 decisions saved").wait_for()
    assert (derived(catalog)["3"], len(waiting(catalog))) == ({"XE", "XE-AU"}, 2)
