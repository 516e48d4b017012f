"""What the stages of one run or change share."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from enrich.catalog.trees import StoredTree
from enrich.catalog.writer import SET_ASIDE, CatalogWriter, DraftGeneration
from enrich.config import Config
from enrich.enrichment.areas import Areas
from enrich.enrichment.linker import Linker
from enrich.mapping.triples import Triples, triples_for
from enrich.model.edits import PositionEdit
from enrich.pipeline.authority_changes import AuthorityChanges
from enrich.pipeline.listener import Listener
from enrich.pipeline.report import Report
from enrich.pipeline.set_aside import SetAside
from enrich.records import RawRecord
from enrich.workers import Workers


@dataclass
class Job:
    """One run or change of a catalog. The early stages note here what the later ones redo."""

    catalog: CatalogWriter
    workers: Workers
    listener: Listener
    report: Report
    # Without `everything`, only the stale titles and what the edits concern are redone.
    everything: bool = False
    edits: list[PositionEdit] = field(default_factory=list)
    relabelled: set[str] = field(default_factory=set)  # the trees whose own label has changed
    place_in: set[str] | None = None  # the trees in which titles may have moved; None is all
    authority_changes: AuthorityChanges | None = None  # unless everything is redone
    relinked: dict[str, set[str]] = field(default_factory=dict)  # the positions that they concern
    draft: DraftGeneration | None = None  # the next generation; a dry run has none
    added_before: int = 0  # the headings and classes that titles had from the trees
    derived_lost: int = 0  # the derived ones among the report's losses

    @property
    def config(self) -> Config:
        return self.catalog.settings.config

    @cached_property
    def linker(self) -> Linker:
        """Links headings. It caches, so it is for the stages after loading."""
        return Linker(self.catalog.authorities, Areas(self.config))

    @property
    def former_linker(self) -> Linker:
        """Links headings as they were linked when the stored results were made."""
        return self.authority_changes.before if self.authority_changes else self.linker

    @cached_property
    def triples(self) -> Triples:
        return triples_for(self.config, self.catalog.settings.base_uri)

    @cached_property
    def set_aside(self) -> SetAside:
        return SetAside(self.catalog.staging / SET_ASIDE / f"run-{self.catalog.entry_number:04}")

    def reject(self, raw: RawRecord, cause: str) -> None:
        """Counts a damaged record, sets it aside and warns of it."""
        self.report.rejected += 1
        self.set_aside.rejected(raw, cause)
        self.listener.reject(raw, cause)

    def by_tree(
        self, edits: Sequence[PositionEdit]
    ) -> Iterator[tuple[StoredTree, list[PositionEdit]]]:
        for tree in self.catalog.trees.all().values():
            if its_edits := [edit for edit in edits if edit.tree == tree.name]:
                yield tree, its_edits
