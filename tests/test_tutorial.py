"""Both tutorials work as they are written."""

import re
from pathlib import Path

import openpyxl
import pymarc
import pytest

from enrich.server import wsgi
from tests.support import enrich

DOCS = Path(__file__).parents[1] / "docs"
STEP = re.compile(r"```sh\n([^`]*)```\n(?:\n```text\n(.*?)```)?", re.DOTALL)
PASSWORD = "long enough"


@pytest.fixture
def sites(monkeypatch):
    """The apps that `enrich serve` starts. It takes a free port, and stops at once."""
    apps, listen, address = [], wsgi.listen, wsgi.address

    def listen_briefly(app, host, port, **options):
        apps.append(app)
        server = listen(app, host, 0, **options)
        server.run = server.close
        server.task_dispatcher.shutdown()
        server.shown = re.sub(r":\d+/", f":{port}/", address(server))
        return server

    monkeypatch.setattr(wsgi, "listen", listen_briefly)
    monkeypatch.setattr(wsgi, "address", lambda server: server.shown)
    return apps


def decide(path, text):
    """Fills in the workbook as the page tells its reader to."""
    sentence = re.search(r"`(\d+-\d)`.*?`(\w+)`", text, re.DOTALL)
    book = openpyxl.load_workbook(path)
    header, *rows = book.active.iter_rows()
    column = {cell.value: at for at, cell in enumerate(header)}
    (row,) = (row for row in rows if row[column["GND"]].value == sentence[1])
    row[column["Decision"]].value = sentence[2]
    book.save(path)


def carry_out(commands, text, monkeypatch):
    output = ""
    for line in commands.splitlines():
        assert re.fullmatch(r"[a-zA-Z0-9 .-]+", line), "PowerShell and sh might read it differently"
        program, *arguments = line.split()
        if program == "cd":
            monkeypatch.chdir(*arguments)
            continue
        assert program == "enrich"
        if "--from" in arguments:
            decide(arguments[-1], text)
        result = enrich(*arguments, input=f"{PASSWORD}\n")
        assert result.exit_code == 0, result.output
        output += result.output.replace("\\", "/")
    return output


def as_pattern(shown):
    lines = shown.splitlines(keepends=True)
    return "".join(r"(?:.*\n)+" if line == "…\n" else re.escape(line) for line in lines)


def spot_check_page(app, text, language):
    client = app.test_client()
    client.environ_base["HTTP_ACCEPT_LANGUAGE"] = language
    name = re.search(r"enrich user add (\w+)", text)[1]
    token = re.search(r'name="csrf_token" value="([^"]+)"', client.get("/login").text)[1]
    client.post("/login", data={"name": name, "password": PASSWORD, "csrf_token": token})
    return client.get(re.search(r"<http://127.0.0.1:8000(/.+?)>", text)[1]).text


@pytest.mark.parametrize(
    ("page", "language", "buttons"),
    [
        ("tutorial.md", "en", ["Fits", "Wrong", "Save and draw more"]),
        ("de/anleitung.md", "de", ["Passt", "Falsch", "Speichern und weitere ziehen"]),
    ],
)
def test_the_commands_print_what_is_shown(page, language, buttons, sites, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("ENRICH_CATALOG", raising=False)
    text = (DOCS / page).read_text(encoding="utf-8")
    steps = STEP.findall(text)
    assert len(steps) == text.count("```sh") > 10
    for commands, shown in steps:
        output = carry_out(commands, text, monkeypatch)
        assert re.fullmatch(as_pattern(shown), output), f"{commands}now prints\n{output}"

    (delivery,) = Path().glob("*-1.mrc")
    headings = {
        record["001"].data: {field["a"] for field in record.get_fields("650")}
        for record in pymarc.MARCReader(delivery.read_bytes())
    }
    assert headings["M007"] == {"Naturwissenschaften", "Vulkan"}
    assert headings["M012"] == {"Technik", "Fahrzeug"}
    html = spot_check_page(sites[-1], text, language)
    assert [each for each in buttons if each not in html or f"*{each}*" not in text] == []


def test_the_files_replace_nothing(tmp_path):
    (tmp_path / "titel.csv").write_text("mine")
    result = enrich("tutorial", tmp_path)
    assert result.exit_code == 1
    assert "titel.csv exists already" in result.stderr
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("titel.csv", "mine")]


def test_the_readme_shows_only_commands_of_the_tutorial():
    readme = (DOCS.parent / "README.md").read_text(encoding="utf-8")
    shown = {line.partition("#")[0].strip() for line in STEP.search(readme)[1].splitlines()}
    steps = STEP.findall((DOCS / "tutorial.md").read_text(encoding="utf-8"))
    assert shown <= {line for commands, _ in steps for line in commands.splitlines()}


def test_a_patch_for_titles_without_a_ppn_names_a_format_that_works(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("ENRICH_CATALOG", raising=False)
    enrich("tutorial", ".")
    enrich("run", "titel.csv", "gnd.ttl", "--tree", "systematik.csv")
    enrich("link", "systematik", "--accept")
    assert "--to marc needs no PPN" in enrich("deliver", "--to", "pica-patch", "-o", "1.pp").stderr
    assert "12 titles" in enrich("deliver", "--to", "marc", "-o", "1.mrc").stdout
