"""Reads the headings and the BK classes in a table's cell."""

import re
from itertools import pairwise

from msgspec import structs

from enrich.errors import RecordError
from enrich.identifiers import gnd_number, is_valid_gnd
from enrich.model.tree import PositionClass, PositionHeading
from enrich.tables.multivalue import split_values
from enrich.tables.spoilt_cells import bk_from_number, intact_code, intact_text
from enrich.treefiles.subjects import read_class, read_heading
from enrich.trees.profile import RecordRules

MARKERS = RecordRules()  # a table marks headings as the ARK does, whatever its profile

_SITE = r"(?:https?://)?(?:www\.)?(?:d-nb\.info|lobid\.org|explore\.gnd\.network)/gnd/"
_NUMBER = rf"(?:\(DE-588\) ?|{_SITE}|gnd[/: ] ?)?(\d{{1,8}}-[\dX]|\d{{8,9}}[\dX])/?"
_BETWEEN = r"(?:[, /+&]|\b(?:und|and)\b)+"
_NUMBERS = re.compile(rf"(?:{_NUMBER}(?:{_BETWEEN}|$))+", re.IGNORECASE)
_NAME_AND_NUMBER = re.compile(rf"(?:^|[(\[<]|(?<= )){_NUMBER}(?:[)\]>]|$|(?= ))", re.IGNORECASE)
_NUMBER_IN_LIST = re.compile(
    rf"(?:[(\[<]|(?<![^ ,/])){_NUMBER}(?:[)\]>]|(?![^ ,/$]))(?: ?\$[NKTM]\b| ?\[T\w+\])*",
    re.IGNORECASE,
)
_DASH_IN_NUMBER = re.compile(r"(?<=\d{5})[\u2010-\u2015\u2212](?=[\dXx]\b)")
_AT_THE_EDGES = re.compile(rf"^{_BETWEEN}|{_BETWEEN}$")
_SHORTEST_BESIDE_NAME = 9
_BK = re.compile(r"(?<![\d.])\d\d\.\d\d(?![\d.])")
_NEXT_BK = re.compile(r" ?[,/+] ?(?=\d\d\.\d\d [^\W\d])")


def headings(cell: str) -> list[PositionHeading]:
    """The headings in a cell: GND numbers, names, or names with their numbers."""
    found = []
    for item in split_values(intact_text(cell)):
        item = _DASH_IN_NUMBER.sub("-", " ".join(item.split()))
        # A name keeps its other dashes, as in a span of years.
        item = intact_code(item) if item.isascii() else intact_text(item)
        if _NUMBERS.fullmatch(item):
            found += [_heading(number) for number in re.findall(_NUMBER, item, re.IGNORECASE)]
        elif re.fullmatch(r"-?\d{5,}", item):
            raise RecordError(f"{item} is no GND number")
        else:
            found += [_heading(part) for part in _split_at_numbers(item)]
    return [heading for heading in found if heading]


def _split_at_numbers(item: str) -> list[str]:
    """Splits `Bayern (4005044-0), München (4127793-4)`. A comma alone may be part of a name."""
    numbers = [
        match
        for match in _NUMBER_IN_LIST.finditer(item)
        if len(match[1]) >= _SHORTEST_BESIDE_NAME or match[0] != match[1]
    ]
    if not numbers:
        return [item]
    if numbers[0].start() == 0:
        cuts = [match.start() for match in numbers[1:]]
    else:
        cuts = [match.end() for match in numbers]
        if not item[cuts[-1] :].lstrip().startswith((",", "/", "+")):
            cuts.pop()
    parts = [item[start:end] for start, end in pairwise([0, *cuts, len(item)])]
    return [_AT_THE_EDGES.sub("", part) for part in parts] if cuts else parts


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
    for item in filter(intact_text, split_values(cell)):
        notations = _BK.findall(item)
        if short := bk_from_number(item):
            found.append(PositionClass(short))
        elif len(parts := _NEXT_BK.split(item)) > 1:
            found += [read_class(part, MARKERS) for part in parts]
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
