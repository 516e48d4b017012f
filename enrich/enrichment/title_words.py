"""Tells whether a title names a heading, and by which words. In doubt it does not."""

# ruff: noqa: SIM905

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

from enrich.enrichment.word_forms import base_forms, last_parts, noun_form, other_form
from enrich.text import nfc

__all__ = ["NameIndex", "TitleWords", "base_forms", "name_keys"]

# A hyphen at the end stays, so that the Burg of "Burg- und Klosterruinen" is a first part.
_WORD = re.compile(r"[^\W_]+(?:-[^\W_]+)*(?:\+\+|#|-)?")
_QUALIFIER = re.compile(r"\s*(?:<[^>]*>|(?<!\S)\([^)]*\)(?!\S))")
_BREAK = re.compile(r"[:;?!]|\s[-\u2013\u2014/]\s")
_GERMAN = frozenset(
    "der die das des dem den ein eine einer eines einem einen und oder für von vom zu zum zur im "
    "mit bei beim auf aus über nach durch als am".split()
)
_FOREIGN = frozenset(
    "the of and for with to on from by its their et ad cum sive seu atque ac quae qui libri liber "
    "de la le les du della di".split()
)
_SMALL_WORDS = _GERMAN | {"in", "an", "of", "the", "and"}
# As a variant name they say too little: any title may have them.
_GENERAL = frozenset(
    "analyse anlage anwendung arbeit art aufgabe band begriff beispiel beitrag bericht buch "
    "darstellung einführung entwicklung form frage geschichte grundlage handbuch lehre leben "
    "methode mittel modell praxis problem prozess studie system technik teil theorie untersuchung "
    "verfahren welt werk wesen zeit".split()
)
_PLAIN_VOWELS = bytes.maketrans("äöüy".encode("latin-1"), b"aoui")
_UNPRINTED = re.compile("[@¬\xad\x98\x9c]")
_OLD_HYPHEN = re.compile(r"[=\u2e17\u2010\u2011](?=\w)(?<=\w.)")
_SHORT_NOUNS = ("Öl", "Ei")
_WORDS_BETWEEN = 3
_SHORTEST_FOREIGN = 5  # Art, Gift and Kind mean something else in English
_LONGEST_ABBREVIATION = 5
_FEW_HEADINGS = 15  # trying them is quicker than making a title's trigrams


class _Name(NamedTuple):
    """A name as it is looked for."""

    words: tuple[str, ...]
    keys: tuple[str, ...]
    turn: int  # the words from here on come first in a text: "Luther, Martin"


class _Phrase(NamedTuple):
    """A stretch of a title that a name does not reach beyond."""

    text: str
    words: list[re.Match[str]]
    is_foreign: bool
    is_german: bool  # a title without small words is neither
    has_case: bool  # a word without a capital is no noun


def name_keys(name: str) -> frozenset[str]:
    """Returns the keys that every title has which names it. None if no title can."""
    return frozenset(_parsed(name).keys)


class TitleWords:
    """The words of a title and its subtitles.

    >>> TitleWords("Frauenklöster im Spätmittelalter").naming(["Kloster"])
    'Frauenklöster'
    """

    def __init__(self, *texts: str | None) -> None:
        self._texts = [_plain(text) for text in texts if text]
        self._outline = _outline(" ".join(self._texts))

    @cached_property
    def keys(self) -> frozenset[str]:
        """The `name_keys` of all that it names, and more: for finding headings in an index."""
        words = {word[0].lower() for phrase in self._phrases for word in phrase.words}
        found = {key for word in words for key in (*base_forms(word), *last_parts(word))}
        return frozenset(found | {noun_form(word.removesuffix("s")) for word in words})

    def naming(self, names: Iterable[str]) -> str | None:
        """Returns the words that name a heading, given its preferred name and then its variants."""
        for rank, name in enumerate(names):
            # Most names fail here, before the dictionary is needed.
            if self._outline.find(_probe(name)) < 0:
                continue
            parsed = _parsed(name)
            if not parsed.keys or (rank and _GENERAL.issuperset(parsed.keys)):
                continue
            # Each word of the name must be there, which is far quicker to tell than where.
            if any(self._outline.find(_probe(word)) < 0 for word in parsed.words):
                continue
            for phrase in self._phrases:
                if words := _find(parsed, phrase):
                    return words
        return None

    @cached_property
    def _phrases(self) -> list[_Phrase]:
        return [phrase for text in self._texts for phrase in _phrases(text)]

    @cached_property
    def _trigrams(self) -> set[tuple[int, ...]]:
        outline = self._outline
        return set(zip(outline, outline[1:], outline[2:], strict=False))


class NameIndex:
    """Finds among many headings those that a title names, without trying each.

    >>> index = NameIndex([["Burg"], ["Kloster", "Abtei"], ["Öl"]])
    >>> index.named_by(TitleWords("Das Öl der Abteien"))
    [(1, 'Abteien'), (2, 'Öl')]
    """

    def __init__(self, headings: Sequence[Sequence[str]]) -> None:
        """Takes each heading's preferred name and then its variants."""
        self._headings = headings
        self._always_tried: list[tuple[bytes, int]] = []
        self._by_trigram: dict[tuple[int, ...], list[tuple[bytes, int]]] = {}
        for number, names in enumerate(headings):
            for probe in set(map(_probe, names)):
                if len(probe) < 3 or len(headings) <= _FEW_HEADINGS:
                    self._always_tried.append((probe, number))
                else:
                    self._by_trigram.setdefault(tuple(probe[:3]), []).append((probe, number))

    def named_by(self, title: TitleWords) -> list[tuple[int, str]]:
        """Returns the place of each heading that the title names, and the words that do."""
        probes = self._always_tried.copy()
        for trigram in self._by_trigram.keys() & title._trigrams if self._by_trigram else ():
            probes += self._by_trigram[trigram]
        holds = title._outline.find
        possible = sorted({number for probe, number in probes if holds(probe) >= 0})
        return [(at, words) for at in possible if (words := title.naming(self._headings[at]))]


