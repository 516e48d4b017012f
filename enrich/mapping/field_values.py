"""Turns a field's value into what it means: text without sort marks, a year, an ISBN."""

import re
from collections.abc import Callable
from functools import cache, lru_cache
from unicodedata import normalize

from enrich.text import nfc

_NEEDS_CARE = re.compile(r"[\x00-\x1f\x7f-\x9f<¬{\ufeff\ufffe\uffff]|\s\s")
_NON_SORT = re.compile(r"\x98([^\x98\x9c]*)\x9c|<<(?! )(.*?)>>|¬([^¬]*)¬")
_KEYWORD = re.compile(r"(?<![\w\\^$])\{([^\W\d_]{2}[^{}]*)\}")
_UNSEEN = re.compile(r"[\x00-\x08\x0e-\x1f\x7f-\x84\x86-\x9f\ufeff\ufffe\uffff]")
_PICA_SKIP = re.compile(r"(?<![^\s\[(])\{(?=[^\W\d_])(?![^{]*\})")
_YEAR = re.compile(r"(?<!\d)(?:1\d\d|20[0-6])\d(?!\d)|^0?[5-9]\d\d$", re.ASCII)
_ISBN = re.compile(r"(?<![\d-])(?:97[89][- ]?)?(?:\d[- ]?){9}[\dXx](?![\dXx])", re.ASCII)
_ISSN = re.compile(r"(?<!\d)(\d{4})-?(\d{3}[\dXx])(?!\d)", re.ASCII)
_DDC_SEGMENT_MARKS = dict.fromkeys(map(ord, "/'′’"))
_DDC_NUMBER = re.compile(
    r"(?:[\[(]?(?i:ddc|dewey)[ :-]*(?:[12]\d(?!\d) ?[a-z]{0,3})?[\])]?[ :]*"  # DDC22ger
    r"|[\[(]?[12]\d ?[a-z]{0,3}[\])]?[ :]+"  # an edition alone
    r"|(?:jC|[jJcCaAR]) ?|[*\[(])?"  # juvenile, Canadian, Australian, reference
    r"(\d{3}(?:[.,]\d+)?)(?![.,]?\d| ?-+ ?\d)",
    re.ASCII,
)


def plain_text(value: str) -> str:
    """NFC, on one line, and with the words between non-sort marks but not the marks."""
    # Most values are plain, and these tests are several times as quick as the pattern.
    is_plain = value.isprintable() and not (
        "  " in value or "<" in value or "{" in value or "¬" in value
    )
    if not is_plain and _NEEDS_CARE.search(value):
        value = _NON_SORT.sub(lambda match: match[match.lastindex or 0], value)
        value = _KEYWORD.sub(r"\1", value) if "{" in value else value
        value = " ".join((value if value.isprintable() else _UNSEEN.sub("", value)).split())
    return value.strip() if value.isascii() else normalize("NFC", value.strip())


def sorting_text(value: str) -> str:
    has_marks = "\x98" in value or "<<" in value or "¬" in value
    return plain_text(_NON_SORT.sub("", value) if has_marks else value)


def split_at_sort_mark(value: str) -> tuple[str, str]:
    """What stands before PICA's `@` and what follows. An `@` within a word is text."""
    if "{" in value:
        value = _PICA_SKIP.sub("", value)
    before, mark, after = value.partition("@")
    if mark and after and not after[0].isspace() and not nfc(before)[-1:].isalnum():
        return before, after
    return "", value


@lru_cache(maxsize=4096)
def ddc_number(text: str) -> str:
    """A DDC number without prefix, edition and segmentation marks. Other text stays."""
    text = text.translate(_DDC_SEGMENT_MARKS)
    match = _DDC_NUMBER.match(text)
    return match[1].replace(",", ".") if match else text


def _year(text: str) -> list[str]:
    return _YEAR.findall(text)[:1]


@lru_cache(maxsize=256)
def _languages(text: str) -> list[str]:
    """ISO 639-2/B codes, also from two letters or from codes run together: `gerheb`."""
    codes: list[str] = []
    for word in re.findall(r"[a-z]+", text.lower()):
        if len(word) == 2:
            codes += _three_letter_code(word)
        elif len(word) % 3 == 0:
            codes += (word[start : start + 3] for start in range(0, len(word), 3))
    return codes


@cache
def _three_letter_code(two_letters: str) -> tuple[str, ...]:
    import pycountry

    language = pycountry.languages.get(alpha_2=two_letters)
    return (getattr(language, "bibliographic", language.alpha_3),) if language else ()


def _isbn(text: str) -> list[str]:
    match = _ISBN.search(text)
    return [match[0].replace("-", "").replace(" ", "").upper()] if match else []


def _issn(text: str) -> list[str]:
    match = _ISSN.search(text)
    return [f"{match[1]}-{match[2].upper()}"] if match else []


READERS: dict[str, Callable[[str], list[str]]] = {
    "year": _year,
    "language": _languages,
    "isbn": _isbn,
    "issn": _issn,
}
