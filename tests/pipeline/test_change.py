"""Edits, undo and newer files of an edited tree."""

import random
from contextlib import suppress

import pytest
from msgspec.structs import replace

from enrich import Catalog, TreeFile, run
from enrich.errors import EditError
from enrich.model.decisions import DERIVED, NOTATION, PLACE, REJECT, Decision, Derivation, Derived
from enrich.model.title import Class, Reference
from enrich.model.tree import Position, PositionClass, PositionHeading
from enrich.pipeline.change import changing
from tests.pipeline.authority_files import authority_file, random_decision, referring_titles
from tests.pipeline.tree_files import ChangingTree
from tests.support import ARK, added, assert_as_if_rebuilt, pica_title, state, titles, written

MAYER, CHURCH, CHURCHES = "421599901", "57193644X", "500000077"
NUMBERS = ["4002851-3", "4030702-5", "4005044-0", "4047194-9", "4054839-9"]


def edit(catalog, identifier, tree="ark", **fields):
    with changing(catalog) as change:
        change.put_position(tree, replace(change.position(tree, identifier), **fields))
        return change.finish("an edit")


def undo(catalog, number):
    with changing(catalog) as change:
        change.undo(number)
        return change.finish("an undo", kind="undo")


def position(catalog, identifier):
    with Catalog(catalog) as opened:
        return opened.trees.position("ark", identifier)


def load_tree(catalog, tmp_path, old, new):
    text = (ARK / "tree.pica3").read_text()
    assert old in text
    run(catalog, trees=[TreeFile("ark", written(tmp_path / "t.pica3", text.replace(old, new)))])
    with Catalog(catalog) as opened:
        return [finding.message for finding in opened.trees.conflicts("ark")]


def random_step(rng, change, tree, notation, identifiers):
    positions = list(change.catalog.trees.positions(tree))
    if not positions:
        return
    one, other, title = rng.choice(positions), rng.choice(positions), rng.choice(identifiers)
    heading = PositionHeading(Reference(gnd=rng.choice(NUMBERS)), blocked=rng.random() < 0.2)
    named = Reference(rng.choice(["Kloster", "Burg"]))
    part = PositionHeading(named, machine_made=rng.random() < 0.3).with_scope("part")
    new = Position(f"new-{rng.random()}", notation(rng), "Neu", one.id, headings=(heading,))
    how = Derivation("concordance", "a mapping", 0.5)
    derived = rng.choice(
        [
            Derived(how, heading=heading.reference),
            Derived(how, entry=Class("bk", "15.00")),
            Derived(how, position=(tree, one.id)),
            Derived(how, area="XA-FR"),
        ]
    )
    steps = [
        replace(one, headings=(*one.headings[1:], heading)),
        replace(one, headings=(*one.headings[1:], part)),
        replace(one, headings=(part, replace(heading, machine_made=True))),
        replace(one, classes=(PositionClass(rng.choice(["15.46", "11.50"])),)),
        replace(one, label="Umbenannt"),
        replace(one, notation=notation(rng)),
        replace(one, notation=notation(rng)),
        replace(one, holds_titles=not one.holds_titles),
        replace(one, parent=other.id),
        new,
        new,
        one.id,
        one.id,
        Decision(title, PLACE, tree, one.id),
        Decision(title, NOTATION, tree, notation(rng).partition(" - ")[0]),
        Decision(title, REJECT, "", rng.choice(NUMBERS)),
        Decision(title, DERIVED, "concordance", derived.key, derived),
    ]
    step = rng.choice(steps)
    if isinstance(step, Position):
        change.put_position(tree, step)
    elif isinstance(step, Decision):
        change.decide(step)
    else:
        change.remove_position(tree, step)


def ark_notation(rng):
    letters, start = rng.choice([("Sg", 2950), ("Sv", 3450)])
    first = start + rng.randrange(150)
    return f"{letters} {first} - {letters} {first + rng.randrange(60)}"


def konstanz_notation(rng):
    first = rng.randrange(1, 30)
    ending = rng.choice(["", ".50", ":f", f" - kid {first + rng.randrange(1, 9)}"])
    return f"kid {first}{ending}"


def random_titles(rng, notation, folder):
    marks = [[notation(rng).partition(" - ")[0] for _ in range(2)] for _ in range(60)]
    texts = ["Die Klöster", "Burgen und Klöster", "Klosterbier"]
    records = (
        pica_title(n, f"209A/02 $a{b}$x00", mark=a, title=texts[n % 3])
        for n, (a, b) in enumerate(marks)
    )
    return written(folder / "more.pp", "".join(records))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("tree", ["ark", "konstanz"])
