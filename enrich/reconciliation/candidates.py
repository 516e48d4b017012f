"""Finds the candidates for a cell. One is called a match only where there is no doubt."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import NamedTuple

from msgspec import Struct

from enrich.catalog.reader import Catalog
from enrich.catalog.trees import StoredTree
from enrich.enrichment.linker import Linker
from enrich.errors import NotFoundError, QueryError
from enrich.identifiers import gnd_number
from enrich.mapping.names import name_key
from enrich.model.title import Kind, Reference
from enrich.reconciliation import entities
from enrich.reconciliation.entities import HEADING, KINDS, POSITION, TITLE, TREES, Entity
from enrich.reconciliation.scoring import (
    IDENTICAL,
    OTHER_NAME,
    OTHER_SPELLING,
    UNLIKE,
    WORD,
    name_score,
)
from enrich.search.query_parser import And, Condition, Term, Terms, Whole
from enrich.search.string_entries import TITLE_STARTS, concept_code
from enrich.search.title_keys import title_index
from enrich.text import nfc

_MOST_CANDIDATES = 50
_LONGEST_TEXT = 300
_NEIGHBOURS = 12


class _Named(Struct):
    id: str
    name: str = ""


class _Property(Struct):
    pid: str
    v: str | int | float | bool | _Named | list[str | int | float | bool | _Named]


class Query(Struct):
    """A reconciliation query: a cell's text, the types wanted, and further columns."""

    query: str = ""
    type: str | list[str] | None = None
    limit: float | None = None
    properties: list[_Property] = []

    @property
    def types(self) -> list[str]:
        return list(filter(None, [self.type] if isinstance(self.type, str) else self.type or ()))

    def value(self, pid: str) -> str:
        """The text of that property, or ""."""
        for each in self.properties:
            if each.pid == pid and each.v:
                value = each.v[0] if isinstance(each.v, list) else each.v
                text = value.name or value.id if isinstance(value, _Named) else str(value)
                return _cleaned(text.removesuffix(".0"))
        return ""


class Candidate(NamedTuple):
    """An entity with its score. `match` says that there is no doubt."""

    entity: Entity
    score: float
    match: bool = False


