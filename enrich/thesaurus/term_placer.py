"""From the terms that a title's record names to the descriptors that it is linked to."""

from collections.abc import Iterable, Sequence

from enrich.model.title import Title
from enrich.model.tree import Placed, Position, Unplaced
from enrich.thesaurus.normalization import identity
from enrich.thesaurus.terms import Thesaurus, details


class TermPlacer:
    """Links titles to descriptors, as Placer places them in a classification."""

    def __init__(self, terms: Sequence[Position]) -> None:
        self._thesaurus = Thesaurus(terms)
        self._former = {identity(old): term for term in terms for old in details(term).former}

    def outcomes(self, title: Title, named: Sequence[str] = ()) -> list[Placed | Unplaced]:
        """For each term that the title's record names, its descriptor or why it has none."""
        return [self._locate(text) for text in named]

    def term(self, text: str) -> Position | None:
        """The term that a record names. A former wording counts, as records are not corrected."""
        return self._former.get(identity(text)) or self._thesaurus.named(text)

    def _locate(self, text: str) -> Placed | Unplaced:
        found = self.term(text)
        if found is None:
            return Unplaced("gap", text)
        descriptors = self._thesaurus.descriptors(found)
        # Of several descriptors, there is no telling which one is meant.
        if len(descriptors) == 1:
            return Placed(descriptors[0].id, "notation", text)
        return Unplaced("not-linked", text, found.id)


def terms_concerned(terms: Iterable[Position], edited: Sequence[Position]) -> set[str]:
    """Returns the terms whose titles may move. `edited` holds each edited term before and after.

    A file may give two terms one name, or delete a descriptor that another term still points to.
    """
    identifiers = {term.id for term in edited}
    names = {name for term in edited for name in _names(term)}
    others = [
        term
        for term in terms
        if not (identifiers.isdisjoint(details(term).use) and names.isdisjoint(_names(term)))
    ]
    return {each for term in (*edited, *others) for each in (term.id, *details(term).use)}


def _names(term: Position) -> set[str]:
    return {
        identity(name) for name in (term.id, term.label, term.uri, *details(term).former) if name
    }
