"""Compares two states of a stored tree, and gives their differences as edits."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator

from msgspec import msgpack

from enrich.model.edits import PositionEdit
from enrich.model.tree import Position

# Each position's parent and encoded body, by its identifier. Siblings come in their order.
Snapshot = dict[str, tuple[str | None, bytes]]


def differences(tree: str, before: Snapshot, after: Snapshot) -> Iterator[PositionEdit]:
    """Yields an edit for each position that is new, gone, changed or in another order."""
    reordered = _reordered(before, after)
    for identifier in before | after:
        rows = before.get(identifier), after.get(identifier)
        if rows[0] != rows[1] or identifier in reordered:
            old, new = (msgpack.decode(row[1], type=Position) if row else None for row in rows)
            if old != new or identifier in reordered:
                yield PositionEdit(tree, identifier, old, new, reordered=identifier in reordered)


def _reordered(before: Snapshot, after: Snapshot) -> set[str]:
    """The fewest positions that must move among their siblings to give the new order."""
    places = {identifier: place for place, identifier in enumerate(before)}
    families: dict[str | None, list[int]] = defaultdict(list)
    for identifier, (parent, _) in after.items():
        if identifier in before and before[identifier][0] == parent:
            families[parent].append(places[identifier])
    moved = {place for family in families.values() for place in _out_of_order(family)}
    return {identifier for identifier, place in places.items() if place in moved}


def _out_of_order(numbers: list[int]) -> set[int]:
    """Those outside a longest rising subsequence."""
    ends: list[int] = []
    previous: dict[int, int] = {}
    for number in numbers:
        length = bisect_left(ends, number)
        ends[length : length + 1] = [number]
        if length:
            previous[number] = ends[length - 1]
    rest = set(numbers)
    step: int | None = ends[-1]
    while step is not None:
        rest.remove(step)
        step = previous.get(step)
    return rest
