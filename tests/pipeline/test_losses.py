"""Losses are counted and refused, damaged tree files replace nothing, and runs are undone."""

import gzip
import io
import json
import zipfile

import openpyxl
import pytest

from enrich import Catalog, ChangePosition, ChangeTitle, DeletePosition, TreeFile, Undo, edit, run
from enrich.errors import ConfigError, EditError, InputError, LossError
from tests.support import ARK, ark_position, enrich, pica_title, state, titles, written

MAYER, CHURCH = "421599901", "57193644X"
TREE = (ARK / "tree.pica3").read_text()
NOTATIONS = [f"A {number}" for number in range(1, 9)]
SKOS = "http://www.w3.org/2004/02/skos/core#"


def without(tmp_path, identifier):
    records = [each for each in TREE.split("\n\n") if f"797 {identifier}" not in each]
    return written(tmp_path / "less.pica3", "\n\n".join(records) + "\n")


def given(catalog, key, field):
    return {
        (identifier, each[field] or each["label"])
        for identifier, title in titles(catalog).items()
        for each in title[key]
    }


def findings(catalog):
    with Catalog(catalog) as opened:
        return [each.message for each in opened.trees.findings("ark")]


def test_the_report_counts_what_titles_no_longer_have(ark, tmp_path):
    headings, classes = given(ark, "subjects", "gnd"), given(ark, "classes", "notation")
    report = run(ark, trees=[TreeFile("ark", without(tmp_path, CHURCH))])
    assert report.headings_lost == len(headings - given(ark, "subjects", "gnd")) > 0
    assert report.classes_lost == len(classes - given(ark, "classes", "notation"))


@pytest.mark.parametrize("dry_run", [[], ["--dry-run"]])
def test_a_loss_past_the_limit_fails_and_changes_nothing(ark, dry_run):
    before = state(ark)
    result = enrich("run", "--catalog", ark, "--remove-tree", "ark", "--max-loss", 99, *dry_run)
    assert result.exit_code == 1
    assert "34 headings and 11 classes, 100.0% of the 45" in result.stderr
    assert state(ark) == before
    result = enrich("run", "--catalog", ark, "--remove-tree", "ark", "--max-loss", 100, *dry_run)
    assert result.exit_code == 0
    assert "lose 34 headings" in result.stderr
    assert "34  headings lost" in result.stdout


def test_a_limit_must_be_a_percentage(ark):
    with pytest.raises(ConfigError, match="from 0 to 100"):
        run(ark, max_loss=float("nan"))


def test_a_heading_that_gains_its_number_or_is_redirected_is_no_loss(tmp_path):
    catalog = tmp_path / "catalog"

    def load(heading, *files):
        tree = written(tmp_path / "t.pica3", ark_position("1", "001", "Aa 1 - Aa 9", heading))
        return run(catalog, files, [TreeFile("ark", tree)], max_loss=0)

    book = written(tmp_path / "b.pp", pica_title("123", mark="Aa 5"))
    assert load("590 Schweiz", book).headings_added == 1
    assert load("590 Schweiz ; ID: gnd/4053881-3").changed == 1
    redirect = """@prefix gndo: <https://d-nb.info/standards/elementset/gnd#> .
        <https://d-nb.info/gnd/4002851-3> a gndo:SubjectHeading ; gndo:gndIdentifier "4002851-3" ;
        gndo:preferredNameForTheSubjectHeading "Helvetien" ;
        gndo:deprecatedUri "https://d-nb.info/gnd/4053881-3" ."""
    load("590 Schweiz ; ID: gnd/4053881-3", written(tmp_path / "gnd.ttl", redirect))
    assert given(catalog, "subjects", "gnd") == {("123", "4002851-3")}
    with pytest.raises(LossError, match="1 heading and 0 classes"):
        load("590 Kirchenbau ; ID: gnd/4030702-5")


def workbook():
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in [("notation", "label"), *((each, f"Stelle {each}") for each in NOTATIONS)]:
        book.active.append(row)
    book.save(data)
    return data.getvalue()


def zipped(data):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("tree.csv", data)
    return packed.getvalue()


def joined(template, start="", end=""):
    """The template for each position: ^ is its notation, and ~ its number."""
    rows = (template.replace("^", each).replace("~", each[2:]) for each in NOTATIONS)
    return (start + "".join(rows) + end).encode()


