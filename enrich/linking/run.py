"""Links a tree to the GND: proposes headings and classes, and takes the sure ones."""

from dataclasses import dataclass
from typing import Any

from enrich.catalog import Catalog
from enrich.editing.edit import edit
from enrich.editing.operations import DecideProposals, ProposalDecision
from enrich.editing.preview import Outcome
from enrich.linking.proposals import propose
from enrich.model.proposals import PositionProposals, Proposal
from enrich.pipeline.inputs import PathLike
from enrich.pipeline.listener import Listener
from enrich.text import counted

_ENOUGH_NAMES = 100_000  # the GND has over 200,000 subjects, and more places


@dataclass
class LinkReport:
    """What was proposed for a tree, and what taking the sure proposals did."""

    tree: str
    positions: list[PositionProposals]  # all, in tree order
    outcome: Outcome | None = None  # None if nothing was taken

    def as_json(self) -> list[dict[str, Any]]:
        return [
            {
                "id": each.id,
                "notation": each.notation,
                "label": each.label,
                "titles": each.titles,
                "proposals": list(map(_proposal_json, each.proposals)),
            }
            for each in self.positions
        ]


def link(
    catalog: PathLike,
    tree: str,
    *,
    accept: bool = False,
    dry_run: bool = False,
    user: str | None = None,
    listener: Listener | None = None,
) -> LinkReport:
    """Proposes headings and BK classes for the positions of a tree.

    With `accept`, the sure ones are taken as one edit, and count as machine-made.

    print(link("catalog", "local", accept=True, dry_run=True).outcome.report.changed)
    """
    with Catalog(catalog) as opened:
        report = LinkReport(tree, propose(opened, tree, listener))
        if listener and (lack := missing_gnd(opened)):
            listener.warn(lack)
    if accept and (decisions := sure_decisions(report.positions)):
        operation = DecideProposals(tree, decisions)
        report.outcome = edit(catalog, operation, dry_run=dry_run, user=user, listener=listener)
    return report


def missing_gnd(catalog: Catalog) -> str | None:
    """Says so if too little of the GND is loaded to find the headings that captions name."""
    for kind, noun in (("subject", "subject heading"), ("place", "place")):
        if (count := catalog.lookups.count_names(kind, _ENOUGH_NAMES)) < _ENOUGH_NAMES:
            return (
                f"too little of the GND is loaded ({counted(count, noun)}), so headings will be "
                "missed and namesakes go unnoticed; `enrich harvest gnd-dumps` gets it"
            )
    return None


def sure_decisions(positions: list[PositionProposals]) -> list[ProposalDecision]:
    """Returns the decisions that take every sure proposal unseen."""
    return [
        ProposalDecision(position.id, each.gnd, each.bk, each.scope, True, each.replaces, each.form)
        for position in positions
        for each in position.proposals
        if each.sure
    ]


def _proposal_json(proposal: Proposal) -> dict[str, Any]:
    target = {"gnd": proposal.gnd} if proposal.gnd else {"bk": proposal.bk}
    names = ("label", "scope", "score", "sure", "because")
    return target | {name: getattr(proposal, name) for name in names}
