"""Withdrawn classes, several notations, schemes in several files, and the RVK's XML."""

import json
from itertools import permutations

import pytest

from enrich.errors import InputError
from enrich.treefiles import read_tree
from enrich.trees.placer import Placer
from enrich.trees.profile import load_profile
from tests.support import written

GENERIC = load_profile("generic")
SKOS = "http://www.w3.org/2004/02/skos/core#"
OPERA = "https://d-nb.info/gnd/4043582-9"
PREFIXES = f"@prefix s: <{SKOS}> . @prefix : <urn:k:> .\n"


def read(tmp_path, *texts):
    return read_tree([written(tmp_path / f"{n}", text) for n, text in enumerate(texts)], GENERIC)


def parents(tree):
    notations = {each.id: each.notation for each in tree.positions}
    return {each.notation: notations.get(each.parent) for each in tree.positions}


def jskos(name, **more):
    return (
        json.dumps({"uri": f"urn:k:{name}", "notation": [name], "prefLabel": {"de": name}} | more)
        + "\n"
    )


def marc(*classes):
    records = (
        f"<record><leader>00000{status}w  a2200000n  4500</leader>"
        f'<controlfield tag="001">{name}</controlfield><datafield tag="153" ind1=" " ind2=" ">'
        f'<subfield code="a">{name}</subfield><subfield code="e">{parent}</subfield>'
        f'<subfield code="j">{name}</subfield></datafield></record>'
        for name, parent, status in classes
    )
    return f'<collection xmlns="http://www.loc.gov/MARC21/slim">{"".join(records)}</collection>'


WITHDRAWN = {
    "skos": PREFIXES + ':A s:notation "A" . :C s:notation "C" ; s:broader :B .\n'
    ':B s:notation "B" ; s:broader :A ; <http://www.w3.org/2002/07/owl#deprecated> true .\n',
    "jskos": jskos("A")
    + jskos("B", broader=[{"uri": "urn:k:A"}], deprecated=True)
    + jskos("C", broader=[{"uri": "urn:k:B"}]),
    "marc": marc(("A", "", "n"), ("B", "A", "n"), ("C", "B", "n"), ("B", "A", "d")),
    "pica": "002@ $0Tkv\n003@ $01\n045A $aA$jA\n\n"
    "002@ $0Tkv\n003@ $02\n008@ $ad\n038D $91\n045A $aB$jB\n\n"
    "002@ $0Tkv\n003@ $03\n038D $92\n045A $aC$jC\n\n",
}


@pytest.mark.parametrize("format", WITHDRAWN)
def test_a_withdrawn_class_is_left_out_and_its_children_move_up(format, tmp_path):
    assert parents(read(tmp_path, WITHDRAWN[format])) == {"A": None, "C": "A"}


def test_each_notation_of_a_class_finds_it(tmp_path):
    tree = read(tmp_path, jskos("Mus 3", notation=["Mus 3", "Th 1 - Th 9"]), jskos("Mus 4"))
    placer = Placer(tree.positions, GENERIC)
    assert [placer.locate(mark).position for mark in ("Mus 3", "Th 5")] == ["Mus 3", "Mus 3"]


MAPPING = {
    "from": {"memberSet": [{"uri": OPERA}]},
    "to": {"memberSet": [{"uri": "urn:k:B"}]},
    "type": [SKOS + "narrowMatch"],
}


@pytest.mark.parametrize(
    "files",
    [
        (
            PREFIXES + ':A s:notation "A" ; s:narrower :B .\n',
            PREFIXES + ':B s:notation "B" .\n',
            PREFIXES + f":B s:exactMatch <{OPERA}> .\n",
        ),
        (jskos("A", narrower=[{"uri": "urn:k:B"}]), jskos("B"), json.dumps(MAPPING) + "\n"),
    ],
    ids=["skos", "jskos"],
)
def test_the_files_of_one_scheme_come_in_any_order(files, tmp_path):
    for order in permutations(files):
        tree = read(tmp_path, *order)
        assert parents(tree) == {"A": None, "B": "A"}
        headings = [(each.reference.gnd, each.blocked) for each in tree.positions[1].headings]
        assert headings == [("4043582-9", False)]


def test_a_wrong_check_digit_is_a_finding(tmp_path):
    text = f':B s:notation "B" ; s:prefLabel "Oper" ; s:exactMatch <{OPERA[:-1]}8>, <{OPERA}> .\n'
    (finding,) = read(tmp_path, PREFIXES + text).findings
    assert finding.kind == "check-digit"
    assert "4043582-8" in finding.message


RVK = """<?xml version="1.0" encoding="ISO-8859-1"?>
<classification_scheme><node notation="NR 6000 - NR 6999" benennung="Länder"><children>
<node notation="NR 6200" benennung="Bayern"><content bemerkung="Auch Franken"/>
<register>Bayern</register><register>München</register></node>
</children><register>Region</register></node></classification_scheme>
"""


def test_the_rvk_register_passes_down_only_a_whole_caption(tmp_path):
    (tmp_path / "rvk.xml").write_text(RVK, encoding="latin-1")
    above, bavaria = read_tree([tmp_path / "rvk.xml"], GENERIC).positions
    assert (above.label, above.other_labels) == ("Länder", ("Region",))
    assert (bavaria.parent, bavaria.notes) == (above.id, ("Auch Franken",))
    assert bavaria.other_labels == ("München",)
    assert [(each.reference.label, each.scope) for each in above.headings + bavaria.headings] == [
        ("Region", "part"),
        ("Bayern", "whole"),
        ("München", "part"),
    ]


def test_an_rvk_file_that_is_cut_off_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"not well-formed XML.*line"):
        read(tmp_path, RVK[:-30])
