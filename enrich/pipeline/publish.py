"""Stage 9: completes the graph with just the concepts, areas and classes that are in use."""

from collections.abc import Iterator
from functools import lru_cache

from msgspec.structs import replace

from enrich.catalog.graph import GraphWriter
from enrich.catalog.tallies import Key, TallyTable
from enrich.catalog.tally_keys import CONCEPT, NEEDED, REFERS, USED
from enrich.enrichment.area_names import area_labels
from enrich.enrichment.linker import Linker
from enrich.enrichment.lookup_keys import relation_keys
from enrich.mapping.triples import Triples
from enrich.model.authority import AREAS, CATEGORIES, Term
from enrich.pipeline.authority_changes import AuthorityChanges
from enrich.pipeline.job import Job

_CACHED = 1 << 16


def publish(job: Job) -> None:
    """Completes the next generation and the counts. Readers see both after the commit."""
    job.listener.stage("Finishing", None)
    if job.draft:
        job.draft.graph.start_loading()
        _update(job, job.draft.graph)
    job.catalog.tallies.settle()


def _update(job: Job, graph: GraphWriter) -> None:
    """Adds, removes and rewrites nodes. All titles must be tallied, and the tallies not settled."""
    tallies, changes = job.catalog.tallies, job.authority_changes
    after = _SharedNodes(job.linker, job.triples)
    before = _SharedNodes(changes.before, job.triples) if changes else after
    changed = [node for node in changes.nodes if tallies.count(NEEDED, *node)] if changes else []
    moved = [node for node in changed if before.neighbours(node) != after.neighbours(node)]
    recounted = _used_below(moved, changes, before, tallies) if changes else set()
    for node, was, is_now in _transitions(tallies.added_and_removed(USED), recounted):
        if was:
            tallies.subtract([(NEEDED, *each) for each in before.brought_along(node)])
        if is_now:
            tallies.add([(NEEDED, *each) for each in after.brought_along(node)])
    for node, was, is_now in _transitions(tallies.added_and_removed(NEEDED), set(changed)):
        if was:
            tallies.subtract(before.references(node))
            graph.remove(before.uri(node))
        if is_now:
            tallies.add(after.references(node))
            graph.add(after.described(node).encode())


def _transitions(
    added_and_removed: list[tuple[Key, bool]], changed: set[Key]
) -> Iterator[tuple[Key, bool, bool]]:
    """Yields each node with whether it was there, and whether it is now. The `changed` were."""
    yield from ((node, not is_new, is_new) for node, is_new in added_and_removed)
    staying = changed.difference(node for node, _ in added_and_removed)
    yield from ((node, True, True) for node in staying)


def _used_below(
    moved: list[Key], changes: AuthorityChanges, before: "_SharedNodes", tallies: TallyTable
) -> set[Key]:
    """Returns the nodes that were in use and may have brought one of these along."""
    waiting = [node for node in moved if node[0] == CONCEPT]
    found = set(waiting)
    while waiting:
        above = waiting.pop()
        referring: set[Key] = {(CONCEPT, each) for each in changes.referring_to(above[1])}
        below = [node for node in referring - found if above in before.neighbours(node)[0]]
        found.update(below)
        waiting += below
    # The hierarchy of a vocabulary rarely changes, so nothing leads from its terms downwards.
    schemes = {scheme for scheme, _ in moved} - {CONCEPT}
    if CATEGORIES in schemes:
        schemes.add(CONCEPT)
    used = {node for scheme in schemes for node in tallies.starting(USED, scheme)}
    return used | {node for node in found if tallies.count(USED, *node)}


class _SharedNodes:
    """The concepts, areas and classes as one state of the authority data describes them."""

    def __init__(self, linker: Linker, triples: Triples) -> None:
        self._linker = linker
        self._triples = triples
        self.neighbours = lru_cache(_CACHED)(self._find_neighbours)
        # A node's references and triples are asked for one after the other.
        self._authority = lru_cache(1)(linker.authority)

    def references(self, node: Key) -> list[Key]:
        """The tally keys by which a concept is found from its broader and related ones."""
        scheme, name = node
        keys = relation_keys(self._authority(name)) if scheme == CONCEPT else ()
        return [(REFERS, key, name) for key in keys]

    def brought_along(self, node: Key) -> set[Key]:
        """A node, all that lies above it, and what it is directly related to."""
        found, waiting = {node}, [node]
        while waiting:
            above = set(self.neighbours(waiting.pop())[0]) - found
            found |= above
            waiting += above
        return found.union(self.neighbours(node)[1])

    def _find_neighbours(self, node: Key) -> tuple[list[Key], list[Key]]:
        """The nodes directly above, and the related ones."""
        scheme, name = node
        if scheme != CONCEPT:
            broader = self._term(scheme, name).broader
            return [(scheme, broader)] if broader else [], []
        authority = self._authority(name)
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

    def described(self, node: Key) -> str:
        scheme, name = node
        if scheme != CONCEPT:
            return self._triples.term(self._term(scheme, name))
        authority = self._authority(name)
        return self._triples.concept(authority, self._linker.relations(authority))

    def uri(self, node: Key) -> str:
        scheme, name = node
        if scheme == CONCEPT:
            return self._triples.uris.concept(name)
        return self._triples.term_uri(scheme, name)
