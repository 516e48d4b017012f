"""Tells whether two records describe one book, or editions of it. In doubt they do not."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from msgspec import Struct

from enrich.config import Config
from enrich.identifiers import split_agency
from enrich.isbn import to_isbn13
from enrich.model.enrichment import EnrichedTitle, LinkedAgent
from enrich.model.title import Title
from enrich.suggest.features import fold_spelling

_WORDS = re.compile(r"[0-9]+|[^\W\d_]+[+#]*")
_ROMAN = re.compile(r"(?=[ivx]{2}|[vx])x{0,3}(?:ix|iv|v?i{0,3})")
_ROMAN_VALUES = {"i": 1, "v": 5, "x": 10}
_MOST_AGENTS = 5
_MOST_NUMBERS = 20

_BY_NUMBER, _BY_TITLE, _BY_MAIN_TITLE = 0.95, 0.9, 0.85


class _WordLists(Struct, forbid_unknown_fields=True):
    filler: frozenset[str]
    generic: frozenset[str]
    parts: frozenset[str]
    companions: frozenset[str]
    ordinal_endings: list[str]
    ordinals: list[list[str]]


class _Name(NamedTuple):
    surname: str
    forename: str
    gnd: str | None
    is_creator: bool

    def may_be(self, other: "_Name") -> bool:
        if self.gnd and other.gnd:
            return self.gnd == other.gnd
        shorter, longer = sorted((self.forename, other.forename), key=len)
        return self.surname == other.surname and longer.startswith(shorter)


class Work(NamedTuple):
    """What is compared of a title."""

    numbers: frozenset[str]  # such as "ISBN 9783161484100"
    title: tuple[str, ...]
    subtitle: frozenset[str]
    part: frozenset[str]  # all that tells one volume from another
    is_telling: bool
    names: tuple[_Name, ...]
    id: str
    parent: str | None

    def search_keys(self) -> set[str]:
        """Returns the blocking keys: two titles are compared only if they share one."""
        keys = set(self.numbers)
        if self.is_telling:
            keys.update(f"{' '.join(self.title)}/{name.surname}" for name in self.names)
        return keys


class WorkMatch(NamedTuple):
    """How sure it is that two records are of one work, and why."""

    confidence: float
    because: str


class WorkMatcher:
    """Normalises titles for comparing, by the word lists in mappings/pooling.toml."""

    def __init__(self, config: Config) -> None:
        self._lists = lists = config.toml("mappings/pooling.toml", _WordLists)
        self._ordinals = {
            stem + ending: str(number)
            for number, stems in enumerate(lists.ordinals, 1)
            for stem in stems
            for ending in lists.ordinal_endings
        }

    def work(self, title: EnrichedTitle) -> Work:
        """Extracts what is compared of a title."""
        description, lists = title.description, self._lists
        main = _words(title.title or "")
        subtitle = _words(" ".join(description.values.get("subtitle", ())))
        volume = _words(description.first("volume") or "")
        part = {*self._numbering(main), *self._numbering(subtitle)}
        part.update(self._number(word) or word for word in volume if word not in lists.parts)
        if self._is_generic(main):
            main, subtitle = main + subtitle, []
        agents = (each for each in title.enrichment.agents if each.label)
        return Work(
            frozenset(_numbers(description)),
            tuple(word for word in main if word not in lists.filler),
            frozenset(subtitle) - lists.filler,
            frozenset(part),
            description.title is not None and not self._is_generic(main),
            tuple(map(_name, agents))[:_MOST_AGENTS],
            title.id,
            title.enrichment.parent,
        )

    def _is_generic(self, words: list[str]) -> bool:
        lists = self._lists
        return all(
            word in lists.generic
            or word in lists.filler
            or word in lists.parts
            or self._number(word)
            for word in words
        )

    def _numbering(self, words: list[str]) -> Iterator[str]:
        lists = self._lists
        for before, word, after in zip(["", *words], words, [*words[1:], ""], strict=False):
            is_beside_part = before in lists.parts or after in lists.parts
            if (number := self._number(word)) and (word != "i" or is_beside_part or not after):
                yield number
            elif word in lists.companions or (is_beside_part and word not in lists.filler):
                yield word  # "Besonderer Teil", "Part B"

    def _number(self, word: str) -> str | None:
        if word.isdecimal():
            return word.lstrip("0") or "0"
        if word == "i" or _ROMAN.fullmatch(word):
            values = [_ROMAN_VALUES[letter] for letter in word]
            pairs = zip(values, [*values[1:], 0], strict=True)
            return str(sum(-value if value < following else value for value, following in pairs))
        return self._ordinals.get(word)


def match_works(one: Work, other: Work) -> WorkMatch | None:
    """Compares two titles; None unless they are one book or editions of it."""
    if one.part != other.part or one.parent == other.id or other.parent == one.id:
        return None
    # A subtitle may grow from edition to edition, but one with other words names another part.
    if not _nested(one.subtitle, other.subtitle):
        return None
    if shared := one.numbers & other.numbers:
        # Publishers use a number twice, and the volumes of a set all carry the set's.
        words = [frozenset(each.title) | each.subtitle for each in (one, other)]
        if one.title == other.title or (_nested(*words) and _starts_alike(one, other)):
            return WorkMatch(_BY_NUMBER, f"the same {min(shared)}")
    are_siblings = one.parent is not None and one.parent == other.parent
    if are_siblings or one.title != other.title or not (one.is_telling and other.is_telling):
        return None
    has_creators = any(name.is_creator for name in one.names + other.names)
    for first, second in ((a, b) for a in one.names for b in other.names if a.may_be(b)):
        if first.is_creator or second.is_creator or not has_creators:
            confidence = _BY_TITLE if one.subtitle == other.subtitle else _BY_MAIN_TITLE
            return WorkMatch(confidence, "the same title and person")
    return None


def _nested(one: frozenset[str], other: frozenset[str]) -> bool:
    return one <= other or other <= one


def _starts_alike(one: Work, other: Work) -> bool:
    """Only the border between title and subtitle differs."""
    shorter, longer = sorted((one, other), key=lambda each: len(each.title))
    rest = longer.title[len(shorter.title) :]
    is_start = shorter.title and longer.title[: len(shorter.title)] == shorter.title
    return bool(is_start) and shorter.subtitle.issuperset(rest)


def _words(text: str) -> list[str]:
    return _WORDS.findall(fold_spelling(text))


def _name(agent: LinkedAgent) -> _Name:
    surname, _, forenames = (agent.label or "").partition(",")
    forename = next(iter(_words(forenames)), "")
    return _Name(" ".join(_words(surname)), forename, agent.gnd, agent.creator)


def _numbers(title: Title) -> Iterator[str]:
    for isbn in title.values.get("isbn", ())[:_MOST_NUMBERS]:
        # One digit repeated is a placeholder, even where its check digit fits.
        if len(set(isbn)) > 1 and (thirteen := to_isbn13(isbn)):
            yield f"ISBN {thirteen}"
    for name in ("oclc", "zdb"):
        for value in title.values.get(name, ())[:_MOST_NUMBERS]:
            if number := re.sub(r"^\D+|-", "", split_agency(value)[1]).lstrip("0").upper():
                yield f"{name.upper()} number {number}"
    # Another network's record names this one by its number.
    others = (number for agency, number in map(split_agency, title.aliases) if agency)
    yield from (f"record number {number}" for number in (title.id, *others))
