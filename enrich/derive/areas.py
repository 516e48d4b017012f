"""Infers a title's areas from its classes, and from the places that it names."""

import re
from collections.abc import Iterator

from msgspec import Struct

from enrich.concordances.ranges import RangeIndex
from enrich.derive.method import Prediction, TitlePredictions, Wanted, most_confident
from enrich.derive.place_names import NameTables, PlaceNames
from enrich.derive.registry import VocabularyRegistry
from enrich.model.concordance import BK, DDC, RVK
from enrich.model.enrichment import EnrichedTitle

_STATED, _BUILT, _GUESSED = 0.95, 0.9, 0.7
_TABLE_2 = re.compile(r"T?2-+([0-9]+)")
_NUMBER = re.compile(r"([0-9]{3})(?:\.([0-9]+))?")
# 091, 092 and 0901 to 0905 are regions in general, persons and periods.
_AFTER_09 = re.compile(r"[0-9]+?09([3-9][0-9]*)")


class _Dewey(Struct, forbid_unknown_fields=True):
    bases: list[str]
    exceptions: tuple[str, ...]
    areas: dict[str, str]


class _PlaceTables(Struct, forbid_unknown_fields=True):
    ddc: _Dewey
    bk: dict[str, str]
    rvk: dict[str, str]
    names: NameTables


class AreaInference:
    """The method that predicts area codes from DDC, BK, RVK and place names."""

    def __init__(self, registry: VocabularyRegistry) -> None:
        self._registry = registry
        self._tables = tables = registry.catalog.settings.config.toml(
            "mappings/places.toml", _PlaceTables
        )
        self._rvk = RangeIndex(RVK, tables.rvk)
        codes = {*tables.ddc.areas.values(), *tables.names.others}
        self._names = PlaceNames(registry, codes - {""}, tables.names)

    def predict(self, wanted: Wanted) -> TitlePredictions:
        for title in self._registry.catalog.enrichments.titles():
            if wanted(title, self._registry.areas):
                yield (
                    title,
                    self._joined([*self._by_classes(title), *self._names.predictions(title)]),
                )

    def of_dewey(self, notation: str) -> tuple[str, float] | None:
        """Returns the area code that a DDC notation names, with a confidence."""
        dewey = self._tables.ddc
        if stated := _TABLE_2.fullmatch(notation):
            return self._dewey_area(stated[1], _STATED)
        number = _NUMBER.fullmatch(notation)
        if not number or notation.startswith(dewey.exceptions):
            return None
        digits = "".join(number.groups(""))
        for base in dewey.bases:
            if digits.startswith(base) and digits[len(base) : len(base) + 1] >= "4":
                return self._dewey_area(digits[len(base) :], _BUILT)
        if digits.startswith("93"):
            return self._dewey_area(digits[1:], _BUILT)
        guess = _AFTER_09.fullmatch(digits)
        return self._dewey_area(guess[1], _GUESSED) if guess else None

    def _dewey_area(self, digits: str, confidence: float) -> tuple[str, float] | None:
        areas = self._tables.ddc.areas
        starts = (digits[:end] for end in range(len(digits), 0, -1))
        code = next((areas[start] for start in starts if start in areas), None)
        return (code, confidence) if code else None

    def _by_classes(self, title: EnrichedTitle) -> Iterator[Prediction]:
        for name, vocabulary in self._registry.classes.items():
            for notation in vocabulary.own(title):
                if found := self._of_class(name, notation):
                    verb = "may name" if found[1] == _GUESSED else "names"
                    evidence = f"{vocabulary.show(notation)} {verb} this area"
                    yield Prediction(self._registry.areas, *found, evidence)

    def _of_class(self, scheme: str, notation: str) -> tuple[str, float] | None:
        if scheme == DDC:
            return self.of_dewey(notation)
        if scheme == BK:
            code = self._tables.bk.get(notation)
        else:
            code = self._tables.rvk.get(next(self._rvk.holding(notation), [""])[0])
        return (code, _BUILT) if code else None

    def _joined(self, predictions: list[Prediction]) -> list[Prediction]:
        """Merges the predictions for one title.

        Two signs of one area support each other, and an area makes those above it needless.
        """
        joined = []
        for best in most_confident(predictions):
            # A class and the title's words are independent; two classes are not.
            others = [
                each
                for each in predictions
                if each.value == best.value and bool(each.named) != bool(best.named)
            ]
            if others:
                second = most_confident(others)[0]
                doubt = (1 - best.confidence) * (1 - second.confidence)
                evidence = f"{best.evidence}, and {second.evidence}"
                best = best._replace(confidence=1 - doubt, evidence=evidence)
            joined.append(best)
        holds = self._registry.areas.holds
        return [
            each
            for each in joined
            if not any(
                other is not each
                and other.confidence >= each.confidence
                and holds(each.value, other.value)
                for other in joined
            )
        ]