def test_any_sequence_of_edits_equals_a_rebuild(ark, tmp_path, tree, seed):
    rng, notation = random.Random(seed), ark_notation if tree == "ark" else konstanz_notation
    records = random_titles(rng, notation, tmp_path)
    listing = "".join(f"{notation(rng)};Stelle {n}\n" for n in range(12))
    trees = [TreeFile(tree, written(tmp_path / "list.csv", "Notation;Benennung\n" + listing))]
    run(ark, [records], trees[: tree != "ark"])
    original, identifiers, made, changed = state(ark), sorted(titles(ark)), [], 0
    for _ in range(10):
        try:
            with changing(ark) as change:
                for _ in range(rng.randint(1, 2)):
                    random_step(rng, change, tree, notation, identifiers)
                report = change.finish("a random edit")
        except EditError:
            continue
        changed += report.changed
        made += filter(None, [report.entry])
    assert changed > 0
    assert_as_if_rebuilt(ark)
    for number in reversed(made):
        undo(ark, number)
    assert state(ark) == original


class Library:
    """A catalog with a tree of random positions. Each of its STEPS changes it at random."""

    STEPS = ("new_tree_file", "new_tree_file", "new_tree_file", "undo_tree_file", "edit")
    STEPS += ("new_authorities", "new_authorities_and_tree_file")

    def __init__(self, catalog, folder, tree, rng):
        self.catalog, self.folder, self.tree, self.rng = catalog, folder, tree, rng
        self.notation = ark_notation if tree == "ark" else konstanz_notation
        self.file, self.tree_runs = ChangingTree(rng, tree, self.notation), []
        records = [random_titles(rng, self.notation, folder)]
        run(catalog, records, [TreeFile(tree, self.file.write(folder))])

    def new_tree_file(self, *files):
        for _ in range(self.rng.randint(1, 3)):
            self.file.change()
        report = run(self.catalog, files, [TreeFile(self.tree, self.file.write(self.folder))])
        self.tree_runs.append(report.entry)
        return report

    def new_authorities(self, size=None):
        size = size or self.rng.randint(1, 2)
        return run(self.catalog, [authority_file(self.rng, self.folder, size)])

    def new_authorities_and_tree_file(self):
        return self.new_tree_file(authority_file(self.rng, self.folder, 2))

    def undo_tree_file(self):
        if not self.tree_runs:
            return self.new_tree_file()
        with changing(self.catalog) as change:
            change.undo_run(self.tree_runs.pop())
            return change.finish("an undo", kind="undo")

    def edit(self):
        identifiers = sorted(titles(self.catalog))
        with suppress(EditError), changing(self.catalog) as change:
            random_step(self.rng, change, self.tree, self.notation, identifiers)
            return change.finish("a random edit")
        return self.edit()


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("tree", ["ark", "konstanz"])
def test_any_sequence_of_files_and_edits_equals_a_rebuild(ark, tmp_path, tree, seed):
    rng = random.Random(seed)
    library, changed = Library(ark, tmp_path, tree, rng), 0
    # A step that redoes everything would hide a fault of those before it, so compare often.
    for _ in range(4):
        changed += sum(getattr(library, rng.choice(library.STEPS))().changed for _ in range(2))
        assert_as_if_rebuilt(ark)
    assert changed > 0


@pytest.mark.parametrize("seed", range(2))
def test_any_sequence_of_authority_records_equals_a_rebuild(ark, tmp_path, seed):
    rng = random.Random(seed)
    library, changed = Library(ark, tmp_path, "ark", rng), 0
    run(ark, [referring_titles(rng, ark_notation, tmp_path), authority_file(rng, tmp_path, 12)])
    with changing(ark) as change:
        for title in rng.sample(sorted(titles(ark)), 40):
            change.decide(random_decision(rng, title))
        change.finish("decisions")
    for _ in range(4):
        changed += sum(library.new_authorities().changed for _ in range(3))
        assert_as_if_rebuilt(ark)
    assert changed > 0


def test_a_heading_edit_redoes_only_the_titles_below_and_places_none(ark, monkeypatch):
    monkeypatch.delattr("enrich.catalog.placers.placer_of")
    with changing(ark) as change:
        change.put_position("ark", replace(change.position("ark", CHURCHES), headings=()))
        report = change.finish("an edit")
        assert change.catalog.records.count_stale() == report.changed == 3
        assert all(
            len(before.subjects) == len(title.enrichment.subjects) + 1
            for title, before in change.changed_titles()
        )


