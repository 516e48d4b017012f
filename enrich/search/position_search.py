"""The search for positions, and for the terms of thesauri, which are positions too."""

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

from msgspec import json
from tantivy import DocAddress, Query

from enrich.errors import NotFoundError, QueryError
from enrich.model.tree import Placed
from enrich.search.codes import compact, mark_parts
from enrich.search.did_you_mean import did_you_mean
from enrich.search.hits import top_hits
from enrich.search.index_reader import all_of, any_of, scoring
from enrich.search.protocols import SearchableCatalog
from enrich.search.query_parser import ALL, Condition, Term, Terms, Whole, unknown_key
from enrich.search.request import POSITION_INDEXES, PositionHit, PositionResults, QueryInput
from enrich.search.schemas import at_code, within_code
from enrich.search.settings import POSITION_KEYS
from enrich.search.string_entries import position_start
from enrich.search.string_index import StringIndex
from enrich.search.tantivy_query import USUAL_RARITY, Field, Matcher, condition_of, fault

if TYPE_CHECKING:
    from enrich.trees.placer import Placer

_LABEL, _HEADING, _VARIANT = Field("label", 3.0), Field("heading", 2.0), Field("variant", 1.5)
_FIELDS = {
    ALL: (_LABEL, _HEADING, _VARIANT),
    "label": (_LABEL,),
    "heading": (_HEADING, _VARIANT),
    "bk": (Field("caption", 1.0),),
}
_NAMES = {key: [field.name for field in fields] for key, fields in _FIELDS.items()}
_BK = re.compile(r"\d\d?(\.\d?\d?)?")


def position_index(
    catalog: SearchableCatalog, index: str, trees: Sequence[str] = ()
) -> StringIndex:
    """Returns a string index of positions, for these trees or for all."""
    if index not in POSITION_INDEXES:
        raise QueryError(f'positions have no index "{index}", only {", ".join(POSITION_INDEXES)}')
    indexes = catalog.indexes
    documents, known = indexes.positions, _tree_names(catalog, trees)
    among = documents.having(f"tree:{tree}" for tree in trees) if trees else None
    starts = [position_start(index, tree) for tree in trees or known]
    qualifier_level = indexes.tables.settings.qualifier_level
    return StringIndex(catalog.strings, documents, starts, qualifier_level, among)


def search_positions(
    catalog: SearchableCatalog,
    asked: QueryInput,
    trees: Sequence[str],
    within: tuple[str, str] | None,
    entry: tuple[str, str] | None,
    offset: int,
    limit: int,
) -> PositionResults:
    matcher = PositionMatcher(catalog)
    documents, condition = matcher.documents, condition_of(asked, POSITION_KEYS)
    _tree_names(catalog, trees)
    wanted = [[f"tree:{tree}" for tree in trees]] if trees else []
    wanted += [[within_code(*within)]] if within else []
    wanted += [position_index(catalog, entry[0]).codes_of(entry[1])] if entry else []
    filters = [scoring(documents.having(codes), 0) for codes in wanted]

    def query_for(condition: Condition) -> Query:
        return all_of([matcher.query(condition), *filters])

    def has_hits(condition: Condition) -> bool:
        return top_hits(documents, query_for(condition), 0, 0)[0] > 0

    query = query_for(condition)
    total, addresses = top_hits(documents, query, offset, limit, weight_by_field="height")
    if not total and (error := unknown_key(condition, POSITION_KEYS)):
        raise error
    hits = []
    for tree, identifier, _ in map(matcher.about, addresses):
        path = catalog.trees.path(tree, identifier)
        hits.append(PositionHit(tree, path[-1], path))
    offer = None if total else did_you_mean(documents, asked, POSITION_KEYS, _NAMES, has_hits)
    return PositionResults(total, hits, offer)


