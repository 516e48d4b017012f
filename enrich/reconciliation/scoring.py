"""Scores how well a text fits a name, from 0 to 100."""

import re
from difflib import SequenceMatcher

from enrich.mapping.names import name_key
from enrich.search.collation import loose_key

IDENTICAL, OTHER_NAME, OTHER_SPELLING, _AT_BEST_SIMILAR, UNLIKE = 100, 95, 90, 85, 60
WORD = re.compile(r"[^\W_]+")


def name_score(text: str, names: tuple[str, ...], variants: tuple[str, ...] = ()) -> float:
    """Scores the text against the name or variant that fits best."""
    key, loose = name_key(text), loose_key(text)
    if key in map(name_key, names):
        return IDENTICAL
    if key in map(name_key, variants):
        return OTHER_NAME
    others = [loose_key(name) for name in (*names, *variants)]
    if loose in others:
        return OTHER_SPELLING
    words = list(map(loose_key, WORD.findall(text)))
    return max((_likeness(loose, words, other) for other in others), default=0)


def _likeness(text: str, words: list[str], other: str) -> float:
    ratio = SequenceMatcher(None, text, other).ratio()
    if all(word in other for word in words):
        return UNLIKE + (_AT_BEST_SIMILAR - UNLIKE) * ratio
    return _AT_BEST_SIMILAR * ratio
