import shutil

import pytest

from enrich import (
    Catalog,
    ChangePosition,
    DecideProposals,
    EditError,
    MergePosition,
    ProposalDecision,
    TreeFile,
    Undo,
    edit,
    run,
)
from enrich.server.app import create_app
from tests.support import ARK

CASTLE, CHURCH, BAVARIA = "4009104-1", "4002851-3", "4005044-0"
TREE = (
    f"notation;label;headings\nA 1;Bauten;Burg ({CASTLE})$T$M\nA 2;Mehr;Burg ({CASTLE})$N\n"
    + "".join(f"B {n};Ort {n};\n" for n in range(10))
)


@pytest.fixture(scope="module")
def pristine(tmp_path_factory):
    folder = tmp_path_factory.mktemp("scopes")
    (folder / "tree.csv").write_text(TREE)
    run(folder / "catalog", [ARK / "gnd.ttl"], [TreeFile("generic", folder / "tree.csv")])
    return folder


@pytest.fixture
def catalog(pristine, tmp_path):
    return shutil.copytree(pristine / "catalog", tmp_path / "catalog")


def headings(catalog, position="A 1"):
    with Catalog(catalog) as opened:
        found = opened.trees.position("generic", position).headings
    return [(each.reference.gnd, each.scope, each.machine_made) for each in found]


@pytest.mark.parametrize(
    ("field", "scope", "said"),
    [
        ("add_headings", "whole", "for all titles"),
        ("part_headings", "part", "confirmed"),
        ("block_headings", "search", "blocked"),
    ],
)
def test_setting_a_scope_confirms_a_heading(catalog, field, scope, said):
    outcome = edit(catalog, ChangePosition("generic", "A 1", **{field: [CASTLE]}))
    assert headings(catalog) == [(CASTLE, scope, False)]
    assert said in outcome.summary


def test_a_merge_keeps_the_scope_that_a_librarian_chose(catalog):
    edit(catalog, MergePosition("generic", "A 2", "A 1"))
    assert headings(catalog) == [(CASTLE, "search", False)]


def test_a_program_does_not_overrule_a_librarian(catalog):
    taken = ProposalDecision("A 2", CASTLE, scope="whole", machine_made=True)
    assert edit(catalog, DecideProposals("generic", [taken])).report.entry is None


def test_many_decisions_are_one_edit_that_outlasts_the_file_and_is_undone(catalog, tmp_path):
    taken = [ProposalDecision(f"B {n}", BAVARIA, None, "part", True) for n in range(10)]
    wanted = DecideProposals("generic", [*taken, ProposalDecision("A 1", CASTLE)])
    outcome = edit(catalog, wanted)
    assert outcome.summary == "Proposals for 11 positions of generic: 10 taken unseen, 1 refused"
    assert edit(catalog, wanted).report.entry is None
    (tmp_path / "tree.csv").write_text(TREE + "C 1;Neu;\n")
    run(catalog, [], [TreeFile("generic", tmp_path / "tree.csv")])
    assert (headings(catalog), headings(catalog, "B 3")) == ([], [(BAVARIA, "part", True)])
    edit(catalog, Undo(outcome.report.entry))
    assert (headings(catalog), headings(catalog, "B 3")) == ([(CASTLE, "part", True)], [])


@pytest.mark.parametrize(
    "bad",
    [
        ProposalDecision("Z 9", CHURCH, scope="whole"),
        ProposalDecision("B 1", "4002851-4", scope="whole"),
        ProposalDecision("B 1", bk="15.46", scope="part"),
        ProposalDecision("B 1", scope="whole"),
    ],
)
def test_a_bad_decision_is_named_and_stops_all(catalog, bad):
    with pytest.raises(EditError) as raised:
        edit(
            catalog,
            DecideProposals("generic", [ProposalDecision("B 0", CHURCH, None, "whole"), bad]),
        )
    assert (raised.value.field, headings(catalog, "B 0")) == ("decisions.1", [])


@pytest.mark.parametrize("page", ["/trees/generic/A 1?view=full", f"/subjects/{CASTLE}"])
def test_pages_show_the_scope_and_what_is_machine_made(catalog, page):
    text = create_app(catalog).test_client().get(page, headers={"Accept-Language": "en"}).text
    assert "passes to titles that name it" in text
    assert "machine-made, not checked" in text


def test_a_position_shows_the_part_headings_from_above(catalog):
    edit(catalog, ChangePosition("generic", "B 1", parent="A 1"))
    found = create_app(catalog).test_client().get("/trees/generic/B 1?format=json").text
    assert all(each in found for each in (CASTLE, '"part"', '"machine_made"'))
