"""Finds the names of countries, regions and GND places in a title."""

import re
from collections.abc import Collection, Iterator
from functools import lru_cache

from msgspec import Struct

from enrich.derive.method import Prediction
from enrich.derive.registry import VocabularyRegistry
from enrich.enrichment.area_names import standard_labels
from enrich.mapping.names import name_key
from enrich.model.enrichment import EnrichedTitle
from enrich.model.title import Reference

_IN_TITLE, _IN_SUBTITLE, _DOUBTFUL = 0.85, 0.8, 0.5
_WORDS = re.compile(r"[^\W\d_]+")
_ADDRESS = re.compile(r", [^\W\d_]+, (?:[^\W\d_]+ )?[0-9]")  # "Paris, France, 1979"
_MOST_WORDS_OF_A_NAME = 4
_MOST_WORDS = 100


class NameTables(Struct, forbid_unknown_fields=True):
    """The word lists under `names` in mappings/places.toml."""

    ambiguous: frozenset[str]
    locative: frozenset[str]
    qualifiers: frozenset[str]
    venues: tuple[str, ...]
    others: dict[str, list[str]]


class PlaceNames:
    """Recognises place names, and knows their area codes."""

    def __init__(
        self, registry: VocabularyRegistry, codes: Collection[str], tables: NameTables
    ) -> None:
        self._registry, self._tables = registry, tables
        self._codes = {
            _key(name): code for code in sorted(codes) for name in standard_labels(code).values()
        }
        self._codes |= {_key(name): code for code, names in tables.others.items() for name in names}
        self._in_gnd = lru_cache(1 << 16)(self._gnd_codes)

    def predictions(self, title: EnrichedTitle) -> Iterator[Prediction]:
        """Yields an area for each place that the title or subtitle names."""
        main = title.title or ""
        subtitle = " : ".join(title.description.values.get("subtitle", ()))
        # A conference's town and country are where it met, not what it was about.
        text = f"{main} {subtitle}".lower()
        has_venue = _ADDRESS.search(text) or any(word in text for word in self._tables.venues)
        for where, text, trust in (
            ("title", main, _IN_TITLE),
            ("subtitle", subtitle, _IN_SUBTITLE),
        ):
            if has_venue and where == "subtitle":
                continue
            for name, code, is_clear in self._named(text):
                confidence = trust if is_clear and not has_venue else _DOUBTFUL
                evidence = f"the {where} names “{name}”"
                yield Prediction(self._registry.areas, code, confidence, evidence, Reference(name))

    def _named(self, text: str) -> Iterator[tuple[str, str, bool]]:
        """The longest name that starts at each capital."""
        found = list(_WORDS.finditer(text))[:_MOST_WORDS]
        words = [each[0].lower() for each in found]
        at = 0
        while at < len(words):
            before, size = words[at - 1] if at else "", 1
            if found[at][0][0].isupper() and before not in self._tables.qualifiers:
                is_placed = before in self._tables.locative
                for size in range(min(_MOST_WORDS_OF_A_NAME, len(words) - at), 0, -1):
                    key, end = " ".join(words[at : at + size]), found[at + size - 1].end()
                    codes = self._of_name(key, is_placed)
                    # In "Berlin-Verlag" or "Europa-Universität" it is part of another name.
                    is_clear = text[end : end + 1] != "-" and key not in self._tables.ambiguous
                    yield from ((text[found[at].start() : end], code, is_clear) for code in codes)
                    if codes:
                        break
            at += size

    def _of_name(self, key: str, is_placed: bool) -> tuple[str, ...]:
        for form in (key, key.removesuffix("s")):
            if form in self._codes:
                is_plain = form not in self._tables.ambiguous or (is_placed and form == key)
                return (self._codes[form],) if is_plain else ()
        return self._in_gnd(key) if is_placed else ()

    def _gnd_codes(self, key: str) -> tuple[str, ...]:
        """Of the one concept with this name, if that is a place."""
        named = set(self._registry.catalog.authorities.with_name(name_key(key), preferred=True))
        concepts = {identifier for identifier, _ in named}
        if len(concepts) != 1:
            return ()
        concept = self._registry.linker.concept(concepts.pop())
        return concept.codes if concept.kind == "place" else ()


def _key(name: str) -> str:
    return " ".join(_WORDS.findall(name.lower()))
