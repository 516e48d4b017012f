"""Finds the part headings that a title names, among the many that may stand above it."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from itertools import groupby

from msgspec import msgpack
from msgspec.structs import replace

from enrich.enrichment.title_words import NameIndex, TitleWords
from enrich.mapping.life_dates import split_dates
from enrich.model.enrichment import Concept, Subject

_Part = tuple[int, Subject]  # after the depth of the position that gives it

_CACHED_POSITIONS = 1 << 15
_decode_parts = msgpack.Decoder(list[_Part]).decode


class IndexedParts:
    """The part headings that one position gives, indexed by their names."""

    def __init__(self, parts: list[_Part], concept: Callable[[str], Concept]) -> None:
        self._parts = parts
        self._names = NameIndex([_names(part, concept) for _, part in parts])

    def named_by(self, words: TitleWords) -> list[tuple[int, Subject, str]]:
        """Returns depth, heading and the title's words for each that the title names."""
        return [(*self._parts[number], naming) for number, naming in self._names.named_by(words)]


class PartIndexer:
    """Indexes part headings. All positions below the one that gives some share their index."""

    def __init__(self, concept: Callable[[str], Concept]) -> None:
        self._indexed = lru_cache(_CACHED_POSITIONS)(
            lambda encoded: IndexedParts(_decode_parts(encoded), concept)
        )

    def indexed(self, parts: list[_Part]) -> list[IndexedParts]:
        # By content, since a library's rules may pass different ones to each position.
        groups = groupby(parts, key=lambda part: part[1].position)
        return [self._indexed(msgpack.encode(list(group))) for _, group in groups]


def confirmed_parts(parts: Iterable[IndexedParts], texts: Sequence[str | None]) -> list[Subject]:
    """Returns the part headings that the texts name, each with the words that do.

    Those that a librarian gave come first, and then those of the nearest position.
    """
    words = TitleWords(*texts)
    named = [found for each in parts for found in each.named_by(words)]
    named.sort(key=lambda found: (found[1].machine_made, -found[0]))
    return [replace(part, machine_made=True, confirmed_by=naming) for _, part, naming in named]


def _names(part: Subject, concept: Callable[[str], Concept]) -> tuple[str, ...]:
    if part.concept and (known := concept(part.concept)).names:
        return known.names + known.variants
    return (split_dates(part.label, part.kind)[0],) if part.label else ()
