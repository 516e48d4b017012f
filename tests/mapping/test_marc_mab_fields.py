"""What MARC and MAB records say of copies, headings, classes and their own deletion."""

import pytest

from enrich import Catalog, run
from enrich.config import Config
from enrich.mapping.dialects.marc import Marc
from enrich.mapping.mapper import mapper_for
from enrich.model.title import Copy
from enrich.records.model import Field, Record
from tests.support import assert_as_if_rebuilt, enrich, titles, written

TITLE, HOLDING, DELETED_HOLDING = "nam", "nx ", "dx "


def mapped(*lines, family="marc", leader=""):
    width = 0 if family == "pica" else 2
    fields = [Field("003@", "", "\x1f01") if family == "pica" else Field("001", "", "1")]
    for line in lines:
        head, content = line.replace("$", "\x1f").split(" ", 1)
        tag = head[: 3 if width else 4]
        fields.append(Field(tag, head[len(tag) :].replace("_", " ").ljust(width), content))
    return mapper_for(Config()).map(Record(family, fields, leader))


def xml(kind, identifier, *fields):
    text = f'<leader>00000{kind} a2200000   4500</leader><controlfield tag="001">{identifier}'
    text += "</controlfield>"
    for tag, code, value in fields:
        text += (
            f'<datafield tag="{tag}" ind1=" " ind2=" "><subfield code="{code}">{value}</subfield>'
            "</datafield>"
            if code
            else f'<controlfield tag="{tag}">{value}</controlfield>'
        )
    return f'<record xmlns="http://www.loc.gov/MARC21/slim">{text}</record>'


def collection(path, *records):
    return [written(path, f"<collection>{''.join(records)}</collection>")]


def harvest(path, header, record=""):
    envelope = '<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><ListRecords><record>'
    metadata = record and f"<metadata>{record}</metadata>"
    header = f"<header {header}><identifier>oai:example.org:a</identifier></header>"
    return [written(path, f"{envelope}{header}{metadata}</record></ListRecords></OAI-PMH>")]


def marks(catalog):
    with Catalog(catalog) as opened:
        return {t.id: [c.mark for c in t.copies] for _, t in opened.records.descriptions()}


@pytest.mark.parametrize(
    ("lines", "copies"),
    [
        (["852 $aX$cMagazin$hGes$i120$ia"], [Copy("Ges 120 a", "X", "Magazin")]),
        (["852 $cMagazin$h $jGes 1"], [Copy("Ges 1", None, "Magazin")]),
        (["852 $cGes 1"], [Copy("Ges 1")]),
        (["952 $aX$cMagazin$oGes 1", "952 $d12$j1999"], [Copy("Ges 1", "X", "Magazin")]),
        (["980 $220$b7$fLS$dGes 1$eu", "980 $dA note$9LOCAL"], [Copy("Ges 1", "20", "LS", "u")]),
        (["980 $220$b7$f--%%--$d--%%--"], [Copy(None, "20")]),
        (["ITM $cA 1$nA 1+2$MX", "ITM $cB 1$MX"], [Copy("A 1+2", "X"), Copy("B 1", "X")]),
        (["H52 $81$hA 1$822", "HOL $821$MX", "HOL $822$MY"], [Copy("A 1", "Y")]),
        (
            ["LOK $0852  $aX", "LOK $0852 1$cA 1", "LOK $0000 x", "LOK $0852 1$cB 1"],
            [Copy("A 1", "X"), Copy("B 1")],
        ),
    ],
)
def test_marc_copies(lines, copies):
    assert mapped(*lines).copies == copies


def test_mab_copies():
    aleph = mapped("AVA $dA 1$eavailable$g0", "AVA $dB 1$eavailable", "Z30 $3A 1", family="mab")
    assert aleph.copies == [Copy("A 1"), Copy("B 1")]
    libero = mapped("AVA $dbranch$eN$fFH$g8 014$gST 271 A1", family="mab")
    assert libero.copies == [Copy("8 014", None, "FH"), Copy("ST 271 A1", None, "FH")]
    assert mapped("LOC $bMAG$dA 1", family="mab").copies == [Copy("A 1", None, "MAG")]
    holding = mapped("012 T", "071 25", "100 A 1", family="mab", leader="l".rjust(24))
    assert holding.copies == [Copy("A 1", "25")]


