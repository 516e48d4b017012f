import json

import pytest

from enrich.catalog import Catalog
from enrich.derive.run import derive
from enrich.pipeline.listener import Listener
from tests.derive.made_up import SHELF, derived, load, record, shown, waiting
from tests.support import enrich

HEADER = "fromNotation;toNotation;type\n"
FILES = {
    "rvk_bk.csv": HEADER + "PD 100 - PD 900;86.00\nPD 300 - 400;86.18\nPD 350;86.20\n"
    "PD 360;86.21;narrow\nQB 100;83.00\nQB 100;85.00\n",
    "ddc_bk.csv": HEADER + "510;31.00;exact\n512;31.20;close\n530;33.00;broad\n"
    "540;35.10;narrow\n550;38.00;related\n560;38.20\n"
    "341;89.90;narrow\n342;89.90;narrow\n343;89.90;narrow\n344;89.90;narrow\n",
    "gnd_bk.csv": HEADER + "4015152-9;86.19;exact\n",
    "shelf_own.csv": HEADER + "A;R;broad\nA 1;R 5;exact\nB;N 1;narrow\nC;N\n",
    "both.ndjson": json.dumps(
        {
            "from": {"memberSet": [{"notation": ["830"]}, {"notation": ["700"]}]},
            "to": {"memberSet": [{"notation": ["18.10"]}, {"notation": ["20.00"]}]},
            "fromScheme": {"notation": ["DDC"]},
            "toScheme": {"notation": ["BK"]},
            "type": ["http://www.w3.org/2004/02/skos/core#broadMatch"],
        }
    ),
}
OWN = "notation;label;gnd\nR;Law;\nR 5;Wills;4059555-9\nN;Nature;\nN 1;Plants;\n"
CASES = {
    "itself": ({"rvk": ["PD 350"]}, {"bk:86.20"}),
    "with a cutter number": ({"rvk": ["PD 350 M94"]}, {"bk:86.20"}),
    "the narrowest range": ({"rvk": ["PD 351"]}, {"bk:86.18"}),
    "the wider range": ({"rvk": ["PD 500"]}, {"bk:86.00"}),
    "numbers are not prefixes": ({"rvk": ["PD 3500"]}, set()),
    "past a narrow match": ({"rvk": ["PD 360"]}, {"bk:86.18"}),
    "one of several": ({"rvk": ["QB 100"]}, set()),
    "it has a class": ({"rvk": ["PD 500"], "bk": ["86.50"]}, set()),
    "dewey by prefix": ({"ddc": ["512.74"]}, {"bk:31.20"}),
    "dewey by division": ({"ddc": ["516"]}, {"bk:31.00"}),
    "not downwards": ({"ddc": ["500"]}, set()),
    "broad": ({"ddc": ["530"]}, {"bk:33.00"}),
    "narrow": ({"ddc": ["540"]}, set()),
    "related": ({"ddc": ["550"]}, set()),
    "exact backwards": ({"bk": ["31.00"]}, {"ddc:510"}),
    "below it backwards": ({"bk": ["31.40"]}, {"ddc:510"}),
    "narrow backwards": ({"bk": ["35.10"]}, {"ddc:540"}),
    "a part of many backwards": ({"bk": ["89.90"]}, set()),
    "broad backwards": ({"bk": ["33.00"]}, set()),
    "unstated backwards": ({"bk": ["38.20"]}, set()),
    "from a heading": ({"gnd": ["4015152-9"]}, {"bk:86.19"}),
    "to a heading": ({"bk": ["86.19"]}, {"4015152-9"}),
    "both sources": ({"ddc": ["833", "700"]}, {"bk:18.10", "bk:20.00"}),
    "one of both": ({"ddc": ["830"]}, set()),
    "hung in": ({"mark": "A 1"}, {"own:R 5"}),
    "hung in by its parent": ({"mark": "A 2"}, {"own:R"}),
    "hung in backwards": ({"mark": "N 1"}, {"shelf:B"}),
}
IDS = {name: str(number) for number, name in enumerate(CASES, 100)}


