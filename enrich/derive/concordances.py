"""Derives by the loaded concordances, each mapping as far as its kind allows."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from enrich.derive.method import Finding, Found, Wanted, surest
from enrich.derive.system import Headings, System
from enrich.derive.systems import Systems
from enrich.model.concordance import Concordance, Mapping, Match
from enrich.model.enrichment import EnrichedTitle
from enrich.text import counted

# Only these say that the target holds all that the source holds.
_TRUST: dict[Match, float] = {"exact": 0.95, "broad": 0.9, "close": 0.85, "unstated": 0.85}
# How many classified titles it takes to outweigh what is assumed of a kind, and of one mapping.
_WEIGHT_OF_KIND, _WEIGHT_OF_MAPPING = 20, 4
_MOST_BROADER = 2
_UNKNOWN_SHOWN = 8


class _Rule(NamedTuple):
    concordance: str
    source: str
    also: tuple[str, ...]  # further sources that the title must have
    target: str
    match: Match
    is_converse: bool
    choices: int = 1  # the targets of its source, if only one of them need hold

    @property
    def assumed(self) -> float:
        return _TRUST[self.match] if self.choices == 1 else 1 / self.choices


class _Direction:
    """All rules from one system to another, and how often librarians agree with them."""

    def __init__(self, source: System, target: System, rules: Iterable[_Rule]) -> None:
        self.source, self.target = source, target
        self._rules: dict[str, list[_Rule]] = defaultdict(list)
        for rule in rules:
            self._rules[rule.source].append(rule)
        self._levels = source.levels_among(self._rules)
        self._above = lru_cache(1 << 16)(self._mapped_levels)
        self._tried: Counter[object] = Counter()
        self._agreed: Counter[object] = Counter()

    def learn(self, title: EnrichedTitle) -> None:
        # Librarians give the narrowest heading only, so its absence does not refute a wider one.
        if isinstance(self.target, Headings) or not (answers := self.target.own(title)):
            return
        for case in {(rule, own == rule.source) for own, rule in self._applying(title)}:
            is_right = any(self.target.holds(case[0].target, each) for each in answers)
            for key in (case, _kind(*case)):
                self._tried[key] += 1
                self._agreed[key] += is_right

    def findings(self, title: EnrichedTitle) -> Iterator[Finding]:
        for own, rule in self._applying(title):
            case = (rule, own == rule.source)
            of_kind = self._rate(_kind(*case), rule.assumed, _WEIGHT_OF_KIND)
            confidence = self._rate(case, of_kind, _WEIGHT_OF_MAPPING)
            evidence = self._evidence(own, rule)
            if tried := self._tried[case]:
                evidence += (
                    f"; true of {self._agreed[case]} in {counted(tried, 'classified title')}"
                )
            yield Finding(self.target, rule.target, confidence, evidence, None, self.source.name)

    def _applying(self, title: EnrichedTitle) -> Iterator[tuple[str, _Rule]]:
        """For each of the title's own, the rules of the nearest level that has any."""
        values = self.source.own(title)
        for own in values:
            for level in self._above(own):
                if rules := [rule for rule in level if self._has_all(values, rule.also)]:
                    yield from ((own, rule) for rule in rules)
                    break

    def _mapped_levels(self, own: str) -> list[list[_Rule]]:
        levels = (
            [r for each in level for r in self._rules.get(each, ())] for level in self._levels(own)
        )
        return list(filter(None, levels))

    def _has_all(self, values: Iterable[str], sources: tuple[str, ...]) -> bool:
        return all(any(self.source.holds(each, own) for own in values) for each in sources)

    def _rate(self, key: object, assumed: float, weight: int) -> float:
        return (self._agreed[key] + assumed * weight) / (self._tried[key] + weight)

    def _evidence(self, own: str, rule: _Rule) -> str:
        show = self.source.show
        start = (
            show(own)
            if own == rule.source
            else f"{show(own)} lies within {show(rule.source)}, which"
        )
        others = "".join(f" with {show(each)}" for each in rule.also)
        notes = [rule.concordance]
        if rule.is_converse:
            notes.append(f"{rule.match.replace('broad', 'narrow')} match read backwards")
        elif rule.match != "unstated":
            notes.append(f"{rule.match} match")
        if rule.choices > 1:
            notes.append(f"one of {rule.choices} targets")
        return f"{start}{others} maps to {self.target.show(rule.target)} ({', '.join(notes)})"


