"""Splits a name, as the GND writes it, into the subfields of MARC's X00, X10, X11 and X30."""

import re
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

from enrich.mapping.dialects.marc import Marc
from enrich.mapping.life_dates import split_dates
from enrich.model.title import Kind
from enrich.records import Field, Record

Parts = list[tuple[str, str]]
# Tells whether the catalog has an authority record of this name and kind.
IsKnown = Callable[[str, Kind], bool]

_NUMBERED = re.compile(r"([^,]+?) ((?=[IVX])X{0,3}(?:IX|IV|V?I{0,3})\.)(?:, (.+))?")
_RANK = re.compile(
    r"(?:Kaiser|König|Kurfürst|Fürst|(?:Erz|Groß)?[Hh]erzog|Zar|Pharao)(?:in)?|Prinz(?:essin)?"
    r"|(?:Mark|Land|Pfalz|Burg)?[Gg]r(?:af|äfin)|Frei(?:herr|frau)|(?:Erz|Fürst)?[Bb]ischof"
    r"|(?:Gegen)?[Pp]apst|Kardinal|Abt|Äbtissin|Sultan|Heiliger?|Seliger?|Apostel|Evangelist"
    r"|Prophet|Gott|Göttin|Biblische Person|(?:Fiktive|Literarische) Gestalt|Sagengestalt"
)
# A personal name is followed by one of these where a surname is followed by forenames.
_BYNAME = re.compile(r"(?:von|van|de|da|di|of|der|die|le|the) [^,]+")
_FAMILY = re.compile(r"([^,]+), ((?:Familie|Dynastie)(?: : .+)?)")
_QUALIFIED = re.compile(r"([^()]+) \(([^()]+)\)")
# A stop inside brackets, or after a numeral or most short words, ends no unit: "Gebr. Mann".
_UNIT_END = re.compile(
    r"(?:(?<=[^\W\d_]{5})(?<![IVX]{2})|(?<=\))|(?<=\b(?:USA|Amt|Ulm|Rom))"
    r"|(?<=\b(?:Wien|Köln|Bonn|Graz|Kiel|Jena|Bern|Linz|Prag|Army)))\. (?=[A-ZÄÖÜ])(?![^(]*\))"
)
_PASSAGE = re.compile(r"(\D+?)(?: (\d\.))?(?: (\d[\d,-]*))?")
_ABBREVIATED = re.compile(
    r"(?:[gr]l|[cs]hl|[sf]tl|evang|kathol|preu(?:ss|ß)|bayer|sächs|österr|schweiz|allgem|histor"
    r"|internat|techn|akadem|wiss|württemb)\. ",
    re.IGNORECASE,
)
_MEETING_NUMBER = re.compile(r"\d{1,3}\.|\d{1,2}")
_MEETING_DATE = re.compile(r"\d{3}|[\d.-]*\d{4}[\d. -]*")
_ENDINGS: dict[Kind, str] = {"person": "00", "body": "10", "event": "11", "work": "30"}
_READER = Marc(Record("marc", []))


class Name(NamedTuple):
    """A name as MARC holds it. A work that is named after its author has the author's kind."""

    kind: Kind
    indicator: str
    parts: Parts

    @property
    def ending(self) -> str:
        """The last two digits of the tag."""
        return _ENDINGS[self.kind]


def split_name(
    label: str | None,
    kind: Kind | None,
    is_authorized: bool,
    is_known: IsKnown,
    dates: str | None = None,
) -> Name | None:
    """Splits the name of a person, body, event or work; other kinds have no parts.

    Only in an authorized name do stops and brackets follow rules. A name stays whole in `$a`
    wherever its parts are in doubt, or would not be read back as the same label.
    """
    if kind is None or kind not in _ENDINGS:
        return None
    label = label or ""
    if kind == "person" and dates and label.endswith(f", {dates}"):
        label = label.removesuffix(f", {dates}")
    elif kind == "person":
        label, written = split_dates(label, kind)
        dates = dates or written
    indicator = {"person": "1" if "," in label or not label else "0", "work": "0"}.get(kind, "2")
    whole = Name(kind, indicator, [("a", label)])
    if not label or not (is_authorized or kind == "person"):
        return whole
    if kind == "person":
        name = _person(label)
    elif kind == "body":
        name = _body(label, is_known)
    elif kind == "event":
        name = Name(kind, indicator, _meeting(label))
    else:
        name = _work(label, is_known)
    read = _READER.name(Field.of("6" + name.ending, "  ", name.parts), name.kind)
    name = name if read and read.label == label else whole
    return name._replace(parts=[*name.parts, ("d", dates)]) if dates and kind == "person" else name


