"""Lists of titles: how they are read, and how they come back."""

import csv
import io
import json

import pymarc
import pytest
from openpyxl import Workbook, load_workbook

from enrich import Catalog
from enrich.resources import resource
from tests.support import enrich, titles, written

TREE = """notation;label;GND;BK
Ges;Geschichte;Geschichte (4020517-4);
Ges 100 - Ges 199;Preußen;Preußen (4047194-9);15.46
Mus;Musik;Musik (4040802-4);
"""
ROWS = [
    ["PPN", "Titel", "Signatur", "Notiz"],
    ["012345679", "Könige; Kaiser", "Ges 120", "=1+1"],
    ["99100003X", "Die Oper", "Xy 5", "zwei\nZeilen"],
    ["012345679", "Könige; Kaiser", "Ges 120 a", "007"],
    ["Summe: 3", "", "", ""],
]


def converted(tmp_path, text, *options):
    done = enrich("convert", written(tmp_path / "list.csv", text), "--to", "jsonl", *options)
    return [json.loads(line) for line in done.stdout.splitlines()], done.stderr


def succeed(*arguments):
    done = enrich(*arguments)
    assert done.exit_code == 0, done.stderr or done.exception
    return done


@pytest.fixture(scope="module")
def catalog(tmp_path_factory):
    folder = tmp_path_factory.mktemp("list")
    book = Workbook()
    for row in [["Bestand der Bibliothek"], [], *ROWS]:
        book.active.append(row)
    book.active["D4"].data_type = "s"
    book.save(folder / "list.xlsx")
    tree = f"generic={written(folder / 'tree.csv', TREE)}"
    succeed("run", folder / "list.xlsx", "--tree", tree, "--catalog", folder / "c", "--workers", 1)
    return folder / "c"


def test_the_list_comes_back_as_a_workbook_of_text(catalog, tmp_path):
    succeed("export", "--to", "table", "-o", tmp_path / "out.xlsx", "--catalog", catalog)
    sheet = load_workbook(tmp_path / "out.xlsx").active
    rows = [[cell or "" for cell in row] for row in sheet.values]
    assert [row[:4] for row in rows] == ROWS
    assert {cell.data_type for row in sheet for cell in row if cell.value} == {"s"}
    assert rows[1][4:] == [
        "generic:Ges 100 - Ges 199",
        "Preußen",
        "Preußen (4047194-9)|Geschichte (4020517-4)",
        "generic:Ges 100 - Ges 199|generic:Ges",
        "BK 15.46 [from generic:Ges 100 - Ges 199]",
    ]
    assert not any(rows[2][4:] + rows[4][4:])


def test_the_list_comes_back_as_csv_without_formulas(catalog):
    data = succeed("export", "--to", "table", "--catalog", catalog).stdout_bytes
    rows = list(csv.reader(io.StringIO(data.decode(), newline=""), delimiter=";"))
    assert rows[0][0] == "\ufeffPPN"
    assert [row[3] for row in rows[1:]] == ["'=1+1", "zwei\nZeilen", "007", ""]


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx"])
def test_loading_the_result_changes_nothing(catalog, tmp_path, name):
    def state():
        with Catalog(catalog) as opened:
            return list(opened.records.records()), titles(catalog)

    before = state()
    succeed("export", "--to", "table", "-o", tmp_path / name, "--catalog", catalog)
    assert "warning" not in succeed("run", tmp_path / name, "--catalog", catalog).stderr
    assert state() == before


@pytest.mark.parametrize("command", ["export", "deliver"])
def test_the_list_comes_back_as_marc(catalog, tmp_path, command):
    succeed(command, "--to", "marc", "-o", tmp_path / "out.mrc", "--catalog", catalog)
    record = next(pymarc.MARCReader((tmp_path / "out.mrc").read_bytes()))
    assert (record["001"].data, record["245"]["a"]) == ("012345679", "Könige; Kaiser")
    assert [field["h"] for field in record.get_fields("852")] == ["Ges 120", "Ges 120 a"]
    assert "(DE-588)4047194-9" in str(record)