class Concordances:
    def __init__(self, systems: Systems, warn: Callable[[str], None]) -> None:
        self._systems, self._warn = systems, warn
        table = systems.catalog.concordances
        rules: dict[tuple[System, System], list[_Rule]] = defaultdict(list)
        for concordance in table.all():
            source, target = map(systems.named, (concordance.from_scheme, concordance.to_scheme))
            mappings = self._resolved(concordance, table.mappings(concordance), source, target)
            if target.can_be_derived:
                rules[source, target] += _rules(concordance.name, mappings, is_converse=False)
            if source.can_be_derived:
                # Without a kind, nothing says that a mapping holds backwards.
                stated = [each.converse() for each in mappings if each.match != "unstated"]
                rules[target, source] += _rules(concordance.name, stated, is_converse=True)
        self._directions = [
            _Direction(*pair, its) for pair, its in rules.items() if its and pair[0] is not pair[1]
        ]

    def learn(self, titles: Iterable[EnrichedTitle]) -> None:
        for title in titles:
            for direction in self._directions:
                direction.learn(title)

    def find(self, wanted: Wanted) -> Found:
        for title in self._systems.catalog.enrichments.titles():
            directions = (each for each in self._directions if wanted(title, each.target))
            yield title, [found for each in directions for found in surest([*each.findings(title)])]

    def _resolved(
        self, concordance: Concordance, mappings: Iterable[Mapping], source: System, target: System
    ) -> list[Mapping]:
        """With values for notations, and without those that name what does not exist."""
        unknown: dict[System, set[str]] = {source: set(), target: set()}

        def values(system: System, notations: tuple[str, ...]) -> tuple[str, ...]:
            found = [system.resolve(each) for each in notations]
            unknown[system].update(
                n for n, value in zip(notations, found, strict=True) if not value
            )
            return tuple(filter(None, found)) if all(found) else ()

        resolved = [
            Mapping(
                source.name,
                values(source, m.sources),
                target.name,
                values(target, m.targets),
                m.match,
            )
            for m in mappings
        ]
        for system, missing in unknown.items():
            if not system.can_be_derived:
                self._warn(
                    f'{concordance.name}: the scheme "{system.name}" is no loaded tree, so nothing '
                    "can be derived in it, and only from records that name it"
                )
            if missing:
                shown = ", ".join(sorted(missing)[:_UNKNOWN_SHOWN])
                self._warn(
                    f"{concordance.name}: {counted(len(missing), 'notation is', 'notations are')} "
                    f"not in {system.name}, or there twice, and not used: {shown}"
                    + (" …" if len(missing) > _UNKNOWN_SHOWN else "")
                )
        return resolved


def _rules(concordance: str, mappings: list[Mapping], *, is_converse: bool) -> Iterator[_Rule]:
    # A target that does not exist still counts among the choices of its source.
    counts = Counter((each.sources, each.match) for each in mappings)
    for each in mappings:
        if each.match in _TRUST and each.sources:
            count = counts[each.sources, each.match]
            # A table splits "company law = companies + Germany" into rows. Read backwards, they
            # would make every book on Germany one on company law.
            is_split = is_converse and each.match == "broad" and count > _MOST_BROADER
            count = count if is_split or each.match == "unstated" else 1
            source, *also = each.sources
            for target in each.targets:
                yield _Rule(
                    concordance, source, tuple(also), target, each.match, is_converse, count
                )


def _kind(rule: _Rule, is_direct: bool) -> object:
    return rule.concordance, rule.match, rule.choices, is_direct
