import shutil
from io import BytesIO

import pytest
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po
from lxml import html
from werkzeug.datastructures import MultiDict

from enrich import Catalog, DecideProposals, ProposalDecision, TreeFile, edit, run
from enrich.catalog.writer import CatalogWriter
from enrich.editing.accounts import add_account
from enrich.resources import resource
from enrich.server.app import create_app
from tests.support import ARK, added, ark_position, pica_title, titles, written

PASSWORD = "correct horse"
CHURCH, MINSTER = "57193644X", "421599901"
FORM = f"/edit/positions/ark/{CHURCH}"
GND = """
@prefix gndo: <https://d-nb.info/standards/elementset/gnd#> .
<https://d-nb.info/gnd/4004436-1> a gndo:SubjectHeading ;
    gndo:preferredNameForTheSubjectHeading "Bank" ;
    gndo:variantNameForTheSubjectHeading "Geldinstitut" .
<https://d-nb.info/gnd/4143990-9> a gndo:SubjectHeading ;
    gndo:preferredNameForTheSubjectHeading "Bank" .
"""


@pytest.fixture(scope="module")
def pristine(tmp_path_factory):
    folder = tmp_path_factory.mktemp("editing")
    records = pica_title("gap1", mark="Sg 3050") + pica_title("gap2", "044K $aBank", mark="Sg 3060")
    crossing = ark_position("900", "002.015.004.002.001.009", "Sg 3190 – Sg 3300", "590 Bank")
    files = [written(folder / "more.pp", records), written(folder / "more.ttl", GND)]
    trees = [ARK / "tree.pica3", written(folder / "more.pica3", crossing)]
    run(
        folder / "catalog",
        [ARK / "titles.pica3", ARK / "gnd.ttl", *files],
        [TreeFile("ark", each) for each in trees],
    )
    add_account(folder / "catalog", "editor", PASSWORD)
    return folder / "catalog"


@pytest.fixture
def catalog(pristine, tmp_path):
    return shutil.copytree(pristine, tmp_path / "catalog")


class Tab:
    """A browser without JavaScript."""

    def __init__(self, client):
        self.client = client

    def open(self, address):
        return self._show(self.client.get(address, follow_redirects=True))

    def follow(self, text):
        return self.open(self.page.xpath(f'//main//a[contains(., "{text}")]/@href')[0])

    def fields(self):
        return MultiDict(self.page.xpath("//main//form")[0].form_values())

    def press(self, text, values=()):
        button = self.page.xpath(f'//main//button[contains(., "{text}")]')[0]
        form = next(button.iterancestors("form"))
        data = MultiDict(form.form_values())
        for name, value in dict(values).items():
            data[name] = value
        if button.get("name"):
            data[button.get("name")] = button.get("value")
        address = button.get("formaction") or form.action or self.address
        sent = {"data" if form.method == "POST" else "query_string": data}
        return self._show(
            self.client.open(address, method=form.method, follow_redirects=True, **sent)
        )

    def _show(self, response):
        self.status, self.address = response.status_code, response.request.url
        self.page = html.fromstring(response.text)
        self.text = " ".join(self.page.text_content().split())
        return self


@pytest.fixture(scope="module")
def cookie(pristine):
    tab = Tab(create_app(pristine).test_client()).open("/login")
    tab.press("Log in", {"name": "editor", "password": PASSWORD})
    return tab.client.get_cookie("enrich_session").value


@pytest.fixture
def tab(catalog, cookie):
    client = create_app(catalog).test_client()
    client.set_cookie("enrich_session", cookie)
    return Tab(client)


def stored(catalog, identifier=CHURCH):
    with Catalog(catalog) as opened:
        return opened.trees.position("ark", identifier)


def test_a_browser_logs_in_previews_saves_and_undoes(catalog, serve, page, axe):
    before = titles(catalog)
    page.goto(f"{serve(create_app(catalog))}/trees/ark/{CHURCH}")
    page.get_by_role("link", name="Log in").click()
    page.get_by_label("User name").fill("editor")
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Log in").click()
    page.get_by_role("link", name="Edit", exact=True).click()
    page.get_by_label("Add a heading").fill("archi")
    page.get_by_role("option", name="Architektur · GND 4002851-3").click()
    page.get_by_label("Add a heading").press("Enter")
    page.get_by_text("2 titles would change.").wait_for()
    assert (titles(catalog), axe(page)) == (before, [])
    page.get_by_role("button", name="Save").click()
    page.get_by_text("Saved. 2 titles changed.").wait_for()
    assert "4002851-3" in added(titles(catalog)[MINSTER])
    page.get_by_role("link", name="Editing", exact=True).click()
    page.get_by_role("link", name="History").click()
    page.get_by_role("link", name="Undo edit 2").click()
    page.get_by_role("button", name="Undo").click()
    page.get_by_text("Undone by 3").wait_for()
    assert (titles(catalog), axe(page)) == (before, [])


