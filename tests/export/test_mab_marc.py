import io

import pymarc

from tests.export.conftest import Library

LEADER = "00000nM2.01200024      "


def tape(*fields, kind="h"):
    return LEADER + kind + "".join(f"{field}\x1e" for field in fields) + "\x1d\n"


def marc(*fields, identifier="M1", kind="a"):
    lines = [f"LDR   L 00000n{kind}m^a2200000^c^4500", f"001   L {identifier}", *fields]
    return "".join(f"{ord(kind):09} {line}\n" for line in lines)


def test_added_headings_take_the_first_free_chain(library):
    own = "902s  4031225-2           Kloster"
    library.load(tape("001 T1", "331 Dom", "544 Sg 3030", own, "904aDE-101"))
    assert library.lines("mab2")[3:] == [
        "700f11.50‡ARK",
        own,
        "904aDE-101",
        "907s  |Sankt Peter München",
        "907s  4030702-5           Kirche",
        "907s  4127793-4           München",
        "907s  4005044-0           Bayern",
        "907s  4011882-4           Deutschland",
        "909aARK",
        "",
    ]
    library.assert_round_trip("mab2")


def test_without_a_free_chain_they_go_to_710(library):
    chains = [f"{tag}s  |Kette {tag}" for tag in range(902, 948, 5)]
    library.load(tape("001 T1", "331 Jugend", "544 Sv 3536", *chains))
    assert "710c  118535749           Friedrich II., Preußen, König‡ARK" in library.lines("mab2")
    assert "710   4047194-9           Preußen‡ARK" in library.lines("mab2")
    library.assert_round_trip("mab2")
    library.assert_nothing_lost("mab2")


def test_what_no_longer_passes_down_is_taken_out(library):
    marked = ["700f15.56‡ARK", "710   |Alt‡ARK", "902g  |Bayern", "903 21", "904aARK"]
    own = ["001 T1", "331 ARK", "700f15.56‡DNB", "907s  |ARK", "909aDE-1‡ARK"]
    library.load(tape(*sorted([*own, *marked, "544 Sv 3536"])))
    lines = set(library.lines("mab2"))
    assert lines >= {*own[1:]}
    assert lines & {*marked} == {"904aARK"}


def test_what_tape_has_no_room_for_keeps_its_meaning(library):
    fields = [
        ("001", "-", "2", "a", "P1"), ("001", "-", "1", "a", "V1"), ("010", "-", "1", "a", "P1"),
        ("089", "-", "1", "a", "Band 2"), ("200", "-", "9", "f", "Sg 1"),
        ("331", "-", "2", "a", "Werke"), ("544", "-", "9", "a", "Sv 3536"),
        ("902", "-", "2", "s", "Des Ganzen"), ("9021", "x", "", "a", "Lang"),
    ]  # fmt: skip
    element = (
        '<datafield tag="{}" ind1="{}" ind2="{}"><subfield code="{}">{}</subfield></datafield>'
    )
    body = "".join(element.format(*field) for field in fields)
    library.load(f"<record><leader>{LEADER}u</leader>{body}</record>")
    lines = library.lines("mab2")
    assert {"999w$w331/ 2$v$aWerke", "999w$w9021/x$v$aLang", "909a$aARK"} <= set(lines)
    assert "907 $aPreußen$9(DE-588)4047194-9" in lines
    assert library.warnings == ["title V1: tape has no room for Aleph's second indicator, in 544"]
    for to in "pica", "marcxml":
        library.assert_nothing_lost(to)
    library.assert_round_trip("mab2")
    assert library.titles()["V1"].title == "Werke, Band 2"


def test_an_overlong_record_is_written_whole(library):
    library.load(tape("001 T1", "331 Lang", *["501 " + "x" * 999] * 101))
    library.assert_round_trip("mab2")
    assert library.export("mab2").count(b"x") == 999 * 101
    assert "title T1: it is whole, but longer than the 99,999 bytes" in library.warnings[0]


def test_holdings_records_follow_the_titles(library):
    holding = tape("001 L1", "012 T1", "100 Sv 3536", kind="l")
    library.load(tape("001 T1", "331 Jugend") + holding)
    assert library.export("mab2").decode().endswith(holding[24:])
    for to in "mab2", "pica", "marcxml":
        library.assert_nothing_lost(to)
    library.assert_round_trip("mab2")


def test_expand_adds_area_codes_and_variants_once(tmp_path, cases):
    library = Library(tmp_path, [])
    library.load(cases / "geo" / "titles.seq", cases / "geo" / "swd.pica3")
    plain = library.export("mab2")
    record = library.export("mab2", expand=True).decode().split("\n")[3]
    expected = ["XA-RO", "Transsilvanien", "Ardeal", "Erdély", "Fremdenverkehr"]
    assert [field[6:].split("\x1f")[0] for field in record.split("\x1e") if field[:3] == "952"] == (
        expected
    )
    library.assert_round_trip("mab2", expand=True)
    assert library.export("mab2") == plain


def test_marc_links_each_added_field_to_its_provenance(library, cases):
    own = ["650 7 L $$81\\p$$aKloster$$2gnd", "8830  L $$81\\p$$aemagnd"]
    library.load(marc("24500 L $$aJugend", *own, "852   L $$hSv 3536"), cases / "ark" / "gnd.ttl")
    (record,) = pymarc.parse_xml_to_array(io.BytesIO(library.export("marcxml")), strict=True)
    sources = {field["8"]: field["a"] for field in record.get_fields("883")}
    linked = record.get_fields("084", "600", "650", "651")
    assert [(f.tag, f.get("0"), f["2"], sources[f["8"]]) for f in linked] == [
        ("084", "(DE-627)181569698", "bkl", "ARK"),
        ("600", "(DE-588)118535749", "gnd", "ARK"),
        ("650", None, "gnd", "emagnd"),
        ("651", "(DE-588)4047194-9", "gnd", "ARK"),
        ("651", "(DE-588)4011882-4", "gnd", "ARK"),
    ]
    library.assert_round_trip("marcxml")
    moved = library.export("marcxml").replace(b"Sv 3536", b"Zz 1")
    library.load(moved)
    assert library.export("marcxml").count(b"<datafield") == 4


def test_characters_that_xml_cannot_carry_are_reported(library):
    library.load(marc("24500 L $$aEin\x07s & <zwei>"))
    library.assert_round_trip("marcxml")
    assert library.warnings == [
        "title M1: left out control characters that XML cannot carry, in 245"
    ]


def test_odd_subjects_survive_every_format(library):
    library.load(
        "003@ $0400000016\n021A $aL'@art$dzwei\n028A $7gnd/118535749$aFriedrich$4aut\n"
        + "".join(f"041A/{chain}0 $aKette {chain}\n" for chain in range(9))
        + "044K $9106383221\n044K $zGeschichte 1740\n044L $aa‡b\n044L $7gnd/1033492388\n"
        + "044L $9105722073$aNur Link$ADE-14\n045Q/01 $9106403877$ADE-14\n045R $aNZ 1\n"
        + "045Z $beigen$a7$uhttp://example.org/7\n101@ $a11\n145S/10 $aSg 3020\n"
        + "101@ $a20\n145S/10 $aSv 3536\n209A/01 $aSv 4111$x00\n"
    )
    for to in "mab2", "marcxml":
        library.assert_nothing_lost(to)
        assert 'title 400000016: left out library 20\'s "Sv 3536"' in library.warnings
