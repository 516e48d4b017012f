import pytest
from msgspec.structs import replace

from enrich.model.title import Reference
from enrich.model.tree import SCOPES, PositionClass, PositionHeading
from enrich.treefiles.tree_reader import read_tree
from enrich.treefiles.tree_writer import write_tree
from enrich.trees.profile import Profile

TABLE = "notation;label;headings\nA 1;Bauten;Bayern (4005044-0), Burg (4009104-1)$T|Turm$N\n"
RVK = """<classification_scheme><node notation="SK 220" benennung="Lineare Algebra">
<register>Lineare Algebra</register><register>Matrix</register></node></classification_scheme>"""
SKOS = """@prefix s: <http://www.w3.org/2004/02/skos/core#> .
<urn:a> a s:Concept; s:notation "A 1"; s:narrowMatch <https://d-nb.info/gnd/4009104-1>;
  s:relatedMatch <https://d-nb.info/gnd/4031225-2> ."""
COLUMN = "Notation;Benennung;GND;Geltung\nA 1;Bauten;4005044-0;Ganz\nA 1;Bauten;4009104-1;{}\n"
PICA3 = "005 Tr\n009 01\n153 A 1\n453 Bauten\n590 Burg$T\n590 Turm$T$N\n590 Bayern\n"


def read(folder, text, **settings):
    (path := folder / "tree").write_text(text)
    return read_tree([path], Profile(**settings))


@pytest.mark.parametrize(
    ("text", "settings", "scopes"),
    [
        (TABLE, {}, "whole part search"),
        (TABLE, {"scope": "part"}, "part part search"),
        (TABLE, {"scope": "whole"}, "whole part search"),
        (PICA3, {}, "part search whole"),
        (RVK, {}, "whole part"),
        (RVK, {"scope": "whole"}, "whole whole"),
        (SKOS, {}, "search search"),
        (SKOS, {"narrow_match": "part"}, "part search"),
        (COLUMN.format("Teil"), {}, "whole part"),
        (COLUMN.format("nur Suche"), {"scope": "part"}, "whole search"),
        (COLUMN.format("Tiel"), {}, "whole search"),
    ],
)
def test_a_file_and_its_profile_give_the_scopes(tmp_path, text, settings, scopes):
    positions = read(tmp_path, text, **settings).positions
    assert [each.scope for one in positions for each in one.headings] == scopes.split()


@pytest.mark.parametrize("format", ["skos", "jskos", "csv"])
def test_an_export_keeps_scopes_and_what_is_machine_made(tmp_path, format):
    tree = read(tmp_path, TABLE)
    position = tree.positions[-1]
    position.headings = tuple(
        replace(each, machine_made=number != 0) for number, each in enumerate(position.headings)
    ) + tuple(PositionHeading(Reference(f"Nur {s}")).with_scope(s) for s in SCOPES)
    position.classes = (PositionClass("15.46", machine_made=True),)
    with (path := tmp_path / "export").open("wb") as stream:
        write_tree(tree, format, stream, "https://example.org/")
    again = read_tree([path], Profile(scope="part")).positions[-1]
    assert (again.headings, again.classes) == (position.headings, position.classes)
