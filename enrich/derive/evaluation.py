"""Measures each method on titles that librarians have classified. It changes nothing."""

import zlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from enrich.arguments import as_list
from enrich.catalog import Catalog
from enrich.derive.agreement import PositionAgreement, least_agreeing
from enrich.derive.areas import AreaInference
from enrich.derive.concordances import ConcordanceMethod
from enrich.derive.editions import Pooling
from enrich.derive.inherited import InheritedSubjects
from enrich.derive.method import LEAST_CONFIDENCE, THRESHOLD, Method, Prediction
from enrich.derive.registry import VocabularyRegistry
from enrich.derive.run import check_threshold, require_concordances
from enrich.derive.spot_check import SpotCheckReport, spot_check_report
from enrich.derive.suggestions import SuggestionMethod
from enrich.derive.vocabulary import Vocabulary
from enrich.errors import NotFoundError
from enrich.model.concordance import BK
from enrich.model.enrichment import EnrichedTitle
from enrich.pipeline.inputs import PathLike
from enrich.pipeline.listener import Listener
from enrich.suggest.suggester import (
    MissingExtraError,
    Scheme,
    TooLittleDataError,
    load_scheme,
    train,
)

_HELD_OUT_ONE_IN = 5


@dataclass
class Tally:
    """Counts predictions, and how many of them agree with the librarians."""

    titles: int = 0  # that got something
    proposed: int = 0
    right: int = 0  # the librarians gave the very same
    broader: int = 0  # they gave something below it

    def add(self, predictions: list[Prediction], answers: Sequence[str]) -> None:
        """Counts one title's predictions against its answers."""
        self.titles += bool(predictions)
        for each in predictions:
            self.proposed += 1
            if each.value in answers:
                self.right += 1
            else:
                self.broader += any(each.vocabulary.holds(each.value, own) for own in answers)

    def as_json(self, expected: int) -> dict[str, Any]:
        return vars(self) | {
            "precision": _share(self.right, self.proposed),
            "precision_with_broader": _share(self.right + self.broader, self.proposed),
            "recall": _share(self.right, expected),
        }


@dataclass
class Measure:
    """How well one method does from one source to one target vocabulary."""

    method: str
    source: str | None
    target: str
    held_out: bool
    titles: int = 0  # with librarians' data in the target
    expected: int = 0  # their headings, classes or positions
    applied: Tally = field(default_factory=Tally)  # at or above the threshold
    waiting: Tally = field(default_factory=Tally)  # what would go to the review
    first: Tally = field(default_factory=Tally)  # the surest for each title, however unsure

    def add(self, predictions: list[Prediction], answers: Sequence[str], threshold: float) -> None:
        """Counts one title's predictions, which must come with the most confident first."""
        sure = [each for each in predictions if each.score >= threshold]
        rest = [f for f in predictions[len(sure) :] if f.score >= LEAST_CONFIDENCE]
        self.applied.add(sure, answers)
        self.waiting.add(rest, answers)
        self.first.add(predictions[:1], answers)

    def as_json(self) -> dict[str, Any]:
        tallies = {"applied": self.applied, "waiting": self.waiting, "first": self.first}
        return vars(self) | {name: each.as_json(self.expected) for name, each in tallies.items()}


@dataclass
class Evaluation:
    """The result of `evaluate`: the measures, and the methods that gave none."""

    threshold: float
    measures: list[Measure] = field(default_factory=list)
    not_measured: dict[str, str] = field(default_factory=dict)  # by method, why
    positions: list[PositionAgreement] = field(default_factory=list)  # those that agree least
    spot_check: SpotCheckReport = field(default_factory=SpotCheckReport)

    def as_json(self) -> dict[str, Any]:
        return vars(self) | {
            "measures": [each.as_json() for each in self.measures],
            "positions": [each.as_json() for each in self.positions],
            "spot_check": self.spot_check.as_json(),
        }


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
    """Measures methods of deriving against the librarians' data, as `enrich evaluate` does.

    If no method is named, it takes all that can be measured.
    """
    check_threshold(threshold)
    suggestions = as_list(suggestions)
    listener, result = listener or Listener(), Evaluation(threshold)
    everything = not (propagation or concordances or pooling or areas or suggestions)
    with Catalog(catalog) as opened:
        registry = VocabularyRegistry(opened)
        plan: list[tuple[str, bool, Callable[[], Method]]] = [
            ("propagation", propagation, partial(InheritedSubjects, registry)),
            ("concordances", concordances, partial(_concordances, registry, listener)),
            ("pooling", pooling, partial(Pooling, registry)),
            ("areas", areas, partial(AreaInference, registry)),
        ]
        for name in dict.fromkeys(suggestions or [BK]):
            make = partial(
                _suggestions, registry, load_scheme(opened, name), language_model, listener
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
        if propagation or everything:
            listener.stage("Comparing positions", None)
            result.positions = least_agreeing(registry)
        result.spot_check = spot_check_report(opened)
    return result


def _is_held_out(title: EnrichedTitle) -> bool:
    return zlib.crc32(title.id.encode()) % _HELD_OUT_ONE_IN == 0


def _training_titles(registry: VocabularyRegistry) -> Iterator[EnrichedTitle]:
    return (each for each in registry.catalog.enrichments.titles() if not _is_held_out(each))


def _concordances(registry: VocabularyRegistry, listener: Listener) -> Method:
    require_concordances(registry.catalog)
    method = ConcordanceMethod(registry, listener.warn)
    method.calibrate(_training_titles(registry))
    return method


def _suggestions(
    registry: VocabularyRegistry, scheme: Scheme, language_model: str | None, listener: Listener
) -> Method:
    titles = _training_titles(registry)
    return SuggestionMethod(
        registry, train(scheme, titles, listener, language_model=language_model)
    )


def _measure(catalog: Catalog, name: str, method: Method, threshold: float) -> list[Measure]:
    is_trained = isinstance(method, ConcordanceMethod | SuggestionMethod)
    measures: dict[tuple[Vocabulary, str | None], Measure] = {}

    def answers(title: EnrichedTitle, vocabulary: Vocabulary) -> list[str]:
        return [] if is_trained and not _is_held_out(title) else list(vocabulary.own(title))

    for title, predictions in method.predict(
        lambda title, vocabulary: bool(answers(title, vocabulary))
    ):
        grouped: dict[tuple[Vocabulary, str | None], list[Prediction]] = {}
        for each in sorted(predictions, key=lambda each: -each.confidence):
            grouped.setdefault((each.vocabulary, each.source), []).append(each)
        for (vocabulary, source), its in grouped.items():
            if (vocabulary, source) not in measures:
                measures[vocabulary, source] = Measure(name, source, vocabulary.name, is_trained)
            measures[vocabulary, source].add(its, answers(title, vocabulary), threshold)
    for title in catalog.titles() if measures else ():
        for (vocabulary, _), measure in measures.items():
            expected = len(answers(title, vocabulary))
            measure.titles += bool(expected)
            measure.expected += expected
    return sorted(measures.values(), key=lambda each: (each.target, each.source or ""))


def _share(part: int, whole: int) -> float | None:
    return round(part / whole, 4) if whole else None
