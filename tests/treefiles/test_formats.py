import io
import json

import pytest
import rdflib
from msgspec import structs

from enrich.errors import ConfigError, InputError
from enrich.model.title import Reference
from enrich.model.tree import PositionClass, PositionHeading
from enrich.treefiles import write_tree

SKOS = """
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
@prefix gnd: <https://d-nb.info/gnd/> .
@prefix : <https://example.org/s#> .
<https://example.org/s> a skos:ConceptScheme ; skos:prefLabel "Haus" ; skos:hasTopConcept :a .
:a a skos:Concept ; skos:notation "1" ; skos:prefLabel "Churches"@en, "Kirchen"@de ;
   skos:narrower :b ; skos:exactMatch gnd:4030702-5, <http://www.wikidata.org/entity/Q1> ;
   skos:narrowMatch <http://d-nb.info/gnd/4104564-6> ;
   skos:closeMatch <http://uri.gbv.de/terminology/bk/11.50> .
:b a skos:Concept ; skos:prefLabel "Mu\\u0308nster" ; skos:altLabel "Dom" ; skos:scopeNote "=1+1" .
:c a skos:Concept ; skos:notation "2" ; skos:prefLabel "-a|b; \\"c\\""@de ; skos:broader :b, :a ;
   skos:altLabel "x|y; z" .
gnd:4030702-5 skos:prefLabel "Kirche" .
"""


def by_id(tree):
    return {position.id: position for position in tree.positions}


def exported(tree, format):
    stream = io.BytesIO()
    write_tree(tree, format, stream, "https://example.org/tree")
    return stream.getvalue()


@pytest.fixture
def ark(cases):
    return (cases / "ark/tree.pica3").read_text(encoding="utf-8")


def test_ark_records(read, ark):
    tree = read(ark, profile="ark")
    positions = by_id(tree)
    assert (len(positions), tree.findings) == (14, [])
    youth = positions["592970639"]
    assert (youth.notation, youth.parent) == ("Sv 3474 – Sv 3584", "500000115")
    assert youth.holds_titles and youth.microfiches == ("4469",)
    assert youth.headings[0].reference == Reference(
        "Friedrich II., Preußen, König", "118535749", "person", ("106325248",)
    )
    assert youth.classes == (
        PositionClass("15.46", label="Brandenburg ; Preußen ; Berlin", ppn="181569698"),
    )
    assert positions["500000085"].headings == (
        PositionHeading(Reference("Sankt Peter München"), candidate=True),
        PositionHeading(Reference("München", "4127793-4", links=("105722073",)), blocked=True),
    )
    assert [one.blocked for one in positions["57193644X"].classes] == [False, False, True]
    assert not positions["500000093"].holds_titles


def test_files_are_joined_and_a_repeated_record_counts_once(read, ark):
    records = ark.split("\n\n")
    joined = read("\n\n".join(records[5:][::-1]), "\n\n".join(records[:7]), profile="ark")
    assert joined == read(ark, profile="ark")
    changed = read(ark, records[1].replace("453 Deutschland", "453 Reich"), profile="ark")
    assert by_id(changed)["500000026"].label == "Reich"
    assert [finding.kind for finding in changed.findings] == ["duplicate"]


def test_a_note_on_a_range_and_a_heading_without_the_gnd_prefix(read):
    text = (
        "797 1\n005 Trv\n009 001\n153 A 1 – A 9 (ohne A 5)\n453 X\n590 Kirche ; ID: 4030702-5$K$N\n"
    )
    [position] = read(text, profile="ark").positions
    assert (position.notation, position.notes) == ("A 1 – A 9", ("ohne A 5",))
    assert position.headings == (PositionHeading(Reference("Kirche", "4030702-5"), True, True),)


def test_a_damaged_record_is_rejected_and_found(read, ark):
    rejected = []
    damaged = ark.replace("009 002.015.006.007.020", "009 002.x")
    tree = read(damaged, profile="ark", reject=lambda raw, cause: rejected.append(raw.number))
    assert (len(tree.positions), rejected) == (13, [14])
    assert "Record 14" in tree.findings[0].message


def test_titles_are_no_tree(read, cases):
    with pytest.raises(InputError, match="14 records, but no position"):
        read((cases / "ark/titles.pica3").read_bytes(), profile="ark")


@pytest.mark.parametrize("syntax", ["turtle", "xml", "nt", "json-ld"])
def test_skos(read, syntax):
    tree = read(rdflib.Graph().parse(data=SKOS).serialize(format=syntax))
    assert (tree.label, tree.uri, tree.findings) == ("Haus", "https://example.org/s", [])
    top, second, third = (by_id(tree)[id] for id in ("1", "b", "2"))
    assert len(tree.positions) == 3
    assert (top.label, top.other_labels) == ("Kirchen", ("Churches",))
    assert top.headings == (
        PositionHeading(Reference(gnd="4030702-5")),
        PositionHeading(Reference(gnd="4104564-6"), blocked=True),
    )
    assert top.classes == (PositionClass("11.50"),)
    assert (second.label, second.parent, second.uri) == ("Münster", "1", "https://example.org/s#b")
    assert (third.parent, third.other_parents) == ("1", ("b",))