def test_batch_and_inspect_take_a_list(catalog, tmp_path):
    file = catalog.parent / "list.xlsx"
    succeed("batch", file, "-o", tmp_path / "parts", "--catalog", catalog, "--workers", 1)
    assert "4047194-9" in "".join(part.read_text() for part in tmp_path.glob("parts/*.jsonl"))
    assert '"Notiz"\n' in succeed("inspect", file, "--json").stdout.replace("]", "\n")


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ("Oper (4043582-9), Musik (4040802-4)\t", [("Oper", "4043582-9"), ("Musik", "4040802-4")]),
        ("Oper; Musik\t4043582-9, 4040802-4", [("Oper", "4043582-9"), ("Musik", "4040802-4")]),
        ("Oper | Boeing 747-8\t", [("Oper", None), ("Boeing 747-8", None)]),
        ("\thttps://d-nb.info/gnd/4043582-9", [(None, "4043582-9")]),
        ("Oper (4043582-8)\t1,18536E+08", [("Oper", None)]),
        ("#NV\t-", []),
    ],
)
def test_headings(tmp_path, cells, expected):
    (title,), _ = converted(tmp_path, f"ID\tTitle\tSubjects\tGND\n1\tT\t{cells}\n")
    assert [(each["label"], each["gnd"]) for each in title["subjects"]] == expected


def test_spoilt_cells_are_repaired_or_warned_of(tmp_path):
    (first, second), warnings = converted(
        tmp_path,
        "PPN;Titel;Signatur;ISBN;BK;RVK;DDC\n"
        "12345679;Eins;01. Feb;9,78E+12;15,4;NK1000;943,08\n"
        "1234.0;Zwei;Mar 12;306406152;;;\n",
    )
    assert (first["id"], first["shelf_marks"], first["properties"]) == ("012345679", [], {})
    assert {each["notation"] for each in first["classes"]} == {"15.40", "NK 1000", "943.08"}
    assert (second["id"], second["shelf_marks"]) == ("1234", ["Mar 12"])
    assert second["properties"] == {"isbn": ["0306406152"]}
    assert "row 2, column Signatur" in warnings
    assert "9,78E+12" in warnings


def test_without_identifiers_only_copies_are_joined(tmp_path):
    found, _ = converted(tmp_path, "Titel;Signatur\nLieder;A 1\nLieder;B 2\n;B 3\nLieder;A 1 a\n")
    assert [each["shelf_marks"] for each in found] == [["A 1", "A 1 a"], ["B 2", "B 3"]]


def test_two_books_with_one_identifier_are_both_kept(tmp_path):
    found, warnings = converted(tmp_path, "ID;Titel;Signatur\n1;Oper;A 1\n1;Bayern;B 2\n")
    assert [(each["id"][:5], each["title"]) for each in found] == [
        ("1", "Oper"),
        ("no-id", "Bayern"),
    ]
    assert "in row 2" in warnings


def test_cells_of_several_lines_survive_in_a_long_list(tmp_path):
    rows = "".join(f'{number};"a{chr(10) * 96}b"\n' for number in range(120))
    found, _ = converted(tmp_path, "ID;Titel\n" + rows)
    assert [(each["id"], each["title"]) for each in found] == [(str(n), "a b") for n in range(120)]


@pytest.mark.parametrize(
    "text", [TREE, "Notation;Titel\nGes;Geschichte\n", "Signatur;Titel\nGes 1 - Ges 9;Preußen\n"]
)
def test_a_tree_is_no_list(tmp_path, text):
    found, message = converted(tmp_path, text)
    assert not found
    assert "--tree" in message


def test_a_changed_mapping_needs_no_file(tmp_path):
    file = written(tmp_path / "list.csv", "ID;Titel;Regal\n1;Oper;Mus 5\n")
    succeed("run", file, "--catalog", tmp_path / "c")
    file.unlink()
    own = resource("mappings/title-list.toml").read_text(encoding="utf-8")
    written(tmp_path / "title-list.toml", own.replace('"Signatur",', '"Regal",'))
    succeed("run", "--mappings", tmp_path, "--catalog", tmp_path / "c")
    assert titles(tmp_path / "c")["1"]["shelf_marks"] == ["Mus 5"]


def test_a_sheet_may_go_on_without_a_header(tmp_path):
    book = Workbook()
    book.active.append(["ID", "Titel", "Signatur"])
    book.active.append([1, "Oper", "Mus 5"])
    book.create_sheet("more").append([2, "Lied", "Mus 6"])
    book.create_sheet("notes").append(["Erfasst im Mai"])
    book.save(tmp_path / "list.xlsx")
    done = succeed("convert", tmp_path / "list.xlsx", "--to", "jsonl")
    marks = [json.loads(line)["shelf_marks"] for line in done.stdout.splitlines()]
    assert marks == [["Mus 5"], ["Mus 6"]]
    assert "title list: notes" in done.stderr
