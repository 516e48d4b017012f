import pytest

from enrich import run
from enrich.resources import resource
from tests.export.conftest import Library
from tests.export.test_mab_marc import marc, tape


def headings(library, *fields):
    library.load(tape("001 T1", "331 Titel", *fields))
    references = (each.reference for each in library.titles()["T1"].description.headings)
    return [(each.label, each.kind) for each in references]


def test_710_is_read_by_its_own_indicators(library):
    kinds = {"a": "subject", "b": "place", "c": "person", "d": "body", "f": "form", "z": "time"}
    kinds |= {" ": None, "g": "place", "k": "body"}
    read = headings(library, *(f"710{letter}Wort {n}" for n, letter in enumerate(kinds)))
    assert [kind for _, kind in read] == list(kinds.values())


def test_710_is_written_with_its_own_indicators(library):
    tags = ["600", "610", "648", "650", "651", "655"]
    library.load(marc("24500 L $$aTitel", *(f"{tag} 7 L $$aWort {tag}$$2gnd" for tag in tags)))
    written = [line for line in library.lines("mab2") if line.startswith("710")]
    assert written == [f"710{i}Wort {tag}" for i, tag in zip("cdzabf", tags, strict=True)]


@pytest.mark.parametrize(
    ("fields", "labels"),
    [
        (["902c  |Berlin", "902   |Museum", "902   |Archiv"], ["Berlin / Museum / Archiv"]),
        (["902c  |Berlin", "907   |Museum"], ["Berlin", "Museum"]),
        (["902 Kind", "902 Jugend"], ["Kind", "Jugend"]),
        (["902s  |Kind", "902   4028859-6           Jugend"], ["Kind", "Jugend"]),
        (["902s  |Kind", "902 \x1fsJugend"], ["Kind", "Jugend"]),
        (["710aKind", "710 Jugend"], ["Kind", "Jugend"]),
    ],
)
def test_a_blank_indicator_continues_a_typed_heading(library, fields, labels):
    assert [label for label, _ in headings(library, *fields)] == labels


def test_an_own_chain_has_ten_links_and_no_blank_indicator(library):
    library.load("003@ $0400000016\n021A $aTitel\n" + "".join(f"044K $aW{n}\n" for n in range(12)))
    lines = library.lines("mab2")
    assert [line for line in lines if line[:3] == "902"] == [f"902s  |W{n}" for n in range(10)]
    assert [line[4:] for line in lines if line[:3] == "710"] == ["W10", "W11"]
    library.assert_nothing_lost("mab2")


def test_the_field_for_the_bk_is_a_setting(tmp_path, ark_tree):
    library, own = Library(tmp_path, [ark_tree]), tmp_path / "mappings"
    own.mkdir()
    text = resource("mappings/writing.toml").read_text(encoding="utf-8")
    (own / "writing.toml").write_text(text.replace('bk = "700f"', ""), "utf-8")
    run(library.path, trees=library.trees, mappings=own)
    library.load(tape("001 T1", "331 Dom", "544 Sg 3030"))
    assert [line for line in library.lines("mab2") if line[:3] == "700"] == ["700 $a11.50‡ARK$2bk"]
    library.assert_round_trip("mab2")
