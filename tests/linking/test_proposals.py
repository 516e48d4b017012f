import json
import shutil

import pytest
from click.testing import CliRunner

from enrich import Catalog, ChangePosition, TreeFile, Undo, edit, link, run
from enrich.cli import cli
from enrich.editing.operations import DecideProposals, ProposalDecision
from enrich.errors import NotFoundError
from enrich.identifiers import is_valid_gnd
from enrich.linking.proposals import propose
from enrich.linking.suggestions import propose_headings
from enrich.suggest.suggestion import TooLittleDataError

ENTITIES = {
    "s": "SubjectHeading",
    "g": "PlaceOrGeographicName",
    "p": "Person",
    "k": "CorporateBody",
    "w": "Work",
}
# A made-up GND: type, name, variant, subject category.
RECORDS = [
    *(f"s|{name}||" for name in ("Vögel", "Land", "Landwirtschaft", "Forstwirtschaft", "sagen")),
    *(f"s|{name}||" for name in ("Sage", "Geschichte", "Chemie", "Organische Chemie", "Bund")),
    *(f"s|{name}||" for name in ("Anorganische Chemie", "Bibliografie", "Wörterbuch", "Autor")),
    *(f"s|{name}||" for name in ("Bodengenetik", "Bodensystematik", "Eulen", "Beobachtung")),
    *(f"s|{name}||" for name in ("Forschung und Entwicklung", "Forschung", "Tiere", "Allgemeines")),
    *(f"s|{name}||" for name in ("Kloster", "Kloster (Bauwerk)", "Essen", "Norwegen (Motiv)")),
    *(f"s|{name}||" for name in ("Krebs (Medizin)", "Krebs (Sternbild)", "Zelle (Biologie)")),
    *(f"s|{name}||" for name in ("Zelle (Gefängnis)", "Burg")),
    "s|Fische|Ichthyologie|",
    "s|Bank||10.9b",
    "s|Bank (Möbel)||13.6",
    "s|Kunsthandwerk||13.6",
    *(f"g|{name}||" for name in ("Norwegen", "Schweden", "Köln", "Bonn", "Essen")),
    "p|Goethe, Johann Wolfgang von||",
    "p|Burg||",
    "k|Archive||",
    "k|Verein Deutscher Ingenieure||",
    "w|Geschichte der Chemie||",
    "w|Chemie||",
]
VALID = filter(is_valid_gnd, map(str, range(100_000_000, 100_001_000)))
NUMBERS = {tuple(each.split("|")[:2]): next(VALID) for each in RECORDS}
BIRDS, FISH, OWLS, WATCHING, CELL = (
    NUMBERS["s", name] for name in ("Vögel", "Fische", "Eulen", "Beobachtung", "Zelle (Biologie)")
)

# The sure proposals of a caption; a part heading has a "+".
CAPTIONS = {
    "Fische": {"Fische"},
    "Ichthyologie": {"Fische"},
    "Sagen": {"Sage"},
    "Burgen (allgemein)": {"Burg"},
    "Land- und Forstwirtschaft": {"+Landwirtschaft", "+Forstwirtschaft"},
    "Bodengenetik und -systematik": {"+Bodengenetik", "+Bodensystematik"},
    "Organische und anorganische Chemie": {"+Organische Chemie", "+Anorganische Chemie"},
    "Vögel. Fische": {"+Vögel", "+Fische"},
    "Vögel, Sonstiges": {"+Vögel"},
    "Geschichte der Chemie": {"Geschichte", "Chemie"},
    "Geschichte der organischen Chemie": {"Geschichte", "Organische Chemie"},
    "Geschichte Norwegens und Schwedens": {"Geschichte", "+Norwegen", "+Schweden"},
    "Forschung und Entwicklung": {"Forschung und Entwicklung"},
    "Chemie: Sonstiges": {"Chemie"},
    "Tiere ohne Vögel": {"Tiere"},
    "Tiere (außer Vögel und Fische)": {"Tiere"},
    "Spezielle Bibliographien": {"Bibliografie"},
    "Norwegen": {"Norwegen"},
    "Klöster": {"Kloster"},
    "Krebs <Medizin>": {"Krebs (Medizin)"},
    "Verein Deutscher Ingenieure": {"Verein Deutscher Ingenieure"},
    "Allgemeines": set(),
    "Einzelne Autoren": set(),
    "Bund der Autoren": set(),
    "Archive": set(),
    "Krebs": set(),
    "Essen": set(),
    "Johann Wolfgang von Goethe": set(),
    ", - ; ( {0} /": set(),
}
TREE = (
    "notation,label,parent,headings,gnd\n"
    + "".join(f'c {n},"{caption}",,,\n' for n, caption in enumerate(CAPTIONS, 1))
    + f"""m 1,Medizin,,,
m 2,Krebs,m 1,,
k 1,Kunsthandwerk,,,
k 2,Bank,k 1,,
o 1,Städte,,,
o 2,Köln,o 1,,
o 3,Bonn,o 1,,
o 4,Essen,o 1,,
t 1,Gemäuer,,Kloster (Bauwerk)$T,
v 1,Vögel,,,{BIRDS}
v 2,Vögel,v 1,,
v 3,Fische,,,{BIRDS}
z 1,Lebewesen,,,
z 10,Gefiederte,z 1,,
z 20,Zellen,z 1,,
z 30,Chemie,,,
y 1,Flossenträger,,,
"""
)
TITLES = [
    *[("z 10", "Eulen im Wald", [BIRDS, OWLS])] * 2,
    *[("z 10", "Beobachtung im Feld", [BIRDS])] * 9,
    *[("z 10", "Beobachtung am Nest", [BIRDS, WATCHING])] * 1,
    *[("z 10", "Ein Buch", [BIRDS, WATCHING])] * 1,
    *[("z 20", "Ein Buch", [CELL])] * 2,
    *[("z 30", "Ein Buch", [NUMBERS["s", "Land"]]), ("z 30", "Ein Buch", [FISH])] * 10,
    ("z 30", "Ein Buch", [OWLS]),
    ("z 10", "Die Eulen Europas", []),
]


