"""Tables as people keep them in spreadsheets, and as spreadsheets leave them."""

import pytest
from openpyxl import Workbook

from enrich import Catalog, TreeFile, run
from enrich.errors import InputError
from enrich.thesaurus.files import read_thesaurus
from enrich.treefiles import cells
from enrich.treefiles.tree_reader import read_tree
from enrich.trees.profile import load_profile
from tests.support import enrich

BAVARIA, MUNICH = "4005044-0", "4127793-4"
HEADER = ["Notation", "Benennung", "GND"]


def book(folder, **sheets):
    workbook = Workbook()
    for title, rows in sheets.items():
        sheet = workbook.create_sheet(title)
        for row in rows:
            sheet.append(row)
    workbook.save(folder / "book.xlsx")
    return folder / "book.xlsx"


def tree_of(folder, text, profile="generic"):
    (folder / "tree.csv").write_text(text, encoding="utf-8")
    return read_tree([folder / "tree.csv"], load_profile(profile))


def numbers(tree):
    return {p.label: [h.reference.gnd for h in p.headings] for p in tree.positions}


@pytest.mark.parametrize(
    "cell",
    [
        "Bayern (4005044-0), München (4127793-4)",
        "Bayern (4005044\u20130) / München [4127793-4]",
        "Bayern 4005044-0 und München 4127793-4",
        "4005044-0 Bayern, 4127793-4 München",
    ],
)
def test_each_name_in_a_cell_keeps_its_own_number(cell):
    found = [(each.reference.label, each.reference.gnd) for each in cells.headings(cell)]
    assert found == [("Bayern", BAVARIA), ("München", MUNICH)]


def test_a_name_keeps_its_dash_and_its_comma():
    names = ["1919\u20131920", "Goethe, Johann Wolfgang"]
    assert [each.reference.label for each in cells.headings("|".join(names))] == names


def test_a_marker_stays_with_its_heading():
    found = cells.headings("Bayern (4005044-0)$N, München (4127793-4)")
    assert [each.blocked for each in found] == [True, False]


@pytest.mark.parametrize(
    "rows",
    ["A;Stadt;{}\nB;Land;", "A;;{}\nB;Land;", ";;{}\nB;Land;", "B;Land;\nA;Stadt;{}"],
)
def test_a_position_may_have_a_row_for_each_heading(tmp_path, rows):
    tree = tree_of(tmp_path, f"Notation;Benennung;GND\nA;Stadt;{BAVARIA}\n{rows.format(MUNICH)}\n")
    assert (numbers(tree), tree.findings) == ({"Stadt": [BAVARIA, MUNICH], "Land": []}, [])


def test_the_heading_of_a_spoilt_row_goes_to_no_other_position(tmp_path):
    tree = tree_of(tmp_path, f"Notation;Benennung;GND\n1;Eins;\nJan 20;;{MUNICH}\n2;Zwei;\n")
    assert [p.notation for p in tree.positions if p.notation and not p.headings] == ["1", "2"]
    assert any("Jan 20" in finding.message for finding in tree.findings)


def test_bk_notations_get_their_zeros_back(tmp_path):
    tree = tree_of(tmp_path, "Notation;Benennung\n1;Allgemeines\n11;Theologie\n11,5;Kirche\n", "bk")
    assert [p.notation for p in tree.positions if not p.synthetic] == ["01.00", "11.00", "11.50"]


def test_a_sheet_goes_on_without_a_header(tmp_path):
    first = [["Ebene", *HEADER], [1, "A 1", "Land", BAVARIA]]
    path = book(tmp_path, Eins=first, Zwei=[[2, "B 2", "Stadt", MUNICH]], Info=[["Bitte lesen"]])
    tree = read_tree([path], load_profile("generic"))
    assert numbers(tree) == {"Land": [BAVARIA], "Stadt": [MUNICH]}
    assert tree.positions[1].parent == tree.positions[0].id


def test_versions_need_a_sheet_which_is_remembered(tmp_path):
    path = book(tmp_path, Alt=[HEADER, ["A 1", "Land"]], Neu=[HEADER, ["A 1", "Stadt"]])
    with pytest.raises(InputError, match=r"“Alt” and “Neu”.*--sheet"):
        run(tmp_path / "c", trees=[TreeFile("generic", path)], workers=1)
    for sheet in ("neu", None):
        run(tmp_path / "c", trees=[TreeFile("generic", path, sheet=sheet)], workers=1)
        with Catalog(tmp_path / "c") as catalog:
            assert [p.label for p in catalog.trees.positions("generic")] == ["Stadt"]
    assert "Land" in enrich("tree", path, "--sheet", "Alt").stdout
    done = enrich("run", "--tree", path, "--sheet", "X", "--catalog", tmp_path / "d")
    assert "one of “Alt”, “Neu”" in done.stderr


def test_a_thesaurus_is_read_by_the_same_rules(tmp_path):
    first = [["Begriff", "Oberbegriff", "GND"], ["Bayern", "-", BAVARIA], ["Dorf", "#NV"]]
    tree = read_thesaurus([book(tmp_path, Eins=first, Zwei=[["München", "Bayern", MUNICH]])])
    assert numbers(tree) == {"Bayern": [BAVARIA], "Dorf": [], "München": [MUNICH]}
    assert ["#NV" in finding.message for finding in tree.findings] == [True]
    path = book(tmp_path, Alt=first, Neu=first[:2])
    with pytest.raises(InputError, match="--sheet"):
        read_thesaurus([path])
    assert numbers(read_thesaurus([path], sheet="Neu")) == {"Bayern": [BAVARIA]}
