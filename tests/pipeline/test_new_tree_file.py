"""A new tree file redoes only what differs, and gives what a rebuild gives."""

import pytest

from enrich import Catalog, TreeFile, run
from enrich.catalog.writer import CatalogWriter
from enrich.pipeline.change import changing
from tests.support import ARK, ark_position, assert_as_if_rebuilt, pica_title, state, written

TREE = (ARK / "tree.pica3").read_text()
CHURCH = "590 !104731745!Kirche ; ID: gnd/4030702-5"


@pytest.fixture
def redone(monkeypatch):
    """For each run or change that made a generation, its number of stale titles, or "all"."""
    found, commit, start = [], CatalogWriter.commit, CatalogWriter.start_generation

    def starting(self, *arguments, empty):
        self.was_empty = empty
        return start(self, *arguments, empty=empty)

    def committing(self):
        if hasattr(self, "was_empty"):
            found.append("all" if self.was_empty else self.records.count_stale())
        commit(self)

    monkeypatch.setattr(CatalogWriter, "start_generation", starting)
    monkeypatch.setattr(CatalogWriter, "commit", committing)
    return found


def load(catalog, text, profile="ark", name="tree.txt", **options):
    return run(catalog, trees=[TreeFile(profile, written(catalog.parent / name, text))], **options)


def positions(catalog, identifier):
    with Catalog(catalog) as opened:
        return [position for _, position in opened.title(identifier).positions]


def concepts(*notations, label="Fächer"):
    scheme = "https://example.org/s"
    lines = [
        "@prefix : <http://www.w3.org/2004/02/skos/core#> .",
        f'<{scheme}> a :ConceptScheme ; :prefLabel "{label}" .',
        *(f'<{scheme}/{n}ä> a :Concept ; :notation "{n}" ; :prefLabel "Fach" .' for n in notations),
    ]
    return "\n".join(lines) + "\n"


@pytest.mark.parametrize(
    ("old", "new", "titles"),
    [(CHURCH, CHURCH + "$N", 3), ("453 Kirchen\n", "453 Gotteshäuser\n680 Neu\n", 0)],
)
def test_a_file_and_its_undo_redo_only_the_titles_concerned(ark, redone, old, new, titles):
    before = state(ark)
    report = load(ark, TREE.replace(old, new))
    assert state(ark) != before
    with changing(ark) as change:
        change.undo_run(report.entry)
        change.finish("an undo", kind="undo")
    assert (report.changed, redone) == (titles, [titles, titles])
    assert state(ark) == before


def test_another_setting_or_very_many_differences_redo_everything(ark, redone):
    load(ark, TREE, owner="99")
    added = (ark_position(f"7{n:08}", f"009.{n:03}", f"A {n}") for n in range(1, 502))
    load(ark, TREE + "\n" + "".join(added))
    assert redone == ["all", "all"]


def test_of_two_equal_ranges_the_one_that_now_comes_first_takes_the_titles(tmp_path, redone):
    catalog, marks = tmp_path / "catalog", {"700000001": "A 1 – A 9", "700000002": "A 1 – A 9"}

    def tree(order):
        return "".join(ark_position(n, f"00{i}", marks[n]) for i, n in enumerate(order, 1))

    run(catalog, [written(tmp_path / "titles.pp", pica_title("1", mark="A 5"))])
    for order in (list(marks), list(reversed(marks))):
        load(catalog, tree(order))
        assert positions(catalog, "1") == order[:1]
    assert redone[-1] == 1
    assert_as_if_rebuilt(catalog)


def test_a_new_concept_takes_the_titles_that_name_its_uri(tmp_path, redone):
    catalog, number = tmp_path / "catalog", '<controlfield tag="001">{}</controlfield>'
    field = '<datafield tag="{}" ind1=" " ind2=" "><subfield code="{}">{}</subfield>{}</datafield>'
    link = '<subfield code="2">own</subfield><subfield code="0">http://example.org/s/{}%C3%A4</subfield>'
    records = (
        f"<record><leader>00000nam a2200000 c 4500</leader>{number.format(n)}"
        f"{field.format(245, 'a', 'Titel', '')}"
        f"{field.format('084', 'a', 'x', link.format(n))}</record>"
        for n in "AB"
    )
    collection = (
        f'<collection xmlns="http://www.loc.gov/MARC21/slim">{"".join(records)}</collection>'
    )
    run(catalog, [written(tmp_path / "titles.xml", collection)])
    load(catalog, concepts("A"), "generic", "tree.ttl")
    assert (positions(catalog, "A"), positions(catalog, "B")) == (["A"], [])
    load(catalog, concepts("A", "B"), "generic", "tree.ttl")
    assert positions(catalog, "B") == ["B"]
    assert redone[-1] != "all"
    assert_as_if_rebuilt(catalog)


def test_a_new_label_of_the_tree_reaches_the_graph(ark, redone):
    for label in ("Fächer", "Sachgruppen"):
        load(ark, concepts("A", label=label), "generic", "tree.ttl")
    labels = [quad for quad in state(ark)["graph"] if "Fächer" in quad or "Sachgruppen" in quad]
    assert ["Sachgruppen" in quad for quad in labels] == [True]
    assert redone == ["all", 0]


def test_a_second_term_of_one_name_gives_what_a_rebuild_gives(tmp_path, redone):
    catalog, field = (
        tmp_path / "catalog",
        "### 00001nM2.01200024      h\n001 1\n331 T\nTHS $aBank\n",
    )
    run(catalog, [written(tmp_path / "titles.mab", field.replace("$", "\x1f"))])
    found = []
    for names in (["b"], ["a", "b"], ["b", "c"], ["c"]):
        terms = (f'<https://example.org/{n}> a :Concept ; :prefLabel "Bank" .\n' for n in names)
        text = "@prefix : <http://www.w3.org/2004/02/skos/core#> .\n" + "".join(terms)
        run(catalog, thesauri=[("t", written(tmp_path / "t.ttl", text))])
        found.append(positions(catalog, "1"))
        assert_as_if_rebuilt(catalog)
    assert all(found)
    assert "all" not in redone[3::2]


def test_the_list_of_unplaced_titles_is_written_anew_only_if_it_would_differ(ark, monkeypatch):
    file = ark / "reports" / "unplaced.csv"
    listed = file.read_bytes()
    file.write_text("spoilt by a spreadsheet")
    run(ark)
    assert file.read_bytes() == listed
    with monkeypatch.context() as patched:
        patched.delattr("enrich.catalog.enrichments.EnrichmentTable.unplaced")
        load(ark, TREE.replace(CHURCH, CHURCH + "$N"))
    assert file.read_bytes() == listed
    load(ark, TREE.replace("\n453 ", "\n453 Neu: "))
    assert b"Neu: " in file.read_bytes()
    run(ark, [written(ark.parent / "new.pp", pica_title("1", title="Ohne Signatur"))])
    assert b"Ohne Signatur" in file.read_bytes()
