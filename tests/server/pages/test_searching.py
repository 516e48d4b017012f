import csv
import io

import pytest

from enrich.catalog import Catalog


def ids(answer):
    return {hit["id"] for hit in answer["hits"]}


def test_json_is_that_of_the_command(demo, site_catalog):
    with Catalog(site_catalog) as catalog:
        expected = catalog.search("bayern", limit=5, language="en").as_json()
    assert expected["total"] > 5
    assert demo.json("/search?q=bayern&limit=5") == expected


def test_steps_narrow_widen_and_leave_out(demo):
    def found(query):
        return ids(demo.json(f"/search?limit=500&{query}"))

    bavaria, history = found("q=sw:bayern"), found("q=geschichte")
    assert bavaria & history and history - bavaria
    steps = "q=bayern&key=subject&op=and&q=geschichte&key=all&op="
    assert found(steps + "and") == bavaria & history
    assert found(steps + "or") == bavaria | history
    assert found(steps + "not") == bavaria - history
    assert found("q=bayern+leipzig&key=sw&match=any") == bavaria | found("q=sw:leipzig")


def test_a_facet_narrows_by_its_count_and_can_be_taken_back(demo):
    demo.open("/search?q=geschichte")
    everything = demo.texts("#titles-name")
    entry = next(each for each in demo.texts(".facets li") if each.startswith("Bavaria"))
    assert demo.follow("Bavaria", ".facets").texts("#titles-name") == [entry.split(" ", 1)[1]]
    assert demo.follow("Bavaria", ".limits").texts("#titles-name") == everything


def test_several_entries_are_chosen_or_excluded_at_once(client):
    picks = "/search?q=a&area=XA&not-area=XB&pick=area:XA-FR&pick=area:XA-IT"
    assert client.get(picks).location.endswith("?q=a&area=XA-FR&area=XA-IT&not-area=XB")
    excluded = client.get(f"{picks}&without=1").location
    assert excluded.endswith("?q=a&area=XA&not-area=XB&not-area=XA-FR&not-area=XA-IT")


def test_the_search_within_a_position_starts_with_its_titles(demo):
    demo.open("/trees/ark/990000818").follow("Search these titles")
    assert demo.texts("#titles-name") == ["80 titles"]


def test_a_malformed_query_is_shown_with_its_fault(demo):
    demo.open("/search?q=berlin+(potsdam", 400)
    assert "bracket is not closed" in demo.texts(".notice")[0]
    assert demo.texts("mark") == ["("]
    assert demo.page.cssselect("input[name=q]")[0].get("value") == "berlin (potsdam"
    assert "bracket" in demo.client.get("/search?q=(a&format=json").json["error"]


@pytest.mark.parametrize(
    ("url", "entry", "count"),
    [
        ("/search/index?index=subject&start=leipzig", "Leipzig", "6 titles"),
        ("/positions/index?index=heading&start=lipsia", "Lipsia", "1 position: Lipsia"),
    ],
)
def test_an_entry_of_an_index_leads_to_its_hits(demo, url, entry, count):
    assert demo.open(url).texts(".branches [aria-current] .name") == [entry]
    assert demo.follow(entry).texts("main h2")[0] == count
    first_page = demo.open(url).texts(".branches .name")
    assert not set(first_page) & set(demo.follow("Next page").texts(".branches .name"))


@pytest.mark.parametrize(
    "query",
    ["q=Klöster", "q=Kloster&key=heading", "q=11.54&key=bk", "q=Bd+130<a>&key=notation"],
)
def test_each_key_finds_a_position_with_its_path(demo, query):
    hits = demo.open(f"/positions?{query}").texts(".hits > li")
    assert any(hit.startswith("Theologie Kirchengeschichte Orden und Klöster") for hit in hits)


def test_the_download_is_safe_in_a_spreadsheet_and_says_when_it_is_cut(odd, monkeypatch):
    answer = odd.client.get("/search?format=csv")
    rows = list(csv.DictReader(io.StringIO(answer.data.decode("utf-8-sig"))))
    assert "'=SUM(A1)" in [row["title"] for row in rows]
    assert len(rows) == 3
    monkeypatch.setenv("ENRICH_MAX_DOWNLOAD_TITLES", "2")
    assert "first-2-of-3" in odd.client.get("/search?format=csv").headers["Content-Disposition"]
    assert "the first 2" in odd.open("/search").texts(".data-links")[0]


def test_the_examples_of_the_help_can_be_read(demo):
    examples = demo.open("/help").links("td a")
    assert len(examples) > 10
    for example in examples:
        demo.open(example)


def test_a_search_without_hits_offers_another(demo):
    assert demo.json("/search?q=Klöstern")["did_you_mean"] == "Kloster"
    demo.open("/search?q=Domkriche&key=title&year=1500-1999")
    assert demo.texts(".did-you-mean") == ["Did you mean: title:Domkirche"]
    assert "year=1500-1999" in demo.links(".did-you-mean a")[0]
    demo.follow("title:Domkirche")
    assert demo.texts("#titles-name") == ["1 title"]
    demo.open("/positions?q=Münhcen")
    assert demo.texts(".did-you-mean a") == ["München"]
