import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec import structs

from enrich.model.title import Class, Copy, Notation, Title
from enrich.model.tree import Placed, Position, Unplaced
from enrich.trees.placer import Placer
from enrich.trees.profile import load_profile

ARK = load_profile("ark")
POSITIONS = [
    Position("prussia", "Su 1 – Td 9999", holds_titles=False),
    Position("youth", "Sv 3474 – Sv 3584", parent="prussia"),
    Position("war", "Sv 4100 – Sv 4200/5", parent="prussia"),
    Position("one", "Sv 5000", parent="prussia"),
    Position("unlinked", "Sv 6000 – Sv 6099", parent="prussia", holds_titles=False),
]


@pytest.fixture(scope="module")
def ark():
    return pickle.loads(pickle.dumps(Placer(POSITIONS, ARK)))


def shelved(*marks, library=None, notations=()):
    return Title("t", copies=[Copy(mark, library) for mark in marks], notations=list(notations))


def outcome(result):
    return result.reason if isinstance(result, Unplaced) else [p.position for p in result]


@pytest.mark.parametrize(
    "mark",
    [
        "Sv 3536",
        "Sv3536",
        " Sv  3536 ",
        "Sv\u00a03536",
        "Sv 03536",
        '4" Sv 3536<a>',
        "4°Sv 3536",
        "4 ° Sv 3536",
        "8'' Sv 3536",
        "8’’ Sv 3536",
        "4º Sv 3536",
        'gr. 2" Sv 3536',
        'Gr.2"Sv 3536',
        'quer-4" Sv 3536',
        '2"@Sv 3536',
        "Sv 3536<2><a>",
        "Sv 3536 <2>",
        "Sv 3536-3",
        "Sv 3536–3",
        "Sv 3536<2>-1/2",
        "Sv 3536-3,1<a>",
        "Sv 3536-Suppl.",
        "4 Sv 3536-1<a>",
        "Sv 3536a",
        "Sv 3536<a> R",
        "Sv 3536 (RARA)",
        '9 in: 4" Sv 3536',
        "1 an:@Sv 3536",
        "in: Sv 3536",
        "[Sv 3536]",
    ],
)
def test_every_spelling_of_a_mark_has_one_base_mark(ark, mark):
    assert ark.place(shelved(mark)) == [Placed("youth", "mark", mark)]
    assert ark.notation_of(mark) == ("Sv 3536", "Sv 03536")


@pytest.mark.parametrize(
    "mark",
    [
        "50 MA 12345",
        "4 T 3536",
        "SV 3536",
        "sv 3536",
        "Sv",
        "Sv 353600",
        "Sv 35 36",
        "Sv 3536ab",
        "4 A 1389",
        "9 in: 4 A 1389",
        "8 Per 1674",
        "24 Sv 3536",
        "B VIII, 23864-2",
        "[Sv 3536",
        "Ms. Sv 3536",
        "Sv 3536 - Sv 4111",
        "Sv 3536; Sv 4111",
        "Sv ３５３６",
    ],
)
def test_other_marks_are_not_guessed(ark, mark):
    assert ark.place(shelved(mark)) == Unplaced("unreadable-mark", mark)
    assert ark.notation_of(mark) is None


@pytest.mark.parametrize(
    ("mark", "expected"),
    [
        ("Sv 3474", ["youth"]),
        ("Sv 3584-3", ["youth"]),
        ("Sv 3583/99", ["youth"]),
        ("Sv 3584/5", "gap"),
        ("Sv 35", "gap"),
        ("Sv 4200/5", ["war"]),
        ("Sv 4200/10", "gap"),
        ("Sv 5000<a>", ["one"]),
        ("Sv 5000/1", "gap"),
        ("Sv 6050", "not-linked"),
        ("A 1", "gap"),
    ],
)
def test_marks_compare_as_numbers_with_ends_included(ark, mark, expected):
    assert outcome(ark.place(shelved(mark))) == expected


