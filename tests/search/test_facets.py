"""Subject search, the facets and their filters, and the order of hits."""

import pytest

from enrich.errors import ConfigError, QueryError
from enrich.model.decisions import Derivation
from enrich.model.enrichment import Enrichment
from enrich.search.areas import area_facet, area_values
from enrich.search.request import FACETS
from tests.support import pica_title


def ids(catalog, query="", **options):
    return [hit.id for hit in catalog.search(query, limit=1000, facets=(), **options).hits]


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("sw:netztagebuch", "G14"),
        ("sw:soziale software", "G14"),
        ("sw:logdatei", "G14"),
        ("sw:mikroblog", ""),
        ("sw:1996", ""),
        ("sw:xa-de-by", "G10"),
        ("sw:xa-de", "G03"),
        ("sw:by", ""),
        ('sw:"alb rauhe"', ""),
        ("area:deutschland", "G01 G02 G03 G10"),
        ("area:germany", "G01 G02 G03 G10"),
        ("area:baden wuerttemberg", "G01 G02 G10"),
        ("area:international organizations", "G09"),
        ("area:rumän?", "G04"),
        ("area:atlantis", ""),
        ("lcd:xa-ch", "G08"),
    ],
)
def test_subjects_and_areas(geo, query, expected):
    assert sorted(ids(geo, query)) == expected.split()


def test_related_terms_are_a_setting(load, cases):
    files = [(cases / "geo" / name).read_text("utf-8") for name in ("swd.pica3", "titles.seq")]
    catalog = load(*files, settings=("related_terms = false", "related_terms = true"))
    assert ids(catalog, "sw:mikroblog") == ["G14"]


def test_a_faulty_setting_is_named(load):
    with pytest.raises(ConfigError, match=r'search.toml, \[offered\]: no key "titel"'):
        load(pica_title("T1"), settings=('"all", "title"', '"all", "titel"'))


@pytest.mark.parametrize(
    ("query", "options", "expected"),
    [
        ("sw:islam", {"chosen": {"area": ["XA-AT"]}}, "G13"),
        ("sw:islam area:österreich", {}, "G13"),
        ("sw:islam gelehrter", {}, ""),
        ('festgabe sw:"beispiel gelehrter" lcd:xa?', {}, "G12"),
        ("sw:isl? not sw:gelehrter", {}, "G13"),
        ("sw:islam or neckar", {}, "G02 G12 G13"),
    ],
)
def test_same_chain(geo, query, options, expected):
    assert sorted(ids(geo, query, same_chain=True, **options)) == expected.split()


def test_transferred_headings_count_and_form_a_chain(demo):
    title = next(t for t in demo.titles() if len({s.label for s in t.added_subjects}) > 2)
    query = " ".join(f'sw:"{subject.label}"' for subject in title.added_subjects)
    assert title.id in ids(demo, query, same_chain=True)


@pytest.mark.parametrize("query", ["", "geschichte"])
def test_each_entry_counts_what_choosing_it_finds(demo, query):
    found = demo.search(query)
    assert [name for name in FACETS if not found.facets[name]] in ([], ["library"])
    for name, entries in found.facets.items():
        for code, _, count, _ in entries:
            for how, total in (("chosen", count), ("excluded", found.total - count)):
                options = {how: {name: [code]}, "facets": (), "limit": 0}
                assert demo.search(query, **options).total == total, (name, code)


def test_labels(demo):
    def labels(language):
        facets = demo.search(language=language).facets
        return {entry.code: entry.label for entries in facets.values() for entry in entries}

    codes = ("XA-DE-BY", "XA-DE-00", "ger", "history", "record")
    assert [labels("de")[code] for code in codes] == [
        *("Bayern", "Deutschland (gesamt)", "Deutsch", "Geschichte", "katalogisiert")
    ]
    assert [labels("en")[code] for code in codes] == [
        *("Bavaria", "Germany (as a whole)", "German", "History", "catalogued")
    ]


