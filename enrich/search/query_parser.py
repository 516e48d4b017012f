"""The query language: from what a reader types to a tree of conditions."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple, NoReturn

from enrich.errors import QueryError
from enrich.limits import Limit
from enrich.text import nfc

QUERY_LENGTH = Limit("ENRICH_MAX_SEARCH_LENGTH", 2000, "Characters of a search query")
QUERY_DEPTH = Limit("ENRICH_MAX_SEARCH_DEPTH", 50, "Levels of brackets in a search query")
TRUNCATIONS = Limit("ENRICH_MAX_SEARCH_TRUNCATIONS", 20, "Truncated words in a search query")

ALL = "all"

_QUOTES = '"„“”«»'
_TOKEN = re.compile(
    rf"""(?P<open>\() | (?P<close>\))
    | "(?P<phrase>(?:[^"]|(?<=[^\W\d_])"(?=[^\W\d_]))*+)"
    | [{_QUOTES}](?P<typographic>[^{_QUOTES}]*+)[{_QUOTES}]
    | (?P<unclosed>[{_QUOTES}])
    | (?P<word>(?:[^\s(){_QUOTES}]|(?<=[^\W\d_])"(?=[^\W\d_])|(?<=\d)"(?=\s|$))+)""",
    re.VERBOSE,
)
_KEY = re.compile(r"([A-Za-z][A-Za-z-]*):")
_TRUNCATED = re.compile(r"[?*]+[,.;:!]*$")
_WILDCARD = re.compile(r"[?*]")
_OPERATORS = ("and", "or", "not")
_SHOWN_AROUND = 25


class MalformedQueryError(QueryError):
    """A syntax error in a query. `place` counts the characters of `query` before the fault."""

    def __init__(self, problem: str, query: str, place: int) -> None:
        self.problem, self.query, self.place = problem, query, place
        before, after = query[:place][-_SHOWN_AROUND:], query[place : place + _SHOWN_AROUND]
        super().__init__(f"{problem}, at character {place + 1} of the query: {before}▶{after}")


class Term(NamedTuple):
    """One word or quoted phrase of a query."""

    text: str
    quoted: bool = False
    truncated: bool = False
    place: int = 0


@dataclass(frozen=True)
class Terms:
    """Words and phrases in a row, all of which must be found under one key."""

    key: str
    terms: tuple[Term, ...]
    query: str = ""  # where they come from, for messages

    @property
    def text(self) -> str:
        return " ".join(term.text for term in self.terms)


@dataclass(frozen=True)
class Whole:
    """A whole entry of a string index, in any of its spellings."""

    index: str
    text: str


@dataclass(frozen=True)
class And:
    """All of these conditions. Without any it finds everything."""

    conditions: tuple["Condition", ...] = ()


@dataclass(frozen=True)
class Or:
    conditions: tuple["Condition", ...]


@dataclass(frozen=True)
class Not:
    condition: "Condition"


Condition = Terms | Whole | And | Or | Not
EVERYTHING = And()


class _Token(NamedTuple):
    kind: str  # "(", ")", an operator, "key", "term" or "end"
    place: int
    term: Term = Term("")


def check_length(query: str) -> None:
    if len(query) > QUERY_LENGTH.value:
        raise QueryError(
            f"the query has {len(query):,} characters; the limit is {QUERY_LENGTH.value:,}"
        )


def parse(
    query: str, keys: Mapping[str, str], key: str = ALL, *, any_word: bool = False
) -> Condition:
    """Parses a query into a tree of conditions.

    `keys` leads from each name of a key to its main name; `key` holds where none is given.
    """
    check_length(query)
    # Bytes that were no text in a terminal's encoding arrive as surrogates.
    query = nfc(query.encode(errors="replace").decode())
    if query.strip() in ("", "*"):
        return EVERYTHING
    return _Parser(query, keys, any_word).whole(key)


def unknown_key(condition: Condition, keys: Mapping[str, str]) -> MalformedQueryError | None:
    """Returns the error for a word that looks like a key but is none.

    A colon also separates words, so `titel:faust` is a fault only if it finds nothing.
    """
    for terms in leaves(condition):
        for term in terms.terms if terms.key == ALL and terms.query else ():
            match = _KEY.match(term.text)
            if match and not term.quoted and term.text[match.end() :][:1].isalnum():
                known = ", ".join(dict.fromkeys(keys.values()))
                problem = f'there is no key "{match[1]}" (the keys are {known})'
                return MalformedQueryError(problem, terms.query, term.place)
    return None


def leaves(condition: Condition) -> Iterable[Terms]:
    """Yields every `Terms` in a tree of conditions."""
    if isinstance(condition, Terms):
        yield condition
    elif isinstance(condition, Not):
        yield from leaves(condition.condition)
    elif not isinstance(condition, Whole):
        for each in condition.conditions:
            yield from leaves(each)


class _Parser:
    def __init__(self, query: str, keys: Mapping[str, str], any_word: bool) -> None:
        self._query, self._keys, self._any_word = query, keys, any_word
        self._tokens = [*self._read(), _Token("end", len(query))][::-1]

    def whole(self, key: str) -> Condition:
        condition = self._alternatives(key, 0)
        if self._next.kind == ")":
            self._fail("this bracket closes none", self._next.place)
        return condition

    @property
    def _next(self) -> _Token:
        return self._tokens[-1]

    def _fail(self, problem: str, place: int) -> NoReturn:
        raise MalformedQueryError(problem, self._query, place)

    def _read(self) -> Iterable[_Token]:
        for match in _TOKEN.finditer(self._query):
            place, word = match.start(), match["word"]
            if match["unclosed"]:
                self._fail("this quotation mark is not closed", place)
            elif match.lastgroup in ("phrase", "typographic"):
                yield _Token("term", place, Term(match[0][1:-1], quoted=True, place=place))
            elif word is None:
                yield _Token(match[0], place)
            elif word.lower() in _OPERATORS:
                yield _Token(word.lower(), place)
            else:
                if (key := _KEY.match(word)) and key[1].lower() in self._keys:
                    yield _Token("key", place, Term(self._keys[key[1].lower()]))
                    word, place = word[key.end() :], place + key.end()
                if word:
                    yield _Token("term", place, self._word(word, place))

    def _word(self, word: str, place: int) -> Term:
        stem = _TRUNCATED.sub("", word)
        if wildcard := _WILDCARD.search(stem):
            self._fail(
                f"{wildcard[0]} truncates at a word's end only; in quotes it is searched as a sign",
                place + wildcard.start(),
            )
        return Term(stem, truncated=stem not in (word, ""), place=place)

    def _alternatives(self, key: str, depth: int) -> Condition:
        found = [self._conjunction(key, depth)]
        while self._next.kind == "or":
            self._tokens.pop()
            found.append(self._conjunction(key, depth))
        return found[0] if len(found) == 1 else Or(tuple(found))

    def _conjunction(self, outer_key: str, depth: int) -> Condition:
        found: list[Condition] = []
        key = outer_key
        while not found or self._next.kind not in ("or", ")", "end"):
            negated = False
            if self._next.kind == "and" and found:
                self._tokens.pop()
                key = outer_key
            while self._next.kind == "not":
                self._tokens.pop()
                key, negated = outer_key, not negated
            has_key = self._next.kind == "key"
            if has_key:
                key = self._tokens.pop().term.text
            operand = self._operand(key, depth, one_word=negated and not has_key)
            found.append(Not(operand) if negated else operand)
        return found[0] if len(found) == 1 else And(tuple(found))

    def _operand(self, key: str, depth: int, *, one_word: bool) -> Condition:
        token = self._tokens.pop()
        if token.kind == "(":
            if depth >= QUERY_DEPTH.value:
                self._fail(f"more than {QUERY_DEPTH.value} levels of brackets", token.place)
            inner = self._alternatives(key, depth + 1)
            if self._tokens.pop().kind != ")":
                self._fail("this bracket is not closed", token.place)
            return inner
        if token.kind in _OPERATORS:
            hint = f'to search for the word itself, write "{token.kind}"'
            self._fail(f"a word is missing before the operator {token.kind} ({hint})", token.place)
        if token.kind != "term":
            self._fail("a word is missing", token.place)
        terms = [token.term]
        while self._next.kind == "term" and not one_word:
            terms.append(self._tokens.pop().term)
        if self._any_word:
            return Or(tuple(Terms(key, (term,), self._query) for term in terms))
        return Terms(key, tuple(terms), self._query)
