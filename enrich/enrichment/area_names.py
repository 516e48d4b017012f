"""Names for area codes, until the official vocabulary is loaded."""

import gettext
from functools import cache

from msgspec import Struct

from enrich.resources import load_toml, resource

LANGUAGES = ("de", "en")


class _Names(Struct, forbid_unknown_fields=True):
    names: dict[str, tuple[str, str]]


@cache
def _special_names() -> dict[str, tuple[str, str]]:
    return load_toml(resource("mappings/areas.toml"), _Names).names


@cache
def area_labels(code: str) -> dict[str, str]:
    """Returns an area's name in German and English. A code that nobody knows is its own name."""
    if code in _special_names():
        return dict(zip(LANGUAGES, _special_names()[code], strict=True))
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
