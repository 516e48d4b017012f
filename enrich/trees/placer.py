"""From a title's shelf marks and notations to its positions."""

import re
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from typing import Literal
from urllib.parse import unquote

from msgspec import msgpack

from enrich.model.title import Class, Copy, Notation, Title
from enrich.model.tree import Placed, Position, Unplaced
from enrich.trees import keys
from enrich.trees.interval_map import NOWHERE
from enrich.trees.notation import LONGEST_NOTATION, Grammar, Span, tidy
from enrich.trees.profile import Profile
from enrich.trees.shelf_index import ShelfIndex, plain_uri

By = Literal["mark", "notation"]
Outcome = Placed | Unplaced

_NO_MARK = Unplaced("no-mark")
_TELLING = {"not-linked": 0, "gap": 1, "unreadable-mark": 2, "no-mark": 3}
_NAME = re.compile(r"(?:[ /][^\W\d_]+\.?)+")
_WEB = ("http://", "https://")


class Placer:
    """Places titles in one tree. It keeps no labels or headings, and can be stored."""

    LAYOUT = 3  # raise it when `Layout` or the sort keys change

    def __init__(self, positions: Sequence[Position], profile: Profile) -> None:
        self._profile = profile
        self._rules = rules = profile.placing
        self._grammar = Grammar(profile)
        self._owners = {_library(name) for name in (profile.owner or "").split(",") if name.strip()}
        self._addition = re.compile(rules.addition, re.VERBOSE) if rules.addition else None
        self._uri_patterns = [re.compile(pattern, re.VERBOSE) for pattern in rules.uri_patterns]
        self._use(ShelfIndex.of(positions, profile))

    def to_bytes(self) -> bytes:
        return msgpack.encode(self.layout)

    @classmethod
    def from_bytes(cls, data: bytes, profile: Profile) -> "Placer":
        self = cls([], profile)
        self._use(msgpack.decode(data, type=ShelfIndex))
        return self

    def patch(
        self, positions: Sequence[Position], edited: Collection[str], windows: Sequence[keys.Window]
    ) -> None:
        """Updates the placer after edits; `ShelfIndex.patch` says what it needs."""
        self.layout.patch(positions, self._profile, edited, windows)
        self._use(self.layout)

    def place(self, title: Title, extra: Sequence[str] = ()) -> list[Placed] | Unplaced:
        """The title's positions, or why it has none. `extra` are further notations of it."""
        return combined(self.outcomes(title, extra))

    def outcomes(self, title: Title, extra: Sequence[str] = ()) -> list[Outcome]:
        """Where each of its classes, notations and shelf marks falls."""
        rules = self._rules
        outcomes = [self._by_class(one) for one in title.classes] if title.classes else []
        copies, notations = self._owned(title)
        by_mark = [self.locate(c.mark) for c in copies if c.mark] if rules.shelf_marks else []
        for notation in notations:
            if notation.scheme in rules.notations and not (
                notation.derived and any(map(_is_readable, by_mark))
            ):
                outcomes.append(self._by_notation(notation))
        for text in extra:
            outcomes.append(self.locate(text, "notation"))
        return outcomes + by_mark

    def locate(self, text: str, by: By = "mark") -> Outcome:
        """Where one shelf mark, notation or position URI falls."""
        value = tidy(text)
        if not value:
            return _NO_MARK
        if value.startswith(_WEB):
            return self._by_uri(value)
        if self._spelt and (number := self._spelt.get(value.casefold())) is not None:
            return self._at(number, by, text)
        if "-" in value and (by == "notation" or " - " in value):
            span = self._grammar.span(value)
            if span and span.end and not span.inverted:
                number = self._with_range(span)
                # Otherwise the profile's pattern tells whether the dash starts a volume.
                if number != NOWHERE or self._addition:
                    return self._at(number, by, text)
        base = self._grammar.base(value, is_mark=by == "mark" and self._rules.shelf_marks)
        key = self._grammar.key(base) if base else None
        named = None
        if base and self._addition and key not in self._singles:
            for start, shorter in self._before_additions(base, self._addition):
                if self._grammar.is_subject(shorter):
                    # Only a name may follow letters alone: `NR 6x00` does not belong to `NR`.
                    if not _NAME.fullmatch(base, len(start)):
                        continue
                    if " " in start and not named:
                        named = shorter
                elif shorter in self._singles:
                    number = self._spelt.get(start.casefold(), self._singles[shorter])
                    return self._at(number, by, text)
                key = key or shorter
        if key is None:
            return _NO_MARK if self._rules.skip_unreadable else Unplaced("unreadable-mark", text)
        outcome = self._by_key(key, by, text)
        # `Päd C Kla` is a book at `Päd C`, even where `Päd C 100` divides that.
        if named in self._singles and isinstance(outcome, Unplaced) and outcome.reason == "gap":
            return self._at(self._singles[named], by, text)
        return outcome

    def notation_of(self, text: str) -> tuple[str, str] | None:
        """A shelf mark's base mark and its zero-padded form, or None if it is unreadable."""
        base = self._grammar.base(tidy(text))
        return self._grammar.spellings(base) if base else None

    def copies_of(self, title: Title) -> list[Copy]:
        """The copies of the library that owns the tree."""
        return self._owned(title)[0]

    def _use(self, layout: ShelfIndex) -> None:
        self.layout, self._ids, self._shelves = layout, layout.ids, layout.shelves
        self._uris, self._singles = layout.uris, layout.singles
        self._spelt = layout.irregular | layout.variants
        vars(self).pop("_numbers", None)

    def _owned(self, title: Title) -> tuple[list[Copy], list[Notation]]:
        copies, notations = title.copies, title.notations
        if owners := self._owners:
            copies = [c for c in copies if not c.library or _library(c.library) in owners]
            notations = [n for n in notations if not n.library or _library(n.library) in owners]
            return copies, notations
        names = [copy.library for copy in copies] + [one.library for one in notations]
        if len({_library(name) for name in names if name}) < 2:
            return copies, notations
        # Without a named owner, there is no telling which of several libraries is meant.
        return [c for c in copies if not c.library], [n for n in notations if not n.library]

    def _by_class(self, one: Class) -> Outcome:
        if one.scheme not in self._rules.classes:
            number = self._uris.get(plain_uri(one.uri)) if one.uri and self._uris else None
            return _NO_MARK if number is None else self._at(number, "notation", one.uri or "")
        outcome = self._by_uri(one.uri) if one.uri else _NO_MARK
        if isinstance(outcome, Unplaced) and outcome.reason == "no-mark" and one.notation:
            return self.locate(one.notation, "notation")
        return outcome

    def _by_notation(self, notation: Notation) -> Outcome:
        """The text decides, as a link from an earlier export may be out of date."""
        by: By = "mark" if notation.derived else "notation"
        outcome = self.locate(notation.text, by) if notation.text else _NO_MARK
        if _is_readable(outcome) or not notation.link:
            return outcome
        text = notation.text or notation.link
        number = self._numbers.get(notation.link)
        return Unplaced("gap", text) if number is None else self._at(number, by, text)

    def _by_uri(self, uri: str) -> Outcome:
        number = self._uris.get(plain_uri(uri))
        if number is not None:
            return self._at(number, "notation", uri)
        for pattern in self._uri_patterns:
            if match := pattern.fullmatch(unquote(uri.strip())):
                span = self._grammar.span(match["notation"])
                if span and span.end:
                    return self._at(self._with_range(span), "notation", uri)
                return self._by_key(span.start, "notation", uri) if span else Unplaced("gap", uri)
        return _NO_MARK

    def _by_key(self, key: str, by: By, text: str) -> Outcome:
        shelves = self._shelves
        stretch = shelves.stretch(key)
        if self._rules.exact and key not in self._singles:
            number = NOWHERE
        else:
            number = shelves.holders[stretch]
        if number != NOWHERE:
            if others := shelves.also_in[stretch]:
                return Placed(self._ids[number], by, text, tuple(self._ids[n] for n in others))
            return Placed(self._ids[number], by, text)
        enclosing = shelves.enclosing[stretch]
        if enclosing != NOWHERE and self._rules.enclosing:
            return Placed(self._ids[enclosing], by, text)
        if enclosing in self.layout.unlinked and enclosing not in self.layout.divided:
            return Unplaced("not-linked", text, self._ids[enclosing])
        inside = (
            number
            for number in shelves.neighbours(key)
            if enclosing == NOWHERE or enclosing in self.layout.ancestors(number)
        )
        nearest = next(inside, enclosing)
        return Unplaced("gap", text, None if nearest == NOWHERE else self._ids[nearest])

    def _before_additions(self, value: str, addition: re.Pattern[str]) -> Iterator[tuple[str, str]]:
        """The notations that a value starts with, and their keys, the longest first."""
        cuts = [match.start() for match in addition.finditer(value, 0, LONGEST_NOTATION)]
        for cut in reversed(cuts):
            start = value[:cut].rstrip()
            if key := self._grammar.key(start):
                yield start, key

    def _with_range(self, span: Span) -> int:
        return self._shelves.with_bounds(*self._grammar.bounds(span, prefix=False))

    def _at(self, number: int, by: By, text: str) -> Outcome:
        if number == NOWHERE:
            return Unplaced("gap", text)
        if number not in self.layout.unlinked or self._rules.enclosing:
            return Placed(self._ids[number], by, text)
        return Unplaced("not-linked", text, self._ids[number])

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {id: number for number, id in enumerate(self._ids)}


def combined(outcomes: list[Outcome]) -> list[Placed] | Unplaced:
    """Joins a title's outcomes: each position once, as first met, or else the best reason."""
    if len(outcomes) == 1:
        return outcomes[0] if isinstance(outcomes[0], Unplaced) else [outcomes[0]]
    placed: dict[str, Placed] = {}
    reason = _NO_MARK
    for outcome in outcomes:
        if isinstance(outcome, Unplaced):
            if _TELLING[outcome.reason] < _TELLING[reason.reason]:
                reason = outcome
        elif placed.setdefault(outcome.position, outcome).by == "mark" != outcome.by:
            placed[outcome.position] = outcome
    return list(placed.values()) or reason


def _is_readable(outcome: Outcome) -> bool:
    return isinstance(outcome, Placed) or outcome.reason in ("gap", "not-linked")


def _library(name: str) -> str:
    return name.strip().lstrip("0").casefold()
