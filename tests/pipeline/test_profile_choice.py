"""A tree without a named profile, the settings that a tree keeps, and unplaced marks by shape."""

import pytest

from enrich import Catalog, TreeFile, run
from enrich.errors import InputError
from enrich.model.mark_shapes import mark_shape
from enrich.pipeline.load_trees import name_after
from enrich.resources import resource
from enrich.server.app import create_app
from tests.support import enrich

HOUSE = "notation;label\nGes;Geschichte\nGes 100 - Ges 199;Preußen\nMus 1 - Mus 99;Oper\n"
LIKE_RVK = "notation;label\nNR 6100;Preußen\nNR 6200;Bayern\n"


def held(mark, library=23):
    return f"101@ $a{library}\n203@/01 $01\n209A/01 $a{mark}$x00\n"


@pytest.fixture
def load(tmp_path):
    def load(books=(), tree=None, name="house.csv", profile=None, **options):
        records = (f"002@ $0Aau\n003@ $0t{n}\n021A $aBuch\n{b}\n" for n, b in enumerate(books))
        (tmp_path / "books.pp").write_text("".join(records), encoding="utf-8")
        (tmp_path / name).write_text(tree or "", encoding="utf-8")
        files = [tmp_path / "books.pp"] if books else []
        trees = [TreeFile(profile, tmp_path / name)] if tree else []
        return run(tmp_path / "catalog", files, trees, workers=1, **options)

    return load


def test_the_demo_comes_out_as_with_its_profile_named(tmp_path):
    titles, tree = [resource("demo/titles.pp")], resource("demo/tree.pica3")
    named = run(tmp_path, titles, [TreeFile("ark", tree)], dry_run=True, workers=1)
    chosen = run(tmp_path, titles, [TreeFile(tree)], dry_run=True, workers=1)
    assert (chosen.trees["tree"].profile, chosen.trees["tree"].owner) == ("ark", "11")
    assert chosen.headings_added == named.headings_added > 0


def test_a_choice_without_titles_is_made_again_and_then_kept(load):
    assert load(tree=LIKE_RVK).trees["house"].profile == "generic"
    assert load(["045R $aNR 6200\n"]).placed == 0
    assert load(tree=LIKE_RVK).trees["house"].profile == "rvk"
    again = load(tree=LIKE_RVK)
    assert (again.placed, again.changed, again.profile_reasons) == (1, 0, {"house": "as before"})


def test_rvk_classes_place_nothing_in_a_tree_that_only_looks_like_the_rvk(load):
    books = [f"045R $a{notation}\n" for notation in ("NR 6200", "GE 4001", "ST 250")]
    assert load(books, LIKE_RVK).placed == 0


def test_if_no_profile_fits_nothing_changes(load, tmp_path):
    load([held("2019 A 77")])
    with pytest.raises(InputError, match=r'no profile fits.*"2019 A 77"'):
        load([held("2019 A 77"), held("2019 A 78")], HOUSE)
    with Catalog(tmp_path / "catalog") as catalog:
        assert (len(list(catalog.descriptions())), catalog.trees.all()) == (1, {})


def test_the_owner_is_asked_for_kept_and_reset(load):
    with pytest.raises(InputError, match="--owner 22"):
        load([held("X 1", 11) + held("Ges 120", 22)], HOUSE)
    assert load([held("X 1", 11) + held("Ges 120", 22)], HOUSE, owner="22").placed == 1
    assert load([], HOUSE + "Zoo;Tiere\n").trees["house"].owner == "22"
    reset = load([held("Ges 120", 11), held("Mus 5", 22)], HOUSE, reset_settings=True)
    assert (reset.trees["house"].owner, reset.trees["house"].libraries) == (None, ["11", "22"])


def test_shelf_marks_are_suggested_and_kept(load):
    report = load([held("17/NR 6200 H176"), held("X")], LIKE_RVK, profile="rvk")
    assert (report.placed, report.trees["rvk"].would_fit) == (0, 1)
    assert load(shelf_marks=True).placed == 1
    assert load([], LIKE_RVK, profile="rvk").placed == 1
    assert load([], LIKE_RVK, profile="rvk", shelf_marks=False).trees["rvk"].would_fit == 0


@pytest.mark.parametrize(
    ("path", "name"),
    [
        ("Alte Fa\u0308cher (2).csv", "Alte-Fächer-2"),
        (r"C:\Daten\a=b.xlsx", "a-b"),
        ("bk.ndjson.gz", "bk"),
        ("record.csv", "record-tree"),
        ("§.csv", "tree"),
    ],
)
def test_a_tree_is_named_after_its_file(path, name):
    assert name_after(path) == name


@pytest.mark.parametrize(
    ("mark", "shape"),
    [
        ("Sv 4200 R", "Aa 9 R"),
        ("50  MA 12345", "9 AA 9"),
        ('4" Öa 12<a>', '9" Aa 9<a>'),
        ("1.2.3.4.5.6.7", "9.9.9.9.9 …"),
    ],
)
def test_a_marks_shape(mark, shape):
    assert mark_shape(mark) == shape


def test_report_and_site_group_unplaced_marks(load, tmp_path, monkeypatch):
    load([held(mark) for mark in ("Ges 120", "Xy 1 R", "Xyz 22 R", "2019/7")])
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a=b c.csv").write_text(HOUSE, encoding="utf-8")
    said = " ".join(enrich("run", "--tree", "a=b c.csv", "--catalog", "catalog").stdout.split())
    assert "Tree a-b-c Profile generic: it places 1 of 4 titles tried" in said
    assert "2 Aa 9 R such as Xy 1 R 1 9/9 such as 2019/7" in said
    page = create_app(tmp_path / "catalog").test_client().get("/unplaced/a-b-c?shape=9/9").text
    assert "such as Xy 1 R" in page
    assert "/titles/t3" in page
    assert "/titles/t1" not in page