def _tree_names(catalog: SearchableCatalog, asked_for: Sequence[str] = ()) -> list[str]:
    kept = catalog.indexes.kept
    if "trees" not in kept:
        kept["trees"] = list(catalog.trees.all())
    names: list[str] = kept["trees"]
    for tree in asked_for:
        if tree not in names:
            raise NotFoundError(f'the catalog has no tree "{tree}"')
    return names


class PositionMatcher(Matcher):
    """Builds the Tantivy queries that find positions."""

    def __init__(self, catalog: SearchableCatalog) -> None:
        super().__init__(catalog.indexes.positions)
        self._catalog = catalog

    def about(self, address: DocAddress) -> tuple[str, str, list[str]]:
        """Returns a hit's tree, its identifier, and for a non-descriptor its descriptors."""
        stored = self.documents.searcher.doc(address)["about"][0]
        return json.decode(stored, type=tuple[str, str, list[str]])

    def whole(self, whole: Whole) -> Query:
        codes = position_index(self._catalog, whole.index).codes_like(whole.text)
        return self.documents.having(codes)

    def terms(self, terms: Terms) -> Query:
        if terms.key == "notation":
            return self._by_notation(terms)
        fields = _FIELDS[terms.key]
        found = list(filter(None, (self._term(terms.key, term) for term in terms.terms)))
        if not found:
            raise fault("there is nothing to search for", terms, terms.terms[0])
        index = "heading" if terms.key == "heading" else "label"
        whole = scoring(self.whole(Whole(index, terms.text)), _LABEL.weight)
        return self.ranked(all_of(found), terms, fields, 1.0, whole)

    def descriptors(self, terms: Terms) -> list[tuple[str, str]]:
        """Thesaurus and identifier of the descriptors that `ths:` and its like mean."""
        if terms.key == "ths-notation":
            ways = [self._notation(terms)]
        else:
            ways = [self.terms(Terms("label", terms.terms, terms.query))]
            if terms.key == "ths-top" and not terms.terms[-1].truncated:
                # "Steuer" means that term, not every term with the word, if there is one.
                ways.insert(0, self.whole(Whole("label", terms.text)))
        for way in ways:
            query = all_of([way, self.documents.having(["term"])])
            if count := self.documents.count(query):
                found = (
                    self.about(at) for _, at in self.documents.searcher.search(query, count).hits
                )
                return [(tree, each) for tree, own, use in found for each in use or [own]]
        return []

    def _term(self, key: str, term: Term) -> Query | None:
        if key == "bk" and _BK.fullmatch(term.text):
            is_start = term.truncated or len(term.text) < len("00.00")
            return self.code(f"bk:{term.text}", truncated=is_start)
        words, number = self.words(term, _FIELDS[key]), f"gnd:{compact(term.text)}"
        if words and key == "heading" and self.documents.frequency("code", number):
            return any_of([words, self.documents.having([number])])
        return words

    def _notation(self, terms: Terms) -> Query:
        notation = " ".join(mark_parts(terms.text))
        return self.code(f"notation:{notation}", truncated=terms.terms[-1].truncated)

    def _by_notation(self, terms: Terms) -> Query:
        """The position with this notation or identifier, and where such a shelf mark stands."""
        codes = [f"id:{compact(terms.text)}"]
        for tree in () if terms.terms[-1].truncated else _tree_names(self._catalog):
            outcome = self._placer(tree).locate(terms.text)
            if isinstance(outcome, Placed):
                codes += [at_code(tree, each) for each in (outcome.position, *outcome.also_in)]
            elif outcome.reason == "not-linked" and outcome.nearest:
                codes.append(at_code(tree, outcome.nearest))
        ways = (self._notation(terms), self.documents.having(codes))
        return any_of([scoring(way, USUAL_RARITY) for way in ways])

    def _placer(self, tree: str) -> "Placer":
        kept = self._catalog.indexes.kept
        if ("placer", tree) not in kept:
            kept["placer", tree] = self._catalog.placer(tree)
        placer: Placer = kept["placer", tree]
        return placer