CHILD = {"uri": "urn:x:b", "notation": ["B"], "prefLabel": {"de": "Teil"}}
TOP = {"uri": "urn:x:a", "notation": ["A"], "prefLabel": {"de": "Ganzes"}}
FLAT = [CHILD | {"broader": [{"uri": "urn:x:a"}]}, TOP]


@pytest.mark.parametrize(
    "text",
    [
        "\n".join(map(json.dumps, FLAT)),
        json.dumps(FLAT),
        json.dumps(FLAT, indent=1),
        json.dumps([FLAT[0], TOP | {"narrower": [CHILD]}]),
        json.dumps({"uri": "urn:x:", "topConcepts": [TOP | {"narrower": [CHILD, None]}]}, indent=1),
    ],
)
def test_jskos(read, text):
    tree = read(text)
    assert [(p.id, p.label, p.parent) for p in tree.positions] == [
        ("A", "Ganzes", None),
        ("B", "Teil", "A"),
    ]
    assert tree.findings == []


def test_a_broken_line_of_jskos_is_a_finding(read):
    tree = read(f'{json.dumps(TOP)}\n{{"uri": \n{json.dumps(FLAT[0])}\n')
    assert len(tree.positions) == 2
    assert "line 2: not valid JSON" in tree.findings[0].message


def test_marc_classification_brings_its_ancestors(read):
    def field(tag, *subfields):
        inner = "".join(f'<subfield code="{s[0]}">{s[1:]}</subfield>' for s in subfields)
        return f'<datafield tag="{tag}" ind1=" " ind2=" ">{inner}</datafield>'

    tree = read(
        '<record xmlns="http://www.loc.gov/MARC21/slim"><leader>00000nw  a2200000n  4500</leader>'
        + field("153", "aBO 100", "cBO 199", "jKirchen", "eB", "hTheologie", "eBO", "hGeschichte")
        + field("750", "0(DE-588)4030702-5", "aKirche", "2gnd")
        + field("750", "0040307026", "aGotteshaus")
        + "</record>",
        profile="rvk",
    )
    assert [(p.id, p.label, p.parent, p.synthetic) for p in tree.positions] == [
        ("B", "Theologie", None, True),
        ("BO", "Geschichte", "B", True),
        ("BO 100 - BO 199", "Kirchen", "BO", False),
    ]
    assert tree.positions[2].headings == (
        PositionHeading(Reference("Kirche", "4030702-5")).with_scope("part"),
        PositionHeading(Reference("Gotteshaus")).with_scope("part"),
    )
    assert tree.positions[2].other_labels == ("Gotteshaus",)


def test_pica_classification_links_its_parents(read):
    tree = read(
        "002@ $0Tev\n003@ $02\n038D $91\n044E $aTeil\n045A $aK 2\n045G $CBKL$a18.69\n\n"
        "002@ $0Tev\n003@ $01\n044E $aGanzes\n045A $aK 1\n"
    )
    assert [(p.id, p.label, p.parent) for p in tree.positions] == [
        ("1", "Ganzes", None),
        ("2", "Teil", "1"),
    ]
    assert tree.positions[1].classes == (PositionClass("18.69"),)


@pytest.mark.parametrize("format", ["skos", "jskos", "csv"])
@pytest.mark.parametrize(
    ("file", "profile"),
    [
        ("ark/tree.pica3", "ark"),
        ("konstanz/list.csv", "konstanz"),
        ("konstanz/faults.csv", "konstanz"),
        (None, "generic"),
    ],
)
def test_an_export_reads_back_as_the_same_tree(read, cases, format, file, profile):
    tree = read((cases / file).read_bytes() if file else SKOS, profile=profile)
    assert read(exported(tree, format), profile=profile).positions == tree.positions


def test_other_programs_can_read_and_change_an_export(read, ark):
    graph = rdflib.Graph().parse(data=exported(read(ark, profile="ark"), "skos"))
    church = rdflib.URIRef("https://example.org/tree/57193644X")
    assert graph.value(church, rdflib.SKOS.broader).endswith("/500000077")
    assert graph.remove((church, rdflib.SKOS.broadMatch, None))
    position = by_id(read(graph.serialize(), profile="ark"))["57193644X"]
    assert [heading.reference.gnd for heading in position.headings] == ["4002851-3"]


def test_a_csv_export_holds_no_formula(read):
    assert b",'=1+1," in exported(read(SKOS), "csv")


def test_an_export_needs_an_absolute_base_uri(read):
    with pytest.raises(ConfigError, match="no absolute URI"):
        write_tree(structs.replace(read(SKOS), uri=None), "skos", io.BytesIO(), "my tree")
