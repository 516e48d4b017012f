"""All that placing needs to know of a tree. It can be stored, and redone in parts."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from urllib.parse import unquote

from msgspec import Struct, field

from enrich.model.tree import Position
from enrich.trees import keys
from enrich.trees.interval_map import NOWHERE, Interval, IntervalMap
from enrich.trees.notation import Grammar, Span, tidy
from enrich.trees.profile import Profile

_Read = list[tuple[int, str, Span | None]]  # a position's number, its notation, and how that reads


class ShelfIndex(Struct):
    """A tree's positions, by number, with the intervals that they hold.

    The number of a deleted position stays, without an identifier.
    """

    ids: list[str] = []
    parents: list[int] = []
    unlinked: set[int] = set()
    divided: set[int] = set()
    uris: dict[str, int] = {}
    sharing_uris: set[str] = set()  # of those with one URI, the last in the tree has it
    singles: dict[str, int] = {}  # by key, if the profile asks for them
    # Notations that their key does not find: irregular ones, and `1.05` beside `1.5`.
    irregular: dict[str, int] = {}
    variants: dict[str, int] = {}
    shelves: IntervalMap = field(default_factory=IntervalMap)
    has_other_notations: bool = False

    @classmethod
    def of(cls, positions: Sequence[Position], profile: Profile) -> "ShelfIndex":
        uris = {each.id: plain_uri(each.uri) for each in positions if each.uri}
        counts = Counter(uris.values())
        self = cls(sharing_uris={id for id, uri in uris.items() if counts[uri] > 1})
        self.patch(positions, profile, (), [keys.EVERYWHERE])
        return self

    def patch(
        self,
        positions: Sequence[Position],
        profile: Profile,
        edited: Collection[str],
        windows: Sequence[keys.Window],
    ) -> None:
        """Redoes the windows, outside which no interval has changed. No URI may be new.

        `positions` is a part of the tree, in its order: the edited ones that are left, the
        irregular ones, those that share a URI, those that meet a window, all below the open
        ones among these, and the ancestors of them all.
        """
        numbers = self._number(positions, edited)
        self.uris.update((plain_uri(each.uri), numbers[each.id]) for each in positions if each.uri)
        grammar = Grammar(profile)
        read: _Read = [
            (numbers[each.id], notation, grammar.span(notation))
            for each in positions
            for notation in (each.notation, *each.other_notations)
            if notation
        ]
        self.has_other_notations |= any(each.other_notations for each in positions)
        self._name(read, profile, {numbers[id] for id in edited if id in numbers}, windows)
        shelves = IntervalMap.of(self._intervals(read, grammar, profile), self._overlaps)
        for window in windows:
            self.shelves.take(shelves, window)

    def ancestors(self, number: int) -> Iterator[int]:
        while (number := self.parents[number]) != NOWHERE:
            yield number

    def _number(self, positions: Sequence[Position], edited: Collection[str]) -> dict[str, int]:
        present = {position.id for position in positions}
        wanted = present.union(edited)
        numbers = {id: number for number, id in enumerate(self.ids) if id in wanted}
        if gone := {numbers[id] for id in numbers.keys() - present}:
            self.uris = _without(self.uris, gone)
        for number in gone:
            self.ids[number], self.parents[number] = "", NOWHERE
        for position in positions:
            if numbers.setdefault(position.id, len(self.ids)) == len(self.ids):
                self.ids.append(position.id)
                self.parents.append(NOWHERE)
        for position in positions:
            self.parents[numbers[position.id]] = numbers.get(position.parent or "", NOWHERE)
        self.unlinked.difference_update(numbers.values())
        self.unlinked.update(numbers[each.id] for each in positions if not each.holds_titles)
        self.divided = set(self.parents)
        return numbers

    def _name(
        self, read: _Read, profile: Profile, edited: set[int], windows: Sequence[keys.Window]
    ) -> None:
        """Of several positions with one notation, the first in the tree has it."""
        self.irregular, redone = {}, set(edited)
        firsts: dict[str, tuple[int, str]] = {}
        variants: dict[str, int] = {}
        for number, notation, span in read:
            if span is None or span.inverted or span.open:
                self.irregular.setdefault(tidy(notation).casefold(), number)
            elif span.end is None and any(low <= span.start <= high for low, high in windows):
                redone.add(number)
                text = span.text.casefold()
                if firsts.setdefault(span.start, (number, text))[1] != text:
                    variants.setdefault(text, number)
        self.variants = _without(self.variants, redone) | variants
        if profile.placing.exact or profile.placing.addition:
            self.singles = _without(self.singles, redone)
            self.singles.update((key, number) for key, (number, _) in firsts.items())

    def _intervals(self, read: _Read, grammar: Grammar, profile: Profile) -> list[Interval]:
        intervals: list[Interval] = []
        open_ranges: dict[int, int] = {}
        for number, _, span in read:
            if span is None or span.inverted:
                continue
            low, high = grammar.bounds(span, prefix=profile.prefix)
            ancestors = list(self.ancestors(number))
            depth = len(ancestors)
            # A range without an end reaches as far as the positions below it.
            for at in (open_ranges[above] for above in ancestors if above in open_ranges):
                intervals[at] = intervals[at]._replace(high=max(intervals[at].high, high))
            if span.open:
                open_ranges[number] = len(intervals)
            holds = number not in self.unlinked
            is_divided_subject = span.end is None and span.subject and number in self.divided
            if is_divided_subject and not profile.placing.under_divided_subject:
                intervals.append(Interval(low, low + keys.ITSELF, number, depth, holds))
                holds = False
            intervals.append(Interval(low, high, number, depth, holds))
        return intervals

    def _overlaps(self, holder: int, wider: list[int]) -> list[int]:
        # Where every position takes titles, those above one hold its titles as a matter of course.
        if self.unlinked:
            return wider
        above = set(self.ancestors(holder))
        return [number for number in wider if number not in above]


def plain_uri(uri: str) -> str:
    """A URI as it is compared: unescaped, and without http: or https:."""
    return unquote(uri.strip()).removeprefix("https:").removeprefix("http:")


def _without(names: dict[str, int], numbers: set[int]) -> dict[str, int]:
    return {name: number for name, number in names.items() if number not in numbers}
