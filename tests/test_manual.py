"""The manual keeps up with the product."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import click
import pytest

import enrich
from enrich.cli import COMMANDS, cli
from tests import support

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_has_help_and_is_in_the_manual(name):
    assert "Usage:" in support.enrich(name, "--help").stdout
    assert f"`enrich {name}" in page("commands.md")


OPTION = r"(?<![\w-])--[a-z][\w-]*"


def options(command):
    """The long options of a command and of its subcommands."""
    context = click.Context(command)
    found = {name for p in command.get_params(context) for name in p.opts + p.secondary_opts}
    if isinstance(command, click.Group):
        for name in command.list_commands(context):
            found |= options(command.get_command(context, name))
    return {name for name in found if name.startswith("--")}


def options_of(name):
    return options(cli.get_command(click.Context(cli), name))


@pytest.mark.parametrize("name", COMMANDS)
def test_every_option_is_on_a_page_that_names_its_command(name):
    texts = [path.read_text(encoding="utf-8") for path in PAGES]
    about = "\n".join(text for text in texts if re.search(rf"enrich {name}\b", text))
    assert options_of(name) - set(re.findall(OPTION, about)) == set()


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_every_option_in_the_manual_exists(path):
    text = path.read_text(encoding="utf-8").replace("\\\n", " ")
    for name, rest in re.findall(r"(?<![\w-])enrich ([a-z]+) ([^`;|\n]*)", text):
        if name in COMMANDS:
            assert set(re.findall(OPTION, rest)) <= options_of(name), f"enrich {name} {rest}"
    other_programs = r"\b(python3? -m|dask|pipx?|uv|git) [^`\n]*"
    assert set(re.findall(OPTION, re.sub(other_programs, "", text))) - options(cli) == set()


def test_every_limit_is_listed():
    source = "".join(path.read_text(encoding="utf-8") for path in ROOT.glob("enrich/**/*.py"))
    declared = set(re.findall(r'Limit\(\s*"(ENRICH_\w+)"', source))
    manual = "".join(path.read_text(encoding="utf-8") for path in PAGES)
    assert len(declared) > 10
    assert [name for name in sorted(declared) if name not in manual] == []


def test_every_public_name_exists_and_is_described():
    assert [name for name in enrich.__all__ if f"`{name}" not in page("python.md")] == []
    assert all(callable(getattr(enrich, name)) for name in enrich.__all__)


def test_the_python_example_runs(tmp_path):
    shutil.copytree(support.ARK, tmp_path, dirs_exist_ok=True)
    example = page("python.md").split("```")[1].removeprefix("python")
    result = subprocess.run([sys.executable, "-c", example], cwd=tmp_path, capture_output=True)
    assert result.stderr == b""
    assert b"9 of 14 titles enriched\n2 titles would change\n" in result.stdout


def test_the_worked_examples_print_what_the_page_shows(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("ENRICH_CATALOG", raising=False)
    monkeypatch.setenv("MPLBACKEND", "agg")
    assert support.enrich("demo", "--no-serve").exit_code == 0
    text, names = page("python-examples.md"), {}
    for code in re.findall(r"```python\n(.*?)```", text, re.DOTALL):
        exec(code, names)
    shown = "".join(re.findall(r"```text\n(.*?)```", text, re.DOTALL))
    assert capsys.readouterr().out.split() == shown.split()
    assert sum(bar.get_height() for bar in names["axes"].patches) == 301
    assert (tmp_path / "centuries.png").read_bytes().startswith(b"\x89PNG")


def anchors(path):
    headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links_lead_somewhere_and_the_readme_names_every_page(path):
    text = re.sub(r"`[^`\n]*`", "", path.read_text(encoding="utf-8"))
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text):
        target = path.parent / file if file else path
        assert target.exists(), file
        assert not anchor or anchor in anchors(target), anchor
    assert path == PAGES[0] or f"({path.relative_to(ROOT).as_posix()})" in PAGES[0].read_text(
        encoding="utf-8"
    )
