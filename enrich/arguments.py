"""Lets a caller give one value where a function takes several."""

import os
from collections.abc import Iterable
from typing import Any


def as_list(values: object) -> list[Any]:
    """Returns the values as a list. A text or a path is one value, not its characters."""
    if isinstance(values, str | os.PathLike) or not isinstance(values, Iterable):
        return [values]
    return list(values)
