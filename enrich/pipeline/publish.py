"""Stage 9: completes the graph with just the concepts, areas and classes that are in use."""

from functools import lru_cache

from msgspec.structs import replace

from enrich.catalog.graph import GraphWriter
from enrich.catalog.tallies import Key, WritableTallyTable
from enrich.catalog.tally_keys import CONCEPT, NEEDED, USED
from enrich.enrichment.area_names import area_labels
from enrich.enrichment.linker import Linker
from enrich.mapping.triples import Triples
from enrich.model.authority import AREAS, CATEGORIES, Term
from enrich.pipeline.job import Job

_CACHED = 1 << 16


def publish(job: Job) -> None:
    """Completes the next generation and the counts. Readers see both after the commit."""
    job.listener.stage("Finishing", None)
    if job.draft:
        job.draft.graph.start_loading()
        _SharedNodes(job.linker, job.triples).update(job.catalog.tallies, job.draft.graph)
    job.catalog.tallies.settle()


class _SharedNodes:
    def __init__(self, linker: Linker, triples: Triples) -> None:
        self._linker = linker
        self._triples = triples
        self._neighbours = lru_cache(_CACHED)(self._find_neighbours)

    def update(self, tallies: WritableTallyTable, graph: GraphWriter) -> None:
        """Adds and removes nodes. All titles must be tallied, and the tallies not yet settled."""
        for node, is_new in tallies.added_and_removed(USED):
            keys = [(NEEDED, *each) for each in self._brought_along(node)]
            if is_new:
                tallies.add(keys)
            else:
                tallies.subtract(keys)
        for node, is_new in tallies.added_and_removed(NEEDED):
            if is_new:
                graph.add(self._described(node).encode())
            else:
                graph.remove(self._uri(node))

    def _brought_along(self, node: Key) -> set[Key]:
        """A node, all that lies above it, and what it is directly related to."""
        found, waiting = {node}, [node]
        while waiting:
            above = set(self._neighbours(waiting.pop())[0]) - found
            found |= above
            waiting += above
        return found.union(self._neighbours(node)[1])

    def _find_neighbours(self, node: Key) -> tuple[list[Key], list[Key]]:
        """The nodes directly above, and the related ones."""
        scheme, name = node
        if scheme != CONCEPT:
            broader = self._term(scheme, name).broader
            return [(scheme, broader)] if broader else [], []
        authority = self._linker.authority(name)
        above: list[Key] = [(AREAS, code) for code in authority.areas]
        above += [(CATEGORIES, code) for code in authority.categories]
        related: list[Key] = []
        for kind, target in self._linker.relations(authority):
            (related if kind == "related" else above).append((CONCEPT, target))
        return above, related

    def _term(self, scheme: str, notation: str) -> Term:
        term = self._linker.term(scheme, notation, None) or Term(scheme, notation)
        if scheme != AREAS:
            return term
        labels = area_labels(notation) | term.labels
        return replace(term, labels=labels, broader=self._linker.areas.parent(notation))

    def _described(self, node: Key) -> str:
        scheme, name = node
        if scheme != CONCEPT:
            return self._triples.term(self._term(scheme, name))
        authority = self._linker.authority(name)
        return self._triples.concept(authority, self._linker.relations(authority))

    def _uri(self, node: Key) -> str:
        scheme, name = node
        if scheme == CONCEPT:
            return self._triples.uris.concept(name)
        return self._triples.term_uri(scheme, name)
