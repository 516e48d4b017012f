import random
import shutil

import pytest
from msgspec.structs import replace

from enrich import Catalog, TreeFile, run
from enrich.catalog.findings import finding_key
from enrich.catalog.trees import TreeTable
from enrich.editing.edit import edit
from enrich.editing.operations import (
    AddPosition,
    ChangePosition,
    ChangeTitle,
    CommentOnFinding,
    DeletePosition,
    MergePosition,
    Undo,
    version_of,
)
from enrich.errors import EditError
from enrich.trees.builder import build_tree
from enrich.trees.entries import ParsedTree, TreeEntry
from tests.support import ARK, added, assert_as_if_rebuilt, pica_title, run_ark, state, titles

CHURCH, PETER, OTHERS, CHURCHES = "57193644X", "500000085", "500000093", "500000077"
MINSTER = "421599901"
KONSTANZ = ARK.parent / "konstanz"


@pytest.fixture(scope="module")
def pristine(tmp_path_factory):
    folder = tmp_path_factory.mktemp("editing")
    run_ark(folder / "ark")
    books = folder / "books.pp"
    marks = {"k1": "bio 610/a12", "k2": "bio 612/b7", "k3": "psy 412/c1"}
    books.write_text("".join(pica_title(name, mark=mark) for name, mark in marks.items()))
    lists = [TreeFile("konstanz", KONSTANZ / name) for name in ("list.csv", "faults.csv")]
    run(folder / "konstanz", [books], lists)
    return folder


@pytest.fixture
def ark(pristine, tmp_path):
    return shutil.copytree(pristine / "ark", tmp_path / "catalog")


@pytest.fixture
def konstanz(pristine, tmp_path):
    return shutil.copytree(pristine / "konstanz", tmp_path / "catalog")


def position(catalog, identifier, tree="ark"):
    with Catalog(catalog) as opened:
        return opened.trees.position(tree, identifier)


def findings(catalog, tree="konstanz"):
    with Catalog(catalog) as opened:
        return opened.trees.findings(tree)


def at(catalog, identifier):
    found = titles(catalog).values()
    return {t["id"] for t in found if identifier in [each["id"] for each in t["positions"]]}


def church(**changes):
    return ChangePosition("ark", CHURCH, **changes)


def test_adding_a_blocked_heading_unblocks_it_and_a_dry_run_changes_nothing(ark):
    before, wanted = state(ark), church(add_headings=["4002851-3"])
    outcome = edit(ark, wanted, dry_run=True)
    assert (outcome.report.changed, outcome.gained) == (2, {"Architektur": 2})
    assert {each.id for each in outcome.effects["gain"].examples} == at(ark, CHURCH)
    assert state(ark) == before
    assert edit(ark, wanted).summary.endswith("Architektur (GND 4002851-3) unblocked")
    assert len(position(ark, CHURCH).headings) == 2
    assert "4002851-3" in added(titles(ark)[MINSTER])
    assert edit(ark, wanted).report.entry is None
    assert edit(ark, Undo()).lost == {"Architektur": 2}
    assert state(ark) == before


@pytest.mark.parametrize(
    "spelt",
    ["(DE-588)4054839-9", "https://d-nb.info/gnd/4054839-9", " 4054839–9", "Krieg · GND 4054839-9"],
)
def test_a_heading_gets_its_name_however_its_number_is_written(ark, spelt):
    edit(ark, church(add_headings=[spelt]))
    reference = position(ark, CHURCH).headings[-1].reference
    assert (reference.gnd, reference.label) == ("4054839-9", "Siebenjähriger Krieg")


def test_a_number_that_only_a_record_uses_is_known_with_its_name(ark, tmp_path):
    (tmp_path / "more.pp").write_text(pica_title("x/1", "044K $7gnd/4043271-3$aOrgel"))
    run(ark, [tmp_path / "more.pp"])
    assert edit(ark, church(add_headings=["4043271-3"])).gained == {"Orgel": 2}


def test_a_text_starts_out_blocked_unless_it_is_a_candidate(ark):
    assert edit(ark, church(add_texts=["Domtürme"])).report.changed == 0
    assert edit(ark, church(add_candidates=["Domtürme"])).gained == {"Domtürme": 2}
    assert edit(ark, church(remove_headings=["domtürme"])).lost == {"Domtürme": 2}


def test_classes_are_added_blocked_and_removed(ark):
    wanted = church(add_classes=["BK 21.70"], block_classes=["11.50"], remove_classes=["15.56"])
    edit(ark, wanted)
    assert [each["notation"] for each in titles(ark)[MINSTER]["classes"]] == ["21.70"]


