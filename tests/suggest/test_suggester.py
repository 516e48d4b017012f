import re

import numpy as np
import pytest

from enrich.model.decisions import Derivation
from enrich.model.enrichment import Placement, Subject, TitleClass
from enrich.model.tree import Placed
from enrich.pipeline.listener import Listener
from enrich.suggest.model import train_model
from enrich.suggest.model_archive import load_model, save_model
from enrich.suggest.schemes import Target
from enrich.suggest.suggester import Scheme, Suggester, TooLittleDataError, train
from enrich.suggest.training_set import draw_training_set

BK = Scheme("bk")
DERIVED = Derivation("suggestion", "a guess", 0.9)


@pytest.fixture(scope="module")
def suggester(library):
    return train(BK, library(120))


def proposed(suggester, title, **options):
    return next(suggester.propose([title], **options))[1]


def test_the_best_comes_first_with_a_reason_that_is_true(suggester, library, title):
    suggestions = proposed(suggester, title("new", "Über Greifvögel, Nester und Päpste"))
    assert [each.notation for each in suggestions[:2]] == ["42.83", "11.50"]
    assert 1 > suggestions[0].score > suggestions[1].score > 0
    count = sum("Päpste" in each.title for each in library(120))
    assert f'{count} of {count} titles with the word "Päpste"' in suggestions[1].because


@pytest.mark.parametrize("words", ["VOEGEL", "vögel"])
def test_spelling_does_not_matter(suggester, title, words):
    assert proposed(suggester, title("new", words))[0].notation == "42.83"


@pytest.mark.parametrize("words", [None, "Xylophon", "und", "?!"])
def test_nothing_is_proposed_without_grounds(suggester, title, words):
    assert proposed(suggester, title("new", words)) == []


def test_limit_and_least_score(suggester, title):
    mixed = title("new", "Greifvögel, Nester, Päpste, Winkel")
    everything = proposed(suggester, mixed)
    assert len(everything) > 1
    assert proposed(suggester, mixed, limit=1) == everything[:1]
    assert proposed(suggester, mixed, min_score=everything[-1].score + 0.001) == everything[:-1]


def test_a_titles_own_class_is_no_input(suggester, title):
    plain = proposed(suggester, title("new", "Vulkane"))
    assert proposed(suggester, title("new", "Vulkane", ["11.50"])) == plain


def test_a_title_that_was_learnt_from_does_not_vouch_for_itself(library, title):
    odd = title("odd", "Vulkane und Gesteine Islands", ["99.99"])
    suggestions = proposed(train(BK, [*library(60), odd]), odd)
    assert [each.notation for each in suggestions] == ["38.58"]
    assert "(odd)" not in suggestions[0].because
    here, in_all = re.search(r"(\d+) of (\d+)", suggestions[0].because).groups()
    assert here == in_all


def test_scores_tell_how_often_a_proposal_is_right(library):
    suggester = train(BK, library(600, noise=0.4))
    firsts = [(t, s[0]) for t, s in suggester.propose(library(1000, noise=0.4, prefix="other"))]
    right = sum(first.id in BK.answers(title) for title, first in firsts) / len(firsts)
    assert right == pytest.approx(0.7, abs=0.05)
    assert sum(first.score for _, first in firsts) / len(firsts) == pytest.approx(right, abs=0.06)


def test_the_order_of_loading_does_not_matter(suggester, library):
    others = library(10, prefix="other")
    reverse = train(BK, library(120)[::-1])
    assert list(reverse.propose(others)) == list(suggester.propose(others))


def test_a_large_catalog_is_sampled(library, title, monkeypatch):
    monkeypatch.setenv("ENRICH_MAX_LEARNT_TITLES", "50")
    by_class = sorted(library(400), key=BK.answers)
    suggester = train(BK, by_class)
    assert suggester.learnt_from == 50
    for words, notation in [("Konzile und Päpste", "11.50"), ("Vögel und Nester", "42.83")]:
        assert proposed(suggester, title("new", words))[0].notation == notation


@pytest.mark.parametrize(
    "entry",
    [
        TitleClass("bk", "38.58", machine_made=True),
        TitleClass("bk", "38.58", source="suggestion", derivation=DERIVED),
        TitleClass("bk", "38.58", derivation=DERIVED),
        TitleClass("bk", "Geologie"),
        TitleClass("bk", ppn="106407511"),
    ],
)
def test_only_a_librarians_class_is_learnt(title, entry):
    assert BK.answers(title("t", "Vulkane", [entry, "11.50"])) == ["11.50"]
    assert BK.answers(title("t", "Vulkane", [entry])) == []