def test_an_unplaced_title_names_the_nearest_position(ark):
    assert ark.place(shelved("Sv 3584/5")).nearest == "youth"
    assert ark.place(shelved("Sv 4090")).nearest == "war"
    assert ark.place(shelved("50 MA 1", "Sv 6050")) == Unplaced("not-linked", "Sv 6050", "unlinked")
    assert ark.place(shelved()) == Unplaced("no-mark")


def test_only_the_owners_copies_and_notations_count(ark):
    assert outcome(ark.place(shelved("Sv 3536", library="0011"))) == ["youth"]
    foreign = Notation("Sv 4111", library="110", scheme="ark")
    assert outcome(ark.place(shelved("Sv 3536", library="23", notations=[foreign]))) == "no-mark"
    other = Placer(POSITIONS, structs.replace(ARK, owner="23, DE-7"))
    assert outcome(other.place(shelved("Sv 3536", library="de-7"))) == ["youth"]


def test_an_entered_notation_counts_beside_the_marks(ark):
    title = shelved("Sv 4111", "Sv 3536", notations=[Notation("Sv 3500", scheme="ark")])
    assert ark.place(title) == [
        Placed("youth", "notation", "Sv 3500"),
        Placed("war", "mark", "Sv 4111"),
    ]
    assert outcome(ark.place(shelved(), ["Sv 3474 - Sv 3584"])) == ["youth"]
    assert outcome(ark.place(shelved(notations=[Notation("Sv 3500")]))) == "no-mark"


def test_a_derived_notation_counts_only_without_a_readable_mark(ark):
    earlier = [Notation("Sv 3536", link="youth", scheme="ark", derived=True)]
    assert outcome(ark.place(shelved("Sv 4111", notations=earlier))) == ["war"]
    assert outcome(ark.place(shelved("Sv 35", notations=earlier))) == "gap"
    assert outcome(ark.place(shelved("50 MA 1", notations=earlier))) == ["youth"]


def test_a_link_places_a_title_unless_the_notation_says_otherwise(ark):
    def linked(text, link):
        return outcome(ark.place(shelved(notations=[Notation(text, link, scheme="ark")])))

    assert linked(None, "war") == ["war"]
    assert linked("Sv 3536", "war") == ["youth"]
    assert linked(None, "unlinked") == "not-linked"
    assert linked(None, "gone") == "gap"


def test_a_profile_may_place_at_the_enclosing_position():
    profile = structs.replace(ARK, placing=structs.replace(ARK.placing, enclosing=True))
    placer = Placer(POSITIONS, profile)
    assert outcome(placer.place(shelved("Sv 35", "Sv 6050", "A 1"))) == ["prussia", "unlinked"]


@given(
    st.lists(st.tuples(st.integers(1, 60), st.integers(0, 30), st.booleans()), max_size=6),
    st.integers(1, 95),
)
def test_the_narrowest_linked_range_wins_as_in_a_plain_search(ranges, number):
    positions = [
        Position(str(index), f"A {low} - A {low + width}", holds_titles=linked)
        for index, (low, width, linked) in enumerate(ranges)
    ]
    widths = {
        str(index): width
        for index, (low, width, linked) in enumerate(ranges)
        if linked and low <= number <= low + width
    }
    result = Placer(positions, ARK).place(shelved(f"A {number}"))
    if not widths:
        assert isinstance(result, Unplaced)
    else:
        assert widths[result[0].position] == min(widths.values())
        assert {result[0].position, *result[0].also_in} == set(widths)


