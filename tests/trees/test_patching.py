"""A Placer that followed edits is as good as a new one, and no title that moves is overlooked."""

import random
from contextlib import closing

import pytest
from msgspec.structs import replace

from enrich.catalog.database import create_database
from enrich.catalog.placer_patch import follow_edits
from enrich.catalog.placers import drop_placers, placer_of
from enrich.catalog.trees import WritableTreeTable
from enrich.model.tree import Placed, Position, Tree
from enrich.pipeline.tree_edits import write_position
from enrich.trees.edit_scope import NEAR_NOTHING, may_move_titles, misses, new_uris
from enrich.trees.notation import Grammar
from enrich.trees.placer import Placer
from enrich.trees.profile import load_profile
from enrich.trees.shelf_index import plain_uri

SPELLINGS = {
    "ark": (["Sg", "Sv", "T"], ["", "", "/5", "/05"]),
    "konstanz": (["kid", "kun", "spr"], ["", "", ".5", ".50", ":f", ":fa"]),
    "generic": (["A", "AB", "C"], ["", "", ".5", ".05", " b"]),
}
NUMBERS = range(1, 25)


def notation(rng, profile, irregular):
    subject, ending = map(rng.choice, SPELLINGS[profile])
    number = rng.choice(NUMBERS)
    start = f"{subject} {number}{ending}"
    if rng.random() < irregular:
        return rng.choice([f"{start} -", f"{start} -", "?!", f"{subject} 9 - {subject} 2"])
    ranges = [f"{start} - {subject} {number + rng.randrange(width)}" for width in (2, 4, 12)]
    return rng.choice([start, start, start, *ranges, *ranges, subject, None])


def grown_tree(rng, build, profile):
    irregular, unlinked = rng.choice([0, 0.15]), rng.choice([0, 0.03, 0.3])
    rows = filter(None, (notation(rng, profile, irregular) for _ in range(30)))
    positions = build(profile, list(rows)).positions
    uris = rng.choice([0, 0, 60])
    for position in positions:
        position.holds_titles = rng.random() >= unlinked
        if uris and rng.random() < 0.5:
            position.uri = f"https://example.org/{rng.randrange(uris)}"
    return Tree(positions)


def random_edit(rng, trees, tree):
    positions = list(trees.positions(tree.name))
    one, other = rng.choice(positions), rng.choice(positions)
    text = rng.choice([other.notation, *(notation(rng, tree.name, 0.05) for _ in range(3))])
    choices = [
        replace(one, notation=text),
        replace(one, holds_titles=not one.holds_titles),
        Position(f"new {rng.random()}", text, parent=rng.choice([one.id, one.parent])),
        replace(one, uri=rng.choice([None, other.uri, f"https://example.org/{rng.randrange(60)}"])),
        None,
    ]
    if other.id not in trees.subtree(tree.name, one.id):
        choices.append(replace(one, parent=other.id))
    if after := rng.choice(choices):
        return [write_position(trees, tree, after.id, after)]
    children = [replace(each, parent=one.parent) for each in trees.children(tree.name, one.id)]
    moved = [write_position(trees, tree, each.id, each) for each in children]
    return [*moved, write_position(trees, tree, one.id, None)]


def undone(trees, tree, edits):
    return [write_position(trees, tree, e.id, e.before, e.rank_before) for e in reversed(edits)]


def marks_for(profile, positions):
    subjects, endings = SPELLINGS[profile]
    marks = {f"{s} {n}{e}" for s in subjects for n in range(1, 27) for e in endings}
    names = [name for each in positions for name in (each.notation, each.uri) if name]
    return sorted(marks.union(subjects, names, map(str.lower, names)))


def places_of(outcome, grammar):
    return {outcome.position} if isinstance(outcome, Placed) else set(misses([outcome], grammar))


def check_random_edits(db, build, profile, seed, steps):
    """Returns how many edits were followed without building anew."""
    rng, trees = random.Random(seed), WritableTreeTable(db)
    trees.put(profile, grown_tree(rng, build, profile), load_profile(profile))
    tree, edits, followed = trees.all()[profile], [], 0
    grammar = Grammar(tree.profile)
    for _ in range(steps):
        old, earlier = placer_of(db, tree, keep=True), list(trees.positions(profile))
        is_undo = edits and rng.random() < 0.25
        edits = undone(trees, tree, edits) if is_undo else random_edit(rng, trees, tree)
        concerned = follow_edits(db, tree, list(filter(may_move_titles, edits)))
        if concerned is None:
            drop_placers(db)
            continue
        followed += 1
        positions = list(trees.positions(profile))
        patched, fresh = placer_of(db, tree), Placer(positions, tree.profile)
        for mark in marks_for(profile, earlier + positions):
            was, now = old.locate(mark, "notation"), fresh.locate(mark, "notation")
            assert patched.locate(mark, "notation") == now, (mark, edits)
            is_found = places_of(was, grammar) & concerned or plain_uri(mark) in new_uris(edits)
            assert was == now or is_found, (mark, was, now, edits)
    return followed


@pytest.fixture
def db(tmp_path):
    with closing(create_database(tmp_path / "catalog.sqlite")) as connection:
        yield connection


@pytest.mark.parametrize("profile", SPELLINGS)
def test_a_patched_placer_answers_as_a_new_one(db, build, profile):
    assert sum(check_random_edits(db, build, profile, seed, 10) for seed in range(5)) > 35


def test_an_edit_reads_and_concerns_only_its_surroundings(db, build, monkeypatch):
    rows = ["A 1 -", "A 5", "?!", *(f"B {n}0 - B {n}5" for n in range(1, 50))]
    trees = WritableTreeTable(db)
    trees.put("list", build("generic", rows), load_profile("generic"))
    tree = trees.all()["list"]
    placer_of(db, tree, keep=True)
    monkeypatch.delattr("enrich.catalog.trees.TreeTable.positions")
    wider = replace(trees.position("list", "B 200 - B 205"), notation="B 200 - B 212")
    concerned = follow_edits(db, tree, [write_position(trees, tree, wider.id, wider)])
    assert concerned == {NEAR_NOTHING, *(f"B {n}0 - B {n}5" for n in (19, 20, 21, 22))}
    assert placer_of(db, tree).locate("B 207").position == wider.id
    assert "overlap" in {finding.kind for finding in trees.findings("list")}


def test_an_unreadable_mark_is_not_tried_again_after_each_edit():
    profile = load_profile("ark")
    placer, grammar = Placer([Position("one", "Sg 1 - Sg 9")], profile), Grammar(profile)
    outcomes = [placer.locate(mark) for mark in ("50 MA 10508-2", "Sg 5", "Sg 10")]
    assert misses(outcomes, grammar) == ("one",)


def test_a_range_that_ends_with_a_part_of_its_start_holds_the_start():
    positions = [Position("all", "Sg 1 - Sg 9"), Position("one", "Sg 5/3 - Sg 5", parent="all")]
    placer = Placer(positions, load_profile("ark"))
    found = [placer.locate(mark).position for mark in ("Sg 5", "Sg 5/3", "Sg 6")]
    assert found == ["all", "one", "all"]
