import csv
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from enrich.errors import InputError
from enrich.model.title import Copy, Title
from enrich.trees.overview import Affected, touched
from enrich.trees.placer import Placer
from enrich.trees.profile import load_profile


def parents(tree):
    return {position.id: position.parent for position in tree.positions}


def found(tree, kind):
    return [(one.position, *one.others) for one in tree.findings if one.kind == kind]


def rows_of(path):
    with path.open(encoding="utf-8") as file:
        return [tuple(row) for row in csv.reader(file)][1:]


@given(st.randoms())
def test_konstanz_comes_out_right_in_any_order(build, cases, random):
    expected = json.loads((cases / "konstanz/expected.json").read_text())
    rows = rows_of(cases / "konstanz/list.csv")
    random.shuffle(rows)
    tree = build("konstanz", rows)
    assert list(parents(tree).items()) == list(expected["parents_with_prefix"].items())
    assert [p.id for p in tree.positions if p.synthetic] == expected["synthetic_with_prefix"]
    assert {finding.kind for finding in tree.findings} == {"synthetic"}
    assert parents(build("konstanz", rows, prefix=False)) == expected["parents_without_prefix"]


def test_each_fault_of_a_list_is_found_with_its_lines(build, cases):
    expected = json.loads((cases / "konstanz/expected.json").read_text())
    tree = build("konstanz", rows_of(cases / "konstanz/faults.csv"))
    assert sorted(finding.kind for finding in tree.findings) == expected["kinds_found_in_faults"]
    assert found(tree, "duplicate") == [("bio 500 (2)", "bio 500")]
    assert tree.findings[0].kind == "overlap"
    assert "(line 3) crosses bio 100 - bio 200 “Botanik” (line 2)" in tree.findings[0].message


SINGLES = st.builds(
    "{} {}{}{}".format,
    st.sampled_from(["bio", "kid"]),
    st.integers(1, 6),
    st.sampled_from(["", "", ".5", ".50", ".75"]),
    st.sampled_from(["", "", ":f", ":fa", ":k"]),
)
NOTATIONS = SINGLES | st.builds("{} - {}".format, SINGLES, SINGLES) | st.sampled_from(["??", "bio"])


@given(
    st.lists(st.tuples(NOTATIONS, st.sampled_from("ABC")), max_size=25),
    st.sampled_from(["konstanz", "generic"]),
    st.booleans(),
    st.randoms(),
)
def test_any_list_gives_one_tree_whatever_its_order(build, rows, profile, prefix, random):
    tree = build(profile, rows, prefix)
    assert sorted((p.notation, p.label) for p in tree.positions if not p.synthetic) == sorted(rows)
    seen = {None}
    for position in tree.positions:
        assert position.parent in seen and position.id not in seen
        seen.add(position.id)
    assert build(profile, random.sample(rows, len(rows)), prefix).positions == tree.positions


@given(st.sets(st.tuples(st.integers(1, 30), st.integers(0, 20)), max_size=15))
def test_parents_and_overlaps_equal_those_of_a_plain_search(build, pairs):
    names = {f"a {low}-{low + n}" if n else f"a {low}": (low, low + n) for low, n in pairs}
    tree = build("generic", list(names))
    for id, parent in parents(tree).items():
        low, high = names[id]
        widths = {n: b - a for n, (a, b) in names.items() if n != id and a <= low and high <= b}
        assert widths.get(parent) == min(widths.values(), default=None)
    crossing = {
        (later, earlier)
        for earlier, (a, b) in names.items()
        for later, (c, d) in names.items()
        if a < c <= b < d
    }
    assert set(found(tree, "overlap")) <= crossing
    assert {pair[0] for pair in found(tree, "overlap")} == {pair[0] for pair in crossing}


