"""Makes an edit again on a position that a newer file of its tree may have changed too."""

from collections.abc import Hashable
from typing import Any, TypeVar

from msgspec import Struct, structs

from enrich.model.tree import PositionClass, PositionHeading

Value = TypeVar("Value", bound=Struct)


def merge(before: Value, after: Value, theirs: Value) -> tuple[Value, list[str]]:
    """`theirs` with what was changed from `before` to `after`, and the fields that both changed.

    Where both did, the edit counts.
    """
    merged: dict[str, Any] = {}
    conflicts: list[str] = []
    for name in before.__struct_fields__:
        old, mine, other = (getattr(each, name) for each in (before, after, theirs))
        if mine in (old, other):
            continue
        if isinstance(mine, tuple):
            merged[name] = _merged_items(old, mine, other)
        elif all(isinstance(each, Struct) for each in (old, mine, other)):
            merged[name], inner = merge(old, mine, other)
            conflicts += inner
        else:
            merged[name] = mine
            conflicts += [name] * (other != old)
    return structs.replace(theirs, **merged), conflicts


def _merged_items(
    before: tuple[object, ...], after: tuple[object, ...], theirs: tuple[object, ...]
) -> tuple[object, ...]:
    if theirs == before:
        return after
    removed = {_identity(item) for item in before} - {_identity(item) for item in after}
    changed = {_identity(item): item for item in after if item not in before}
    kept = [changed.get(_identity(item), item) for item in theirs if _identity(item) not in removed]
    return tuple(dict.fromkeys([*kept, *changed.values()]))


def _identity(item: object) -> Hashable:
    """A heading stays the same one when a newer file spells its name differently."""
    if isinstance(item, PositionHeading):
        return item.reference.gnd or item.reference.links or item.reference.label
    return (item.scheme, item.notation) if isinstance(item, PositionClass) else item
