"""Answers a failure with a page or with JSON, in words that help."""

import sqlite3

from flask import Flask, Response, current_app, jsonify, make_response, render_template, request
from flask_babel import gettext
from werkzeug.exceptions import HTTPException

from enrich.errors import CatalogError, ConfigError, EnrichError, NotFoundError
from enrich.server.faults import translated
from enrich.server.languages import language
from enrich.text import printable

UNAVAILABLE = (CatalogError, ConfigError, sqlite3.DatabaseError, OSError)


def install(app: Flask) -> None:
    """Registers the error handlers."""
    app.register_error_handler(EnrichError, _refused)
    app.register_error_handler(HTTPException, _http_error)
    for kind in UNAVAILABLE:
        app.register_error_handler(kind, _unavailable)


def error_response(status: int, message: str) -> Response:
    preferred = request.accept_mimetypes.best_match(["text/html", "application/json"])
    is_for_people = preferred == "text/html" or not request.accept_mimetypes
    if is_for_people and request.args.get("format") != "json":
        message = translated(message, language()) if status == 400 else message
        return make_response(render_template("error.html", status=status, message=message), status)
    return make_response(jsonify(status=status, error=message), status)


def _refused(error: EnrichError) -> Response:
    # Where the catalog lies on the server's disk is no business of a visitor.
    message = str(error).replace(f" in {current_app.config['CATALOG_PATH']}", "")
    return error_response(404 if isinstance(error, NotFoundError) else 400, message)


def _unavailable(error: Exception) -> Response:
    current_app.logger.error("%s", printable(str(error)))
    message = gettext("The catalog cannot be read at the moment. The server's log says why.")
    return error_response(503, message)


def _http_error(error: HTTPException) -> Response:
    status, message = error.code or 400, error.description or ""
    if message == type(error).description:
        message = _standard_message(status) or message
    response = error_response(status, message)
    response.headers.extend(pair for pair in error.get_headers() if pair[0] != "Content-Type")
    return response


def _standard_message(status: int) -> str | None:
    limit = current_app.config["MAX_CONTENT_LENGTH"]
    return {
        404: gettext("There is no page at this address."),
        413: gettext("A request may have at most %(limit)s bytes.", limit=limit),
    }.get(status)
