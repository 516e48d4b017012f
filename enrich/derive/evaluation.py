"""Measures each method on titles that librarians have classified. It changes nothing."""

import zlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from enrich.catalog import Catalog
from enrich.derive.areas import AreaInference
from enrich.derive.concordances import Concordances
from enrich.derive.editions import Pooling
from enrich.derive.inherited import InheritedSubjects
from enrich.derive.method import LEAST_CONFIDENCE, THRESHOLD, Finding, Method
from enrich.derive.run import check_threshold, require_concordances
from enrich.derive.suggestions import Suggestions
from enrich.derive.system import System
from enrich.derive.systems import Systems
from enrich.errors import NotFoundError
from enrich.model.concordance import BK
from enrich.model.enrichment import EnrichedTitle
from enrich.pipeline.inputs import PathLike
from enrich.pipeline.listener import Listener
from enrich.suggest.suggester import (
    MissingExtraError,
    Scheme,
    TooLittleDataError,
    learn,
    load_scheme,
)

_HELD_OUT_ONE_IN = 5


@dataclass
class Tally:
    titles: int = 0  # that got something
    proposed: int = 0
    right: int = 0  # the librarians gave the very same
    broader: int = 0  # they gave something below it

    def add(self, findings: list[Finding], answers: Sequence[str]) -> None:
        self.titles += bool(findings)
        for each in findings:
            self.proposed += 1
            if each.value in answers:
                self.right += 1
            else:
                self.broader += any(each.system.holds(each.value, own) for own in answers)

    def as_json(self, expected: int) -> dict[str, Any]:
        return vars(self) | {
            "precision": _share(self.right, self.proposed),
            "precision_with_broader": _share(self.right + self.broader, self.proposed),
            "recall": _share(self.right, expected),
        }


@dataclass
class Measure:
    method: str
    source: str | None
    target: str
    held_out: bool
    titles: int = 0  # with librarians' data in the target
    expected: int = 0  # their headings, classes or positions
    applied: Tally = field(default_factory=Tally)  # at or above the threshold
    waiting: Tally = field(default_factory=Tally)  # what would go to the review
    first: Tally = field(default_factory=Tally)  # the surest for each title, however unsure

    def add(self, findings: list[Finding], answers: Sequence[str], threshold: float) -> None:
        """One title's findings, the surest first."""
        sure = [each for each in findings if each.score >= threshold]
        rest = [f for f in findings[len(sure) :] if f.score >= LEAST_CONFIDENCE]
        self.applied.add(sure, answers)
        self.waiting.add(rest, answers)
        self.first.add(findings[:1], answers)

    def as_json(self) -> dict[str, Any]:
        tallies = {"applied": self.applied, "waiting": self.waiting, "first": self.first}
        return vars(self) | {name: each.as_json(self.expected) for name, each in tallies.items()}


@dataclass
class Evaluation:
    threshold: float
    measures: list[Measure] = field(default_factory=list)
    not_measured: dict[str, str] = field(default_factory=dict)  # by method, why

    def as_json(self) -> dict[str, Any]:
        return vars(self) | {"measures": [each.as_json() for each in self.measures]}


def evaluate(
    catalog: PathLike,
    *,
    propagation: bool = False,
    concordances: bool = False,
    pooling: bool = False,
    areas: bool = False,
    suggestions: Sequence[str] = (),
    language_model: str | None = None,
    threshold: float = THRESHOLD,
    listener: Listener | None = None,
) -> Evaluation:
    """Does what `enrich evaluate` does. If no method is named, all that can be measured."""
    check_threshold(threshold)
    listener, result = listener or Listener(), Evaluation(threshold)
    everything = not (propagation or concordances or pooling or areas or suggestions)
    with Catalog(catalog) as opened:
        systems = Systems(opened)
        plan: list[tuple[str, bool, Callable[[], Method]]] = [
            ("propagation", propagation, partial(InheritedSubjects, systems)),
            ("concordances", concordances, partial(_concordances, systems, listener)),
            ("pooling", pooling, partial(Pooling, systems)),
            ("areas", areas, partial(AreaInference, systems)),
        ]
        for name in dict.fromkeys(suggestions or [BK]):
            make = partial(
                _suggestions, systems, load_scheme(opened, name), language_model, listener
            )
            plan.append(("suggestions", bool(suggestions) or language_model is not None, make))
        for name, is_asked, make_method in plan:
            if not (is_asked or everything):
                continue
            try:
                method = make_method()
            except (NotFoundError, TooLittleDataError, MissingExtraError) as error:
                if is_asked:
                    raise
                result.not_measured[name] = str(error)
                continue
            listener.stage(f"Measuring {name}", None)
            measures = _measure(opened, name, method, threshold)
            result.measures += measures
            if not measures:
                result.not_measured[name] = (
                    "it reaches no title that has librarians' data to compare"
                )
    return result


def _is_held_out(title: EnrichedTitle) -> bool:
    return zlib.crc32(title.id.encode()) % _HELD_OUT_ONE_IN == 0


def _to_learn_from(systems: Systems) -> Iterator[EnrichedTitle]:
    return (each for each in systems.catalog.enrichments.titles() if not _is_held_out(each))


def _concordances(systems: Systems, listener: Listener) -> Method:
    require_concordances(systems.catalog)
    method = Concordances(systems, listener.warn)
    method.learn(_to_learn_from(systems))
    return method


def _suggestions(
    systems: Systems, scheme: Scheme, language_model: str | None, listener: Listener
) -> Method:
    titles = _to_learn_from(systems)
    return Suggestions(systems, learn(scheme, titles, listener, language_model=language_model))


def _measure(catalog: Catalog, name: str, method: Method, threshold: float) -> list[Measure]:
    has_learnt = isinstance(method, Concordances | Suggestions)
    measures: dict[tuple[System, str | None], Measure] = {}

    def answers(title: EnrichedTitle, system: System) -> list[str]:
        return [] if has_learnt and not _is_held_out(title) else list(system.own(title))

    for title, findings in method.find(lambda title, system: bool(answers(title, system))):
        grouped: dict[tuple[System, str | None], list[Finding]] = {}
        for each in sorted(findings, key=lambda each: -each.confidence):
            grouped.setdefault((each.system, each.source), []).append(each)
        for (system, source), its in grouped.items():
            if (system, source) not in measures:
                measures[system, source] = Measure(name, source, system.name, has_learnt)
            measures[system, source].add(its, answers(title, system), threshold)
    for title in catalog.titles() if measures else ():
        for (system, _), measure in measures.items():
            expected = len(answers(title, system))
            measure.titles += bool(expected)
            measure.expected += expected
    return sorted(measures.values(), key=lambda each: (each.target, each.source or ""))


def _share(part: int, whole: int) -> float | None:
    return round(part / whole, 4) if whole else None
