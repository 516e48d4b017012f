"""Windows and an old SQLite, by simulation."""

import errno
import io
import mimetypes
import sqlite3
import sys
from contextlib import closing
from pathlib import Path, PureWindowsPath

import pytest

from enrich import Catalog, cli
from enrich.catalog.backup import backup
from enrich.catalog.database import file_uri
from enrich.cli import streams, wildcards
from enrich.server.app import create_app
from tests.support import enrich, run_ark, titles


@pytest.fixture(scope="module")
def catalog(tmp_path_factory):
    path = tmp_path_factory.mktemp("platforms") / "catalog"
    run_ark(path)
    return path


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("search cat*", "search cat*"),
        ("search cat* --catalog ~/c", "search cat* --catalog home/c"),
        ("--catalog ~/c browse title cat*", "--catalog home/c browse title cat*"),
        ("query $HOME", "query $HOME"),
        ("run *.pp --owner * none*", "run a1.pp a[1].pp --owner * none*"),
        ("convert a[1].pp", "convert a[1].pp"),
        ("inspect a?.pp", "inspect a1.pp"),
        ("harvest sru url cat* --into ~/h", "harvest sru url cat* --into home/h"),
        ("unknown *", "unknown *"),
        ("run --unknown", "run --unknown"),
    ],
)
def test_only_names_of_files_are_expanded(typed, meant, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", "home")
    for name in ("catalog", "a1.pp", "a[1].pp"):
        Path(name).touch()
    assert wildcards.expand(cli.cli, typed.split()) == meant.split()


def test_the_program_expands_them(catalog, monkeypatch, capsys):
    monkeypatch.chdir(catalog.parent)
    monkeypatch.setattr(wildcards, "IS_OUR_TASK", True)
    monkeypatch.setattr(streams, "prepare", lambda: None)
    monkeypatch.setattr(sys, "argv", ["enrich", "search", "Klost*", "--catalog", "cat*"])
    with pytest.raises(SystemExit):
        cli.main()
    assert capsys.readouterr().out == enrich("search", "Klost*", "--catalog", catalog).stdout != ""


def test_static_files_have_their_type_whatever_the_registry_says(catalog, monkeypatch):
    monkeypatch.setattr(mimetypes, "guess_type", lambda *_, **__: ("text/plain", None))
    app = create_app(catalog)
    folder, client = Path(app.static_folder), app.test_client()
    types = {
        (file.suffix, client.head(f"/static/{file.relative_to(folder)}", buffered=True).mimetype)
        for file in folder.rglob("*.*")
    }
    assert types == {(".js", "text/javascript"), (".css", "text/css"), (".svg", "image/svg+xml")}
    assert client.get("/static/none.js").mimetype != "text/javascript"


def test_sqlite_takes_the_uri_of_a_network_path(tmp_path):
    assert file_uri(PureWindowsPath(r"C:\a b\c"), "mode=ro") == "file:///C:/a%20b/c?mode=ro"
    assert (
        file_uri(PureWindowsPath(r"\\host\share\c"), "mode=ro") == "file:////host/share/c?mode=ro"
    )
    # Here, //tmp/x is /tmp/x, so the first folder can play the server.
    uri = file_uri(PureWindowsPath(f"/{tmp_path}/ü #?.db"), "mode=rwc")
    with closing(sqlite3.connect(uri, uri=True)):
        assert (tmp_path / "ü #?.db").exists()


def test_a_backup_goes_into_an_empty_folder(catalog, tmp_path, monkeypatch):
    def replace(source, target):
        if target.is_dir():
            raise PermissionError(errno.EACCES, "Access is denied")
        return source.rename(target)

    monkeypatch.setattr(Path, "replace", replace)
    backup(catalog, tmp_path)
    assert titles(tmp_path) == titles(catalog)


def test_a_closed_pipe_is_known_by_its_error_on_windows(monkeypatch):
    class Pipe(io.RawIOBase):
        def write(self, _):
            raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(streams.commits, "count", lambda: 0)
    with pytest.raises(BrokenPipeError):
        streams._Outlet(Pipe(), "<stdout>").write(b"x")


def test_an_old_sqlite_is_named(catalog, tmp_path, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 34, 1))
    monkeypatch.setattr(sqlite3, "sqlite_version", "3.34.1")
    for attempt in (lambda: Catalog(catalog), lambda: run_ark(tmp_path / "new")):
        with pytest.raises(Exception, match=r"needs SQLite 3\.35 .* has 3\.34\.1"):
            attempt()
    assert not (tmp_path / "new").exists()