class Reconciler:
    """Searches one catalog for candidates. `trees` gives the labels that describe positions."""

    def __init__(self, catalog: Catalog, linker: Linker, trees: Mapping[str, StoredTree]) -> None:
        self._catalog, self._linker, self._trees = catalog, linker, trees

    def candidates(self, query: Query, *, truncated: bool = False) -> list[Candidate]:
        """Finds the candidates, the best first. Without a type: headings and positions."""
        text = _cleaned(query.query)
        types = query.types
        if not WORD.search(text):
            return []
        wanted = set(types or (HEADING, POSITION))
        found: list[Candidate] = []
        if wanted & {HEADING, *KINDS}:
            kinds = [] if HEADING in wanted else [kind for kind in KINDS if kind in wanted]
            found += self._headings(text, kinds, truncated)
        trees = [each.removeprefix(TREES) for each in wanted if each.startswith(TREES)]
        if trees or POSITION in wanted:
            # Without a type, "Bayern" means the heading sooner than a position of that name.
            may_match = bool(types) or all(each.score < OTHER_SPELLING for each in found)
            positions = self._positions(text, [] if POSITION in wanted else trees, truncated)
            found += (each._replace(match=each.match and may_match) for each in positions)
        if TITLE in wanted:
            found += self._titles(text, query, truncated)
        found.sort(key=lambda each: (-each.score, not each.match))
        if sum(each.match for each in found) > 1:
            found = [each._replace(match=False) for each in found]
        return found[
            : 10 if query.limit is None else int(max(0, min(query.limit, _MOST_CANDIDATES)))
        ]

    def _headings(self, text: str, kinds: list[Kind], truncated: bool) -> Iterator[Candidate]:
        if number := gnd_number(text):
            concept = entities.known_concept(self._catalog, self._linker, self._current(number))
            if concept and (not kinds or concept.kind in kinds):
                yield Candidate(entities.of_concept(concept), IDENTICAL, match=True)
            return
        # The same judgement as for a heading in a record.
        references = [Reference(text, kind=kind) for kind in kinds] or [Reference(text)]
        links = [self._linker.link(reference, True) for reference in references]
        sure = (
            {link.concept for link in links} if not any(link.choices for link in links) else set()
        )
        for identifier in dict.fromkeys(map(self._current, self._concepts_like(text, truncated))):
            concept = entities.known_concept(self._catalog, self._linker, identifier)
            if concept and (not kinds or concept.kind in kinds):
                score = name_score(text, concept.names, concept.variants)
                if score >= UNLIKE:
                    yield Candidate(entities.of_concept(concept), score, identifier in sure)

    def _current(self, identifier: str) -> str:
        return self._linker.link(Reference(gnd=identifier), False).concept or identifier

    def _concepts_like(self, text: str, truncated: bool) -> Iterator[str]:
        """By a whole name; by the names that sort beside it; by words in the headings of titles."""
        catalog = self._catalog
        for preferred in (True, False):
            named = catalog.authorities.with_name(name_key(text), preferred=preferred)
            yield from (identifier for identifier, _ in named[:_MOST_CANDIDATES])
        for name in ("subject", "person", "body"):
            index, prefix = title_index(catalog, name), concept_code(TITLE_STARTS[name], "")
            for entry in index.page(text, _NEIGHBOURS, before=_NEIGHBOURS // 3).entries:
                if name_score(text, (entry.text,)) >= UNLIKE:
                    codes = index.codes_of(entry.text)[:_MOST_CANDIDATES]
                    yield from (
                        code.removeprefix(prefix) for code in codes if code.startswith(prefix)
                    )
        with suppress(QueryError):
            results = catalog.search(
                _words("subject", text, truncated), facets=["heading"], limit=1
            )
            yield from (entry.code for entry in results.facets["heading"])

    def _positions(self, text: str, trees: list[str], truncated: bool) -> Iterator[Candidate]:
        """A notation or shelf mark says more than a caption."""
        catalog = self._catalog
        seen: set[str] = set()
        ways: list[Condition] = [
            Terms("notation", (Term(text, quoted=True),)),
            Whole("label", text),
        ]
        for way in (*ways, _words("all", text, truncated)):
            with suppress(QueryError):
                results = catalog.search_positions(way, trees=trees, limit=_MOST_CANDIDATES)
                is_only = way in ways and results.total == 1 and not seen
                for tree, position, path in results.hits:
                    entity = entities.of_position(self._trees, tree, path)
                    score = name_score(text, (entity.name,), position.other_labels)
                    score = IDENTICAL if way is ways[0] else score
                    if entity.id not in seen:
                        seen.add(entity.id)
                        yield Candidate(entity, score, is_only and score >= OTHER_NAME)

    def _titles(self, text: str, query: Query, truncated: bool) -> Iterator[Candidate]:
        """Many books share a title: a match takes the identifier, or a year or person too."""
        catalog = self._catalog
        with suppress(NotFoundError):
            yield Candidate(entities.of_title(catalog.title(text)), IDENTICAL, match=True)
            return
        more = [_words(key, query.value(key)) for key in ("year", "person") if query.value(key)]
        with suppress(QueryError):
            asked = And((_words("title", text, truncated), *more))
            results = catalog.search(asked, facets=(), limit=_MOST_CANDIDATES)
            scores = [name_score(text, (title.title or "",)) for title in results.hits]
            is_only = bool(more) and scores.count(IDENTICAL) == 1 and results.total == len(scores)
            for title, score in zip(results.hits, scores, strict=True):
                yield Candidate(entities.of_title(title), score, is_only and score == IDENTICAL)


def _words(key: str, text: str, truncated: bool = False) -> Terms:
    """A cell is text: its brackets, colons and "or" are no part of the query language."""
    words = WORD.findall(text) or [text]
    return Terms(key, (*map(Term, words[:-1]), Term(words[-1], truncated=truncated)))


def _cleaned(text: str) -> str:
    return nfc(" ".join(text.split()))[:_LONGEST_TEXT]
