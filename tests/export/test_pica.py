import pytest

from enrich import run
from tests.conftest import ROOT
from tests.export.conftest import Library
from tests.support import written

TITLE = """002@ $0Aau
003@ $0400000016
021A $aFriedrichs @Jugend
{subjects}047A $aBleibt
101@ $a20
209A/01 $aSg 3024$x00
101@ $a11
{links}203@/01 $0992000017
209A/01 $a{mark}$x00
"""
FRIEDRICH = "044K $9106325248$7gnd/118535749$aFriedrich II., Preußen, König$AARK"
LINK = "145S/11 $aSv 3536$bSv 03536$9592970639"


def title(mark="Sv 3536<a>", subjects="", links=""):
    return TITLE.format(mark=mark, subjects=subjects, links=links)


def test_added_fields_stand_in_order_among_untouched_ones(library):
    library.load(title())
    assert library.lines("pica") == [
        "002@ $0Aau",
        "003@ $0400000016",
        "021A $aFriedrichs @Jugend",
        FRIEDRICH,
        "044K $9100000010$7gnd/4047194-9$aPreußen$AARK",
        "044K $9104704861$7gnd/4011882-4$aDeutschland$AARK",
        "045Q/01 $9181569698$a15.46$AARK",
        "047A $aBleibt",
        "101@ $a20",
        "209A/01 $aSg 3024$x00",
        "101@ $a11",
        f"{LINK}$8Sv 3474 - Sv 3584 ; Jugend von Friedrich II.",
        "203@/01 $0992000017",
        "209A/01 $aSv 3536<a>$x00",
        "",
    ]
    assert library.warnings == []
    library.assert_round_trip("pica")
    assert library.export("pica-patch") == library.export("pica-patch", links=True) == b""


def test_a_patch_has_bare_links_and_removes_what_no_longer_passes_down(library):
    still = "044K/01 $9100000010$8Preußen ; ID: gnd/4047194-9$AARK\n"
    gone = "044K/01 $9106383221$8Bayern ; ID: gnd/4005044-0$AARK"
    library.load(title(subjects=f"{still}{still}{gone}\n044K $9105722073$ADE-14\n"))
    assert library.lines("pica-patch") == [
        "  003@ $0400000016",
        "- 044K/01 $9106383221$AARK",
        "+ 044K/01 $9106325248$AARK",
        "+ 044K/01 $9104704861$AARK",
        "+ 045Q/01 $9181569698$AARK",
        "",
    ]
    whole = library.export("pica").decode()
    assert (whole.count(still), gone in whole, "$ADE-14" in whole) == (1, False, True)


def test_a_title_that_lost_everything_is_not_left_out_silently(library):
    library.load(title())
    library.load(
        library.export("pica").replace(b"$aSv 3536<a>", b"$aZz 1").replace(b"145S", b"145X")
    )
    assert library.lines("pica-patch")[4] == "- 045Q/01 $9181569698$AARK"
    assert library.export("pica-patch", enriched_only=True) == b""
    assert "title 400000016: it lost all" in library.warnings[0]


def test_the_marks_of_a_tree_that_is_not_loaded_stay(tmp_path):
    library, record = Library(tmp_path, []), title(subjects="044K $9106383221$AARK\n")
    library.load(record)
    assert library.export("pica").decode() == record + "\n"


def test_links_have_a_patch_of_their_own_with_one_level_each(library):
    old = "145S/11 $aSg 3024$9" + "57193644X"
    library.load(title(links=f"145S/10 $aSg 2900\n{old}\n"))
    assert library.lines("pica-patch", links=True) == [
        "  003@ $0400000016",
        "",
        "  101@ $a11",
        "- 145S/10 $aSg 2900",
        "+ 145S/10 $aSg 2900$bSg 02900$9500000069",
        f"- {old}",
        f"+ {LINK}",
        "",
    ]
    assert "a script has to apply" in library.warnings[0]
    library.assert_round_trip("pica")


def test_a_link_into_a_part_that_is_not_loaded_stays(library):
    record = title("Ba 1", links="145S/11 $aBa 1$9123456789\n")
    library.load(record)
    assert library.export("pica").decode() == record + "\n"


@pytest.mark.parametrize("sign", ["007G $aDNB$0400000016", "001@ $01-2$a5"])
def test_a_dnb_record_gets_no_k10plus_link_and_no_patch(library, sign):
    library.load(title(subjects=f"{sign}\n"))
    whole = library.export("pica").decode()
    assert "044K $7gnd/118535749$aFriedrich II., Preußen, König$AARK" in whole
    assert "$9" not in whole
    assert library.export("pica-patch") == b""
    assert "title 400000016: left out, as its number is one of DE-101" in library.warnings[0]


MARC = """<record><leader>00000nam a2200000 c 4500</leader>
<controlfield tag="001">{}</controlfield><controlfield tag="003">{}</controlfield>
<datafield tag="245" ind1="0" ind2="0"><subfield code="a">Dom</subfield></datafield>
<datafield tag="852" ind1=" " ind2=" "><subfield code="h">Sg 3024</subfield></datafield></record>"""
MAB = "00000nM2.01200024      h001 {}\x1e070 {}\x1e331 Dom\x1e544 Sg 3024\x1e\x1d"


