"""A thesaurus as the pages show it: lists that unfold, and titles filtered by the facets."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from flask import url_for
from flask_babel import gettext

from enrich.catalog.thesauri import CatalogThesaurus, Condition, narrowed_by_facets
from enrich.errors import NotFoundError
from enrich.model.thesaurus import FACETS
from enrich.model.tree import Position
from enrich.search.request import SearchRequest
from enrich.server import parameters
from enrich.server.context import current_catalog, per_generation
from enrich.server.parameters import Page
from enrich.server.title_lists import PAGE_SIZE, TitleList
from enrich.server.trees import is_thesaurus
from enrich.server.urls import url_with
from enrich.thesaurus.terms import Terms, Thesaurus, alphabetical, details, kind_of_step

# Up to this many terms, a page brings the whole index along; beyond, a script asks for a part.
_WHOLE_INDEX = 1000
_MOST_UNFOLDED = 200
_MOST_ROWS = 3000
_FACET_TERMS = 15


@dataclass
class TermRow:
    """A term in a list, with its counts."""

    term: Position
    titles: int
    titles_below: int
    narrower: int
    use: Terms
    anchor: str = ""
    toggle: str = ""  # the address that unfolds or folds it
    unfolded: list["TermRow"] = field(default_factory=list)


class Facet(NamedTuple):
    name: str
    chosen: Position | None
    terms: list[tuple[Position, int]]


class ThesaurusView(CatalogThesaurus):
    def __init__(self, name: str) -> None:
        if not is_thesaurus(name):
            raise NotFoundError(gettext("There is no thesaurus “%(name)s”.", name=name))
        catalog = current_catalog()
        terms = per_generation(("terms", name), lambda: Thesaurus(catalog.trees.positions(name)))
        super().__init__(catalog, name, terms)

    def term(self, identifier: str) -> Position:
        if (term := self.terms.by_id.get(identifier) or self.terms.named(identifier)) is None:
            raise NotFoundError(gettext("The thesaurus has no term “%(id)s”.", id=identifier))
        return term

    def url(self, term: Position | None = None, **values: Any) -> str:
        if term is None:
            return url_for("thesauri.thesaurus", name=self.name, **values)
        return url_for("thesauri.term", name=self.name, identifier=term.id, **values)

    def whole_index(self) -> Terms | None:
        return self.terms.terms if len(self.terms.by_id) <= _WHOLE_INDEX else None

    def row(self, term: Position) -> TermRow:
        use = [] if details(term).descriptor else alphabetical(self.terms.descriptors(term))
        return TermRow(term, *self.counts(term), len(self.terms.narrower(term)), use)

    def unfolding(self, terms: Terms) -> list[TermRow]:
        """Makes rows of the terms, with the narrower terms of those that `open` names."""
        opened = parameters.texts("open")
        made = 0

        def rows(level: Terms, above: str) -> list[TermRow]:
            nonlocal made
            made += len(level)
            found = [self.row(term) for term in level]
            for number, row in enumerate(found):
                # By its way from the top, as a term may be listed under several others.
                row.anchor, identifier = f"{above}-{number}", row.term.id
                is_open = identifier in opened and made < _MOST_ROWS
                if is_open:
                    narrower = alphabetical(self.terms.narrower(row.term))
                    row.unfolded = rows(narrower[:_MOST_UNFOLDED], row.anchor)
                if row.narrower:
                    others = [each for each in opened if each != identifier]
                    after = others if is_open else [*others, identifier]
                    row.toggle = f"{url_with(open=after)}#{row.anchor}"
            return found

        return rows(terms, "term")

    def relations(self, term: Position) -> dict[str, list[tuple[TermRow, str | None]]]:
        """Each relative, and whether the step to it is generic or partitive."""

        def group(others: Iterable[Position]) -> list[tuple[TermRow, str | None]]:
            return [
                (self.row(each), kind_of_step(term, each.id) or kind_of_step(each, term.id))
                for each in alphabetical(others)
            ]

        terms = self.terms
        groups = {
            "use": group(each for each in terms.descriptors(term) if each is not term),
            "top": group(
                x for x in terms.above(term)[1:] if not x.parents and x.id not in term.parents
            ),
            "broader": group(terms.broader(term)),
            "narrower": group(terms.narrower(term)),
            "related": group(terms.related(term)),
            "used-for": group(terms.synonyms(term)),
        }
        return {relation: rows for relation, rows in groups.items() if rows}

    def titles(self, term: Position, *, top_down: bool) -> tuple[TitleList, list[Facet]]:
        """Lists a page of the term's titles, and the facets that narrow them."""
        vocabularies = [ThesaurusView(x) for x in FACETS if x != self.name and is_thesaurus(x)]
        chosen = {x.name: x.term(text) for x in vocabularies if (text := parameters.text(x.name))}
        conditions = narrowed_by_facets(
            self.condition(term, top_down=top_down),
            ((each, chosen[each.name]) for each in vocabularies if each.name in chosen),
        )
        page = Page.from_request(PAGE_SIZE).of(self.count(conditions))
        keys = self.keys(conditions, page.offset, page.size)
        hits = [current_catalog().enrichments.title(key) for key in keys]
        facets = (each._facet(conditions, chosen.get(each.name)) for each in vocabularies)
        return TitleList(SearchRequest(), page, hits, {}), [
            x for x in facets if x.chosen or x.terms
        ]

    def _facet(self, conditions: list[Condition], chosen: Position | None) -> Facet:
        counts = self.as_facet(conditions)
        terms = alphabetical(self.terms.by_id[each] for each in counts)
        frequent = sorted((x for x in terms if x is not chosen), key=lambda term: -counts[term.id])
        return Facet(self.name, chosen, [(x, counts[x.id]) for x in frequent[:_FACET_TERMS]])