def test_a_positions_class_counts_for_a_title_without_its_own(title):
    placed = [Placement("ark", [Placed("p", "mark", "Ba 1")])]
    given = TitleClass("bk", "38.58", source="ark", position="p")
    assert BK.answers(title("t", "Vulkane", [given], placements=placed)) == ["38.58"]
    assert BK.answers(title("t", "Vulkane", [given, "11.50"], placements=placed)) == ["11.50"]


def test_only_catalogued_data_are_features(title):
    headings = [
        Subject("1", "1", "Eins", source="ark"),
        Subject("2", "2", "Zwei", machine_made=True),
        Subject("3", "3", "Drei", source="pooling", derivation=DERIVED),
    ]
    classes = [
        TitleClass("ddc", "551", machine_made=True),
        TitleClass("rvk", "RB 10121", source="concordance", derivation=DERIVED),
    ]
    bare = BK.features(title("t", "Vulkane"))
    assert BK.features(title("t", "Vulkane", classes, headings)) == bare
    assert BK.features(title("t", "Vulkane", [TitleClass("ddc", "551")])).keys() > bare.keys()


def test_only_a_librarians_position_is_learnt(title):
    scheme = Scheme("own", {name: Target(name, name) for name in "abc"}, frozenset({"own"}))
    placed = [
        Placed("a", "notation", "a", derivation=DERIVED),
        Placed("b", "notation", "b"),
        Placed("c", "notation", "c"),
    ]
    classes = [TitleClass("own", "b", machine_made=True), TitleClass("own", "c")]
    classified = title("t", "Vulkane", classes, placements=[Placement("own", placed)])
    assert scheme.answers(classified) == ["c"]
    assert scheme.features(classified) == scheme.features(title("t", "Vulkane"))


def test_a_class_without_titles_is_found_by_its_caption(library, title):
    scheme = Scheme("bk", {"39.53": Target("39.53", "39.53", "Planeten")})
    first = proposed(train(scheme, library(40)), title("new", "Die Planeten"))[0]
    assert (first.notation, first.label) == ("39.53", "Planeten")
    assert "caption" in first.because


def test_too_little_data_is_said_plainly(library, title):
    alike = [title(f"t{n}", "Vulkane", ["38.58"]) for n in range(30)]
    unlike = [title(f"t{n}", f"w{n}", [f"38.{n:02}"]) for n in range(30)]
    for titles, message in [
        ([], "0 titles have a BK class .* at least 20"),
        (library(19), "19 titles have"),
        (alike, "all have the same"),
        (unlike, "too little in common"),
    ]:
        with pytest.raises(TooLittleDataError, match=message):
            train(BK, titles)


def test_a_large_catalog_gets_the_whole_model_and_it_survives_the_file(
    library, monkeypatch, tmp_path
):
    monkeypatch.setattr("enrich.suggest.topics._FEWEST_TITLES", 100)
    monkeypatch.setattr("enrich.suggest.ranker._FEWEST_FOR_NETWORK", 100)
    model = train_model(draw_training_set(BK, library(1500, noise=0.2)), Listener())
    assert len(model.statistics.topic_classes) == 4
    assert len(model.for_unseen.networks) > 1
    with (tmp_path / "model").open("wb") as file:
        save_model(model, "print", file)
    loaded, fingerprint = load_model(tmp_path / "model")
    others = library(50, prefix="other")
    proposals = list(Suggester(BK, loaded).propose(others))
    assert (proposals, fingerprint) == (list(Suggester(BK, model).propose(others)), "print")
    assert all([found[0].id] == BK.answers(title) for title, found in proposals)


def test_a_model_is_saved_under_the_keys_that_earlier_releases_read(library, tmp_path):
    with (tmp_path / "model").open("wb") as file:
        save_model(train_model(draw_training_set(BK, library(60)), Listener()), "print", file)
    with np.load(tmp_path / "model") as arrays:
        assert {"Knowledge.companions.data", "Knowledge.topic_clues", "Knowledge.clue_points"} < {
            *arrays
        }
        assert b'"clues":' in arrays["texts"].tobytes()