def _person(label: str) -> Name:
    if family := _FAMILY.fullmatch(label):
        return Name("person", "3", [("a", family[1]), ("c", family[2])])
    numbered = _NUMBERED.fullmatch(label)
    # Without a title after it, a single letter may be an initial: "Malcolm X."
    if numbered and (numbered[3] or len(numbered[2]) > 2):
        parts = zip("abc", numbered.groups(), strict=True)
        return Name("person", "0", [(code, text) for code, text in parts if text])
    first, *rest = label.split(", ")
    if not rest:
        return Name("person", "0", [("a", label)])
    # "Graf" and "Kaiser" are no forenames, so "Maria, Heilige" has no surname.
    if _BYNAME.fullmatch(rest[0]) or _RANK.fullmatch(rest[0]) or _is_ruler(rest):
        return Name("person", "0", [("a", first), ("c", ", ".join(rest))])
    # A saint's second name may be a byname: "Albertus, Magnus, Heiliger".
    if len(rest) == 2 and _RANK.fullmatch(rest[1]) and not rest[1].startswith("Heilig"):
        return Name("person", "1", [("a", f"{first}, {rest[0]}"), ("c", rest[1])])
    return Name("person", "1", [("a", label)])


def _is_ruler(additions: list[str]) -> bool:
    """Tells a territory and its ruler's title, as in "Luise, Preußen, Königin"."""
    title = additions[-1].lower()
    rules = title.startswith(("kaiser", "könig", "kurfürst", "erzherzog", "großherzog", "herzog"))
    rules = rules or title.startswith(("markgr", "landgr", "pfalzgr", "zar", "pharao", "sultan"))
    return len(additions) == 2 and rules and bool(_RANK.fullmatch(additions[-1]))


def _units(label: str) -> list[str]:
    return [label] if _ABBREVIATED.search(label) else _UNIT_END.split(label)


def _qualified(code: str, text: str) -> Parts:
    found = _QUALIFIED.fullmatch(text)
    return [(code, found[1]), ("g", found[2])] if found else [(code, text)]


def _body(label: str, is_known: IsKnown) -> Name:
    first, *units = _units(label)
    parts = _qualified("a", first) + [part for unit in units for part in _qualified("b", unit)]
    return Name("body", "1" if units and is_known(first, "place") else "2", parts)


def _meeting(label: str) -> Parts:
    found = _QUALIFIED.fullmatch(label)
    if not found:
        return [("a", label)]
    parts = [("a", found[1])]
    for text, following in pairwise([*found[2].split(" : "), ""]):
        is_before_date = text.isdecimal() and len(text) < 4 and _MEETING_DATE.fullmatch(following)
        if is_before_date or _MEETING_NUMBER.fullmatch(text):
            code = "n"
        elif _MEETING_DATE.fullmatch(text):
            code = "d"
        else:
            code = "c" if parts[-1][0] in "dc" else "g"
        parts.append((code, text))
    return parts


def _work(label: str, is_known: IsKnown) -> Name:
    if label.startswith("Bibel. ") and (passage := _PASSAGE.fullmatch(label)):
        _, *books = passage[1].split(". ")
        numbers = [("n", number) for number in passage.groups()[1:] if number]
        return Name("work", "0", [("a", "Bibel"), *(("p", book) for book in books), *numbers])
    first, _, rest = label.partition(". ")
    if not rest:
        return Name("work", "0", _qualified("a", label))
    units = _units(rest)
    if is_known(first, "work"):
        return Name("work", "0", [*_qualified("a", first), *(("p", unit) for unit in units)])
    title = [("t", units[0]), *(("p", unit) for unit in units[1:])]
    if is_known(first, "person"):
        author = _person(first)
    elif is_known(first, "place"):
        author = Name("body", "1", _qualified("a", first))
    else:
        return Name("work", "0", [("a", label)])
    return author._replace(parts=author.parts + title)
