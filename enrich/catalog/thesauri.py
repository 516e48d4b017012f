"""A catalog's thesauri, and the titles that are linked to their terms."""

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from enrich.catalog.tally_keys import AT, WITHIN
from enrich.catalog.trees import StoredTree, TreeTable
from enrich.errors import NotFoundError
from enrich.model.thesaurus import FACETS
from enrich.model.tree import Position, Tree
from enrich.thesaurus.aspects import descriptors_for_titles
from enrich.thesaurus.rules import STEPS, Revision, mapped_numbers
from enrich.thesaurus.terms import Thesaurus, alphabetical, details, kind_of_step, name_of

if TYPE_CHECKING:
    from enrich.catalog.reader import Catalog
    from enrich.catalog.writer import CatalogWriter

# A title meets it if it is linked to one of these descriptors of this thesaurus.
Condition = tuple[str, Iterable[Position]]

_LINKED = "tree = ? AND position IN (SELECT value FROM json_each(?))"


def thesauri(trees: TreeTable) -> dict[str, StoredTree]:
    """Returns the trees that are thesauri, by name."""
    return {name: tree for name, tree in trees.all().items() if tree.is_thesaurus}


def stored_thesaurus(trees: TreeTable, name: str) -> StoredTree:
    """Returns the thesaurus of this name, or raises a NotFoundError."""
    known = thesauri(trees)
    if name not in known:
        hint = f"; it has {', '.join(known)}" if known else ""
        raise NotFoundError(f'the catalog has no thesaurus "{name}"{hint}')
    return known[name]


def summary(catalog: "Catalog", tree: StoredTree) -> dict[str, Any]:
    """Describes a thesaurus for JSON, with its numbers of terms and titles."""
    return {
        "name": tree.name,
        "label": tree.label,
        "facet": tree.name in FACETS,
        "terms": catalog.trees.size(tree.name),
        "titles": catalog.tallies.count(WITHIN, tree.name, ""),
    }


class CatalogThesaurus:
    """One thesaurus with its titles. Pass `terms` if they have been read before."""

    def __init__(
        self, catalog: "Catalog | CatalogWriter", name: str, terms: Thesaurus | None = None
    ) -> None:
        self.name = name
        self.stored = stored_thesaurus(catalog.trees, name)
        self.terms = terms or Thesaurus(catalog.trees.positions(name))
        self._catalog = catalog

    def as_tree(self) -> Tree:
        return Tree(list(self.terms.by_id.values()), [], self.stored.label, self.stored.uri)

    def counts(self, term: Position) -> tuple[int, int]:
        """Counts a term's own titles, and those from the top down.

        A non-descriptor has those of its descriptors.
        """
        descriptors, tallies = self.terms.descriptors(term), self._catalog.tallies
        if len(descriptors) == 1:
            place = self.name, descriptors[0].id
            return tallies.count(AT, *place), tallies.count(WITHIN, *place)
        own, below = (self.count([self.condition(term, top_down=each)]) for each in (False, True))
        return own, below

    def as_json(self, term: Position) -> dict[str, Any]:
        titles, titles_below = self.counts(term)
        return {
            "id": term.id,
            "term": name_of(term),
            "notation": term.notation,
            "descriptor": details(term).descriptor,
            "titles": titles,
            "titles_below": titles_below,
        }

    def in_full(self, term: Position) -> dict[str, Any]:
        """Describes a term for JSON, with its notes, and its relatives by their wordings."""
        terms, about = self.terms, details(term)
        broader = terms.broader(term)
        relatives = {
            "broader": broader,
            **{kind: [x for x in broader if kind_of_step(term, x.id) == kind] for kind in STEPS},
            "narrower": terms.narrower(term),
            "related": terms.related(term),
            "use": [] if about.descriptor else terms.descriptors(term),
            "used_for": terms.synonyms(term),
        }
        return self.as_json(term) | {
            "definition": about.definition and about.definition.value,
            "scope_note": about.scope_note and about.scope_note.value,
            **{key: list(map(name_of, alphabetical(each))) for key, each in relatives.items()},
            "gnd": mapped_numbers(term),
        }

    def condition(self, term: Position, *, top_down: bool) -> Condition:
        """Returns the condition that a title is linked to this term."""
        descriptors = self.terms.descriptors(term)
        if top_down:
            descriptors = [below for each in descriptors for below in self.terms.subtree(each)]
        return self.name, descriptors

    def condition_for(self, aspect: str, text: str) -> Condition:
        return self.name, descriptors_for_titles(self.terms, aspect, text)

    def conditions_with_facets(
        self, aspect: str, text: str, facets: Mapping[str, Sequence[str]]
    ) -> list[Condition]:
        """Selects the titles for `text` that also have each named term of the facet vocabularies.

        A term that does not exist is refused.
        """
        if aspect != "notation":
            Revision(self.terms).term(text)
        condition = self.condition_for(aspect, text)
        chosen = []
        for facet, wordings in facets.items():
            for wording in wordings:
                vocabulary = CatalogThesaurus(self._catalog, facet)
                chosen.append((vocabulary, Revision(vocabulary.terms).term(wording)))
        return narrowed_by_facets(condition, chosen)

    def count(self, conditions: Sequence[Condition]) -> int:
        """Counts the titles that meet all the conditions."""
        query, values = _matching(conditions)
        count: int = self._rows(f"SELECT count(DISTINCT key) {query}", values)[0][0]
        return count

    def keys(self, conditions: Sequence[Condition], offset: int = 0, limit: int = -1) -> list[int]:
        """Returns a page of the titles that meet all the conditions, in order of year."""
        query, values = _matching(conditions)
        query = f"SELECT DISTINCT key {query} ORDER BY year NULLS LAST, key LIMIT ? OFFSET ?"
        return [key for (key,) in self._rows(query, [*values, limit, offset])]

    def as_facet(self, conditions: Sequence[Condition]) -> dict[str, int]:
        """Counts for each descriptor the matching titles that are linked to it or below it."""
        query, values = _matching(conditions)
        query = (
            "SELECT group_concat(position, char(31)) FROM placements "
            f"WHERE tree = ? AND key IN (SELECT key {query}) GROUP BY key"
        )
        query = f"SELECT *, count(*) FROM ({query}) GROUP BY 1"
        counts: dict[str, int] = {}
        for joined, count in self._rows(query, [self.name, *values]):
            linked = (self.terms.by_id[each] for each in joined.split("\x1f"))
            for identifier in {above.id for term in linked for above in self.terms.above(term)}:
                counts[identifier] = counts.get(identifier, 0) + count
        return counts

    def _rows(self, query: str, values: Sequence[object]) -> list[Any]:
        return self._catalog.connection.execute(query, values).fetchall()


def _matching(conditions: Sequence[Condition]) -> tuple[str, list[str]]:
    further = f" AND +key IN (SELECT key FROM placements WHERE {_LINKED})" * (len(conditions) - 1)
    values = [
        value for name, terms in conditions for value in (name, json.dumps([x.id for x in terms]))
    ]
    return f"FROM placements WHERE {_LINKED}{further}", values


def narrowed_by_facets(
    condition: Condition, chosen: Iterable[tuple[CatalogThesaurus, Position]]
) -> list[Condition]:
    """Adds a condition for each chosen facet term, which the terms below it meet too."""
    return [condition, *(facet.condition(term, top_down=True) for facet, term in chosen)]
