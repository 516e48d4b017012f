"""The values in a row of a list, with what a spreadsheet has spoilt repaired or left out."""

import re
from collections.abc import Callable

from enrich.errors import RecordError
from enrich.identifiers import is_valid_ppn
from enrich.isbn import to_isbn13
from enrich.mapping.field_values import READERS
from enrich.mapping.title_lists.columns import ADDED, CLASS, TREE, VALUE, Columns
from enrich.mapping.title_lists.headings import references_in
from enrich.tables.multivalue import split_values
from enrich.tables.spoilt_cells import (
    bk_from_number,
    intact_code,
    intact_text,
    is_date,
    plain_hyphens,
)

Values = dict[str, list[str]]  # by role
Fault = Callable[[int, str], None]  # hears the column and the cause

_WHOLE = re.compile(r"(\d+)[.,]00?")
_ROUNDED = "the spreadsheet rounded a number to “{}”"
_MARKS = re.compile(r" \| |\n|;\s+(?=[^\W\d_]+ ?\d)|\|(?=[^\W\d_]+ ?\d)")
_BK = re.compile(r"(?<![\d.])\d\d\.\d\d(?![\d.])")
_DDC = re.compile(r"(?<![\d.])\d{3}(?:\.\d+)?(?![\d.])")
_RVK = re.compile(r"\b([A-Z]{2}) ?(\d{3,6}(?:\.\d+)?(?: ?- ?[A-Z]{2} ?\d+| [A-Z]\d{1,3}\b)?)")
_DECIMAL = re.compile(r"(\d{1,3})(?:[.,](\d+))?")
_SEVERAL = ("author", "contributor", "isbn", "headings", "gnd", "notation", VALUE + "keyword")
_PROSE = ("title", "location", "author", "contributor")


def values_of(cells: list[str], columns: Columns, fault: Fault = lambda *_: None) -> Values:
    """Returns the usable values of a row. `fault` hears of the others."""
    values: Values = {}
    for role, places in columns.items():
        for at in places if role not in (ADDED, TREE) else ():
            for text in _items(role, cells[at]) if cells[at] else ():
                try:
                    found = _read(role, text)
                except RecordError as error:
                    fault(at, str(error))
                    continue
                if role in ("headings", "gnd"):
                    for number in references_in(found[0])[1] if found else ():
                        fault(at, f"“{number}” is no GND number, as its check digit is wrong")
                if found:
                    values.setdefault(role, []).extend(found)
    return values


def _items(role: str, cell: str) -> list[str]:
    if role == "mark":
        return _MARKS.split(cell)
    return split_values(cell) if role in _SEVERAL or role.startswith(CLASS) else [cell]


def _read(role: str, text: str) -> list[str]:
    text = intact_text(" ".join(text.split()))
    if not text or role in _PROSE or role.startswith(VALUE):
        return [text] if text else []
    if role == "year":
        return READERS["year"](re.sub(r"^([12])\D(\d{3})(?:[.,]0+)?$", r"\1\2", text))
    # "Mar 12" may be a real mark, but only Excel writes "Mrz 12".
    if is_date(text) or re.fullmatch(r"Mrz \d\d", text):
        raise RecordError(f"the spreadsheet turned a value into the date “{text}”")
    if role in ("ppn", "isbn", "gnd") or "E+" in text.upper():
        text = intact_code(text)
    return _READERS[role](text) if role in _READERS else [text]


def _identifier(text: str) -> list[str]:
    # A spreadsheet keeps 15 digits, and Alma's numbers have more.
    if re.fullmatch(r"\d{15}0{3,}", text):
        raise RecordError(_ROUNDED.format(text))
    if whole := _WHOLE.fullmatch(text):
        return [whole[1]]
    # 12.345 may be an inventory number, so only 12.345.678 loses its dots.
    return [intact_code(text) if re.fullmatch(r"\d+(?:[.,]\d{3}){2,}", text) else text]


def _ppn(text: str) -> list[str]:
    padded = text.upper().zfill(9)
    return [padded] if len(text) > 6 and is_valid_ppn(padded) else _identifier(text)


def _isbns(text: str) -> list[str]:
    if text.isdecimal() and 7 < len(text) < 10 and to_isbn13(text.zfill(10)):
        return [text.zfill(10)]
    if re.fullmatch(r"97\d{6}0{5}", text):
        raise RecordError(_ROUNDED.format(text))
    parts = re.split(r"[,/]|(?<=[\dX]{10}) (?=\d)", text)
    found = [isbn for part in parts for isbn in READERS["isbn"](part)]
    if not found and text.isdecimal():
        raise RecordError(f"“{text}” is no ISBN")
    return found


def _bk(text: str) -> list[str]:
    if notation := bk_from_number(text):
        return [notation]
    found = _BK.findall(text)
    if not found and text[0].isdigit():  # else the rest of a caption with a semicolon
        raise RecordError(f"“{text}” is no BK notation")
    return found


def _ddc(text: str) -> list[str]:
    text = text.replace("/", "").replace("'", "")
    number = _DECIMAL.fullmatch(text)
    if number and number[2] and not (len(number[2]) == 3 and "," in text and len(number[1]) < 3):
        return [f"{number[1]:0>3}" + (f".{number[2]}" if number[2].strip("0") else "")]
    first = _DDC.search(text)
    if first is None:
        raise RecordError(f"“{text}” is no DDC notation")
    return [first[0]] if re.search("[a-z]{3}", text) else _DDC.findall(text)


def _rvk(text: str) -> list[str]:
    return [" ".join(parts) for parts in _RVK.findall(text)] or [text]


_READERS: dict[str, Callable[[str], list[str]]] = {
    "id": _identifier,
    "ppn": _ppn,
    "isbn": _isbns,
    "headings": lambda text: [
        plain_hyphens(_WHOLE.sub(r"\1", text) if _WHOLE.fullmatch(text) else text)
    ],
    CLASS + "bk": _bk,
    CLASS + "ddc": _ddc,
    CLASS + "rvk": _rvk,
}
