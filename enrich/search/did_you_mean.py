"""Offers a query with hits for one that has none. Only words change; all else stays as typed."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import islice, product
from typing import NamedTuple

from enrich.errors import QueryError
from enrich.search.index_reader import IndexSearcher
from enrich.search.query_parser import ALL, And, Condition, Not, Or, Term, Terms, leaves, parse
from enrich.search.request import Clause, QueryInput
from enrich.search.respelling import Vocabulary
from enrich.search.tantivy_query import condition_of
from enrich.text import nfc

_WORD = re.compile(r"(?<!\w)[^\W\d_]{3,40}(?!\w)")
_OPERATORS = ("and", "or", "not")
# These bound the work, whatever the query and the size of the index.
_MOST_WORDS, _MOST_RESPELT, _MOST_TRIES = 30, 4, 24


class _Word(NamedTuple):
    place: int
    text: str
    vocabulary: Vocabulary


def did_you_mean(
    documents: IndexSearcher,
    asked: QueryInput,
    keys: Mapping[str, str],
    fields: Mapping[str, Sequence[str]],
    has_hits: Callable[[Condition], bool],
) -> str | None:
    """Returns a similar query that has hits, or None. Several clauses become one query.

    `fields` has the index's fields for each key that finds words.
    A ready-made condition comes from a program, not from a reader, and gets no offer.
    """
    if isinstance(asked, Condition):
        return None
    try:
        query = _as_typed(asked, keys)
        condition = parse(query, keys)
        terms = [term for each in leaves(condition) for term in each.terms]
        if sum(len(term.text.split()) for term in terms) > _MOST_WORDS:
            return None
        vocabularies = {key: Vocabulary(documents, names) for key, names in fields.items()}
        words = list(_words(vocabularies, condition))
        tries = max(_MOST_TRIES // (1 + sum(term.truncated for term in terms)), 1)
        offers = (_replaced(query, changes) for changes in islice(_changes(words), tries))
        return next((offer for offer in offers if has_hits(parse(offer, keys))), None)
    except QueryError:
        return None  # the offer would be past a limit that the query kept


def _words(vocabularies: Mapping[str, Vocabulary], condition: Condition) -> Iterator[_Word]:
    """Yields the words that may change: not those that are excluded, truncated or codes."""
    if isinstance(condition, And | Or):
        for each in condition.conditions:
            yield from _words(vocabularies, each)
    elif isinstance(condition, Terms) and (vocabulary := vocabularies.get(condition.key)):
        for term in condition.terms:
            for match in _WORD.finditer(term.text):
                if not (term.truncated and match.end() == len(term.text)):
                    yield _Word(term.place + term.quoted + match.start(), match[0], vocabulary)


def _changes(words: list[_Word]) -> Iterator[dict[_Word, str]]:
    """Yields sets of replacements, the likeliest first."""
    known = [word for word in words[:_MOST_WORDS] if word.vocabulary.frequency(word.text)]
    unknown = [word for word in words[:_MOST_WORDS] if word not in known][:_MOST_RESPELT]
    choices = {word: found for word in unknown if (found := _others(word, is_known=False))}
    ranks = sorted(product(*(range(len(found)) for found in choices.values())), key=sum)
    respelt = [
        {word: choices[word][rank] for word, rank in zip(choices, each, strict=True)}
        for each in ranks[: _MOST_TRIES // 2]
    ]
    yield from filter(None, respelt)
    # A word that the index has may stand in another inflection beside the other words.
    for word in known:
        yield from (respelt[0] | {word: other} for other in _others(word, is_known=True))


def _others(word: _Word, *, is_known: bool) -> list[str]:
    lower = word.text.lower()
    found = word.vocabulary.inflections(lower)
    if not is_known:
        found += word.vocabulary.spellings(lower)
    return [each for each in dict.fromkeys(found) if each not in (*_OPERATORS, lower)]


def _replaced(query: str, changes: dict[_Word, str]) -> str:
    for word in sorted(changes, key=lambda word: -word.place):
        new = changes[word]
        if word.text[0].isupper():
            new = new.upper() if word.text.isupper() else new.capitalize()
        query = query[: word.place] + new + query[word.place + len(word.text) :]
    return query


def _as_typed(asked: QueryInput, keys: Mapping[str, str]) -> str:
    match asked:
        case str(text) | [Clause(text, "all", False, "and" | "or")]:
            return nfc(text.encode(errors="replace").decode())
    return _written(condition_of(asked, keys))


def _written(condition: Condition, *, is_inner: bool = False) -> str:
    """Writes a condition in the query language."""
    if isinstance(condition, Terms):
        text = " ".join(map(_written_term, condition.terms))
        return text if condition.key == ALL else f"{condition.key}:{text}"
    if isinstance(condition, Not):
        return f"not ({_written(condition.condition)})"
    if not isinstance(condition, And | Or) or not condition.conditions:
        raise QueryError("the query language cannot say this")
    operator = " and " if isinstance(condition, And) else " or "
    text = operator.join(_written(each, is_inner=True) for each in condition.conditions)
    return f"({text})" if is_inner and condition.conditions[1:] else text


def _written_term(term: Term) -> str:
    return f'"{term.text}"' if term.quoted else term.text + "*" * term.truncated
