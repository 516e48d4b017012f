import csv
import json
import shutil

import pytest

from benchmarks.generate import generate
from enrich import Catalog, EnrichError, TreeFile, run
from enrich.resources import resource
from tests.support import (
    ARK,
    added,
    assert_as_if_rebuilt,
    pica_title,
    run_ark,
    state,
    titles,
    written,
)

EXPECTED = json.loads((ARK / "expected.json").read_text())
MAYER, FRAUENKIRCHE = "421599901", "4104564-6"


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream))


def test_the_ark_case_gives_its_report(ark_original):
    report = ark_original[1].as_json()
    assert {name: report[name] for name in EXPECTED["report"]} == EXPECTED["report"]
    assert [report[name] for name in ("read", "rejected", "deleted", "changed")] == [14, 0, 0, 14]


def test_the_ark_case_gives_its_titles(ark_original):
    found = {
        identifier: {
            "positions": [each["id"] for each in title["positions"]],
            "subjects": {s["gnd"] or s["label"]: s["source"] for s in title["subjects"]},
            "classes": {each["notation"]: each["source"] for each in title["classes"]},
            "areas": title["areas"],
        }
        for identifier, title in titles(ark_original[0]).items()
    }
    assert found == EXPECTED["titles"]


def test_each_heading_names_the_nearest_position_and_the_most_specific_comes_first(ark_original):
    subjects = titles(ark_original[0])[MAYER]["subjects"]
    assert [(each["label"], each["from"]) for each in subjects] == [
        ("Frauenkirche München", "57193644X"),
        ("Kirche", "500000077"),
        ("München", "500000050"),
        ("Bayern", "500000034"),
        ("Deutschland", "500000026"),
    ]


def test_running_again_changes_nothing(ark):
    before = state(ark)
    assert run_ark(ark).changed == 0
    assert state(ark) == before


def test_a_heading_removed_from_the_tree_leaves_the_titles_and_the_graph(ark, tmp_path):
    lines = (ARK / "tree.pica3").read_text().splitlines(keepends=True)
    tree = written(tmp_path / "tree.pica3", "".join(x for x in lines if FRAUENKIRCHE not in x))
    assert FRAUENKIRCHE in added(titles(ark)[MAYER])
    assert run(ark, trees=[TreeFile("ark", tree)]).changed == 2
    assert FRAUENKIRCHE not in added(titles(ark)[MAYER])
    assert not any(FRAUENKIRCHE in triple for triple in state(ark)["graph"])


def test_the_order_of_loading_does_not_matter(ark, tmp_path):
    other = tmp_path / "other"
    run(other, [ARK / "titles.pica3"])
    run(other, trees=[TreeFile("ark", ARK / "tree.pica3")])
    run(other, [ARK / "gnd.ttl"])
    assert state(other) == state(ark)


def test_records_are_added_replaced_and_deleted_as_a_rebuild_would(ark, tmp_path):
    update = pica_title("1", mark="Sg 3020") + pica_title(
        MAYER, mark="Sv 3500", title="Die Domkirche zu U. L. Frau"
    )
    deletion = written(tmp_path / "gone.mab", "### 00000dM2.01200024      h\n001 400000016\n\n")
    report = run(ark, [written(tmp_path / "update.pp", update), deletion])
    assert (report.read, report.deleted, report.changed, report.titles) == (2, 1, 3, 14)
    found = titles(ark)
    assert "400000016" not in found
    assert FRAUENKIRCHE in added(found["1"])
    assert found[MAYER]["positions"] == [{"tree": "ark", "id": "592970639"}]
    assert_as_if_rebuilt(ark)


def test_a_volume_follows_a_parent_that_comes_later(ark, tmp_path):
    volume = "003@ $0V\n002@ $0Afu\n036D $9P$l3\n\n"
    run(ark, [written(tmp_path / "volume.pp", volume)])
    run(ark, [written(tmp_path / "parent.pp", pica_title("P", title="Flora"))])
    assert titles(ark)["V"]["title"] == "Flora, 3"
    assert_as_if_rebuilt(ark)


def test_another_book_under_the_same_identifier_is_noticed_and_kept(ark, tmp_path):
    report = run(ark, [written(tmp_path / "other.pp", pica_title(MAYER, title="Bienenzucht"))])
    assert report.conflicts == 1
    (conflict,) = rows(report.set_aside / "conflicts.csv")
    assert (conflict["id"], conflict["later_title"]) == (MAYER, "Bienenzucht")
    assert b"Domkirche" in (report.set_aside / conflict["kept_in"]).read_bytes()


def test_a_dry_run_reports_and_changes_nothing(ark, tmp_path):
    before, new = state(ark), written(tmp_path / "new.pp", pica_title("1", mark="Sg 3020"))
    report = run(ark, [new], dry_run=True)
    assert (report.titles, report.enriched, report.changed) == (15, 10, 1)
    assert state(ark) == before
    assert run_ark(tmp_path / "none", dry_run=True).enriched == 9
    assert not (tmp_path / "none").exists()


def test_the_lists_give_each_unplaced_title_its_reason(ark_original):
    report = ark_original[1]
    unplaced = {row["id"]: row for row in rows(report.lists / "unplaced.csv")}
    assert set(unplaced) == {
        key for key, each in EXPECTED["titles"].items() if not each["positions"]
    }
    assert unplaced["400000040"]["reason"] == "gap in the tree"
    assert unplaced["400000040"]["nearest"] == "592970639"
    assert len(rows(report.lists / "candidates.csv")) == report.candidates > 0


