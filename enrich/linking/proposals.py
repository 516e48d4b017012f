"""Proposes GND headings and BK classes for the positions of a tree."""

from collections import Counter

from enrich.catalog import Catalog
from enrich.enrichment.areas import Areas
from enrich.enrichment.linker import Linker
from enrich.linking.settled import refusals
from enrich.model.proposals import PositionProposals, Proposal
from enrich.pipeline.listener import Listener
from enrich.suggest.headings import propose_headings


def propose(
    catalog: Catalog, tree: str, listener: Listener | None = None
) -> list[PositionProposals]:
    """Returns every position in tree order, each with its proposals, the best first.

    What a position has or inherits is left out, and so is what was refused there.
    """
    suggested = {position.id: found for position, found in propose_headings(catalog, tree)}
    linker = Linker(catalog.authorities, Areas(catalog.settings.config))
    refused = refusals(catalog, linker, tree)
    titles = Counter(
        position
        for title in catalog.titles()
        for placement in title.enrichment.placements
        if placement.tree == tree
        for position in placement.within
    )
    return [
        PositionProposals(
            position.id,
            position.notation,
            position.label,
            titles[position.id],
            [
                Proposal(
                    each.label,
                    "part" if each.because.startswith("Part of") else "whole",
                    each.score,
                    each.score >= 0.7,
                    each.because,
                    each.gnd,
                )
                for each in suggested.get(position.id, ())
                if f"gnd:{each.gnd}" not in refused.get(position.id, ())
            ],
        )
        for position in catalog.trees.positions(tree)
    ]
