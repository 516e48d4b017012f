"""Translates CQL into the conditions of a search."""

import logging
import re
import threading
from functools import cache
from itertools import accumulate
from typing import Any, Literal

from cql.lexer import CQLLexerError
from cql.parser import CQLParser12, CQLParserError, CQLTriple

from enrich.errors import QueryError
from enrich.search.characters import words_of
from enrich.search.query_parser import (
    ALL,
    EVERYTHING,
    QUERY_DEPTH,
    And,
    Condition,
    Not,
    Or,
    Term,
    Terms,
    Whole,
    check_length,
)
from enrich.search.request import STRING_INDEXES
from enrich.search.settings import TITLE_KEYS
from enrich.text import nfc

OWN_SET = "enrich"
CONTEXT_SETS = {
    "cql": "info:srw/cql-context-set/1/cql-v1.2",
    "dc": "info:srw/cql-context-set/1/dc-v1.1",
    "rec": "info:srw/cql-context-set/2/rec-1.1",
    "bath": "http://zing.z3950.org/cql/bath/2.0/",
    OWN_SET: "urn:catalog-enrich:cql",
}
_EVERY_RECORD = "every record"
# By context set, the key that each index stands for.
INDEXES = {
    "cql": {"serverChoice": ALL, "anywhere": ALL, "anyIndexes": ALL, "keywords": ALL}
    | {"allRecords": _EVERY_RECORD},
    "dc": {"title": "title", "creator": "author", "contributor": "author", "subject": "subject"}
    | {"publisher": "publisher", "date": "year", "language": "lang", "identifier": "number"}
    | {"coverage": "area"},
    "rec": {"identifier": "id", "id": "id"},
    "bath": {"isbn": "isbn", "issn": "issn", "name": "author", "personalName": "person"}
    | {"corporateName": "body"},
    OWN_SET: TITLE_KEYS | {"url": "url"},
}
_BY_SMALL_NAME = {
    prefix: {name.lower(): key for name, key in names.items()} for prefix, names in INDEXES.items()
}
SORT_KEYS = ("year", "title", "author")
_SORTS = {(key, False): key for key in SORT_KEYS} | {("year", True): "newest"}
# With `=`, the words of a name may come in any order; elsewhere they are a phrase.
_IN_ANY_ORDER = (ALL, "author", "person")
_HARMLESS_MODIFIERS = ("word", "relevant", "masked", "ignorecase", "ignoreaccents")
_QUOTED = re.compile(r'"(?:\\.|[^"\\])*"')
_ESCAPED = re.compile(r"\\(.)")
_MASK_AT_END = re.compile(r"(?<!\\)[*?]+$")
_YEAR_RANGES = {"<": ("-{}", -1), "<=": ("-{}", 0), ">": ("{}-", 1), ">=": ("{}-", 0)}

CqlProblem = Literal[
    "syntax",
    "length",
    "brackets",
    "context-set",
    "index",
    "relation",
    "relation-modifier",
    "empty-term",
    "anchor",
    "term-format",
    "operators",
    "proximity",
    "boolean-modifier",
    "masking",
    "sort-keys",
    "sort-index",
    "sort-direction",
]

_parsing = threading.Lock()


class CqlError(QueryError):
    """CQL that is malformed or not supported. `problem` says which part of it."""

    def __init__(self, problem: CqlProblem, details: str) -> None:
        super().__init__(details)
        self.problem = problem


def parse_cql(query: str) -> tuple[Condition, str]:
    """Translates a query into its condition and the order of the hits."""
    root = _parsed(query)
    condition = _condition(root, {}, 0)
    if not root.sortSpecs:
        return condition, "relevance"
    if root.sortSpecs[1:]:
        raise CqlError("sort-keys", "1")
    modifiers = _modifiers(root.sortSpecs[0])
    return condition, sort_order(str(root.sortSpecs[0].index), "descending" in modifiers)


def sort_order(index: str, descending: bool) -> str:
    """Translates a CQL sort key into the name of an order."""
    try:
        key = _key(index, {})
    except CqlError:
        key = ""
    key = "author" if key == "person" else key
    if (key, descending) not in _SORTS:
        raise (
            CqlError("sort-direction", "descending")
            if key in SORT_KEYS
            else CqlError("sort-index", index)
        )
    return _SORTS[key, descending]


def parse_scan_clause(clause: str) -> tuple[str, str]:
    """Translates a scan clause into a string index, and where to start in it."""
    root = _parsed(clause)
    if isinstance(root, CQLTriple):
        raise CqlError("syntax", "a scan takes one index and one term")
    key = _key(str(root.index or "cql.serverChoice"), _prefixes(root, {}))
    index = string_index(key)
    if index is None:
        raise CqlError("index", str(root.index))
    if _relation(root) not in ("=", "==", "exact", "scr", "all", "any", "adj"):
        raise CqlError("relation", _relation(root))
    return index, _ESCAPED.sub(r"\1", root.term)


def string_index(key: str) -> str | None:
    """Names the string index of a search key, if it has one."""
    index = {ALL: "title", "author": "person"}.get(key, key)
    return index if index in STRING_INDEXES else None


@cache
def _parser() -> Any:
    # It would log each syntax error to standard error.
    logger = logging.getLogger("cql")
    logger.addHandler(logging.NullHandler())
    logger.propagate = False
    parser = CQLParser12()
    parser.build()
    return parser


