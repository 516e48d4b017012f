"""Proposes GND headings for a tree's positions, from their captions and from their titles.

A position's heading passes to every title below it, so it has to fit them all.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from enrich.catalog import Catalog
from enrich.enrichment.areas import Areas
from enrich.enrichment.linker import Linker
from enrich.errors import NotFoundError
from enrich.mapping.names import name_key
from enrich.model.tree import Position
from enrich.suggest.features import is_catalogued
from enrich.suggest.schemes import sound_positions
from enrich.suggest.suggestion import TooLittleDataError

_FEWEST_TITLES = 3
_PARTS = re.compile(r"\s*[.;,:/]\s+|\s+(?:und|u\.|&|and|-|–)\s+")

# How a caption can name a heading: in whole or in part, by the preferred name or by a variant.
# Each with the chance that it is meant, which holds until the tree's own headings tell better.
_WHOLE, _PART = "The caption", "Part of the caption"
_ASSUMED = {(_WHOLE, True): 0.7, (_WHOLE, False): 0.5, (_PART, True): 0.3, (_PART, False): 0.2}
_WEIGHT_OF_ASSUMPTION = 10
# The positions that librarians left without the obvious heading are the harder ones.
_MOST_FOR_A_NAME = 0.8

_NameMatch = tuple[str, bool]


class HeadingSuggestion(NamedTuple):
    """A GND heading that is proposed for a position, with its score and reason."""

    gnd: str
    label: str | None
    score: float
    because: str


class _HeadingEvidence(NamedTuple):
    probability: float
    sentence: str


def propose_headings(
    catalog: Catalog, tree: str, *, limit: int = 5, min_score: float = 0
) -> Iterator[tuple[Position, list[HeadingSuggestion]]]:
    """Yields, in tree order, each position that has suggestions, with them.

    What a position has or inherits is left out.
    """
    if tree not in (trees := catalog.trees.all()):
        raise NotFoundError(
            f'unknown tree "{tree}": the catalog in {catalog.path} has '
            f"{', '.join(trees) or 'none'} (`enrich run --tree` loads one)"
        )
    positions = list(catalog.trees.positions(tree))
    linker = Linker(catalog.authorities, Areas(catalog.settings.config))
    captions, titles = _Captions(catalog, linker, positions), _Titles(catalog, tree)
    if not captions.named and not titles.headings:
        raise TooLittleDataError(
            f"too little data to propose headings: no title in {tree} has a GND heading of its "
            "own, and no caption is a loaded GND name; load either with `enrich run`"
        )
    shared = titles.shared_headings(positions)
    for position in positions:
        sources = captions.evidence(position.id), shared.get(position.id, {})
        if not any(sources):
            continue
        inherited = catalog.trees.inherited(tree, position.id).subjects
        settled = _assigned(linker, position).keys() | {each.concept for _, each in inherited}
        suggestions = []
        for gnd in {*chain(*sources)} - settled:
            evidence = [source[gnd] for source in sources if gnd in source]
            score = round(max(item.probability for item in evidence), 4)
            label = linker.concept(gnd).label or titles.labels.get(gnd)
            because = " ".join(item.sentence for item in evidence)
            if score >= min_score:
                suggestions.append(HeadingSuggestion(gnd, label, score, because))
        if suggestions:
            yield position, sorted(suggestions, key=lambda s: (-s.score, s.gnd))[:limit]


def _assigned(linker: Linker, position: Position) -> dict[str, bool]:
    """The concepts of a position's own headings, and whether each passes down."""
    links = ((linker.link(each.reference, True), each) for each in position.headings)
    return {link.concept: not each.blocked for link, each in links if link.concept}


