"""Finds which of some RVK or DDC notations and ranges hold a given notation."""

import re
from bisect import bisect_right
from collections.abc import Collection, Iterator
from functools import lru_cache
from itertools import groupby

from enrich.concordances.schemes import grammar_of
from enrich.model.concordance import DDC, RVK
from enrich.trees import keys

Interval = tuple[str, str]

# The notation before an addition: a Cutter number, a volume, "(BRD)".
_START = {
    RVK: re.compile(r"[A-Z]{2} ?[0-9]+(?:\.[0-9]+)?"),
    DDC: re.compile(r"[0-9]{3}(?:\.[0-9]+)?(?![0-9])"),
}


@lru_cache(1 << 16)
def interval(scheme: str, notation: str) -> Interval | None:
    """Returns the bounds of the sort keys of a notation and all below it; None if it has none."""
    grammar, start = grammar_of(scheme), _START[scheme].match(notation)
    if scheme == DDC and not start:
        return None  # a table's notation, which looks like a number that lost its zeros
    span = grammar.span(notation) or (start and grammar.span(start[0]))
    if not span or span.inverted:
        return None
    if scheme == RVK and span.end is None:
        return span.start, span.start + keys.FURTHER_PARTS
    return grammar.bounds(span, prefix=True)


def holds(outer: Interval | None, inner: Interval | None) -> bool:
    """Tells whether both intervals exist, and `inner` lies within `outer`."""
    return bool(outer and inner and outer[0] <= inner[0] and inner[1] <= outer[1])


class RangeIndex:
    """Notations and ranges of one scheme, searchable by what they hold."""

    def __init__(self, scheme: str, notations: Collection[str]) -> None:
        self._scheme = scheme
        entries = [(found, each) for each in sorted(notations) if (found := interval(scheme, each))]
        entries.sort(key=lambda entry: entry[0][1], reverse=True)
        entries.sort(key=lambda entry: entry[0][0])
        self._entries = entries
        self._starts = [found[0] for found, _ in entries]
        # For each entry, the nearest before it that ends later: those between can be skipped.
        self._ends_later: list[int] = []
        for number, ((_, end), _) in enumerate(entries):
            before = number - 1
            while before >= 0 and entries[before][0][1] <= end:
                before = self._ends_later[before]
            self._ends_later.append(before)

    def holding(self, notation: str) -> Iterator[list[str]]:
        """Yields those that hold a notation, the narrowest first, and equal spellings together."""
        own = interval(self._scheme, notation)
        if own is None:
            yield [notation]
            return
        for _, same in groupby(self._around(own), lambda entry: entry[0]):
            yield [text for _, text in same]

    def _around(self, own: Interval) -> Iterator[tuple[Interval, str]]:
        at = bisect_right(self._starts, own[0]) - 1
        while at >= 0:
            if holds(self._entries[at][0], own):
                yield self._entries[at]
                at -= 1
            else:
                at = self._ends_later[at]
