"""What needs no proposal at a position: it has it, inherits it, or a librarian refused it."""

from collections import defaultdict
from collections.abc import Iterator

from enrich.catalog import Catalog
from enrich.enrichment.linker import Linker
from enrich.model.decisions import REFUSE
from enrich.model.proposals import Proposal
from enrich.model.tree import Position


def proposal_key(proposal: Proposal) -> str:
    """What a proposal is about, written as in a refusal: "gnd:4063673-2" or "bk:42.83"."""
    return f"gnd:{proposal.gnd}" if proposal.gnd else f"bk:{proposal.bk}"


def assigned(
    linker: Linker, position: Position, *, by_name: bool = False
) -> Iterator[tuple[str, bool]]:
    """Yields the key of each linked heading and class, and whether it reaches every title."""
    for heading in position.headings:
        concept = linker.link(heading.reference, by_name).concept
        if concept and (gnd := linker.concept(concept).gnd):
            yield f"gnd:{gnd}", not heading.blocked
    for entry in position.classes:
        yield f"{entry.scheme}:{entry.notation}", not entry.blocked


def refusals(catalog: Catalog, linker: Linker, tree: str) -> dict[str, set[str]]:
    """Returns by position the keys of what was refused, or removed by an edit in force."""
    refused: dict[str, set[str]] = defaultdict(set)
    for decision in catalog.decisions.of_kind(REFUSE, tree):
        refused[decision.title].add(decision.value)
    for _, edits in catalog.history.edits_in_force():
        for edit in edits.intended:
            if edit.tree == tree and edit.before and edit.after:
                had, has = (
                    dict(assigned(linker, each, by_name=True)) for each in (edit.before, edit.after)
                )
                refused[edit.id] |= had.keys() - has.keys()
    return refused