@pytest.mark.parametrize(
    ("notation", "uri", "expected"),
    [
        ("841070", None, ["841070"]),
        ("Künstler", "https://nwbib.de/subjects#N841070", ["841070"]),
        (None, "http://nwbib.de/subjects#N841070", ["841070"]),
        (None, "http://purl.org/lobid/nwbib#s841070", ["841070"]),
        ("841071", None, "gap"),
        ("Neu", "https://nwbib.de/subjects#N841071", "gap"),
        ("08", None, "no-mark"),
        ("8", None, "no-mark"),
        ("Westfalen", "https://nwbib.de/spatial#N8", "no-mark"),
    ],
)
def test_nwbib_takes_its_own_notations_and_uris(notation, uri, expected):
    positions = [
        Position("8", "8", uri="https://nwbib.de/subjects#N8"),
        Position("841070", "841070", parent="8", uri="https://nwbib.de/subjects#N841070"),
    ]
    title = Title("t", classes=[Class("nwbib", notation, uri=uri), Class("rpb", "841070")])
    assert outcome(Placer(positions, load_profile("nwbib")).place(title)) == expected


GENERIC = ["a 1-99", "a 1", "a 1.1", "a 1.05", "a 1.5", "AA", "AA 110", "AA 120", "Ubk", "??"]
KONSTANZ = ["kid", "kid 219", "kid 219:f", "psy 410 - psy 415", "kid 259.50"]
RVK = ["G", "GE", "GE 6296 - 6421", "GE 6300", "PN 311", "PN 311 B1"]


@pytest.mark.parametrize(
    ("profile", "rows", "value", "expected"),
    [
        ("generic", GENERIC, "A 1.1", ["a 1.1"]),
        ("generic", GENERIC, "a 1.1/23", ["a 1.1"]),
        ("generic", GENERIC, "a 1.1 Mül-2", ["a 1.1"]),
        ("generic", GENERIC, "a 1.9", ["a 1-99"]),
        ("generic", GENERIC, "a 1.05", ["a 1.05"]),
        ("generic", GENERIC, "a 1.5 Mül", ["a 1.5"]),
        ("generic", GENERIC, "a 100", "gap"),
        ("generic", GENERIC, "AA 115", "gap"),
        ("generic", GENERIC, "AA 1100", "gap"),
        ("generic", GENERIC, "Ubk Mül", ["Ubk"]),
        ("generic", GENERIC, "2001 a 1", "gap"),
        ("konstanz", KONSTANZ, "kid 219:f/m12a", ["kid 219:f"]),
        ("konstanz", KONSTANZ, "kid 219/m12-2", ["kid 219"]),
        ("konstanz", KONSTANZ, "kid 219:k", ["kid 219"]),
        ("konstanz", KONSTANZ, "kid 259.5", ["kid 259.50"]),
        ("konstanz", KONSTANZ, "psy 415.20:a", ["psy 410 - psy 415"]),
        ("konstanz", KONSTANZ, "bio 1", "gap"),
        ("konstanz", KONSTANZ, "2001 A 77", "unreadable-mark"),
    ],
)
def test_shelf_marks_in_lists(build, profile, rows, value, expected):
    placer = Placer(build(profile, rows).positions, load_profile(profile))
    assert outcome(placer.place(shelved(value))) == expected


@pytest.mark.parametrize(
    ("profile", "rows", "value", "expected"),
    [
        ("rvk", RVK, "GE 6300", ["GE 6300"]),
        ("rvk", RVK, "GE 6300 M946", ["GE 6300"]),
        ("rvk", RVK, "17/GE 6300 M946 S3", ["GE 6300"]),
        ("rvk", RVK, "GE 6301", ["GE 6296 - 6421"]),
        ("rvk", RVK, "GE 6296-GE 6421", ["GE 6296 - 6421"]),
        ("rvk", RVK, "GE 6300 - GE 9000", "gap"),
        ("rvk", RVK, "PN 311 B1", ["PN 311 B1"]),
        ("rvk", RVK, "https://rvk.uni-regensburg.de/nt/GE%206300", ["GE 6300"]),
        ("bk", ["18.00", "18.10"], "18.10", ["18.10"]),
        ("bk", ["18.00", "18.10"], "http://uri.gbv.de/terminology/bk/18.00", ["18.00"]),
        ("bk", ["18.00", "18.10"], "18.11", "gap"),
    ],
)
def test_classes_of_shared_schemes(build, profile, rows, value, expected):
    placer = Placer(build(profile, rows).positions, load_profile(profile))
    assert outcome(placer.place(Title("t", classes=[Class(profile, value)]))) == expected


