"""Finds the GND concepts that a phrase may name, in whatever inflection it stands."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import product
from typing import Literal, NamedTuple

from enrich.catalog import Catalog
from enrich.enrichment.linker import Linker
from enrich.enrichment.title_words import base_forms
from enrich.linking.captions import bracketed, without_brackets
from enrich.mapping.names import name_key
from enrich.model.title import Kind, Reference

# By which name a concept was found: as written, in another inflection, or by a variant.
Match = Literal["name", "inflection", "variant"]

_CACHED = 1 << 15
_MOST_NAMES, _MOST_INFLECTED_WORDS, _MOST_QUALIFIED, _MOST_PER_KIND = 5, 4, 200, 30
_ENDING = re.compile(r"(?<=\w{3})e[mnrs]?$")
_RESPELLINGS = (("graph", "graf"), ("graf", "graph"), ("photo", "foto"), ("ß", "ss"), ("ss", "ß"))


class Candidate(NamedTuple):
    """A concept that a phrase may name."""

    gnd: str
    label: str
    kind: Kind | None
    match: Match
    qualifier: str  # what its name has in brackets and the phrase has not
    categories: frozenset[str]
    dates: str | None = None


class NameIndex:
    """Looks names up in the catalog's index, so the size of the GND does not matter."""

    def __init__(self, catalog: Catalog, linker: Linker, used: dict[str, str]) -> None:
        """`used` has the labels of the titles' headings, whose records need not be loaded."""
        self._catalog, self._linker, self._labels = catalog, linker, used
        self._used: dict[str, list[str]] = defaultdict(list)
        for gnd, label in used.items():
            self._used[name_key(without_brackets(label))].append(gnd)
        self.candidates = lru_cache(_CACHED)(self._candidates)

    def is_name(self, phrase: str) -> bool:
        """Tells whether a phrase need not be divided further.

        Countless works are called "Geschichte der Chemie", and a caption means none of them.
        """
        return any(each.kind not in ("work", "event") for each in self.candidates(phrase))

    def _candidates(self, phrase: str) -> tuple[Candidate, ...]:
        written = name_key(phrase)
        found: dict[str, Candidate] = {}
        for key in dict.fromkeys(_keys(written)):
            for candidate in self._with_key(key, "name" if key == written else "inflection"):
                # "Archive" is no inflection of a band's name, but "Frankreichs" is of a place's.
                inflects = candidate.kind not in ("person", "work", "event") and (
                    candidate.kind != "body" or " " in key
                )
                is_new = candidate.gnd not in found or found[candidate.gnd].match == "variant"
                if is_new and (key == written or inflects) and _case_fits(phrase, candidate):
                    found[candidate.gnd] = candidate
        if " " in phrase and "," not in phrase:
            for key in _inverted(written):
                persons = (c for c in self._with_key(key, "name") if c.kind == "person")
                found |= {each.gnd: each for each in persons if not each.qualifier}
        return tuple(found.values())

    def _with_key(self, key: str, match: Match) -> Iterator[Candidate]:
        named = self._owners(key, preferred=True)
        named += self._used.get(key, ())
        for identifier in (*named, *self._catalog.lookups.longer_names(key, _MOST_QUALIFIED)):
            if candidate := self._candidate(identifier, match):
                if name_key(candidate.label) == key:
                    yield candidate
                elif name_key(without_brackets(candidate.label)) == key:
                    yield candidate._replace(qualifier=" ".join(bracketed(candidate.label)))
                elif identifier in named:
                    yield candidate  # another source, or a merged record, has this name
        variants = (self._candidate(each, "variant") for each in self._owners(key, preferred=False))
        yield from filter(None, variants)

    def _owners(self, key: str, *, preferred: bool) -> list[str]:
        by_kind: dict[str, list[str]] = defaultdict(list)
        for identifier, kind in self._catalog.authorities.with_name(key, preferred=preferred):
            by_kind[kind].append(identifier)
        return [each for owners in by_kind.values() for each in owners[:_MOST_PER_KIND]]

    def _candidate(self, identifier: str, match: Match) -> Candidate | None:
        if identifier.startswith("local:"):
            return None
        current = self._linker.link(Reference(gnd=identifier), False).concept or identifier
        known = self._linker.authority(current)
        if not known.gnd or not (label := known.label or self._labels.get(current)):
            return None
        fields = fields_of(known.categories)
        return Candidate(known.gnd, label, known.kind, match, "", fields, known.dates)


def fields_of(categories: Iterable[str]) -> frozenset[str]:
    """Returns the main groups of GND subject categories: "13" for "13.1a"."""
    return frozenset(re.split(r"[.*]", each)[0] for each in categories)


def _keys(written: str) -> Iterator[str]:
    """Yields the key as it is written, then in its base forms and other spellings."""
    yield written
    *before, last = written.split() or [""]
    if len(before) >= _MOST_INFLECTED_WORDS:
        return
    starts = [before]
    if before:
        starts += ([_ENDING.sub(ending, word) for word in before] for ending in ("e", "er", "es"))
    for start, noun in product(starts, (last, *sorted(base_forms(last)))):
        key = " ".join((*start, noun))
        yield key
        yield from (key.replace(old, new) for old, new in _RESPELLINGS if old in key)


def _inverted(written: str) -> Iterator[str]:
    """Yields a person's name with the surname first."""
    if len(words := written.split()) <= _MOST_NAMES:
        yield " ".join((words[-1], *words[:-1]))


def _case_fits(phrase: str, candidate: Candidate) -> bool:
    """The caption "Sagen" does not mean the verb "sagen", nor "Archive" the program "ARCHIVE"."""
    name = without_brackets(candidate.label)
    if candidate.match == "variant" or name == phrase or " " in name:
        return True
    return not name.islower() and (phrase.isupper() or not name.isupper())