@pytest.mark.parametrize(
    ("profile", "expected"),
    [
        ("konstanz", {"psy 418.50 - psy 430": "psy", "psy 418": "psy", "psy 418.60": "psy 418"}),
        (
            "konstanz",
            {
                "kid 1:f": "kid 1",
                "kid 1:fa - kid 1:fc": "kid 1:f",
                "kid 1:fb": "kid 1:fa - kid 1:fc",
            },
        ),
        ("konstanz", {"kid 1.50": "kid 1", "kid 1.55": "kid 1", "kid 1:fa": "kid 1"}),
        (
            "rvk",
            {
                "A": None,
                "AN": "A",
                "AN 10000 - AN 19999": "AN",
                "AN 19999 B1": "AN 10000 - AN 19999",
            },
        ),
        ("rvk", {"CL - CZ": None, "CM": "CL - CZ", "CM 1000": "CM", "CM 1000.5": "CM"}),
        ("bk", {"1-2": None, "18.00": "1-2", "18.10": "18.00"}),
        ("ddc", {"300": None, "330": "300", "331": "330", "331.2": "331", "331.25": "331.2"}),
        ("generic", {"AA": None, "aa 1": "AA", "AA 1.1": "AA", "AAB": None}),
        (
            "generic",
            {
                "D 1-900": None,
                "D 200-": "D 1-900",
                "D 290": "D 200-",
                "D 300-": "D 1-900",
                "D 901": None,
            },
        ),
        ("generic", {"D 200-": None, "D 200-210": "D 200-", "D 990": "D 200-", "E 1": None}),
    ],
)
def test_parents_from_notations(build, profile, expected):
    assert parents(build(profile, list(expected))).items() >= expected.items()


def test_a_clash_of_codes_is_doubtful_but_a_subdivision_is_not(build):
    rows = [
        ("deu 960:m", "Mann, Thomas"),
        ("deu 960:ma", "Mann, Heinrich"),
        ("deu 960:mb", "Mann, Thomas / Briefe"),
    ]
    assert found(build("konstanz", rows), "prefix-doubtful") == [("deu 960:ma", "deu 960:m")]
    assert not found(build("konstanz", rows, prefix=False), "prefix-doubtful")


def test_the_parts_of_a_label_chain_are_blocked_headings(build):
    [position] = build("konstanz", [("spr", "Europa / Sprache")]).positions
    headings = [(heading.reference.label, heading.blocked) for heading in position.headings]
    assert headings == [("Europa", True), ("Sprache", True)]


def test_stated_parents_hold_and_notations_check_them(build):
    rows = [("a 1-9", "A", None), ("a 20", "B", "a 1 - a 9"), ("a 2", "C", None), ("a 3", "D", "z")]
    tree = build("generic", rows)
    assert parents(tree) == {"a 1-9": None, "a 20": "a 1-9", "a 2": None, "a 3": None}
    assert found(tree, "outside-parent") == [("a 20", "a 1-9")]
    assert found(tree, "orphan") == [("a 3",)]


def test_a_loop_is_cut_where_it_closes(build):
    tree = build(
        "generic", [("a", "A", "b", "r"), ("b", "B", "a"), ("r", "R", None), ("s", "S", "s")]
    )
    assert parents(tree) == {"r": None, "a": "r", "b": "a", "s": None}
    assert found(tree, "cycle") == [("a", "b"), ("s",)]


@given(st.lists(st.lists(st.integers(0, 8), max_size=3), min_size=1, max_size=8))
def test_no_stated_parents_leave_a_loop(build, links):
    tree = build("generic", [(str(i), "x", None, *map(str, to)) for i, to in enumerate(links)])
    waiting = {p.id: {p.parent, *p.other_parents} - {None} for p in tree.positions}
    assert len(waiting) == len(links)
    while waiting:
        free = [id for id, above in waiting.items() if above.isdisjoint(waiting)]
        assert free
        del waiting[free[0]]


def test_a_tree_past_the_depth_limit_is_refused(build):
    assert len(build("generic", [f"a {n}-999" for n in range(200)]).positions) == 200
    with pytest.raises(InputError, match="more than 200 levels deep; ENRICH_MAX_TREE_DEPTH"):
        build("generic", [f"a {n}-999" for n in range(201)])


def test_a_finding_touches_the_titles_and_copies_at_and_below_its_entries(build, cases):
    tree = build("konstanz", rows_of(cases / "konstanz/faults.csv"))
    shelves = [["bio 110/a1", "bio 240/a1", "bio 700.20/a1"], ["bio 160/b2"], ["bio 900/c"], []]
    titles = [Title("t", copies=[Copy(mark) for mark in marks]) for marks in shelves]
    counts = touched(tree, Placer(tree.positions, load_profile("konstanz")), titles)
    by_kind = {f.kind: n for f, n in zip(tree.findings, counts, strict=True) if n.titles}
    assert by_kind == {"overlap": Affected(2, 3), "synthetic": Affected(1, 1)}
