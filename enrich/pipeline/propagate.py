"""Stage 5: runs the SPARQL rules on each tree, or on the part of it that some edits concern."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from enrich.catalog.tallies import Key
from enrich.catalog.tally_keys import CONCEPT, UNNUMBERED, USED
from enrich.catalog.trees import StoredTree
from enrich.enrichment.propagation import Assignment, Propagation, assignments_of
from enrich.model.edits import PositionEdit
from enrich.model.enrichment import Inherited, Subject
from enrich.model.tree import Position
from enrich.pipeline.job import Job
from enrich.trees.edit_scope import may_change_inheritance


def propagate(job: Job) -> None:
    """Stores what each position's titles inherit, and marks as stale those for which it changed."""
    propagator = _Propagator(job)
    if job.everything:
        for tree in job.catalog.trees.all().values():
            propagator.of_whole(tree)
        return
    for name in job.relabelled:
        propagator.of_label(job.catalog.trees.all()[name])
    for name, tree in job.catalog.trees.all().items():
        edits = [edit for edit in job.edits if edit.tree == name]
        relinked = job.relinked.get(name, set())
        if edits or relinked:
            job.catalog.enrichments.mark_stale_at(name, propagator.after(tree, edits, relinked))


class _Propagator:
    def __init__(self, job: Job) -> None:
        self._catalog, self._draft, self._listener = job.catalog, job.draft, job.listener
        self._triples, self._former_linker = job.triples, job.former_linker
        self._propagation = Propagation(job.config, job.triples, job.linker, job.workers.map)

    def of_whole(self, tree: StoredTree) -> None:
        """Does all positions, for a generation and tallies that start empty."""
        positions = list(self._catalog.trees.positions(tree.name))
        self._listener.stage(f"Passing subjects down {tree.name}", len(positions))
        self.of_label(tree)
        self._catalog.trees.put_inheritance(tree.name, self._run(tree, positions, lambda _: True))

    def of_label(self, tree: StoredTree) -> None:
        """Writes what the graph says of the tree itself."""
        if self._draft:
            self._draft.graph.remove(self._triples.uris.tree(tree.name))
            self._draft.graph.add(self._triples.tree(tree.name, tree.label).encode())

    def after(
        self, tree: StoredTree, edits: Sequence[PositionEdit], relinked: set[str]
    ) -> set[str]:
        """Follows edits and new links, and returns the positions that pass down something else."""
        trees, name = self._catalog.trees, tree.name
        before = {edit.id: edit.before for edit in edits}
        rewritten, redone = {*before, *relinked}, set[str]()
        for identifier in relinked:
            if identifier not in redone:
                redone |= trees.subtree(name, identifier)
        redone.update(before)
        for edit in edits:
            if may_change_inheritance(edit):
                below = trees.subtree(name, edit.id)
                redone.update(below)
                # Their triples state their depth.
                if edit.before and edit.after and edit.before.parents != edit.after.parents:
                    rewritten.update(below)
        for identifier in rewritten:
            self._withdraw(name, before.get(identifier, trees.position(name, identifier)))
        differing = {edit.id for edit in edits if edit.after is None}
        trees.drop_inherited(name, differing)
        positions = trees.with_ancestors(name, redone - differing)
        self._listener.stage(f"Passing subjects down {name}", len(positions))
        for identifier, inherited in self._run(tree, positions, rewritten.__contains__):
            if identifier in redone and trees.put_inherited(name, identifier, inherited):
                differing.add(identifier)
        return differing

    def _run(
        self, tree: StoredTree, positions: list[Position], is_new: Callable[[str], bool]
    ) -> Iterator[tuple[str, Inherited]]:
        for described, inherited in self._propagation.run(tree.name, positions):
            if is_new(described.position.id):
                self._catalog.tallies.add(_tally_keys(described.assignments))
                if self._draft:
                    self._draft.graph.add(described.triples.encode())
                    self._draft.indexes.add_position(tree.name, described)
            self._listener.advance(1)
            yield described.position.id, inherited

    def _withdraw(self, tree: str, position: Position | None) -> None:
        if position:
            self._catalog.tallies.subtract(
                _tally_keys(assignments_of(tree, position, self._former_linker))
            )
            if self._draft:
                self._draft.graph.remove(self._triples.uris.position(tree, position.id))
                self._draft.indexes.remove_position(tree, position.id)


def _tally_keys(assignments: list[Assignment]) -> Iterable[Key]:
    for assignment in assignments:
        given = assignment.given
        if not isinstance(given, Subject):
            yield USED, given.scheme, given.notation or ""
            continue
        if given.concept:
            yield USED, CONCEPT, given.concept
        reaches_titles = assignment.part or not assignment.blocked
        if given.label and not given.gnd and (assignment.candidate or reaches_titles):
            marked = "marked" * assignment.candidate
            yield UNNUMBERED, given.source, given.label, given.position or "", marked
