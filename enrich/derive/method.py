"""The interface of all methods of deriving, and the predictions that they make."""

from collections.abc import Callable, Iterator
from typing import NamedTuple, Protocol

from enrich.derive.vocabulary import Vocabulary
from enrich.model.enrichment import EnrichedTitle
from enrich.model.title import Reference

THRESHOLD = 0.8
# What is less sure than this is not worth a librarian's time.
LEAST_CONFIDENCE = 0.3

# Deriving asks for what a title lacks; measuring asks for what it has, and compares.
Wanted = Callable[[EnrichedTitle, Vocabulary], bool]


class Prediction(NamedTuple):
    """A heading, class, position or area that a method finds for a title."""

    vocabulary: Vocabulary
    value: str
    confidence: float
    evidence: str
    named: Reference | None = None  # its label and type, where the method knows them
    source: str | None = None  # the scheme or tree that it comes from, which is measured apart

    @property
    def score(self) -> float:
        """The confidence as it is shown and held against the threshold.

        It stays below 1, since only a librarian's verdict is certain.
        """
        return min(round(self.confidence, 2), 0.99)


TitlePredictions = Iterator[tuple[EnrichedTitle, list[Prediction]]]


class Method(Protocol):
    """A way of deriving."""

    def predict(self, wanted: Wanted) -> TitlePredictions:
        """Yields titles with predictions in the vocabularies that are wanted for them.

        It never looks at what a title itself has in the vocabulary that is asked for.
        """


def most_confident(predictions: list[Prediction]) -> list[Prediction]:
    """Keeps each value once, with its best evidence, the most confident first."""
    ordered = sorted(predictions, key=lambda each: (each.confidence, each.evidence))
    return list({(each.vocabulary, each.value): each for each in ordered}.values())[::-1]
