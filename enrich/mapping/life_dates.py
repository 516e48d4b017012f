"""Reads and compares the dates that tell a person from a namesake."""

import re
from typing import NamedTuple

from enrich.model.title import Kind

_LONGEST_LIFE = 110
_YEAR = r"(?:ca\. ?)?v?\d{3,4}\??"
_AFTER_NAME = re.compile(
    rf"(.*[^\s,])(?:, |,? [(<\[*])({_YEAR} ?[-\u2013] ?(?:{_YEAR})?|[-\u2013]{_YEAR})[)>\]*]?"
)
_DASH = re.compile("[-\u2013]")
_NUMBER = re.compile(r"[0-9]{1,4}")
_CENTURY = re.compile(r"jh|jahrh|cent", re.IGNORECASE)
_ACTIVE = re.compile(r"fl\.|active|wirk|tätig", re.IGNORECASE)
_BORN = re.compile(r"\*|b\.|geb", re.IGNORECASE)
_DIED = re.compile(r"[†+]|d\.|gest", re.IGNORECASE)


class _Life(NamedTuple):
    born: int | None
    died: int | None
    alive: list[int]  # every year that the dates name


def split_dates(label: str, kind: Kind | None) -> tuple[str, str | None]:
    """Splits a person's name from dates written after it: `Muster, Hans (1870-1940)`."""
    found = _AFTER_NAME.fullmatch(label) if kind in ("person", None) else None
    if found and (kind or "," in found[1]):
        return found[1], found[2]
    return label, None


def date_range(born: str | None, died: str | None) -> str | None:
    return f"{born or ''}-{died or ''}" if born or died else None


def dates_differ(one: str | None, other: str | None) -> bool:
    """Tells whether two statements cannot be of one life. Unknown dates differ from none."""
    if not one or not other or one == other:
        return False
    first, second = _life(one), _life(other)
    if any(a and b and a != b for a, b in zip(first[:2], second[:2], strict=True)):
        return True
    if not (first.alive and second.alive):
        return False
    for life, another in ((first, second), (second, first)):
        # Years before Christ count down, and are taken without their sign.
        if life.born and another.died and life.born > another.died > 500:
            return True
    return min(abs(a - b) for a in first.alive for b in second.alive) > _LONGEST_LIFE


def _life(dates: str) -> _Life:
    if _CENTURY.search(dates):
        return _Life(None, None, [int(number) * 100 - 50 for number in _NUMBER.findall(dates)])
    years = [_year(side) for side in _DASH.split(dates, maxsplit=1)]
    alive = [year for year in years if year]
    if _ACTIVE.search(dates):
        return _Life(None, None, alive)
    if len(years) == 2:
        return _Life(years[0], years[1], alive)
    year = years[0]
    return _Life(year if _BORN.match(dates) else None, year if _DIED.match(dates) else None, alive)


def _year(text: str) -> int | None:
    """The year of `1749`, `ca. 1749` or `28.08.1749`; None for `17XX`."""
    return None if "X" in text.upper()[-2:] else max(map(int, _NUMBER.findall(text)), default=None)
