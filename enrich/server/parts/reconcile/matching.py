"""Finds the candidates for a cell. One is called a match only where there is no doubt."""

import re
from collections.abc import Iterator
from contextlib import suppress
from difflib import SequenceMatcher
from typing import Any, NamedTuple

from flask_babel import gettext
from msgspec import Struct

from enrich.errors import NotFoundError, QueryError
from enrich.identifiers import gnd_number
from enrich.mapping.names import name_key
from enrich.model.title import Kind, Reference
from enrich.search.collation import loose_key
from enrich.search.query_parser import And, Condition, Term, Terms, Whole
from enrich.search.string_entries import TITLE_STARTS, concept_code
from enrich.search.title_keys import title_index
from enrich.server.concepts import linker
from enrich.server.context import current_catalog
from enrich.server.parts.reconcile import entities
from enrich.server.parts.reconcile.entities import HEADING, KINDS, POSITION, TITLE, TREES, Entity
from enrich.text import nfc

_MOST_CANDIDATES = 50
_LONGEST_TEXT = 300
_NEIGHBOURS = 12
_IDENTICAL, _OTHER_NAME, _OTHER_SPELLING, _AT_BEST_SIMILAR, _UNLIKE = 100, 95, 90, 85, 60
_WORD = re.compile(r"[^\W_]+")


class _Named(Struct):
    id: str
    name: str = ""


class _Property(Struct):
    pid: str
    v: str | int | float | bool | _Named | list[str | int | float | bool | _Named]


class Query(Struct):
    query: str = ""
    type: str | list[str] | None = None
    limit: float | None = None
    properties: list[_Property] = []

    def value(self, pid: str) -> str:
        for each in self.properties:
            if each.pid == pid and each.v:
                value = each.v[0] if isinstance(each.v, list) else each.v
                text = value.name or value.id if isinstance(value, _Named) else str(value)
                return _cleaned(text.removesuffix(".0"))
        return ""


class Candidate(NamedTuple):
    entity: Entity
    score: float
    match: bool = False

    def as_json(self) -> dict[str, Any]:
        return self.entity.as_json() | {"score": round(self.score, 1), "match": self.match}


def candidates(query: Query, *, truncated: bool = False) -> list[Candidate]:
    """The best first. Without a type, headings and positions are looked for."""
    text = _cleaned(query.query)
    types = list(filter(None, [query.type] if isinstance(query.type, str) else query.type or ()))
    known = entities.type_names()
    if unknown := [each for each in types if each not in known]:
        message = gettext("There is no type “%(type)s”; there are:", type=unknown[0])
        raise QueryError(f"{message} {', '.join(known)}")
    if not _WORD.search(text):
        return []
    wanted = set(types or (HEADING, POSITION))
    found: list[Candidate] = []
    if wanted & {HEADING, *KINDS}:
        kinds = [] if HEADING in wanted else [kind for kind in KINDS if kind in wanted]
        found += _headings(text, kinds, truncated)
    trees = [each.removeprefix(TREES) for each in wanted if each.startswith(TREES)]
    if trees or POSITION in wanted:
        # Without a type, "Bayern" means the heading sooner than a position of that name.
        may_match = bool(types) or all(each.score < _OTHER_SPELLING for each in found)
        positions = _positions(text, [] if POSITION in wanted else trees, truncated)
        found += (each._replace(match=each.match and may_match) for each in positions)
    if TITLE in wanted:
        found += _titles(text, query, truncated)
    found.sort(key=lambda each: (-each.score, not each.match))
    if sum(each.match for each in found) > 1:
        found = [each._replace(match=False) for each in found]
    return found[: 10 if query.limit is None else int(max(0, min(query.limit, _MOST_CANDIDATES)))]


def _headings(text: str, kinds: list[Kind], truncated: bool) -> Iterator[Candidate]:
    if number := gnd_number(text):
        concept = entities.known_concept(_current(number))
        if concept and (not kinds or concept.kind in kinds):
            yield Candidate(entities.of_concept(concept), _IDENTICAL, match=True)
        return
    # The same judgement as for a heading in a record.
    references = [Reference(text, kind=kind) for kind in kinds] or [Reference(text)]
    links = [linker().link(reference, True) for reference in references]
    sure = {link.concept for link in links} if not any(link.choices for link in links) else set()
    for identifier in dict.fromkeys(map(_current, _concepts_like(text, truncated))):
        concept = entities.known_concept(identifier)
        if concept and (not kinds or concept.kind in kinds):
            score = _score(text, concept.names, concept.variants)
            if score >= _UNLIKE:
                yield Candidate(entities.of_concept(concept), score, identifier in sure)


