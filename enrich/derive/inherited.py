"""What the trees hand down, as findings, so that it is measured like a method of deriving."""

from functools import lru_cache

from enrich.derive.method import Finding, Found, Wanted, surest
from enrich.derive.system import System, is_topical
from enrich.derive.systems import Systems
from enrich.model.enrichment import EnrichedTitle


class InheritedSubjects:
    def __init__(self, systems: Systems) -> None:
        self._systems = systems
        self._at = lru_cache(1 << 15)(self._handed_down)

    def find(self, wanted: Wanted) -> Found:
        for title in self._systems.catalog.enrichments.titles():
            yield title, surest([each for each in self._of(title) if wanted(title, each.system)])

    def _of(self, title: EnrichedTitle) -> list[Finding]:
        return [
            finding
            for name, tree in self._systems.trees.items()
            for position in tree.own(title)
            for finding in self._at(name, position)
        ]

    def _handed_down(self, tree: str, position: str) -> list[Finding]:
        systems = self._systems
        inherited = systems.catalog.trees.inherited(tree, position)
        given: list[tuple[System, str | None]] = [
            (systems.headings, each.gnd or each.label)
            for _, each in inherited.subjects
            if is_topical(each)
        ]
        for _, entry in inherited.classes:
            classes = systems.classes.get(entry.scheme)
            # A tree in which this very class placed the title would only repeat it.
            if classes and systems.trees[tree] not in classes.trees:
                given.append((classes, entry.notation))
        return [Finding(system, value, 1, position, None, tree) for system, value in given if value]
