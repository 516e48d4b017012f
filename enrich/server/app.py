"""Builds the app from its parts."""

import os
import pkgutil
from importlib import import_module
from pathlib import Path

from flask import Flask, Response, request

from enrich.limits import REQUEST_BYTES
from enrich.resources import resource
from enrich.server import (
    concepts,
    context,
    errors,
    faults,
    frame,
    languages,
    parts,
    template_helpers,
    urls,
)
from enrich.server.settings import SiteSettings

_SECURITY_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; object-src 'none'; base-uri 'none'; form-action 'self'; "
        "frame-ancestors 'self'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
}
# Python asks the Windows registry, which may call a script plain text; browsers then refuse it.
_STATIC_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}


def create_app(catalog_path: str | os.PathLike[str], settings: SiteSettings | None = None) -> Flask:
    """Builds the site as a WSGI app. `settings` defaults to site.toml in the catalog."""
    path = Path(catalog_path).absolute()
    app = Flask(
        __name__, template_folder=resource("web/templates"), static_folder=resource("web/static")
    )
    app.config.update(
        CATALOG_PATH=path,
        MAX_CONTENT_LENGTH=REQUEST_BYTES.value,
        MAX_FORM_MEMORY_SIZE=REQUEST_BYTES.value,
    )
    app.json.ensure_ascii = app.json.sort_keys = False  # type: ignore[attr-defined]
    app.jinja_env.trim_blocks = app.jinja_env.lstrip_blocks = True
    context.install(app, settings or SiteSettings.of_catalog(path))
    for aspect in (urls, languages, frame, errors, faults, template_helpers, concepts):
        aspect.install(app)
    app.after_request(_secure)
    app.after_request(_type_static_file)
    for module in pkgutil.iter_modules(parts.__path__, f"{parts.__name__}."):
        app.register_blueprint(import_module(module.name).blueprint)
    return app


def _type_static_file(response: Response) -> Response:
    known = request.endpoint == "static" and _STATIC_TYPES.get(Path(request.path).suffix)
    if known and response.status_code in (200, 206):
        response.mimetype = known
    return response


def _secure(response: Response) -> Response:
    for name, value in _SECURITY_HEADERS.items():
        response.headers.setdefault(name, value)
    return response