def _current(identifier: str) -> str:
    return linker().link(Reference(gnd=identifier), False).concept or identifier


def _concepts_like(text: str, truncated: bool) -> Iterator[str]:
    """By a whole name; by the names that sort beside it; by words in the headings of titles."""
    catalog = current_catalog()
    for preferred in (True, False):
        named = catalog.authorities.with_name(name_key(text), preferred=preferred)
        yield from (identifier for identifier, _ in named[:_MOST_CANDIDATES])
    for name in ("subject", "person", "body"):
        index, prefix = title_index(catalog, name), concept_code(TITLE_STARTS[name], "")
        for entry in index.page(text, _NEIGHBOURS, before=_NEIGHBOURS // 3).entries:
            if _score(text, (entry.text,)) >= _UNLIKE:
                codes = index.codes_of(entry.text)[:_MOST_CANDIDATES]
                yield from (code.removeprefix(prefix) for code in codes if code.startswith(prefix))
    with suppress(QueryError):
        results = catalog.search(_words("subject", text, truncated), facets=["heading"], limit=1)
        yield from (entry.code for entry in results.facets["heading"])


def _positions(text: str, trees: list[str], truncated: bool) -> Iterator[Candidate]:
    """A notation or shelf mark says more than a caption."""
    catalog = current_catalog()
    seen: set[str] = set()
    ways: list[Condition] = [Terms("notation", (Term(text, quoted=True),)), Whole("label", text)]
    for way in (*ways, _words("all", text, truncated)):
        with suppress(QueryError):
            results = catalog.search_positions(way, trees=trees, limit=_MOST_CANDIDATES)
            is_only = way in ways and results.total == 1 and not seen
            for tree, position, path in results.hits:
                entity = entities.of_position(tree, path)
                score = _score(text, (entity.name,), position.other_labels)
                score = _IDENTICAL if way is ways[0] else score
                if entity.id not in seen:
                    seen.add(entity.id)
                    yield Candidate(entity, score, is_only and score >= _OTHER_NAME)


def _titles(text: str, query: Query, truncated: bool) -> Iterator[Candidate]:
    """Many books share a title, so only the identifier, or a year or person too, makes a match."""
    catalog = current_catalog()
    with suppress(NotFoundError):
        yield Candidate(entities.of_title(catalog.title(text)), _IDENTICAL, match=True)
        return
    more = [_words(key, query.value(key)) for key in ("year", "person") if query.value(key)]
    with suppress(QueryError):
        asked = And((_words("title", text, truncated), *more))
        results = catalog.search(asked, facets=(), limit=_MOST_CANDIDATES)
        scores = [_score(text, (title.title or "",)) for title in results.hits]
        is_only = bool(more) and scores.count(_IDENTICAL) == 1 and results.total == len(scores)
        for title, score in zip(results.hits, scores, strict=True):
            yield Candidate(entities.of_title(title), score, is_only and score == _IDENTICAL)


def _words(key: str, text: str, truncated: bool = False) -> Terms:
    """A cell is text: its brackets, colons and "or" are no part of the query language."""
    words = _WORD.findall(text) or [text]
    return Terms(key, (*map(Term, words[:-1]), Term(words[-1], truncated=truncated)))


def _score(text: str, names: tuple[str, ...], variants: tuple[str, ...] = ()) -> float:
    key, loose = name_key(text), loose_key(text)
    if key in map(name_key, names):
        return _IDENTICAL
    if key in map(name_key, variants):
        return _OTHER_NAME
    others = [loose_key(name) for name in (*names, *variants)]
    if loose in others:
        return _OTHER_SPELLING
    words = list(map(loose_key, _WORD.findall(text)))
    return max((_likeness(loose, words, other) for other in others), default=0)


def _likeness(text: str, words: list[str], other: str) -> float:
    ratio = SequenceMatcher(None, text, other).ratio()
    if all(word in other for word in words):
        return _UNLIKE + (_AT_BEST_SIMILAR - _UNLIKE) * ratio
    return _AT_BEST_SIMILAR * ratio


def _cleaned(text: str) -> str:
    return nfc(" ".join(text.split()))[:_LONGEST_TEXT]
