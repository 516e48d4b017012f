"""Namespaces, the catalog's own URIs, and terms written as N-Triples."""

import re
from functools import lru_cache
from urllib.parse import quote

from enrich.errors import ConfigError
from enrich.identifiers import AREA, BK, CATEGORY, GND

DEFAULT_BASE = "http://localhost:8000/"

# Our own terms do not move with the base URI, so a query works on every catalog.
CE = "urn:catalog-enrich:ontology#"
BIBO = "http://purl.org/ontology/bibo/"
DC = "http://purl.org/dc/elements/1.1/"
DCT = "http://purl.org/dc/terms/"
GNDO = "https://d-nb.info/standards/elementset/gnd#"
OWL = "http://www.w3.org/2002/07/owl#"
RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"
SKOS = "http://www.w3.org/2004/02/skos/core#"
XSD = "http://www.w3.org/2001/XMLSchema#"

PREFIXES = {
    "area": AREA,
    "bibo": BIBO,
    "bk": BK,
    "ce": CE,
    "dc": DC,
    "dct": DCT,
    "gnd": GND,
    "gndo": GNDO,
    "gndsc": CATEGORY,
    "isbd": "http://iflastandards.info/ns/isbd/elements/",
    "owl": OWL,
    "rdau": "http://rdaregistry.info/Elements/u/",
    "rdf": RDF,
    "rdfs": RDFS,
    "schema": "http://schema.org/",
    "skos": SKOS,
    "xsd": XSD,
}

TYPE = f"<{RDF}type>"
TRUE = f'"true"^^<{XSD}boolean>'

_REMEMBERED = 4096
_ESCAPES = {code: f"\\u{code:04X}" for code in (*range(0x20), 0x7F)} | {34: '\\"', 92: "\\\\"}
_TO_ESCAPE = re.compile(r'[\x00-\x1f\x7f"\\]')
_PLAIN_SEGMENT = re.compile(r"[A-Za-z0-9][A-Za-z0-9._-]*").fullmatch
_URL_CHARACTER = r"(?:[A-Za-z0-9._~!$&'()*+,;=:@/?-]++|%[0-9A-Fa-f]{2})"
_URL = re.compile(
    rf"[a-z]+://[A-Za-z0-9.-]+(?::\d+)?(?:[/?]{_URL_CHARACTER}*)?(?:#{_URL_CHARACTER}*)?", re.ASCII
)


def literal(text: str) -> str:
    if text.isprintable() and '"' not in text and "\\" not in text:
        return f'"{text}"'
    return f'"{_TO_ESCAPE.sub(lambda match: _ESCAPES[ord(match[0])], text)}"'


def integer(number: int) -> str:
    return f'"{number}"^^<{XSD}integer>'


def segment(text: str) -> str:
    """Any text as one step of a URI's path."""
    return text if _PLAIN_SEGMENT(text) else quote(text, safe="")


def url_or_literal(text: str) -> str:
    """Writes a URL as an IRI.

    Records hold all sorts of things where a URL should be; those stay text.
    """
    if _URL.fullmatch(text):
        return f"<{text}>"
    url = quote(text, safe="%#/?:@!$&'()*+,;=")
    return f"<{url}>" if _URL.fullmatch(url) else literal(text)


def statements(subject: str, pairs: list[str]) -> str:
    """The triples of one subject, from its `predicate object` pairs."""
    return f"{subject} " + f" .\n{subject} ".join(pairs) + " .\n" if pairs else ""


def checked_base(base: str) -> str:
    if not _URL.fullmatch(base) or "#" in base or "?" in base:
        raise ConfigError(f'"{base}" is no base URI; write it like https://library.example/ark/')
    return base if base.endswith("/") else base + "/"


class Uris:
    """The URIs under a catalog's base. They are the site's routes, so they can be looked up."""

    def __init__(self, base: str = DEFAULT_BASE) -> None:
        self.base = base
        # Many titles share these.
        self.position = lru_cache(_REMEMBERED)(self._position)
        self.assignment = lru_cache(_REMEMBERED)(self._assignment)
        self.concept = lru_cache(_REMEMBERED)(self._concept)

    def title(self, identifier: str) -> str:
        return f"{self.base}titles/{segment(identifier)}"

    def tree(self, name: str) -> str:
        return f"{self.base}trees/{segment(name)}"

    def _position(self, tree: str, identifier: str) -> str:
        return f"{self.base}trees/{segment(tree)}/{segment(identifier)}"

    def _assignment(self, tree: str, position: str, name: str) -> str:
        return f"{self.position(tree, position)}#{segment(name)}"

    def _concept(self, identifier: str) -> str:
        if identifier.startswith("local:"):
            return f"{self.base}subjects/{segment(identifier)}"
        return GND + segment(identifier)
