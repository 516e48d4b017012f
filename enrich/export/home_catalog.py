"""Tells from a record which catalog it is from, and so whose numbers it holds."""

from enrich.identifiers import DNB, K10PLUS, is_valid_ppn
from enrich.mapping.dialects.base import LOCAL
from enrich.mapping.title_fields import MADE_UP_ID
from enrich.records import Field, Record

# The networks' codes in PICA 007G and MAB 026 and 070. K10plus kept the GBV's numbers only.
_NETWORKS = {
    "KXP": K10PLUS, "GBV": K10PLUS, "DNB": DNB, "ZDB": DNB, "BSZ": "DE-576",
    "HEB": "DE-603", "HBZ": "DE-605", "BVB": "DE-604", "OBV": "AT-OBV",
}  # fmt: skip


def home_catalog(record: Record, identifier: str, target: str) -> str:
    """Returns the catalog's ISIL, or LOCAL if it is unknown. PICA3 has to be converted first.

    A record that names none is the target's if it is PICA, or has a PPN's check digit.
    """
    if identifier.startswith(MADE_UP_ID):
        return LOCAL
    first = {field.tag: field for field in reversed(record.fields)}
    if record.family == "pica":
        return _of_pica(record, first, identifier) or target
    if stated := _of_mab(first) if record.family == "mab" else _text(first.get("003")):
        return stated
    # Aleph's system numbers begin with zeros, and one in eleven would pass for a PPN.
    return target if is_valid_ppn(identifier) and not identifier.startswith("00") else LOCAL


def _of_pica(record: Record, first: dict[str, Field], identifier: str) -> str | None:
    if "003@" not in first and (other := first.get("006X")) and other.get("0") == identifier:
        return other.get("i") or LOCAL
    if creator := first.get("007G"):
        # Each system has its own subfield for the network that first catalogued the title.
        if creator.get("i"):
            return K10PLUS
        if creator.get("a"):
            return DNB
        if creator.get("0") == identifier:
            return _NETWORKS.get(creator.get("c") or "")
    is_dnb = ("001@" in first and first["001@"].get("a")) or any(
        "\x1fAgnd\x1f0" in field.content for field in record.fields
    )
    return DNB if is_dnb and not creator else None


def _of_mab(first: dict[str, Field]) -> str | None:
    creator, number = _text(first.get("070")), _text(first.get("026"))
    if creator:
        return _NETWORKS.get(creator[:3].upper(), LOCAL)
    return _NETWORKS.get(number[:3], LOCAL) if number else None


def _text(field: Field | None) -> str:
    return (field.get("a") or field.content).strip() if field else ""
