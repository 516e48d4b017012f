"""The character rules: under which forms a text is indexed, and how a query's words are read.

A field holds each value up to three times: with its words split into their parts, run together,
and without what stands in brackets. Phrases match within one of these. Further forms, such as
the spellings of an umlaut, follow singly. A `GAP` stands between any two of them.
"""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise, product
from typing import NamedTuple, TypeVar

GAP_TOKEN = "_"
GAP = f" {GAP_TOKEN} "

_LONGEST_TOKEN = 100
_UMLAUTS_IN_EVERY_MIXTURE = 3
_SPELT_OUT = {"ä": "ae", "ö": "oe", "ü": "ue"}
_PLAIN = {"ä": "a", "ö": "o", "ü": "u"}
_LETTERS = (
    {"ä": "ä", "ö": "ö", "ü": "ü", "ø": "ö", "ő": "ö", "ű": "ü", "æ": "ae", "œ": "oe", "þ": "th"}
    | {"ı": "i", "ł": "l", "ð": "d", "đ": "d", "ħ": "h", "ŧ": "t", "ꝛ": "r"}
    | dict.fromkeys("’‘‛`´′＇", "'")
    | dict.fromkeys("‐‑⸗=", "-")
    # The soft and hard sign, ain and hamza
    | dict.fromkeys("\u02b9\u02ba\u02bb\u02bc\u02be\u02bf", "")
)
_SIGNS = "§$%&@€#£¥"
_ONLY_IN_QUOTES = "*+?!|()<>"
# Scripts that leave no blanks between words; each of their characters counts as one.
_UNSPACED = "\u0e00-\u0eff\u3040-\u30ff\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff"
# The vowel signs of South Asian scripts are part of their words.
_LETTER = rf"(?:[^\W_{_UNSPACED}]|[\u0900-\u0963\u0970-\u0dff])"
_PART = re.compile(rf"{_LETTER}+|[{_UNSPACED}{_SIGNS}]|\++")
_WORD = re.compile(rf"(?:{_LETTER}|[{_SIGNS}+'.*()\[\]<>]|-(?!-)|(?<=\d),(?=\d))+|[{_UNSPACED}]+")
_HAS_UNSPACED = re.compile(f"[{_UNSPACED}]").match
_IN_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|<[^<>]*>")
_QUOTE_IN_WORD = re.compile(r'(?<=[^\W\d_])"(?=[^\W\d_])')
_DECIMAL = re.compile(r"\d[.,]\d")
_UMLAUT = re.compile("([äöü])")
# Most texts and words are of these kinds, for which there are short cuts.
_IS_GERMAN = re.compile("[ -~ÄÖÜäöüß]+").fullmatch
_HAS_ONE_UMLAUT = re.compile("[a-z]*([äöü])[a-z]*").fullmatch
_VOWEL = re.compile("[äöü]|[aou]e?|.")

K = TypeVar("K")
V = TypeVar("V")


class FunctionCache(dict[K, V]):
    """A function's results by argument. Quicker than `lru_cache`; it starts anew when full."""

    def __init__(self, compute: Callable[[K], V], size: int = 50_000) -> None:
        self._compute, self._size = compute, size

    def __missing__(self, key: K) -> V:
        if len(self) >= self._size:
            self.clear()
        value = self[key] = self._compute(key)
        return value


def _fold_character(code: int) -> str:
    char = chr(code)
    if char in _LETTERS:
        return _LETTERS[char]
    if unicodedata.category(char) == "Cf":
        return ""
    if char.casefold() != char:
        return "".join(_fold_character(ord(each)) for each in char.casefold())
    # Accents and points go; in the scripts from Devanagari on, such marks make other letters.
    if unicodedata.combining(char):
        return char if 0x900 <= code < 0x1AB0 else ""
    pieces = unicodedata.normalize("NFKD", char)
    if (
        pieces == char
        or 0x900 <= code < 0x1100
        or 0x3040 <= code < 0x3100
        or 0xAC00 <= code < 0xD7A4
    ):
        return char
    return "".join(_fold_character(ord(each)) for each in pieces)


_FOLDED = FunctionCache(_fold_character)


def fold(text: str) -> str:
    """Lowers the case and drops accents. Of the umlauts and their like, ä, ö and ü remain."""
    if text.isascii() or _IS_GERMAN(text):
        text = text.casefold().replace("`", "'").replace("=", "-")
    else:
        # Old prints write an umlaut as a small e above the vowel.
        text = unicodedata.normalize("NFC", text.replace("\u0364", "\u0308")).translate(_FOLDED)
    return _QUOTE_IN_WORD.sub("", text) if '"' in text else text


def spelt_out(folded: str) -> str:
    """Writes ä, ö and ü as ae, oe and ue."""
    if folded.isascii():
        return folded
    return folded.replace("ä", "ae").replace("ö", "oe").replace("ü", "ue")


