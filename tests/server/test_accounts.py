import re
import shutil

import pytest
from click.testing import CliRunner

from enrich.cli import cli
from enrich.editing.accounts import add_account, change_password, remove_account
from enrich.server.app import create_app
from enrich.server.parts.accounts import editor_name, editor_required
from enrich.server.parts.accounts.attempts import LoginThrottle

PASSWORD = "grüne Tinte 7"


@pytest.fixture(scope="module")
def with_account(site_catalog, tmp_path_factory):
    path = shutil.copytree(site_catalog, tmp_path_factory.mktemp("accounts") / "catalog")
    add_account(path, "Editor", PASSWORD)
    return path


@pytest.fixture
def catalog(with_account, tmp_path):
    return shutil.copytree(with_account, tmp_path / "catalog")


def guarded_app(catalog):
    app = create_app(catalog)
    view = editor_required(lambda: f"for {editor_name()}")
    app.add_url_rule("/guarded", "guarded", view, methods=["GET", "POST"])
    return app


def token(response):
    return re.search(r'name="csrf_token" value="([^"]+)"', response.text)[1]


def log_in(client, password=PASSWORD, **more):
    form = {"name": "editor", "password": password, "csrf_token": token(client.get("/login"))}
    return client.post("/login", data=form | more)


def test_without_an_account_the_site_is_read_only(site_catalog):
    client = guarded_app(site_catalog).test_client()
    assert "read-only" in client.get("/guarded", follow_redirects=True).text
    assert client.post("/login", data={"name": "admin", "password": "admin"}).status_code == 403
    assert client.post("/guarded").status_code == 403
    assert "Log in" not in client.get("/nowhere").text


def test_readers_get_no_cookie(with_account):
    client = guarded_app(with_account).test_client()
    assert "Log in" in client.get("/nowhere").text
    for path in ("/", "/nowhere", "/healthz", "/guarded"):
        assert "Set-Cookie" not in client.get(path).headers


def test_a_form_needs_a_login_and_a_token_of_that_login(with_account):
    app = guarded_app(with_account)
    client, other = app.test_client(), app.test_client()
    assert client.get("/guarded?a=b").location == "/login?next=/guarded?a%3Db"
    early = token(client.get("/login"))
    assert client.post("/guarded", data={"csrf_token": early}).status_code == 403
    answer = log_in(client, next="/guarded?a=b")
    assert answer.location == "/guarded?a=b"
    assert "HttpOnly; Path=/; SameSite=Lax" in answer.headers["Set-Cookie"]
    for wrong in ("", "ü", early, token(other.get("/login"))):
        assert client.post("/guarded", data={"csrf_token": wrong}).status_code == 400
    form = {"csrf_token": token(client.get("/nowhere"))}
    assert client.post("/guarded", data=form).text == "for Editor"
    assert client.post("/logout").status_code == 400
    client.post("/logout", data=form)
    assert client.post("/guarded", data=form).status_code == 403


def test_logging_in_needs_a_token(with_account):
    client = guarded_app(with_account).test_client()
    assert log_in(client, csrf_token="").status_code == 400
    assert client.get("/guarded").status_code == 303


def test_a_login_leads_only_to_this_site(with_account):
    client = guarded_app(with_account).test_client()
    log_in(client)
    for target in ("//x.example", "https://x.example/", "/\\x.example", "/\t/x.example", "x"):
        assert client.get("/login", query_string={"next": target}).location == "/"


def test_a_session_outlasts_a_restart_but_not_its_password_or_account(catalog):
    first, client = guarded_app(catalog).test_client(), guarded_app(catalog).test_client()
    log_in(first)
    client.set_cookie("enrich_session", first.get_cookie("enrich_session").value)
    assert client.get("/guarded").status_code == 200
    change_password(catalog, "editor", "another password")
    assert client.get("/guarded").status_code == 303
    assert log_in(client, "another password").status_code == 303
    remove_account(catalog, "editor")
    assert client.get("/guarded").status_code == 303


def test_guessing_is_stopped_even_for_the_right_password(with_account, monkeypatch):
    monkeypatch.setenv("ENRICH_MAX_LOGIN_ATTEMPTS", "2")
    client = guarded_app(with_account).test_client()
    assert [log_in(client, "wrong").status_code for _ in range(2)] == [403, 403]
    answer = log_in(client)
    assert (answer.status_code, "15 minutes" in answer.text) == (429, True)
    assert client.get("/guarded").status_code == 303


def test_attempts_are_counted_by_name_and_address_and_forgotten():
    now = [0]
    attempts = LoginThrottle(lambda: now[0])
    assert [attempts.begin("a", "here") for _ in range(6)] == [0] * 5 + [900]
    assert attempts.begin("A ", "here") == 900
    assert attempts.begin("a", "there") == 0
    assert [attempts.begin(f"n{n}", "one") for n in range(26)] == [0] * 25 + [900]
    assert [attempts.begin("b", f"at{n}") for n in range(26)] == [0] * 25 + [900]
    now[0] = 900
    assert attempts.begin("a", "here") == 0


def test_the_command_keeps_accounts_and_no_password(catalog):
    def user(*arguments, typed=None):
        return CliRunner().invoke(cli, ["--catalog", str(catalog), "user", *arguments], typed)

    assert "at least 8" in user("add", "second", typed="").stderr
    assert "already" in user("add", "EDITOR", typed="long enough\n").stderr
    assert "no account" in user("password", "nobody", typed="long enough\n").stderr
    assert user("add", "second", typed="\ufeffsecret of mine\r\n").exit_code == 0
    assert user("remove", "editor").exit_code == 0
    assert user("list").stdout.startswith("second ")
    assert not any(b"secret of mine" in file.read_bytes() for file in catalog.glob("*.sqlite*"))
    client = guarded_app(catalog).test_client()
    assert log_in(client, "secret of mine", name="second").status_code == 303
