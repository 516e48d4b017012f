"""The vocabularies of classes: the positions of a tree, and the shared schemes."""

import re
from collections.abc import Collection, Sequence
from functools import cache, cached_property, lru_cache

from enrich.catalog.trees import StoredTree
from enrich.concordances.lookup import Levels
from enrich.concordances.ranges import RangeIndex, holds, interval
from enrich.derive.vocabulary import Tables, Vocabulary
from enrich.model.concordance import BK
from enrich.model.decisions import DERIVED_MARKS, Derivation, Derived
from enrich.model.enrichment import EnrichedTitle
from enrich.model.title import Class, Reference
from enrich.model.tree import Placed, Position
from enrich.suggest.features import is_catalogued
from enrich.trees.notation import Grammar, tidy
from enrich.trees.placer import Placer

_CACHED = 1 << 16
_MARKS = frozenset(DERIVED_MARKS.values())
_BK_CLASS = re.compile(r"\d\d\.\d\d")


class Positions(Vocabulary):
    """A loaded tree as a vocabulary. A value is a position's identifier."""

    can_be_derived = True

    def __init__(self, catalog: Tables, tree: StoredTree) -> None:
        super().__init__(tree.name)
        self._catalog, self.tree = catalog, tree
        self._grammar = Grammar(tree.profile)
        self.located = lru_cache(_CACHED)(self._located)

    @cached_property
    def positions(self) -> dict[str, Position]:
        return {each.id: each for each in self._catalog.trees.positions(self.name)}

    def own(self, title: EnrichedTitle) -> dict[str, Reference]:
        placements = (each for each in title.enrichment.placements if each.tree == self.name)
        return {
            placed.position: Reference()
            for each in placements
            for placed in each.placed
            if placed.by_hand or not (placed.derivation or _is_guessed(title, placed.text))
        }

    def is_missing(self, title: EnrichedTitle) -> bool:
        placements = (each for each in title.enrichment.placements if each.tree == self.name)
        return all(placed.derivation for each in placements for placed in each.placed)

    def resolve(self, notation: str) -> str | None:
        found: Sequence[str] = [notation]
        if notation not in self.positions:
            found = self._by_notation.get(notation) or self._by_notation.get(
                self._key(notation), []
            )
        if len(found) == 1 and (term := self.positions[found[0]].term) and not term.descriptor:
            found = term.use
        return found[0] if len(found) == 1 else None

    def parents(self, value: str) -> Collection[str]:
        return self.positions[value].parents if value in self.positions else ()

    def show(self, value: str) -> str:
        return f"{self.name} {self.positions[value].notation or value}"

    def derived(self, value: str, how: Derivation, named: Reference) -> list[Derived]:
        return [Derived(how, position=(self.name, value))]

    def _located(self, notation: str) -> str | None:
        outcome = self._placer.locate(notation, "notation")
        return outcome.position if isinstance(outcome, Placed) else None

    @cached_property
    def _placer(self) -> Placer:
        return Placer(list(self.positions.values()), self.tree.profile)

    @cached_property
    def _by_notation(self) -> dict[object, list[str]]:
        found: dict[object, list[str]] = {}
        for each in self.positions.values():
            for key in {each.uri, each.notation, each.notation and self._key(each.notation)}:
                found.setdefault(key, []).append(each.id)
        return found

    def _key(self, notation: str) -> object:
        span = self._grammar.span(notation)
        return (span.start, span.end) if span else (tidy(notation).casefold(),)


class Classes(Vocabulary):
    """A shared scheme. Where it is also loaded as a tree, a class brings its position along."""

    can_be_derived = True

    def __init__(self, name: str, trees: list[Positions]) -> None:
        super().__init__(name)
        self.trees = trees

    def own(self, title: EnrichedTitle) -> dict[str, Reference]:
        return super().own(title) or {
            notation: Reference()
            for tree in self.trees
            for each in tree.own(title)
            if (notation := tree.positions[each].notation)
        }

    def is_missing(self, title: EnrichedTitle) -> bool:
        return super().is_missing(title) and all(tree.is_missing(title) for tree in self.trees)

    def derived(self, value: str, how: Derivation, named: Reference) -> list[Derived]:
        places = [(tree, at) for tree in self.trees if (at := tree.located(value))]
        found = [Derived(how, position=(tree.name, at)) for tree, at in places]
        if not self._is_for_titles(value):
            return found
        captions = (tree.positions[at] for tree, at in places)
        label = named.label or next((p.label for p in captions if p.notation == value), None)
        return [Derived(how, entry=Class(self.name, value, label)), *found]

    def _is_for_titles(self, value: str) -> bool:
        return True


class RangedClasses(Classes):
    """RVK and DDC, whose notations show the hierarchy."""

    def levels_among(self, values: Collection[str]) -> Levels:
        return RangeIndex(self.name, values).holding

    def holds(self, outer: str, inner: str) -> bool:
        return outer == inner or holds(interval(self.name, outer), interval(self.name, inner))

    def _is_for_titles(self, value: str) -> bool:
        """Not a range, a table's notation or RVK's letters alone."""
        return "-" not in value and any(map(str.isdigit, value))


class BkClasses(Classes):
    """BK, whose hierarchy comes from a loaded tree, a vocabulary or the notation."""

    def __init__(self, trees: list[Positions], catalog: Tables) -> None:
        super().__init__(BK, trees)
        self._term = cache(lambda notation: catalog.authorities.term(BK, notation))

    def resolve(self, notation: str) -> str | None:
        is_known = not self.trees or any(tree.resolve(notation) for tree in self.trees)
        return notation if is_known or self._term(notation) else None

    def parents(self, value: str) -> Collection[str]:
        for tree in self.trees:
            if found := tree.resolve(value):
                return [tree.positions[each].notation or each for each in tree.parents(found)]
        if (term := self._term(value)) and term.broader:
            return [term.broader]
        return [value[:2] + ".00"] if _BK_CLASS.fullmatch(value) else []

    def _is_for_titles(self, value: str) -> bool:
        return _BK_CLASS.fullmatch(value) is not None


def _is_guessed(title: EnrichedTitle, text: str) -> bool:
    """Whether the class that placed a title is a program's, or was derived before an export."""
    classes = [each for each in title.enrichment.classes if text in (each.notation, each.uri)]
    marks = (each.mark for each in title.description.classes if text in (each.notation, each.uri))
    is_doubted = any(c.machine_made for c in classes) or any(m in _MARKS for m in marks)
    return is_doubted and not any(map(is_catalogued, classes))
