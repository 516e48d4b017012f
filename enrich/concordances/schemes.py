"""The schemes that a concordance can name, and how each spells its notations."""

import re
from collections.abc import Callable, Iterable, Mapping
from functools import cache, cached_property
from typing import NamedTuple
from urllib.parse import unquote

from enrich.errors import RecordError
from enrich.identifiers import gnd_number
from enrich.model.concordance import BK, DDC, GND, RVK, STW, Match
from enrich.model.tree import Position
from enrich.records import RawRecord
from enrich.trees.notation import Grammar, tidy
from enrich.trees.profile import load_profile

SHARED = (RVK, DDC, BK, GND, STW)

_ALIASES = {"bkl": BK, "bcl": BK, "basisklassifikation": BK, "dewey": DDC, "swd": GND}
_URIS = {
    BK: re.compile(r"https?://uri\.gbv\.de/terminology/bk/([^/]+)/?"),
    RVK: re.compile(r"https?://rvk\.uni-regensburg\.de/nt/(.+)"),
    DDC: re.compile(r"https?://dewey\.info/class/([^/]+)(?:/.*)?"),
    GND: re.compile(r"https?://d-nb\.info/gnd/([^/]+)/?"),
    STW: re.compile(r"https?://zbw\.eu/stw/descriptor/([^/]+)/?"),
}
_SCHEME_URIS = {
    "uri.gbv.de/terminology/bk": BK,
    "bartoc.org/en/node/18785": BK,
    "uri.gbv.de/terminology/rvk": RVK,
    "bartoc.org/en/node/533": RVK,
    "dewey.info/scheme": DDC,
    "bartoc.org/en/node/241": DDC,
    "d-nb.info/gnd": GND,
    "bartoc.org/en/node/430": GND,
    "zbw.eu/stw": STW,
}
_AS_NUMBER = re.compile(r"([0-9]{1,3})(?:[.,]([0-9]*))?")
_DDC_TABLE = re.compile(r"T?([1-6][ABC]?)--([0-9]+)")
_STW = re.compile(r"[0-9]{5}-[0-9]")
_MATCHES: dict[str, Match] = {
    **dict.fromkeys(("", "mappingrelation", "unstated"), "unstated"),
    **dict.fromkeys(("exact", "exakt", "genau", "="), "exact"),
    **dict.fromkeys(("close", "ähnlich", "≈", "~"), "close"),
    **dict.fromkeys(("broad", "broader", "weiter", "allgemeiner"), "broad"),
    **dict.fromkeys(("narrow", "narrower", "enger", "spezieller"), "narrow"),
    **dict.fromkeys(("related", "verwandt"), "related"),
}


class Schemes:
    """The shared schemes and the catalog's trees. `positions` gives those of a tree."""

    def __init__(
        self,
        trees: Mapping[str, str | None] | None = None,
        positions: Callable[[str], Iterable[Position]] = lambda tree: (),
    ) -> None:
        self._trees = trees or {}  # the URI of each by its name
        self._positions = positions

    def named(self, name: str) -> str | None:
        """Returns the scheme with this name or URI."""
        if name in self._trees:
            return name
        plain = _without_protocol(name.lower())
        if plain in SHARED or plain in _ALIASES:
            return _ALIASES.get(plain, plain)
        for tree, uri in self._trees.items():
            if plain in (tree.lower(), uri and _without_protocol(uri.lower())):
                return tree
        return next(
            (s for uri, s in _SCHEME_URIS.items() if f"{plain}/".startswith(uri + "/")), None
        )

    def member(self, uri: str) -> tuple[str, str] | None:
        """The scheme and the notation or position that a URI stands for."""
        for scheme, pattern in _URIS.items():
            if match := pattern.fullmatch(uri):
                text = unquote(match[1]).replace("_", " ")
                # Here a lone digit is a top group of BK, not a number that lost its zeros.
                is_group = scheme == BK and "." not in text
                return scheme, text if is_group else notation_in(scheme, text)
        return self._by_uri.get(_without_protocol(uri))

    @cached_property
    def _by_uri(self) -> dict[str, tuple[str, str]]:
        return {
            _without_protocol(position.uri): (tree, position.id)
            for tree in self._trees
            for position in self._positions(tree)
            if position.uri
        }


class Context(NamedTuple):
    """What a reader of concordances needs beside the file: schemes, options and callbacks."""

    schemes: Schemes
    reject: Callable[[RawRecord, str], None]
    warn: Callable[[str], None]
    given: tuple[str, str] | None = None  # the schemes of a table, as the user names them
    encoding: str | None = None
    sheet: str | None = None


def notation_in(scheme: str, text: str) -> str:
    """Spells a notation as its scheme does, with the zeros that a spreadsheet drops.

    Raises RecordError if it is none of that scheme.
    """
    spell = _SPELLINGS.get(scheme)
    notation = spell(tidy(text)) if spell else tidy(text)
    if not notation:
        what = "number" if scheme in (GND, STW) else "notation"
        raise RecordError(f"“{text[:80]}” is no {scheme.upper()} {what}")
    return notation


def fits(scheme: str, text: str) -> bool:
    """Tells whether a text can be a notation of a shared scheme."""
    return _SPELLINGS[scheme](tidy(text)) is not None


def match_named(text: str) -> Match:
    """Reads a kind of match: `broad`, `broadMatch`, `skos:broadMatch` or the property's URI.

    Raises RecordError for any other text.
    """
    name = re.split("[#:]", text)[-1].lower().removesuffix("match").strip(" _-")
    if name not in _MATCHES:
        raise RecordError(f"“{text[:80]}” is none of exact, close, broad, narrow and related")
    return _MATCHES[name]


@cache
def grammar_of(scheme: str) -> Grammar:
    """Returns the grammar of notations from the profile of that name."""
    return Grammar(load_profile(scheme))


def _without_protocol(uri: str) -> str:
    return unquote(uri).removeprefix("https://").removeprefix("http://").rstrip("/#")


def _bk(text: str) -> str | None:
    match = _AS_NUMBER.fullmatch(text)
    if not match or len(match[1]) > 2 or len((match[2] or "").rstrip("0")) > 2:
        return None
    return f"{match[1]:0>2}.{(match[2] or '')[:2]:0<2}"


def _ddc(text: str) -> str | None:
    text = text.replace("/", "").replace("'", "")
    if match := _AS_NUMBER.fullmatch(text):
        return f"{match[1]:0>3}.{match[2] or ''}".rstrip("0").rstrip(".")
    if match := _DDC_TABLE.fullmatch(text):
        return f"T{match[1]}--{match[2]}"
    span = grammar_of(DDC).span(text) if re.match(r"[0-9]{3}\b", text) else None
    return text if span and not span.inverted and not span.open else None


def _rvk(text: str) -> str | None:
    span = grammar_of(RVK).span(text)
    return text if span and not span.inverted and not span.open else None


_SPELLINGS: dict[str, Callable[[str], str | None]] = {
    BK: _bk,
    DDC: _ddc,
    RVK: _rvk,
    GND: gnd_number,
    STW: lambda text: text if _STW.fullmatch(text) else None,
}
