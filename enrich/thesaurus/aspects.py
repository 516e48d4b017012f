"""The ways of finding terms, and of finding the descriptors whose titles are wanted."""

from collections.abc import Callable

from enrich.errors import QueryError
from enrich.model.tree import Position
from enrich.thesaurus.terms import Terms, Thesaurus, alphabetical

Aspect = Callable[[Thesaurus, str], Terms]
Step = Callable[[Thesaurus, Position], Terms]


def _of_named(step: Step) -> Aspect:
    """A non-descriptor stands for its descriptors."""

    def aspect(thesaurus: Thesaurus, text: str) -> Terms:
        term = thesaurus.named(text)
        descriptors = thesaurus.descriptors(term) if term else []
        return [found for each in descriptors for found in step(thesaurus, each)]

    return aspect


def _identified(thesaurus: Thesaurus, text: str) -> Terms:
    term = thesaurus.identified(text)
    return [term] if term else []


def _synonyms(thesaurus: Thesaurus, text: str) -> Terms:
    term = thesaurus.named(text)
    return thesaurus.synonyms(term) if term else []


def _tops(thesaurus: Thesaurus, term: Position) -> Terms:
    return [each for each in thesaurus.above(term) if not each.parents]


def _linked(thesaurus: Thesaurus, text: str) -> Terms:
    steps = (
        *(thesaurus.broader, thesaurus.narrower, thesaurus.related),
        *(thesaurus.descriptors, thesaurus.synonyms),
    )
    terms = thesaurus.with_words(text)
    return terms + [other for term in terms for step in steps for other in step(term)]


def _with_notation(thesaurus: Thesaurus, text: str) -> Terms:
    return [each for term in thesaurus.with_notation(text) for each in thesaurus.descriptors(term)]


_descriptors = _of_named(lambda _, term: [term])

TERM_ASPECTS: dict[str, Aspect] = {
    "term": Thesaurus.with_words,
    "notation": Thesaurus.with_notation,
    "id": _identified,
    "broader": _of_named(Thesaurus.broader),
    "narrower": _of_named(Thesaurus.narrower),
    "related": _of_named(Thesaurus.related),
    "descriptor": _descriptors,
    "synonyms": _synonyms,
    "top": _of_named(_tops),
    "linked": _linked,
    "subtree": _of_named(Thesaurus.subtree),
}
TITLE_ASPECTS: dict[str, Aspect] = {
    "term": _descriptors,
    "notation": _with_notation,
    "top": _of_named(Thesaurus.subtree),
}


def find_terms(thesaurus: Thesaurus, aspect: str, text: str) -> Terms:
    """Finds terms by one of TERM_ASPECTS, in alphabetical order."""
    return alphabetical(_chosen(TERM_ASPECTS, aspect)(thesaurus, text))


def descriptors_for_titles(thesaurus: Thesaurus, aspect: str, text: str) -> Terms:
    """Finds the descriptors whose titles are wanted, by one of TITLE_ASPECTS."""
    return _chosen(TITLE_ASPECTS, aspect)(thesaurus, text)


def _chosen(aspects: dict[str, Aspect], name: str) -> Aspect:
    if name not in aspects:
        raise QueryError(f'there is no aspect "{name}"; name one of {", ".join(aspects)}')
    return aspects[name]
