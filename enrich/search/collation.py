"""The order of a string index, and the other spellings by which an entry is reached."""

import re
from itertools import filterfalse

from enrich.search.characters import fold, spelt_out, without_brackets

_LONGEST_KEY = 80
_LONGEST_SPELLING = 50
_LONGEST_NUMBER = 40
# Sorts before the blank, so `Berlin <West>` comes before `Berlin / Abgeordnetenhaus`.
_SECOND_LEVEL = "\x02"
_WITHIN_A_WORD = b"'()[]"
_LEFT_OUT = dict.fromkeys(_WITHIN_A_WORD)
_AS_BLANKS = bytes(code if chr(code).isalnum() else ord(" ") for code in range(256))
_PIECE = re.compile(r"(?:[^\W_]|[\u0900-\u0963\u0970-\u0dff])+|[§$]")
_NUMBER = re.compile(r"[0-9]+")


def sort_key(text: str, *, qualifier_level: bool = False) -> str:
    """Returns a key that sorts word by word: signs, then numbers by their value, then letters."""
    if qualifier_level and "<" in text:
        name, _, qualifier = text.partition("<")
        return f"{sort_key(name)}{_SECOND_LEVEL}{sort_key(qualifier)}"[:_LONGEST_KEY]
    key = " ".join(_pieces(text))
    return _NUMBER.sub(_by_value, key).replace("§", "#")[:_LONGEST_KEY]


def loose_key(text: str) -> str:
    """Returns a key that every spelling of a text shares: run together, and with plain vowels."""
    key = "".join(_pieces(text))
    return key.replace("ae", "a").replace("oe", "o").replace("ue", "u")[:_LONGEST_SPELLING]


def other_spellings(text: str, *, has_non_sort_words: bool = False) -> list[str]:
    """The loose keys of a text, if it can be spelt in a way that sorts elsewhere."""
    if not has_non_sort_words and not _has_forms(fold(text)):
        return []
    keys = [loose_key(text)]
    if "(" in text or "[" in text:
        keys.append(loose_key(" ".join(map(without_brackets, text.split()))))
    return keys


def _pieces(text: str) -> list[str]:
    plain = spelt_out(fold(text))
    if plain.isascii() and "$" not in plain:
        return plain.encode().translate(_AS_BLANKS, _WITHIN_A_WORD).decode().split()
    return _PIECE.findall(plain.translate(_LEFT_OUT))


def _by_value(number: re.Match[str]) -> str:
    digits = number[0].lstrip("0")
    return chr(ord("0") + min(len(digits), _LONGEST_NUMBER)) + digits


def _has_forms(folded: str) -> bool:
    if spelt_out(folded) != folded:
        return True
    return any(len(_PIECE.findall(word)) > 1 for word in filterfalse(str.isalnum, folded.split()))
