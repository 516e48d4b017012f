"""The proposals as `suggest --headings` lists them: headings for all titles of a position."""

from collections.abc import Iterator
from typing import NamedTuple

from enrich.catalog import Catalog
from enrich.catalog.tally_keys import LINKED
from enrich.linking.proposals import propose
from enrich.model.proposals import PositionProposals, Proposal
from enrich.suggest.suggestion import TooLittleDataError

# The list has no scopes, so its score is the chance that a heading fits every title.
_PART_FITS_ALL = 0.3


class HeadingSuggestion(NamedTuple):
    """A GND heading that is proposed for a position, with its score and reason."""

    gnd: str
    label: str | None
    score: float
    because: str


def propose_headings(
    catalog: Catalog, tree: str, *, limit: int = 5, min_score: float = 0
) -> Iterator[tuple[PositionProposals, list[HeadingSuggestion]]]:
    """Yields, in tree order, each position that has suggestions, with them."""
    positions = propose(catalog, tree)
    has_data = catalog.tallies.distinct(LINKED) or catalog.lookups.count_names("subject", 1)
    if not has_data and not any(each.proposals for each in positions):
        raise TooLittleDataError(
            f"too little data to propose headings: no title in {tree} has a GND heading of its "
            "own, and no caption is a loaded GND name; load either with `enrich run`"
        )
    for position in positions:
        found = filter(None, map(_suggestion, position.proposals))
        if wanted := [each for each in found if each.score >= min_score]:
            yield position, sorted(wanted, key=lambda s: (-s.score, s.gnd))[:limit]


def _suggestion(proposal: Proposal) -> HeadingSuggestion | None:
    if not proposal.gnd or proposal.scope == "search":
        return None
    score, because = proposal.score, proposal.because
    if proposal.scope == "part":
        score = round(score * _PART_FITS_ALL, 3)
        because += " It may fit only a part of the titles."
    return HeadingSuggestion(proposal.gnd, proposal.label, score, because)
