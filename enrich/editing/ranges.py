"""Reads, compares and proposes the ranges of one tree."""

import re
from collections.abc import Iterable

from enrich.catalog.trees import StoredTree, TreeTable
from enrich.editing.messages import EditRefusedError
from enrich.model.title import Title
from enrich.model.tree import Position
from enrich.trees import keys
from enrich.trees.notation import Grammar, Span, tidy
from enrich.trees.placer import Placer

_BEFORE_AN_END = re.compile(r"-+|\.{2,3}|…| bis | to ")


class Ranges:
    def __init__(self, trees: TreeTable, tree: StoredTree) -> None:
        self._trees, self._tree = trees, tree
        self._grammar = Grammar(tree.profile)
        self._marks = Placer([], tree.profile)

    def checked(self, text: str, position: Position) -> str:
        span = self._grammar.span(text)
        if span is None:
            raise EditRefusedError(
                "range",
                "cannot read the range “%(text)s”; this tree writes one like %(example)s",
                text=text,
                example=position.notation if self._span(position) else self._example(),
            )
        if span.inverted:
            raise EditRefusedError("range", "the range “%(text)s” ends before it starts", text=text)
        return text

    def holds(self, outer: Position, inner: Position) -> bool:
        wide, narrow = self._bounds(outer), self._bounds(inner)
        return bool(wide and narrow and wide[0] <= narrow[0] and narrow[1] <= wide[1])

    def encloses(self, outer: Position, inner: Position) -> bool:
        """Tells whether it holds the other, and more."""
        return self.holds(outer, inner) and not self.holds(inner, outer)

    def meet(self, one: Position, other: Position) -> bool:
        first, second = self._bounds(one), self._bounds(other)
        return bool(first and second and first[0] < second[1] and second[0] < first[1])

    def is_range(self, position: Position) -> bool:
        return bool((span := self._span(position)) and span.end)

    def narrowest_around(self, position: Position, start: str | None = None) -> str | None:
        """Walks down from `start`, as far as a range holds this position's."""
        while True:
            children = self._trees.children(self._tree.name, start)
            around = [c for c in children if c.id != position.id and self.encloses(c, position)]
            if not around:
                return start
            start = min(around, key=lambda each: keys.width(*self._bounds(each) or ("", ""))).id

    def marks_of(self, title: Title) -> list[str]:
        """The base marks of the title's copies, and its notations, as far as they are readable."""
        schemes = self._tree.profile.placing.notations
        texts = [copy.mark for copy in self._marks.copies_of(title)]
        if not (found := self._readable(texts)):
            found = self._readable(each.text for each in title.notations if each.scheme in schemes)
        return found

    def sort_key(self, mark: str | None) -> str:
        return next(map(self._grammar.key, self._readable([mark])), None) or ""

    def around(self, notations: Iterable[str]) -> str | None:
        """The narrowest range that holds all these marks and ranges, if it can be written."""
        spans = [(span, text) for text in notations if (span := self._grammar.span(text))]
        if not spans or any(span.inverted or span.open for span, _ in spans):
            return None
        first = min((span for span, _ in spans), key=lambda span: span.start)
        last, text = max(spans, key=lambda pair: pair[0].end or pair[0].start)
        end = last.end or last.start
        if first.start == end:
            return first.text
        if last.end and last.start == first.start:
            return text
        tail = _BEFORE_AN_END.split(tidy(text))[-1].strip() if last.end else last.text
        dash = "–" if "–" in self._example() else "-"
        proposal = f"{first.text} {dash} {tail}"
        span = self._grammar.span(proposal)
        return proposal if span and (span.start, span.end) == (first.start, end) else None

    def _readable(self, texts: Iterable[str | None]) -> list[str]:
        return [spelt[0] for text in texts if text and (spelt := self._marks.notation_of(text))]

    def _span(self, position: Position) -> Span | None:
        span = self._grammar.span(position.notation) if position.notation else None
        return None if span is None or span.inverted else span

    def _bounds(self, position: Position) -> tuple[str, str] | None:
        span = self._span(position)
        return self._grammar.bounds(span, prefix=self._tree.profile.prefix) if span else None

    def _example(self) -> str:
        tops = self._trees.children(self._tree.name, None)[:20]
        near = [*tops, *(c for top in tops for c in self._trees.children(self._tree.name, top.id))]
        best = max(filter(self._span, near), key=self.is_range, default=None)
        return (best and best.notation) or "A 1 - A 99"
