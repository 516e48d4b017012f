"""Translates findings and query faults, which reach the site as finished English text.

Catalogs store that text, so it is matched against the messages of faults.po. A value named `cause`
is such a text itself, and one named `at…` may end in a line's number. All others stay as they are.
"""

import re
from functools import cache
from io import BytesIO
from typing import NamedTuple

from babel.messages.pofile import read_po
from flask import Flask
from markupsafe import Markup, escape

from enrich.resources import resource
from enrich.server.languages import language

_PLACEHOLDER = re.compile(r"%\((\w+)\)s")
# A caption stands in quotes, and is passed over.
_PLACE = re.compile(r"“[^”]*”|\b((?:line|row|record) \d+|and [\d,]+ more)(?=\)|$)")
_COMMENT = " Comment of "
_DEEPEST = 4


class _Pattern(NamedTuple):
    fixed: list[str]  # before, between and after the values
    names: list[str]
    translation: str

    def values(self, text: str) -> dict[str, str] | None:
        """Reads the values out of a text, if it is this message."""
        if not self.names:
            return {} if text == self.fixed[0] else None
        first, *between, last = self.fixed
        if not (text.startswith(first) and text[len(first) :].endswith(last)):
            return None
        rest, found = text[len(first) :].removesuffix(last), []
        for words in between:
            value, is_there, rest = rest.partition(words)
            if not is_there:
                return None
            found.append(value)
        return dict(zip(self.names, [*found, rest], strict=True))


def install(app: Flask) -> None:
    """Gives templates the filter `fault`."""
    app.jinja_env.filters["fault"] = _marked


def translated(text: str, code: str) -> str:
    """Returns a finding or fault in a language. What has no translation stays English."""
    message, *comments = text.split(_COMMENT)
    parts = [message, *(_COMMENT.lstrip() + each for each in comments)]
    return " ".join(_translated(each, code, _DEEPEST) for each in parts)


def _marked(fault: object) -> Markup:
    text = translated(str(fault), language())
    return Markup('<span lang="en">{}</span>').format(text) if text == str(fault) else escape(text)


def _translated(text: str, code: str, depth: int) -> str:
    for pattern in _patterns(code) if depth else ():
        if (values := pattern.values(text)) is not None:
            for name, value in values.items():
                if name == "cause":
                    values[name] = _translated(value, code, depth - 1)
                elif name.startswith("at"):
                    values[name] = _PLACE.sub(lambda m: _translated(m[0], code, bool(m[1])), value)
            return pattern.translation % values
    return text


@cache
def _patterns(code: str) -> list[_Pattern]:
    """Those with most words of their own come first."""
    found = []
    for file in resource("web/translations").glob(f"{code}/faults.po"):
        for message in read_po(BytesIO(file.read_bytes()), locale=code):
            if message.id:
                parts = _PLACEHOLDER.split(str(message.id))
                found.append(_Pattern(parts[::2], parts[1::2], str(message.string)))
    return sorted(found, key=lambda pattern: -sum(map(len, pattern.fixed)))
