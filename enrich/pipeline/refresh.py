"""Brings all that is derived in line with what the catalog now holds."""

from collections.abc import Collection, Iterator, Sequence
from functools import partial
from itertools import islice

from msgspec import msgpack

from enrich.catalog.placers import drop_placers
from enrich.catalog.tally_keys import TOTAL, WITHIN, tally_keys
from enrich.catalog.trees import StoredTree
from enrich.catalog.writer import CatalogWriter, DraftGeneration
from enrich.config import Config
from enrich.enrichment.areas import Areas
from enrich.enrichment.linker import Linker
from enrich.mapping.triples import triples_for
from enrich.model.edits import PositionEdit
from enrich.model.title import Title
from enrich.pipeline.link import ContextBuilder
from enrich.pipeline.listener import Listener
from enrich.pipeline.moved_titles import mark_moving
from enrich.pipeline.propagate import Propagator
from enrich.pipeline.publish import SharedNodes
from enrich.pipeline.transfer import Job, Setting, enrich_chunk
from enrich.pipeline.workers import Workers
from enrich.trees.edit_scope import may_move_titles

_CHUNK_TITLES = 2000
# Changing a title in the graph costs about this many times as much as bulk-loading it.
_COST_OF_A_CHANGE = 5
# For fewer titles than this, that difference does not matter.
_ALWAYS_CHANGED_IN_PLACE = 500


class Refresh:
    def __init__(
        self, catalog: CatalogWriter, config: Config, workers: Workers, listener: Listener
    ) -> None:
        self._catalog = catalog
        self._config = config
        self._workers = workers
        self._listener = listener
        self._triples = triples_for(config, catalog.settings.base_uri)
        self._draft: DraftGeneration | None = None
        self.linker = Linker(catalog.authorities, Areas(config))

    def run(
        self,
        *,
        everything: bool,
        publish: bool,
        edits: Sequence[PositionEdit] = (),
        place_in: Collection[str] | None = None,
    ) -> int:
        """Redoes everything, or the stale titles and all that the edits concern.

        `place_in` names the trees in which stale titles may have moved; None is all of them.
        Returns how many titles differ from before.
        """
        catalog = self._catalog
        moving = [edit for edit in edits if may_move_titles(edit)]
        if place_in is not None:
            place_in = {*place_in, *(edit.tree for edit in moving)}
        everything = everything or not all(
            mark_moving(catalog, *each) for each in self._by_tree(moving)
        )
        stale = catalog.records.count_stale()
        if not (stale or everything or edits):
            return 0
        # A dry run has no graph to change.
        everything = everything or (publish and self._is_much(stale + self._reached_by(edits)))
        self._draft = (
            catalog.start_generation(self._config, self.linker, empty=everything)
            if publish
            else None
        )
        inheritance = Propagator(
            catalog,
            self._config,
            self._triples,
            self.linker,
            self._draft,
            self._workers,
            self._listener,
        )
        if everything:
            titles, place_in = self._start_afresh(inheritance), None
        else:
            for tree, its_edits in self._by_tree(edits):
                catalog.enrichments.mark_stale_at(tree.name, inheritance.after(tree, its_edits))
            titles = self._withdraw_stale()
        contexts = ContextBuilder(catalog, self.linker, self._config, place_in)
        changed = catalog.enrichments.drop_deleted() + self._enrich(titles, contexts)
        self._listener.stage("Finishing", None)
        if self._draft:
            self._draft.graph.start_loading()
            SharedNodes(self.linker, self._triples).update(catalog.tallies, self._draft.graph)
        catalog.tallies.settle()
        return changed

    def _by_tree(
        self, edits: Sequence[PositionEdit]
    ) -> Iterator[tuple[StoredTree, list[PositionEdit]]]:
        for tree in self._catalog.trees.all().values():
            if its_edits := [edit for edit in edits if edit.tree == tree.name]:
                yield tree, its_edits

    def _reached_by(self, edits: Sequence[PositionEdit]) -> int:
        """About how many titles inherit something else."""
        return sum(
            self._catalog.tallies.count(WITHIN, edit.tree, edit.id)
            for edit in edits
            if edit.before and edit.after and edit.before.headings != edit.after.headings
        )

    def _is_much(self, titles: int) -> bool:
        in_all = self._catalog.tallies.count(TOTAL, "titles")
        return titles > max(_ALWAYS_CHANGED_IN_PLACE, in_all / _COST_OF_A_CHANGE)

    def _start_afresh(self, inheritance: Propagator) -> Iterator[tuple[int, Title]]:
        catalog = self._catalog
        catalog.tallies.clear()
        catalog.enrichments.withdraw_all()
        catalog.trees.drop_inheritance()
        drop_placers(catalog.connection)
        for tree in catalog.trees.all().values():
            inheritance.of_whole(tree)
        self._listener.stage("Enriching", catalog.records.count())
        return catalog.records.descriptions()

    def _withdraw_stale(self) -> Iterator[tuple[int, Title]]:
        catalog = self._catalog
        catalog.records.mark_volumes_stale()
        self._listener.stage("Enriching", catalog.records.count_stale())
        for identifier, enrichment in catalog.enrichments.withdraw_stale():
            catalog.tallies.subtract(tally_keys(enrichment))
            if self._draft:
                self._draft.graph.remove(self._triples.uris.title(identifier))
        if self._draft:
            self._draft.indexes.remove_titles(catalog.records.stale_keys())
        return catalog.records.stale_descriptions()

    def _enrich(self, titles: Iterator[tuple[int, Title]], contexts: ContextBuilder) -> int:
        catalog = self._catalog
        setting = Setting(
            self._config, catalog.settings.base_uri, contexts.marks, self._draft is not None
        )
        changed = 0
        for done in self._workers.map(partial(enrich_chunk, setting), _jobs(titles, contexts)):
            changed += catalog.enrichments.put(done.rows)
            catalog.tallies.add(done.tallies)
            if self._draft:
                self._draft.graph.add(done.triples)
                self._draft.indexes.add_titles(done.indexed)
            self._listener.advance(len(done.rows.enrichments))
        return changed


def _jobs(titles: Iterator[tuple[int, Title]], contexts: ContextBuilder) -> Iterator[bytes]:
    while chunk := list(islice(titles, _CHUNK_TITLES)):
        job = Job()
        job.titles = [(*each, contexts.survey(*each, job.concepts)) for each in chunk]
        yield msgpack.encode(job)