@pytest.mark.parametrize(
    ("wanted", "field", "words"),
    [
        (church(range="Sg abc"), "range", "cannot read"),
        (church(range="Sg 3028 - Sg 3015"), "range", "ends before"),
        (church(label="Dom", add_headings=["4043271-3"]), "add_headings", "load its record"),
        (church(add_headings=["4043271-4"]), "add_headings", "check digit"),
        (church(add_headings=["Gotik"]), "add_headings", "no GND number"),
        (church(remove_headings=["4030702-5"]), "remove_headings", "of its own"),
        (church(add_classes=["Kunst"]), "add_classes", "no BK notation"),
        (church(label=" "), "label", "needs a label"),
        (church(label="a\x00b"), "label", "U+0000"),
        (church(parent=CHURCH), "parent", "cycle"),
        (church(label="Dom", version="older"), "version", "meanwhile"),
        (ChangePosition("ark", "München", parent=PETER), "parent", "cycle"),
        (ChangePosition("ark", "nowhere", label="x"), "position", "no position"),
        (MergePosition("ark", CHURCHES, CHURCH), "into", "cycle"),
        (ChangeTitle(MINSTER, add_notations=["Zz 1"]), "add_notations", "no position"),
        (ChangeTitle(MINSTER, add_notations=["???"]), "add_notations", "cannot read"),
        (ChangeTitle(MINSTER, reject_headings=["4054839-9"]), "reject_headings", "transferred"),
        (Undo(), "entry", "no edit"),
        (Undo(1), "entry", "no edit 1"),
    ],
)
def test_bad_input_names_its_field_and_changes_nothing(pristine, wanted, field, words):
    before = state(pristine / "ark")
    with pytest.raises(EditError) as refusal:
        edit(pristine / "ark", wanted)
    assert (refusal.value.field, words in str(refusal.value)) == (field, True)
    assert state(pristine / "ark") == before


def test_the_version_of_a_position_is_good_for_one_change(ark):
    version = version_of(position(ark, CHURCH))
    edit(ark, church(label="Dom", version=version))
    with pytest.raises(EditError, match="meanwhile"):
        edit(ark, DeletePosition("ark", CHURCH, version=version))


def test_a_heading_edit_never_reads_the_whole_tree(ark, monkeypatch):
    monkeypatch.delattr(TreeTable, "positions")
    assert edit(ark, church(label="Dom", add_headings=["4002851-3"])).report.changed == 2


def test_a_narrower_range_tells_which_titles_need_a_new_mark(ark):
    stood = at(ark, CHURCH)
    outcome = edit(ark, church(range="Sg 3027 - Sg 3027"))
    # The other title stood there by a librarian's notation, which is on no spine.
    assert [each.id for each in outcome.effects["new_mark"].examples] == [MINSTER]
    assert (outcome.effects["move"].titles, outcome.newly_unplaced) == (2, 2)
    assert edit(ark, church(range_from=sorted(stood))).newly_placed == 2
    assert at(ark, CHURCH) == stood


def test_moving_changes_what_is_inherited_but_no_mark(ark):
    outcome = edit(ark, church(parent="Preußen"))
    assert (outcome.gained["Preußen"], outcome.lost["Bayern"] > 0) == (2, True)
    assert outcome.effects["new_mark"].titles == 0
    assert [each.kind for each in outcome.new_findings] == ["outside-parent"]


def test_a_new_range_finds_its_parent_and_takes_in_what_it_holds(ark):
    outcome = edit(ark, AddPosition("ark", range="Sg 3015 - Sg 3040", label="Altstadt"))
    new = position(ark, outcome.position)
    assert (new.parent, new.holds_titles) == (CHURCHES, False)
    assert position(ark, CHURCH).parent == position(ark, PETER).parent == new.id
    assert (outcome.report.changed, outcome.new_findings) == (0, [])
    assert_as_if_rebuilt(ark)


def test_neighbours_merge_into_one_range(ark):
    before, both = state(ark), at(ark, CHURCH) | at(ark, PETER)
    outcome = edit(ark, MergePosition("ark", PETER, CHURCH))
    merged = position(ark, CHURCH)
    assert (merged.notation, merged.other_labels) == ("Sg 3015 – Sg 3040", ("Sankt Peter",))
    assert (at(ark, CHURCH), outcome.effects["new_mark"].titles) == (both, 0)
    edit(ark, Undo())
    assert state(ark) == before


def test_titles_follow_a_distant_merge_and_need_new_marks(konstanz):
    outcome = edit(konstanz, MergePosition("konstanz", "bio 612", "bio 610"))
    assert at(konstanz, "bio 610") == {"k1", "k2"}
    assert [each.stale_marks for each in outcome.effects["new_mark"].examples] == [["bio 612/b7"]]
    assert [each.kind for each in outcome.mended_findings] == ["same-label"]
    assert_as_if_rebuilt(konstanz)


def test_deleting_moves_the_children_up_or_takes_them_along(ark):
    assert edit(ark, DeletePosition("ark", CHURCHES)).lost["Kirche"] >= 2
    assert position(ark, CHURCH).parent == "500000050"
    edit(ark, DeletePosition("ark", "München", with_children=True))
    assert position(ark, CHURCH) is None
    assert titles(ark)[MINSTER]["positions"] == []


