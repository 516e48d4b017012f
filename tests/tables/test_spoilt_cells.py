from pathlib import Path

import pytest

from enrich.errors import RecordError
from enrich.tables.spoilt_cells import intact_code
from enrich.tables.workbook_reader import read_workbook


@pytest.mark.parametrize("text", ["118.535.749", "118,535,749", "1,18535749E+08", "118535749.0"])
def test_a_number_with_all_its_digits_is_restored(text):
    assert intact_code(text) == "118535749"


@pytest.mark.parametrize("text", ["1,18536E+08", "#NV", "#REF!", "01. Feb", "1-Feb", "01.02.2020"])
def test_a_lost_value_is_an_error_that_names_it(text):
    with pytest.raises(RecordError) as error:
        intact_code(text)
    assert text in str(error.value)


@pytest.mark.parametrize("text", ["320.943", "Mai 68", "1.2.3", "#12", "4005044-0"])
def test_other_codes_stay(text):
    assert intact_code(text) == text


@pytest.mark.parametrize("name", ["saved.xls", "saved.ods"])
def test_libreoffice_files_keep_formats_indents_merges_and_errors(name):
    [(title, rows)] = read_workbook(Path(__file__).with_name(name).read_bytes(), name)
    assert title == "Liste"
    assert [row.cells for row in rows[1:]] == [
        ["01.10", "Städte", "118535749"],
        ["A  2", "Klöster", "118535749"],
        ["2020-02-01", "Burgen", "#N/A"],
    ]
    assert (rows[2].indents, rows[2].merged, rows[3].dates) == ((0, 2, 0), (2,), (0,))
