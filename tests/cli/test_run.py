import json
import subprocess
import sys

import pytest

from enrich.model.decisions import DERIVED, Decision, Derivation, Derived
from enrich.model.title import Reference
from enrich.pipeline.change import changing
from tests.support import ARK, enrich, enrich_json, pica_title, run_ark, state, titles, written


@pytest.fixture
def catalog(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("ENRICH_CATALOG", raising=False)
    run_ark(tmp_path / "catalog")
    return tmp_path / "catalog"


def test_the_report_is_made_for_a_librarian(tmp_path):
    tree = f"ark={ARK / 'tree.pica3'}"
    result = enrich("run", ARK / "titles.pica3", "--tree", tree, "--catalog", tmp_path)
    lines = {" ".join(line.split()) for line in result.stdout.splitlines()}
    assert {"14 title records read", "9 enriched (64.3%)", "5 titles unplaced"} <= lines
    assert "1 candidate for the GND (headings in a tree without a number)" in lines
    assert any("gap in the tree" in line for line in lines)


def test_a_damaged_record_is_named_and_kept_and_the_rest_is_loaded(catalog, tmp_path):
    records = [b"003@ \x1f0%d\x1e021A \x1faTitel\x1e\n" % number for number in (1, 2)]
    (tmp_path / "new.dat").write_bytes(b"03@ broken\x1e\n".join(records))
    result = enrich("run", "new.dat", "--json")
    report = json.loads(result.stdout)
    assert (result.exit_code, report["rejected"], report["titles"]) == (3, 1, 16)
    assert "new.dat, record 2: " in result.stderr
    kept = (tmp_path / report["set_aside"]).glob("rejected.pica*")
    assert b"broken" in next(kept).read_bytes()


@pytest.mark.parametrize(
    "content", [None, b"", b"Liebe Kollegin,\nanbei die Daten.\n", b"\x89PNG\0"]
)
def test_an_unusable_file_gets_one_line_and_changes_nothing(catalog, tmp_path, content):
    before = state(catalog)
    written(tmp_path / "good.pp", pica_title("1"))
    if content is not None:
        (tmp_path / "bad.dat").write_bytes(content)
    for target in ("catalog", "new"):
        result = enrich("run", "good.pp", "bad.dat", "--catalog", target)
        assert (result.exit_code, result.stdout) == (1, "")
        (line,) = result.stderr.splitlines()
        assert "bad.dat" in line
    assert state(catalog) == before
    assert not (tmp_path / "new").exists()


def test_a_tree_given_as_a_file_is_no_success(catalog):
    result = enrich("run", ARK / "tree.pica3")
    assert result.exit_code == 1
    assert "--tree" in result.stderr


def test_wrong_usage_is_exit_2(catalog):
    assert enrich("run", "--tree", "ark=").exit_code == 2


def test_records_come_through_a_pipe(catalog):
    command = [sys.executable, "-m", "enrich", "run", "-"]
    subprocess.run(command, input=pica_title("1").encode(), check=True, capture_output=True)
    assert "1" in titles(catalog)


def test_show_tells_where_each_heading_came_from(catalog, monkeypatch, tmp_path):
    monkeypatch.setenv("ENRICH_CATALOG", str(catalog.rename(tmp_path / "elsewhere")))
    assert enrich_json("show", "421599901")["title"] == "Die Domkirche zu U. L. Frau in München"
    assert "Kirche [gnd/4030702-5]  added from ark: Kirchen" in enrich("show", "421599901").stdout
    assert "unplaced, gap in the tree" in enrich("show", "400000040").stdout
    missing = enrich("show", "nothing")
    assert (missing.exit_code, 'no title "nothing"' in missing.stderr) == (1, True)


def test_a_title_cannot_steer_the_terminal(catalog, tmp_path):
    enrich("run", written(tmp_path / "new.pp", pica_title("1", title="Rot\u202e\x1b[31m")))
    shown = enrich("show", "1").stdout
    assert "Rot" in shown
    assert not {"\x1b", "\u202e"} & set(shown)


def test_inspect_names_format_counts_and_ignored_fields(catalog, tmp_path):
    file = written(tmp_path / "titles.pp", pica_title("1", "047A $aÜbrig") + pica_title("2"))
    shown = enrich("inspect", file).stdout
    assert all(part in shown for part in ("PICA+ plain", "utf-8", "047A"))


def test_the_demo_enriches_its_sample_but_keeps_out_of_a_real_catalog(catalog, tmp_path):
    assert enrich("demo", "--no-serve").exit_code == 0
    found = titles(tmp_path / "demo-catalog").values()
    assert sum(any(each["from"] for each in title["subjects"]) for title in found) >= 200
    assert enrich("demo", "--no-serve", "--catalog", catalog).exit_code == 1


def test_show_never_passes_derived_data_off_as_the_records(catalog):
    derived = Derived(Derivation("pooling", "the same ISBN", 0.9), Reference(gnd="4005044-0"))
    with changing(catalog) as change:
        change.put_derived(Decision("400000040", DERIVED, "pooling", derived.key, derived))
        change.finish("pooled", kind="derive")
    shown = enrich("show", "400000040").stdout
    assert "Bayern [gnd/4005044-0]  derived by pooling, confidence 90%: the same ISBN" in shown
    assert "in the record" not in shown
