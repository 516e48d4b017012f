"""Derives by the loaded concordances, each mapping as far as its kind allows."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator

from enrich.concordances.lookup import (
    MappingRule,
    RuleIndex,
    converse_rules,
    forward_rules,
    resolve_mappings,
)
from enrich.derive.method import Prediction, TitlePredictions, Wanted, most_confident
from enrich.derive.registry import VocabularyRegistry
from enrich.derive.vocabulary import Headings, Vocabulary
from enrich.model.concordance import Concordance, Mapping, Match
from enrich.model.enrichment import EnrichedTitle
from enrich.text import counted

# How often each kind of match is assumed to be right.
_TRUST: dict[Match, float] = {"exact": 0.95, "broad": 0.9, "close": 0.85, "unstated": 0.85}
# How many classified titles it takes to outweigh what is assumed of a kind, and of one mapping.
_WEIGHT_OF_KIND, _WEIGHT_OF_MAPPING = 20, 4
_UNKNOWN_SHOWN = 8


class _Direction:
    """All rules from one vocabulary to another, and how often librarians agree with them."""

    def __init__(
        self, source: Vocabulary, target: Vocabulary, rules: Iterable[MappingRule]
    ) -> None:
        self.source, self.target = source, target
        self._index = RuleIndex(source, rules)
        self._tried: Counter[object] = Counter()
        self._agreed: Counter[object] = Counter()

    def calibrate(self, title: EnrichedTitle) -> None:
        # Librarians give the narrowest heading only, so its absence does not refute a wider one.
        if isinstance(self.target, Headings) or not (answers := self.target.own(title)):
            return
        for case in {
            (rule, own == rule.source) for own, rule in self._index.applying(self.source.own(title))
        }:
            is_right = any(self.target.holds(case[0].target, each) for each in answers)
            for key in (case, _kind(*case)):
                self._tried[key] += 1
                self._agreed[key] += is_right

    def predictions(self, title: EnrichedTitle) -> Iterator[Prediction]:
        for own, rule in self._index.applying(self.source.own(title)):
            case = (rule, own == rule.source)
            of_kind = self._rate(_kind(*case), _assumed(rule), _WEIGHT_OF_KIND)
            confidence = self._rate(case, of_kind, _WEIGHT_OF_MAPPING)
            evidence = self._evidence(own, rule)
            if tried := self._tried[case]:
                evidence += (
                    f"; true of {self._agreed[case]} in {counted(tried, 'classified title')}"
                )
            yield Prediction(self.target, rule.target, confidence, evidence, None, self.source.name)

    def _rate(self, key: object, assumed: float, weight: int) -> float:
        return (self._agreed[key] + assumed * weight) / (self._tried[key] + weight)

    def _evidence(self, own: str, rule: MappingRule) -> str:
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


class ConcordanceMethod:
    """The method that predicts by the mappings of the catalog's concordances."""

    def __init__(self, registry: VocabularyRegistry, warn: Callable[[str], None]) -> None:
        self._registry, self._warn = registry, warn
        table = registry.catalog.concordances
        rules: dict[tuple[Vocabulary, Vocabulary], list[MappingRule]] = defaultdict(list)
        for concordance in table.all():
            source, target = map(registry.named, (concordance.from_scheme, concordance.to_scheme))
            mappings = self._resolved(concordance, table.mappings(concordance), source, target)
            if target.can_be_derived:
                rules[source, target] += forward_rules(concordance.name, mappings)
            if source.can_be_derived:
                rules[target, source] += converse_rules(concordance.name, mappings)
        self._directions = [
            _Direction(*pair, its) for pair, its in rules.items() if its and pair[0] is not pair[1]
        ]

    def calibrate(self, titles: Iterable[EnrichedTitle]) -> None:
        """Counts how often classified titles agree with each rule, to correct its confidence."""
        for title in titles:
            for direction in self._directions:
                direction.calibrate(title)

    def predict(self, wanted: Wanted) -> TitlePredictions:
        for title in self._registry.catalog.enrichments.titles():
            directions = (each for each in self._directions if wanted(title, each.target))
            yield (
                title,
                [
                    found
                    for each in directions
                    for found in most_confident([*each.predictions(title)])
                ],
            )

    def _resolved(
        self,
        concordance: Concordance,
        mappings: Iterable[Mapping],
        source: Vocabulary,
        target: Vocabulary,
    ) -> list[Mapping]:
        """Resolves the mappings' notations, and warns of those that cannot be used."""
        resolved, unknown = resolve_mappings(mappings, source, target)
        for vocabulary in dict.fromkeys((source, target)):
            if not vocabulary.can_be_derived:
                self._warn(
                    f'{concordance.name}: the scheme "{vocabulary.name}" is no loaded tree, so '
                    "nothing can be derived in it, and only from records that name it"
                )
            if missing := unknown[vocabulary]:
                shown = ", ".join(sorted(missing)[:_UNKNOWN_SHOWN])
                self._warn(
                    f"{concordance.name}: {counted(len(missing), 'notation is', 'notations are')} "
                    f"not in {vocabulary.name}, or there twice, and not used: {shown}"
                    + (" …" if len(missing) > _UNKNOWN_SHOWN else "")
                )
        return resolved


def _assumed(rule: MappingRule) -> float:
    return _TRUST[rule.match] if rule.choices == 1 else 1 / rule.choices


def _kind(rule: MappingRule, is_direct: bool) -> object:
    return rule.concordance, rule.match, rule.choices, is_direct