def test_a_dry_run_and_an_empty_change_stay_out_of_the_history(ark):
    before = state(ark)
    with changing(ark, dry_run=True) as change:
        change.put_position("ark", replace(change.position("ark", CHURCH), headings=()))
        assert change.finish("an edit").changed == 2
    assert edit(ark, CHURCH).entry is None
    with Catalog(ark) as opened:
        assert [entry.kind for entry in opened.history.latest()] == ["run"]
    assert state(ark) == before


@pytest.mark.parametrize(("parent", "cause"), [(CHURCH, "cycle"), ("nowhere", "no position")])
def test_a_tree_stays_a_tree(ark, parent, cause):
    with pytest.raises(EditError, match=cause):
        edit(ark, CHURCHES, parent=parent)
    assert position(ark, CHURCHES).parent == "500000050"


def test_an_edit_that_another_builds_on_is_undone_after_it(ark):
    first, second = (edit(ark, CHURCH, label=label).entry for label in ("Dom", "Kathedrale"))
    elsewhere = edit(ark, CHURCHES, label="Gotteshäuser").entry
    with pytest.raises(EditError, match=f"edit {second} builds on edit {first}"):
        undo(ark, first)
    undo(ark, second)
    assert (position(ark, CHURCH).label, position(ark, CHURCHES).label) == ("Dom", "Gotteshäuser")
    undo(ark, elsewhere)
    with pytest.raises(EditError, match="undone already"):
        undo(ark, elsewhere)


def test_an_edit_survives_a_newer_file_that_changes_something_else(ark, tmp_path):
    heading = PositionHeading(Reference(gnd="4054839-9"))
    edit(ark, CHURCHES, headings=(*position(ark, CHURCHES).headings, heading))
    assert load_tree(ark, tmp_path, "590 !104731745!Kirche ; ID: gnd/4030702-5", "680 Neu") == []
    headings = added(titles(ark)[MAYER])
    assert "4054839-9" in headings
    assert "4030702-5" not in headings
    assert position(ark, CHURCHES).notes == ("Neu",)


def test_a_conflict_is_reported_and_undo_then_gives_the_newer_file(ark, tmp_path):
    number = edit(ark, CHURCHES, label="Gotteshäuser").entry
    (message,) = load_tree(ark, tmp_path, "453 Kirchen\n", "453 Kirchenbauten\n")
    assert f"Edit {number} " in message
    assert '"Kirchenbauten"' in message
    assert position(ark, CHURCHES).label == "Gotteshäuser"
    undo(ark, number)
    assert position(ark, CHURCHES).label == "Kirchenbauten"
    with Catalog(ark) as opened:
        assert opened.trees.conflicts("ark") == []


def test_an_edit_waits_while_its_position_is_missing_from_the_file(ark, tmp_path):
    edit(ark, CHURCH, label="Dom")
    (message,) = load_tree(ark, tmp_path, f"797 {CHURCH}", "797 500009999")
    assert "no longer has" in message
    assert load_tree(ark, tmp_path, "453 Kirchen\n", "453 Kirchen\n") == []
    assert position(ark, CHURCH).label == "Dom"


def test_titles_since_an_entry_are_those_that_differ_from_then(ark, tmp_path):
    undo(ark, edit(ark, "592970639", headings=()).entry)
    edit(ark, CHURCH, headings=())
    run(ark, [written(tmp_path / "new.pp", pica_title("1"))])
    with Catalog(ark) as opened:
        table, key = opened.enrichments, opened.records.key
        assert len({title.id for title in table.titles(since=1)} - {MAYER, "1"}) == 1
        assert [title.id for title in table.titles(since=4)] == ["1"]
        assert len(table.before(key(MAYER), 1).subjects) == 5
        assert len(table.before(key(MAYER), 4).subjects) == 4
        assert table.before(key("1"), 4) is None


def test_derived_data_is_kept_apart_and_hands_nothing_down(ark):
    how, unplaced = Derivation("pooling", "the same ISBN", 0.9), "400000040"
    offers = [Derived(how, Reference(gnd="4005044-0")), Derived(how, position=("ark", CHURCH))]
    with changing(ark) as change:
        for each in offers:
            change.put_derived(Decision(unplaced, DERIVED, "pooling", each.key, each))
        report = change.finish("pooled", kind="derive")
    assert (report.changed, report.placed, report.headings_added) == (1, 9, 34)
    title = titles(ark)[unplaced]
    assert [(each["gnd"], each["source"]) for each in title["subjects"]] == [
        ("4005044-0", "pooling")
    ]
    assert title["areas"] == []
    assert {(each["type"], each["value"], each["evidence"]) for each in title["derived"]} >= {
        ("position", f"ark:{CHURCH}", "the same ISBN"),
        ("area", "XA-DE-BY", "the same ISBN"),
    }
