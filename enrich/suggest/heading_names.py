"""Compares the words of titles with the names of the headings that can be proposed."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import chain
from typing import NamedTuple

import numpy as np

from enrich.enrichment.title_words import TitleWords, name_keys
from enrich.suggest import matrices as m
from enrich.suggest.features import fold_spelling
from enrich.suggest.matrices import Matrix

_WORDS = re.compile(r"[^\W_]+")
_QUALIFIER = re.compile(r"\s*<[^>]*>")
# Letters in which a learned word differs from language to language.
_ALIKE = str.maketrans("czy", "kki")
_GROUP = 4  # letters


class NameMatches(NamedTuple):
    """How the texts of some titles compare with the headings' names."""

    mentioned: Matrix  # titles by headings: 1 if the title has all words of a name, in any order
    named: Matrix  # those of them that the title names, by the rule for part headings
    title_letters: Matrix  # titles by groups of letters
    name_letters: Matrix  # headings by groups of letters


class HeadingNames:
    """An index of headings by their names. A heading's number is its place in `names`."""

    def __init__(self, names: list[list[str]]) -> None:
        self._names = names
        keyed = [
            (keys, number)
            for number, its in enumerate(names)
            for keys in set(map(name_keys, its))
            if keys
        ]
        frequencies = Counter(chain.from_iterable(keys for keys, _ in keyed))
        self._by_rarest_key: dict[str, list[tuple[frozenset[str], int]]] = {}
        for keys, number in keyed:
            rarest = min(keys, key=lambda key: (frequencies[key], key))
            self._by_rarest_key.setdefault(rarest, []).append((keys, number))
        groups = [_letter_groups(_QUALIFIER.sub("", its[0]) if its else "") for its in names]
        self._groups = {each: n for n, each in enumerate(sorted(set(chain.from_iterable(groups))))}
        self._letters = m.incidence(groups, self._groups)

    def mentioned(self, texts: Iterable[str]) -> Matrix:
        """Marks, for each text, the headings with a name of which it has all words."""
        return m.from_rows((self._mentioned_in(TitleWords(t)) for t in texts), len(self._names))

    def matches(self, texts: list[str]) -> NameMatches:
        titles = list(map(TitleWords, texts))
        mentioned = m.from_rows(map(self._mentioned_in, titles), len(self._names))
        pairs = zip(m.row_numbers(mentioned).tolist(), mentioned.indices.tolist(), strict=True)
        is_named = np.array([bool(titles[row].naming(self._names[at])) for row, at in pairs])
        letters = m.incidence(map(_letter_groups, texts), self._groups)
        return NameMatches(mentioned, m.only(mentioned, is_named), letters, self._letters)

    def words_for(self, text: str, number: int) -> str | None:
        """Returns the words by which a text names a heading, if it does."""
        return TitleWords(text).naming(self._names[number])

    def _mentioned_in(self, title: TitleWords) -> set[int]:
        possible = chain.from_iterable(self._by_rarest_key.get(key, ()) for key in title.keys)
        return {number for keys, number in possible if keys <= title.keys}


def _letter_groups(text: str) -> set[str]:
    plain = fold_spelling(text).replace("ph", "f").translate(_ALIKE)
    words = (f" {word} " for word in _WORDS.findall(plain))
    return {word[at : at + _GROUP] for word in words for at in range(len(word) - _GROUP + 1)}
