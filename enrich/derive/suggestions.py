"""Derives classes, positions and headings from a trained model's suggestions."""

from collections.abc import Collection

from enrich.derive.method import Prediction, TitlePredictions, Wanted
from enrich.derive.registry import VocabularyRegistry
from enrich.derive.vocabulary import Headings, Vocabulary
from enrich.model.enrichment import EnrichedTitle
from enrich.model.title import Reference
from enrich.suggest.features import is_catalogued, is_topical
from enrich.suggest.heading_scheme import HeadingScheme
from enrich.suggest.suggester import Suggester

_MOST_CLASSES, _MOST_HEADINGS = 3, 5  # for a title


class _SpecificHeadings(Headings):
    """Headings of a title's own. It lacks them even if its position passes broad ones down."""

    def is_missing(self, title: EnrichedTitle) -> bool:
        return not self.own(title)


class SuggestionMethod:
    """The method that predicts what a suggester proposes."""

    def __init__(self, registry: VocabularyRegistry, suggester: Suggester) -> None:
        self._catalog, self._suggester = registry.catalog, suggester
        scheme = suggester.scheme
        self._vocabulary: Vocabulary
        if isinstance(scheme, HeadingScheme):
            self._vocabulary = _SpecificHeadings(registry.linker)
        else:
            self._vocabulary = (registry.trees if scheme.is_tree else registry.classes)[scheme.name]

    def predict(self, wanted: Wanted) -> TitlePredictions:
        vocabulary = self._vocabulary
        is_for_headings = isinstance(vocabulary, Headings)
        headings = self._catalogued_headings() if is_for_headings else {}
        limit = _MOST_HEADINGS if is_for_headings else _MOST_CLASSES
        titles = (each for each in self._catalog.enrichments.titles() if wanted(each, vocabulary))
        for title, found in self._suggester.propose(titles, limit=limit, present=_given_otherwise):
            predictions = []
            for each in found:
                number = each.id if is_for_headings else None
                named = headings.get(each.id) or Reference(each.label, number)
                predictions.append(Prediction(vocabulary, each.id, each.score, each.because, named))
            yield title, predictions

    def _catalogued_headings(self) -> dict[str, Reference]:
        """Each heading with its name and type, which hold where no authority record is loaded."""
        found: dict[str, Reference] = {}
        for title in self._catalog.enrichments.titles():
            for value, heading in self._vocabulary.own(title).items():
                if heading.gnd and (
                    value not in found or (heading.label and not found[value].label)
                ):
                    found[value] = heading
        return found


def _given_otherwise(title: EnrichedTitle) -> Collection[str]:
    """The headings that need no proposing: not the derived ones, nor those to be measured by."""
    return {
        each.gnd
        for each in title.enrichment.subjects
        if each.gnd and not (each.derivation or (is_catalogued(each) and is_topical(each)))
    }
