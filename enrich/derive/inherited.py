"""Presents what titles inherit from trees as predictions, to be measured like a method."""

from collections.abc import Iterator

from enrich.derive.method import Prediction, TitlePredictions, Wanted, most_confident
from enrich.derive.registry import VocabularyRegistry
from enrich.enrichment.part_headings import confirmed_parts
from enrich.model.enrichment import EnrichedTitle, Subject
from enrich.pipeline.place import cached_inheritance
from enrich.suggest.features import is_topical


class InheritedSubjects:
    """The method that predicts the headings and classes that a title's positions hand down."""

    def __init__(self, registry: VocabularyRegistry) -> None:
        self._registry = registry
        self._inherited = cached_inheritance(registry.catalog.trees, registry.linker)

    def predict(self, wanted: Wanted) -> TitlePredictions:
        for title in self._registry.catalog.enrichments.titles():
            yield (
                title,
                most_confident(
                    [each for each in self._of(title) if wanted(title, each.vocabulary)]
                ),
            )

    def headings(self, title: EnrichedTitle) -> Iterator[tuple[str, str, Subject]]:
        """Yields tree, position and heading of all that passes to the title, or that it names."""
        for name, tree in self._registry.trees.items():
            for position in tree.own(title):
                inherited, parts = self._inherited(name, position)
                given = [each for _, each in inherited.subjects]
                if parts:
                    texts = [title.title, *title.description.values.get("subtitle", ())]
                    given += confirmed_parts(parts, texts)
                yield from ((name, position, each) for each in given if is_topical(each))

    def _of(self, title: EnrichedTitle) -> list[Prediction]:
        registry = self._registry
        found = [
            Prediction(registry.headings, value, 1, position, None, tree)
            for tree, position, each in self.headings(title)
            if (value := each.gnd or each.label)
        ]
        for name, tree in registry.trees.items():
            for position in tree.own(title):
                for _, entry in self._inherited(name, position)[0].classes:
                    classes = registry.classes.get(entry.scheme)
                    # A tree in which this very class placed the title would only repeat it.
                    if classes and entry.notation and tree not in classes.trees:
                        found.append(Prediction(classes, entry.notation, 1, position, None, name))
        return found
