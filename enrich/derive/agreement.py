"""Finds the positions whose headings agree least with those that librarians gave the titles."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from typing import Any

from enrich.derive.inherited import InheritedSubjects
from enrich.derive.registry import VocabularyRegistry
from enrich.derive.spot_check import Precision

_LISTED = 20
_LEAST_TITLES = 3


@dataclass
class PositionAgreement:
    """How often librarians gave a position's headings to the titles that it gives them to."""

    tree: str
    id: str
    notation: str | None
    label: str | None
    titles: int  # have librarians' headings, and get one from the position
    headings: dict[tuple[str | None, str | None], Precision]  # by GND number and label

    @property
    def total(self) -> Precision:
        counts = self.headings.values()
        return Precision(sum(each.checked for each in counts), sum(each.fit for each in counts))

    def as_json(self) -> dict[str, Any]:
        def figures(counts: Precision) -> dict[str, Any]:
            share = round(counts.share or 0, 4)
            return {"compared": counts.checked, "agreed": counts.fit, "agreement": share}

        headings = [
            {"gnd": gnd, "label": label, **figures(counts)}
            for (gnd, label), counts in self.headings.items()
        ]
        return vars(self) | figures(self.total) | {"headings": headings}


def least_agreeing(registry: VocabularyRegistry) -> list[PositionAgreement]:
    """Ranks by the upper end of the interval, so that 1 of 100 comes before 0 of 3."""
    inherited = InheritedSubjects(registry)
    counts: dict[tuple[str, str], dict[tuple[str | None, str | None], Precision]]
    counts = defaultdict(lambda: defaultdict(Precision))
    titles: Counter[tuple[str, str]] = Counter()
    for title in registry.catalog.enrichments.titles():
        if not (own := registry.headings.own(title)):
            continue
        given = {
            ((tree, each.position or ""), each.gnd, each.label)
            for tree, _, each in inherited.headings(title)
        }
        titles.update({place for place, _, _ in given})
        for place, gnd, label in given:
            counts[place][gnd, label].add((gnd or label) in own)
    found = []
    for place, headings in counts.items():
        if titles[place] >= _LEAST_TITLES and (position := registry.catalog.trees.position(*place)):
            worst = sorted(headings.items(), key=lambda pair: (pair[1].interval[1], str(pair[0])))
            about = (place[0], position.id, position.notation, position.label, titles[place])
            found.append(PositionAgreement(*about, dict(worst)))
    found = [each for each in found if each.total.fit < each.total.checked]
    return sorted(found, key=lambda each: (each.total.interval[1], each.tree, each.id))[:_LISTED]
