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
    deprecated: bool = False

    def join(self, other: "Concept") -> None:
        """Adds what another file says about the concept."""
        for name in ("labels", "alt_labels", "notations", "notes", "broader", "matches"):
            setattr(self, name, list(dict.fromkeys(getattr(self, name) + getattr(other, name))))
        self.details = other.details | self.details
        self.top |= other.top
        self.deprecated |= other.deprecated


class Scheme(Struct):
    """A concept scheme with its concepts."""

    concepts: list[Concept] = []
    uri: str | None = None
    labels: list[Text] = []
    fragments: list[Concept] = []  # statements about concepts that another file may describe


def by_language(texts: list[Text]) -> list[str]:
    """Sorts texts, each once: German, then those without a language, English, the rest."""
    ordered = sorted(texts, key=lambda text: _LANGUAGES.get(text.language.partition("-")[0], 3))
    return list(dict.fromkeys(text.value for text in ordered))


def inverse_match(concept: str, relation: str, other: str) -> Concept:
    """What a mapping from `other` to a concept says about that concept."""
    opposite = {"broadMatch": "narrowMatch", "narrowMatch": "broadMatch"}
    return Concept(concept, matches=[(opposite.get(relation, relation), other)])


def join_schemes(schemes: list[Scheme]) -> None:
    """Gathers all that the files of one scheme say about a concept in the first to describe it."""
    known: dict[str, Concept] = {}
    for scheme in schemes:
        for concept in scheme.concepts:
            if concept.uri in known:
                known[concept.uri].join(concept)
        scheme.concepts = [concept for concept in scheme.concepts if concept.uri not in known]
        known |= {concept.uri: concept for concept in scheme.concepts if concept.uri[:2] != "_:"}
        known.pop("", None)
    undescribed: dict[str, tuple[Scheme, Concept]] = {}
    for scheme in schemes:
        for fragment in scheme.fragments:
            if fragment.uri in known:
                known[fragment.uri].join(fragment)
            else:
                undescribed.setdefault(fragment.uri, (scheme, fragment))[1].join(fragment)
        scheme.fragments = [fragment for fragment in scheme.fragments if fragment.uri in known]
    for scheme, concept in undescribed.values() if schemes[1:] else ():
        if concept.labels and (concept.broader or concept.top):
            scheme.concepts.append(concept)
    names = {scheme.uri for scheme in schemes}
    for concept in known.values():
        if not names.isdisjoint(concept.broader):
            concept.broader = [uri for uri in concept.broader if uri not in names]
            concept.top = True
