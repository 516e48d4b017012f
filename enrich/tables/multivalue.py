"""Splits a cell into its several values, and joins values into a cell."""

import re
from collections.abc import Iterable

_BAR = re.compile(r"(?<!\\)\|")
_SEMICOLON = re.compile(r";(?! ?ID:)|\n")


def split_values(cell: str, *, semicolons: bool = True) -> list[str]:
    """Splits a cell at `|`, or if it has none, at `;` and line ends."""
    items = _BAR.split(cell)
    if len(items) == 1 and semicolons:
        items = _SEMICOLON.split(cell)
    return [item.strip().replace("\\|", "|") for item in items if item.strip()]


def join_values(items: Iterable[str]) -> str:
    """Joins values into a cell that `split_values` reads back."""
    escaped = [item.replace("|", "\\|") + " " * item.endswith("\\") for item in items]
    lone = len(escaped) == 1 and _SEMICOLON.search(escaped[0])
    return "|".join(escaped) + ("|" if lone else "")