@pytest.mark.parametrize(
    ("record", "is_targets"),
    [
        (MARC.format("400000016", "DE-627"), True),
        (MARC.format("400000016", "DE-101"), False),
        (MARC.format("000000019", ""), False),
        (MAB.format("400000016", "GBV"), True),
        (MAB.format("400000016", "HEB"), False),
        (MAB.format("HT001316557", "61"), False),
        (title(subjects="007G $cHEB$0400000016\n"), False),
        (title(subjects="007G $cHEB$0123456789\n"), True),
    ],
)
def test_only_the_target_catalogs_titles_get_a_patch(library, record, is_targets):
    library.load(record)
    assert (bool(library.export("pica-patch")), not library.warnings) == (is_targets, is_targets)
    if "003@" not in record:
        assert (b"003@" in library.export("pica")) == is_targets
        library.assert_nothing_lost("pica")


def test_the_target_is_a_setting(library, tmp_path):
    (own := tmp_path / "own").mkdir()
    writing = (ROOT / "mappings" / "writing.toml").read_text(encoding="utf-8")
    written(own / "writing.toml", writing.replace('target = "DE-627"', 'target = "DE-101"'))
    library.load(title(subjects="007G $aDNB$0400000016\n"))
    run(library.path, mappings=own)
    assert library.lines("pica-patch")[1::3] == [
        "+ 044K $7gnd/118535749$aFriedrich II., Preußen, König$AARK",
        "+ 045Q/01 $a15.46$AARK",
    ]


def chains(*numbers):
    return "".join(f"044K/{number:02} $aEigenes {number}\n" for number in numbers)


def test_added_headings_take_the_first_free_chain_and_stay_there(library):
    library.load(title(subjects=chains(0, 1, 3)))
    assert {line[:9] for line in library.lines("pica-patch") if "044K" in line} == {"+ 044K/02"}
    library.load(title("Sg 3024", subjects=chains(3)))
    changes = {line[:9] for line in library.lines("pica-patch", since=1) if "044K" in line}
    assert changes == {"- 044K/02", "+ 044K/02"}


def test_a_title_without_a_free_chain_is_listed(library):
    library.load(title(subjects=chains(*range(10))))
    assert library.lines("pica-patch")[1:] == ["+ 045Q/01 $9181569698$AARK", ""]
    assert "400000016: none of its ten chains is free; left out: Friedrich" in library.warnings[0]


@pytest.mark.parametrize("to", ["pica", "mab2", "marcxml"])
def test_an_unplaced_title_keeps_what_it_came_with(library, to):
    library.load(title("Zz 1", subjects="044K $7gnd/4005044-0$aBayern$AARK\n"))
    assert library.export("pica-patch") == b""
    assert b"4005044-0" in library.export(to)
    assert b"ARK" in library.export(to)
    library.assert_round_trip(to) if to == "pica" else library.assert_nothing_lost(to)


@pytest.mark.parametrize("to", ["pica", "mab2", "marcxml"])
def test_what_came_back_goes_with_its_tree(library, to):
    library.load(title())
    library.load(library.export(to))
    run(library.path, remove_trees=["ark"])
    assert b"118535749" not in library.export(to)
    assert library.titles()["400000016"].enrichment.subjects == []


def test_a_thousand_copies_can_be_read_again(library):
    copies = "".join(f"544 Sg {number}\x1e" for number in range(1001))
    library.load(f"00000nM2.01200024      h001 T1\x1e331 Dom\x1e{copies}\x1d")
    library.assert_nothing_lost("pica")


def test_another_classification_is_045x(library):
    library.load(title(subjects="045X $ifid$aBUB\n"))
    assert library.titles()["400000016"].as_json()["classes"][0]["scheme"] == "fid"
    other = Library(library.folder / "other", [])
    other.load(library.export("marcxml"))
    assert "045X $ifid$aBUB" in other.lines("pica")


def test_another_catalogs_number_is_kept_but_is_no_link(library):
    library.load(
        """<record><leader>00000nam a2200000 c 4500</leader>
        <controlfield tag="001">991000013000206441</controlfield>
        <datafield tag="245" ind1="0" ind2="0"><subfield code="a">@home</subfield></datafield>
        <datafield tag="650" ind1=" " ind2="7"><subfield code="0">(DE-101)040118827</subfield>
        <subfield code="2">gnd</subfield></datafield></record>"""
    )
    assert "044L $7(DE-101)040118827" in library.lines("pica")
    library.assert_nothing_lost("pica")


def test_pica3_lines_without_a_rule_and_made_up_identifiers_are_reported(library):
    library.load("0500 Aan\n4000 Ohne Nummer\n4999 Unbekannt\n7001 19-11-95 : r\n7100 Sg 3024\n")
    (identifier,) = library.titles()
    library.assert_round_trip("pica")
    assert [warning.removeprefix(f"title {identifier}: ") for warning in library.warnings] == [
        "left out PICA3 4999: not in mappings/pica3.toml",
        "it came without an identifier, and gets this in 006X",
    ]
