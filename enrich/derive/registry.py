"""Holds all vocabularies of one catalog."""

from enrich.derive.classes import BkClasses, Classes, Positions, RangedClasses
from enrich.derive.vocabulary import AreaCodes, Headings, Tables, Vocabulary
from enrich.enrichment.areas import Areas
from enrich.enrichment.linker import Linker
from enrich.model.concordance import BK, DDC, GND, RVK, STW


class VocabularyRegistry:
    """A catalog's trees, shared schemes, headings and areas, as vocabularies."""

    def __init__(self, catalog: Tables) -> None:
        self.catalog = catalog
        self.linker = Linker(catalog.authorities, Areas(catalog.settings.config))
        self.trees = {name: Positions(catalog, tree) for name, tree in catalog.trees.all().items()}
        self.headings = Headings(self.linker)
        self.areas = AreaCodes(self.linker.areas)
        self.classes: dict[str, Classes] = {
            BK: BkClasses(self._trees_of(BK), catalog),
            **{name: RangedClasses(name, self._trees_of(name)) for name in (RVK, DDC)},
        }
        self._named: dict[str, Vocabulary] = {**self.trees, **self.classes, GND: self.headings}
        for tree in self.trees.values():
            if "zbw.eu/stw" in (tree.tree.uri or ""):
                self._named.setdefault(STW, tree)

    def named(self, name: str) -> Vocabulary:
        """Returns the vocabulary of that name, or for an unknown name a bare one."""
        if name not in self._named:
            name = next((each for each in self.trees if each.lower() == name.lower()), name)
        return self._named.setdefault(name, Vocabulary(name))

    def _trees_of(self, scheme: str) -> list[Positions]:
        return [
            each
            for each in self.trees.values()
            if scheme in (each.name, *each.tree.profile.placing.classes)
        ]
