import json
import shutil

import pytest
from rdflib import RDF, SKOS, Graph, URIRef

from enrich.catalog import Catalog
from enrich.pipeline.run import run
from enrich.server.app import create_app

GERMANY = "/trees/ark/990000818"


def test_a_reader_walks_down_and_each_step_leads_back(demo):
    demo.open("/").follow("Geschichte")
    for step in ("Deutschland", "Sachsen", "Leipzig", "Buchhandel"):
        demo.follow(step, "#level")
    assert demo.texts(".path a")[1:] == [
        *("Geschichte", "Deutschland", "Sachsen", "Leipzig", "Buchhandel")
    ]
    assert demo.texts("#level [aria-current]") == ["Buchhandel Sm 321 – Sm 400 3 titles"]
    assert demo.follow("Sachsen", ".path").texts("h1") == ["Sachsen"]


def test_an_address_cut_back_by_hand_leads_to_the_tree(demo):
    assert demo.open("/trees/ark/").texts("h1") == ["Alter Realkatalog"]


def test_every_level_lists_its_titles_by_year(ark, ark_app, cases):
    expected = json.loads((cases / "ark" / "expected.json").read_text())["titles"]
    with Catalog(ark_app.config["CATALOG_PATH"]) as catalog:
        for position in catalog.trees.positions("ark"):
            below = catalog.trees.subtree("ark", position.id)
            answer = ark.json(f"/trees/ark/{position.id}")
            wanted = {id for id, title in expected.items() if below & set(title["positions"])}
            assert {title["id"] for title in answer["titles"]} == wanted
            years = [title["year"] or 9999 for title in answer["titles"]]
            assert years == sorted(years)
    assert ark.json("/trees/ark")["total"] == 9


def test_pages_hold_each_title_once(demo):
    seen = demo.open(GERMANY).links(".titles .name a")
    for _ in range(3):
        seen += demo.follow("Next page").links(".titles .name a")
    assert len(seen) == len(set(seen)) == 80
    assert "page 4" in demo.open(f"{GERMANY}?page=5", 404).texts(".notice")[0]


@pytest.mark.parametrize(
    ("query", "fits"),
    [
        ("copies=open-stacks", lambda copy: copy.location == "Freihand"),
        ("copies=digitised", lambda copy: copy.url),
        ("library=902", lambda copy: copy.library == "902"),
    ],
)
def test_filters(demo, site_catalog, query, fits):
    with Catalog(site_catalog) as catalog:
        wanted = [
            title.id
            for title in catalog.titles()
            if any("990000818" in each.within for each in title.enrichment.placements)
            and (
                any(map(fits, title.description.copies))
                or ("digitised" in query and title.description.first("url"))
            )
        ]
    assert wanted
    assert sorted(hit["id"] for hit in demo.json(f"{GERMANY}?{query}")["titles"]) == sorted(wanted)
    assert all(query in link for link in demo.open(f"{GERMANY}?{query}").links(".branches a"))


def test_the_full_view_tells_what_passes_down(demo):
    demo.open("/trees/ark/990000079?view=full")
    kloster, moenchtum, entry, inherited = demo.texts(".assignments li")
    assert kloster.startswith("Kloster") and kloster.endswith("does not pass down")
    assert moenchtum.startswith("Mönchtum") and moenchtum.endswith(" passes down")
    assert entry == "BK 11.54 Katholizismus passes to its own titles"
    assert inherited.endswith("from Kirchengeschichte")
    assert "104" in demo.texts(".facts dd")
    assert "Also: Lipsia" in demo.open("/trees/ark/990001075?view=full").texts(".assignments")[0]


def test_a_class_is_promised_only_where_all_titles_get_it(demo):
    assert demo.open(GERMANY).texts(".page-head .chips li") == ["Deutschland"]
    assert "BK 06.25 Buchhandel" in demo.open("/trees/ark/990001091").texts(".page-head .chips li")


def test_a_wide_level_comes_in_pages_and_opens_where_the_position_is(odd):
    assert len(odd.open("/trees/wide/w 1 - w 999").texts(".branches li")) == 50
    odd.open("/trees/wide/w 120")
    assert odd.texts(".branches .name")[0] == "Stelle 106"
    assert odd.texts(".branches [aria-current] .name") == ["Stelle 120"]


