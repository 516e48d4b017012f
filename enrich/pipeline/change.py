"""A change to a catalog that is no run: it is previewed, entered in the history, and undone."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from msgspec.structs import replace

from enrich.catalog.database import require_catalog
from enrich.catalog.history import Kind
from enrich.catalog.trees import StoredTree
from enrich.catalog.writer import CatalogWriter
from enrich.errors import EditError, NotFoundError
from enrich.model.decisions import DERIVED, NOTATION, PLACE, Decision
from enrich.model.edits import Edits, PositionEdit
from enrich.model.enrichment import EnrichedTitle, Enrichment
from enrich.model.tree import Position, Tree
from enrich.pipeline.inputs import PathLike
from enrich.pipeline.job import Job
from enrich.pipeline.link import link
from enrich.pipeline.listener import Listener
from enrich.pipeline.losses import judge_losses
from enrich.pipeline.place import place
from enrich.pipeline.propagate import propagate
from enrich.pipeline.publish import publish
from enrich.pipeline.report import Report
from enrich.pipeline.select import select, selected_titles
from enrich.pipeline.transfer import transfer
from enrich.pipeline.tree_edits import check_structure, write_position
from enrich.pipeline.tree_versions import restore_tree
from enrich.trees.profile import Profile
from enrich.workers import Workers


class UndoConflictError(EditError):
    """An edit cannot be taken back, as the edit `later` builds on it."""

    def __init__(self, number: int, later: int) -> None:
        super().__init__(f"edit {later} builds on edit {number}; undo that first")
        self.later = later


@contextmanager
def changing(
    catalog: PathLike, *, dry_run: bool = False, listener: Listener | None = None
) -> Iterator["Change"]:
    """Opens a change. It is committed only if `finish` is called, and never in a dry run.

    with changing("catalog") as change:
        position = change.position("ark", "57193644X")
        change.put_position("ark", replace(position, label="Frauenkirche"))
        report = change.finish("Renamed 57193644X")
    """
    require_catalog(Path(catalog))
    with CatalogWriter(Path(catalog)) as writer, Workers() as workers:
        change = Change(writer, workers, listener or Listener(), dry_run)
        yield change
        if change.is_worth_keeping:
            writer.commit()


class Change:
    """A change under way. Read through `catalog`, and write through the methods."""

    def __init__(
        self, catalog: CatalogWriter, workers: Workers, listener: Listener, dry_run: bool
    ) -> None:
        self.catalog = catalog
        self.number = catalog.entry_number
        self.is_worth_keeping = False
        self._job = Job(catalog, workers, listener, Report(dry_run=dry_run))
        self._trees = catalog.trees.all()
        self._positions: dict[tuple[str, str], PositionEdit] = {}
        self._edits = Edits()
        self._trees_to_place_in: set[str] = set()
        self._is_needed = False

    def tree(self, name: str) -> StoredTree:
        if name not in self._trees:
            known = f"; it has {', '.join(self._trees)}" if self._trees else ""
            raise NotFoundError(f'the catalog has no tree "{name}"{known}')
        return self._trees[name]

    def position(self, tree: str, identifier: str) -> Position:
        position = self.catalog.trees.position(self.tree(tree).name, identifier)
        if position is None:
            raise NotFoundError(f'the tree "{tree}" has no position "{identifier}"')
        return position

    def add_tree(self, name: str, profile: Profile) -> None:
        """Adds an empty tree."""
        self.catalog.trees.put(name, Tree([]), profile)
        self._trees = self.catalog.trees.all()
        self._job.everything = self._is_needed = True

    def put_position(self, tree: str, position: Position) -> None:
        """Adds it, or replaces the one with its identifier."""
        self._write(tree, position.id, position)

    def remove_position(self, tree: str, identifier: str) -> None:
        self._write(tree, identifier, None)

    def decide(self, decision: Decision) -> bool:
        """Stores a decision. Returns False if it was there already."""
        is_new = self._put_decision(decision)
        if is_new:
            self._edits.decided.append(decision)
        return is_new

    def undecide(self, decision: Decision) -> bool:
        """Removes a decision. Returns False if there was none."""
        if stored := self._remove_decision(decision):
            self._edits.undecided.append(stored)
        return stored is not None

    def put_derived(self, decision: Decision) -> bool:
        """Stores derived data. It is not kept for undo, but taken out by `withdraw_derived`."""
        return self._put_decision(decision)

    def withdraw_derived(self, decision: Decision) -> bool:
        return self._remove_decision(decision) is not None

    def edits_to_undo(self, number: int) -> Edits:
        """Returns what that entry of the history did, and refuses if it cannot be taken back."""
        in_force = dict(self.catalog.history.edits_in_force(after=number - 1))
        edits = in_force.pop(number, None)
        if edits is None:
            raise EditError(f"entry {number} of the history is no edit, or is undone already")
        touched = edits.touched()
        for later, other in reversed(in_force.items()):
            if not touched.isdisjoint(other.touched()):
                raise UndoConflictError(number, later)
        return edits

    def undo(self, number: int) -> None:
        """Takes back an edit of the history."""
        edits = self.edits_to_undo(number)
        for edit in reversed(edits.applied):
            self._write(edit.tree, edit.id, edit.before, edit.rank_before)
        for decision in edits.decided:
            self._remove_decision(decision)
        for decision in edits.undecided:
            if decision.kind != DERIVED:
                self._put_decision(decision)
            elif current := self.catalog.proposals.still_derived(decision):
                self._put_decision(current)
        for tree in {edit.tree for edit in edits.intended} & self._trees.keys():
            conflicts = self.catalog.trees.conflicts(tree)
            kept = [each for each in conflicts if not each.message.startswith(f"Edit {number} ")]
            self.catalog.trees.put_conflicts(tree, kept)
        self.catalog.history.mark_undone(number, self.number)
        self._is_needed = True

    def undo_run(self, number: int) -> None:
        """Brings back the trees as that run found them, with the edits made again on them."""
        for name in self.catalog.history.trees_changed_by(number):
            restore_tree(self._job, name, number)
        self._trees = self.catalog.trees.all()
        self.catalog.history.mark_undone(number, self.number)
        self._is_needed = True

    def finish(self, summary: str, *, kind: Kind = "edit", user: str | None = None) -> Report:
        """Redoes the titles concerned. A change that changes nothing stays out of the history."""
        catalog, job, report = self.catalog, self._job, self._job.report
        edits = [edit for edit in self._positions.values() if edit.before != edit.after]
        check_structure(catalog.trees, edits)
        job.edits += edits
        # Such as by an edit after `undo_run`: what the position was at first is then unknown.
        job.everything |= len({(each.tree, each.id) for each in job.edits}) < len(job.edits)
        job.place_in = self._trees_to_place_in
        if select(job):
            propagate(job)
            transfer(job, place(job, link(job, selected_titles(job))))
            if kind != "derive":
                judge_losses(job)
            publish(job)
        report.describe_catalog(catalog.tallies, catalog.trees)
        self.is_worth_keeping = bool(edits or self._is_needed) and not report.dry_run
        if self.is_worth_keeping:
            report.entry = self.number
            made = replace(self._edits, intended=edits, applied=edits) if kind == "edit" else None
            catalog.history.add(kind, summary, report.as_json(), user, made)
        return report

    def changed_titles(self) -> Iterator[tuple[EnrichedTitle, Enrichment]]:
        """Yields each title that `finish` changed, with what it had before."""
        return self.catalog.enrichments.changed_by(self.number)

    def _write(
        self, tree: str, identifier: str, after: Position | None, rank: float | None = None
    ) -> None:
        edit = write_position(self.catalog.trees, self.tree(tree), identifier, after, rank)
        first = self._positions.get((tree, identifier), edit)
        self._positions[tree, identifier] = replace(first, after=after)

    def _put_decision(self, decision: Decision) -> bool:
        is_new = self.catalog.decisions.put(decision)
        if is_new:
            self._redo_title(decision)
        return is_new

    def _remove_decision(self, decision: Decision) -> Decision | None:
        stored = self.catalog.decisions.remove(decision)
        if stored:
            self._redo_title(stored)
        return stored

    def _redo_title(self, decision: Decision) -> None:
        self._is_needed = True
        if key := self.catalog.records.key(decision.title):
            self.catalog.records.mark_stale([key])
        if decision.kind in (PLACE, NOTATION):
            self._trees_to_place_in.add(decision.scope)
        elif decision.kind == DERIVED and decision.derived and decision.derived.position:
            self._trees_to_place_in.add(decision.derived.position[0])
