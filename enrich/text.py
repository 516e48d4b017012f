"""Keeps text from records as text: in one Unicode form, and harmless where it is shown."""

import re
import unicodedata

_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def nfc(text: str) -> str:
    """Returns the text in Unicode's composed form."""
    return text if text.isascii() else unicodedata.normalize("NFC", text)


def printable(text: str) -> str:
    """Makes a text one line that cannot move a terminal's cursor or change its colours."""
    return _CONTROLS.sub(lambda match: " " if match[0] in "\t\r\n" else ascii(match[0])[1:-1], text)


def xml_text(text: str) -> str:
    """Puts U+FFFD for each character that XML, and so a workbook, cannot hold."""
    return text if text.isprintable() else _NOT_IN_XML.sub("\ufffd", text)


def spreadsheet_cell(text: str) -> str:
    """Escapes a CSV cell so that a spreadsheet will not run it as a formula, nor stop at it."""
    text = xml_text(text)
    return "'" + text if text.lstrip(" ").startswith(_FORMULA_STARTS) else text


def counted(number: int, noun: str, plural: str | None = None) -> str:
    """Writes a number with its noun: "1 title", "1,200 titles"."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"
