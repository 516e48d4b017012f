"""The headings and classes that are proposed for a tree's positions."""

from msgspec import Struct

from enrich.model.tree import Scope


class Proposal(Struct, frozen=True, omit_defaults=True, gc=False):
    """A GND heading or a BK class for one position."""

    label: str | None
    scope: Scope
    score: float  # the chance that it is right
    sure: bool  # it may be taken unseen
    because: str
    gnd: str | None = None
    bk: str | None = None
    replaces: str | None = None  # the position's text heading that it gives a number
    form: bool = False  # it says what the books are, not what they are about


class PositionProposals(Struct, gc=False):
    """A position with its proposals, the best first."""

    id: str
    notation: str | None
    label: str | None
    titles: int  # at and below it
    proposals: list[Proposal]