def test_without_an_owner_the_marks_of_several_libraries_do_not_count(build):
    placer = Placer(build("generic", GENERIC).positions, load_profile("generic"))
    assert outcome(placer.place(shelved("a 1", library="7"))) == ["a 1"]
    title = Title("t", copies=[Copy("a 1", "7"), Copy("AA 110", "8")])
    assert outcome(placer.place(title)) == "no-mark"


def test_positions_in_brackets_and_without_an_end(build):
    tree = build("ark", ["[Mu 1023]", "B 6430 ff.", "[Mu 1030 - Mu 1040]"])
    placer = Placer(tree.positions, ARK)
    notations = {position.id: position.notation for position in tree.positions}
    for value, expected in [
        ("Mu 1023<a>", "[Mu 1023]"),
        ("[Mu 1023]", "[Mu 1023]"),
        ("Mu 1035", "[Mu 1030 - Mu 1040]"),
        ("B 6430 ff.", "B 6430 ff."),
        ("4 in: B 6430", "B 6430 ff."),
    ]:
        assert notations[placer.locate(value).position] == expected
    assert placer.locate("C 1").reason == "gap"


@pytest.fixture(scope="module")
def rvk_shelves(build):
    rvk = load_profile("rvk")
    profile = structs.replace(rvk, placing=structs.replace(rvk.placing, shelf_marks=True))
    return Placer(build("rvk", ["N", "NR", "NR 6200", "NR 6200 B1"]).positions, profile)


@pytest.mark.parametrize(
    ("marks", "expected"),
    [
        (["01:NR 6200 0001+6", "LS 100/NR 6200", "Mag 2 NR 6200 A33", "200 NR 6200"], ["NR 6200"]),
        (["NR 6200(67)+2", "NR 6200 H66.999", "NR 6200.2", "NR 6200,3", "NR6200H176"], ["NR 6200"]),
        (["17/NR 6200 B1 S3-2"], ["NR 6200 B1"]),
        (["NR 6x00", "NR 620O", "NR 62 00", "NR 4 (11744)", "N", "12/NR"], "unreadable-mark"),
        (["29 NR 6200", "2019 NR 6200", "NR 6200 .K23", "Nr 6200-2"], "unreadable-mark"),
    ],
)
def test_rvk_shelf_marks(rvk_shelves, marks, expected):
    for mark in marks:
        assert outcome(rvk_shelves.place(shelved(mark))) == expected, mark


@pytest.mark.parametrize(
    ("profile", "rows", "value"),
    [
        ("rvk", RVK, "GE 6x0x0"),
        ("rvk", RVK, "GE 63?0"),
        ("generic", GENERIC, "AA 11?"),
        ("generic", GENERIC, "Ubk §3"),
        ("konstanz", KONSTANZ, "kid-219"),
    ],
)
def test_a_half_read_value_does_not_fall_to_its_letters(build, profile, rows, value):
    placer = Placer(build(profile, rows).positions, load_profile(profile))
    assert placer.locate(value, "notation") == Unplaced("unreadable-mark", value)


@pytest.mark.parametrize(
    ("mark", "expected"),
    [
        ("Päd C Kla", ["Päd C"]),
        ("Päd C/Kla", ["Päd C"]),
        ("4° Päd C 100 Kla", ["Päd C 100"]),
        ("Päd C 150", "gap"),
        ("Päd Xy", "gap"),
    ],
)
def test_an_author_mark_or_a_format_leaves_a_book_at_its_position(mark, expected):
    parents = {"Päd": None, "Päd C": "Päd", "Päd C 100": "Päd C", "Päd C 200": "Päd C"}
    positions = [Position(each, each, parent=parent) for each, parent in parents.items()]
    assert outcome(Placer(positions, load_profile("generic")).place(shelved(mark))) == expected