class Word(NamedTuple):
    """What stands between blanks or other separators."""

    parts: tuple[str, ...]
    joined: str
    # `7,5` is found by `75`, but a reader who types the comma does not mean 75.
    is_decimal: bool = False


def words_of(text: str) -> list[Word]:
    found = []
    for word in _WORD.findall(fold(text)):
        if parts := _parts(word):
            found.append(Word(parts, _joined(parts), _DECIMAL.search(word) is not None))
    return found


def signs_of(text: str) -> list[str]:
    """Returns the signs in a text that count only in quotes."""
    return [sign for sign in _ONLY_IN_QUOTES if sign in text]


def pattern_of(token: str) -> str:
    """A regular expression for the tokens in running text that a token of a query stands for."""
    return "".join(_VOWEL_PATTERNS.get(each) or literal(each) for each in _VOWEL.findall(token))


def literal(text: str) -> str:
    """Escapes a text for Tantivy's regular expressions."""
    return "".join(char if char.isalnum() else f"\\x{{{ord(char):x}}}" for char in text)


_VOWEL_PATTERNS = {
    written: pattern
    for umlaut, vowel in _PLAIN.items()
    for written, pattern in (
        (umlaut, f"({umlaut}|{vowel}e)"),
        (vowel + "e", f"({umlaut}|[{vowel}{umlaut}]e)"),
        (vowel, f"[{vowel}{umlaut}]"),
    )
}


def indexed(value: str) -> str:
    """Returns the tokens of a value, separated by blanks."""
    chunks = value.split()
    if not chunks:
        return ""
    split, joined, shortened, further = zip(*map(_CHUNKS.__getitem__, chunks), strict=True)
    text = " ".join(split)
    if joined != split:
        text = f"{text}{GAP}{' '.join(joined)}"
        if shortened != joined:
            text = f"{text}{GAP}{' '.join(shortened)}"
    return text + "".join(further)


def all_indexed(values: Iterable[str]) -> str:
    """Returns the tokens of several values, with a gap between the values."""
    return GAP.join(map(indexed, values))


def without_brackets(word: str) -> str:
    """Turns `D[okto]r` into `Dr`. A word that stands in brackets as a whole stays."""
    shorter = _IN_BRACKETS.sub("", word)
    return shorter if any(map(str.isalnum, shorter)) else word


def _parts(word: str) -> tuple[str, ...]:
    return tuple(part[:_LONGEST_TOKEN] for part in _PART.findall(word))


def _joined(parts: Iterable[str]) -> str:
    return "".join(parts)[:_LONGEST_TOKEN]


def _chunk(chunk: str) -> tuple[str, str, str, str]:
    """The three renderings of what stands between two blanks, and its further forms."""
    folded = fold(chunk)
    if folded.isascii() and folded.isalnum() and len(folded) <= _LONGEST_TOKEN:
        return folded, folded, folded, ""
    if (match := _HAS_ONE_UMLAUT(folded)) and len(folded) <= _LONGEST_TOKEN:
        plain = folded.replace(match[1], _PLAIN[match[1]])
        return folded, folded, folded, f"{GAP}{spelt_out(folded)}{GAP}{plain}"
    split: list[str] = []
    joined: list[str] = []
    shortened: list[str] = []
    further = signs_of(folded)
    for word in _WORD.findall(folded):
        parts = _parts(word)
        split += parts
        if len(parts) < 2 or _HAS_UNSPACED(word):
            joined += parts
            shortened += parts
            continue
        shorter = without_brackets(word)
        joined.append(_joined(parts))
        shortened.append(_joined(_parts(shorter)))
        for each in (word, shorter):
            links = list(filter(None, (_joined(_parts(link)) for link in each.split("-"))))
            further += (*links, *map(_joined, pairwise(links)))
    running = dict.fromkeys((*split, *joined, *shortened))
    further += [each for token in (*running, *further) for each in _spellings(token)]
    singles = (token for token in dict.fromkeys(further) if token not in running)
    return (
        " ".join(split),
        " ".join(joined),
        " ".join(shortened),
        "".join(GAP + token for token in singles if not _UMLAUT.search(token)),
    )


def _spellings(token: str) -> Iterator[str]:
    pieces = _UMLAUT.split(token)
    if len(pieces) > 2 * _UMLAUTS_IN_EVERY_MIXTURE + 1:
        for table in (_SPELT_OUT, _PLAIN):
            yield "".join(table.get(piece, piece) for piece in pieces)
    elif len(pieces) > 1:
        choices = ((_SPELT_OUT[p], _PLAIN[p]) if p in _PLAIN else (p,) for p in pieces)
        yield from map("".join, product(*choices))


_CHUNKS = FunctionCache(_chunk)
