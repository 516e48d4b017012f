"""The scale of a proposal's score: the chance that it fits the titles which it would reach."""

from typing import Any

from msgspec.structs import replace

from enrich.model.proposals import Proposal

SURE = 0.9  # from here on, a proposal may be taken unseen
UNSURE = 0.8  # the most for one that something speaks against
_MOST = 0.99
_SURE_IF_NAMED = 0.44


def proposal(draft: Proposal, score: float, note: str = "", **changes: Any) -> Proposal:
    """Returns the proposal with this score, and with `note` added to its reason."""
    score = round(min(score, _MOST), 3)
    because = f"{draft.because} {note}".strip()
    return replace(draft, score=score, sure=score >= SURE, because=because, **changes)


def fit(agreement: float) -> float:
    """The chance that a heading fits a title, if librarians give it to this share of its like.

    They give few headings, so one that most titles have also fits many of the others.
    """
    return agreement + (1 - agreement) * min(1.1 * agreement, 0.8)


def fit_if_named(agreement: float) -> float:
    """The same for titles that name the heading. Where those lack it, most have a narrower one."""
    if agreement < _SURE_IF_NAMED:
        return SURE * agreement / _SURE_IF_NAMED
    return SURE + (1 - SURE) * (agreement - _SURE_IF_NAMED) / (1 - _SURE_IF_NAMED)
