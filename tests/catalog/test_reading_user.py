"""A user who may only read a catalog: `nobody` if we are root, else we without the write bits."""

import json
import os
import subprocess
import sys
import tarfile
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest

from enrich import Catalog, run
from enrich.catalog.writer import CatalogWriter
from enrich.server.app import create_app
from tests.conftest import ROOT, absent
from tests.support import enrich, pica_title, run_ark, written

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs users and modes")

IS_ROOT = os.name == "posix" and os.geteuid() == 0
NOBODY = {"user": 65534, "group": 65534, "extra_groups": []} if IS_ROOT else {}
COUNT = "SELECT (COUNT(*) AS ?n) { ?title a bibo:Document }"
# Evaluates each line that it is sent.
READER = """
import json, os, sys
from enrich import Catalog
from enrich.server.app import create_app
from tests.support import enrich
for line in sys.stdin:
    print(json.dumps(eval(line), default=repr), flush=True)
"""


@pytest.fixture(scope="module")
def ask():
    """Evaluates an expression in the reader's process."""
    options = {"env": os.environ | {"PYTHONPATH": os.pathsep.join([str(ROOT), *sys.path])}}
    options |= NOBODY | {"cwd": "/", "text": True, "stdout": subprocess.PIPE}
    # Our own Python may lie in root's home.
    for python in (sys.executable, f"/usr/bin/python3.{sys.version_info.minor}"):
        with suppress(OSError):
            if not subprocess.run([python, "-c", "import tests.support"], **options).returncode:
                break
    else:
        absent("the user nobody can run no Python that has our packages")
    with subprocess.Popen([python, "-c", READER], stdin=subprocess.PIPE, **options) as reader:

        def ask(expression):
            print(expression, file=reader.stdin, flush=True)
            return json.loads(reader.stdout.readline())

        yield ask


@pytest.fixture
def path():
    """Not in tmp_path, which only its owner may enter."""
    before = os.umask(0o022)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder).chmod(0o755)
        yield Path(folder, "catalog")
    os.umask(before)


@contextmanager
def read_only(path):
    modes = {} if IS_ROOT else {each: each.stat().st_mode for each in (path, *path.rglob("*"))}
    for each, mode in modes.items():
        each.chmod(mode & ~0o222)
    try:
        yield
    finally:
        for each, mode in modes.items():
            each.chmod(mode)


def assert_reads_as_the_owner(ask, path):
    commands = [["search", "Kirche"], ["show", "421599901"], ["export", "--to", "jsonl"]]
    commands = [[*each, "--catalog", str(path)] for each in (*commands, ["query", COUNT])]
    pages = ["/", "/search?q=Kirche", "/titles/421599901", "/trees/ark", f"/sparql?query={COUNT}"]
    with read_only(path):
        assert not ask(f"os.access({str(path)!r}, os.W_OK)")
        printed = [ask(f"enrich(*{command}).output") for command in commands]
        ask(f"(site := create_app({str(path)!r}).test_client())")
        served = [ask(f"(got := site.get({page!r})).status_code, got.text") for page in pages]
    for command, text in zip(commands, printed, strict=True):
        result = enrich(*command)
        assert (result.exit_code, result.output) == (0, text)
    site = create_app(path).test_client()
    assert served == [[200, site.get(page).text] for page in pages]


@pytest.mark.parametrize("bare", [False, True])
def test_commands_and_site_answer(ask, path, bare):
    run_ark(path)
    for file in (*path.rglob("*.lock"), *path.glob("*.sqlite-*")) if bare else ():
        file.unlink()
    assert_reads_as_the_owner(ask, path)


def test_a_catalog_of_the_last_release_answers_once_it_is_changed(ask, path):
    with tarfile.open(Path(__file__).with_name("formats") / "1.tar.xz") as archive:
        archive.extraction_filter = getattr(tarfile, "data_filter", None)
        archive.extractall(path.parent)
    for file in path.glob("generations/*/search/*/*.json"):
        file.chmod(0o600)
    with CatalogWriter(path) as writer:
        writer.commit()
    assert_reads_as_the_owner(ask, path)


@pytest.mark.parametrize("umask", [0o027, 0o002])
def test_files_follow_the_umask(path, umask):
    os.umask(umask)
    run_ark(path)
    run(path, [written(path.with_name("1.pp"), pica_title("1"))])
    modes = {file.stat().st_mode & 0o777 for file in path.rglob("*") if file.is_file()}
    assert modes <= {0o666 & ~umask, 0o644 & ~umask}  # SQLite and Oxigraph let no group write


@pytest.mark.parametrize("is_held_open", [False, True])
def test_a_reader_keeps_its_state_while_the_owner_commits(ask, path, is_held_open):
    counts = "len(list({0}.titles())), {0}.search().total, next({0}.query({1!r}))['n'].value"
    run_ark(path)
    held = Catalog(path) if is_held_open else None
    with read_only(path):
        ask(f"(earlier := Catalog({str(path)!r}))")
    run(path, [written(path.with_name("1.pp"), pica_title("1"))])
    with CatalogWriter(path), read_only(path):
        ask(f"(later := Catalog({str(path)!r}))")
        assert ask(counts.format("earlier", COUNT)) == [14, 14, "14"]
        assert ask(counts.format("later", COUNT)) == [15, 15, "15"]
    ask("earlier.close(), later.close()")
    (held or Catalog(path)).close()
    assert (path / "catalog.sqlite-wal").stat().st_size == 0


@pytest.mark.skipif(not IS_ROOT, reason="needs two users")
def test_a_reader_opens_it_at_any_moment_of_a_commit(ask, path):
    run_ark(path)
    look = f"((c := Catalog({str(path)!r})).settings.get('n'), c.close())[0]"
    with ThreadPoolExecutor() as pool:
        seen, number = pool.submit(ask, f"[{look} for _ in range(300)]"), 0
        while not seen.done():
            with CatalogWriter(path) as writer:
                writer.settings.put("n", str(number := number + 1))
                writer.commit()
    numbers = [int(each or 0) for each in seen.result()]
    assert numbers == sorted(numbers) and numbers[0] < numbers[-1]
