"""A thesaurus in memory, with every relation followed in both directions."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cached_property
from itertools import islice

from enrich.model.thesaurus import TermDetails
from enrich.model.tree import Position
from enrich.thesaurus import normalization

Terms = list[Position]

_PLAIN = TermDetails()


def details(term: Position) -> TermDetails:
    """What a position has as a term: its kind, relations, labels and notes."""
    return term.term or _PLAIN


def name_of(term: Position) -> str:
    """A term's wording, or else its identifier."""
    return term.label or term.id


def alphabetical(terms: Iterable[Position]) -> Terms:
    """Sorts terms alphabetically, each once."""
    distinct = {term.id: term for term in terms}
    return sorted(
        distinct.values(), key=lambda term: (normalization.sort_key(name_of(term)), term.id)
    )


def kind_of_step(narrower: Position, broader: str) -> str | None:
    """Whether the relation to a broader term is `generic` or `partitive`; None if not stated."""
    about = details(narrower)
    if broader in about.generic:
        return "generic"
    return "partitive" if broader in about.partitive else None


class Thesaurus:
    """Finds terms and follows their relations. One to a term that is gone is passed over."""

    def __init__(self, terms: Iterable[Position]) -> None:
        self.by_id = {term.id: term for term in terms}

    @cached_property
    def terms(self) -> Terms:
        """All terms, in alphabetical order."""
        return alphabetical(self.by_id.values())

    def worded(self, text: str) -> Position | None:
        """The term with this wording."""
        return self._by_wording.get(normalization.identity(text))

    def identified(self, text: str) -> Position | None:
        """The term with this identifier or URI."""
        text = normalization.tidy(text)
        return self.by_id.get(text) or self._by_uri.get(text)

    def named(self, text: str) -> Position | None:
        """The term with this wording, or else this identifier or URI."""
        return self.worded(text) or self.identified(text)

    def with_notation(self, notation: str) -> Terms:
        wanted = _notation_key(notation)
        having = (term for term in self.by_id.values() if term.notation)
        return [term for term in having if _notation_key(term.notation or "") == wanted]

    def with_words(self, text: str) -> Terms:
        """The terms that have all these words. `*` truncates a word."""
        if text.strip() == "*":
            return self.terms
        index, found = self._by_word, []
        for word, is_truncated in normalization.query_words(text):
            fitting = [each for each in index if each.startswith(word)] if is_truncated else [word]
            found.append({term for each in fitting for term in index.get(each, ())})
        exact = self.worded(text)
        return self._all(set.intersection(*found) if found else ()) + ([exact] if exact else [])

    def place_in_index(self, text: str) -> int:
        """Where such a term would stand in `terms`."""
        wanted = normalization.sort_key(text)[0]
        return bisect_left(
            self.terms, wanted, key=lambda term: normalization.sort_key(name_of(term))[0]
        )

    def offered(self, start: str, limit: int) -> Terms:
        """Completions: terms whose notation, wording or words start so."""
        key, at = _notation_key(start), self.place_in_index(start)
        noted = (x for x in self.terms if x.notation and _notation_key(x.notation).startswith(key))
        begun = normalization.sort_key(start)[0]
        following = self.terms[at : at + limit]
        found = [
            term for term in following if normalization.sort_key(name_of(term))[0].startswith(begun)
        ]
        found += islice(noted, limit)
        if len(found) < limit:
            found += alphabetical(self.with_words(start + "*"))
        return list({term.id: term for term in found}.values())[:limit]

    def broader(self, term: Position) -> Terms:
        return self._all(term.parents)

    def narrower(self, term: Position) -> Terms:
        return self._narrower.get(term.id, [])

    def related(self, term: Position) -> Terms:
        return self._all(details(term).related)

    def descriptors(self, term: Position) -> Terms:
        """Those to use for a non-descriptor. A descriptor stands for itself."""
        about = details(term)
        if about.descriptor:
            return [term]
        return [each for each in self._all(about.use) if details(each).descriptor]

    def synonyms(self, term: Position) -> Terms:
        """The non-descriptors that refer to a descriptor."""
        return self._synonyms.get(term.id, [])

    def homonymous_labels(self, term: Position) -> list[str]:
        """Its labels that cannot be non-descriptors, as another descriptor is worded so."""
        labels = sorted({label.value for label in details(term).labels})
        holders = ((label, self.worded(label)) for label in labels)
        return [label for label, by in holders if by and by is not term and details(by).descriptor]

    def above(self, term: Position) -> Terms:
        """A term and all its ancestors."""
        return _reached(term, self.broader)

    def subtree(self, term: Position) -> Terms:
        """A term and all its descendants."""
        return _reached(term, self.narrower)

    @cached_property
    def top_terms(self) -> Terms:
        return alphabetical(
            x for x in self.by_id.values() if details(x).descriptor and not x.parents
        )

    def _all(self, identifiers: Iterable[str]) -> Terms:
        return [self.by_id[each] for each in identifiers if each in self.by_id]

    @cached_property
    def _by_wording(self) -> dict[str, Position]:
        descriptors_last = sorted(self.by_id.values(), key=lambda term: details(term).descriptor)
        return {name_of(term).lower(): term for term in descriptors_last}

    @cached_property
    def _by_uri(self) -> dict[str, Position]:
        return {term.uri: term for term in self.by_id.values() if term.uri}

    @cached_property
    def _by_word(self) -> dict[str, list[str]]:
        index = defaultdict(list)
        for term in self.by_id.values():
            for word in normalization.words(name_of(term)):
                index[word].append(term.id)
        return dict(index)

    @cached_property
    def _narrower(self) -> dict[str, Terms]:
        return self._reversed(lambda term: term.parents)

    @cached_property
    def _synonyms(self) -> dict[str, Terms]:
        return self._reversed(lambda term: details(term).use)

    def _reversed(self, targets: Callable[[Position], Iterable[str]]) -> dict[str, Terms]:
        found = defaultdict(list)
        for term in self.by_id.values():
            for target in targets(term):
                found[target].append(term)
        return dict(found)


def _reached(start: Position, step: Callable[[Position], Terms]) -> Terms:
    found, seen = [start], {start.id}
    for term in found:
        for other in step(term):
            if other.id not in seen:
                seen.add(other.id)
                found.append(other)
    return found


def _notation_key(notation: str) -> str:
    return normalization.identity(notation).replace(" ", "")
