"""The search for positions, and for titles by the terms of a thesaurus."""

import pytest

from enrich import Catalog, TreeFile, run
from enrich.errors import NotFoundError
from enrich.search.request import Clause
from tests.support import ark_position, enrich, pica_title, written

TREE = (
    ark_position(
        "A",
        "001",
        "Sa 1 – Sa 900",
        "590 !106395505!Bayern ; ID: gnd/4005044-0",
        label="Bayern",
        linked=False,
    )
    + ark_position("B", "001.001", "Sa 1 – Sa 99", "590 Romancier$N", label="Romane aus Bayern")
    + ark_position(
        "C",
        "001.002",
        "Sa 100 – Sa 900",
        "753 $a15.48!18156971X!15.48 ; Süddeutschland",
        label="Münchens Kirchen",
    )
)
BAVARIA = "005 Tg\n021 4005044-0\n800 |g|Bayern\n830 |g|Baiern\n"
THESAURUS = """@prefix : <http://www.w3.org/2004/02/skos/core#> .
<urn:t:1> a :Concept; :prefLabel "Steuer"@de, "Tax"@en; :altLabel "Abgabe"@de; :notation "A.1" .
<urn:t:2> a :Concept; :prefLabel "Biersteuer"@de; :broader <urn:t:1>; :notation "A.1.1" .
<urn:t:3> a :Concept; :prefLabel "Steuer am Schiff"@de; :notation "B" .
"""


def loaded(folder):
    files = [written(folder / "gnd.pica3", BAVARIA)]
    files.append(written(folder / "t.pp", pica_title("T1", mark="Sa 120")))
    run(folder / "catalog", files, [TreeFile("ark", written(folder / "tree.pica3", TREE))])
    return folder / "catalog"


@pytest.fixture(scope="module")
def catalog(tmp_path_factory):
    with Catalog(loaded(tmp_path_factory.mktemp("positions"))) as opened:
        yield opened


def ids(found):
    return "".join(hit.position.id for hit in found.hits)


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("bayern", "AB"),
        ("baiern", "A"),
        ("romancier", "B"),
        ("muenchen?", "C"),
        ("label:baiern", ""),
        ("heading:bayern", "A"),
        ("heading:4005044-0", "A"),
        ("bk:15.48", "C"),
        ("bk:15", "C"),
        ("bk:süddeutschland", "C"),
        ('mark:4" Sa 120<a>', "C"),
        ("notation:Sa 1 - Sa 900", "A"),
        ("notation:Sb 5", ""),
        ("baiern kirchen", ""),
        ([Clause("romancier kirchen", any_word=True)], "CB"),
        ([Clause("bayern"), Clause("romane", "label", operator="not")], "A"),
    ],
)
def test_keys(catalog, query, expected):
    assert ids(catalog.search_positions(query)) == expected


def test_a_hit_has_its_path(catalog):
    (hit,) = catalog.search_positions("kirchen", trees=["ark"], within=("ark", "A")).hits
    assert [step.label for step in hit.path] == ["Bayern", "Münchens Kirchen"]
    assert catalog.search_positions("kirchen", within=("ark", "B")).total == 0
    with pytest.raises(NotFoundError, match='no tree "rvk"'):
        catalog.search_positions("kirchen", trees=["rvk"])


def test_indexes(catalog):
    assert catalog.browse_positions("heading").entries == [
        ("Baiern", 1),
        ("Bayern", 1),
        ("Romancier", 1),
    ]
    assert catalog.browse_positions("label", "munchens k").entries[0] == ("Münchens Kirchen", 1)
    assert ids(catalog.search_positions(entry=("heading", "Baiern"))) == "A"


def test_an_edit_reaches_positions_and_titles(tmp_path):
    path = loaded(tmp_path)
    changes = ("--label", "Altbayern", "--remove-heading", "4005044-0")
    assert enrich("edit", "ark", "A", *changes, "--catalog", path).exit_code == 0
    with Catalog(path) as catalog:
        assert [ids(catalog.search_positions(q)) for q in ("altbayern", "bayern")] == ["A", "B"]
        assert catalog.search("sw:bayern").total == 0
        assert catalog.browse_positions("heading").entries == [("Romancier", 1)]
    assert enrich("undo", "--catalog", path).exit_code == 0
    with Catalog(path) as catalog:
        assert catalog.search("sw:baiern").total == 1


def test_titles_by_the_terms_of_a_thesaurus(tmp_path):
    titles = written(tmp_path / "t.pp", "".join(pica_title(f"T{n}") for n in (1, 2, 3)))
    where = ("--catalog", tmp_path / "catalog")
    terms = written(tmp_path / "terms.ttl", THESAURUS)
    assert enrich("run", titles, "--thesaurus", f"own={terms}", *where).exit_code == 0
    for number, term in enumerate(("Steuer", "Biersteuer", "Steuer am Schiff"), 1):
        assert enrich("thesaurus", "link", "own", term, f"T{number}", *where).exit_code == 0
    expected = {
        "ths:steuer": "T1 T3",
        "ths:abgabe": "T1",
        "ths:tax": "T1",
        "ths:bier?": "T2",
        "ths-notation:a.1": "T1",
        "ths-notation:A.1?": "T1 T2",
        "ths-top:steuer": "T1 T2",
        "ths-top:abgabe": "T1 T2",
        "ths-top:schiff": "T3",
        "ths:zoll": "",
    }
    with Catalog(tmp_path / "catalog") as catalog:
        found = {q: " ".join(sorted(hit.id for hit in catalog.search(q).hits)) for q in expected}
    assert found == expected
