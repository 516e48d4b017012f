"""Reads the subject headings in a list's cells: names, GND numbers, or both."""

import re

from enrich.identifiers import gnd_number, is_valid_gnd
from enrich.model.title import Reference

_NUMBER = re.compile(
    r"(?P<open>[(\[<] ?)?(?P<prefix>\(DE-588\) ?|https?://d-nb\.info/gnd/|(?:ID: ?)?\bgnd[/: ] ?)?"
    r"(?<![\w-])(?P<number>\d{1,8}-[\dX]|\d{8,9}[\dX])(?![\w-])/?(?(open) ?[)\]>])",
    re.IGNORECASE,
)
_BETWEEN = " ,;:=/"
_SHORTEST_BESIDE_NAME = 9


def references_in(item: str) -> tuple[list[Reference], list[str]]:
    """Returns the headings in one value of a cell, and its numbers with a wrong check digit."""
    # A name may hold digits of its own, as in "Boeing 747-8".
    matches = [
        match
        for match in _NUMBER.finditer(item)
        if match["open"]
        or match["prefix"]
        or len(match["number"]) >= _SHORTEST_BESIDE_NAME
        or not _NUMBER.sub("", item).strip(_BETWEEN)
    ]
    starts = [0, *(match.end() for match in matches)]
    ends = [*(match.start() for match in matches), len(item)]
    names = [item[start:end].strip(_BETWEEN) for start, end in zip(starts, ends, strict=True)]
    if not names[0]:  # the numbers stand before their names
        names = [*names[1:], ""]
    found, wrong = [], []
    for name, match in zip(names, [*matches, None], strict=True):
        number = gnd_number(match["number"]) if match else None
        if match and not (number and is_valid_gnd(number)):
            wrong.append(match["number"])
            number = None
        if name or number:
            found.append(Reference(name or None, number))
    return found, wrong


def paired(named: list[Reference], numbered: list[Reference]) -> list[Reference]:
    """Joins a column of names with a column of their numbers, if they match one by one."""
    are_pairs = len(named) == len(numbered) and not any(
        name.gnd or number.label for name, number in zip(named, numbered, strict=True)
    )
    if not are_pairs:
        return named + numbered
    return [Reference(name.label, number.gnd) for name, number in zip(named, numbered, strict=True)]
