"""What a run did, and how the catalog stands after it."""

from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from msgspec import structs

from enrich.catalog import tally_keys
from enrich.catalog.tallies import TallyTable
from enrich.catalog.trees import TreeTable
from enrich.model.concordance import Concordance
from enrich.model.mark_shapes import ShapeGroup
from enrich.model.reasons import REASONS
from enrich.pipeline.inputs import FileSummary

_TOTALS = ("titles", "placed", "enriched", "first_time", "headings_added", "classes_added")


@dataclass
class TreeSummary:
    positions: int
    placed: int
    unplaced: dict[str, int]  # by reason
    findings: dict[str, int]  # by kind
    is_thesaurus: bool = False
    profile: str = ""
    chosen: str | None = None  # "by-titles" or "by-tree", if no profile was named
    owner: str | None = None
    shelf_marks: bool = False
    libraries: list[str] = field(default_factory=list)  # if there are several, and no owner
    would_fit: int = 0  # about so many more titles would be placed with shelf marks on
    shapes: list[ShapeGroup] = field(default_factory=list)  # of unplaced marks, the commonest


@dataclass
class Report:
    # This run's records. `deleted` counts deletion notices, `removed` those that met a title.
    read: int = 0
    rejected: int = 0
    deleted: int = 0
    removed: int = 0
    conflicts: int = 0
    without_identifier: int = 0
    holdings: int = 0
    authorities: int = 0
    terms: int = 0
    concordances: list[Concordance] = field(default_factory=list)
    skipped: Counter[str] = field(default_factory=Counter)
    files: list[FileSummary] = field(default_factory=list)
    # The catalog afterwards.
    titles: int = 0
    placed: int = 0
    enriched: int = 0
    first_time: int = 0
    headings_added: int = 0
    classes_added: int = 0
    changed: int = 0
    withdrawn: int = 0
    candidates: int = 0
    unlinked: int = 0
    linked: dict[str, int] = field(default_factory=dict)  # the records' own headings, by method
    trees: dict[str, TreeSummary] = field(default_factory=dict)
    dry_run: bool = False
    entry: int | None = None  # its number in the history
    lists: Path | None = None  # the folder with the CSV lists
    set_aside: Path | None = None  # the folder with the rejected and displaced records
    # What was added to titles that are still there, and that they now have from no source.
    headings_lost: int = 0
    classes_lost: int = 0
    profile_reasons: dict[str, str] = field(default_factory=dict)  # by tree, if none was named

    def describe_catalog(self, tallies: TallyTable, trees: TreeTable) -> None:
        for name in (*_TOTALS, "unlinked"):
            setattr(self, name, tallies.count(tally_keys.TOTAL, name))
        self.withdrawn = sum(count for _, count in tallies.counts(tally_keys.WITHDRAWN))
        self.linked = {key[0]: count for key, count in tallies.counts(tally_keys.LINKED)}
        for name, tree in trees.all().items():
            unplaced = {why: tallies.count(tally_keys.UNPLACED, name, why) for why in REASONS}
            findings = Counter(finding.kind for finding in trees.findings(name))
            placed = tallies.count(tally_keys.WITHIN, name, "")
            self.trees[name] = TreeSummary(
                trees.size(name),
                placed,
                unplaced,
                dict(findings),
                tree.is_thesaurus,
                tree.profile.name,
                tree.profile.chosen,
                tree.profile.owner,
                tree.profile.placing.shelf_marks,
            )

    def as_json(self) -> dict[str, Any]:
        return vars(self) | {
            "files": [vars(file) for file in self.files],
            "concordances": [structs.asdict(each) for each in self.concordances],
            "trees": {
                name: vars(tree) | {"shapes": [each._asdict() for each in tree.shapes]}
                for name, tree in self.trees.items()
            },
            "lists": self.lists and str(self.lists),
            "set_aside": self.set_aside and str(self.set_aside),
        }