CSV = joined('"^","Stelle ^"\n', "notation,label\n")
CONCEPTS = [{"uri": f"x:{n[2:]}", "notation": [n], "prefLabel": {"de": n}} for n in NOTATIONS]
# Each file, and the text behind whose last occurrence it is cut off.
FILES = {
    "pica3": (
        joined("797 10~\n005 Trv\n009 00~\n153 ^\n453 Stelle ^\n995 vt\n\n"),
        b"153 A 6\n453 St",
    ),
    "pica3-id": (joined("797 10~\n005 Trv\n009 00~\n153 ^\n453 Stelle ^\n\n"), b"797 106"),
    "pica": (
        joined("002@ $0Tkv\n003@ $010~\n045A $a^$jStelle ~\n\n"),
        b"A 6$jSt",
    ),
    "marcxml": (
        joined(
            '<record><leader>00000nw  a2200000n  4500</leader><datafield tag="153" ind1=" " '
            'ind2=" "><subfield code="a">^</subfield></datafield></record>\n',
            '<collection xmlns="http://www.loc.gov/MARC21/slim">',
            "</collection>",
        ),
        b"A 6</subfield></datafield></record>\n",
    ),
    "rdfxml": (
        joined(
            '<s:Concept r:about="x:~"><s:notation>^</s:notation></s:Concept>\n',
            f'<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:s="{SKOS}">',
            "</r:RDF>",
        ),
        b"A 6</s:notation></s:Concept>\n",
    ),
    "turtle": (joined('<x:~> a s:Concept ; s:notation "^" .\n', f"@prefix s: <{SKOS}> .\n"), b'6"'),
    "json": (json.dumps(CONCEPTS).encode(), b'"A 6"}}'),
    "ndjson": ("\n".join(map(json.dumps, CONCEPTS)).encode(), b'"x:6"'),
    "csv-quote": (CSV, b'6","St'),
    "csv": (CSV.replace(b'"', b""), b"6,St"),
    "xlsx": (workbook(), b"xl/styles"),
    "gzip": (gzip.compress(CSV, 0), b'Stelle A 6"\n'),
    "zip": (zipped(CSV), b'Stelle A 6"\n'),
    "empty": (CSV, None),
}


@pytest.mark.parametrize("format", FILES)
def test_a_file_that_is_cut_off_replaces_no_tree(tmp_path, format):
    (data, end), file, catalog = FILES[format], tmp_path / "tree", tmp_path / "catalog"
    file.write_bytes(data)
    size = run(catalog, trees=[TreeFile("ark", file)]).trees["ark"].positions
    file.write_bytes(data[: data.rindex(end) + len(end)] if end else b"")
    with pytest.raises(InputError):
        run(catalog, trees=[TreeFile("ark", file)])
    with Catalog(catalog) as opened:
        assert opened.trees.size("ark") == size >= len(NOTATIONS)


def test_a_whole_file_needs_no_line_break_at_its_end(ark, tmp_path):
    file = without(tmp_path, CHURCH)
    written(file, file.read_text().rstrip())
    assert run(ark, trees=[TreeFile("ark", file)]).headings_lost


def test_undo_brings_back_the_tree_with_earlier_and_later_edits(ark, tmp_path):
    original = state(ark)
    early = edit(ark, DeletePosition("ark", "500000077")).report.entry
    edited = state(ark)
    less = run(ark, trees=[TreeFile("ark", without(tmp_path, CHURCH))], owner="99").entry
    gone = run(ark, remove_trees=["ark"]).entry
    with pytest.raises(EditError, match=f"run {gone} changed the same tree"):
        edit(ark, Undo(less))
    edit(ark, Undo(gone))
    edit(ark, Undo(less))
    assert state(ark) == edited
    with pytest.raises(EditError, match="undone already"):
        edit(ark, Undo(less))
    edit(ark, Undo(early))
    assert state(ark) == original
    same = run(ark, trees=[TreeFile("ark", ARK / "tree.pica3")]).entry
    with pytest.raises(EditError, match="keeps no trees"):
        edit(ark, Undo(same))


def test_undo_keeps_an_edit_made_after_the_run_and_removes_an_added_tree(ark, tmp_path):
    number = run(ark, trees=[TreeFile("ark", without(tmp_path, CHURCH))]).entry
    edit(ark, ChangePosition("ark", "500000077", label="Gotteshäuser"))
    edit(ark, Undo(number))
    with Catalog(ark) as opened:
        assert opened.trees.position("ark", CHURCH)
        assert opened.trees.position("ark", "500000077").label == "Gotteshäuser"
    number = run(ark, trees=[TreeFile("ark", ARK / "tree.pica3", "second")]).entry
    report = edit(ark, Undo(number)).report
    assert (list(report.trees), report.headings_lost, report.titles) == (["ark"], 0, 14)


def test_a_place_by_hand_that_a_new_file_lacks_is_a_finding_until_it_is_removed(ark, tmp_path):
    other = next(each for each in titles(ark) if each != MAYER)
    edit(ark, ChangeTitle(other, add_positions=[CHURCH]))
    result = enrich("run", "--catalog", ark, "--tree", f"ark={without(tmp_path, CHURCH)}")
    message = f"Title {other} was put at {CHURCH} by hand"
    assert message in result.stderr
    assert any(message in each for each in findings(ark))
    edit(ark, ChangeTitle(other, remove_positions=[CHURCH]))
    assert not any(message in each for each in findings(ark))


def test_a_notation_by_hand_that_leads_nowhere_is_a_finding(tmp_path):
    catalog = tmp_path / "catalog"
    first, second = ark_position("1", "001", "Aa 1 - Aa 9"), ark_position("2", "002", "Bb 1 - Bb 9")
    book = written(tmp_path / "b.pp", pica_title("123", mark="Aa 5"))
    run(catalog, [book], [TreeFile("ark", written(tmp_path / "t", first + second))])
    edit(catalog, ChangeTitle("123", add_notations=["Bb 3"]))
    assert not any("by hand" in each for each in findings(catalog))
    run(catalog, trees=[TreeFile("ark", written(tmp_path / "t", first))])
    assert "Title 123 was given Bb 3 by hand" in findings(catalog)[0]
