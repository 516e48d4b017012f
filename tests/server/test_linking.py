"""The linking page and the spot check, and what `evaluate` makes of both."""

import re
import shutil
import threading
from collections import Counter
from random import Random

import pytest
from click.testing import CliRunner
from lxml import html

from enrich.catalog import Catalog
from enrich.catalog.writer import CatalogWriter
from enrich.cli.evaluate import command
from enrich.derive import spot_check
from enrich.derive.evaluation import evaluate
from enrich.editing.edit import edit
from enrich.editing.operations import DecideProposals, ProposalDecision
from enrich.linking import worklist
from enrich.server.app import create_app
from enrich.server.parts.linking import background
from tests.server.linking_catalog import BUILDING, CASTLE, LAW, MONASTERY, PASSWORD, build, proposed


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    return build(tmp_path_factory.mktemp("linking"))


@pytest.fixture
def catalog(original, tmp_path):
    return shutil.copytree(original, tmp_path / "catalog")


@pytest.fixture
def calls(monkeypatch):
    made = []
    monkeypatch.setattr(worklist, "propose", lambda _, tree: made.append(tree) or proposed())
    return made


@pytest.fixture
def editor(catalog, calls):
    client = create_app(catalog).test_client()
    token = re.search(r'name="csrf_token" value="([^"]+)"', client.get("/login").text)[1]
    client.post("/login", data={"name": "editor", "password": PASSWORD, "csrf_token": token})
    return client


def texts(page, selector):
    found = html.fromstring(page.text).cssselect(selector)
    return [" ".join(each.text_content().split()) for each in found]


def send(editor, page, values, to=None):
    form = html.fromstring(page.text).get_element_by_id("review")
    url = to or form.action or page.request.url
    return editor.post(url, data=dict(form.form_values()) | values, follow_redirects=True)


def headings(catalog, position):
    with Catalog(catalog) as opened:
        found = opened.trees.position("shelf", position).headings
    return {each.reference.gnd: (each.scope, each.machine_made) for each in found}


@pytest.mark.parametrize("url", ["/link", "/link/shelf", "/spot-check", "/spot-check/results"])
def test_a_newcomer_is_told_how_to_get_an_account(original, client, url):
    assert "enrich user add" in client.get(url, follow_redirects=True).text
    visitor = create_app(original).test_client()
    assert "enrich user add" in visitor.get(url, follow_redirects=True).text
    assert visitor.post(url).status_code in (403, 405)


def test_the_largest_position_comes_first_with_what_helps_to_decide(editor):
    page = editor.get("/link", follow_redirects=True)
    assert texts(page, "form h2") == ["Klöster und Burgen B · 5 titles"]
    assert texts(page, ".reach") == [
        "Whole: 5 titles · Part: 2 titles",
        "Whole: 5 titles · Part: 1 title",
    ]
    assert "Gemeinschaft von Ordensleuten" in page.text and "&lt;b&gt;Alte" in page.text
    assert texts(page, ".namesakes strong") == ["Kloster <Bauwerk>"]
    assert texts(page, "#covered")[0].endswith(": 4 of 9.")


def test_a_large_position_is_sampled(editor, monkeypatch):
    monkeypatch.setattr(worklist, "_SAMPLED_TITLES", 4)
    assert "in a sample of 4" in texts(editor.get("/link/shelf"), ".reach")[0]


def test_deciding_and_undoing_propose_only_once(catalog, editor, calls):
    values = {
        f"verdict-gnd:{MONASTERY}": "whole",
        f"instead-gnd:{MONASTERY}": BUILDING,
        f"verdict-gnd:{CASTLE}": "part",
    }
    first = editor.get("/link/shelf")
    page = send(editor, first, values)
    assert headings(catalog, "B") == {BUILDING: ("whole", False), CASTLE: ("part", False)}
    assert texts(page, "#covered")[0].endswith(": 9 of 9.")
    assert "nothing in this list" in editor.get("/link/shelf").text
    assert "meanwhile" in send(editor, first, {f"verdict-gnd:{CASTLE}": "refuse"}).text
    page = send(editor, page, {"undo": ""}, page.request.url)
    assert (headings(catalog, "B"), len(texts(page, ".verdict")), calls) == ({}, 2, ["shelf"])


