"""Tells another book under a title's identifier from a corrected record of the same book."""

from collections.abc import Iterable
from difflib import SequenceMatcher

from enrich.mapping.names import name_key
from enrich.model.title import Title

_COMPARED_CHARACTERS = 200
_SPELT_ALIKE = 0.8
# A corrected title may have one word in four replaced.
_WORDS_KEPT = 0.75
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ß": "ss"})


def are_different_books(one: Title, other: Title) -> bool:
    """Compares two records. A correction changes one thing; another book differs in several."""
    shorter, longer = sorted((_words([one.title]), _words([other.title])), key=len)
    kept = 1.0 if "".join(shorter) == "".join(longer) else _share_found(shorter, longer)
    same_isbn = _agree(_isbns(one), _isbns(other))
    if same_isbn:
        return kept == 0
    if kept < _WORDS_KEPT:
        return True
    same_year = one.year == other.year if one.year and other.year else None
    same_creator = _have_a_word(_creators(one), _creators(other))
    same_publisher = _have_a_word(*(_words(t.values.get("publisher", ())) for t in (one, other)))
    same_volume = _agree(*(set(_words(t.values.get("volume", ()))) for t in (one, other)))
    same_title = not shorter or (kept == 1 and len(shorter) == len(longer))
    if same_creator is False and not (same_year and same_publisher):
        return True
    if kept < 1 and not (same_year or same_creator):
        return True
    facts = [same_title, same_year, same_creator, same_isbn, same_publisher, same_volume]
    return facts.count(False) > 1


def _words(texts: Iterable[str | None]) -> list[str]:
    text = " ".join(filter(None, texts))[:_COMPARED_CHARACTERS]
    return name_key(text).translate(_UMLAUTS).split()


def _share_found(words: list[str], among: list[str]) -> float:
    """The share of the words that are among the others. Short ones count only if all are short."""
    telling = [word for word in words if len(word) > 3 or word.isdecimal()] or words
    found = sum(any(_is_one_word(word, other) for other in among) for word in telling)
    return found / len(telling) if telling else 1.0


def _is_one_word(one: str, other: str) -> bool:
    """Allows for a typing error and an abbreviation."""
    if one == other or one.isdecimal() or other.isdecimal():
        return one == other
    if one.startswith(other) or other.startswith(one) or sorted(one) == sorted(other):
        return True
    if len(one) == len(other) > 3 and sum(a != b for a, b in zip(one, other, strict=True)) == 1:
        return True
    return SequenceMatcher(None, one, other).ratio() >= _SPELT_ALIKE


def _have_a_word(words: list[str], others: list[str]) -> bool | None:
    return _share_found(words, others) > 0 if words and others else None


def _agree(values: set[str], others: set[str]) -> bool | None:
    return not values.isdisjoint(others) if values and others else None


def _creators(title: Title) -> list[str]:
    """Their surnames, since many share a forename."""
    names = (agent.reference.label or "" for agent in title.agents if agent.creator)
    return _words(name.partition(",")[0] for name in names)


def _isbns(title: Title) -> set[str]:
    """The nine digits that an ISBN has in both its lengths."""
    return {isbn[-10:-1] for isbn in title.values.get("isbn", ())}