def turtle():
    yield "@prefix gndo: <https://d-nb.info/standards/elementset/gnd#> .\n"
    for kind, name, variant, category in (each.split("|") for each in RECORDS):
        entity = ENTITIES[kind]
        yield f"<https://d-nb.info/gnd/{NUMBERS[kind, name]}> a gndo:{entity} ;"
        if variant:
            yield f'gndo:variantNameForThe{entity} "{variant}" ;'
        if category:
            uri = f"https://d-nb.info/standards/vocab/gnd/gnd-sc#{category}"
            yield f"gndo:gndSubjectCategory <{uri}> ;"
        yield f'gndo:preferredNameForThe{entity} "{name}" .\n'


def records():
    for number, (mark, title, headings) in enumerate(TITLES):
        yield f"003@ $0t{number}\n021A $a{title}\n"
        yield from (f"044K $7gnd/{gnd}\n" for gnd in headings)
        yield "045Q/01 $a42.83\n" if mark == "z 10" and headings else ""
        yield f"101@ $a11\n203@/01 $0{number}\n209A/01 $a{mark}$x00\n\n"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("linking")
    for name, text in [("titles.pp", records()), ("tree.csv", TREE), ("gnd.ttl", turtle())]:
        (folder / name).write_text("".join(text))
    files = [folder / "titles.pp", folder / "gnd.ttl"]
    run(folder / "catalog", files, [TreeFile("generic", folder / "tree.csv")], workers=1)
    return folder


@pytest.fixture(scope="module")
def proposed(folder):
    return proposals_in(folder / "catalog")


@pytest.fixture
def catalog(folder, tmp_path):
    return shutil.copytree(folder / "catalog", tmp_path / "catalog")


def proposals_in(path):
    with Catalog(path) as opened:
        return {each.id: each.proposals for each in propose(opened, "generic")}


def sure(proposals):
    return {"+" * (p.scope == "part") + (p.bk or p.label) for p in proposals if p.sure}


@pytest.mark.parametrize(("number", "caption"), list(enumerate(CAPTIONS, 1)))
def test_captions(proposed, number, caption):
    assert sure(proposed[f"c {number}"]) == CAPTIONS[caption]


def test_undecided_namesakes_and_persons_are_offered(proposed):
    def labels(caption):
        return {each.label for each in proposed[f"c {list(CAPTIONS).index(caption) + 1}"]}

    assert labels("Krebs") == {"Krebs (Medizin)", "Krebs (Sternbild)"}
    assert labels("Johann Wolfgang von Goethe") == {"Goethe, Johann Wolfgang von"}


def test_the_surroundings_decide_between_namesakes(proposed):
    assert sure(proposed["m 2"]) == {"Krebs (Medizin)"}
    assert sure(proposed["k 2"]) == {"Bank (Möbel)"}
    assert [each.gnd for each in proposed["o 4"] if each.sure] == [NUMBERS["g", "Essen"]]
    assert sure(proposed["z 20"]) == {"Zelle (Biologie)"}


def test_a_text_heading_gets_its_number_and_keeps_its_scope(proposed):
    assert sure(proposed["t 1"]) == {"+Kloster (Bauwerk)"}
    assert proposed["t 1"][0].replaces == "Kloster (Bauwerk)"


