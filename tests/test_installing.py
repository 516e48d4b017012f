"""The product is in no registry. Whoever installs it by name could get a stranger's program."""

import re
import tomllib
from pathlib import Path

import pytest

from enrich.errors import how_to_install

ROOT = Path(__file__).parents[1]
NAME = r"catalog[-_.]enrich"
BY_NAME = re.compile(
    rf"""{NAME}\s*(\[|[=~>]=)
    | \b(install|installieren|uvx|(uv|poetry)\s+add|(pipx|tool)\s+run)\b
      [^.,;:|\n]{{0,40}}\n?[\s"'`f]*(?<![/\\])\b{NAME}
    | \b(pip3?|pipx|tool)\s+install\s+(-\S+\s+)*["']?enrich\b""",
    re.IGNORECASE | re.VERBOSE,
)
TEXTS = ["*.md", "Makefile", ".ci/*", "docs/**/*.md", "demo/*.md", "enrich/**/*.py"]
TEXTS += ["benchmarks/*.py", "web/**/*.html", "web/**/*.po", "mappings/**/*.toml"]


@pytest.mark.parametrize(
    ("text", "by_name"),
    [
        ("pip install catalog-enrich", True),
        ("pipx install --force 'catalog_enrich'", True),
        ("uv tool install\ncatalog-enrich", True),
        ("uvx --from catalog-enrich enrich", True),
        ("pip install -U enrich", True),
        ("the same release of `catalog-enrich[cluster]`", True),
        ("Install a later catalog-enrich", True),
        ('pipx install ".[suggest]"', False),
        ("pipx install ./catalog-enrich", False),
    ],
)
def test_installing_by_name_is_recognised(text, by_name):
    assert bool(BY_NAME.search(text)) == by_name


def test_no_page_or_message_installs_by_name():
    paths = [path for pattern in TEXTS for path in ROOT.glob(pattern) if path.is_file()]
    assert len(paths) > 100
    found = {path: BY_NAME.search(path.read_text(encoding="utf-8")) for path in paths}
    assert {path: match[0] for path, match in found.items() if match} == {}


def test_the_readme_names_every_extra_and_the_command_of_the_messages():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    extras = project["optional-dependencies"].keys() - {"dev"}
    assert [extra for extra in extras if f"`{extra}`" not in readme] == []
    assert how_to_install("suggest,cluster").split("`")[1] in readme
