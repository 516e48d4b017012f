"""Recognises what a spreadsheet made of a cell, and restores the value where that is certain."""

import re

from enrich.errors import RecordError

_ERROR = re.compile(
    r"#(?:NV|N/A|NAME\?|(?:WERT|VALUE|BEZUG|REF|ZAHL|NUM|NULL|DIV/0|ÜBERLAUF|SPILL|KALK|CALC)!)"
    r"|#{4,}|(?:Err|Fehler): ?5\d\d"
)
_PLACEHOLDER = re.compile(r"[-\u2010-\u2015\u2212?./ ]+|n/a|n\. ?a\.|k\. ?A\.|N/A|NULL|NaN|nan|\\N")
_SCIENTIFIC = re.compile(r"([1-9])(?:[.,](\d+))?[Ee]\+(\d\d)")
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,'\u2019 \u00a0\u202f])\d{3}(?:\1\d{3})+")
_WHOLE = re.compile(r"(\d{5,})[.,]00?")
_BK_AS_NUMBER = re.compile(r"(\d\d?)(?:[.,](\d\d?))?")
_DASH = re.compile(r"(?<=\d)[\u2010-\u2015\u2212](?=[\dXx])")
_MONTHS = "Jan Feb Mrz Apr Mai Jun Jul Aug Sep Okt Nov Dez Mär Mar May Oct Dec"
_MONTH = f"(?:{'|'.join(_MONTHS.split())})"
# "Jan 20" is left out, as it is a notation too.
_DATE = re.compile(
    rf"[0-3]?\d(?:\. ?|-){_MONTH}\.?(?:[ -]\d\d(?:\d\d)?)?|{_MONTH}-\d\d"
    r"|(?:[0-2]\d|3[01])\.(?:0\d|1[0-2])\.(?:19|20)\d\d(?: 00:00(?::00)?)?"
    r"|[0-3]?\d/[0-3]?\d/(?:19|20)\d\d|(?:19|20)\d\d-[01]\d-[0-3]\d(?:[ T]00:00:00)?"
)


def is_error_value(text: str) -> bool:
    """Whether a cell shows a formula's failure, such as `#NV`."""
    return _ERROR.fullmatch(text) is not None


def is_placeholder(text: str) -> bool:
    """Whether a cell only says that it has no value, as `-` does."""
    return _PLACEHOLDER.fullmatch(text) is not None


def is_date(text: str) -> bool:
    """Whether a cell reads as a spreadsheet writes a date: `01. Feb` was 1.2, 01.02 or 1-2."""
    return _DATE.fullmatch(text) is not None


def is_month(text: str) -> bool:
    """Whether a cell reads as `Jan 20`, which among numbers was 1.20."""
    return re.fullmatch(rf"{_MONTH} \d\d", text) is not None


def is_scientific(text: str) -> bool:
    """Whether a cell reads as a spreadsheet writes a large number: `1,18536E+08`."""
    return _SCIENTIFIC.fullmatch(text) is not None


def intact_text(text: str) -> str:
    """The text, or "" for a placeholder. Raises `RecordError` for an error value."""
    if is_error_value(text):
        raise RecordError(f"“{text}” is a spreadsheet's error value")
    return "" if is_placeholder(text) else text


def intact_code(text: str) -> str:
    """An identifier as it was typed: `118.535.749` and `1,18535749E+08` are 118535749.

    A placeholder gives "". Raises `RecordError` for an error value, a date or a rounded number.
    """
    text = intact_text(text)
    if is_date(text):
        raise RecordError(f"the spreadsheet turned a value into the date “{text}”")
    if number := _SCIENTIFIC.fullmatch(text):
        if len(number[2] or "") != int(number[3]):
            raise RecordError(f"the spreadsheet rounded a number to “{text}”")
        return number[1] + (number[2] or "")
    if grouped := _GROUPED.fullmatch(text):
        return text.replace(grouped[1], "")
    if whole := _WHOLE.fullmatch(text):
        return whole[1]
    return plain_hyphens(text)


def bk_from_number(text: str) -> str | None:
    """The BK notation that became this number: 11.5 was 11.50, and 1 was 01.00."""
    number = _BK_AS_NUMBER.fullmatch(text)
    return f"{number[1]:0>2}.{number[2] or '':0<2}" if number else None


def plain_hyphens(text: str) -> str:
    """The text with hyphens for the dashes that autocorrection puts between digits."""
    return text if text.isascii() else _DASH.sub("-", text)
