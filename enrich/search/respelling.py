"""The words of the index that a reader may have meant: other inflections, and other spellings."""

import re
from collections.abc import Iterable, Iterator, Sequence
from difflib import get_close_matches
from itertools import islice, product

from enrich.enrichment.word_forms import base_forms
from enrich.search.characters import fold, spelt_out
from enrich.search.index_reader import IndexSearcher

_ALPHABET = "abcdefghijklmnopqrstuvwxyzäöü"
_ENDINGS = ("", "e", "n", "en", "s", "es", "er", "ern", "em", "nen", "se", "sen")
_UMLAUTS = {"a": "ä", "o": "ö", "u": "ü"}
_VOWEL = re.compile("([aou]e?)")
_LAST_VOWEL = re.compile("(?:a(?=u)|(?<![ae])u|[ao])(?=u?[^aouäöü]*$)")
_MOST_UMLAUT_SPELLINGS = 64
_SHORTEST_MISTYPED = 4
# A long word may have two slips, if it starts right.
_LONG, _SURE_START, _MOST_NEIGHBOURS, _ALIKE = 8, 4, 300, 0.77
_MOST = 4


class Vocabulary:
    """The words in some fields of an index. It looks words up, and never reads all of them."""

    def __init__(self, documents: IndexSearcher, fields: Sequence[str]) -> None:
        self._documents, self._fields = documents, fields

    def frequency(self, word: str) -> int:
        """Counts what a search for the word finds, field by field."""
        return self._count(spelt_out(fold(word)))

    def inflections(self, word: str) -> list[str]:
        """Returns the base forms of a lower-case word, then their other inflections."""
        bases = base_forms(word)
        stems = bases | {_LAST_VOWEL.sub(lambda m: _UMLAUTS[m[0]], base, 1) for base in bases}
        forms = self._commonest(stem + ending for stem in sorted(stems) for ending in _ENDINGS)
        related = (form for form in forms if form != word and bases & base_forms(form))
        return self._as_written(sorted(related, key=lambda form: form not in bases))

    def spellings(self, word: str) -> list[str]:
        """Returns the words that a lower-case word is a slip of the finger away from."""
        if len(word) < _SHORTEST_MISTYPED:
            return []
        found = self._commonest(_slips(word)) or self._alike(fold(word))
        # The first letter is seldom the wrong one.
        return self._as_written(sorted(found, key=lambda each: each[0] != word[0]))

    def _alike(self, word: str) -> list[str]:
        if len(word) < _LONG:
            return []
        starting = self._documents.searcher.terms_with_prefix
        neighbours = {
            term
            for field in self._fields
            for term, _ in starting(field, word[:_SURE_START], limit=_MOST_NEIGHBOURS)
            if abs(len(term) - len(word)) <= 2 and term.isalpha()
        }
        return get_close_matches(word, neighbours, _MOST, _ALIKE)

    def _commonest(self, words: Iterable[str]) -> list[str]:
        counts = {word: self.frequency(word) for word in dict.fromkeys(words)}
        return sorted(filter(counts.get, counts), key=lambda word: -counts[word])

    def _as_written(self, words: Sequence[str]) -> list[str]:
        return list(dict.fromkeys(each for w in words[:_MOST] for each in self._with_umlauts(w)))

    def _with_umlauts(self, word: str) -> list[str]:
        """München is also indexed as munchen and muenchen. What most titles write comes first."""
        choices = [
            (piece, _UMLAUTS[piece[0]]) if place % 2 else (piece,)
            for place, piece in enumerate(_VOWEL.split(word))
        ]
        spelt = [*map("".join, islice(product(*choices), 1, _MOST_UMLAUT_SPELLINGS))]
        best = max(spelt, key=lambda each: self._count(fold(each)), default=word)
        count, total = self._count(fold(best)), self._count(fold(word))
        if count >= total > 0:
            return [best]
        return [best, word] if 2 * count > total else [word]

    def _count(self, token: str) -> int:
        return sum(self._documents.frequency(field, token) for field in self._fields)


def _slips(word: str) -> Iterator[str]:
    """Yields the word with two letters swapped, or with one left out, added or replaced."""
    cuts = [(word[:at], word[at:]) for at in range(len(word) + 1)]
    yield from (start + end[1] + end[0] + end[2:] for start, end in cuts if len(end) > 1)
    yield from (start + end[1:] for start, end in cuts if end)
    letters = dict.fromkeys(_ALPHABET + word)
    yield from (start + letter + end for start, end in cuts for letter in letters)
    yield from (start + letter + end[1:] for start, end in cuts if end for letter in letters)
