"""Reads the headings and the BK classes in a table's cell."""

import re

from msgspec import structs

from enrich.errors import RecordError
from enrich.identifiers import gnd_number, is_valid_gnd
from enrich.model.tree import PositionClass, PositionHeading
from enrich.tables.multivalue import split_values
from enrich.treefiles.subjects import read_class, read_heading
from enrich.trees.profile import RecordRules

MARKERS = RecordRules()  # a table marks blocked headings as the ARK does, whatever its profile

_NUMBER = r"(?:\(DE-588\) ?|https?://d-nb\.info/gnd/|gnd[/: ] ?)?(\d{1,8}-[\dX]|\d{8,9}[\dX])/?"
_NUMBERS = re.compile(rf"(?:{_NUMBER}(?:[, ]+|$))+", re.IGNORECASE)
_NAME_AND_NUMBER = re.compile(rf"(?:^|[(\[<]|(?<= )){_NUMBER}(?:[)\]>]|$|(?= ))", re.IGNORECASE)
_SHORTEST_BESIDE_NAME = 9
_BK = re.compile(r"(?<![\d.])\d\d\.\d\d(?![\d.])")
_BK_AS_NUMBER = re.compile(r"(\d\d?)(?:[.,](\d\d?))?")


def headings(cell: str) -> list[PositionHeading]:
    """The headings in a cell: GND numbers, names, or names with their numbers."""
    found = []
    for item in split_values(cell):
        item = " ".join(item.split())
        if _NUMBERS.fullmatch(item):
            found += [_heading(number) for number in re.findall(_NUMBER, item, re.IGNORECASE)]
        else:
            found.append(_heading(item))
    return [heading for heading in found if heading]


def _heading(item: str) -> PositionHeading | None:
    heading = read_heading(item, MARKERS)
    if heading is None or heading.reference.gnd or not (text := heading.reference.label):
        return heading
    match = _NAME_AND_NUMBER.search(text)
    if match is None:
        return heading
    name = (text[: match.start()] + text[match.end() :]).strip(" ,:=-") or None
    number = gnd_number(match[1])
    # A name may hold digits of its own, as in "Boeing 747-8".
    in_name = name and match[0] == match[1]
    if number and is_valid_gnd(number) and not (in_name and len(number) < _SHORTEST_BESIDE_NAME):
        reference = structs.replace(heading.reference, label=name, gnd=number)
        return structs.replace(heading, reference=reference)
    if in_name:
        return heading
    raise RecordError(f"{match[1]} is no GND number, as its check digit is wrong")


def classes(cell: str) -> list[PositionClass]:
    """The BK classes in a cell, perhaps with captions. A spreadsheet's 86.1 is read as 86.10."""
    found: list[PositionClass | None] = []
    for item in split_values(cell):
        notations = _BK.findall(item)
        if short := _BK_AS_NUMBER.fullmatch(item):
            found.append(PositionClass(f"{short[1]:0>2}.{short[2] or '':0<2}"))
        elif item.startswith("http") or (len(notations) > 1 and not re.search("[a-z]", item)):
            found += [PositionClass(notation) for notation in notations] or [
                read_class(item, MARKERS)
            ]
        elif notations or not (last := found[-1] if found else None) or item[0].isdigit():
            found.append(read_class(item, MARKERS))
        else:
            # A caption has semicolons of its own.
            text = " ; ".join(filter(None, (last.notation, last.label, item)))
            if longer := read_class(text, MARKERS):
                found[-1] = structs.replace(longer, ppn=last.ppn)
    return [one for one in found if one]
