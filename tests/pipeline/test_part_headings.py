"""Headings for a part, from the tree's file to each place where a title shows them."""

import subprocess
import sys
from pathlib import Path

import pytest
from msgspec.structs import replace

from enrich import Catalog, TreeFile, run
from enrich.model.tree import PositionClass
from enrich.pipeline.change import changing
from enrich.server.app import create_app
from enrich.suggest.schemes import Scheme
from tests.support import ARK, added, assert_as_if_rebuilt, enrich, pica_title, titles, written

CASE = Path(__file__).parents[1] / "cases" / "parts"
BAVARIA, MONASTERY, CASTLE = "4005044-0", "4031225-2", "4009104-1"


@pytest.fixture
def catalog(tmp_path):
    path = tmp_path / "catalog"
    run(path, [CASE / "books.pp"], [TreeFile("generic", CASE / "tree.csv", "shelf")], workers=1)
    return path


def exported(catalog, *arguments):
    result = enrich("export", "--catalog", catalog, "--to", *arguments)
    assert result.exit_code == 0, result.stderr
    return result.stdout


def edit(catalog, identifier, changed):
    with changing(catalog) as change:
        change.put_position("shelf", changed(change.position("shelf", identifier)))
        return change.finish("an edit")


def with_scope(scope):
    return lambda one: replace(one, headings=tuple(h.with_scope(scope) for h in one.headings))


def test_every_output_says_which_words_confirm_a_heading(catalog):
    title = titles(catalog)["b"]
    assert [each.get("confirmed_by", "-") for each in title["subjects"]] == ["-", "Frauenklöster"]
    assert title["machine_made"] == [1]
    assert 'confirmed by "Frauenklöster"' in enrich("show", "b", "--catalog", catalog).stdout
    assert 'confirmed by ""Frauenklöster""' in exported(catalog, "csv")
    assert "confirmed by: Frauenklöster" in exported(catalog, "marcxml")
    assert f"044L/09 $7gnd/{MONASTERY}$aKloster$kmaschinell" in exported(catalog, "pica")
    page = create_app(catalog).test_client().get("/titles/b?lang=en").text
    assert "The title names it: “Frauenklöster”" in page
    query = """PREFIX ce: <urn:catalog-enrich:ontology#> SELECT ?words { ?title ce:confirmation
        [ ce:confirmedBy ?words ; ce:assignment [ ce:part true ] ] }"""
    with Catalog(catalog) as opened:
        found = {row[0].value for row in opened.generation.graph.query(query)}
    assert found == {"Klöster", "Frauenklöster", "Burgen", "Burg", "Kloster"}


def test_a_search_finds_the_position_and_the_titles_by_both_sources(catalog):
    with Catalog(catalog) as opened:
        assert opened.search_positions("Kloster").total == 1
        assert opened.search(chosen={"source": ["machine-made"]}).total == 4
    edit(catalog, "Ges 200 - Ges 299", with_scope("part"))
    with Catalog(catalog) as opened:
        assert opened.search(chosen={"source": ["shelf"]}).total == 4


def test_new_words_redo_a_title_and_a_volume_goes_by_its_parent(catalog, tmp_path):
    volume = "003@ $0v\n002@ $0Afu\n036D $9e$l2\n209A/01 $aGes 220$x00\n\n"
    named = pica_title("w", "036D $9e$l3", mark="Ges 220", title="Register")
    run(catalog, [written(tmp_path / "volumes.pp", volume + named)])
    assert added(titles(catalog)["v"]) == [BAVARIA]
    run(catalog, [written(tmp_path / "e.pp", pica_title("e", mark="Ges 220", title="Burgen"))])
    found = titles(catalog)
    assert [added(found[each]) for each in "evw"] == [[BAVARIA, CASTLE]] * 2 + [[BAVARIA]]
    assert_as_if_rebuilt(catalog)


def test_a_heading_for_the_whole_wins_over_a_nearer_one_for_a_part(catalog):
    with Catalog(catalog) as opened:
        whole = opened.trees.position("shelf", "Ges 220").headings[0].with_scope("whole")
    edit(catalog, "Ges 200 - Ges 299", lambda one: replace(one, headings=(whole,)))
    title = titles(catalog)["a"]
    assert [(s["gnd"], s["from"]) for s in title["subjects"]] == [(MONASTERY, "Ges 200 - Ges 299")]
    assert title["machine_made"] == []


def test_an_own_rule_that_passes_everything_leaves_part_headings_alone(catalog, tmp_path):
    (tmp_path / "rules").mkdir()
    rule = "SELECT * { ?assignment <urn:catalog-enrich:ontology#headingOf> ?position }"
    written(tmp_path / "rules/headings.rq", rule)
    run(catalog, rules=tmp_path / "rules")
    assert [added(titles(catalog)[each]) for each in "ae"] == [[MONASTERY], []]


def test_what_a_program_gave_a_position_is_machine_made_and_not_learnt_from(catalog):
    def unchecked(one):
        heading = replace(one.headings[0].with_scope("whole"), machine_made=True)
        return replace(
            one, headings=(heading,), classes=(PositionClass("15.48", machine_made=True),)
        )

    edit(catalog, "Ges 220", unchecked)
    assert titles(catalog)["e"]["machine_made"] == [1]
    assert "$a15.48$kmaschinell" in exported(catalog, "pica")
    with Catalog(catalog) as opened:
        assert not any(Scheme("bk").answers(title) for title in opened.titles())
    checked = edit(catalog, "Ges 220", lambda one: replace(one, classes=(PositionClass("15.48"),)))
    assert checked.changed == 6
    with Catalog(catalog) as opened:
        assert all(Scheme("bk").answers(title) for title in opened.titles())


def test_a_field_that_came_back_is_marked_once_its_heading_is_for_a_part(catalog, tmp_path):
    edit(catalog, "Ges 220", with_scope("whole"))
    run(catalog, [written(tmp_path / "back.pp", exported(catalog, "pica"))])
    edit(catalog, "Ges 220", with_scope("part"))
    fields = [line for line in exported(catalog, "pica").splitlines() if MONASTERY in line]
    assert [field[:4] for field in fields] == ["044L"] * 3


def test_a_tree_without_part_headings_needs_no_dictionary(tmp_path):
    script = (
        "import sys, enrich; catalog, titles, tree = sys.argv[1:];"
        "enrich.run(catalog, [titles], [enrich.TreeFile('ark', tree)], workers=1);"
        "sys.exit('simplemma' in sys.modules)"
    )
    files = tmp_path / "catalog", ARK / "titles.pica3", ARK / "tree.pica3"
    subprocess.run([sys.executable, "-c", script, *files], check=True)
