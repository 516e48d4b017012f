"""Records a librarian's verdicts on what was derived. They outlive every later run of a method."""

from collections import Counter
from collections.abc import Iterable
from typing import Literal, NamedTuple

from msgspec.structs import replace

from enrich.catalog.proposals import ACCEPTED, REFUSED, Proposal
from enrich.model.decisions import DERIVED, PLACE, Decision, Derived
from enrich.pipeline.change import Change, changing
from enrich.pipeline.inputs import PathLike

Action = Literal["accept", "refuse", "reopen"]

_DONE = {"accept": "accepted", "refuse": "refused", "reopen": "reopened"}


class Verdict(NamedTuple):
    """What a librarian does with one proposal for one title."""

    title: str
    key: str
    action: Action


def review(
    catalog: PathLike, verdicts: Iterable[Verdict], user: str | None = None
) -> Counter[Action]:
    """Records verdicts as one entry of the history, and counts those that took effect.

    A verdict on a proposal that is gone, or that somebody has decided meanwhile, has no effect.
    """
    done: Counter[Action] = Counter()
    with changing(catalog) as change:
        for verdict in verdicts:
            step = _reopen if verdict.action == "reopen" else _decide
            if step(change, verdict):
                done[verdict.action] += 1
        if done:
            summary = ", ".join(f"{count} {_DONE[action]}" for action, count in done.items())
            change.finish(f"Reviewed derived data: {summary}", user=user)
    return done


def _decide(change: Change, verdict: Verdict) -> bool:
    title, key, action = verdict
    found = _proposals(change, verdict)
    earlier = change.catalog.decisions.of(title)
    if not found or any(d.kind in (ACCEPTED, REFUSED) and d.value == key for d in earlier):
        return False
    parts = [part for part in found[0].parts if action == "refuse" or _exists(change, part)]
    if parts[:1] != found[0].parts[:1]:
        return False
    for decision in earlier:
        if decision.kind == DERIVED and any(decision.value == part.key for part in parts):
            change.undecide(decision)
    for part in parts:
        if action == "refuse":
            change.decide(Decision(title, REFUSED, key, part.key))
        elif part.position:
            change.decide(Decision(title, ACCEPTED, key, part.key))
            change.decide(Decision(title, PLACE, *part.position))
        else:
            how = replace(
                part.derivation, evidence=f"{part.derivation.evidence}; accepted in review"
            )
            accepted = replace(part, derivation=replace(how, confidence=1.0))
            change.decide(Decision(title, ACCEPTED, key, part.key, accepted))
    return True


def _reopen(change: Change, verdict: Verdict) -> bool:
    title, key, _ = verdict
    earlier = change.catalog.decisions.of(title)
    verdicts = [each for each in earlier if each.kind in (ACCEPTED, REFUSED) and each.scope == key]
    accepted = {each.value for each in verdicts if each.kind == ACCEPTED}
    places = [d for d in earlier if d.kind == PLACE and f"position:{d.scope}:{d.value}" in accepted]
    for decision in verdicts + places:
        change.undecide(decision)
    for proposal in _proposals(change, verdict) if verdicts else ():
        for decision in proposal.decisions() if proposal.is_applied else ():
            change.decide(decision)
    return bool(verdicts)


def _proposals(change: Change, verdict: Verdict) -> list[Proposal]:
    return change.catalog.proposals.of(verdict.title, verdict.key)


def _exists(change: Change, part: Derived) -> bool:
    return not part.position or change.catalog.trees.position(*part.position) is not None
