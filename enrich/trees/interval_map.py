"""Maps keys to positions: all keys, split into stretches that the same positions hold."""

from bisect import bisect_left, bisect_right, insort
from collections.abc import Callable, Iterable
from typing import NamedTuple

from msgspec import Struct, field

from enrich.trees import keys

NOWHERE = -1

_MOST_OVERLAPS = 5
_MOST_COMPARED = 50


class Interval(NamedTuple):
    """The keys that one position holds."""

    low: str
    high: str
    position: int
    depth: int
    holds_titles: bool


class IntervalMap(Struct):
    """Finds the positions, by number, that hold a key. A look-up is one binary search."""

    starts: list[str] = field(default_factory=lambda: [""])
    # Per stretch: the narrowest position that takes titles, the narrowest of all, and overlaps.
    holders: list[int] = field(default_factory=lambda: [NOWHERE])
    enclosing: list[int] = field(default_factory=lambda: [NOWHERE])
    also_in: list[tuple[int, ...]] = field(default_factory=lambda: [()])
    # Both bounds of each range, sorted, and the position that has them.
    bounds: list[str] = []
    bounded: list[int] = []

    @classmethod
    def of(
        cls, intervals: Iterable[Interval], overlaps: Callable[[int, list[int]], list[int]]
    ) -> "IntervalMap":
        """Builds the map. `overlaps` picks the wider holders of a stretch worth a report."""
        self = cls()
        ranked = _narrowest_first(intervals)
        events = [(key, rank) for rank, one in enumerate(ranked) for key in (one.low, one.high)]
        events.sort()
        taking: list[int] = []
        present: list[int] = []
        for index, (key, rank) in enumerate(events, 1):
            for ranks in (taking, present) if ranked[rank].holds_titles else (present,):
                if key == ranked[rank].low:
                    insort(ranks, rank)
                else:
                    del ranks[bisect_left(ranks, rank)]
            if index < len(events) and events[index][0] == key:
                continue
            holder = ranked[taking[0]].position if taking else NOWHERE
            wider = [ranked[other].position for other in taking[1:_MOST_COMPARED]]
            self.starts.append(key)
            self.holders.append(holder)
            self.enclosing.append(ranked[present[0]].position if present else NOWHERE)
            self.also_in.append(tuple(overlaps(holder, wider)[:_MOST_OVERLAPS]) if wider else ())
        ranges = {
            _both(one.low, one.high): one.position
            for one in reversed(ranked)
            if one.high != one.low + keys.ITSELF
        }
        self.bounds = sorted(ranges)
        self.bounded = [ranges[both] for both in self.bounds]
        return self

    def take(self, other: "IntervalMap", window: keys.Window) -> None:
        """Replaces the stretches and ranges that start in the window by the other's."""
        here, there = _within(self.starts, window), _within(other.starts, window)
        self.starts[here] = other.starts[there]
        self.holders[here] = other.holders[there]
        self.enclosing[here] = other.enclosing[there]
        self.also_in[here] = other.also_in[there]
        here, there = _within(self.bounds, window), _within(other.bounds, window)
        self.bounds[here] = other.bounds[there]
        self.bounded[here] = other.bounded[there]

    def stretch(self, key: str) -> int:
        """The number of the stretch that holds a key."""
        return bisect_right(self.starts, key) - 1

    def with_bounds(self, low: str, high: str) -> int:
        """The position that has exactly this range."""
        at = bisect_left(self.bounds, both := _both(low, high))
        return self.bounded[at] if self.bounds[at : at + 1] == [both] else NOWHERE

    def neighbours(self, key: str) -> list[int]:
        """The positions on either side of a key's stretch, the nearer or else the earlier first."""
        at = self.stretch(key)
        sides = [(keys.width(self.starts[at], key), self.enclosing[at - 1])] if at else []
        if at + 1 < len(self.starts):
            sides.append((keys.width(key, self.starts[at + 1]), self.enclosing[at + 1]))
        sides.sort(key=lambda side: side[0])
        return [position for _, position in sides if position != NOWHERE]


def _both(low: str, high: str) -> str:
    return f"{low}\0{high}"


def _within(ordered: list[str], window: keys.Window) -> slice:
    return slice(bisect_left(ordered, window[0]), bisect_right(ordered, window[1]))


def _narrowest_first(intervals: Iterable[Interval]) -> list[Interval]:
    """Between equals, as in building: the later start, the deeper, the first in the tree."""
    ranked = sorted(intervals, key=lambda one: (one.high, -one.depth))
    ranked.sort(key=lambda one: one.low, reverse=True)
    ranked.sort(key=lambda one: keys.width(one.low, one.high))
    return ranked