class Warnings(Listener):
    def __init__(self):
        self.heard = []

    def warn(self, message):
        self.heard.append(message)


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    records = [record(IDS[name], **fields) for name, (fields, _) in CASES.items()]
    trees = {"generic:shelf": SHELF, "generic:own": OWN}
    catalog = load(tmp_path_factory.mktemp("mapped"), records, FILES, trees)
    assert derived(catalog) == {}
    derive(catalog, concordances=True, listener=(warnings := Warnings()))
    return catalog, derived(catalog), warnings.heard


@pytest.mark.parametrize("name", CASES)
def test_kind_direction_and_hierarchy(result, name):
    assert result[1].get(IDS[name], set()) == CASES[name][1]


def test_one_of_several_targets_waits(result):
    id = IDS["one of several"]
    assert waiting(result[0]) == {(id, "class:bk:83.00"), (id, "class:bk:85.00")}


def test_the_evidence_names_the_way(result):
    assert shown(result[0], IDS["the narrowest range"])["derived"][0]["evidence"] == (
        "RVK PD 351 lies within RVK PD 300 - 400, which maps to BK 86.18 (rvk_bk)"
    )


def test_a_derived_position_hands_nothing_down(result):
    assert {s["source"] for s in shown(result[0], IDS["hung in"])["subjects"]} == {"shelf"}


def test_unknown_notations_are_named(result):
    assert result[2] == ["shelf_own: 1 notation is not in shelf, or there twice, and not used: C"]


def test_classified_titles_correct_the_confidence(tmp_path):
    records = [record(f"1{n}", rvk=["QB 100"], bk=["83.10"]) for n in range(20)]
    records += [record(f"2{n}", rvk=["PD 350"], bk=["01.00"]) for n in range(5)]
    records += [record("a", rvk=["QB 100"]), record("b", rvk=["PD 350"])]
    catalog = load(tmp_path, records, {"rvk_bk.csv": FILES["rvk_bk.csv"]})
    derive(catalog, concordances=True)
    assert (derived(catalog), waiting(catalog)) == ({"a": {"bk:83.00"}}, {("b", "class:bk:86.20")})


def test_nothing_comes_from_derived_or_machine_made_data(tmp_path):
    marc = (
        '<record xmlns="http://www.loc.gov/MARC21/slim"><leader>00000nam a2200000 c 4500</leader>'
        '<controlfield tag="001">m</controlfield><datafield tag="082" ind1="0" ind2="4">'
        '<subfield code="8">1\\p</subfield><subfield code="a">512</subfield></datafield>'
        '<datafield tag="883" ind1="0" ind2=" "><subfield code="8">1\\p</subfield></datafield>'
        "</record>"
    )
    files = {
        "rvk_ddc.csv": HEADER + "SK 200;512\n",
        "ddc_bk.csv": HEADER + "512;31.20\n",
        "m.xml": marc,
    }
    catalog = load(tmp_path, [record("1", rvk=["SK 200"])], files)
    for _ in range(2):
        derive(catalog, concordances=True)
    assert derived(catalog) == {"1": {"ddc:512"}}


def test_a_thesaurus_is_reached_at_its_descriptors(tmp_path):
    catalog = load(tmp_path, [record("1", ddc=["726.5"])])
    for step in (
        ["add", "bau", "Kirche"],
        ["add", "bau", "Gotteshaus", "--non-descriptor", "--notation", "G 1"],
        ["relate", "bau", "Gotteshaus", "use", "Kirche"],
    ):
        assert enrich("thesaurus", *step, "--catalog", catalog).exit_code == 0
    load(tmp_path, files={"ddc_bau.csv": HEADER + "726;G 1\n"})
    derive(catalog, concordances=True)
    (position,) = shown(catalog, "1")["positions"]
    with Catalog(catalog) as opened:
        assert opened.trees.position("bau", position["id"]).label == "Kirche"
