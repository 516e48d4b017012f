"""A concept, as SKOS and JSKOS both describe it. Trees and thesauri are made of these."""

from typing import Any, NamedTuple

from msgspec import Struct

SKOS = "http://www.w3.org/2004/02/skos/core#"
MATCHES = ("exactMatch", "closeMatch", "broadMatch", "narrowMatch", "relatedMatch")
NOTES = ("definition", "scopeNote", "note", "example", "historyNote")

_LANGUAGES = {"de": 0, "": 1, "en": 2}


class Text(NamedTuple):
    value: str
    language: str = ""  # "" for a text without a language tag


class Concept(Struct, gc=False):
    """A SKOS concept. Relations are by URI, and a `narrower` in the file is a `broader` here."""

    uri: str
    labels: list[Text] = []
    alt_labels: list[Text] = []  # hidden labels too
    notations: list[str] = []
    notes: list[tuple[str, Text]] = []  # one of NOTES, and the note
    broader: list[str] = []
    steps: dict[str, str] = {}  # generic or partitive, by the broader concept
    narrower: list[str] = []  # only for writing
    related: list[str] = []
    matches: list[tuple[str, str]] = []  # one of MATCHES, and the target
    top: bool = False
    # What an export of ours says beyond SKOS.
    details: dict[str, list[Any]] = {}
    place: str = ""


class Scheme(Struct):
    """A concept scheme with its concepts."""

    concepts: list[Concept] = []
    uri: str | None = None
    labels: list[Text] = []


def by_language(texts: list[Text]) -> list[str]:
    """Sorts texts, each once: German, then those without a language, English, the rest."""
    ordered = sorted(texts, key=lambda text: _LANGUAGES.get(text.language.partition("-")[0], 3))
    return list(dict.fromkeys(text.value for text in ordered))
