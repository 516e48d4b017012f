import json
from random import Random

import pytest
from click.testing import CliRunner

from enrich import Catalog, Listener, suggester_for
from enrich.cli.suggest import command
from enrich.derive.evaluation import evaluate
from enrich.derive.review import Verdict, review
from enrich.derive.run import derive
from enrich.suggest.suggester import TooLittleDataError
from tests.derive.made_up import SHELF, derived, load, record, shown, waiting

LAW, INHERITANCE = "4048737-4", "4015152-9"  # what the shelf passes down
WILL, MONASTERY, BIRDS, CRIME = "4059555-9", "4073868-1", "4063673-2", "4057795-8"
NAMES = {WILL: "Testament", MONASTERY: "Kloster", BIRDS: "Vögel", CRIME: "Strafrecht"}
NAMES[INHERITANCE] = "Erbrecht"
FILLERS = ("Studien", "Skizzen", "Briefe", "Notizen", "Fragmente", "Aufsätze")
OLD = [
    record("will", "Vom Testament", mark="A 1"),
    record("abbey", "Die Frauenklöster am Rhein"),
    record("placed", "Briefe", mark="A 2"),
    record("classed", "Notizen", rvk=["WS 6000"]),
    record("nothing", "Zwiebeln"),
    record("has one", "Das Kloster", gnd=[BIRDS]),
]


def indexed(count):
    """Titles whose headings go with a word, a position or a class."""
    random = Random(1)
    kinds = [
        ("{} zum Testament", [WILL, INHERITANCE], {"mark": "A 1"}),
        ("{} über das Kloster", [MONASTERY], {}),
        ("{}", [CRIME], {"mark": "A 2"}),
        ("{}", [BIRDS], {"rvk": ["WS 6000"]}),
    ]
    for number in range(count):
        words, headings, place = kinds[number % len(kinds)]
        more = [f"044K $7gnd/{each}$a{NAMES[each]}" for each in headings]
        yield record(f"t{number}", words.format(random.choice(FILLERS)), more=more, **place)


def make(folder):
    return load(folder, [*indexed(240), *OLD], trees={"generic:shelf": SHELF})


@pytest.fixture(scope="module")
def catalog(tmp_path_factory):
    return make(tmp_path_factory.mktemp("headings"))


def suggested(catalog, folder, records):
    (folder / "new.pp").write_text("".join(records), encoding="utf-8")
    arguments = [folder / "new.pp", "--scheme", "gnd", "--json", "--catalog", catalog]
    result = CliRunner().invoke(command, list(map(str, arguments)))
    assert result.exit_code == 0, result.output
    return {
        (each := json.loads(line))["id"]: each["suggestions"] for line in result.stdout.splitlines()
    }


def test_headings_come_from_words_positions_and_classes(catalog, tmp_path):
    found = suggested(catalog, tmp_path, OLD)
    assert {id: [s["id"] for s in each[:1]] for id, each in found.items()} == {
        "will": [WILL],
        "abbey": [MONASTERY],
        "placed": [CRIME],
        "classed": [BIRDS],
        "nothing": [],
        "has one": [MONASTERY],
    }
    assert found["abbey"][0]["label"] == "Kloster"
    assert 'The title names it ("Frauenklöster")' in found["abbey"][0]["because"]
    assert "60 of 60 titles with the position A 2 of shelf" in found["placed"][0]["because"]
    assert "60 of 60 titles with RVK WS" in found["classed"][0]["because"]


def test_what_a_title_has_or_inherits_is_not_proposed(catalog, tmp_path):
    records = [
        record("bare", "Vom Testament"),
        record("inherits", "Vom Testament", mark="A 1"),
        record("has", "Vom Testament", gnd=[WILL]),
    ]
    found = suggested(catalog, tmp_path, records)
    likely = {id: {s["id"] for s in each if s["score"] > 0.3} for id, each in found.items()}
    assert likely == {"bare": {WILL, INHERITANCE}, "inherits": {WILL}, "has": {INHERITANCE}}