def test_a_position_shows_under_each_of_its_parents(odd):
    assert odd.open("/trees/poly/p 1").texts(".branches .name") == ["Straßenbahn"]
    assert odd.open("/trees/poly/p 2").texts(".branches .name") == ["Schiff", "Straßenbahn"]
    assert "Die Elektrische" in odd.texts(".titles .name")


def test_a_thesaurus_is_no_part_of_the_systematics(odd):
    assert sorted(odd.open("/").texts("main h2")) == [
        "Classification (poly)",
        "Classification (wide)",
        "Konstanzer Systematik",
    ]
    assert odd.client.get("/trees/terms").location == "/thesauri/terms"
    assert {hit["tree"] for hit in odd.json("/positions?q=Schiff")["hits"]} == {"poly"}


@pytest.mark.parametrize(
    ("accept", "syntax"),
    [("text/turtle", "turtle"), ('application/ld+json;profile="x", text/html;q=0.5', "json-ld")],
)
def test_a_position_as_rdf(client, accept, syntax):
    answer = client.get(GERMANY, headers={"Accept": accept})
    graph = Graph().parse(data=answer.text, format=syntax)
    position = URIRef(f"http://localhost:8000{GERMANY}")
    assert (position, RDF.type, SKOS.Concept) in graph
    assert str(graph.value(position, SKOS.prefLabel)) == "Deutschland"
    assert "Accept" in answer.vary


def test_a_position_as_json(demo):
    position = demo.json("/trees/ark/990000079")
    assert {key: position[key] for key in ("id", "notation", "label", "parent", "synthetic")} == {
        "id": "990000079",
        "notation": "Bd 121 – Bd 160",
        "label": "Orden und Klöster",
        "parent": "990000052",
        "synthetic": False,
    }
    assert [(each["label"], each["from"], each["passes"]) for each in position["subjects"]] == [
        ("Kloster", "990000079", False),
        ("Mönchtum", "990000079", True),
        ("Kirchengeschichte", "990000052", True),
    ]


def test_the_parts_are_described(demo):
    assert "Bibel, Kirchengeschichte" in demo.open("/descriptions/ark").texts(".description")[0]


def test_the_viewer_unfolds_by_links(demo):
    demo.open("/viewer/ark/990001091")
    assert demo.texts("#here a") == ["Buchhandel"]
    assert "München" not in demo.texts(".tree a")
    assert "München" in demo.follow("Unfold Bayern").follow("Unfold Einzelne Orte").texts(".tree a")
    assert "München" not in demo.follow("Fold Bayern").texts(".tree a")
    assert demo.texts("#here a") == ["Buchhandel"]


def test_the_viewer_finds_by_shelf_mark_and_by_heading(demo):
    assert demo.open('/viewer/ark?notation=4" Sm 376').follow("Buchh").texts("h1") == ["Buchhandel"]
    assert demo.open("/viewer/ark?heading=Lipsia").follow("Leipzig").texts("h1") == ["Leipzig"]


def test_the_viewer_reaches_all_of_a_wide_level(odd):
    odd.open("/viewer/wide/w 70")
    assert odd.texts(".more") == ["60 before …", "10 more …"]
    assert odd.follow("10 more").texts("#here a") == ["Stelle 121"]


def test_the_diagnosis_stands_in_place(odd):
    odd.open("/diagnosis/konstanz?kind=overlap").follow("Ökologie")
    assert odd.texts("#here .badge") == ["Ranges cross"]
    assert "crosses" in odd.texts(".panes .notice")[0]
    assert odd.follow("Botanik", ".tree").texts("#here .badge") == ["Ranges cross"]
    assert "6 findings below" in odd.texts(".stack .badge")


def test_a_finished_run_shows_without_a_restart(site_catalog, tmp_path, monkeypatch):
    monkeypatch.setattr("enrich.server.title_lists._MANY", 1)  # so that the list is remembered
    catalog = shutil.copytree(site_catalog, tmp_path / "catalog")
    client = create_app(catalog).test_client()
    assert "80 titles, by year" in client.get(GERMANY).text
    assert "80 titles, by year" not in client.get(f"{GERMANY}?copies=digitised").text
    new = tmp_path / "new.pp"
    new.write_text("003@ $0new\n011@ $a1480\n021A $aWiegendruck\n101@ $a11\n209A/01 $aSm 330$x00\n")
    run(catalog, [new])
    page = client.get(GERMANY).text
    assert "81 titles" in page
    assert "Wiegendruck" in page
    assert "1401–1500" in client.get("/overview").text
