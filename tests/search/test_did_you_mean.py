"""A search without hits offers a query that has some."""

import pytest

from enrich import Catalog, run
from enrich.search.index_reader import IndexSearcher
from enrich.search.request import Clause
from tests.support import enrich, enrich_json, pica_title, written

TITLES = {
    "Das Kloster zu München": 1800,
    "Die Domkirche in Köln": 1850,
    "Alte Häuser an der Straße": 1900,
    "Das Haus des Goethe": 1910,
    "Die Dorfkirche": 1700,
    "Mauer und Bauer": 1701,
    "Der Bauer": 1702,
}


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    folder = tmp_path_factory.mktemp("offers")
    records = (pica_title(year, f"011@ $a{year}", title=text) for text, year in TITLES.items())
    run(folder / "catalog", written(folder / "titles.pp", "".join(records)))
    return folder / "catalog"


@pytest.fixture
def catalog(path):
    with Catalog(path) as catalog:
        yield catalog


@pytest.mark.parametrize(
    ("query", "offer"),
    [
        ("Klöstern", "Kloster"),
        ("Klo\u0308stern", "Kloster"),
        ("Domkriche", "Domkirche"),
        ("Domkrihce", "Domkirche"),
        ("Munchne", "München"),
        ("muenchn", "münchen"),
        ("KÖLM", "KÖLN"),
        ("Goehte", "Goethe"),
        ("Straßen", "Straße"),
        ("Haus alte", "Häuser alte"),
        ("Lauer", "Bauer"),
        ("Mbauer", "Mauer"),
        ("klöstern münchne", "kloster münchen"),
        ("tit:(Klöstern OR xyzzy) not Kölm year:18*", "tit:(Kloster OR xyzzy) not Kölm year:18*"),
        ('"die domkriche" köl*', '"die domkirche" köl*'),
        ("Kloster", None),
        ("xyzzy", None),
        ("Domkriche München", None),
        ("Domkriche*", None),
        ("person:Domkriche", None),
        ("isbn:Domkriche", None),
        ("Domkriche " + "die " * 40, None),
        ("x" * 2000, None),
        ([Clause("Domkriche", "title")], "title:Domkirche"),
        (
            [Clause("Klöstern xyzzy", any_word=True), Clause("1900", "year", operator="not")],
            "(Kloster or xyzzy) and not (year:1900)",
        ),
    ],
    ids=lambda value: str(value)[:30],
)
def test_offers(catalog, query, offer):
    assert catalog.search(query).did_you_mean == offer
    assert offer is None or catalog.search(offer).total


def test_the_offer_has_hits_under_the_filters(catalog):
    assert catalog.search("Lauer", chosen={"year": ["1900"]}).did_you_mean is None
    assert catalog.search("Dorkirche", chosen={"year": ["1700"]}).did_you_mean == "Dorfkirche"
    assert catalog.search("Dorkirche", excluded={"year": ["1700"]}).did_you_mean == "Domkirche"


def test_a_long_query_tries_few_others(catalog, monkeypatch):
    tried, count = [], IndexSearcher.count
    monkeypatch.setattr(IndexSearcher, "count", lambda *it: tried.append(it) or count(*it))
    assert catalog.search("Lauer Haus " * 15, facets=()).did_you_mean is None
    assert 0 < len(tried) <= 24


def test_the_command(path, demo_path):
    assert enrich("search", "Domkriche", "--catalog", path).stdout.splitlines() == [
        "0 titles",
        "Did you mean: Domkirche",
    ]
    assert enrich_json("search", "Klöstern", "--catalog", path)["did_you_mean"] == "Kloster"
    assert enrich_json("search", "Kloster", "--catalog", path)["did_you_mean"] is None
    found = enrich_json("search", "--positions", "Münhcen", "--catalog", demo_path)
    assert found["did_you_mean"] == "München"
