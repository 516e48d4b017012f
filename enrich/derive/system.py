"""A system describes a title's subject: by classes, by headings or by areas."""

from collections.abc import Callable, Collection, Iterator

from enrich.catalog import Catalog
from enrich.catalog.writer import CatalogWriter
from enrich.enrichment.areas import Areas
from enrich.enrichment.linker import Linker
from enrich.identifiers import gnd_number
from enrich.model.concordance import GND
from enrich.model.decisions import Derivation, Derived
from enrich.model.enrichment import EnrichedTitle, Subject
from enrich.model.title import Reference
from enrich.suggest.features import is_catalogued
from enrich.trees.notation import tidy

Tables = Catalog | CatalogWriter
Levels = Callable[[str], Iterator[list[str]]]

# Further up, a heading's broader terms say little about a book.
_STEPS_ABOVE_A_HEADING = 2


class System:
    """Classes of a scheme of which nothing is known but their notations."""

    can_be_derived = False

    def __init__(self, name: str) -> None:
        self.name = name

    def own(self, title: EnrichedTitle) -> dict[str, Reference]:
        """What librarians gave the title: nothing that a tree or a program added."""
        return {
            tidy(each.notation): Reference(each.label)
            for each in title.enrichment.classes
            if each.scheme == self.name and each.notation and is_catalogued(each)
        }

    def is_missing(self, title: EnrichedTitle) -> bool:
        return all(c.derivation for c in title.enrichment.classes if c.scheme == self.name)

    def resolve(self, notation: str) -> str | None:
        """The value that a concordance means; None if this system has no such."""
        return notation

    def parents(self, value: str) -> Collection[str]:
        return ()

    def levels(self, value: str) -> Iterator[list[str]]:
        """The value, then its parents, then theirs."""
        level, seen = [value], {value}
        while level:
            yield level
            level = sorted({above for each in level for above in self.parents(each)} - seen)
            seen.update(level)

    def levels_among(self, values: Collection[str]) -> Levels:
        """As `levels`. Where ranges make the hierarchy, only these values come."""
        return self.levels

    def holds(self, outer: str, inner: str) -> bool:
        return any(outer in level for level in self.levels(inner))

    def show(self, value: str) -> str:
        return f"{self.name.upper()} {value}"

    def derived(self, value: str, how: Derivation, named: Reference) -> list[Derived]:
        """What the title gets: the thing itself, then what goes with it."""
        return []


class Headings(System):
    """A value is a GND number, or the text of a heading without one."""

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
        return all(each.derivation for each in title.enrichment.subjects if is_topical(each))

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


class AreaCodes(System):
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
        return all(each.derivation for each in title.enrichment.subjects if is_topical(each))

    def parents(self, value: str) -> Collection[str]:
        return [parent] if (parent := self._areas.parent(value)) else []

    def derived(self, value: str, how: Derivation, named: Reference) -> list[Derived]:
        return [Derived(how, area=value)]


def is_topical(subject: Subject) -> bool:
    """A form belongs to one edition, and a time says nothing outside its chain."""
    return subject.kind not in ("form", "time")
