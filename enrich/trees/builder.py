"""Entries become a tree: one algorithm for every scheme and every kind of file."""

from collections import defaultdict
from copy import copy
from functools import cache
from itertools import groupby
from operator import attrgetter

from msgspec import json

from enrich import limits
from enrich.errors import InputError
from enrich.model.title import Reference
from enrich.model.tree import Finding, Position, PositionHeading, Tree
from enrich.trees import hierarchy, keys, stated_parents
from enrich.trees.diagnosis import KINDS, diagnose
from enrich.trees.entries import ParsedTree, TreeEntry
from enrich.trees.nodes import Node
from enrich.trees.notation import Grammar
from enrich.trees.profile import Profile


def build_tree(parsed: ParsedTree, profile: Profile, *, prefix: bool | None = None) -> Tree:
    """The tree and its findings. `prefix` overrides the profile's prefix principle."""
    nodes, ordered, findings = _arranged(
        parsed, profile, profile.prefix if prefix is None else prefix
    )
    if separator := profile.label_separator:
        _add_headings_from_labels([node.position for node in nodes], separator)
    findings += diagnose(nodes, ordered, profile)
    kinds = {kind: index for index, kind in enumerate(KINDS)}
    order: dict[str | None, int] = {node.position.id: index for index, node in enumerate(nodes)}
    findings.sort(key=lambda finding: (kinds[finding.kind], order.get(finding.position, -1)))
    return Tree([node.position for node in nodes], findings, parsed.label, parsed.uri)


def parents_in(parsed: ParsedTree, profile: Profile, *, prefix: bool) -> dict[str, str | None]:
    """Each position's parent, in tree order: enough to compare two trees, and cheaper."""
    nodes, _, _ = _arranged(parsed, profile, prefix)
    return {node.position.id: node.position.parent for node in nodes}


def _arranged(
    parsed: ParsedTree, profile: Profile, prefix: bool
) -> tuple[list[Node], list[Node], list[Finding]]:
    """The nodes in tree order, those with a notation in shelf order, and the faults met."""
    grammar = Grammar(profile)
    nodes, repeats = _without_repeats([_node(entry, grammar, profile) for entry in parsed.entries])
    if prefix or profile.create_subjects:
        nodes += hierarchy.missing_parents(nodes, grammar, subjects_only=not prefix)
    for node in nodes:
        _set_bounds(node, grammar, prefix)
    hierarchy.close_open_ranges(nodes)
    nodes = _in_sibling_order(nodes)
    _give_ids(nodes)
    ordered = hierarchy.in_shelf_order(nodes)
    hierarchy.nest(ordered)
    findings = [*parsed.findings, *(_repeated(dropped, kept) for dropped, kept in repeats)]
    if any(node.stated for node in nodes):
        findings += stated_parents.resolve(nodes, grammar)
        findings += stated_parents.cut_cycles(nodes)
    return _in_tree_order(nodes), ordered, findings


def _node(entry: TreeEntry, grammar: Grammar, profile: Profile) -> Node:
    position = copy(entry.position)
    if (label := " ".join((position.label or "").split()) or None) != position.label:
        position.label = label
    if position.label and (standard := profile.standard_labels.get(position.label)):
        if position.label not in (standard, *position.other_labels):
            position.other_labels = (position.label, *position.other_labels)
        position.label = standard
    if position.label in position.other_labels:
        position.other_labels = tuple(o for o in position.other_labels if o != position.label)
    span = grammar.span(position.notation) if position.notation else None
    return Node(entry, position, span, stated=bool(entry.path) or entry.parents is not None)


def _add_headings_from_labels(positions: list[Position], separator: str) -> None:
    """They find the position, and are blocked until a librarian has linked them."""
    heading = cache(lambda name: PositionHeading(Reference(name), blocked=True))
    for position in positions:
        names = dict.fromkeys(name.strip() for name in (position.label or "").split(separator))
        for present in position.headings:
            names.pop(present.reference.label or "", None)
        position.headings += tuple(heading(name) for name in names if name)


def _without_repeats(nodes: list[Node]) -> tuple[list[Node], list[tuple[Node, Node]]]:
    """A record that comes again replaces the earlier one. Also returns those that differed."""
    latest = {node.entry.reference: node for node in nodes if node.entry.reference}
    kept, repeats = [], []
    for node in nodes:
        last = latest[node.entry.reference] if node.entry.reference else node
        if last is node:
            kept.append(node)
        elif _content(node) != _content(last):
            repeats.append((node, last))
    return kept, repeats


def _content(node: Node) -> bytes:
    return json.encode((node.position, node.entry.parents, node.entry.path))


def _repeated(dropped: Node, kept: Node) -> Finding:
    return kept.finding(
        "duplicate",
        f"{kept.name} has the same identifier as {dropped.name}, and replaces it. "
        "Remove one of them, or give it an identifier of its own.",
    )


def _set_bounds(node: Node, grammar: Grammar, prefix: bool) -> None:
    span = node.span
    if span is None:
        return
    if span.inverted and span.end:
        node.low, node.high = span.end, span.start + keys.ITSELF
    else:
        node.low, node.high = grammar.bounds(span, prefix=prefix)


def _in_sibling_order(nodes: list[Node]) -> list[Node]:
    """By path or stated order, then as on the shelves. The order of a list's rows is ignored."""
    unreadable = sorted((node for node in nodes if node.span is None), key=_text)
    runs = groupby(hierarchy.in_shelf_order(nodes), attrgetter("low", "high", "is_range"))
    nodes = []
    for _, run in runs:
        equals = list(run)
        nodes += equals if len(equals) == 1 else sorted(equals, key=_label_first)
    nodes += unreadable
    nodes.sort(key=lambda node: (node.entry.rank, node.entry.path))
    return nodes


def _label_first(node: Node) -> tuple[str, bytes]:
    return keys.letters(node.position.label or keys.EXTENSIONS), _content(node)


def _text(node: Node) -> tuple[str, str, bytes]:
    return node.position.notation or "", *_label_first(node)


def _give_ids(nodes: list[Node]) -> None:
    """A position's id is its own, else its notation, else its label; a second gets ` (2)`."""
    waiting = []
    taken: set[str] = set()
    for node in sorted(nodes, key=lambda node: not node.position.id):
        position = node.position
        position.id = position.id or position.notation or position.label or "?"
        if position.id in taken:
            waiting.append(position)
        taken.add(position.id)
    counts: dict[str, int] = defaultdict(lambda: 1)
    for position in waiting:
        name = position.id
        while position.id in taken:
            counts[name] += 1
            position.id = f"{name} ({counts[name]})"
        taken.add(position.id)


def _in_tree_order(nodes: list[Node]) -> list[Node]:
    children: dict[Node | None, list[Node]] = defaultdict(list)
    for node in reversed(nodes):
        children[node.parents[0] if node.parents else None].append(node)
    deepest = limits.TREE_DEPTH.value
    result = []
    stack = [(node, 1) for node in children[None]]
    while stack:
        node, depth = stack.pop()
        if depth > deepest:
            raise InputError(
                f"{node.name} lies more than {deepest} levels deep; "
                f"{limits.TREE_DEPTH.variable} sets this limit"
            )
        if node.parents:
            node.position.parent = node.parents[0].position.id
            node.position.other_parents = tuple(other.position.id for other in node.parents[1:])
        result.append(node)
        if node in children:
            stack += [(child, depth + 1) for child in children[node]]
    return result