def test_a_title_does_not_vouch_for_itself(catalog, tmp_path):
    found = suggested(catalog, tmp_path, [record("t2", "Briefe", mark="A 2")])
    assert "59 of 59 titles with the position" in found["t2"][0]["because"]
    assert "(t2)" not in found["t2"][0]["because"]


def test_the_kept_model_gives_the_same_and_a_damaged_one_is_replaced(catalog, tmp_path):
    first = suggested(catalog, tmp_path, OLD)
    (path,) = (catalog / "models").glob("gnd-*.npz")
    written = path.stat().st_mtime_ns
    assert suggested(catalog, tmp_path, OLD) == first
    assert path.stat().st_mtime_ns == written
    path.write_bytes(path.read_bytes()[:500])
    assert suggested(catalog, tmp_path, OLD) == first


def test_derive_applies_the_sure_marks_them_and_does_not_learn_from_them(tmp_path):
    catalog = make(tmp_path)
    derive(catalog, suggestions=["gnd"])
    assert (
        {"will", "placed", "classed"}
        <= set(derived(catalog))
        <= {"will", "placed", "classed", "abbey"}
    )
    sources = {each["gnd"]: each["source"] for each in shown(catalog, "will")["subjects"]}
    assert sources == {LAW: "shelf", INHERITANCE: "shelf", WILL: "suggestion"}
    assert derive(catalog, suggestions=["gnd"]).changed == 0
    with Catalog(catalog) as opened:
        assert suggester_for(opened, "gnd").learnt_from == 241

    derive(catalog, suggestions=["gnd"], threshold=1)
    assert derived(catalog) == {}
    (key,) = [key for title, key in waiting(catalog) if title == "will"]
    review(catalog, [Verdict("will", key, "refuse")])
    derive(catalog, suggestions=["gnd"])
    assert "will" not in derived(catalog)
    assert "placed" in derived(catalog)


def test_evaluate_hides_the_titles_own_headings(catalog):
    (measure,) = evaluate(catalog, suggestions=["gnd"]).measures
    assert (measure.target, measure.held_out) == ("gnd", True)
    assert measure.applied.right > 0.8 * measure.expected
    assert measure.applied.right > 0.95 * measure.applied.proposed


def test_scores_tell_how_often_librarians_agree(tmp_path):
    def titles(word, share):
        for number in range(200):
            heading = WILL if number % 10 < share else [CRIME, BIRDS, LAW][number % 3]
            yield record(f"{word}{number}", f"{word} {number + 1000 * share}", gnd=[heading])

    catalog = load(tmp_path, [*titles("Nachlass", 9), *titles("Wille", 5)])
    found = suggested(catalog, tmp_path, [record("a", "Nachlass"), record("b", "Wille")])
    scores = [next(s["score"] for s in found[id] if s["id"] == WILL) for id in "ab"]
    assert scores == pytest.approx([0.9, 0.5], abs=0.15)


def test_one_title_of_the_same_name_does_not_make_a_heading_sure(tmp_path):
    words = ["".join(Random(number).sample("bdfgklmnprstw", 7)) for number in range(200)]
    headings = [WILL, MONASTERY, BIRDS, CRIME, LAW] * 40
    records = [
        record(f"{word}{edition}", word, gnd=[heading])
        for word, heading in zip(words, headings, strict=True)
        for edition in range(1 if word == words[0] else 4 if word == words[1] else 2)
    ]
    asked = [record("once", words[0]), record("often", words[1])]
    found = suggested(load(tmp_path, records), tmp_path, asked)
    assert (found["once"][0]["id"], found["once"][0]["score"]) == (WILL, 0.79)
    assert found["often"][0]["score"] > 0.8


def test_too_few_headings_are_named_as_the_cause(tmp_path):
    with (
        Catalog(load(tmp_path, list(indexed(8)))) as opened,
        pytest.raises(TooLittleDataError, match="8 titles have a GND heading"),
    ):
        suggester_for(opened, "gnd")


def test_a_language_model_is_left_out_with_a_warning(catalog):
    listener, warnings = Listener(), []
    listener.warn = warnings.append
    with Catalog(catalog) as opened:
        suggester_for(opened, "gnd", listener, language_model="none such")
    assert warnings == ["GND headings are proposed without the language model"]
