"""The catalog's trees as the pages show them: with counts, and a page of children at a time."""

from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from flask_babel import gettext

from enrich.catalog.outline import Outline
from enrich.catalog.tally_keys import AT, WITHIN
from enrich.catalog.trees import StoredTree
from enrich.errors import NotFoundError
from enrich.model.tree import Finding, Position
from enrich.server.context import current_catalog, per_generation
from enrich.server.parameters import Page

# These findings concern the other positions that they name as much as the first.
_AMONG_PEERS = ("overlap", "duplicate", "same-label")


class Branch(NamedTuple):
    """A position, with its titles counted."""

    position: Position
    titles: int  # there and below
    is_divided: bool


@dataclass(frozen=True)
class Findings:
    """A tree's findings, by kind and by position."""

    by_kind: dict[str, list[Finding]]
    at: dict[str, list[Finding]]
    below: dict[str, int]  # how many concern the positions under each


def all_trees() -> dict[str, StoredTree]:
    return per_generation("trees", _distinctly_labelled)


def _distinctly_labelled() -> dict[str, StoredTree]:
    """Trees that share a profile may share its label."""
    trees = current_catalog().trees.all()
    uses = Counter(tree.label for tree in trees.values())
    return {
        name: replace(tree, label=f"{tree.label} ({name})") if uses[tree.label] > 1 else tree
        for name, tree in trees.items()
    }


def is_thesaurus(name: str) -> bool:
    tree = all_trees().get(name)
    return tree is not None and tree.is_thesaurus


def systematics() -> dict[str, StoredTree]:
    """The trees that are no thesauri, those with the most titles first."""

    def ordered() -> dict[str, StoredTree]:
        names = [name for name in all_trees() if not is_thesaurus(name)]
        names.sort(key=lambda name: -TreeView(name).titles_within(None))
        return {name: all_trees()[name] for name in names}

    return per_generation("systematics", ordered)


def position_json(tree: str, position: Position) -> dict[str, Any]:
    names = ("id", "notation", "label", "parent", "synthetic")
    return {"tree": tree} | {name: getattr(position, name) for name in names}


class TreeView:
    """Reads one tree for the pages. The position None is the tree as a whole."""

    def __init__(self, name: str) -> None:
        if name not in all_trees():
            raise NotFoundError(gettext("There is no tree “%(name)s”.", name=name))
        self.name = name
        self.stored = all_trees()[name]
        self._catalog = current_catalog()
        self.outline = Outline(self._catalog, name)

    def path(self, identifier: str | None) -> list[Position]:
        path = self._catalog.trees.path(self.name, identifier) if identifier else []
        if identifier and not path:
            message = gettext(
                "%(tree)s has no position “%(id)s”.", tree=self.stored.label, id=identifier
            )
            raise NotFoundError(message)
        return path

    def position(self, identifier: str | None) -> Position | None:
        return self._catalog.trees.position(self.name, identifier) if identifier else None

    def size(self) -> int:
        return per_generation(("size", self.name), lambda: self._catalog.trees.size(self.name))

    def part_sizes(self) -> dict[str, int]:
        """How many positions each top position heads, itself included."""
        return per_generation(("parts", self.name), self._count_parts)

    def titles_within(self, identifier: str | None) -> int:
        return self._catalog.tallies.count(WITHIN, self.name, identifier or "")

    def titles_at(self, identifier: str) -> int:
        return self._catalog.tallies.count(AT, self.name, identifier)

    def branch(self, position: Position) -> Branch:
        is_divided = self.outline.has_children(position.id)
        return Branch(position, self.titles_within(position.id), is_divided)

    def count_children(self, parent: str | None) -> int:
        return self.outline.count_children(parent)

    def children(self, parent: str | None, page: Page) -> list[Branch]:
        return [self.branch(each) for each in self.outline.children(parent, page.offset, page.size)]

    def findings(self) -> Findings:
        return per_generation(("findings", self.name), self._sorted_findings)

    def _count_parts(self) -> dict[str, int]:
        parents = self.outline.parents()
        return Counter(_lineage(identifier, parents)[-1] for identifier in parents)

    def _sorted_findings(self) -> Findings:
        by_kind, at = defaultdict(list), defaultdict(list)
        below: Counter[str] = Counter()
        findings = self._catalog.trees.findings(self.name)
        parents = self.outline.parents() if findings else {}
        for finding in findings:
            by_kind[finding.kind].append(finding)
            if finding.position:
                peers = finding.others if finding.kind in _AMONG_PEERS else ()
                for identifier in (finding.position, *peers):
                    at[identifier].append(finding)
                below.update(_lineage(finding.position, parents)[1:])
        return Findings(dict(by_kind), dict(at), below)


def _lineage(identifier: str, parents: dict[str, str | None]) -> list[str]:
    """From a position up to the top."""
    found = [identifier]
    while parent := parents.get(found[-1]):
        found.append(parent)
    return found