def test_adding_a_heading_without_javascript(catalog, editor):
    page = send(editor, editor.get("/link/shelf?list=bare"), {"added": "Klo"})
    assert page.status_code == 400
    picked = html.fromstring(page.text).cssselect("[name=picked]")[0].get("value")
    send(editor, page, {"picked": picked, "added-scope": "part"})
    assert headings(catalog, "B") == {MONASTERY: ("part", False)}


def test_confirming_a_machine_made_heading(catalog, editor):
    taken = ProposalDecision("B", CASTLE, scope="part", machine_made=True)
    edit(catalog, DecideProposals("shelf", [taken]))
    page = editor.get("/link/shelf")
    assert "Please confirm" in page.text and len(texts(page, ".verdict")) == 2
    send(editor, page, {f"verdict-gnd:{CASTLE}": "part"})
    assert headings(catalog, "B") == {CASTLE: ("part", False)}


def test_slow_proposals_block_no_request(editor, monkeypatch):
    may_end = threading.Event()
    monkeypatch.setattr(worklist, "propose", lambda *_: may_end.wait(30) and proposed())
    with monkeypatch.context() as impatient:
        impatient.setattr(background, "_WAIT_SECONDS", 0)
        page = editor.get("/link/shelf")
    may_end.set()
    assert (page.status_code, page.headers["Refresh"]) == (202, "3")
    assert editor.get("/link/shelf").status_code == 200


def test_verdicts_count_while_the_title_has_the_heading(catalog, editor):
    page = editor.get("/spot-check")
    values = {f"verdict-{at}": "accept" for at in range(4)} | {"verdict-4": "refuse"}
    with CatalogWriter(catalog):
        busy = send(editor, page, values)
    assert busy.status_code == 503
    page = send(editor, busy, {})
    assert re.findall(r"[\d.]+%", texts(page, "#overall")[0]) == ["80%", "95%", "37.6%", "96.4%"]
    assert "No added heading is left" in page.text
    printed = CliRunner().invoke(command, ["--catalog", str(catalog), "--propagation"]).output
    assert "shelf, whole: 4 of 5 fit, 80.0% (37.6% to 96.4%)" in printed
    results = html.fromstring(editor.get("/spot-check/results").text)
    assert results.cssselect('a[href^="/edit/positions/shelf/A"]')
    (button,) = results.cssselect("[name=reject_headings]")
    url = button.getparent().action
    values = dict(button.getparent().form_values()) | {"reject_headings": button.get("value")}
    save = html.fromstring(editor.post(url, data=values).text).cssselect("[name=save]")[0]
    editor.post(url, data=values | {"save": save.get("value")})
    report = evaluate(catalog, propagation=True).as_json()["spot_check"]
    assert (report["checked"], report["fit"], report["corrected"]) == (4, 4, 1)
    editor.post("/spot-check/results", data=values | {"all": "on"})
    assert len(texts(editor.get("/spot-check"), ".verdict")) == 4


def test_a_check_of_one_source_stays_out_of_the_overall_figure(catalog, editor):
    edit(catalog, DecideProposals("shelf", [ProposalDecision("B", MONASTERY, scope="part")]))
    page = editor.get("/spot-check?source=shelf&scope=part")
    assert texts(page, ".what a") == ["Kloster", "Kloster"]
    send(editor, page, {"verdict-0": "accept"})
    report = evaluate(catalog, propagation=True).as_json()["spot_check"]
    assert (report["checked"], [each["scope"] for each in report["sources"]]) == (0, ["part"])


def test_every_added_heading_has_the_same_chance(original):
    random = Random(1)
    with Catalog(original) as opened:
        drawn = Counter(spot_check.draw(opened, 1, random=random)[0].title.id for _ in range(1000))
    # One title has two of the five added headings; drawn by title, it would come 250 times.
    assert 350 < drawn["law"] < 450 and len(drawn) == 4


def test_wilson_interval_as_newcombe_gives_it():
    for fit, checked, interval in [(81, 263, [0.2553, 0.3662]), (0, 20, [0, 0.1611])]:
        assert spot_check.Precision(checked, fit).as_json()["interval"] == interval


def test_evaluate_lists_the_positions_that_agree_least(original):
    (found,) = evaluate(original, propagation=True).as_json()["positions"]
    assert (found["id"], found["titles"], found["agreed"]) == ("A", 3, 0)
    assert found["headings"][0]["gnd"] == LAW
