from collections import Counter

from enrich.catalog import Catalog, tally_keys


def state_of(title):
    enrichment = title.enrichment
    has_own = any(each.source == "record" for each in (*enrichment.subjects, *enrichment.classes))
    return [["bare", "first"], ["own", "both"]][has_own][title.is_enriched]


def test_coverage_equals_a_count_of_the_titles(site_catalog):
    with Catalog(site_catalog) as catalog:
        titles = list(catalog.titles())
        for position in catalog.trees.positions("ark"):
            there = [t for t in titles if position.id in t.enrichment.placements[0].within]
            counted = tally_keys.coverage(catalog.tallies, "ark", position.id)
            assert +Counter(counted) == Counter(map(state_of, there))


def test_the_charts_show_the_figures_of_the_report(ark):
    ark.open("/overview")
    assert ark.texts(".figures dd") == ["14", "9", "9", "34", "11"]
    before, after = (bar.get("aria-label") for bar in ark.page.cssselect(".chart svg")[:2])
    assert "for the first time" not in before
    assert "Subject data for the first time: 8" in after
    for bar in ark.page.cssselect(".chart svg")[:2]:
        assert round(sum(float(each.get("width")[:-1]) for each in bar.findall("rect"))) == 100


def test_a_century_ends_with_its_hundredth_year(odd):
    rows = odd.open("/overview").texts("table:nth-of-type(2) tr > th[scope=row]")
    assert rows == ["1701–1800", "1801–1900", "No year"]
    assert odd.follow("1801").texts(".titles .name") == ["Die Elektrische"]


def test_the_chart_of_a_tree_goes_down_level_by_level(demo):
    assert "Sachsen" in demo.open("/overview").follow("Geschichte").follow("Deutschland").texts(
        "th"
    )


def test_status(demo):
    cells = demo.open("/status").texts("tr > *")
    assert cells[5:8] == ["301", "301", "283"]
    assert cells[11:14] == ["Theologie Ba 1 – Bk 560", "17", "50"]
