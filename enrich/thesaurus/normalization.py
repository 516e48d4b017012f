"""When two wordings are the same term, how terms sort, and which words find them."""

import re
import unicodedata

from enrich.tables.row import clean
from enrich.text import nfc
from enrich.trees.keys import letters

_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]")
_NON_SORT_MARKS = re.compile("[\x98\x9c]")
_WORD = re.compile(r"[^\W_]+")
_NUMBER = re.compile(r"[0-9]+")
_ASKED_WORD = re.compile(r"([^\W_]+)([*?]?)")
_LANGUAGE = re.compile(r"[a-z]{2,3}(?:-[a-z0-9]{2,8})*")


def tidy(text: str) -> str:
    """One line, with single blanks and nothing invisible."""
    return " ".join(clean(_CONTROLS.sub(" ", _NON_SORT_MARKS.sub("", text))).split())


def identity(wording: str) -> str:
    """The key that equal wordings share. Not `casefold`, which makes Maße and Masse one term."""
    return tidy(wording).lower()


def is_language(tag: str) -> bool:
    """Whether the text is shaped like a language tag."""
    return _LANGUAGE.fullmatch(tag) is not None


def sort_key(wording: str) -> tuple[str, str]:
    """The key that sorts terms word by word, with ä as ae, and numbers by their value."""
    plain = " ".join(_WORD.findall(letters(wording)))
    return _NUMBER.sub(lambda number: number[0].zfill(12), plain), wording


def words(wording: str) -> set[str]:
    """The words that find a term: München is found by muenchen and by munchen."""
    found = set(_WORD.findall(letters(wording)))
    if not wording.isascii():
        found.update(_WORD.findall(letters(unicodedata.normalize("NFD", wording))))
    return found


def query_words(text: str) -> list[tuple[str, bool]]:
    """Each word of a query, and whether it is truncated."""
    return [(word, bool(mark)) for word, mark in _ASKED_WORD.findall(letters(nfc(text)))]
