"""A learnt model's suggestions, as findings."""

from enrich.derive.method import Finding, Found, Wanted
from enrich.derive.system import System
from enrich.derive.systems import Systems
from enrich.model.title import Reference
from enrich.suggest.suggester import Suggester

_MOST_FOR_A_TITLE = 3


class Suggestions:
    def __init__(self, systems: Systems, suggester: Suggester) -> None:
        self._catalog, self._suggester = systems.catalog, suggester
        scheme = suggester.scheme
        self._system: System = (systems.trees if scheme.is_tree else systems.classes)[scheme.name]

    def find(self, wanted: Wanted) -> Found:
        system = self._system
        titles = (each for each in self._catalog.enrichments.titles() if wanted(each, system))
        for title, found in self._suggester.propose(titles, limit=_MOST_FOR_A_TITLE):
            yield (
                title,
                [Finding(system, s.id, s.score, s.because, Reference(s.label)) for s in found],
            )
