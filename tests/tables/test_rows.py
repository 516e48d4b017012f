import io

import pytest
from openpyxl import Workbook

from enrich.tables.csv_reader import choose_separator, read_csv, regularity
from enrich.tables.header import data_rows, header_candidates, header_key
from enrich.tables.multivalue import join_values, split_values
from enrich.tables.workbook_reader import is_workbook, read_workbook


def rows_of(text):
    return list(read_csv(text.splitlines(keepends=True), ";"))


def test_a_declared_separator_wins_over_the_best_score():
    lines = ["a,b;c\n", "d,e\n"]
    assert choose_separator(lines, regularity) == ","
    assert choose_separator(["sep=;\n", *lines], regularity) == ";"


def test_an_open_quote_spoils_only_its_row():
    first, second = rows_of('a;"b\nc;d\n')
    assert first.fault == "it has a quote that is not closed"
    assert (second.line, second.cells, second.fault) == (2, ["c", "d"], None)


def test_data_rows_follow_the_header():
    rows = rows_of("A title\nGND-Nr.;Name\n---;---\n1;a\n# note\nGND-Nr.;Name\n#2;b\n")
    header, _ = next(header_candidates(rows, lambda row: header_key(row.cell(0)) == "GNDNr"))
    assert [row.line for row in data_rows(rows, header)] == [4, 7]
    assert [row.line for row in data_rows(rows, header, comment="#")] == [4]


@pytest.mark.parametrize("values", [["a", "b"], ["a; b"], ["a|b", "c\\", "d"]])
def test_joined_values_are_split_again(values):
    assert split_values(join_values(values)) == values


def test_a_workbook_gives_its_visible_sheets():
    book, stream = Workbook(), io.BytesIO()
    book.active.append(["a", 7])
    hidden = book.create_sheet()
    hidden.append(["b"])
    hidden.sheet_state = "hidden"
    book.save(stream)
    assert is_workbook(stream.getvalue())
    [(title, [row])] = read_workbook(stream.getvalue(), "book.xlsx")
    assert (title, row.cells) == ("Sheet", ["a", "7"])
