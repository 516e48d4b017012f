"""What new, changed, merged and deleted authority entries may concern."""

from collections.abc import Iterable
from functools import cached_property

from enrich.catalog.tallies import Key
from enrich.catalog.tally_keys import CONCEPT, REFERS
from enrich.catalog.writer import CatalogWriter
from enrich.enrichment.linker import Linker
from enrich.enrichment.lookup_keys import class_key, key_of_name, record_numbers, reference_keys
from enrich.model.title import Reference


class AuthorityChanges:
    """Holds the authority data as a change found it against what it is now.

    Its sets are generous. The two linkers tell what really differs.
    """

    def __init__(self, catalog: CatalogWriter, linker: Linker) -> None:
        self._authorities, self._tallies = catalog.authorities, catalog.tallies
        self.before, self.after = Linker(self._authorities.before, linker.areas), linker
        self.changed_concepts = self._authorities.former.concepts()
        terms = self._authorities.former.terms()
        self.terms = {(scheme, notation) for scheme, notation, _ in terms}
        # The numbers, and all keys, whose look-up may have another result.
        self.numbers, self.keys = self._leading_to(self.changed_concepts)
        self.keys.update(class_key(scheme, notation, None) for scheme, notation in self.terms)
        self.keys.update(class_key(scheme, None, ppn) for scheme, _, ppn in terms if ppn)

    @cached_property
    def concepts(self) -> set[str]:
        """The concepts that may be described otherwise, also through a broader or related one."""
        return self.numbers | self._referring(self.keys)

    @property
    def nodes(self) -> list[Key]:
        """Those concepts and the changed terms, as the tallies name them."""
        return [*((CONCEPT, each) for each in self.concepts), *self.terms]

    def referring_to(self, concept: str) -> set[str]:
        """Returns the concepts in the graph that may have a relation to this one."""
        return self._referring(self._leading_to([concept])[1])

    def concept_differs(self, concept: str) -> bool:
        return self.before.concept(concept) != self.after.concept(concept)

    def link_differs(self, reference: Reference, by_name: bool) -> bool:
        """Tells whether a reference is linked otherwise, or to a changed record."""
        if self.keys.isdisjoint(reference_keys(reference, by_name)):
            return False
        link = self.before.link(reference, by_name)
        if link != self.after.link(reference, by_name):
            return True
        return link.concept is not None and self.concept_differs(link.concept)

    def class_differs(self, scheme: str, notation: str | None, ppn: str | None = None) -> bool:
        """Tells whether a class gets another notation, caption or PPN."""
        if class_key(scheme, notation, ppn) not in self.keys:
            return False
        terms = (linker.term(scheme, notation, ppn) for linker in (self.before, self.after))
        before, after = (term and (term.notation, term.label(), term.ppn) for term in terms)
        return before != after

    def _leading_to(self, concepts: Iterable[str]) -> tuple[set[str], set[str]]:
        """The numbers, and all keys, that led or lead to these concepts, also by redirects."""
        numbers, names = set(concepts), set[str]()
        waiting = list(numbers)
        while waiting:
            number = waiting.pop()
            found = set(self._authorities.redirected_to(number))
            for table in (self._authorities.before, self._authorities):
                for source in table.described(number):
                    found.update(record_numbers(source.links))
                    names.update(map(key_of_name, filter(None, (source.label, *source.variants))))
            waiting += found - numbers
            numbers |= found
        return numbers, numbers | names

    def _referring(self, keys: Iterable[str]) -> set[str]:
        return {each[-1] for key in keys for each in self._tallies.starting(REFERS, key)}
