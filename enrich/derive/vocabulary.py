"""The vocabularies that describe a title's subject: the base class, headings and areas."""

from collections.abc import Collection, Iterator

from enrich.catalog import Catalog
from enrich.catalog.writer import CatalogWriter
from enrich.concordances.lookup import Levels
from enrich.enrichment.areas import Areas
from enrich.enrichment.linker import Linker
from enrich.identifiers import gnd_number
from enrich.model.concordance import GND
from enrich.model.decisions import Derivation, Derived
from enrich.model.enrichment import EnrichedTitle
from enrich.model.title import Reference
from enrich.suggest.features import is_catalogued, is_topical
from enrich.trees.notation import tidy

Tables = Catalog | CatalogWriter

# Further up, a heading's broader terms say little about a book.
_STEPS_ABOVE_A_HEADING = 2


class Vocabulary:
    """A set of classes, headings or areas, in which a title has values or lacks them.

    The base class serves for a scheme of which nothing is known but its notations.
    """

    can_be_derived = False

    def __init__(self, name: str) -> None:
        self.name = name

    def own(self, title: EnrichedTitle) -> dict[str, Reference]:
        """Returns what librarians gave the title: nothing that a tree or a program added."""
        return {
            tidy(each.notation): Reference(each.label)
            for each in title.enrichment.classes
            if each.scheme == self.name and each.notation and is_catalogued(each)
        }

    def is_missing(self, title: EnrichedTitle) -> bool:
        """Tells whether the title has nothing in this vocabulary but what was derived."""
        return all(c.derivation for c in title.enrichment.classes if c.scheme == self.name)

    def resolve(self, notation: str) -> str | None:
        """Returns the value that a concordance means by a notation; None if there is none."""
        return notation

    def parents(self, value: str) -> Collection[str]:
        return ()

    def levels(self, value: str) -> Iterator[list[str]]:
        """Yields the value, then its parents, then theirs."""
        level, seen = [value], {value}
        while level:
            yield level
            level = sorted({above for each in level for above in self.parents(each)} - seen)
            seen.update(level)

    def levels_among(self, values: Collection[str]) -> Levels:
        """Returns a function like `levels`; in a hierarchy of ranges, it gives only `values`."""
        return self.levels

    def holds(self, outer: str, inner: str) -> bool:
        """Tells whether `inner` is `outer` or lies below it."""
        return any(outer in level for level in self.levels(inner))

    def show(self, value: str) -> str:
        """Words a value for the evidence that a librarian reads."""
        return f"{self.name.upper()} {value}"

    def derived(self, value: str, how: Derivation, named: Reference) -> list[Derived]:
        """Returns what a title gets for a value: the thing itself, then what goes with it."""
        return []


class Headings(Vocabulary):
    """Subject headings. A value is a GND number, or the text of a heading without one."""

    can_be_derived = True

    def __init__(self, linker: Linker) -> None:
        super().__init__(GND)
        self._linker = linker

    def own(self, title: EnrichedTitle) -> dict[str, Reference]:
        return {
            value: Reference(each.label, each.gnd, each.kind)
            for each in title.enrichment.subjects
            if is_catalogued(each) and is_topical(each) and (value := each.gnd or each.label)
        }

    def is_missing(self, title: EnrichedTitle) -> bool:
        return _lacks_headings(title)

    def resolve(self, notation: str) -> str | None:
        return self._linker.link(Reference(gnd=notation), False).concept

    def parents(self, value: str) -> Collection[str]:
        relations = self._linker.relations(self._linker.authority(value))
        return [above for kind, above in relations if kind in ("broader", "generic", "instance")]

    def levels(self, value: str) -> Iterator[list[str]]:
        steps = zip(range(_STEPS_ABOVE_A_HEADING + 1), super().levels(value), strict=False)
        return (level for _, level in steps)

    def show(self, value: str) -> str:
        label = self._linker.concept(value).label
        return f"“{label}” (GND {value})" if label else f"GND {value}"

    def derived(self, value: str, how: Derivation, named: Reference) -> list[Derived]:
        is_named = named.gnd or named.label
        return [Derived(how, heading=named if is_named else Reference(gnd=gnd_number(value)))]


class AreaCodes(Vocabulary):
    """The GND's geographic area codes."""

    can_be_derived = True

    def __init__(self, areas: Areas) -> None:
        super().__init__("areas")
        self._areas = areas

    def own(self, title: EnrichedTitle) -> dict[str, Reference]:
        """The narrowest areas of its headings, if librarians gave it all of them."""
        enrichment = title.enrichment
        if not all(is_catalogued(each) or each.derivation for each in enrichment.subjects):
            return {}
        above = {self._areas.parent(code) for code in enrichment.areas}
        return {code: Reference() for code in enrichment.areas if code not in above}

    def is_missing(self, title: EnrichedTitle) -> bool:
        return _lacks_headings(title)

    def parents(self, value: str) -> Collection[str]:
        return [parent] if (parent := self._areas.parent(value)) else []

    def derived(self, value: str, how: Derivation, named: Reference) -> list[Derived]:
        return [Derived(how, area=value)]


def _lacks_headings(title: EnrichedTitle) -> bool:
    return all(each.derivation for each in title.enrichment.subjects if is_topical(each))
