"""Logging in, and how a part guards its forms:

    from enrich.server.parts.accounts import editor_name, editor_required

    @blueprint.route("/maps/<id:name>", methods=["GET", "POST"])
    @editor_required
    def edit(name: str) -> str: ...

`editor_required` sends a visitor to the log-in page, and refuses a POST that has no login or no
token. Every form that posts holds `{{ csrf_field() }}`. Show it only `{% if editor_name() %}`,
since the token sets a cookie and readers get none. `editor_name()` is the `user` for the history.
`flash(message, "good")` before a redirect shows on a page that includes accounts/messages.html.
"""

from flask import (
    Blueprint,
    Flask,
    abort,
    make_response,
    redirect,
    render_template,
    request,
    session,
)
from flask.sansio.blueprints import BlueprintSetupState
from flask.typing import ResponseReturnValue
from flask_babel import gettext, ngettext
from flask_login import login_user

from enrich.editing.accounts import authenticate
from enrich.server.frame import fill_slot
from enrich.server.languages import LANGUAGES
from enrich.server.parts.accounts import attempts, sessions
from enrich.server.parts.accounts.sessions import editor_name, editor_required

__all__ = ["blueprint", "editor_name", "editor_required"]

blueprint = Blueprint("accounts", __name__)
fill_slot(blueprint, "header", "accounts/header.html", order=90)
fill_slot(blueprint, "footer", "accounts/logout.html")


@blueprint.record_once
def _install(state: BlueprintSetupState) -> None:
    assert isinstance(state.app, Flask)
    sessions.install(state.app)
    attempts.install(state.app)


@blueprint.route("/login", methods=["GET", "POST"])
def login() -> ResponseReturnValue:
    if not sessions.has_accounts():
        abort(403, gettext("This site is read-only. `enrich user add` makes an account."))
    if request.method != "POST":
        return redirect(_destination(), 303) if editor_name() else _page(200)
    if not sessions.has_valid_token():
        return _page(400, gettext("The form has expired, or cookies are off. Please try again."))
    name, address = request.form.get("name", ""), request.remote_addr or ""
    if seconds := attempts.current().begin(name, address):
        return _too_many(seconds)
    account = authenticate(sessions.accounts(), name, request.form.get("password", ""))
    if account is None:
        return _page(403, gettext("The name or the password is wrong."))
    attempts.current().succeed(name, address)
    session.clear()
    login_user(sessions.Editor(account))
    return redirect(_destination(), 303)


@blueprint.post("/logout")
def logout() -> ResponseReturnValue:
    if editor_name():
        sessions.require_token()
        session.clear()
    return redirect(_home(), 303)


def _page(status: int, problem: str | None = None) -> ResponseReturnValue:
    page = render_template("accounts/login.html", problem=problem, destination=_destination())
    return page, status


def _too_many(seconds: int) -> ResponseReturnValue:
    problem = ngettext(
        "Too many attempts. Try again in %(num)s minute.",
        "Too many attempts. Try again in %(num)s minutes.",
        -(-seconds // 60),
    )
    response = make_response(_page(429, problem))
    response.headers["Retry-After"] = str(seconds)
    return response


def _destination() -> str:
    """A path on this site. Browsers read a backslash as a slash, and skip control characters."""
    target = request.values.get("next", "")
    is_plain = target.isprintable() and "\\" not in target and not target.startswith("//")
    if is_plain and target.startswith(request.script_root + "/"):
        return target
    return _home()


def _home() -> str:
    code = request.args.get("lang")
    return request.script_root + "/" + (f"?lang={code}" if code in LANGUAGES else "")