def test_the_same_requests_are_refused_without_a_login_or_a_token(catalog, tab):
    app = tab.client.application
    tab.open(FORM).press("Preview", {"label": "Dom"})
    save = tab.fields()
    save["save"] = tab.page.xpath("//button[@name='save']/@value")[0]
    untokened = {name: value for name, value in save.items() if name != "csrf_token"}
    values = {
        "tree": "ark",
        "position": CHURCH,
        "identifier": MINSTER,
        "number": 1,
        "reason": "gap",
    }
    rules = [
        r
        for r in app.url_map.iter_rules()
        if r.endpoint.startswith(("editing", "history", "worklists"))
    ]
    assert len(rules) > 10
    for rule in rules:
        address = rule.build(values, append_unknown=False)[1]
        assert app.test_client().get(address).location.startswith("/login?")
        if "POST" in rule.methods:
            assert app.test_client().post(address, data=save).status_code == 403
            assert tab.client.post(address, data=untokened).status_code == 400
    assert stored(catalog).label != "Dom"
    assert tab.client.post(FORM, data=save).status_code == 303
    assert stored(catalog).label == "Dom"


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("range", "Sg <b>", "lässt sich nicht lesen"),
        ("parent", CHURCH, "Zyklus"),
        ("new-heading", "4043271-3", "Unbekannte GND-Nummer"),
    ],
)
def test_a_message_stands_beside_its_field_and_the_input_stays(catalog, tab, name, text, words):
    before = stored(catalog)
    tab.open(FORM + "?lang=de").press("Vorschau", {"label": "Dom", name: text})
    (invalid,) = tab.page.xpath("//*[@aria-invalid]")
    assert (tab.status, invalid.name, invalid.value) == (400, name, text)
    assert words in tab.page.get_element_by_id(invalid.get("aria-describedby")).text
    assert (tab.fields()["label"], stored(catalog)) == ("Dom", before)


def test_each_heading_and_class_stands_beside_its_own_state(tab):
    labels = tab.open(FORM).page.xpath("//div[@class='assignment']/label")
    shown = {" ".join(each.text_content().split()[:2]): each.for_element for each in labels}
    assert {text: (field.name, field.value) for text, field in shown.items()} == {
        "Frauenkirche München": ("heading:4104564-6", "passes"),
        "Architektur GND": ("heading:4002851-3", "blocked"),
        "BK 11.50": ("class:bk:11.50", "passes"),
        "BK 15.56": ("class:bk:15.56", "passes"),
        "BK 21.70": ("class:bk:21.70", "blocked"),
    }
    tab.open("/edit/positions/ark/500000085")
    assert tab.fields()["heading:Sankt Peter München"] == "candidate"
    tab.press("Preview", {"heading:Sankt Peter München": "text"})
    assert "“Sankt Peter München” blocked" in tab.text


def test_only_what_was_previewed_is_saved(catalog, tab):
    assert "It is so already" in tab.open(FORM).press("Preview").text
    tab.press("Preview", {"label": "Dom"}).press("Save", {"heading:4104564-6": "remove"})
    assert ("2 titles would change" in tab.text, len(stored(catalog).headings)) == (True, 2)
    tab.press("Save")
    assert (stored(catalog).label, len(stored(catalog).headings)) == ("Dom", 1)


def test_two_editors_do_not_overwrite_each_other(catalog, tab):
    tab.open(FORM).press("Preview", {"label": "Mine"})
    theirs = {"label": "Theirs", "notes": "One\r\nTwo"}
    Tab(tab.client).open(FORM).press("Preview", theirs).press("Save")
    tab.press("Save")
    assert (tab.status, stored(catalog).label) == (409, "Theirs")
    assert "Stored meanwhile: Theirs" in tab.text
    tab.press("Preview").press("Save")
    assert (stored(catalog).label, stored(catalog).notes) == ("Mine", ("One", "Two"))


def test_a_busy_catalog_keeps_the_input(catalog, tab):
    tab.open(FORM).press("Preview", {"label": "Dom"})
    with CatalogWriter(catalog):
        tab.press("Save")
    assert (tab.status, "under way" in tab.text, tab.fields()["label"]) == (503, True, "Dom")


