import socket
import subprocess
import sys
import threading
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import pytest
from click.testing import CliRunner

from enrich import TreeFile, run
from enrich.cli import cli
from enrich.remote import gnd, gnd_dumps
from enrich.resources import resource


@pytest.fixture(autouse=True)
def only_our_own_servers(monkeypatch):
    """No default address and no proxy, so a mistake in a test reaches nobody."""
    for source in gnd.ADDRESSES:
        monkeypatch.setitem(gnd.ADDRESSES, source, "no default in tests")
    monkeypatch.setattr(gnd_dumps, "ADDRESS", "no default in tests")
    monkeypatch.setenv("no_proxy", "*")


@pytest.fixture
def enrich():
    return lambda *arguments, **options: CliRunner().invoke(cli, [*map(str, arguments)], **options)


@pytest.fixture(scope="session")
def demo_catalog(tmp_path_factory):
    path = tmp_path_factory.mktemp("remote") / "catalog"
    files = [resource(f"demo/{name}") for name in ("titles.pp", "titles.mab", "gnd.ttl")]
    run(path, files, [TreeFile("ark", resource("demo/tree.pica3"))], base_uri="https://a.example/")
    return path


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        address = urlsplit(self.path)
        form = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
        self.path, self.parameters = address.path, dict(parse_qsl(form or address.query))
        self.server.requests.append(self)
        answer = self.server.answer(self)
        if answer is None:
            return  # it wrote the answer itself, or hangs up
        status, body, *headers = answer if isinstance(answer, tuple) else (200, answer)
        body = body.encode() if isinstance(body, str) else body
        self.send_response(status)
        for name, value in {"Content-Length": len(body), **dict(*headers)}.items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body)

    do_POST = do_GET

    def log_message(self, *_):
        pass


@pytest.fixture
def server():
    """Set `answer` to a function from a request to a body, or to (status, body[, headers])."""
    with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as server:
        server.url, server.requests = f"http://127.0.0.1:{server.server_port}", []
        server.handle_error = lambda *_: None
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def down():
    """The address of a port that we hold, and where nothing listens."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield f"http://127.0.0.1:{held.getsockname()[1]}"


def _free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def _running(command, port, folder):
    quiet = subprocess.DEVNULL
    with subprocess.Popen(command, cwd=folder, stdout=quiet, stderr=quiet) as process:
        try:
            deadline = time.monotonic() + 90
            while True:
                assert process.poll() is None and time.monotonic() < deadline, "it did not start"
                with socket.socket() as probe:
                    if probe.connect_ex(("127.0.0.1", port)) == 0:
                        break
                time.sleep(0.05)
            yield f"http://127.0.0.1:{port}"
        finally:
            process.kill()


@pytest.fixture
def oxigraph(program, tmp_path):
    """An empty server."""
    beside = Path(sys.executable).with_name("oxigraph")
    port = _free_port()
    command = [beside if beside.exists() else program("oxigraph"), "serve"]
    with _running([*command, "--bind", f"127.0.0.1:{port}"], port, tmp_path) as url:
        yield url


@pytest.fixture(scope="session")
def virtuoso(program, tmp_path_factory):
    """A new database, whose administrator is dba with the password dba."""
    folder, port = tmp_path_factory.mktemp("virtuoso"), _free_port()
    (folder / "virtuoso.ini").write_text(
        "[Database]\nDatabaseFile = v.db\nErrorLogFile = v.log\nTransactionFile = v.trx\n"
        f"[Parameters]\nServerPort = 127.0.0.1:{_free_port()}\nDisableUnixSocket = 1\n"
        f"[HTTPServer]\nServerPort = 127.0.0.1:{port}\nServerThreads = 4\n"
        "[SPARQL]\nResultSetMaxRows = 10000\n"
    )
    command = [program("virtuoso-t"), "+foreground", "+configfile", "virtuoso.ini"]
    with _running(command, port, folder) as url:
        yield url


@pytest.fixture
def yaz_ztest(program, tmp_path):
    port = _free_port()
    with _running([program("yaz-ztest"), "-T", f"tcp:127.0.0.1:{port}"], port, tmp_path) as url:
        yield url
