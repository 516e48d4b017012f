"""Proposes BK classes for the positions that take titles."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from enrich.catalog import Catalog
from enrich.linking.scores import fit, proposal
from enrich.linking.title_evidence import TitleCounts
from enrich.mapping.names import name_key
from enrich.model.concordance import BK
from enrich.model.proposals import Proposal
from enrich.model.tree import Position

# The same caption may stand in quite another subject, so by itself it is never sure.
_SAME_CAPTION, _SAME_CAPTION_AND_TITLES = 0.7, 0.93
_FEWEST_AGAINST = 5


class ClassEvidence:
    """The BK's captions, and the classes of the titles."""

    def __init__(self, catalog: Catalog, titles: TitleCounts) -> None:
        self._titles = titles
        self._labels = {each.notation: each.label() for each in catalog.lookups.terms(BK)}
        self._is_complete = catalog.lookups.has_captions(BK)
        for name, tree in catalog.trees.all().items():
            if BK in tree.profile.placing.classes:
                classes = catalog.trees.positions(name)
                self._labels |= {c.notation: c.label for c in classes if c.notation and c.label}
        self._catalog = catalog
        self._by_caption: dict[str, list[str]] = defaultdict(list)
        for notation, label in self._labels.items():
            if label and self.exists(notation):
                self._by_caption[name_key(label.removesuffix(": Allgemeines"))].append(notation)

    def exists(self, notation: str) -> bool:
        """Tells whether it is a class that titles can have."""
        if not (len(notation) == 5 and notation[2] == "." and notation.replace(".", "").isdigit()):
            return False
        return not self._is_complete or self._catalog.authorities.term(BK, notation) is not None

    def label(self, notation: str) -> str | None:
        return self._labels.get(notation)

    def proposals(self, position: Position, children: Iterable[str]) -> Iterator[Proposal]:
        for notation, share in self._titles.shared(position.id, children):
            because = (
                f"{share.having:,} of the {share.among:,} titles here and below "
                "that have a BK class have it."
            )
            draft = Proposal(None, "whole", 0, False, because, bk=notation)
            yield proposal(draft, fit(share.rate))
        named = self._by_caption.get(name_key(position.label or ""), [])
        if len(named) == 1:
            having, among = self._titles.at(position.id)[named[0]], self._titles.size(position.id)
            score = _SAME_CAPTION
            if having >= max(2, among / 2):
                score = _SAME_CAPTION_AND_TITLES
            elif among >= _FEWEST_AGAINST:
                score = min(score, fit((having + 1) / (among + 2)))
            draft = Proposal(None, "whole", 0, False, "It has the same caption.", bk=named[0])
            yield proposal(draft, score)
