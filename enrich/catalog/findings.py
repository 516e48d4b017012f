"""What becomes of a tree's findings when positions are edited.

The file's findings stay as they were stored, and a revision says which are mended, reworded or
new. It depends on the positions alone, so an undo brings back the file's own, with their lines.
"""

import hashlib
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING

from enrich.model.tree import Finding, Position

if TYPE_CHECKING:
    from enrich.catalog.trees import TreeTable
    from enrich.trees.profile import Profile

Ranked = tuple[float, Position]
Revision = dict[str, Finding | None]  # by key; None for a mended one

# These can rest on what only the file says, such as a parent's name or a path.
_OF_THE_FILE = ("orphan", "cycle", "duplicate", "unparsed", "prefix-doubtful")


def finding_key(finding: Finding) -> str:
    """Returns a key that is the same for the same fault, whatever its wording and line."""
    about = sorted(_members(finding)) or [finding.message]
    text = "\x1f".join([finding.kind, *about])
    return f"{finding.kind}-{hashlib.sha256(text.encode(errors='replace')).hexdigest()[:12]}"


def shape(position: Position | None) -> object:
    """Returns all of a position that a finding can depend on."""
    return position and (position.notation, position.parents, position.label, position.synthetic)


def revised(filed: list[Finding], revision: Revision) -> list[Finding]:
    """Applies a revision to the findings of a tree's file."""
    from enrich.trees.diagnosis import KINDS

    kinds = {key.rpartition("-")[0] for key in revision}
    keys = [finding_key(each) if each.kind in kinds else "" for each in filed]
    kept = [revision.get(key, each) for key, each in zip(keys, filed, strict=True)]
    added = [revision[key] for key in sorted(revision.keys() - set(keys))]
    order = {kind: index for index, kind in enumerate(KINDS)}
    return sorted(filter(None, kept + added), key=lambda each: order.get(each.kind, 0))


class FindingsUpdater:
    """Updates a tree's findings by diagnosing only the edited positions and their neighbours."""

    def __init__(
        self,
        trees: "TreeTable",
        tree: str,
        profile: "Profile",
        as_filed: Callable[[str], Position | None],
    ) -> None:
        from enrich.trees.notation import Grammar

        self._trees, self._tree, self._profile = trees, tree, profile
        self._as_filed = as_filed
        self._grammar = Grammar(profile)

    def revise(
        self, filed: list[Finding], revision: Revision, before: dict[str, Ranked | None]
    ) -> None:
        """Updates `revision`. `before` holds the edited positions as of when it was last right."""
        of_file = {finding_key(each): each for each in filed}
        known = {key: each for key, each in revision.items() if each} | of_file
        named = {key: each for key, each in known.items() if _members(each) & before.keys()}
        now = self._neighbours(before, named.values())
        earlier = {name: ranked for name, ranked in (now | before).items() if ranked}
        was, found = self._diagnosed(earlier), self._diagnosed(now)
        for key in named.keys() | (was.keys() ^ found.keys()):
            original, fresh = of_file.get(key), found.get(key)
            if self._stands(original, fresh) if original else fresh is None:
                revision.pop(key, None)
            else:
                revision[key] = fresh

    def _stands(self, original: Finding, fresh: Finding | None) -> bool:
        """Whether the file's finding holds, in the file's words."""
        pairs = [
            (self._as_filed(name), self._trees.position(self._tree, name))
            for name in _members(original)
        ]
        if all(shape(filed) == shape(now) for filed, now in pairs):
            return fresh is not None or original.kind in _OF_THE_FILE
        if fresh or original.kind not in _OF_THE_FILE or original.kind == "prefix-doubtful":
            return False
        return all(
            filed and now and (filed.notation, filed.parents) == (now.notation, now.parents)
            for filed, now in pairs
        )

    def _neighbours(
        self, before: dict[str, Ranked | None], findings: Iterable[Finding]
    ) -> dict[str, Ranked]:
        trees, tree = self._trees, self._tree
        pairs = [(old and old[1], trees.position(tree, name)) for name, old in before.items()]
        versions = [each for pair in pairs for each in pair if each]
        names = {*before, *(parent for each in versions for parent in each.parents)}
        names.update(*map(_members, findings), *(trees.below(tree, name) for name in before))
        found = {
            position.id: (rank, position)
            for parent in {each.parent for each in versions}
            for rank, position in trees.ranked_children(tree, parent)
        }
        renumbered = [
            each.notation
            for old, new in pairs
            if (old and old.notation) != (new and new.notation)
            for each in (old, new)
            if each and each.notation
        ]
        names.update(self._meeting(renumbered))
        for name in names - found.keys():
            if position := trees.position(tree, name):
                found[name] = trees.rank(tree, name) or 0, position
        return found

    def _meeting(self, notations: list[str]) -> set[str]:
        """The positions, anywhere in the tree, that may cross or repeat these notations."""
        from enrich.trees.edit_scope import windows_of

        spans = [self._grammar.span(notation) for notation in notations]
        found = self._trees.spans.meeting(self._tree, windows_of(spans))
        if any(span is None or span.inverted for span in spans):
            found |= self._trees.spans.starting(self._tree, None)
        return found

    def _diagnosed(self, positions: dict[str, Ranked]) -> dict[str, Finding]:
        from enrich.trees import hierarchy, keys
        from enrich.trees.diagnosis import diagnose
        from enrich.trees.entries import TreeEntry
        from enrich.trees.nodes import Node

        def node_of(position: Position) -> Node:
            span = self._grammar.span(position.notation) if position.notation else None
            # With a path, a position may share its range with the one above it.
            entry = TreeEntry(position, path=("",) * self._profile.parents_enclose)
            node = Node(entry, position, span, stated=True)
            if span and span.inverted and span.end:
                node.low, node.high = span.end, span.start + keys.ITSELF
            elif span:
                node.low, node.high = self._grammar.bounds(span, prefix=self._profile.prefix)
            return node

        nodes = {position.id: node_of(position) for position in _in_tree_order(positions)}
        above = {name for node in nodes.values() for name in node.position.parents}
        parents = {name: nodes.get(name) or node_of(Position(name)) for name in above}
        for node in nodes.values():
            node.parents = tuple(parents[name] for name in node.position.parents)
        ordered = hierarchy.in_shelf_order(nodes.values())
        findings = diagnose(list(nodes.values()), ordered, self._profile)
        return {finding_key(each): each for each in findings}


def _members(finding: Finding) -> set[str]:
    return {finding.position, *finding.others} if finding.position else set()


def _in_tree_order(positions: dict[str, Ranked]) -> Iterator[Position]:
    children: dict[str | None, list[Position]] = defaultdict(list)
    for _, position in sorted(positions.values(), key=lambda ranked: -ranked[0]):
        children[position.parent if position.parent in positions else None].append(position)
    waiting = children[None]
    while waiting:
        yield (position := waiting.pop())
        waiting += children[position.id]
