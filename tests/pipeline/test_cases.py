"""The small inputs in cases/faults, each of which stands for a kind of fault, and cases/parts."""

import json
from pathlib import Path

import pytest

from enrich import Catalog
from tests.support import enrich, titles

CASES = Path(__file__).parents[1] / "cases"


def facts(title):
    subjects = title["subjects"]
    return title | {
        "gnd": sorted(each["gnd"] for each in subjects if each["gnd"]),
        "own": sorted(s["gnd"] for s in subjects if s["gnd"] and s["source"] == "record"),
        "headings": len(subjects),
        "positions": [each["id"] for each in title["positions"]],
    }


@pytest.mark.parametrize(
    "case", [*sorted(CASES.glob("faults/*")), CASES / "parts"], ids=lambda path: path.name
)
def test_a_case_gives_its_expected_result(case, tmp_path, monkeypatch):
    expected = json.loads((case / "expected.json").read_text(encoding="utf-8"))
    monkeypatch.chdir(case)
    for arguments in expected["runs"]:
        done = enrich("run", *arguments, "--catalog", tmp_path / "catalog", "--workers", 1)
        assert done.exit_code == 0, done.stderr
    found = titles(tmp_path / "catalog")
    for identifier, wanted in expected["titles"].items():
        has = facts(found[identifier]) if identifier in found else None
        assert (has and wanted and {name: has[name] for name in wanted}) == wanted, identifier
        assert (has is None) == (wanted is None), identifier
    if expected["warns"]:
        with Catalog(tmp_path / "catalog") as catalog:
            assert done.stderr or any(map(catalog.trees.findings, catalog.trees.all()))
