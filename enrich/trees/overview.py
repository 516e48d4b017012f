"""A tree seen as a whole: its subjects, what the prefix principle changes, what findings cost."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cache

from msgspec import Struct

from enrich.model.title import Title
from enrich.model.tree import Finding, Placed, Position, Tree, Unplaced
from enrich.trees.builder import parents_in
from enrich.trees.entries import ParsedTree
from enrich.trees.placer import Placer
from enrich.trees.profile import Profile

# In these findings the other position is a parent, whose further titles stay where they are.
_NAMING_A_PARENT = ("outside-parent", "prefix-doubtful")


class Difference(Struct, frozen=True):
    """An entry whose parent depends on the prefix principle."""

    position: str
    with_prefix: str | None
    without_prefix: str | None


class Affected(Struct):
    """How many titles and copies a finding concerns."""

    titles: int = 0
    copies: int = 0


class Subject(Struct):
    """A top position and all below it. Those with nothing below them share one, without a top."""

    top: Position | None
    positions: list[tuple[int, Position]] = []  # each with its depth, from 0
    findings: list[int] = []  # indexes into the tree's findings
    counts: dict[str, int] = {}


def differences(tree: Tree, parsed: ParsedTree, profile: Profile) -> list[Difference]:
    """What the other choice of the prefix principle changes. `tree` follows the profile's."""
    others = parents_in(parsed, profile, prefix=not profile.prefix)
    return [
        Difference(id, parent, other) if profile.prefix else Difference(id, other, parent)
        for id, parent in ((position.id, position.parent) for position in tree.positions)
        if (other := others.get(id, parent)) != parent
    ]


def with_depths(positions: Iterable[Position]) -> Iterator[tuple[int, Position]]:
    """Yields each position with its depth, from 0. They must come in tree order."""
    above: list[str] = []
    for position in positions:
        while above and above[-1] != position.parent:
            above.pop()
        yield len(above), position
        above.append(position.id)


def subjects(tree: Tree) -> list[Subject]:
    """Divides a tree's positions and findings by top position."""
    found: list[Subject] = []
    rest = subject = Subject(None)
    divided = {position.parent for position in tree.positions}
    subject_of: dict[str | None, Subject] = {}
    for depth, position in with_depths(tree.positions):
        if depth == 0:
            subject = Subject(position) if position.id in divided else rest
            found += [subject] if subject.top else []
        subject.positions.append((depth, position))
        subject_of[position.id] = subject
    for index, finding in enumerate(tree.findings):
        subject_of.get(finding.position, rest).findings.append(index)
    if rest.positions or rest.findings:
        found.append(rest)
    for subject in found:
        subject.counts = Counter(tree.findings[index].kind for index in subject.findings)
    return found


def touched(tree: Tree, placer: Placer, titles: Iterable[Title]) -> list[Affected]:
    """For each finding, the titles and copies at or below the entries that it concerns."""
    result = [Affected() for _ in tree.findings]
    parents = {position.id: position.parent for position in tree.positions}
    own: dict[str, list[int]] = defaultdict(list)
    for index, finding in enumerate(tree.findings):
        for id in _concerned(finding):
            own[id].append(index)

    @cache
    def findings_over(id: str) -> frozenset[int]:
        found: set[int] = set()
        above: str | None = id
        while above is not None:
            found.update(own.get(above, ()))
            above = parents[above]
        return frozenset(found)

    for title in titles:
        placed = placer.place(title)
        if isinstance(placed, Unplaced):
            continue
        indexes = frozenset().union(*(findings_over(one.position) for one in placed))
        if not indexes:
            continue
        copies = [placer.locate(copy.mark or "") for copy in placer.copies_of(title)]
        for index in indexes:
            result[index].titles += 1
            # A copy stands where its shelf mark says; without one in this tree, with its title.
            result[index].copies += sum(
                not isinstance(copy, Placed) or index in findings_over(copy.position)
                for copy in copies
            )
    return result


def _concerned(finding: Finding) -> list[str]:
    if finding.position is None:
        return []
    return [finding.position, *(() if finding.kind in _NAMING_A_PARENT else finding.others)]
