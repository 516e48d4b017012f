"""Addresses: any identifier fits in one, and a page links to itself with other parameters."""

import re
from urllib.parse import quote, urlencode

from flask import Flask, request
from werkzeug.routing import BaseConverter

from enrich.text import nfc

# Browsers resolve "." and ".." however they are escaped, so these get a tilde after them.
_DOTS = re.compile(r"\.\.?~*")


class _Identifier(BaseConverter):
    regex = r"[\s\S]+?"
    part_isolating = False
    weight = 200

    def to_python(self, value: str) -> str:
        return value.removesuffix("~") if _DOTS.fullmatch(value) else nfc(value)

    def to_url(self, value: str) -> str:
        return segment(value)


def segment(identifier: str) -> str:
    """Writes an identifier as one step of a path."""
    return identifier + "~" if _DOTS.fullmatch(identifier) else quote(identifier, safe=":")


def install(app: Flask) -> None:
    app.url_map.converters["id"] = _Identifier
    app.url_map.merge_slashes = app.url_map.strict_slashes = False
    app.jinja_env.globals["url_with"] = url_with


def url_with(**changes: str | int | list[str] | None) -> str:
    """This page with other parameters, as a relative address. None takes one away."""
    parameters = request.args.to_dict(flat=False) | changes
    return "?" + urlencode({k: v for k, v in parameters.items() if v is not None}, doseq=True)
