"""Derives classes and positions from a trained model's suggestions."""

from enrich.derive.method import Prediction, TitlePredictions, Wanted
from enrich.derive.registry import VocabularyRegistry
from enrich.derive.vocabulary import Vocabulary
from enrich.model.title import Reference
from enrich.suggest.suggester import Suggester

_MOST_FOR_A_TITLE = 3


class SuggestionMethod:
    """The method that predicts what a suggester proposes."""

    def __init__(self, registry: VocabularyRegistry, suggester: Suggester) -> None:
        self._catalog, self._suggester = registry.catalog, suggester
        scheme = suggester.scheme
        self._vocabulary: Vocabulary = (registry.trees if scheme.is_tree else registry.classes)[
            scheme.name
        ]

    def predict(self, wanted: Wanted) -> TitlePredictions:
        vocabulary = self._vocabulary
        titles = (each for each in self._catalog.enrichments.titles() if wanted(each, vocabulary))
        for title, found in self._suggester.propose(titles, limit=_MOST_FOR_A_TITLE):
            yield (
                title,
                [
                    Prediction(vocabulary, s.id, s.score, s.because, Reference(s.label))
                    for s in found
                ],
            )
