import json
import sys
from itertools import combinations

import pytest
from click.testing import CliRunner

from enrich import TreeFile, run
from enrich.cli import cli

TOPICS = [
    ("38.58", "g 10", "4019535-1", "Gebirge Erdbeben Vulkane Gesteine Gletscher"),
    ("42.83", "z 10", "4063673-2", "Vögel Greifvögel Vogelzug Nester Federn"),
    ("11.50", "t 10", "4030720-7", "Kirchengeschichte Konzile Päpste Klöster Reformation"),
]
TREE = "notation,label\ng 10,Geologie\nz 10,Ornithologie\nt 10,Theologie\nw 10,Planeten\n"


def record(id, words, *fields):
    return "\n".join(["002@ $0Aau", f"003@ $0{id}", f"021A $a{words}", *fields, "", ""])


def classified():
    for notation, mark, gnd, words in TOPICS:
        for number, pair in enumerate(combinations(words.split(), 2)):
            heading = f"044K $7gnd/{gnd}$a{words.split()[0]}"
            copy = f"101@ $a11\n203@/01 $0{number}\n209A/01 $a{mark}$x00"
            yield record(
                f"{mark[0]}{number}", " ".join(pair), heading, f"045Q/01 $a{notation}", copy
            )


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("ENRICH_CATALOG", raising=False)
    (tmp_path / "old.pp").write_text("".join(classified()))
    (tmp_path / "tree.csv").write_text(TREE)
    new = (
        record("n1", "Nester der Greifvögel") + record("n2", "Xylophon") + record("n3", "Planeten")
    )
    (tmp_path / "new.pp").write_text(new)
    run("catalog", ["old.pp"], [TreeFile("generic", "tree.csv")], workers=1)
    return tmp_path


def suggest(*arguments):
    return CliRunner().invoke(cli, ["suggest", *arguments])


def lines(*arguments):
    result = suggest(*arguments, "--json")
    assert (result.exit_code, result.stderr) == (0, "")
    return [json.loads(line) for line in result.stdout.splitlines()]


def test_a_line_for_each_title(folder):
    found = lines("new.pp", "--scheme", "bk")
    assert [line["id"] for line in found] == ["n1", "n2", "n3"]
    first = found[0]["suggestions"][0]
    assert first["notation"] == "42.83"
    assert 0.5 < first["score"] < 1
    assert '4 of 4 titles with the word "Nester"' in first["because"]
    assert found[1]["suggestions"] == []
    assert lines("new.pp", "--scheme", "BK") == found


def test_positions_of_a_tree_for_people(folder):
    result = suggest("new.pp", "--scheme", "generic", "--limit", "1")
    birds, nothing, planets = result.stdout.strip().split("\n\n")
    assert "%  z 10  Ornithologie\n        At this position: 4 of 4" in birds
    assert nothing == "n2  Xylophon\n  no suggestion"
    assert "w 10  Planeten" in planets


def test_the_model_is_kept_until_the_classified_titles_change(folder):
    first = lines("new.pp", "--scheme", "bk")
    (model,) = (folder / "catalog/models").glob("*.npz")
    written = model.stat().st_mtime_ns
    assert lines("new.pp", "--scheme", "bk") == first
    run("catalog", ["new.pp"], workers=1)
    assert lines("new.pp", "--scheme", "bk") == first
    assert model.stat().st_mtime_ns == written
    (folder / "more.pp").write_text(record("m", "Xylophon", "045Q/01 $a24.81"))
    run("catalog", ["more.pp"], workers=1)
    assert lines("new.pp", "--scheme", "bk")[1]["suggestions"][0]["notation"] == "24.81"


def test_a_damaged_model_is_learnt_anew(folder):
    first = lines("new.pp", "--scheme", "bk")
    (model,) = (folder / "catalog/models").glob("*.npz")
    whole = model.read_bytes()
    for damaged in (b"", whole[:2000], whole[:500] + b"xyz" + whole[503:], b"\x80\x04N."):
        model.write_bytes(damaged)
        assert lines("new.pp", "--scheme", "bk") == first
        assert model.stat().st_size == len(whole)


def test_a_model_that_cannot_be_kept_is_still_used(folder):
    (folder / "catalog/models").touch()
    result = suggest("new.pp", "--scheme", "bk")
    assert result.exit_code == 0
    assert "42.83" in result.stdout
    assert "the model cannot be kept" in result.stderr


def test_a_damaged_record_is_named_and_the_rest_served(folder):
    (folder / "bad.pp").write_text(
        record("a", "Nester") + record("c", "x", "003! $0x") + record("b", "x")
    )
    result = suggest("bad.pp", "--scheme", "bk", "--json")
    assert result.exit_code == 3
    assert [json.loads(line)["id"] for line in result.stdout.splitlines()] == ["a", "b"]
    assert "bad.pp, record 2" in result.stderr


def test_bad_input_is_said_before_anything_is_learnt(folder, monkeypatch):
    run("small", ["new.pp"], workers=1)

    def error(*arguments):
        result = suggest(*arguments)
        assert (result.exit_code, result.stdout) == (1, "")
        return result.stderr

    assert "offers bk, generic" in error("new.pp", "--scheme", "rvk")
    assert "absent.pp: no such file" in error("absent.pp", "--scheme", "bk")
    assert "tree.csv" in error("tree.csv", "--scheme", "bk")
    assert "no catalog" in error("new.pp", "--scheme", "bk", "--catalog", "absent")
    assert "too little data" in error("new.pp", "--scheme", "bk", "--catalog", "small")
    monkeypatch.setitem(sys.modules, "sklearn", None)
    assert 'install --force ".[suggest]"' in error("new.pp", "--scheme", "bk")
    assert not (folder / "catalog/models").exists()


def test_headings_for_positions(folder):
    birds = lines("--headings", "--scheme", "generic")[-1]
    assert (birds["id"], birds["label"]) == ("z 10", "Ornithologie")
    assert [(each["gnd"], each["label"]) for each in birds["suggestions"]] == [
        ("4063673-2", "Vögel")
    ]
    assert "97%  4063673-2  Vögel" in suggest("--headings", "--scheme", "generic").stdout
    assert suggest("--scheme", "generic").exit_code == 2
    assert suggest("new.pp", "--headings", "--scheme", "generic").exit_code == 2


def test_what_an_export_marks_as_added_is_no_clue(folder):
    marked = [
        record(mark, "Xylophon", f"044K $7gnd/4063673-2$aVögel$A{mark}")
        for mark in ("DE-1", "GENERIC", "ENRICH-POOLING")
    ]
    (folder / "marked.pp").write_text("".join(marked))
    found = lines("marked.pp", "--scheme", "bk")
    assert [bool(line["suggestions"]) for line in found] == [True, False, False]