@pytest.mark.parametrize("head", ["600_0", "650_4", "650_7", "651_4", "655_7", "688_7", "690"])
@pytest.mark.parametrize("source", ["", "$2gnd", "$2local"])
def test_a_gnd_number_makes_one_heading(head, source):
    title = mapped(f"{head} $aOper$0(DE-588)4043582-9{source}")
    assert [each.reference.gnd for each in title.headings] == ["4043582-9"]


def test_a_688_of_another_vocabulary_is_a_keyword():
    title = mapped("688 $aOper", "688 $aTerzett$2local")
    assert [each.reference.label for each in title.headings] == ["Oper"]
    assert title.values["keyword"] == ["Terzett"]


def test_a_tape_number_may_touch_its_term():
    title = mapped(f"902c {'':12}HS00000001Ort", f"902 31{'':10}HS00000001Gemeinde", family="mab")
    assert [each.reference.label for each in title.headings] == ["Ort / Gemeinde"]


@pytest.mark.parametrize(
    "text", ["823/.914 21", "j823.914", "C823'.914", "DDC22ger 823.914", "[22]  823.914 SMI"]
)
def test_ddc_loses_prefix_and_edition(text):
    for family, line in [
        ("marc", f"082 $a{text}"),
        ("marc", f"084 $a{text}$2ddc/22"),
        ("mab", f"700b {text}"),
        ("pica", f"045F $a{text}"),
    ]:
        (found,) = mapped(line, family=family).classes
        assert (found.scheme, found.notation) == ("ddc", "823.914")


@pytest.mark.parametrize("text", ["930-990", "QA 761", "T2--436", "1984", "B"])
def test_what_is_no_single_ddc_number_stays(text):
    assert mapped(f"082 $a{text}").classes[0].notation == text


def test_unimarc_is_refused_by_name(tmp_path):
    record = xml(TITLE, "a", ("100", "a", "19990101d1999    m  y0frey50"), ("200", "a", "Un livre"))
    done = enrich("run", *collection(tmp_path / "u.xml", record), "--catalog", tmp_path / "c")
    assert done.exit_code != 0
    assert "UNIMARC" in done.stderr


def test_a_holdings_record_moves_and_is_deleted(tmp_path):
    catalog, file = tmp_path / "catalog", tmp_path / "day.xml"
    books = [xml(TITLE, name, ("245", "a", "Buch")) for name in "ab"]
    on_a, on_b = (xml(HOLDING, "h", ("004", "", name), ("852", "h", "A 1")) for name in "ab")
    for records, expected in [
        ([*books, on_a], {"a": ["A 1"], "b": []}),
        ([on_b], {"a": [], "b": ["A 1"]}),
        ([on_a], {"a": ["A 1"], "b": []}),
        ([xml(DELETED_HOLDING, "h")], {"a": [], "b": []}),
    ]:
        run(catalog, collection(file, *records), workers=1)
        assert marks(catalog) == expected
    run(catalog, harvest(file, "", on_b), workers=1)
    assert marks(catalog) == {"a": [], "b": ["A 1"]}
    run(catalog, harvest(file, 'status="deleted"'), workers=1)
    assert marks(catalog) == {"a": [], "b": []}
    assert_as_if_rebuilt(catalog)


def test_records_that_an_earlier_release_took_for_titles_do_not_stop_a_run(tmp_path, monkeypatch):
    records = xml(TITLE, "a", ("DEL", "a", "Y")), xml(TITLE, "b", ("200", "a", "Un livre"))
    with monkeypatch.context() as earlier:
        earlier.setattr(Marc, "is_deleted", lambda self: False)
        earlier.setattr(Marc, "check_format", lambda self: None)
        run(tmp_path / "c", collection(tmp_path / "old.xml", *records), workers=1)
    assert set(titles(tmp_path / "c")) == {"a", "b"}
    run(tmp_path / "c", rebuild=True, workers=1)
    assert set(titles(tmp_path / "c")) == {"b"}
