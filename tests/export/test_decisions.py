import pytest
from msgspec.structs import replace

from enrich import Catalog
from enrich.errors import NotFoundError
from enrich.model.decisions import DERIVED, NOTATION, PLACE, Decision, Derivation, Derived
from enrich.model.thesaurus import TermDetails
from enrich.model.title import Class, Reference
from enrich.model.tree import Position
from enrich.pipeline.change import changing
from enrich.trees.profile import load_profile

TITLES = """003@ $0400000016
021A $aJugend
209A/01 $aSv 3536$x00

003@ $0400000024
021A $aOhne Ort
101@ $a20
209A/01 $aSg 3024$x00
"""


def decide(library, *decisions):
    with changing(library.path) as change:
        for decision in decisions:
            change.decide(decision)
        change.finish("Decided")


def test_derived_data_is_marked_and_a_derived_position_is_no_link(library):
    library.load(TITLES)
    how = Derivation("suggestion", "like 12 others", 0.83)
    derived = [
        Derived(how, heading=Reference("Kloster", "4031225-2", "subject")),
        Derived(how, entry=Class("bk", "11.54")),
        Derived(how, position=("ark", "57193644X")),
    ]
    decide(library, *(Decision("400000024", DERIVED, how.method, d.key, d) for d in derived))
    with Catalog(library.path) as catalog:
        day = catalog.history.entry(2).finished[:10].replace("-", "")
    source = f"$kmaschinell gebildet: 0,830$v{day}$AENRICH-SUGGESTION"
    assert library.lines("pica-patch", since=1)[1:3] == [
        f"+ 044L/09 $7gnd/4031225-2$aKloster{source}",
        f"+ 045Q/01 $a11.54{source}",
    ]
    assert b"57193644X" not in library.export("pica")
    assert {"700f11.54‡ENRICH-SUGGESTION", "904aENRICH-SUGGESTION"} <= set(library.lines("mab2"))
    xml = library.export("marcxml", since=1).decode()
    for part in 'tag="883" ind1="0"', '"c">0.830<', '"9">suggestion: like 12 others<':
        assert xml.count(part) == 2
    library.assert_round_trip("pica")


@pytest.mark.parametrize(
    ("kind", "value", "field"),
    [(PLACE, "57193644X", "$957193644X"), (NOTATION, "Sg 3020", "$aSg 3020$bSg 03020$957193644X")],
)
def test_a_place_given_by_hand_goes_to_6210_in_the_owners_block(library, kind, value, field):
    library.load(TITLES)
    decide(library, Decision("400000024", kind, "ark", value))
    assert library.lines("pica-patch", links=True, since=1) == [
        *("  003@ $0400000024", ""),
        *("+ 101@ $a11", f"+ 145S/10 {field}", ""),
    ]
    library.export("mab2")
    assert "title 400000024: this format has no field for its link to ark:57193644X" in (
        library.warnings
    )
    library.assert_nothing_lost("pica")
    library.assert_round_trip("pica")


def test_since_gives_the_difference_between_then_and_now(library):
    library.load(TITLES)
    with changing(library.path) as change:
        prussia = change.position("ark", "500000107")
        bavaria = change.position("ark", "500000034")
        change.put_position("ark", replace(prussia, headings=bavaria.headings))
        change.finish("Corrected")
    assert library.lines("pica-patch", since=1) == [
        *("  003@ $0400000016", "- 044K $9100000010$AARK", "+ 044K $9106383221$AARK", ""),
    ]
    for to in "pica", "mab2", "marcxml", "jsonl", "csv", "nt":
        written = library.export(to, since=1)
        assert (b"400000016" in written, b"400000024" in written) == (True, False)
    assert library.export("pica-patch", since=2) == b""
    with pytest.raises(NotFoundError, match="no entry 3"):
        library.export("pica", since=3)


def test_a_link_to_a_term_is_field_ths(library):
    library.load("00000nM2.01200024      h001 T1\x1e331 Dom\x1e\x1d")
    with changing(library.path) as change:
        change.add_tree("bau", load_profile("thesaurus"))
        change.put_position("bau", Position("7", label="Kuppel", term=TermDetails()))
        change.decide(Decision("T1", PLACE, "bau", "7"))
        change.finish("Linked")
    assert "THS $aKuppel$97$2bau" in library.lines("mab2")
    assert b'tag="THS"' in library.export("marcxml")
    assert b"145S" not in library.export("pica")
    assert "title T1: this format has no field for its link to bau:7" in library.warnings
    library.assert_round_trip("mab2")
