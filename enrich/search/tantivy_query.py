"""Turns conditions into Tantivy queries: the part that titles and positions have in common."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from functools import reduce
from typing import NamedTuple

from tantivy import Occur, Query

from enrich.errors import QueryError
from enrich.search.characters import Word, literal, pattern_of, signs_of, spelt_out, words_of
from enrich.search.index_reader import IndexSearcher, all_of, any_of, scoring
from enrich.search.query_parser import (
    EVERYTHING,
    TRUNCATIONS,
    And,
    Condition,
    MalformedQueryError,
    Not,
    Or,
    Term,
    Terms,
    Whole,
    check_length,
    leaves,
    parse,
)
from enrich.search.request import Clause, QueryInput

# How much a word found in further fields adds to its best one.
_FURTHER_FIELDS = 0.3
# For a truncated word and a code, which have no frequency of their own.
USUAL_RARITY = 4.0
_LONGEST_RANKED_ROW = 12
_LONGEST_CODE_START = 200
_MOST_CLAUSES = 30


class Field(NamedTuple):
    """A field to search, and its weight in the ranking."""

    name: str
    weight: float
    prefix: str = ""  # of each of its tokens


def condition_of(asked: QueryInput, keys: Mapping[str, str]) -> Condition:
    """Turns a query, given as text, clauses or a condition, into a condition."""
    if isinstance(asked, str):
        condition = parse(asked, keys)
    elif isinstance(asked, Condition):
        condition = asked
    else:
        condition = _joined([clause for clause in asked if clause.text.strip()], keys)
    truncated = sum(term.truncated for terms in leaves(condition) for term in terms.terms)
    if truncated > TRUNCATIONS.value:
        raise QueryError(
            f"the query has {truncated} truncated words; the limit is {TRUNCATIONS.value}"
        )
    return condition


def _joined(clauses: list[Clause], keys: Mapping[str, str]) -> Condition:
    check_length("".join(clause.text for clause in clauses))
    if len(clauses) > _MOST_CLAUSES:
        raise QueryError(f"the query has {len(clauses)} steps; the limit is {_MOST_CLAUSES}")

    def join(before: Condition | None, clause: Clause) -> Condition:
        if clause.key not in keys:
            raise QueryError(f'there is no key "{clause.key}"')
        this = parse(clause.text, keys, keys[clause.key], any_word=clause.any_word)
        this = Not(this) if clause.operator == "not" else this
        if before is None:
            return this
        return (Or if clause.operator == "or" else And)((before, this))

    return reduce(join, clauses[1:], join(None, clauses[0])) if clauses else EVERYTHING


def fault(problem: str, terms: Terms, term: Term) -> QueryError:
    """Returns the error for a term, with its place in the query if that is known."""
    if terms.query:
        return MalformedQueryError(problem, terms.query, term.place)
    return QueryError(f"{problem}: {term.text}")


class Matcher(ABC):
    """Builds Tantivy queries from conditions. A subclass says what each key finds."""

    def __init__(self, documents: IndexSearcher) -> None:
        self.documents = documents
        self._schema = documents.schema

    def query(self, condition: Condition) -> Query:
        if isinstance(condition, Terms):
            return self.terms(condition)
        if isinstance(condition, Whole):
            return self.whole(condition)
        if isinstance(condition, Or):
            return any_of([self.query(each) for each in condition.conditions])
        parts = (condition,) if isinstance(condition, Not) else condition.conditions
        return all_of(
            [self.query(each) for each in parts if not isinstance(each, Not)],
            [self.unwanted(each.condition) for each in parts if isinstance(each, Not)],
        )

    def unwanted(self, condition: Condition) -> Query:
        """Returns the query for a negated condition."""
        return self.query(condition)

    @abstractmethod
    def terms(self, terms: Terms) -> Query: ...

    @abstractmethod
    def whole(self, whole: Whole) -> Query: ...

    def code(self, code: str, *, truncated: bool, field: str = "code") -> Query:
        if truncated:
            pattern = literal(code[:_LONGEST_CODE_START]) + ".*"
            return Query.regex_query(self._schema, field, pattern)
        return self.documents.having([code], field)

    def words(self, term: Term, fields: Sequence[Field]) -> Query | None:
        """Returns the query for a term, or None if it has nothing to search for, like a dash."""
        # A plus that starts a word is a habit from other search engines.
        words = words_of(term.text if term.quoted else term.text.lstrip("+"))
        signs = signs_of(term.text) if term.quoted else []
        if not words and not signs:
            return None
        if term.quoted or len(words) == 1:
            return self._best(words, signs, fields, term.truncated)
        return all_of(
            [
                self._best([word], [], fields, term.truncated and place == len(words))
                for place, word in enumerate(words, 1)
            ]
        )

    def row(self, parts: Sequence[str], field: Field, *, truncated: bool = False) -> Query | None:
        """Returns a phrase query, or None if it is plain that the field has no such phrase."""
        sure = parts[:-1] if truncated else parts
        tokens = [field.prefix + spelt_out(part) for part in parts]
        if not all(self.documents.frequency(field.name, token) for token in tokens[: len(sure)]):
            return None
        if len(parts) == 1:
            return self.code(tokens[0], truncated=truncated, field=field.name)
        patterns = [pattern_of(part) for part in parts]
        if patterns == list(parts) and not truncated:
            return Query.phrase_query(self._schema, field.name, [*tokens])
        patterns[-1] += ".*" * truncated
        prefix = literal(field.prefix)
        return Query.regex_phrase_query(self._schema, field.name, [prefix + p for p in patterns])

    def ranked(
        self, query: Query, terms: Terms, fields: Sequence[Field], in_a_row: float, whole: Query
    ) -> Query:
        """Ranks higher what has the words in a row, and what `whole` finds."""
        parts = [part for word in words_of(terms.text) for part in word.parts]
        if not 0 < len(parts) <= _LONGEST_RANKED_ROW or any(t.truncated for t in terms.terms):
            return query
        rarity = sum(self._rarity(part, fields) for part in parts)
        lifts = [Query.boost_query(whole, rarity)]
        if len(terms.terms) > 1:
            rows = ((self.row(parts, field), field.weight) for field in fields)
            found = [scoring(row, weight * in_a_row * rarity / 2) for row, weight in rows if row]
            lifts += [Query.disjunction_max_query(found)] if found else []
        return Query.boolean_query([(Occur.Must, query), *((Occur.Should, q) for q in lifts)])

    def _rarity(self, token: str, fields: Sequence[Field]) -> float:
        """One for all fields, or a common word would count most where it hardly ever stands."""
        token = spelt_out(token)
        frequency = max(self.documents.frequency(f.name, f.prefix + token) for f in fields)
        return self.documents.rarity(frequency)

    def _best(
        self, words: list[Word], signs: list[str], fields: Sequence[Field], truncated: bool
    ) -> Query:
        rows = [[part for word in words for part in word.parts]] if words else []
        joined = [part for w in words for part in (w.parts if w.is_decimal else (w.joined,))]
        if words and joined != rows[0]:
            # A row that ends in a letter or two has more ways to go on than Tantivy follows.
            is_too_open = truncated and len(joined) == 1 and len(rows[0][-1]) < 3
            rows = [joined] if is_too_open else [*rows, joined]
        rarity = min((self._row_rarity(row, fields, truncated) for row in rows), default=1.0)
        found = []
        for field in fields:
            ways = [q for row in rows if (q := self._scored(row, field, rarity, truncated))]
            needed = [self.row([sign], field) for sign in signs]
            if (ways or not rows) and all(needed):
                best = [Query.disjunction_max_query(ways)] if ways[1:] else ways
                found.append(all_of([*best, *filter(None, needed)]))
        if len(found) < 2:
            return any_of(found)
        return Query.disjunction_max_query(found, _FURTHER_FIELDS)

    def _row_rarity(self, row: list[str], fields: Sequence[Field], truncated: bool) -> float:
        return USUAL_RARITY if truncated else sum(self._rarity(token, fields) for token in row)

    def _scored(self, row: list[str], field: Field, rarity: float, truncated: bool) -> Query | None:
        if len(row) > 1 or truncated or field.name == "broader":
            query = self.row(row, field, truncated=truncated)
            return query and scoring(query, field.weight * rarity)
        token = field.prefix + spelt_out(row[0])
        frequency = self.documents.frequency(field.name, token)
        if not frequency:
            return None
        boost = field.weight * rarity / self.documents.rarity(frequency)
        return Query.boost_query(Query.term_query(self._schema, field.name, token, "freq"), boost)
