"""Finds the mappings that hold for a notation: by kind of match, backwards, and from above.

resolved = resolve_mappings(mappings, source, target)
index = RuleIndex(source, forward_rules("rvk_bk", resolved.mappings))
for value, rule in index.applying(["AB 1234"]):
    print(value, rule.target, rule.match)
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple, Protocol

from enrich.model.concordance import Mapping, Match

# Gives a value, then what lies above it, one level at a time.
Levels = Callable[[str], Iterator[list[str]]]

# Only these say that the target holds all that the source holds.
_HOLDING: frozenset[Match] = frozenset({"exact", "broad", "close", "unstated"})
_MOST_BROADER = 2


class MappedScheme(Protocol):
    """What a lookup must know of the scheme on one side of a concordance."""

    name: str

    def resolve(self, notation: str) -> str | None:
        """Returns the value that a concordance means by a notation; None if there is none."""

    def levels_among(self, values: Collection[str]) -> Levels:
        """Returns the way up from a value. It may leave out what is not among `values`."""

    def holds(self, outer: str, inner: str) -> bool:
        """Tells whether `inner` is `outer` or lies below it."""


class MappingRule(NamedTuple):
    """One target of a mapping, in the direction in which it is used."""

    concordance: str
    source: str
    also: tuple[str, ...]  # further sources that must be there too
    target: str
    match: Match
    is_converse: bool
    choices: int = 1  # the targets of its source, if only one of them need hold


class ResolvedMappings(NamedTuple):
    """Mappings between values. A side that names an unknown notation is empty."""

    mappings: list[Mapping]
    unknown: dict[MappedScheme, set[str]]  # the notations that each scheme lacks


class RuleIndex:
    """The rules that start from one scheme, by the value or range that they start from."""

    def __init__(self, source: MappedScheme, rules: Iterable[MappingRule]) -> None:
        self._source = source
        self._rules: dict[str, list[MappingRule]] = defaultdict(list)
        for rule in rules:
            self._rules[rule.source].append(rule)
        self._levels = source.levels_among(self._rules)
        self._above = lru_cache(1 << 16)(self._mapped_levels)

    def applying(self, values: Collection[str]) -> Iterator[tuple[str, MappingRule]]:
        """Yields each value with the rules of the nearest level, at or above it, that has any.

        A rule with several sources applies only if `values` has them all.
        """
        for value in values:
            for level in self._above(value):
                if rules := [rule for rule in level if self._has_all(values, rule.also)]:
                    yield from ((value, rule) for rule in rules)
                    break

    def _mapped_levels(self, value: str) -> list[list[MappingRule]]:
        levels = (
            [rule for each in level for rule in self._rules.get(each, ())]
            for level in self._levels(value)
        )
        return list(filter(None, levels))

    def _has_all(self, values: Collection[str], sources: tuple[str, ...]) -> bool:
        return all(any(self._source.holds(each, own) for own in values) for each in sources)


def resolve_mappings(
    mappings: Iterable[Mapping], source: MappedScheme, target: MappedScheme
) -> ResolvedMappings:
    """Replaces the notations of mappings by the values of their schemes."""
    unknown: dict[MappedScheme, set[str]] = {source: set(), target: set()}

    def values(scheme: MappedScheme, notations: tuple[str, ...]) -> tuple[str, ...]:
        found = [scheme.resolve(each) for each in notations]
        unknown[scheme].update(n for n, value in zip(notations, found, strict=True) if not value)
        return tuple(filter(None, found)) if all(found) else ()

    resolved = [
        Mapping(
            source.name, values(source, m.sources), target.name, values(target, m.targets), m.match
        )
        for m in mappings
    ]
    return ResolvedMappings(resolved, unknown)


def forward_rules(concordance: str, mappings: list[Mapping]) -> Iterator[MappingRule]:
    """Yields the rules that lead from the mappings' sources to their targets."""
    return _rules(concordance, mappings, is_converse=False)


def converse_rules(concordance: str, mappings: list[Mapping]) -> Iterator[MappingRule]:
    """Yields the rules that lead from the mappings' targets back to their sources."""
    # Without a kind, nothing says that a mapping holds backwards.
    stated = [each.converse() for each in mappings if each.match != "unstated"]
    return _rules(concordance, stated, is_converse=True)


def _rules(
    concordance: str, mappings: list[Mapping], *, is_converse: bool
) -> Iterator[MappingRule]:
    # A target that does not exist still counts among the choices of its source.
    counts = Counter((each.sources, each.match) for each in mappings)
    for each in mappings:
        if each.match in _HOLDING and each.sources:
            count = counts[each.sources, each.match]
            # A table splits "company law = companies + Germany" into rows. Read backwards, they
            # would make every book on Germany one on company law.
            is_split = is_converse and each.match == "broad" and count > _MOST_BROADER
            count = count if is_split or each.match == "unstated" else 1
            source, *also = each.sources
            for target in each.targets:
                yield MappingRule(
                    concordance, source, tuple(also), target, each.match, is_converse, count
                )