def test_the_titles_give_whole_and_part_headings_and_a_class(proposed):
    assert sure(proposed["z 10"]) == {"Vögel", "+Eulen", "42.83"}
    assert "13 of the 13 titles" in next(p.because for p in proposed["z 10"] if p.gnd == BIRDS)


def test_a_large_branch_does_not_decide_for_its_parent(proposed):
    assert not [each for each in proposed["z 1"] if each.gnd]


def test_a_topic_that_the_titles_lack_is_for_a_part(proposed):
    assert sure(proposed["z 30"]) == {"+Chemie"}


def test_what_librarians_gave_counts(proposed):
    assert proposed["v 1"] == proposed["v 2"] == []
    assert [(each.gnd, each.sure) for each in proposed["v 3"]] == [(FISH, False)]


def test_a_concordance_gives_by_its_kind(catalog, tmp_path):
    rows = [(FISH, "exact"), (OWLS, "narrow"), (BIRDS, "related")]
    path = tmp_path / "generic_gnd.csv"
    path.write_text("fromNotation;toNotation;type\n" + "".join(f"y 1;{g};{m}\n" for g, m in rows))
    result = CliRunner().invoke(cli, ["run", str(path), "--catalog", str(catalog)])
    assert result.exit_code == 0, result.output
    found = [(each.gnd, each.scope, each.sure) for each in proposals_in(catalog)["y 1"]]
    assert found == [(FISH, "whole", True), (OWLS, "part", True), (BIRDS, "search", False)]


def test_accepting_is_one_edit_that_lasts_and_can_be_undone(folder, catalog, proposed, tmp_path):
    assert link(catalog, "generic", accept=True, dry_run=True).outcome.report.changed
    assert proposals_in(catalog) == proposed

    entry = link(catalog, "generic", accept=True).outcome.report.entry
    assert link(catalog, "generic", accept=True).outcome is None
    (tmp_path / "tree.csv").write_text(TREE + "n 1,Neues,,,\n")
    run(catalog, [], [TreeFile("generic", tmp_path / "tree.csv")], workers=1)
    with Catalog(catalog) as opened:
        added = opened.title(f"t{len(TITLES) - 1}").added_subjects
        assert {(each.gnd, each.machine_made) for each in added} == {(BIRDS, True), (OWLS, True)}
        place = list(CAPTIONS).index("Spezielle Bibliographien") + 1
        assert opened.trees.position("generic", f"c {place}").headings[0].reference.kind == "form"

    edit(catalog, Undo(entry))
    assert proposals_in(catalog) == proposed | {"n 1": []}


def test_what_was_refused_or_removed_is_not_proposed_again(catalog):
    edit(catalog, DecideProposals("generic", [ProposalDecision("c 1", FISH)]))
    edit(catalog, ChangePosition("generic", "v 1", remove_headings=[BIRDS]))
    found = proposals_in(catalog)
    assert found["c 1"] == found["v 1"] == []
    edit(catalog, Undo())
    edit(catalog, Undo())
    assert sure(proposals_in(catalog)["c 1"]) == {"Fische"}


def test_the_command(catalog):
    def call(*options):
        return CliRunner().invoke(cli, ["link", "generic", "--catalog", str(catalog), *options])

    summary = call()
    assert summary.stdout.index("z 30 Chemie (21 titles)") < summary.stdout.index("z 10 Gef")
    assert "enrich harvest gnd-dumps" in summary.stderr
    lines = [json.loads(line) for line in call("--accept", "--json").stdout.splitlines()]
    birds = next(each for each in lines if each["id"] == "z 10")
    assert list(birds) == ["id", "notation", "label", "titles", "proposals"]
    assert birds["titles"] == 14
    rest = ("label", "scope", "score", "sure", "because")
    assert {tuple(each) for each in birds["proposals"]} == {("gnd", *rest), ("bk", *rest)}
    assert "No proposal is sure" in call("--accept").stdout


def test_suggestions_score_a_part_heading_low(folder):
    with Catalog(folder / "catalog") as opened:
        found = {at.id: each for at, each in propose_headings(opened, "generic")}
    assert [(each.gnd, each.score > 0.5) for each in found["z 10"][:2]] == [
        (BIRDS, True),
        (OWLS, False),
    ]


def test_bad_input(folder):
    run(folder / "bare", [], [TreeFile("generic", folder / "tree.csv")], workers=1)
    with Catalog(folder / "bare") as opened:
        with pytest.raises(NotFoundError, match="has generic"):
            propose(opened, "bk")
        with pytest.raises(TooLittleDataError, match="no title in generic has a GND heading"):
            next(propose_headings(opened, "generic"))
