"""The classes that can be proposed: those of BK, or the positions of a loaded tree."""

import re
from dataclasses import dataclass, field
from itertools import product
from typing import NamedTuple

from enrich.catalog import Catalog
from enrich.errors import NotFoundError
from enrich.model.concordance import GND
from enrich.model.enrichment import EnrichedTitle, TitleClass
from enrich.model.tree import Position
from enrich.suggest.features import (
    HEADING,
    Features,
    features_of,
    is_catalogued,
    text_features,
    without_subject_data,
)

BK = "bk"

_BK_NOTATION = re.compile(r"(\d\d\.\d\d)(?:\s.*)?")


class Target(NamedTuple):
    """One class or position."""

    id: str
    notation: str
    label: str | None = None
    parent: str | None = None
    grandparent: str | None = None
    context: str = ""  # other names of it, and the caption above it
    headings: tuple[str, ...] = ()  # GND numbers

    def features(self) -> list[str]:
        """Extracts the features of its captions and headings."""
        words = text_features(f"{self.label or ''} {self.context}", pairs=False)
        return [*words, *(HEADING + number for number in dict.fromkeys(self.headings))]


@dataclass(frozen=True)
class Scheme:
    """The classes to choose from, and how a title's answers and features are read for them."""

    name: str
    # All that are known by name. A BK class that a title has can be proposed even if it is not.
    targets: dict[str, Target] = field(default_factory=dict)
    # The schemes of a record's classes that would give the answer away.
    hidden: frozenset[str] = frozenset({BK})

    @property
    def is_tree(self) -> bool:
        return self.name != BK

    @property
    def answer_name(self) -> str:
        """What a title must have to be learnt from, as an error words it."""
        return f"a position in {self.name}" if self.is_tree else "a BK class"

    def target(self, identifier: str, label: str | None = None) -> Target:
        """Returns a class by its identifier, or makes a BK class that is not known by name."""
        return self.targets.get(identifier) or _bk_target(identifier, label)

    def labels(self, title: EnrichedTitle) -> list[tuple[str, str]]:
        """The captions that a title's BK classes bring with them."""
        entries = () if self.is_tree else title.enrichment.classes
        return [
            (c.notation, c.label)
            for c in entries
            if c.scheme == BK and c.notation and c.label and not c.derivation
        ]

    def answers(self, title: EnrichedTitle) -> list[str]:
        """Returns where librarians have put a title: never what was derived or machine-made."""
        found = self._positions(title) if self.is_tree else self._bk_classes(title)
        return list(dict.fromkeys(found))

    def features(self, title: EnrichedTitle) -> Features:
        """Extracts a title's features, without the classes that would give the answer away."""
        placing = {
            placed.text
            for placement in title.enrichment.placements
            if placement.tree == self.name
            for placed in placement.placed
        }
        classes = title.enrichment.classes
        return features_of(
            title, (c for c in classes if c.scheme not in self.hidden and c.uri not in placing)
        )

    def bare_features(self, title: EnrichedTitle, lot: int) -> Features | None:
        """For every third title, by lot: its features if it had no headings and classes."""
        return None if lot % 3 else without_subject_data(title)

    def _bk_classes(self, title: EnrichedTitle) -> list[str]:
        """The record's own, or else those that librarians gave to the title's position."""
        entries = [each for each in title.enrichment.classes if each.scheme == BK]
        chosen = list(filter(is_catalogued, entries))
        if not chosen and entries:
            trees = {p.tree for p in title.enrichment.placements if sound_positions(title, p.tree)}
            given = (each for each in entries if not (each.derivation or each.machine_made))
            chosen = [each for each in given if each.source in trees]
        matches = (_BK_NOTATION.fullmatch(each.notation or "") for each in chosen)
        return [match[1] for match in matches if match]

    def _positions(self, title: EnrichedTitle) -> list[str]:
        return [each for each in sound_positions(title, self.name) if each in self.targets]


def load_class_scheme(catalog: Catalog, name: str) -> Scheme:
    """Loads "bk" or the tree of that name. Raises NotFoundError."""
    trees = catalog.trees.all()
    if name.lower() == BK and (name == BK or name not in trees):
        return Scheme(BK, _bk_targets(catalog, [t for t in trees if trees[t].profile.name == BK]))
    if name not in trees:
        known = ", ".join(dict.fromkeys([BK, *trees, GND]))
        raise NotFoundError(
            f'unknown scheme "{name}": the catalog in {catalog.path} offers {known} '
            "(`enrich run --tree` loads a tree)"
        )
    positions = {position.id: position for position in catalog.trees.positions(name)}
    targets = {
        position.id: _tree_target(position, positions.get(position.parent or ""))
        for position in positions.values()
        if position.holds_titles
    }
    return Scheme(name, targets, frozenset({name, *trees[name].profile.placing.classes}))


def sound_positions(title: EnrichedTitle, tree: str) -> list[str]:
    """Returns a title's positions in a tree, but none derived or from a machine-made class."""
    classes = title.enrichment.classes
    guessed = _texts([each for each in classes if each.machine_made or each.derivation])
    if guessed:
        guessed -= _texts(list(filter(is_catalogued, classes)))
    return [
        placed.position
        for placement in title.enrichment.placements
        if placement.tree == tree
        for placed in placement.placed
        if placed.derivation is None and (placed.by_hand or placed.text not in guessed)
    ]


def _texts(classes: list[TitleClass]) -> set[str]:
    return {text for each in classes for text in (each.notation, each.uri) if text}


def _tree_target(position: Position, parent: Position | None) -> Target:
    names = (*position.other_labels, parent.label if parent else None)
    headings = (each.reference.gnd for each in position.headings if not each.blocked)
    return Target(
        position.id,
        position.notation or position.id,
        position.label,
        position.parent,
        parent.parent if parent else None,
        " ".join(filter(None, names)),
        tuple(filter(None, headings)),
    )


def _bk_target(notation: str, label: str | None = None, context: str = "") -> Target:
    return Target(notation, notation, label, notation[:4], notation[:2], context)


def _bk_targets(catalog: Catalog, trees: list[str]) -> dict[str, Target]:
    """The captions, from a loaded vocabulary or from BK loaded as a tree."""
    targets = {}
    for main, sub in product(range(100), repeat=2):
        notation = f"{main:02}.{sub:02}"
        term = catalog.authorities.term(BK, notation)
        if term and term.label():
            targets[notation] = _bk_target(notation, term.label())
    for tree in trees:
        for position in catalog.trees.positions(tree):
            if position.notation and _BK_NOTATION.fullmatch(position.notation):
                context = " ".join(position.other_labels)
                targets[position.notation] = _bk_target(position.notation, position.label, context)
    return dict(sorted(targets.items()))
