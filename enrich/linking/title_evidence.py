"""What the catalogued titles say about a tree's positions: their headings and BK classes."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import chain
from sys import intern
from typing import NamedTuple

from enrich.enrichment.linker import Linker
from enrich.enrichment.title_words import TitleWords, name_keys
from enrich.model.enrichment import EnrichedTitle
from enrich.suggest.features import is_catalogued
from enrich.suggest.schemes import sound_positions

_CACHED = 64
_FEWEST_FOR_WHOLE, _FEWEST_FOR_PART = 3, 2
# How many titles at a position it takes to outweigh what the whole tree says of a heading.
_WEIGHT_OF_TREE = 4


class Share(NamedTuple):
    """How many of some titles have a heading or class, and the rate to expect of further ones."""

    having: int
    among: int
    rate: float


class TitleCounts:
    """How many of the titles at and below each position have each value."""

    def __init__(self) -> None:
        self.values: list[tuple[str, ...]] = []  # by title
        self.within: dict[str, list[int]] = defaultdict(list)
        self.total: Counter[str] = Counter()
        self.at = lru_cache(_CACHED)(self._at)

    def add(self, values: Iterable[str], positions: Iterable[str]) -> None:
        for position in positions:
            self.within[position].append(len(self.values))
        self.values.append(tuple(map(intern, values)))
        self.total.update(self.values[-1])

    def size(self, position: str) -> int:
        return len(self.within.get(position, ()))

    def _at(self, position: str) -> Counter[str]:
        return self.counted(self.within.get(position, ()))

    def counted(self, titles: Iterable[int]) -> Counter[str]:
        return Counter(chain.from_iterable(self.values[number] for number in titles))

    def shared(self, position: str, children: Iterable[str]) -> Iterator[tuple[str, Share]]:
        """Yields what most titles have. One large branch must not decide for its siblings."""
        size = self.size(position)
        least = max(_FEWEST_FOR_WHOLE, size / 2)
        if common := [pair for pair in self.at(position).items() if pair[1] >= least]:
            largest = max((self.within.get(each, []) for each in children), key=len, default=[])
            rest = set(self.within[position]).difference(largest)
            in_rest = self.counted(rest)
            for value, count in common:
                rate = min(count / (size + 2), (in_rest[value] + 1) / (len(rest) + 2))
                if in_rest[value] and rate >= 0.5:
                    yield value, Share(count, size, rate)


class TitleEvidence:
    """Counts what librarians gave the titles. What a tree or a program added is no evidence."""

    def __init__(
        self, titles: Iterable[EnrichedTitle], tree: str, lineages: dict[str, frozenset[str]]
    ) -> None:
        """`lineages` gives each position with all those above it."""
        self.reach: Counter[str] = Counter()  # all titles at and below a position
        self.use: Counter[str] = Counter()  # titles of the whole catalog, by heading
        self.labels: dict[str, str] = {}
        self.forms: Counter[str] = Counter()  # those of `use` that have the heading as their form
        self.headings, self.classes = TitleCounts(), TitleCounts()
        self.named = TitleCounts()  # the headings that the titles of `headings` name
        self.confirmed = TitleCounts()  # those that they name and have
        self.only: Counter[str] = Counter()  # titles of `headings` that stand nowhere else
        self._texts: list[tuple[str | None, ...]] = []
        self._at: dict[str, list[int]] = defaultdict(list)
        for title in titles:
            self._count(title, tree, lineages)

    def _count(self, title: EnrichedTitle, tree: str, lineages: dict[str, frozenset[str]]) -> None:
        enrichment = title.enrichment
        own = {s.gnd: s for s in enrichment.subjects if s.gnd and is_catalogued(s)}
        self.use.update(own.keys())
        self.forms.update(gnd for gnd, each in own.items() if each.kind == "form")
        self.labels.update((gnd, each.label) for gnd, each in own.items() if each.label)
        for placement in enrichment.placements:
            if placement.tree == tree:
                self.reach.update(placement.within)
        positions = [each for each in sound_positions(title, tree) if each in lineages]
        within = frozenset().union(*(lineages[each] for each in positions))
        if own and within:
            for position in set(positions):
                self._at[position].append(len(self._texts))
            self._texts.append((title.title, *title.description.values.get("subtitle", ())))
            self.headings.add(own, within)
            self.only.update(within.intersection(*(lineages[each] for each in positions)))
        classes = {c.notation for c in enrichment.classes if c.scheme == "bk" and is_catalogued(c)}
        if within and any(classes):
            self.classes.add(filter(None, classes), within)

    def find_names(self, linker: Linker) -> Iterator[None]:
        """Finds which headings each title names, and yields after each title."""
        names: dict[str, list[str]] = {}
        index: dict[str, list[tuple[frozenset[str], str]]] = defaultdict(list)
        for gnd in self.headings.total:
            authority = linker.authority(gnd)
            names[gnd] = [authority.label or self.labels.get(gnd, ""), *authority.variants]
            for keys in filter(None, set(map(name_keys, names[gnd]))):
                index[max(sorted(keys), key=len)].append((keys, gnd))
        self.named.within = self.confirmed.within = self.headings.within
        for texts, own in zip(self._texts, self.headings.values, strict=True):
            words = TitleWords(*texts)
            held = words.keys
            likely = {gnd for key in held for keys, gnd in index.get(key, ()) if keys <= held}
            named = [gnd for gnd in likely if words.naming(names[gnd])]
            self.named.add(named, ())
            self.confirmed.add((gnd for gnd in named if gnd in own), ())
            yield None

    def parts(self, position: str, parent: str | None) -> list[str]:
        """Returns the headings that several titles at the position itself have.

        One will do, if it names the heading and a title beside the position has it too.
        """
        titles = self._at.get(position, ())
        confirmed = self.confirmed.counted(titles)
        beside = self.headings.at(parent) if parent and confirmed else Counter()
        return [
            gnd
            for gnd, count in self.headings.counted(titles).items()
            if count >= _FEWEST_FOR_PART or (confirmed[gnd] and beside[gnd] >= _FEWEST_FOR_PART)
        ]

    def agreement(self, position: str, gnd: str) -> Share:
        """Of the titles at and below the position that name the heading, how many have it."""
        having, among = self.confirmed.at(position)[gnd], self.named.at(position)[gnd]
        elsewhere = (self.confirmed.total[gnd] - having + 0.5) / (self.named.total[gnd] - among + 2)
        rate = (having + elsewhere * _WEIGHT_OF_TREE) / (among + _WEIGHT_OF_TREE)
        return Share(having, among, rate)
