"""The scale of a proposal's score: the chance that it fits the titles which it would reach."""

from typing import Any

from msgspec.structs import replace

from enrich.model.proposals import Proposal

SURE = 0.9  # from here on, a proposal may be taken unseen
UNSURE = 0.8  # the most for one that something speaks against
_MOST = 0.99


def proposal(draft: Proposal, score: float, note: str = "", **changes: Any) -> Proposal:
    """Returns the proposal with this score, and with `note` added to its reason."""
    score = round(min(score, _MOST), 3)
    because = f"{draft.because} {note}".strip()
    return replace(draft, score=score, sure=score >= SURE, because=because, **changes)


def fit(agreement: float) -> float:
    """The chance that a heading fits a title, if librarians give it to this share of such titles.

    They give few headings, so one that they often give also fits most titles that lack it.
    """
    return agreement + (1 - agreement) * min(1.5 * agreement, 0.8)