class _Captions:
    """The GND concepts that captions name, and how often each kind of match was right."""

    def __init__(self, catalog: Catalog, linker: Linker, positions: list[Position]) -> None:
        self._authorities, self._linker = catalog.authorities, linker
        self.named: dict[str, dict[str, tuple[_NameMatch, str]]] = {}
        self._tried: Counter[_NameMatch] = Counter()
        self._right: Counter[_NameMatch] = Counter()
        for position in positions:
            if position.label and (named := self._concepts_in(position.label)):
                self.named[position.id] = named
                if assigned := _assigned(linker, position):
                    self._tried.update(how for how, _ in named.values())
                    self._right.update(how for gnd, (how, _) in named.items() if assigned.get(gnd))

    def evidence(self, position: str) -> dict[str, _HeadingEvidence]:
        evidence = {}
        for gnd, (how, text) in self.named.get(position, {}).items():
            right = self._right[how] + _ASSUMED[how] * _WEIGHT_OF_ASSUMPTION
            probability = min(right / (self._tried[how] + _WEIGHT_OF_ASSUMPTION), _MOST_FOR_A_NAME)
            name = "its name" if how[1] else "a variant of its name"
            evidence[gnd] = _HeadingEvidence(probability, f'{how[0]}, "{text}", is {name}.')
        return evidence

    def _concepts_in(self, caption: str) -> dict[str, tuple[_NameMatch, str]]:
        if whole := self._concept_named(caption):
            return {whole[0]: ((_WHOLE, whole[1]), caption)}
        # "Land- und Forstwirtschaft" does not name Land.
        parts = [each for each in _PARTS.split(caption) if len(each) > 2 and each[-1] != "-"]
        found = ((self._concept_named(part), part) for part in parts)
        return {named[0]: ((_PART, named[1]), part) for named, part in found if named}

    def _concept_named(self, name: str) -> tuple[str, bool] | None:
        """Its GND number, if just one has the name, and whether that is its preferred name."""
        for preferred in (True, False):
            if owners := self._authorities.with_name(name_key(name), preferred=preferred):
                # Countless firms, works and meetings are called by an everyday word.
                fitting = {each for each, kind in owners if kind not in ("body", "work", "event")}
                concepts = [self._linker.concept(each) for each in fitting]
                if preferred:
                    concepts = [each for each in concepts if _case_fits(name, each.label or name)]
                gnd = concepts[0].gnd if len(concepts) == 1 else None
                return (gnd, preferred) if gnd else None
        return None


def _case_fits(caption: str, name: str) -> bool:
    """Tells whether a name's case allows the caption to mean it.

    The caption "Sagen" does not mean the verb "sagen", nor "Archive" the program "ARCHIVE".
    """
    return caption == name or not (name.isupper() or name.islower())


class _Titles:
    """The titles in a tree that have catalogued GND headings."""

    def __init__(self, catalog: Catalog, tree: str) -> None:
        self.headings: list[tuple[str, ...]] = []
        self.labels: dict[str, str | None] = {}
        self._at: dict[str, list[int]] = defaultdict(list)
        for title in catalog.titles():
            own = {s.gnd: s.label for s in title.enrichment.subjects if s.gnd and is_catalogued(s)}
            if own and (positions := sound_positions(title, tree)):
                for position in positions:
                    self._at[position].append(len(self.headings))
                self.headings.append(tuple(own))
                self.labels.update(own)

    def shared_headings(self, positions: list[Position]) -> dict[str, dict[str, _HeadingEvidence]]:
        """Finds, for each position, the headings that most of its titles have."""
        evidence = {}
        branches: dict[str | None, list[set[int]]] = defaultdict(list)
        for position in reversed(positions):
            below = branches.pop(position.id, [])
            within = set(self._at.get(position.id, ())).union(*below)
            if within:
                branches[position.parent].append(within)
            if len(within) >= _FEWEST_TITLES:
                rest = within - max(below, key=len, default=set())
                evidence[position.id] = self._shared(within, rest)
        return evidence

    def _shared(self, within: set[int], rest: set[int]) -> dict[str, _HeadingEvidence]:
        """One large branch must not decide for its siblings, so the `rest` has to agree."""
        in_rest, evidence = self._counted(rest), {}
        for gnd, count in self._counted(within).items():
            probability = min(count / (len(within) + 2), (in_rest[gnd] + 1) / (len(rest) + 2))
            if count >= _FEWEST_TITLES and probability >= 0.5 and in_rest[gnd]:
                sentence = (
                    f"{count:,} of the {len(within):,} titles here and below "
                    "that have GND headings have it."
                )
                evidence[gnd] = _HeadingEvidence(probability, sentence)
        return evidence

    def _counted(self, titles: set[int]) -> Counter[str]:
        return Counter(chain.from_iterable(self.headings[number] for number in titles))
