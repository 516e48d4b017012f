"""Names for area codes, until the official vocabulary is loaded."""

import gettext
from functools import cache

from msgspec import Struct

from enrich.resources import load_toml, resource

LANGUAGES = ("de", "en")


class _Names(Struct, forbid_unknown_fields=True):
    names: dict[str, tuple[str, str]]
    subdivisions: dict[str, tuple[str, str]]


@cache
def _tables() -> _Names:
    return load_toml(resource("mappings/areas.toml"), _Names)


@cache
def area_labels(code: str) -> dict[str, str]:
    """Returns an area's name in German and English. A code that nobody knows is its own name."""
    if names := _tables().subdivisions.get(code):
        return dict(zip(LANGUAGES, names, strict=True))
    return standard_labels(code)


@cache
def standard_labels(code: str) -> dict[str, str]:
    """Like `area_labels`, but a subdivision has the names that ISO 3166 gives it."""
    if code in _tables().names:
        return dict(zip(LANGUAGES, _tables().names[code], strict=True))
    iso_code = code.partition("-")[2]
    return {language: _iso_name(iso_code, language) or code for language in LANGUAGES}


def _iso_name(iso_code: str, language: str) -> str | None:
    if len(iso_code) == 2:
        from babel import Locale

        name: str | None = Locale(language).territories.get(iso_code)
        return name
    import pycountry

    entry = pycountry.subdivisions.get(code=iso_code)  # type: ignore[no-untyped-call]
    former = pycountry.historic_countries.get(alpha_4=iso_code) if len(iso_code) == 4 else None
    if entry is None and former is None:
        return None
    domain = "iso3166-2" if entry else "iso3166-3"
    translation = gettext.translation(domain, pycountry.LOCALES_DIR, [language], fallback=True)
    return translation.gettext(getattr(entry or former, "name", ""))