def test_choices_come_from_the_gnd_and_the_bk_with_or_without_javascript(tab):
    def offered(kind, text):
        return tab.client.get(f"/edit/{kind}", query_string={"q": text}).json

    assert offered("headings", "geldi")[0]["hint"].startswith("Geldinstitut")
    assert offered("headings", "siebenj")[0]["value"] == "Siebenjähriger Krieg · GND 4054839-9"
    assert [each["value"][:5] for each in offered("classes", "sakral")] == ["21.70"]
    assert offered("headings", "") == offered("classes", "") == offered("headings", "%") == []
    tab.open(FORM).press("Preview", {"new-heading": "Bank"}).press("4143990-9")
    assert "Bank (GND 4143990-9) added" in tab.text


def test_a_gap_leads_to_a_position_with_a_proposed_range(catalog, tab):
    tab.open("/edit/lists").follow("Unplaced titles").follow("Sankt Peter").press("New position")
    assert tab.fields()["range"] == "Sg 3050 – Sg 3060"
    tab.press("Preview", {"label": "Klöster"}).press("Save")
    assert "4030702-5" in added(titles(catalog)["gap1"])
    assert "Sankt Peter" not in tab.open("/edit/lists/gaps/ark").text
    tab.follow("not linked").follow("Link titles").press("Preview").press("Save")
    assert "not linked" not in tab.open("/edit/lists/gaps/ark").text


def test_ambiguous_headings_lead_to_their_forms(catalog, tab):
    assert "Sankt Peter München" in tab.open("/edit/lists").follow("Candidates").text
    tab.open("/edit/lists/ambiguous/ark").follow("4004436-1").press("Preview").press("Save")
    assert [each.reference.gnd for each in stored(catalog, "900").headings] == ["4004436-1"]
    tab.open("/edit/lists/ambiguous").follow("Bank").follow("Link to the GND")
    tab.press("Preview", {"link:Bank": "Bank · GND 4143990-9"}).press("Save")
    assert titles(catalog)["gap2"]["subjects"][0]["gnd"] == "4143990-9"
    assert "Nothing is waiting" in tab.open("/edit/lists/ambiguous").text
    tab.open("/edit/titles/gap2").press("Preview", {"unlink_headings": "Bank"}).press("Save")
    assert titles(catalog)["gap2"]["subjects"][0]["gnd"] is None


def test_a_finding_is_commented_on_and_mended(tab):
    tab.open("/edit/lists/findings/ark").press("Save", {"comment": "See the <shelf>"})
    assert "editor: See the <shelf>" in tab.text
    tab.follow("Edit Stelle").press("Preview", {"range": "Sg 3200 – Sg 3300"})
    assert "Mended:" in tab.text
    assert "Nothing is waiting" in tab.press("Save").open("/edit/lists/findings/ark").text


def test_positions_are_merged_and_deleted_and_a_title_is_spared_a_heading(catalog, tab):
    tab.open(f"/edit/titles/{MINSTER}").press("Preview", {"reject_headings": "4030702-5"})
    assert "Rejected: Kirche" in tab.press("Save").text
    tab.open(FORM).follow("Merge").press("Preview", {"into": "Sankt Peter"}).press("Save")
    assert stored(catalog) is None
    assert "In need of a new shelf mark" in tab.follow("Delete").press("Preview").text
    tab.press("Save")
    assert titles(catalog)[MINSTER]["positions"] == []


def test_every_refusal_and_step_has_a_german_translation():
    keywords = {"Message": (1,), "EditRefusedError": (2,)}
    found = {
        text for _, _, text, *_ in extract_from_dir(resource("enrich/editing"), keywords=keywords)
    }
    german = read_po(BytesIO(resource("web/translations/de/editing.po").read_bytes()))
    assert "position deleted" in found
    assert found - {message.id for message in german if message.string} == set()


def test_the_history_page_brings_back_the_trees_of_a_run(catalog, tab):
    before = titles(catalog)
    run(catalog, remove_trees=["ark"])
    tab.open("/edit/history")
    tab.follow("Undo the trees")
    assert titles(catalog) != before
    tab.press("Undo")
    assert titles(catalog) == before


def test_the_form_sets_a_scope_and_confirms_only_what_is_chosen(catalog, tab):
    numbers = ("4004436-1", "4143990-9")
    taken = [ProposalDecision(CHURCH, each, None, "part", True) for each in numbers]
    edit(catalog, DecideProposals("ark", taken))
    chosen = {f"heading:{numbers[0]}": "part", "heading:4002851-3": "part"}
    assert "Bank (GND 4004436-1) confirmed" in tab.open(FORM).press("Preview", chosen).text
    tab.press("Save")
    parts = {
        each.reference.gnd: each.machine_made for each in stored(catalog).headings if each.part
    }
    assert parts == {numbers[0]: False, numbers[1]: True, "4002851-3": False}
