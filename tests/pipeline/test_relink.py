"""How much new authority records redo. test_change.py holds the results against a rebuild."""

import pytest
from msgspec.structs import replace

from enrich import Catalog, run
from enrich.model.title import Reference
from enrich.model.tree import PositionHeading
from enrich.pipeline.change import changing
from enrich.pipeline.listener import Listener
from tests.support import added, assert_as_if_rebuilt, pica_title, titles, written

HONEY, BEES, OTHER = "9000001-8", "9000002-X", "9000003-1"


class Redone(Listener):
    titles = 0

    def stage(self, name, total):
        if name == "Enriching":
            self.titles = total


def record(number, name, *fields):
    lines = [f"003@ $0{number[:7]}", f"007K $agnd$0{number}", f"041A $a{name}", *fields]
    return "002@ $0Ts1\n" + "\n".join(lines) + "\n\n"


def redone(catalog, *records):
    listener = Redone()
    run(catalog, [written(catalog.parent / "gnd.pp", "".join(records))], listener=listener)
    return listener.titles


@pytest.fixture
def honey(ark):
    redone(ark, pica_title("1", "044K $aHonig"), record(HONEY, "Honig", "041R $aBiene$4obal"))
    return ark


def test_a_record_redoes_only_the_titles_whose_result_differs(honey):
    assert redone(honey, record(OTHER, "Wachs")) == 0
    assert redone(honey, record(HONEY, "Honig", "041R $aBiene$4obal", "050H $aSüß")) == 0
    assert redone(honey, record(BEES, "Biene", "041@ $aImme")) == 1
    with Catalog(honey) as opened:
        assert [hit.id for hit in opened.search("Imme").hits] == ["1"]
    assert redone(honey, record(OTHER, "Honig")) == 1
    assert titles(honey)["1"]["subjects"][0]["gnd"] is None
    assert_as_if_rebuilt(honey)


def test_a_new_variant_name_confirms_a_part_heading(honey):
    part = PositionHeading(Reference(gnd=HONEY)).with_scope("part")
    with changing(honey) as change:
        change.put_position("ark", replace(change.position("ark", "57193644X"), headings=(part,)))
        change.finish("an edit")
    redone(
        honey,
        pica_title("2", mark=titles(honey)["421599901"]["shelf_marks"][0], title="Der Bienenseim"),
    )
    assert HONEY not in added(titles(honey)["2"])
    redone(honey, record(HONEY, "Honig", "041@ $aBienenseim"))
    assert HONEY in added(titles(honey)["2"])


def test_a_former_name_leaves_the_index_although_no_title_had_the_concept_then(honey):
    redone(honey, pica_title("1"))
    redone(honey, record(HONEY, "Nektar"))
    redone(honey, pica_title("1", f"044K $7gnd/{HONEY}"))
    with Catalog(honey) as opened:
        names = [entry.text for entry in opened.browse("subject", limit=100).entries]
    assert "Nektar" in names
    assert "Honig" not in names


def test_a_large_update_redoes_everything(ark, monkeypatch):
    monkeypatch.setattr("enrich.catalog.former_authorities._ALWAYS_KEPT", 1)
    records = [record(f"900000{n}-1", f"Name {n}") for n in range(8)]
    assert redone(ark, *records) == len(titles(ark))
