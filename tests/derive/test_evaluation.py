import json

import pytest

from enrich.derive.evaluation import evaluate
from enrich.derive.run import derive
from tests.derive.made_up import HEIDELBERG, SHELF, derived, load, record, waiting
from tests.support import enrich

LAW, WILLS, OTHER = "4048737-4", "4015152-9", "4059555-9"


@pytest.fixture(scope="module")
def classified(tmp_path_factory):
    records = [
        record(f"a{n}", f"Algebra Gruppen {n}", bk=["31.20"], ddc=["512"]) for n in range(50)
    ]
    records += [record(f"b{n}", f"Botanik Moose {n}", bk=["42.40"], ddc=["580"]) for n in range(50)]
    records += [record("new", "Algebra Gruppen")]
    files = {"ddc_bk.csv": "fromNotation;toNotation\n512;31.20\n580;42.00\n"}
    return load(tmp_path_factory.mktemp("classified"), records, files)


def test_propagation_and_pooling_against_the_records_own(tmp_path):
    records = [
        record("1", "Das Erbe", by="Moos, Anna", gnd=[WILLS, OTHER], mark="A 1"),
        record("2", "Das Erbe", by="Moos, Anna", gnd=[WILLS]),
        record("3", gnd=[LAW]),
        record("4", mark="A 1"),
    ]
    catalog = load(tmp_path, records, trees={"generic:shelf": SHELF})
    result = enrich("evaluate", "--json", "--catalog", catalog)
    found = json.loads(result.stdout)
    assert [
        (m["method"], m["titles"], m["applied"]["precision"], m["applied"]["recall"])
        for m in found["measures"]
    ] == [("propagation", 3, 0.5, 0.25), ("pooling", 3, 0.6667, 0.5)]
    assert set(found["not_measured"]) == {"concordances", "areas", "suggestions"}
    text = enrich("evaluate", "--pooling", "--catalog", catalog).stdout
    assert "2         3      66.7%      66.7%      50.0%" in text


def test_a_broader_class_is_counted_apart(classified):
    (measure,) = evaluate(classified, concordances=True).measures
    tally = measure.applied
    assert 10 < measure.titles == tally.proposed == tally.right + tally.broader < 35
    assert tally.right and tally.broader


def test_suggestions_are_measured_on_titles_kept_back(classified, monkeypatch):
    pytest.importorskip("sklearn")
    from enrich.derive import evaluation

    train, taught = evaluation.train, []

    def watched(scheme, titles, listener, **options):
        taught.extend(titles)
        return train(scheme, taught, listener, **options)

    monkeypatch.setattr(evaluation, "train", watched)
    (measure,) = evaluate(classified, suggestions=["bk"]).measures
    assert measure.first.right == measure.titles == 100 - sum(t.id != "new" for t in taught) > 10


def test_a_suggestion_below_the_threshold_waits(classified):
    pytest.importorskip("sklearn")
    derive(classified, suggestions=["bk"], threshold=1)
    assert (derived(classified), waiting(classified)) == ({}, {("new", "class:bk:31.20")})
    derive(classified, suggestions=["bk"], threshold=0.5)
    assert (derived(classified), waiting(classified)) == ({"new": {"bk:31.20"}}, set())


def test_areas_against_those_of_the_headings(tmp_path):
    records = [
        record(str(n), gnd=["4023996-2"], ddc=[ddc])
        for n, ddc in enumerate(("943.46", "943", "952"))
    ]
    (measure,) = evaluate(load(tmp_path, records, {"gnd.ttl": HEIDELBERG}), areas=True).measures
    assert (measure.expected, measure.applied.right, measure.applied.broader) == (3, 1, 1)


def test_suggestions_for_a_tree_replace_only_their_own(tmp_path):
    pytest.importorskip("sklearn")
    kinds = [("Erbe Testament", "A 1", "86.20"), ("Strafe Mord", "A 2", "86.33")] * 20
    records = [record(str(n), t, mark=mark, bk=[bk]) for n, (t, mark, bk) in enumerate(kinds)]
    catalog = load(
        tmp_path, [*records, record("new", "Strafe Mord")], trees={"generic:shelf": SHELF}
    )
    for scheme in ("shelf", "bk"):
        derive(catalog, suggestions=[scheme], threshold=0.5)
    assert derived(catalog) == {"new": {"shelf:A 2", "bk:86.33"}}