def _parsed(query: str) -> Any:
    try:
        check_length(query)
    except QueryError as error:
        raise CqlError("length", str(error)) from error
    steps = ({"(": 1, ")": -1}.get(char, 0) for char in _QUOTED.sub("", query))
    if max(accumulate(steps), default=0) > QUERY_DEPTH.value:
        raise CqlError("brackets", f"more than {QUERY_DEPTH.value} levels of brackets")
    with _parsing:
        parser = _parser()
        try:
            return parser.parse(nfc(query), tracking=True).root
        except (CQLParserError, CQLLexerError, AttributeError) as error:
            place = min(parser.lexer.lexer.lexpos, len(query))
            raise CqlError(
                "syntax", f"at or before character {place}: {query[:place][-40:]}▶"
            ) from error


def _prefixes(node: Any, outer: dict[str, str]) -> dict[str, str]:
    """From the query's own names for context sets to ours; "" is the default set."""
    found = dict(outer)
    for assignment in node.prefixes:
        known = [name for name, uri in CONTEXT_SETS.items() if uri == assignment.uri]
        if not known:
            raise CqlError("context-set", assignment.uri)
        found[(assignment.prefix or "").lower()] = known[0]
    return found


def _key(index: str, prefixes: dict[str, str]) -> str:
    prefix, _, name = index.lower().rpartition(".")
    prefix = prefixes.get(prefix, prefix)
    if prefix and prefix not in INDEXES:
        raise CqlError("index", index)
    for names in [_BY_SMALL_NAME[prefix]] if prefix else _BY_SMALL_NAME.values():
        if name in names:
            return names[name]
    raise CqlError("index", index)


def _modifiers(node: Any) -> list[str]:
    return [each.name.basename.lower() for each in (node and node.modifiers) or ()]


def _relation(clause: Any) -> str:
    name: str = clause.relation.comparitor.basename.lower() if clause.relation else "scr"
    return name


def _condition(node: Any, prefixes: dict[str, str], depth: int) -> Condition:
    if depth > QUERY_DEPTH.value:
        raise CqlError("operators", f"more than {QUERY_DEPTH.value} changes between and and or")
    prefixes = _prefixes(node, prefixes)
    if not isinstance(node, CQLTriple):
        return _clause(node, prefixes)
    # A row of one operator is a deep tree in CQL, and a flat list here.
    is_or, rights = _operator(node) == "or", []
    while True:
        right = _condition(node.right, prefixes, depth + 1)
        rights.append(Not(right) if _operator(node) == "not" else right)
        node = node.left
        if not isinstance(node, CQLTriple) or node.prefixes or (_operator(node) == "or") != is_or:
            break
    return (Or if is_or else And)((_condition(node, prefixes, depth + 1), *reversed(rights)))


def _operator(triple: Any) -> str:
    name: str = triple.operator.value.lower()
    if name == "prox":
        raise CqlError("proximity", name)
    if modifiers := _modifiers(triple.operator):
        raise CqlError("boolean-modifier", modifiers[0])
    return name


def _clause(clause: Any, prefixes: dict[str, str]) -> Condition:
    key = _key(str(clause.index or "cql.serverChoice"), prefixes)
    relation, text = _relation(clause), clause.term.strip()
    for modifier in _modifiers(clause.relation):
        if modifier not in _HARMLESS_MODIFIERS:
            raise CqlError("relation-modifier", modifier)
    if key == _EVERY_RECORD or (key == ALL and text == "*"):
        return EVERYTHING
    if not text:
        raise CqlError("empty-term", str(clause.index or ""))
    if relation == "<>":
        return Not(_related(key, "=", text))
    return _related(key, relation, text)


def _related(key: str, relation: str, text: str) -> Condition:
    if key == "year" and (relation in _YEAR_RANGES or relation == "within"):
        return Terms(key, (Term(_years(relation, text)),))
    if relation not in ("=", "==", "exact", "scr", "all", "any", "adj"):
        raise CqlError("relation", relation)
    if key == "url" or (relation in ("==", "exact") and string_index(key)):
        indexes = ("person", "body") if key == "author" else (string_index(key) or key,)
        return Or(tuple(Whole(index, _ESCAPED.sub(r"\1", text)) for index in indexes))
    terms = [_term(word) for word in text.split()]
    if relation == "any":
        searchable = [term for term in terms if term.quoted or words_of(term.text)]
        return Or(tuple(Terms(key, (term,)) for term in searchable or terms))
    is_phrase = relation == "adj" or (relation == "=" and key not in _IN_ANY_ORDER)
    if is_phrase and terms[1:] and not any(term.truncated for term in terms[:-1]):
        terms = [Term(" ".join(term.text for term in terms), True, terms[-1].truncated)]
    elif relation == "adj" and terms[1:]:
        raise CqlError("masking", text)
    return Terms(key, tuple(terms))


def _years(relation: str, text: str) -> str:
    years = text.split()
    if len(years) != (2 if relation == "within" else 1) or not all(
        re.fullmatch(r"[0-9]{1,4}", year) for year in years
    ):
        raise CqlError("term-format", text)
    if relation == "within":
        return "-".join(year.zfill(4) for year in years)
    form, step = _YEAR_RANGES[relation]
    return form.format(int(years[0]) + step)


def _term(word: str) -> Term:
    stem = _MASK_AT_END.sub("", word)
    unescaped = _ESCAPED.sub("", stem)
    if "^" in unescaped:
        raise CqlError("anchor", word)
    if not stem or "*" in unescaped or "?" in unescaped:
        raise CqlError("masking", word)
    return Term(_ESCAPED.sub(r"\1", stem), quoted="\\" in stem, truncated=stem != word)
