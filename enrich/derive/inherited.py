"""Presents what titles inherit from trees as predictions, to be measured like a method."""

from functools import lru_cache

from enrich.derive.method import Prediction, TitlePredictions, Wanted, most_confident
from enrich.derive.registry import VocabularyRegistry
from enrich.derive.vocabulary import Vocabulary, is_topical
from enrich.model.enrichment import EnrichedTitle


class InheritedSubjects:
    """The method that predicts the headings and classes that a title's positions hand down."""

    def __init__(self, registry: VocabularyRegistry) -> None:
        self._registry = registry
        self._at = lru_cache(1 << 15)(self._inherited)

    def predict(self, wanted: Wanted) -> TitlePredictions:
        for title in self._registry.catalog.enrichments.titles():
            yield (
                title,
                most_confident(
                    [each for each in self._of(title) if wanted(title, each.vocabulary)]
                ),
            )

    def _of(self, title: EnrichedTitle) -> list[Prediction]:
        return [
            prediction
            for name, tree in self._registry.trees.items()
            for position in tree.own(title)
            for prediction in self._at(name, position)
        ]

    def _inherited(self, tree: str, position: str) -> list[Prediction]:
        registry = self._registry
        inherited = registry.catalog.trees.inherited(tree, position)
        given: list[tuple[Vocabulary, str | None]] = [
            (registry.headings, each.gnd or each.label)
            for _, each in inherited.subjects
            if is_topical(each)
        ]
        for _, entry in inherited.classes:
            classes = registry.classes.get(entry.scheme)
            # A tree in which this very class placed the title would only repeat it.
            if classes and registry.trees[tree] not in classes.trees:
                given.append((classes, entry.notation))
        return [
            Prediction(vocabulary, value, 1, position, None, tree)
            for vocabulary, value in given
            if value
        ]
