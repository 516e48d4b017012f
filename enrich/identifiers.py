"""GND numbers, PPNs and the URIs that stand for them."""

import re

GND = "https://d-nb.info/gnd/"
AREA = "https://d-nb.info/standards/vocab/gnd/geographic-area-code#"
CATEGORY = "https://d-nb.info/standards/vocab/gnd/gnd-sc#"
BK = "http://uri.gbv.de/terminology/bk/"

DNB, K10PLUS = "DE-101", "DE-627"
# The GND and the files that were merged into it: PND, GKD, SWD.
GND_AGENCIES = ("DE-588", "DE-588a", "DE-588b", "DE-588c")

_GND_NUMBER = re.compile(
    r"(?:\(DE-588\)|(?:\(uri\) ?)?https?://d-nb\.info/gnd/|gnd[/:])?\s*"
    r"([1-9]\d{0,7}-[\dX]|1\d{7,8}[\dX]|[3-9]\d{7}[\dX])/?",
    re.IGNORECASE | re.ASCII,
)
_PPN = re.compile(r"\d{8,9}[\dX]", re.IGNORECASE | re.ASCII)


def gnd_number(text: str) -> str | None:
    """The GND number in a bare number, a `(DE-588)…`, a `gnd/…` or a URI.

    A PPN can look the same, so pass a bare number only from a field that holds GND numbers.
    """
    match = _GND_NUMBER.fullmatch(text.strip())
    return match[1].upper() if match else None


def _weighted_sum(digits: str) -> int:
    return sum(weight * int(digit) for weight, digit in enumerate(reversed(digits), 2))


def check_character(digits: str, *, hyphenated: bool = False) -> str:
    """The last character of a PPN or GND number that starts with these digits."""
    remainder = _weighted_sum(digits) % 11
    return "0123456789X"[remainder if hyphenated else (11 - remainder) % 11]


def is_valid_ppn(text: str) -> bool:
    return bool(_PPN.fullmatch(text)) and check_character(text[:-1]) == text[-1].upper()


def is_valid_gnd(number: str) -> bool:
    if gnd_number(number) != number:
        return False
    digits, hyphen, check = number.partition("-")
    return check_character(digits, hyphenated=True) == check if hyphen else is_valid_ppn(number)


def split_agency(link: str) -> tuple[str, str]:
    """Splits `(DE-627)104704861` into agency and number; the agency of a bare number is ""."""
    if link.startswith("("):
        agency, bracket, number = link[1:].partition(")")
        if bracket:
            return agency, number.strip()
    return "", link


def with_agency(agency: str, number: str) -> str:
    return f"({agency}){number}" if agency else number


def is_oai_identifier(alias: str) -> bool:
    """Whether a title's alias is an OAI identifier. Koha's lack the `oai:`: `ARCHIVE:7`."""
    return ":" in alias and not alias.startswith("(")


def koha_alias(biblionumber: str) -> str:
    """The alias for a record's number in Koha, which must not pass for its 001."""
    return f"biblionumber {biblionumber}"