def test_an_area_is_chosen_by_code_or_name(geo):
    assert ids(geo, chosen={"area": ["xa-ro", "Nigeria"]}) == ["G04", "G07"]
    with pytest.raises(QueryError, match='"Atlantis" is no area code'):
        geo.search(chosen={"area": ["Atlantis"]})


def test_a_new_code_subdivides_its_country(load):
    authorities = "005 Ts\n021 4078704-7\n800 |g|USA\n811 XD-US\n\n"
    authorities += "005 Ts\n021 4029307-5\n800 |g|Kalifornien\n811 XD-US-CA\n"
    catalog = load(authorities, pica_title("T1", "044K $7gnd/4078704-7"))
    assert [entry.code for entry in catalog.search().facets["area"]] == ["XD", "XD-US"]
    catalog = load(pica_title("T2", "044K $7gnd/4029307-5"))
    facet = [(entry.code, entry.level) for entry in catalog.search().facets["area"]]
    assert facet == [("XD", 1), ("XD-US", 2), ("XD-US-00", 3), ("XD-US-CA", 3)]


@pytest.mark.parametrize(("inferred", "codes"), [(True, "XA XA-DE XA-DE-00"), (False, "null")])
def test_inferred_areas_can_be_left_out(inferred, codes):
    how = Derivation("inference", "a place in the title")
    values = area_values(Enrichment(inferred_areas=[("XA", how), ("XA-DE", how)]), ())
    facet = area_facet(
        dict.fromkeys(values, 1), {"XA", "XA-DE"}, str, whole=True, inferred=inferred
    )
    assert [entry.code for entry in facet] == codes.split()


def test_the_open_stack_copy_is_that_of_the_chosen_library(load):
    blocks = ("101@ $a1", "209A/01 $fFreihand$aA 1", "101@ $a2", "209A/01 $fMagazin$aB 1")
    catalog = load(pica_title("T1", *blocks), pica_title("T2", "017C $uhttps://example.org/2"))
    assert ids(catalog, chosen={"copies": ["open-stacks"], "library": ["1"]}) == ["T1"]
    assert ids(catalog, chosen={"copies": ["open-stacks"], "library": ["2"]}) == []
    assert ids(catalog, chosen={"copies": ["digitised"]}) == ["T2"]


def test_sorting_and_paging(load):
    catalog = load(
        pica_title("T1", "011@ $a1900", "028A $aMuster", title="Der @Zaun")
        + pica_title("T2", title="Äpfel")
        + pica_title("T3", "011@ $a1800", "028A $aMüller", title="Affen")
    )
    orders = {"year": "T3 T1 T2", "newest": "T1 T3 T2", "title": "T2 T3 T1", "author": "T3 T1 T2"}
    for sort, expected in (orders | {"relevance": "T1 T2 T3"}).items():
        pages = (catalog.search(sort=sort, offset=at, limit=2).hits for at in (0, 2, 10**15))
        assert [hit.id for page in pages for hit in page] == expected.split()


def test_ranking(load):
    catalog = load(
        pica_title("publisher", "033A $nAlte Welt", title="Atlas")
        + pica_title("apart", title="Die Welt und alte Karten")
        + pica_title("row", title="Die alte Welt und Karten")
        + pica_title("whole", title="Die @alte Welt")
    )
    assert ids(catalog, "alte welt") == ["whole", "row", "apart", "publisher"]


def test_titles_at_every_level_of_a_tree(demo):
    titles = list(demo.titles())
    for position in ["", *(each.id for each in demo.trees.positions("ark"))][::7]:
        placements = [(t, p) for t in titles for p in t.enrichment.placements if p.placed]
        below = [t for t, p in placements if position in ("", *p.within)]
        below.sort(key=lambda title: title.description.year or 9999)
        assert ids(demo, within=("ark", position), sort="year") == [title.id for title in below]
        there = [title.id for title in titles if ("ark", position) in title.positions]
        assert ids(demo, at=("ark", position)) == there
