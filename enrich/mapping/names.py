"""Joins the parts of a name as the GND writes them, and compares names."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Literal

Role = Literal["name", "comma", "blank", "unit", "qualifier", "part"]

# What tells one version of a work from another: year, language, arrangement and version.
VERSION_ROLES: dict[str, Role] = {"f": "qualifier", "l": "unit", "o": "comma", "s": "unit"}

_WORDS = re.compile(r"[^\W_]+|[+#§&%@$€*]")
_SEPARATORS = {"name": " / ", "comma": ", ", "blank": " ", "unit": ". ", "part": " / "}


def join_name(parts: Iterable[tuple[Role, str]]) -> str | None:
    """Joins a name: `Filmtage (13. : 1979 : Hof)`, `Hessen. Landtag`, `Goethe, Johann`."""
    name, in_brackets = "", False
    for role, text in parts:
        if not text:
            continue
        if not name:
            name = text
        elif role == "qualifier":
            name = f"{name[:-1]} : {text})" if in_brackets else f"{name} ({text})"
            in_brackets = True
        else:
            separator = _SEPARATORS[role]
            name += (" " if name.endswith(separator[0]) else separator) + text
            in_brackets = False
    return name or None


@lru_cache(maxsize=4096)
def name_key(name: str) -> str:
    """The key by which names compare, without case and punctuation: `Bank <Möbel>`, `bank (Möbel)`.

    Not `casefold`, which would take Maße for Masse.
    """
    return " ".join(_WORDS.findall(name.lower())) or name


def share_a_word(name: str, others: Iterable[str]) -> bool:
    words = set(name_key(name).split())
    telling = {word for word in words if len(word) > 3} or words
    return any(not telling.isdisjoint(name_key(other).split()) for other in others)
