"""The shape of a shelf mark, by which unplaced marks are grouped: `Sv 4200 R` is `Aa 9 R`."""

import re
from functools import lru_cache
from typing import NamedTuple

_NINES = bytes.maketrans(b"012345678", b"9" * 9)
_PART = re.compile(r"9+|[^\W\d_]+")
_MOST_PARTS = 5
_LONGEST = 60


class ShapeGroup(NamedTuple):
    """The unplaced titles whose marks have one shape."""

    shape: str
    titles: int
    example: str


def mark_shape(mark: str) -> str:
    """Writes each number as 9 and each word as A, AA, Aa or a. A lone capital at the end stays."""
    return _shape(mark[:_LONGEST].encode(errors="replace").translate(_NINES))


@lru_cache(1 << 14)
def _shape(with_nines: bytes) -> str:
    text = " ".join(with_nines.decode().split())
    if text.startswith(("http://", "https://")):
        return "http://…"
    shape, end = "", 0
    for number, part in enumerate(_PART.finditer(text)):
        if number == _MOST_PARTS:
            return shape + " …"
        before, word, end = text[end : part.start()], part[0], part.end()
        is_suffix = number and before == " " and end == len(text) and len(word) == 1
        shape += before + (word if is_suffix and word.isupper() else _kind(word))
    return shape + text[end:]


def _kind(word: str) -> str:
    if word[0] == "9":
        return "9"
    if word.isupper():
        return "AA" if word[1:] else "A"
    return "Aa" if word[0].isupper() else "a"
