import json

import openpyxl
import pytest

from enrich.catalog import Catalog
from enrich.catalog.concordances import WritableConcordanceTable
from enrich.concordances.schemes import Schemes
from enrich.errors import InputError
from enrich.model.concordance import Mapping
from enrich.model.tree import Position
from enrich.pipeline.inputs import Inputs
from enrich.pipeline.listener import Listener
from enrich.pipeline.run import run

SKOS = "http://www.w3.org/2004/02/skos/core#"
KNOWN = Schemes({"shelf": None}, lambda _: [Position("A 1", uri="https://example.org/shelf/a1")])
PLAIN = "fromNotation;toNotation\nPB 1050 - PB 1699;86.1\nQB 000;83\nAN 100;1.11\n"
EXPECTED = [("PB 1050 - PB 1699", "86.10"), ("QB 000", "83.00"), ("AN 100", "01.11")]


class Reading(Listener):
    def __init__(self, path, schemes=None):
        self.mappings, self.rejected, self.warnings = [], [], []
        self.records = list(
            Inputs([path], self, schemes=schemes).records(
                lambda _, entries: list(entries),
                lambda raw, cause: self.rejected.append((raw.number, cause)),
                lambda _, mappings: self.mappings.extend(mappings),
                KNOWN,
            )
        )
        self.pairs = [(*m.sources, *m.targets) for m in self.mappings]
        self.schemes = {(m.from_scheme, m.to_scheme) for m in self.mappings}

    def warn(self, message):
        self.warnings.append(message)


@pytest.fixture
def read(tmp_path):
    def read(text, name="rvk_bk.csv", encoding="utf-8", **options):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return Reading(tmp_path / name, **options)

    return read


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        PLAIN,
        PLAIN.replace(";", ",").replace("\n", "\r\n"),
        PLAIN.replace(";", "\t").replace("\n", "\r"),
        PLAIN.replace(".", ","),
        "sep=;\nKonkordanz für Recht;\n\n" + PLAIN.replace("\n", ";;\n") + ";\n",
        PLAIN.partition("\n")[2],
        PLAIN.replace("fromNotation;toNotation", "RVK-Notation;BK"),
        PLAIN.replace("fromNotation;toNotation", '"From Notation";"TO_NOTATION"'),
        PLAIN + PLAIN[:24],
    ],
)
def test_a_table_reads_the_same_however_it_was_saved(read, text, encoding):
    found = read(text, encoding=encoding)
    assert (found.pairs, found.schemes) == (EXPECTED, {("rvk", "bk")})
    assert not found.rejected + found.warnings


def test_a_typographic_dash(read):
    assert read(PLAIN.replace(" - ", " – ")).pairs == EXPECTED


def test_a_workbook_with_numbers(tmp_path):
    workbook = openpyxl.Workbook()
    for row in (["fromNotation", "toNotation"], [4, 54], [320.5, 89.1]):
        workbook.active.append(row)
    workbook.save(tmp_path / "ddc_bk.xlsx")
    assert Reading(tmp_path / "ddc_bk.xlsx").pairs == [("004", "54.00"), ("320.5", "89.10")]


def test_unreadable_rows_are_listed_by_line(read):
    found = read(
        "fromNotation;toNotation;type\nQB 000;83;broad\n;85\nQB 1;01. Nov\nQB 9 - QB 2;83\n"
        'QB 2;83;similar\n"QB 3;83\nQB 4\nQB 5;;\nQB 6;85;skos:narrowMatch\n'
    )
    assert [(m.sources, m.targets, m.match) for m in found.mappings] == [
        (("QB 000",), ("83.00",), "broad"),
        (("QB 6",), ("85.00",), "narrow"),
    ]
    assert [line for line, _ in found.rejected] == [3, 4, 5, 6, 7, 8]
    assert found.rejected[1][1] == "the spreadsheet turned a notation into the date “01. Nov”"


def test_the_kinds_are_found_under_any_name(read):
    found = read("RVK;Beziehung;BK\nQB 1;narrowMatch;83\nQB 2;exactMatch;85\n")
    assert [mapping.match for mapping in found.mappings] == ["narrow", "exact"]


def test_captions_may_hold_the_separator(read):
    found = read(
        "fromNotation;sourcepreflabel;toNotation;targetpreflabel\n"
        'GU 20;"Text;Kritik";18.13;Literatur\nGW 23;Stil;17.62;Rhetorik;Stilistik\n'
        "GW 24;Stil;Form;17.62;Rhetorik\n"
    )
    assert found.pairs == [("GU 20", "18.13"), ("GW 23", "17.62")]
    assert found.rejected == [(4, "“Form” is no BK notation")]


@pytest.mark.parametrize(
    ("name", "schemes", "is_doubted"),
    [
        ("Kopie von RVK-BK (2).csv", ("rvk", "bk"), False),
        ("rvk2bk.txt", ("rvk", "bk"), False),
        ("shelf_bk_2024.csv", ("shelf", "bk"), False),
        ("later_bk.csv", ("later", "bk"), True),
        ("my_export.csv", ("rvk", "bk"), True),
    ],
)
def test_the_schemes_come_from_the_name_or_the_look(read, name, schemes, is_doubted):
    found = read(PLAIN, name)
    assert (found.schemes, bool(found.warnings)) == ({schemes}, is_doubted)


