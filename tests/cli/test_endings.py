"""Status 1 means that nothing has changed, and an output file harms neither catalog nor mode."""

import os
import shutil
import signal
import socket
import subprocess
import sys
from pathlib import Path

import pytest

from enrich import run
from enrich.catalog import generations
from enrich.catalog.writer import CatalogWriter
from enrich.errors import AfterCommitError, OutputError
from enrich.output_files import replacing
from tests.support import ARK, enrich, pica_title, run_ark, titles, written

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full and signals")


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    run_ark(path := tmp_path_factory.mktemp("endings") / "catalog")
    return path


@pytest.fixture
def catalog(original, tmp_path):
    return shutil.copytree(original, tmp_path / "catalog")


@pytest.fixture
def new(tmp_path):
    return written(tmp_path / "new.pp", pica_title("1"))


def ended(*arguments, stdout, stderr=subprocess.PIPE):
    command = [sys.executable, "-m", "enrich", *arguments]
    return subprocess.run(command, stdout=stdout, stderr=stderr, text=True)


def test_a_closed_pipe_keeps_the_status(catalog, tmp_path):
    damaged = written(tmp_path / "new.pp", pica_title("1") + pica_title("2", "003! $0x"))
    reader, writer = os.pipe()
    os.close(reader)
    result = ended("run", damaged, "--catalog", catalog, stdout=writer)
    os.close(writer)
    assert result.returncode == 3 and "Broken pipe" not in result.stderr
    assert "1" in titles(catalog)


def test_a_full_disk_fails_only_what_changed_nothing(catalog, new):
    with Path("/dev/full").open("w") as full:
        done = ended("run", new, "--catalog", catalog, stdout=full, stderr=full)
        failed = ended("show", "1", "--catalog", catalog, stdout=full)
    assert done.returncode == 0 and "1" in titles(catalog)
    assert (failed.returncode, failed.stderr) == (1, "Error: No space left on device\n")


def test_reports_that_cannot_be_moved_are_a_warning(catalog, new, caplog):
    shutil.rmtree(catalog / "reports")
    (catalog / "reports").touch()
    run(catalog, [new])
    assert "1" in titles(catalog) and "not up to date" in caplog.text


def test_failed_tidying_is_a_warning(catalog, new, caplog, monkeypatch):
    def fail(*_, **__):
        raise OSError("Input/output error")

    monkeypatch.setattr(generations, "remove_unused_generations", fail)
    assert enrich("run", new, "--catalog", catalog).exit_code == 0
    assert "tidying up failed" in caplog.text


def test_ctrl_c_during_the_commit(tmp_path, new, monkeypatch):
    monkeypatch.setattr(os, "fsync", lambda _: signal.raise_signal(signal.SIGINT))
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt, match="saved"), CatalogWriter(tmp_path / "c") as w:
            w.commit()
        monkeypatch.undo()
        monkeypatch.setattr(
            generations, "remove_unused_generations", lambda *_, **__: signal.raise_signal(2)
        )
        result = enrich("run", new, "--catalog", tmp_path / "c")
    finally:
        signal.signal(signal.SIGINT, before)
    assert result.exit_code == 4 and "saved" in result.stderr
    assert "1" in titles(tmp_path / "c")


def test_an_error_after_the_commit_says_so(catalog):
    with pytest.raises(AfterCommitError, match="saved"), CatalogWriter(catalog) as writer:
        writer.commit()
        raise OutputError("too late")


def test_a_demo_that_cannot_be_served(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = enrich("demo", "--catalog", tmp_path / "c", "--port", taken.getsockname()[1])
    assert result.exit_code == 4 and titles(tmp_path / "c")


def test_lists_that_cannot_be_copied_change_nothing(catalog, new):
    assert enrich("run", new, "--catalog", catalog, "--lists", new / "lists").exit_code == 1
    assert "1" not in titles(catalog)


@pytest.mark.parametrize("way", ["catalog/x", "catalog/reports/../x", "folder/x", "link"])
@pytest.mark.parametrize(
    "command",
    [
        ["export", "--to", "jsonl", "-o"],
        ["run", "--lists"],
        ["backup"],
        ["batch", ARK / "titles.pica3", "-o"],
        ["tree", ARK / "tree.pica3", "--profile", "ark", "--html"],
    ],
    ids=lambda command: command[0],
)
def test_no_output_goes_into_the_catalog(catalog, tmp_path, command, way):
    (tmp_path / "folder").symlink_to(catalog)
    (tmp_path / "link").symlink_to(catalog / "x")
    result = enrich(*command, tmp_path / way, "--catalog", catalog)
    assert result.exit_code == 1 and "inside the catalog" in result.stderr
    assert not (catalog / "x").exists()


def test_a_file_keeps_its_mode_its_link_and_after_a_failure_its_content(tmp_path):
    file, link = written(tmp_path / "file", "old"), tmp_path / "link"
    file.chmod(0o640)
    link.symlink_to(file)
    with pytest.raises(OutputError, match="link cannot be written"), replacing(link) as stream:
        stream.write(b"half")
        raise OSError(28, "No space left on device")
    assert file.read_text() == "old"
    with replacing(link) as stream:
        stream.write(b"new")
    assert (file.read_text(), file.stat().st_mode & 0o777) == ("new", 0o640)
    assert link.is_symlink() and len(list(tmp_path.iterdir())) == 2
