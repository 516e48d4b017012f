"""Infers a title's areas from its classes, and from the places that it names."""

import re
from collections.abc import Iterator

from msgspec import Struct

from enrich.concordances.ranges import RangeIndex
from enrich.derive.method import Finding, Found, Wanted, surest
from enrich.derive.place_names import NameTables, PlaceNames
from enrich.derive.systems import Systems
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


class _Tables(Struct, forbid_unknown_fields=True):
    ddc: _Dewey
    bk: dict[str, str]
    rvk: dict[str, str]
    names: NameTables


class AreaInference:
    def __init__(self, systems: Systems) -> None:
        self._systems = systems
        self._tables = tables = systems.catalog.settings.config.toml(
            "mappings/places.toml", _Tables
        )
        self._rvk = RangeIndex(RVK, tables.rvk)
        codes = {*tables.ddc.areas.values(), *tables.names.others}
        self._names = PlaceNames(systems, codes - {""}, tables.names)

    def find(self, wanted: Wanted) -> Found:
        for title in self._systems.catalog.enrichments.titles():
            if wanted(title, self._systems.areas):
                yield title, self._joined([*self._by_classes(title), *self._names.findings(title)])

    def of_dewey(self, notation: str) -> tuple[str, float] | None:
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

    def _by_classes(self, title: EnrichedTitle) -> Iterator[Finding]:
        for name, system in self._systems.classes.items():
            for notation in system.own(title):
                if found := self._of_class(name, notation):
                    verb = "may name" if found[1] == _GUESSED else "names"
                    evidence = f"{system.show(notation)} {verb} this area"
                    yield Finding(self._systems.areas, *found, evidence)

    def _of_class(self, scheme: str, notation: str) -> tuple[str, float] | None:
        if scheme == DDC:
            return self.of_dewey(notation)
        if scheme == BK:
            code = self._tables.bk.get(notation)
        else:
            code = self._tables.rvk.get(next(self._rvk.holding(notation), [""])[0])
        return (code, _BUILT) if code else None

    def _joined(self, findings: list[Finding]) -> list[Finding]:
        """Two signs of one area support each other, and an area makes those above it needless."""
        joined = []
        for best in surest(findings):
            # A class and the title's words are independent; two classes are not.
            others = [
                each
                for each in findings
                if each.value == best.value and bool(each.named) != bool(best.named)
            ]
            if others:
                second = surest(others)[0]
                doubt = (1 - best.confidence) * (1 - second.confidence)
                evidence = f"{best.evidence}, and {second.evidence}"
                best = best._replace(confidence=1 - doubt, evidence=evidence)
            joined.append(best)
        holds = self._systems.areas.holds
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
