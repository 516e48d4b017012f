"""What a concordance says: this class of one scheme corresponds to that class of another."""

from typing import Literal

from msgspec import Struct

# As in SKOS, `broad` means that the target is the broader one.
Match = Literal["exact", "close", "broad", "narrow", "related", "unstated"]

BK, DDC, GND, RVK, STW = "bk", "ddc", "gnd", "rvk", "stw"

_CONVERSE: dict[Match, Match] = {"broad": "narrow", "narrow": "broad"}


class Mapping(Struct, frozen=True, array_like=True, gc=False):
    """One correspondence between classes of two schemes.

    A scheme is one of those above or a tree's name. Several members mean all together.
    """

    from_scheme: str
    sources: tuple[str, ...]
    to_scheme: str
    targets: tuple[str, ...]  # empty if there is no counterpart
    match: Match = "unstated"

    def converse(self) -> "Mapping":
        match = _CONVERSE.get(self.match, self.match)
        return Mapping(self.to_scheme, self.targets, self.from_scheme, self.sources, match)


class Concordance(Struct):
    """The mappings of one file from one scheme to another."""

    name: str
    from_scheme: str
    to_scheme: str
    mappings: int
