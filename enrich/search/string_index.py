"""Browses a string index. The work depends on the length of the page, not of the index."""

import base64
import heapq
from collections.abc import Iterator, Sequence
from itertools import chain, groupby, islice
from typing import NamedTuple

from tantivy import Query

from enrich.errors import QueryError
from enrich.search.collation import loose_key, other_spellings, sort_key
from enrich.search.index_reader import IndexSearcher
from enrich.search.protocols import StringRows
from enrich.search.query_parser import check_length
from enrich.search.request import IndexEntry, IndexPage
from enrich.search.string_entries import END, SPELLING, entry_code

_LAST = "\U0010ffff"
_SPELLINGS_TRIED = 200


class _Found(NamedTuple):
    place: str  # sort key, END, text
    entry: IndexEntry


class StringIndex:
    """One alphabetical index of whole strings, such as titles or names."""

    def __init__(
        self,
        strings: StringRows,
        documents: IndexSearcher,
        starts: Sequence[str],
        qualifier_level: bool,
        among: Query | None = None,
    ) -> None:
        """`starts` are those of its rows: one for titles, one for each tree for positions."""
        self._strings, self._documents, self._starts = strings, documents, starts
        self._qualifier_level = qualifier_level
        self._among = among

    def page(self, start: str, limit: int, before: int = 0, cursor: str | None = None) -> IndexPage:
        """Returns `limit` entries, up to `before` of them from before the place asked for."""
        check_length(start)
        place, elsewhere = (_place_of(cursor), []) if cursor else self._locate(start)
        earlier = list(islice(self._from(place, backwards=True), min(before, limit) + limit))
        shown = earlier[: max(0, min(before, limit - 1))]
        earlier = earlier[len(shown) :][:limit]
        following = (found for found in self._from(place) if found not in elsewhere)
        entries = [*reversed(shown), *islice(chain(elsewhere, following), limit + 1 - len(shown))]
        return IndexPage(
            [found.entry for found in entries[:limit]],
            len(shown),
            _cursor(earlier[-1].place) if earlier else None,
            _cursor(entries[limit].place) if entries[limit:] else None,
        )

    def codes_of(self, text: str) -> list[str]:
        """Returns the codes of the entry with exactly this text."""
        places = self._starting(f"{self._key(text)}{END}{text}{END}")
        return [entry_code(start, text) for start in self._starts[:1]] + self._codes(places)

    def codes_like(self, text: str) -> list[str]:
        """Returns the codes of the entries that this text is a spelling of."""
        keys = {self._key(text), *self._keys_spelt(loose_key(text) + END)} - {""}
        return [code for key in keys for code in self._codes(self._starting(key + END))]

    def _key(self, text: str) -> str:
        return sort_key(text, qualifier_level=self._qualifier_level)

    def _locate(self, start: str) -> tuple[str, list[_Found]]:
        """Where the list begins, and the entries that are spelt like this but sort elsewhere."""
        key, spelling = self._key(start), loose_key(start)
        if not spelling:
            return key, []
        first = next(self._from(key), None)
        spelt = [found for each in self._keys_spelt(spelling + END) for found in self._at(each)]
        # Mueller sorts with Müller, but "muller" is no spelling of it.
        spelt = [
            found
            for found in spelt
            if other_spellings(text := found.entry.text)
            or not found.place.startswith(self._key(text) + END)
        ]
        if first and first.place.startswith(key + END):
            return key, [found for found in spelt if not found.place.startswith(key + END)]
        if spelt:
            return spelt[0].place, spelt
        if not (first and first.place.startswith(key)):
            return next((each for each in self._keys_spelt(spelling) if self._at(each)), key), []
        return key, []

    def _keys_spelt(self, beginning: str) -> list[str]:
        rows = islice(self._rows(beginning, beginning + _LAST, SPELLING), _SPELLINGS_TRIED)
        return list(dict.fromkeys(row.partition(END)[2] for row in rows))

    def _at(self, key: str) -> list[_Found]:
        return list(self._entries(self._starting(key + END)))

    def _from(self, place: str, *, backwards: bool = False) -> Iterator[_Found]:
        if backwards:
            return self._entries(self._rows("", place, backwards=True))
        return self._entries(self._rows(place, _LAST))

    def _starting(self, beginning: str) -> Iterator[str]:
        return self._rows(beginning, beginning + _LAST)

    def _rows(
        self, low: str, high: str, kind: str = "", *, backwards: bool = False
    ) -> Iterator[str]:
        sources = [
            self._strings.between(kind + start, low, high, backwards=backwards)
            for start in self._starts
        ]
        return iter(heapq.merge(*sources, reverse=backwards))

    def _entries(self, rows: Iterator[str]) -> Iterator[_Found]:
        for (key, text), its_rows in groupby(rows, lambda row: row.split(END)[:2]):
            if count := self._documents.count_having(self._codes(its_rows), self._among):
                yield _Found(key + END + text, IndexEntry(text, count))

    def _codes(self, rows: Iterator[str]) -> list[str]:
        parts = (row.split(END) for row in rows)
        return [part[2] if part[2:] else entry_code(self._starts[0], part[1]) for part in parts]


def _cursor(place: str) -> str:
    return base64.urlsafe_b64encode(place.encode()[:600]).decode()


def _place_of(cursor: str) -> str:
    try:
        return base64.urlsafe_b64decode(cursor).decode(errors="ignore")
    except ValueError as error:
        raise QueryError("this is no place in an index; start from a word instead") from error