def test_a_title_is_no_formula_in_a_list(ark, tmp_path):
    report = run(ark, [written(tmp_path / "new.pp", pica_title("1", title="=1+1"))])
    assert rows(report.lists / "unplaced.csv")[-1]["title"] == "'=1+1"


def test_an_edited_rule_changes_the_result_and_stays_in_force(ark, tmp_path):
    rule = resource("sparql/rules/headings.rq").read_text()
    (tmp_path / "rules").mkdir()
    written(tmp_path / "rules/headings.rq", rule.replace("skos:broader*", "skos:broader?"))
    run(ark, rules=tmp_path / "rules")
    assert added(titles(ark)[MAYER]) == [FRAUENKIRCHE, "4030702-5"]
    assert run_ark(ark).changed == 0


def test_an_edited_mapping_is_applied_to_the_stored_records(ark, tmp_path):
    mapping = resource("mappings/pica.toml").read_text()
    (tmp_path / "own").mkdir()
    written(tmp_path / "own/pica.toml", mapping.replace('["021B $a", "021A $a"]', '["021A $d"]'))
    run(ark, mappings=tmp_path / "own")
    assert titles(ark)[MAYER]["title"] == "Geschichte und Beschreibung derselben"


@pytest.mark.parametrize(
    ("option", "name", "text", "named"),
    [
        ("rules", "headings.rq", "SELECT ?position {", "headings.rq"),
        ("rules", "classes.rq", "SELECT ?x { ?x ?y ?z }", "must select"),
        ("mappings", "pica.toml", 'id = ["3@ 0"]', 'cannot read the field "3@ 0"'),
        ("mappings", "pika.toml", "", "no such file in mappings"),
    ],
)
def test_a_faulty_copy_is_named_and_changes_nothing(ark, tmp_path, option, name, text, named):
    before = state(ark)
    (tmp_path / "own").mkdir()
    written(tmp_path / "own" / name, text)
    with pytest.raises(EnrichError, match=named):
        run(ark, **{option: tmp_path / "own"})
    assert state(ark) == before


def test_only_the_owners_copies_count(tmp_path, ark):
    theirs = "003@ $01\n002@ $0Aau\n021A $aFremd\n101@ $a20\n209A/01 $aSg 3020$x00\n\n"
    run(ark, [written(tmp_path / "theirs.pp", theirs)])
    assert titles(ark)["1"]["positions"] == []
    run(ark, owner="20")
    assert FRAUENKIRCHE in added(titles(ark)["1"])


def test_removing_a_tree_takes_back_all_that_it_gave(ark):
    report = run(ark, remove_trees=["ark"])
    assert (report.titles, report.placed, report.headings_added) == (14, 0, 0)


def test_a_missing_generation_is_made_anew(ark):
    before = state(ark)
    shutil.rmtree(ark / "generations")
    with Catalog(ark) as opened, pytest.raises(EnrichError, match="rebuild"):
        opened.query("ASK {}")
    run(ark)
    assert state(ark) == before


def test_worker_processes_give_what_one_process_gives(tmp_path, monkeypatch):
    monkeypatch.setattr("enrich.pipeline.inputs._CHUNK_RECORDS", 40)
    monkeypatch.setattr("enrich.pipeline.transfer._CHUNK_TITLES", 40)
    sample = generate(tmp_path, titles=300, positions=60)
    for workers in (1, 2):
        files, trees = [sample.titles, sample.authorities], [TreeFile("ark", sample.tree)]
        assert run(tmp_path / str(workers), files, trees, workers=workers).enriched > 200
    assert state(tmp_path / "1") == state(tmp_path / "2")


def oai_page(path, header, record=""):
    envelope = '<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><ListRecords><record>'
    marc = f'<metadata><record xmlns="http://www.loc.gov/MARC21/slim">{record}</record></metadata>'
    identifier = "<identifier>oai:library.example/titles/991002091</identifier>"
    content = f"<header{header}>{identifier}</header>" + marc * bool(record)
    return written(path, f"{envelope}{content}</record></ListRecords></OAI-PMH>")


def test_harvested_versions_and_deletions_meet_their_title(ark, tmp_path):
    def version(name, title):
        fields = '<leader>00000nam a2200000 c 4500</leader><controlfield tag="001">991002091'
        fields += f'</controlfield><datafield tag="245"><subfield code="a">{title}</subfield>'
        return oai_page(tmp_path / name, "", fields + "</datafield>")

    report = run(ark, [version("1.xml", "Flora"), version("2.xml", "Flora der Eifel")])
    assert (report.titles, report.conflicts) == (15, 0)
    run(ark, [written(tmp_path / "dump.pp", pica_title("991002091", title="Flora"))])
    assert run(ark, [oai_page(tmp_path / "3.xml", ' status="deleted"')]).removed == 1


def test_a_class_from_an_earlier_export_places_no_title(ark, tmp_path):
    listing = written(tmp_path / "bk.csv", "notation,label\n15.46,Preußen\n")
    records = pica_title("own", "045Q/01 $a15.46") + pica_title("added", "045Q/01 $a15.46$AARK")
    run(ark, [written(tmp_path / "new.pp", records)], [TreeFile("bk", listing)])
    found = titles(ark)
    assert (len(found["own"]["positions"]), found["added"]["positions"]) == (1, [])