def test_the_users_word_counts_before_the_name(read):
    assert read(PLAIN, schemes=("shelf", "BK")).schemes == {("shelf", "bk")}


def test_schemes_in_columns(read):
    found = read(
        "fromScheme,fromNotation,toScheme,toNotation,toNotation2,type\n"
        "DDC,830,BK,18.10,17.97,exact\nUDC,8,BK,18.00,,\n",
        "export.csv",
    )
    assert found.mappings == [Mapping("ddc", ("830",), "bk", ("18.10", "17.97"), "exact")]
    assert "unknown scheme “UDC”" in found.rejected[0][1]


@pytest.mark.parametrize(
    ("text", "name", "cause"),
    [
        ("fromNotation;toNotation\nx1;y2\n", "list.csv", "scheme of its sources is unknown"),
        (PLAIN, "bk_rvk.csv", "should be of BK, but look like “PB 1050"),
        ("fromNotation;toNotation\n", "rvk_bk.csv", "without one mapping"),
        ("fromNotation;toNotation\nQB 000;\n", "rvk_bk.csv", "without one mapping"),
        ("notation;label\nA 1;Law\n", "tree.csv", "loaded with --tree"),
    ],
)
def test_a_useless_file_is_refused_plainly(read, text, name, cause):
    with pytest.raises(InputError, match=cause):
        read(text, name)


@pytest.mark.parametrize("layout", ["lines", "array", "concordance"])
def test_jskos(read, layout):
    bk = [{"uri": "http://uri.gbv.de/terminology/bk/18.10"}, {"notation": ["17.97"]}]
    rvk = {"memberSet": [{"uri": "http://rvk.uni-regensburg.de/nt/GF%206760"}]}
    about = {"toScheme": {"uri": "http://bartoc.org/en/node/18785"}, "type": [SKOS + "exactMatch"]}
    items = [
        {"from": rvk, "to": {"memberSet": bk}} | about,
        {"from": rvk, "to": {"memberChoice": bk}} | about,
        {"from": {"memberSet": [{"uri": "http://example.org/x"}]}, "to": {"memberSet": bk}} | about,
    ]
    text = {
        "lines": "\n".join(map(json.dumps, items)),
        "array": json.dumps(items),
        "concordance": json.dumps({"mappings": items}, indent=1),
    }[layout]
    found = read(text, "download.json")
    assert [(m.sources, m.targets, m.match) for m in found.mappings] == [
        (("GF 6760",), ("18.10", "17.97"), "exact"),
        (("GF 6760",), ("18.10",), "narrow"),
        (("GF 6760",), ("17.97",), "narrow"),
    ]
    assert [(n, cause[:36]) for n, cause in found.rejected] == [
        (3, "unknown scheme: http://example.org/x")
    ]


def test_skos(read):
    found = read(
        f"@prefix skos: <{SKOS}> .\n"
        "<http://example.org/shelf/a1> skos:broadMatch <https://d-nb.info/gnd/4048737-4> ;\n"
        "  skos:exactMatch <http://www.wikidata.org/entity/Q7748> .\n",
        "links.ttl",
    )
    assert found.mappings == [Mapping("shelf", ("A 1",), "gnd", ("4048737-4",), "broad")]
    assert "left out 1 mapping" in found.warnings[0]


def test_gnd_records_are_no_concordance(read):
    found = read(
        f"@prefix skos: <{SKOS}> . @prefix g: <https://d-nb.info/standards/elementset/gnd#> .\n"
        "<https://d-nb.info/gnd/4048737-4> skos:exactMatch <http://zbw.eu/stw/descriptor/16237-5> ;"
        ' g:gndIdentifier "4048737-4" ; g:preferredNameForTheSubjectHeading "Recht" .\n',
        "gnd.ttl",
    )
    assert (found.mappings, found.warnings) == ([], [])


def test_a_table_of_ppns_is_no_concordance(read):
    assert read("18.10,106405047\n17.97,10640427X\n", "bk_gnd.csv").mappings == []


def test_a_concordance_replaces_the_one_of_its_name(tmp_path):
    file, catalog = tmp_path / "rvk_bk.csv", tmp_path / "catalog"
    file.write_text(PLAIN + PLAIN)
    assert run(catalog, [file]).as_json()["concordances"] == [
        {"name": "rvk_bk", "from_scheme": "rvk", "to_scheme": "bk", "mappings": 3}
    ]
    file.write_text("fromNotation;toNotation\nQB 000;85\n")
    run(catalog, [file])
    with Catalog(catalog) as opened:
        table = WritableConcordanceTable(opened.connection)
        assert [m.targets for m in table.mappings(*table.all())] == [("85.00",)]


def test_real_concordances(shared_data):
    found = Reading(shared_data / "concordances" / "rvk_bk_wiwi.csv")
    assert (len(found.mappings), found.rejected) == (1040, [])
    assert ("QK 500 - QK 570", "83.50") in found.pairs
