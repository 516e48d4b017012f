"""Numbers and codes, which are searched as a whole: ISBNs, area codes, shelf marks."""

import re

from enrich.isbn import to_isbn10, to_isbn13
from enrich.mapping.field_values import READERS
from enrich.search.characters import fold, spelt_out

AREA_CODE = re.compile(r"(?:X[A-Z]|ZZ|NTHH)(?:-[A-Z0-9]+)*", re.IGNORECASE | re.ASCII)

_STANDARD_NUMBERS = ("isbn", "issn", "ismn", "isrn")
_NAME_OF_NUMBER = re.compile(r"^\s*(?:ISBN|ISSN|ISMN|ISRN)(?:-1[03]\b)?[\s:]*", re.IGNORECASE)
_FILLERS = re.compile(r"[\s\-‐‑‒–—―−]+")
_AFTER_NUMBER = re.compile(r"\s[:(=]|\s[^\W\d_]{2}")
_MARK_PART = re.compile(r"\d+|[^\W\d_]+")


def compact(text: str) -> str:
    """Normalises a code: without case, blanks and hyphens."""
    return (text if text.isalnum() else _FILLERS.sub("", text)).casefold()


def asked_code(key: str, text: str) -> str:
    """Normalises a code in a query, dropping a leading "ISBN" or the like."""
    return compact(_NAME_OF_NUMBER.sub("", text) if key in _STANDARD_NUMBERS else text)


def indexed_codes(key: str, value: str) -> list[str]:
    """The forms under which a value of the code index `key` is found."""
    if key == "isbn":
        return [compact(form) for isbn in READERS["isbn"](value) for form in _both_isbns(isbn)]
    if key == "issn":
        return list(map(compact, READERS["issn"](value)))
    if key == "year":
        return READERS["year"](value)
    if key == "country":
        return [compact(value), compact(value.partition("-")[2] or value)]
    if key in ("ismn", "isrn", "number"):
        # A price or a binding may follow the number.
        number = _NAME_OF_NUMBER.sub("", value)
        return [compact(number), compact(_AFTER_NUMBER.split(number)[0])]
    return [compact(value)]


def mark_parts(text: str) -> list[str]:
    """Splits a shelf mark: `4" Sv 03536<a>` into 4, sv, 3536, a."""
    folded = text.lower() if text.isascii() else spelt_out(fold(text))
    return [part.lstrip("0")[:50] or "0" for part in _MARK_PART.findall(folded)]


def _both_isbns(isbn: str) -> list[str]:
    """Only from a valid number is the other form derived; a misprint must not name another book."""
    other = to_isbn13(isbn) if len(isbn) == 10 else to_isbn10(isbn)
    return [isbn, other] if other else [isbn]
