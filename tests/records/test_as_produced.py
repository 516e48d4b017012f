"""Files as other programs, scripts and packers leave them."""

import io
import json
import re
import tarfile
import tracemalloc
from itertools import chain

import pytest
from lxml import etree
from pyoxigraph import RdfFormat

from enrich.errors import InputError, RecordError
from enrich.mapping.vocabularies import read_vocabulary
from enrich.rdf.sandbox.execution import _convert
from enrich.records import Source, open_sources
from enrich.tables.csv_writer import CsvWriter
from tests.records.samples import TITLES, marc, outcomes, parts, records, sample, source

FIELD_A_LINE = ["pica-plain", "pica-winibw", "pica-import", "pica3", "aleph-sequential", "marc-mrk"]
LINE_FORMATS = [*FIELD_A_LINE, "pica-normalized", "pica-json", "marc-json", "mab-diskette"]
GNDO = "https://d-nb.info/standards/elementset/gnd#"


@pytest.mark.parametrize("format", LINE_FORMATS)
@pytest.mark.parametrize("stray", ["HAUS40013 0\n", "-----\n", "Seite 2\n"])
def test_a_stray_line_costs_nothing(format, stray):
    lines = re.findall(".*\n", sample(format)) if format in FIELD_A_LINE else parts(format)
    for place in range(len(lines) + 1):
        warnings = []
        text = "".join([*lines[:place], stray, *lines[place:]])
        assert records(text, warn=warnings.append) == records(sample(format)), place
        assert place == 0 or stray.strip() in warnings[0]


@pytest.mark.parametrize("format", LINE_FORMATS)
@pytest.mark.parametrize("blank", [" ", "\t"])
def test_trailing_blanks_cost_nothing(format, blank):
    found = records(sample(format).replace("\n", blank + "\n"))
    assert [r.fields for r in found] == [r.fields for r in records(sample(format))]


@pytest.mark.parametrize("format", ["marc", "marc-mrk", "marc-json", "marcxml"])
def test_character_references(format):
    text = "5 &#x20AC; &#x001F; &#xD800;"
    written = text.replace("&", "&amp;") if format == "marcxml" else text
    assert outcomes(sample(format, [written] * 3))[0] == "5 € &#x001F; &#xD800;"


def test_an_accent_before_a_reference():
    data = marc([(b"245", b"10\x1fa\xe2&#x0259;")], b" ")
    assert outcomes(data, encoding="marc-8") == ["\u0259\u0301"]


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("{dollar}5 a{bsol}b {lcub}dollar{rcub}", "$5 a\\b {dollar}"),
        (
            "f{uml}ur {Lstrok}{acute}od{acute}z {eacute}{szlig} {E8}a {commaa}a",
            "für Łódź éß ä a\u0313",
        ),
        ("{Goethe} {and} {copy}", "{Goethe} {and} ©"),
        ("{esc}(NMIR{esc}(B", "мир"),
    ],
)
def test_mnemonics(written, meant):
    (record,) = records(f"=001  1\n=008  a\\b\n=245  \\0$a{written}\n")
    assert record.fields[1:] == [("008", "", "a b"), ("245", " 0", f"\x1fa{meant}")]


@pytest.mark.parametrize("layout", [{}, {"indent": 0}, {"indent": 2, "sort_keys": True}])
def test_marc_in_json_as_an_array(layout):
    text = json.dumps([json.loads(part) for part in parts("marc-json")], **layout)
    assert outcomes(text) == TITLES
    *whole, error = outcomes(text[:-1])
    assert (whole, type(error)) == (TITLES, RecordError)


@pytest.mark.parametrize("format", [tarfile.GNU_FORMAT, tarfile.PAX_FORMAT])
@pytest.mark.parametrize("left", [slice(0, 512), slice(0, 1700), slice(512, 4096)])
def test_leftovers_after_a_tar(tmp_path, format, left):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w", format=format) as archive:
        for name in "äö":
            member = tarfile.TarInfo(name)
            member.size = 900
            archive.addfile(member, io.BytesIO(b"x" * 900))
        end = archive.offset + 1024
    data = packed.getvalue()
    (tmp_path / "a").write_bytes(data[:end] + data[left])
    assert [each.stream.read() for each in open_sources([tmp_path / "a"])] == [b"x" * 900] * 2


NODE = json.dumps(
    [
        {"@id": "_:name", f"{GNDO}surname": [{"@value": "x" * 5000}]},
        {
            "@id": "https://d-nb.info/gnd/4043582-9",
            "@type": [f"{GNDO}SubjectHeading"],
            f"{GNDO}preferredNameForTheSubjectHeading": [{"@value": "Oper"}],
        },
        {
            "@id": "https://d-nb.info/gnd/4040802-4",
            f"{GNDO}preferredNameForTheSubjectHeading": [{"@value": "Musik"}],
        },
    ]
)


def entries(file):
    return read_vocabulary(file, None, lambda raw, cause: pytest.fail(cause))[1]


def test_a_json_ld_dump_is_streamed():
    chunks = chain([b"["], [f"{NODE},".encode()] * 2000, [f"{NODE}]".encode()])
    tracemalloc.start()
    try:
        dump = Source("in", lambda size: next(chunks, b""))
        found = sum(each.label == "Oper" for each in entries(dump))
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert found == 2001
    assert peak < 5_000_000


@pytest.mark.parametrize(
    "text",
    [
        f"[{NODE}",
        f"[{NODE[:-20]}",
        '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">'
        '<rdf:Description rdf:about="https://d-nb.info/gnd/4043582-9"></rdf:Description>',
    ],
    ids=["array", "object", "RDF/XML"],
)
def test_authority_data_that_is_cut_off(text):
    with pytest.raises(InputError, match="cut off"):
        list(entries(source(text)))


@pytest.mark.parametrize(
    ("shape", "media_type", "lines"),
    [
        ("table", "application/sparql-results+xml", '?a\n"x\\u0001y\\uFFFF"\n'),
        ("graph", RdfFormat.RDF_XML.media_type, '<urn:a> <urn:b#c> "x\\u0001y\\uFFFF" .\n'),
    ],
)
def test_a_control_character_spoils_no_xml_answer(shape, media_type, lines):
    output = io.BytesIO()
    _convert(io.BytesIO(lines.encode()), shape, media_type, output)
    assert "".join(etree.fromstring(output.getvalue()).itertext()).strip() == "x\ufffdy\ufffd"


def test_a_control_character_spoils_no_list():
    text = io.StringIO()
    CsvWriter(text, ["a"]).add("x\x00y\x1a")
    assert text.getvalue() == "a\r\nx\ufffdy\ufffd\r\n"
