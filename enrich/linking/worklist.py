"""The positions that a librarian still has to look at, and what helps to decide on them."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from enrich.catalog import Catalog
from enrich.catalog.tally_keys import AT, CONCEPT, USED, WITHIN
from enrich.enrichment.linker import Linker
from enrich.enrichment.title_words import TitleWords
from enrich.linking.proposals import propose
from enrich.linking.settled import proposal_key, refusals
from enrich.mapping.names import name_key
from enrich.model.enrichment import Concept, EnrichedTitle
from enrich.model.proposals import PositionProposals, Proposal
from enrich.model.title import Reference
from enrich.model.tree import Position, Scope

_SAMPLED_TITLES = 500
_MOST_NAMESAKES = 9
_NAMES_READ = 300


class OpenProposal(NamedTuple):
    """A proposal that waits for a decision, or a machine-made heading that waits for a look."""

    proposal: Proposal
    is_applied: bool = False

    @property
    def key(self) -> str:
        return proposal_key(self.proposal)


def ranked_proposals(catalog: Catalog, tree: str) -> list[PositionProposals]:
    """Returns all positions with their proposals, those with most titles first."""
    return sorted(propose(catalog, tree), key=lambda each: -each.titles)


class Worklist:
    """Proposals that were made earlier, less what has been decided since."""

    def __init__(
        self, catalog: Catalog, linker: Linker, tree: str, ranked: list[PositionProposals]
    ) -> None:
        self._catalog, self._linker, self._tree, self._ranked = catalog, linker, tree, ranked
        self._refused = refusals(catalog, linker, tree)

    def positions(self, after: str | None = None, *, bare: bool = False) -> Iterator[Position]:
        """Yields the positions with something to decide; or those whose titles get no heading."""
        for each in self._ranked[self._rank(after) + 1 :]:
            position = self._catalog.trees.position(self._tree, each.id)
            if position and (self._is_bare(position) if bare else self._open(position, each)):
                yield position

    def open_at(self, position: Position) -> list[OpenProposal]:
        """Returns what is to be decided at one position."""
        rank = self._rank(position.id)
        return self._open(position, self._ranked[rank] if rank >= 0 else None)

    def _rank(self, identifier: str | None) -> int:
        found = (at for at, each in enumerate(self._ranked) if each.id == identifier)
        return next(found, -1) if identifier else -1

    def _is_bare(self, position: Position) -> bool:
        if not self._catalog.tallies.count(AT, self._tree, position.id):
            return False
        return all(scope == "search" for scope in self._scopes(position).values())

    def _open(self, position: Position, proposed: PositionProposals | None) -> list[OpenProposal]:
        found = [
            OpenProposal(Proposal(h.reference.label, h.scope, 0, True, "", h.reference.gnd), True)
            for h in position.headings
            if h.machine_made and h.reference.gnd
        ]
        found += [
            OpenProposal(Proposal(each.label, "whole", 0, True, "", bk=each.notation), True)
            for each in position.classes
            if each.machine_made and each.scheme == "bk"
        ]
        if proposed and proposed.proposals:
            settled = {
                *self._refused.get(position.id, ()),
                *(
                    f"gnd:{self._concept(h.reference)}"
                    for h in position.headings
                    if h.reference.gnd
                ),
                *(f"{each.scheme}:{each.notation}" for each in position.classes),
            }
            scopes = self._scopes(position)
            found += [
                each
                for each in map(OpenProposal, proposed.proposals)
                if each.key not in settled
                and (
                    each.proposal.replaces
                    or scopes.get(each.proposal.gnd or "") not in ("whole", each.proposal.scope)
                )
            ]
        return found

    def _scopes(self, position: Position) -> dict[str | None, Scope]:
        """The scope of each heading at or above a position; the nearest counts."""
        return {
            self._concept(each.reference): each.scope
            for step in self._catalog.trees.path(self._tree, position.id)
            for each in step.headings
        }

    def _concept(self, reference: Reference) -> str | None:
        if reference.gnd:
            return self._linker.link(reference, False).concept
        return reference.label


class PartReach(NamedTuple):
    """How many titles name a heading."""

    titles: int  # at and below the position; an estimate if they were sampled
    found: int  # in the sample
    examples: list[EnrichedTitle]


class TitleSample:
    """The titles at and below a position: all, or some that are spread evenly over them."""

    def __init__(self, catalog: Catalog, tree: str, position: str) -> None:
        self.total = catalog.tallies.count(WITHIN, tree, position)
        keys = catalog.lookups.sample_within(tree, position, _SAMPLED_TITLES) if self.total else []
        self.titles = [catalog.enrichments.title(key) for key in keys]
        self.is_complete = len(keys) >= self.total

    def naming(self, concept: Concept) -> PartReach:
        """Counts the titles that a heading would reach as a part heading."""
        names = [*concept.names, *concept.variants]
        pairs = zip(self.titles, self._words, strict=True)
        found = [title for title, words in pairs if words.naming(names)]
        estimate = round(len(found) * self.total / len(self.titles)) if found else 0
        return PartReach(estimate, len(found), found[:2])

    @cached_property
    def _words(self) -> list[TitleWords]:
        return [
            TitleWords(each.title, *each.description.values.get("subtitle", ()))
            for each in self.titles
        ]


def namesakes(catalog: Catalog, linker: Linker, concept: Concept) -> list[Concept]:
    """Returns other concepts of that name, whatever their qualifier; the most used first."""
    name = _bare_name(concept.label or "")
    if not name:
        return []
    found: dict[str, Concept] = {}
    for preferred in (True, False):
        for _, identifier in catalog.lookups.names_from(
            name, _NAMES_READ, preferred=preferred, whole_words=True
        ):
            current = linker.link(Reference(gnd=identifier), False).concept
            other = linker.concept(current or identifier)
            if other.gnd and name in map(_bare_name, (*other.names, *other.variants)):
                found[other.id] = other
    found.pop(concept.id, None)
    ranked = sorted(
        found.values(),
        key=lambda each: (-catalog.tallies.count(USED, CONCEPT, each.id), each.kind != "subject"),
    )
    return ranked[:_MOST_NAMESAKES]


def _bare_name(name: str) -> str:
    return name_key(name.partition(" <")[0].partition(" (")[0])
