"""Sort keys. A notation becomes a string that sorts as the shelves do.

A key is a run of parts, each a tag (a control character) and its content. Whatever extends a
notation starts with that notation's key, so every entry is a half-open interval of keys, and both
ranges and the prefix principle come down to one interval holding another.
"""

import re
import unicodedata
from collections.abc import Callable

from enrich.trees.profile import PartKind

# Put after a key, these give the end of an interval that holds …
ITSELF = "\x01"  # … the notation alone
FURTHER_PARTS = "\x1f"  # … it and what adds parts to it
EXTENSIONS = "\uffff"  # … those, and what adds letters or digits to its last part

Width = tuple[int, int, int]
Window = tuple[str, str]  # the keys from one to the other, both included

EVERYWHERE: Window = ("", EXTENSIONS)

_PARTS = re.compile(r"[\x01-\x1e][^\x01-\x1e]*")
_NUMBER = "#"
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})


def tag(index: int) -> str:
    """The character that opens a key's nth part. Later ones sort first: `259:f` before `259.50`."""
    return chr(0x1E - index)


def letters(text: str) -> str:
    """Letters as they sort: in lower case, with ä as ae, and without accents."""
    if text.isascii():
        return text.lower()
    decomposed = unicodedata.normalize("NFKD", text.casefold().translate(_UMLAUTS))
    return "".join(char for char in decomposed if not unicodedata.combining(char))


def number(text: str) -> str:
    """Digits as they sort by their value."""
    digits = text.lstrip("0")
    return _NUMBER + chr(0x30 + len(digits)) + digits


def decimal(text: str) -> str:
    """Digits as they sort after a decimal point."""
    # The closing character keeps .55 from extending .50
    return text.rstrip("0") + "!"


ENCODERS: dict[PartKind, Callable[[str], str]] = {
    "letters": letters,
    "key": letters,
    "digits": letters,
    "number": number,
    "decimal": decimal,
}


def parts(key: str) -> list[str]:
    """Splits a key into its parts."""
    return _PARTS.findall(key)


def width(low: str, high: str) -> Width:
    """How far two keys lie apart. No interval is wider than one that holds it."""
    lows = [*parts(low), ITSELF]
    for depth, (first, last) in enumerate(zip(lows, parts(high), strict=False)):
        if first[0] != last[0]:
            return -depth, ord(last[0]) - ord(first[0]), _value(last)
        if first != last:
            return -depth, 0, _value(last) - _value(first)
    return -len(lows), 0, 0


def _value(part: str) -> int:
    if part[1:2] == _NUMBER:
        digits = part[3:].rstrip(FURTHER_PARTS + EXTENSIONS)
        if digits.isdecimal() or not digits:
            return 2 * int(digits or 0) + (len(digits) < len(part) - 3)
    return int.from_bytes(part[1:].encode()[:12].ljust(12, b"\0"))
