import json
import shutil
import subprocess
import sys

import pytest

from enrich.catalog import Catalog
from enrich.derive.review import Verdict, review
from enrich.derive.run import derive
from enrich.pipeline.change import changing
from tests import support
from tests.derive.made_up import SHELF, derived, load, record, shown, waiting

HEADER = "fromNotation;toNotation\n"
BK = "notation;label\n83.00;Wirtschaft\n85.00;Betriebe\n86.19;Erbrecht\n"
FILES = {
    "rvk_bk.csv": HEADER + "PD 350;86.19\nQB 100;83.00\nQB 100;85.00\n",
    "rvk_shelf.csv": HEADER + "PE 1;A 1\nPE 1;A 2\n",
}
RECORDS = [
    record("sure", "Erben in Japan", rvk=["PD 350"]),
    record("unsure", rvk=["QB 100"]),
    record("unplaced", rvk=["PE 1"]),
]
SURE = Verdict("sure", "class:bk:86.19", "refuse")


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    catalog = load(
        tmp_path_factory.mktemp("job"), RECORDS, FILES, {"generic:shelf": SHELF, "bk:bk": BK}
    )
    derive(catalog, concordances=True)
    return catalog


@pytest.fixture
def catalog(original, tmp_path):
    return shutil.copytree(original, tmp_path / "catalog")


def enrich(catalog, *arguments):
    return support.enrich(*arguments, "--catalog", catalog)


def entries(catalog):
    with Catalog(catalog) as opened:
        return opened.history.last_number()


def test_a_class_brings_its_position_and_its_evidence(original):
    title = shown(original, "sure")
    assert title["positions"] == [{"tree": "bk", "id": "86.19"}]
    assert title["classes"][-1] == {
        "scheme": "bk",
        "notation": "86.19",
        "source": "concordance",
        "from": None,
    }
    assert (title["derived"][0]["method"], title["derived"][0]["confidence"]) == (
        "concordance",
        0.85,
    )


def test_running_again_changes_nothing(catalog):
    before = entries(catalog), derived(catalog), waiting(catalog)
    assert derive(catalog, concordances=True).changed == 0
    assert (entries(catalog), derived(catalog), waiting(catalog)) == before


def test_a_new_concordance_replaces_the_results(catalog, tmp_path):
    load(tmp_path, files={"rvk_bk.csv": HEADER + "PD 350;85.00\n"})
    assert derived(catalog) == {"sure": {"bk:86.19"}}
    derive(catalog, concordances=True, remove_concordances=["rvk_shelf"])
    assert (derived(catalog), waiting(catalog)) == ({"sure": {"bk:85.00"}}, set())


def test_the_threshold_parts_titles_from_queue(catalog):
    derive(catalog, concordances=True, threshold=0.9)
    assert (derived(catalog), len(waiting(catalog))) == ({}, 5)
    derive(catalog, concordances=True, threshold=0.5)
    assert (len(derived(catalog)), waiting(catalog)) == (3, set())


def test_a_dry_run_tells_the_same_and_keeps_nothing(catalog):
    dry = json.loads(enrich(catalog, "derive", "--areas", "--dry-run", "--json").stdout)
    assert derived(catalog) == {"sure": {"bk:86.19"}}
    assert json.loads(enrich(catalog, "derive", "--areas", "--json").stdout) == dry | {
        "dry_run": False
    }
    assert dry["methods"]["areas"] == {"applied": 1, "titles": 1, "waiting": 0}


def test_withdrawing_takes_one_method_out(catalog):
    derive(catalog, areas=True)
    assert enrich(catalog, "derive", "--withdraw", "concordances").exit_code == 0
    assert (derived(catalog), waiting(catalog)) == ({"sure": {"XB", "XB-JP"}}, set())
    assert shown(catalog, "sure")["positions"] == []


def test_what_was_refused_never_comes_back(catalog, tmp_path):
    review(catalog, [SURE, Verdict("unsure", "class:bk:83.00", "refuse")])
    assert derived(catalog) == {}
    derive(catalog, withdraw=["concordances"])
    load(tmp_path, [record("other", "Erben in Japan", by="Moos, A", bk=["86.19"])])
    load(tmp_path, [record("sure", "Erben in Japan", by="Moos, A", rvk=["PD 350"])])
    derive(catalog, concordances=True, pooling=True, threshold=0)
    assert (derived(catalog).get("sure"), derived(catalog)["unsure"]) == (None, {"bk:85.00"})


def test_what_was_accepted_stays(catalog):
    verdicts = [SURE._replace(action="accept"), Verdict("unplaced", "position:shelf:A 1", "accept")]
    assert review(catalog, verdicts, "editor") == {"accept": 2}
    derive(catalog, concordances=True, threshold=1)
    derive(catalog, withdraw=["concordances"])
    kept = shown(catalog, "sure")
    assert [(d["value"], d["confidence"]) for d in kept["derived"]] == [("bk:86.19", 1)]
    assert kept["positions"] == [{"tree": "bk", "id": "86.19"}]
    assert [s["from"] for s in shown(catalog, "unplaced")["subjects"]] == ["A 1", "A"]


@pytest.mark.parametrize("action", ["accept", "refuse"])
def test_undo_does_not_revive_what_was_withdrawn(catalog, action):
    assert shown(catalog, "sure")["derived"]
    assert review(catalog, [SURE._replace(action=action)])
    derive(catalog, withdraw=["concordances"])
    with changing(catalog) as change:
        change.undo(change.catalog.history.last_edit_in_force())
        change.finish("Undone", kind="undo")
    assert shown(catalog, "sure")["derived"] == []


@pytest.mark.parametrize("action", ["accept", "refuse"])
@pytest.mark.parametrize("way_back", ["undo", "reopen"])
def test_a_verdict_can_be_taken_back(catalog, action, way_back):
    before = shown(catalog, "sure"), shown(catalog, "unsure"), waiting(catalog)
    verdicts = [SURE._replace(action=action), Verdict("unsure", "class:bk:83.00", action)]
    review(catalog, verdicts)
    assert review(catalog, verdicts) == {}
    if way_back == "undo":
        with changing(catalog) as change:
            change.undo(change.number - 1)
            change.finish("Undone", kind="undo")
    else:
        review(catalog, [each._replace(action="reopen") for each in verdicts])
    assert (shown(catalog, "sure"), shown(catalog, "unsure"), waiting(catalog)) == before


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["derive", "--suggestions", "udc"], 'unknown scheme "udc"'),
        (["evaluate", "--suggestions", "udc"], 'unknown scheme "udc"'),
        (["derive", "--remove-concordance", "x"], "it has rvk_bk, rvk_shelf"),
        (["derive", "--pooling", "--withdraw", "all"], "either derive by pooling or withdraw"),
        (["derive", "--pooling", "--threshold", "nan"], "from 0 to 1"),
        (
            ["derive", "--concordances", *(f"--remove-concordance={n[:-4]}" for n in FILES)],
            "has no concordance",
        ),
    ],
)
def test_a_refusal_names_its_cause(original, arguments, cause):
    result = enrich(original, *arguments)
    assert (result.exit_code, cause in result.stderr) == (1, True)
    assert "3  mappings in rvk_bk" in enrich(original, "derive").stdout


def test_only_suggestions_need_the_extra(catalog):
    script = (
        "import sys; sys.modules.update(numpy=None, scipy=None, sklearn=None)\n"
        "import enrich.server.parts.review, enrich.cli.evaluate, enrich.cli.derive as it\n"
        f"it.derive({str(catalog)!r}, concordances=True, pooling=True, areas=True)\n"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
    assert "XB-JP" in derived(catalog)["sure"]
