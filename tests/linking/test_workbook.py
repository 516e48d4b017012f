import csv
import shutil
import subprocess

import pytest
from openpyxl import load_workbook

from enrich import Catalog, TreeFile, run
from enrich.errors import InputError
from enrich.linking.workbook_reader import take_workbook
from enrich.linking.workbook_writer import write_workbook
from enrich.model.proposals import PositionProposals, Proposal
from tests.support import enrich, written

CASTLE, ABBEY, BANK, BENCH, KING = "4009104-1", "4031225-2", "4004436-1", "4143990-9", "118535749"
NAMES = {CASTLE: "Burg", ABBEY: "Kloster", BANK: "Bank", BENCH: "Bank", KING: "Friedrich"}
GND = "@prefix o: <https://d-nb.info/standards/elementset/gnd#> .\n" + "".join(
    f"<https://d-nb.info/gnd/{number}> a o:SubjectHeading; "
    f'o:preferredNameForTheSubjectHeading "{name}" .\n'
    for number, name in NAMES.items()
)
TREE = f"""notation;label;headings
1.1;=1+1;Burg ({CASTLE})$M
1.10;Klöster;Abteien$T
2.50;Banken;
3;Kloster;
"""
PROPOSED = [
    PositionProposals(
        "1.1", "1.1", "", 1, [Proposal("Friedrich", "whole", 0.5, False, "=A1", KING)]
    ),
    PositionProposals(
        "1.10",
        "1.10",
        "",
        9,
        [
            Proposal("Kloster", "part", 0.9, True, "Text", ABBEY, replaces="Abteien"),
            Proposal("Kirche", "whole", 0.6, False, "Titles", bk="01.10"),
        ],
    ),
    PositionProposals("2.50", "2.50", "", 5, [Proposal("Bank", "whole", 0.5, False, "Name", BANK)]),
]
DECIDED = {
    "G2": "Ja",
    "G3": "accept",
    "G5": "nein",
    "D6": "Burg",
    "H6": "Teil",
    "G7": "x",
    "G8": "ja",
}
RESULT = {
    "1.1": [(CASTLE, "whole", False), (KING, "whole", False)],
    "1.10": [(ABBEY, "part", False), "01.10"],
    "2.50": [(CASTLE, "part", False)],
}


@pytest.fixture(scope="module")
def pristine(tmp_path_factory):
    folder = tmp_path_factory.mktemp("workbook")
    tree = TreeFile("generic", written(folder / "tree.csv", TREE))
    run(folder / "catalog", [written(folder / "gnd.ttl", GND)], [tree])
    for name in ("sheet.xlsx", "sheet.csv"):
        assert write_workbook(folder / "catalog", "generic", PROPOSED, folder / name) == 5
    return folder


@pytest.fixture
def folder(pristine, tmp_path):
    return shutil.copytree(pristine, tmp_path / "copy")


def filled(folder, cells):
    workbook = load_workbook(path := folder / "sheet.xlsx")
    for name, value in cells.items():
        workbook.active[name] = value
    workbook.save(path)
    return path


def assigned(folder):
    with Catalog(folder / "catalog") as catalog:
        return {
            each.id: [(h.reference.gnd, h.scope, h.machine_made) for h in each.headings]
            + [one.notation for one in each.classes]
            for each in catalog.trees.positions("generic")
            if each.id in RESULT
        }


def take(folder, path, **options):
    return take_workbook(folder / "catalog", "generic", path, **options)


def test_the_workbook_has_the_largest_first_with_lists_links_and_hints(pristine):
    sheet = load_workbook(pristine / "sheet.xlsx").active
    assert [cell.value for cell in sheet["C"][1:]] == [9, 9, 9, 5, 5, 1, 1, 1]
    assert BENCH in sheet["L5"].value
    assert sheet["M2"].hyperlink.target == f"https://d-nb.info/gnd/{ABBEY}"
    assert (sheet["K8"].value, sheet["K8"].data_type) == ("=A1", "s")
    lists = {each.formula1 for each in sheet.data_validations.dataValidation}
    assert lists == {'"accept,refuse"', '"whole,part,search"'}
    assert "'=A1" in (pristine / "sheet.csv").read_text()


