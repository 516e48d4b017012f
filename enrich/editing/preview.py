"""What a change does to the titles: counted in full, and shown by a few examples."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from typing import Any

from enrich.catalog.findings import finding_key
from enrich.editing.summaries import Step, position_name
from enrich.editing.workspace import Workspace
from enrich.model.enrichment import RECORD, EnrichedTitle, Enrichment
from enrich.model.tree import Finding, Placed, Position
from enrich.pipeline.report import Report

EFFECTS = ("gain", "lose", "move", "new_mark")
EXAMPLES = 5


@dataclass
class ChangedTitle:
    """A title that a change affects, as an example."""

    id: str
    title: str | None
    year: int | None
    gains: list[str]
    loses: list[str]
    positions_before: list[str]
    positions_after: list[str]
    stale_marks: list[str]  # shelf marks that no longer lead to where the title stood


@dataclass
class Effect:
    titles: int = 0
    examples: list[ChangedTitle] = field(default_factory=list)


@dataclass
class Outcome:
    """The report of a run, and the preview. After a dry run, nothing of it has happened."""

    report: Report
    summary: str
    steps: list[Step]
    position: str | None = None  # the one added or changed; of a deleted one, its parent
    effects: dict[str, Effect] = field(default_factory=lambda: {e: Effect() for e in EFFECTS})
    gained: Counter[str] = field(default_factory=Counter)  # titles, by heading or class
    lost: Counter[str] = field(default_factory=Counter)
    newly_placed: int = 0
    newly_unplaced: int = 0
    new_findings: list[Finding] = field(default_factory=list)
    mended_findings: list[Finding] = field(default_factory=list)

    def as_json(self) -> dict[str, Any]:
        return self.report.as_json() | {
            "summary": self.summary,
            "position": self.position,
            **{name: asdict(effect) for name, effect in self.effects.items()},
            "gained": dict(self.gained.most_common()),
            "lost": dict(self.lost.most_common()),
            "newly_placed": self.newly_placed,
            "newly_unplaced": self.newly_unplaced,
            "new_findings": list(map(_finding_json, self.new_findings)),
            "mended_findings": list(map(_finding_json, self.mended_findings)),
        }


class Preview:
    """Reads a change after it is finished, and before it is committed or dropped."""

    def __init__(self, work: Workspace) -> None:
        self._work = work
        self._edits = {(edit.tree, edit.id): edit for edit in work.edits.applied}

    def fill(self, outcome: Outcome) -> None:
        for title, before in self._work.change.changed_titles():
            self._count(title, before, outcome)
        for tree, findings in self._work.findings_before.items():
            was, now = (
                {finding_key(each): each for each in group}
                for group in (findings, self._work.trees.bare_findings(tree))
            )
            outcome.new_findings += [each for key, each in now.items() if key not in was]
            outcome.mended_findings += [each for key, each in was.items() if key not in now]

    def _count(self, title: EnrichedTitle, before: Enrichment, outcome: Outcome) -> None:
        had, has = _given(before), _given(title.enrichment)
        gains = [name for key, name in has.items() if key not in had]
        loses = [name for key, name in had.items() if key not in has]
        stood, stands = _places(before), _places(title.enrichment)
        stale = list(self._stale_marks(stood, title.enrichment))
        outcome.gained.update(gains)
        outcome.lost.update(loses)
        trees_before, trees_after = ({tree for tree, _ in each} for each in (stood, stands))
        outcome.newly_placed += bool(trees_after - trees_before)
        outcome.newly_unplaced += bool(trees_before - trees_after)
        moves = stood.keys() != stands.keys()
        for name, applies in zip(EFFECTS, (gains, loses, moves, stale), strict=True):
            effect = outcome.effects[name]
            effect.titles += bool(applies)
            if applies and len(effect.examples) < EXAMPLES:
                about = (title.id, title.title, title.description.year, gains, loses)
                old, new = ([self._name(*place) for place in each] for each in (stood, stands))
                effect.examples.append(ChangedTitle(*about, old, new, stale))

    def _stale_marks(self, stood: dict[tuple[str, str], Placed], now: Enrichment) -> Iterator[str]:
        """A position lost its range, or a part of it, and this mark is in that part."""
        for (tree, identifier), placed in stood.items():
            edit = self._edits.get((tree, identifier))
            if placed.by != "mark" or not edit or not edit.before:
                continue
            if edit.after and edit.after.notation == edit.before.notation:
                continue
            home = self._work.successors.get(identifier, identifier)
            reached = (
                above.id
                for (its_tree, name), place in _places(now).items()
                if its_tree == tree and place.by == "mark"
                for above in self._work.trees.path(tree, name)
            )
            if home not in reached:
                yield placed.text

    def _name(self, tree: str, identifier: str) -> str:
        edit = self._edits.get((tree, identifier))
        position = self._work.trees.position(tree, identifier) or (edit and edit.before)
        return position_name(position or Position(identifier))


def _given(enrichment: Enrichment) -> dict[object, str]:
    """Its headings and classes with their names; of the record's own, those that are linked."""
    given: dict[object, str] = {
        each.rejected_as: each.label or (f"GND {each.gnd}" if each.gnd else each.rejected_as)
        for each in enrichment.subjects
        if each.source != RECORD or each.concept
    }
    for entry in enrichment.classes:
        name = " ".join(filter(None, (entry.scheme.upper(), entry.notation, entry.label)))
        given[entry.scheme, entry.notation] = name
    return given


def _places(enrichment: Enrichment) -> dict[tuple[str, str], Placed]:
    return {(each.tree, at.position): at for each in enrichment.placements for at in each.placed}


def _finding_json(finding: Finding) -> dict[str, str | None]:
    return {"kind": finding.kind, "position": finding.position, "message": finding.message}
