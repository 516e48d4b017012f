"""Checks ISBNs, and converts between their two lengths. They come without hyphens or blanks.

stdnum is imported on first use, since it brings `ssl` and `pydoc` along and would slow the start.
"""

import re

_TEN = re.compile(r"[0-9]{9}[0-9X]")
_THIRTEEN = re.compile(r"[0-9]{13}")


def to_isbn13(number: str) -> str | None:
    """Returns an ISBN of either length with 13 digits; None if its check digit is wrong."""
    from stdnum import ean, isbn

    if _THIRTEEN.fullmatch(number):
        return number if ean.calc_check_digit(number[:-1]) == number[-1] else None
    return isbn.to_isbn13(number) if _TEN.fullmatch(number) and isbn.is_valid(number) else None


def to_isbn10(number: str) -> str | None:
    """Returns an ISBN-13 as an ISBN-10; None if it has no such form, or a wrong check digit."""
    from stdnum import exceptions, isbn

    try:
        return isbn.to_isbn10(number) if _THIRTEEN.fullmatch(number) else None
    except exceptions.ValidationError:
        return None