@pytest.mark.parametrize("name", ["sheet.xlsx", "sheet.csv"])
def test_undecided_rows_change_nothing(folder, name):
    assert take(folder, folder / name).report.entry is None


def test_decisions_are_previewed_and_taken_once(folder):
    path, before = filled(folder, DECIDED), assigned(folder)
    assert take(folder, path, dry_run=True).steps
    assert assigned(folder) == before
    assert take(folder, path).report.entry
    assert assigned(folder) == RESULT
    assert take(folder, path).report.entry is None


def test_rows_and_whole_columns_may_move_in_a_german_csv(folder):
    head, *rows = load_workbook(filled(folder, DECIDED)).active.values
    with (path := folder / "saved.csv").open("w", encoding="cp1252", newline="") as stream:
        csv.writer(stream, delimiter=";").writerows(row[::-1] for row in [head, *rows[::-1]])
    take(folder, path)
    assert assigned(folder) == RESULT


def test_a_csv_that_was_opened_in_the_wrong_encoding_is_repaired(folder):
    text = (
        (folder / "sheet.csv").read_text("cp1252").replace(",,part,sure", ",übernehmen,part,sure")
    )
    take(folder, written(folder / "saved.csv", text))
    assert assigned(folder)["1.10"] == [(ABBEY, "part", False)]


def test_values_that_became_numbers_are_repaired(folder):
    take(folder, filled(folder, DECIDED | {"F3": 1.1, "E8": int(KING), "A6": 2.5}))
    assert assigned(folder) == RESULT


def test_a_namesake_is_taken_by_its_number(folder):
    take(folder, filled(folder, {"E5": BENCH, "G5": "ja"}))
    assert assigned(folder)["2.50"] == [(BENCH, "whole", False)]


@pytest.mark.parametrize(
    ("cells", "told"),
    [
        ({"E4": "4005044-0"}, "E4: unknown GND number"),
        ({"E4": "1,18536E+08"}, "E4: the spreadsheet rounded"),
        ({"F4": "01. Okt"}, "F4: .* date"),
        ({"D4": "Bank"}, "D4: .* exactly one"),
        ({"A2": "[7.7]"}, "A2: .* no position"),
        ({"A2": 1.1}, r"A2: .* \[1.1\] or \[1.10\]"),
        ({"G2": "part"}, "G2: “part” is no decision"),
        ({"H2": None}, "H2: .* no scope"),
        ({"G1": None}, "G1: the column “Decision” has gone"),
        ({"E2": KING, "E8": ABBEY}, "E2: .* column moved"),
        ({"D2": "Burg"}, "E2: .* not “Burg”"),
        ({"E4": ABBEY}, "E4: decided otherwise in .* E2"),
        ({"O2": "other"}, "O2: .* for the tree “other”"),
    ],
)
def test_a_fault_names_its_cell_and_nothing_is_applied(folder, cells, told):
    before = assigned(folder)
    with pytest.raises(InputError, match=f"sheet Proposals, cell {told}"):
        take(folder, filled(folder, DECIDED | cells))
    assert assigned(folder) == before


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_libreoffice_may_save_it_with_rows_hidden(folder):
    workbook = load_workbook(path := filled(folder, DECIDED))
    workbook.active.row_dimensions[2].hidden = True
    workbook.save(path)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "ods", "--outdir", folder, path]
    subprocess.run(command, check=True, capture_output=True)
    take(folder, folder / "sheet.ods")
    assert assigned(folder) == RESULT


def test_the_command_writes_and_takes_a_workbook(folder):
    catalog = ("--catalog", folder / "catalog")
    assert "to decide" in enrich("link", "generic", "-o", folder / "new.csv", *catalog).output
    said = enrich("link", "generic", "--from", filled(folder, DECIDED), *catalog).output
    assert "enrich undo" in said
    assert assigned(folder) == RESULT