def _plain(text: str) -> str:
    """Takes out the marks for sorting, and what old prints have for s and the hyphen."""
    return _OLD_HYPHEN.sub("-", _UNPRINTED.sub("", nfc(text).replace("\u017f", "s")))


def _outline(text: str) -> bytes:
    """Leaves out the letters in which inflections and old spellings of a stem differ."""
    return text.lower().encode("latin-1", "replace").translate(_PLAIN_VOWELS, b"-ehckz")


_word_outline = lru_cache(maxsize=50_000)(_outline)


@lru_cache(maxsize=50_000)
def _probe(name: str) -> bytes:
    """Returns what the outline of a title must contain to name it."""
    word = max(_WORD.findall(_QUALIFIER.sub("", _plain(name))), key=len, default="")
    return _outline(word[: max(3, len(word) - 3)])


@lru_cache(maxsize=50_000)
def _parsed(name: str) -> _Name:
    name = _QUALIFIER.sub("", _plain(name))
    before, after = (
        [word for word in _WORD.findall(half) if word.lower() not in _SMALL_WORDS]
        for half in name.partition(", ")[::2]
    )
    words = (*before, *after)
    if len(words) == 1 and (len(name) < 3 or name.endswith(".")) and name not in _SHORT_NOUNS:
        return _Name((), (), 0)
    keys = []
    for at, word in enumerate(words):
        lower = word.lower()
        if _is_abbreviation(word):
            keys.append(lower)
        elif at == len(before) - 1 and not word.islower():
            keys.append(noun_form(lower))
        else:
            keys.append(other_form(lower) or noun_form(lower))
    return _Name(words, tuple(keys), len(before) % (len(words) or 1))


def _is_abbreviation(word: str) -> bool:
    return len(word) <= _LONGEST_ABBREVIATION and word[1:] != word[1:].lower() and "-" not in word


def _phrases(text: str) -> Iterator[_Phrase]:
    written = _WORD.findall(text)
    lower = [word.lower() for word in written]
    german = sum(word in _GERMAN for word in lower)
    is_foreign = sum(word in _FOREIGN for word in lower) > german
    has_case = not is_foreign and any(word.istitle() for word in written[1:])
    for part in _BREAK.split(text):
        yield _Phrase(part, list(_WORD.finditer(part)), is_foreign, german > 0, has_case)


def _find(name: _Name, phrase: _Phrase) -> str | None:
    """Finds the words of a name in their order, close together, with no other noun between."""
    count, words = len(name.keys), phrase.words
    for turn in {0, name.turn}:
        order = [*range(turn, count), *range(turn)]
        for start, first in enumerate(words):
            if not _is_word(name, order[0], first[0], phrase):
                continue
            found, last = 1, first
            for word in words[start + 1 : start + count + _WORDS_BETWEEN]:
                if found == count:
                    break
                if _is_word(name, order[found], word[0], phrase):
                    found, last = found + 1, word
                elif word[0].lower() not in _SMALL_WORDS and not (
                    phrase.has_case and word[0].islower()
                ):
                    break
            if found == count:
                return phrase.text[first.start() : last.end()]
    return None


def _is_word(name: _Name, at: int, word: str, phrase: _Phrase) -> bool:
    """Tells whether a word of the title stands for this word of the name."""
    wanted, key, lower = name.words[at], name.keys[at], word.lower()
    if _word_outline(word).find(_probe(wanted)) < 0:
        return False
    is_alone, is_last = len(name.keys) == 1, at == len(name.keys) - 1
    if _is_abbreviation(wanted):
        return word == wanted and not (is_alone and phrase.text.isupper() and phrase.text != word)
    if word.endswith("-") or (is_alone and _is_abbreviation(word) and not phrase.text.isupper()):
        return False
    may_be_foreign = is_alone and word.islower() and not (phrase.is_german or other_form(lower))
    if phrase.is_foreign or may_be_foreign:
        is_same = wanted.lower() in (lower, lower.removesuffix("s"))
        is_known = key in base_forms(lower) or key == noun_form(lower.removesuffix("s"))
        return is_same and is_known and (not is_alone or len(wanted) >= _SHORTEST_FOREIGN)
    if not is_alone and not (is_last and not name.turn and wanted[0].isupper()):
        return key in base_forms(lower)
    if word.islower() and wanted[0].isupper() and other_form(lower):
        # A verb or an adjective, unless the title has no capitals that would tell.
        return not phrase.has_case and key == noun_form(lower) and key != other_form(lower) != lower
    if key == noun_form(lower) or (key in base_forms(lower) and key != other_form(lower)):
        return True
    if (word.islower() and phrase.has_case) or not noun_form(lower).endswith(key):
        return False
    return key in last_parts(lower)
