"""Signed sessions and form tokens. Their key comes into the catalog with its first account."""

import secrets
import sqlite3
from collections.abc import Callable
from datetime import timedelta
from functools import wraps
from typing import ParamSpec
from urllib.parse import quote

from flask import Flask, Request, Response, abort, g, redirect, request, session, url_for
from flask.sessions import SecureCookieSession, SecureCookieSessionInterface
from flask.typing import ResponseReturnValue
from flask_babel import gettext
from flask_login import LoginManager, UserMixin, current_user
from flask_wtf.csrf import generate_csrf, validate_csrf
from itsdangerous import URLSafeTimedSerializer
from markupsafe import Markup
from wtforms import ValidationError

from enrich.catalog.accounts import Account, AccountTable
from enrich.errors import CatalogError
from enrich.limits import Limit
from enrich.server.context import current_catalog

SESSION_HOURS = Limit("ENRICH_SESSION_HOURS", 12, "Hours that a login lasts")

P = ParamSpec("P")


class Editor(UserMixin):  # type: ignore[misc]
    """An account that is logged in, as Flask-Login sees it."""

    def __init__(self, account: Account) -> None:
        self.id, self.name = account.stamp, account.name


class _Sessions(SecureCookieSessionInterface):
    def open_session(self, app: Flask, request: Request) -> SecureCookieSession:
        # Most requests have no cookie, and need not open the catalog for the key.
        found = self.get_cookie_name(app) in request.cookies and super().open_session(app, request)
        return found or self.session_class()

    def get_signing_serializer(self, app: Flask) -> URLSafeTimedSerializer | None:
        key = _secret_key()
        return URLSafeTimedSerializer(key, self.salt, self.serializer) if key else None

    def get_cookie_path(self, app: Flask) -> str:
        return request.script_root or "/"

    def get_cookie_secure(self, app: Flask) -> bool:
        return request.is_secure


def install(app: Flask) -> None:
    app.session_interface = _Sessions()
    app.config.update(
        SECRET_KEY=secrets.token_hex(32),  # signs nothing of ours, but Flask-Login wants one
        SESSION_COOKIE_NAME="enrich_session",
        SESSION_COOKIE_SAMESITE="Lax",
        PERMANENT_SESSION_LIFETIME=timedelta(hours=SESSION_HOURS.value),
        WTF_CSRF_TIME_LIMIT=None,  # a token lasts as long as its session
    )
    manager = LoginManager(app, add_context_processor=False)
    manager.session_protection = None
    manager.user_loader(_editor)
    app.jinja_env.globals.update(
        editor_name=editor_name, csrf_field=_field, has_accounts=has_accounts, login_url=login_url
    )
    app.after_request(_keep_from_caches)


def editor_name() -> str | None:
    """Who is logged in."""
    return str(current_user.name) if current_user.is_authenticated else None


def editor_required(view: Callable[P, ResponseReturnValue]) -> Callable[P, ResponseReturnValue]:
    """Guards a view, so that only those who are logged in reach it."""

    @wraps(view)
    def guarded(*args: P.args, **kwargs: P.kwargs) -> ResponseReturnValue:
        only_reads = request.method in ("GET", "HEAD")
        if editor_name() is None:
            if only_reads:
                return redirect(login_url(), 303)
            abort(403, gettext("You are not logged in, so nothing was changed."))
        if not only_reads:
            require_token()
        return view(*args, **kwargs)

    return guarded


def login_url() -> str:
    """The log-in page, which leads back to this one."""
    query = quote(request.query_string, safe="%&=+")
    here = quote(request.script_root + request.path) + (f"?{query}" if query else "")
    return url_for("accounts.login", next=here if request.method != "POST" else None)


def accounts() -> AccountTable:
    return current_catalog().accounts


def has_accounts() -> bool:
    return _secret_key() is not None


def has_valid_token() -> bool:
    try:
        validate_csrf(request.form.get("csrf_token"), _secret_key())
    except ValidationError:
        return False
    return True


def require_token() -> None:
    """Refuses a form without a valid CSRF token."""
    if not has_valid_token():
        abort(400, gettext("The form has expired, so nothing was changed. Please load it again."))


def _field() -> Markup:
    token = generate_csrf(_secret_key())
    return Markup('<input type="hidden" name="csrf_token" value="{}">').format(token)


def _secret_key() -> str | None:
    if "secret_key" not in g:
        try:
            g.secret_key = accounts().secret_key()
        except (CatalogError, sqlite3.DatabaseError, OSError):
            g.secret_key = None  # the page that reports it has a header too
    key: str | None = g.secret_key
    return key


def _editor(stamp: str) -> Editor | None:
    account = accounts().stamped(stamp)
    return Editor(account) if account else None


def _keep_from_caches(response: Response) -> Response:
    if session and response.mimetype == "text/html":
        response.headers["Cache-Control"] = "private, no-cache"
    return response
