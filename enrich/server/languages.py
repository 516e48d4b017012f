"""German and English. The .po files are compiled in memory."""

from functools import cache
from io import BytesIO
from typing import Any

from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po
from babel.support import NullTranslations, Translations
from flask import Flask, Response, has_request_context, request
from flask_babel import Babel, Domain
from markupsafe import Markup

from enrich.resources import resource
from enrich.server.context import site_settings

LANGUAGES = {"de": "Deutsch", "en": "English"}
_FOUND = "enrich.language"


class _InMemory(Domain):  # type: ignore[misc]
    def get_translations(self) -> NullTranslations:
        return _translations(language())


def install(app: Flask) -> None:
    """Sets up translation, and the choice of language."""
    babel = Babel(app, locale_selector=language)
    babel.domain_instance = _InMemory()
    app.jinja_env.policies["ext.i18n.trimmed"] = True
    app.jinja_env.globals.update(language=language, languages=LANGUAGES, language_field=_field)
    app.jinja_env.filters["number"] = number
    app.url_defaults(_keep_choice)
    app.after_request(_declare)


def language() -> str:
    """The code of the language in which this request is answered."""
    if not has_request_context():
        return site_settings().language
    # A page asks for it at every word and number.
    code: str | None = request.environ.get(_FOUND)
    if code is None:
        # A region does not count: "de-CH, en;q=0.5" asks for German.
        asked = (tag[:2].lower() for tag, quality in _by_quality() if quality)
        known = (each for each in asked if each in LANGUAGES)
        code = request.environ[_FOUND] = _chosen() or next(known, site_settings().language)
    return code


def number(value: int) -> str:
    """Writes 1,234 or 1.234, as the visitor's language does."""
    text = f"{value:,}"
    return text.replace(",", ".") if language() == "de" else text


def _by_quality() -> list[tuple[str, float]]:
    return sorted(request.accept_languages, key=lambda pair: -pair[1])


def _chosen() -> str | None:
    code = request.args.get("lang") if has_request_context() else None
    return code if code in LANGUAGES else None


def _keep_choice(endpoint: str, values: dict[str, Any]) -> None:
    if endpoint != "static" and (code := _chosen()):
        values.setdefault("lang", code)


def _field() -> Markup:
    code = _chosen()
    return Markup('<input type="hidden" name="lang" value="{}">').format(code) if code else Markup()


def _declare(response: Response) -> Response:
    if response.mimetype == "text/html":
        response.headers.setdefault("Content-Language", language())
    if request.endpoint != "static":
        response.vary.update(["Accept", "Accept-Language"])
    return response


@cache
def _translations(code: str) -> NullTranslations:
    merged = Translations()
    for file in sorted(resource(f"web/translations/{code}").glob("*.po")):
        compiled = BytesIO()
        write_mo(compiled, read_po(BytesIO(file.read_bytes()), locale=code))
        compiled.seek(0)
        merged.merge(Translations(compiled))
    return merged