def test_ranges_of_a_flat_list_nest_again_like_brackets(konstanz):
    edit(konstanz, ChangePosition("konstanz", "psy 410-415", range="psy 416 - psy 420"))
    parents = [position(konstanz, name, "konstanz").parent for name in ("psy 412", "psy 418")]
    assert parents == ["psy 400 - psy 427", "psy 410 - psy 415"]


def test_a_label_that_is_a_chain_takes_its_headings_along(konstanz):
    edit(konstanz, ChangePosition("konstanz", "psy 412", label="Kulturpsychologie / Ostasien"))
    headings = position(konstanz, "psy 412", "konstanz").headings
    assert [each.reference.label for each in headings] == ["Kulturpsychologie", "Ostasien"]


def test_one_title_is_placed_by_hand_and_spared_a_heading(ark):
    before = state(ark)
    unplaced = next(name for name, title in titles(ark).items() if not title["positions"])
    assert edit(ark, ChangeTitle(unplaced, add_notations=["Sg 3020"])).newly_placed == 1
    assert edit(ark, ChangeTitle(unplaced, reject_headings=["Kirche"])).lost == {"Kirche": 1}
    assert "4030702-5" in added(titles(ark)[MINSTER])
    edit(ark, ChangeTitle(unplaced, remove_notations=["Sg 3020"], restore_headings=["4030702-5"]))
    assert state(ark) == before
    edit(ark, ChangeTitle(unplaced, add_positions=["Sankt Peter"]))
    edit(ark, MergePosition("ark", PETER, CHURCH))
    assert unplaced in at(ark, CHURCH)


def test_an_edit_that_another_builds_on_waits_for_that_one(ark):
    first = edit(ark, church(label="Dom")).report.entry
    second = edit(ark, church(notes=["Auch Türme"])).report.entry
    with pytest.raises(EditError, match=f"edit {second} builds on edit {first}"):
        edit(ark, Undo(first))


def test_a_mended_finding_goes_and_comes_back_with_its_comment(konstanz):
    edit(konstanz, CommentOnFinding("konstanz", "bio 150 - bio 250", "Ask botany"), user="ed")
    before = findings(konstanz)
    assert before[0].message.endswith(", ed: Ask botany")
    mend = ChangePosition("konstanz", "bio 150 - bio 250", range="bio 201 - bio 250")
    assert [each.kind for each in edit(konstanz, mend).mended_findings] == ["overlap"]
    assert findings(konstanz) == before[1:]
    edit(konstanz, Undo())
    assert findings(konstanz) == before


def test_findings_follow_edits_onto_a_newer_file(konstanz, tmp_path):
    edit(konstanz, ChangePosition("konstanz", "bio 300", label="Zellen"))
    newer = tmp_path / "newer.csv"
    newer.write_bytes((KONSTANZ / "faults.csv").read_bytes() + b"bio 800,\n")
    run(konstanz, [], [TreeFile("konstanz", newer)])
    assert [each.position for each in findings(konstanz) if each.kind == "unnamed"] == ["bio 800"]


@pytest.mark.parametrize("seed", range(2))
def test_revised_findings_equal_a_diagnosis_of_the_whole_tree(konstanz, seed):
    def comparable(found):
        kinds = ("overlap", "inverted", "outside-parent", "same-label", "unnamed", "synthetic")
        return {finding_key(each) for each in found if each.kind in kinds}

    def diagnosed():
        with Catalog(konstanz) as catalog:
            positions = list(catalog.trees.positions("konstanz"))
            profile = replace(catalog.trees.all()["konstanz"].profile, create_subjects=False)
        entries = [
            TreeEntry(replace(each, parent=None), parents=each.parents) for each in positions
        ]
        return build_tree(ParsedTree(entries), profile)

    chance, filed, made = random.Random(seed), findings(konstanz), 0
    for _ in range(10):
        one, other = chance.sample([p.id for p in diagnosed().positions if p.id < "c"], 2)
        start = chance.randrange(90, 700, 50)
        span = f"bio {start} - bio {start + chance.randrange(50, 300, 50)}"
        label = chance.choice(["Botanik", "Zoologie", "Darwin, Charles"])
        wanted = chance.choice(
            [
                ChangePosition("konstanz", one, range=span),
                ChangePosition("konstanz", one, label=label),
                ChangePosition("konstanz", one, parent=other),
                AddPosition("konstanz", range=span, label=label),
                MergePosition("konstanz", one, other),
                DeletePosition("konstanz", one),
            ]
        )
        try:
            made += bool(edit(konstanz, wanted).report.entry)
        except EditError:
            continue
        assert comparable(findings(konstanz)) == comparable(diagnosed().findings), wanted
    assert made > 5
    for _ in range(made):
        edit(konstanz, Undo())
    assert findings(konstanz) == filed
