"""Parents that a file states: finding them, and cutting the loops among them."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from enrich.model.tree import Finding
from enrich.trees.nodes import Node
from enrich.trees.notation import Grammar

_MOST_NAMED = 8


def resolve(nodes: list[Node], grammar: Grammar) -> Iterator[Finding]:
    """Sets the stated parents. A finding tells of each one that is missing."""
    yield from _resolve_paths([node for node in nodes if node.entry.path])
    children = [node for node in nodes if node.entry.parents]
    if not children:
        return
    known: dict[str | tuple[str, str | None] | None, Node] = {}
    for node in nodes:
        known.setdefault(node.entry.reference, node)
    for node in nodes:
        known.setdefault(node.position.id, node)
    for node in nodes:
        known.setdefault(node.position.notation, node)
        known.setdefault(node.position.uri, node)
        if node.span:
            known.setdefault((node.span.start, node.span.end), node)
    labels = Counter(node.position.label for node in nodes)
    for node in nodes:
        if labels[node.position.label] == 1:
            known.setdefault(node.position.label, node)
    for node in children:
        parents = []
        for name in node.entry.parents or ():
            parent = known.get(name)
            if parent is None and (span := grammar.span(name)):
                parent = known.get((span.start, span.end))
            if parent:
                parents.append(parent)
            else:
                yield node.finding(
                    "orphan",
                    f"{node.name} names the parent {name}, which is missing. "
                    "Add that entry, or correct the parent.",
                )
        node.parents = tuple(dict.fromkeys(parents))


def _resolve_paths(nodes: list[Node]) -> Iterator[Finding]:
    by_path: dict[tuple[str, ...], Node] = {}
    for node in nodes:
        first = by_path.setdefault(node.entry.path, node)
        if first is not node:
            yield node.finding(
                "duplicate",
                f"{node.name} has the same path as {first.name}, which takes the positions "
                "below it. Give one of them another path.",
                first,
            )
    for node in nodes:
        path = node.entry.path
        # A partial file lacks ancestors; the nearest one present stands in.
        for length in range(len(path) - 1, 0, -1):
            if parent := by_path.get(path[:length]):
                node.parents = (parent,)
                break


def cut_cycles(nodes: list[Node]) -> Iterator[Finding]:
    """Walks down from the roots, and drops each link that leads back up."""
    children: dict[Node, list[Node]] = defaultdict(list)
    for node in nodes:
        for parent in node.parents:
            children[parent].append(node)
    seen: set[Node] = set()
    for start in sorted(nodes, key=lambda node: bool(node.parents)):
        if start in seen:
            continue
        top = _top_of(start)
        seen.add(top)
        trail = {top: iter(children.get(top, ()))}
        while trail:
            node = next(reversed(trail))
            child = next(trail[node], None)
            if child is None:
                trail.popitem()
            elif child in trail:
                child.parents = tuple(parent for parent in child.parents if parent is not node)
                yield _cycle(child, node, trail)
            elif child not in seen:
                seen.add(child)
                trail[child] = iter(children.get(child, ()))


def _top_of(node: Node) -> Node:
    """The root above a node, or else a node of the loop above it."""
    passed = set()
    while node.parents and node not in passed:
        passed.add(node)
        node = node.parents[0]
    return node


def _cycle(child: Node, parent: Node, trail: dict[Node, Iterator[Node]]) -> Finding:
    loop: list[Node] = []
    for node in reversed(trail):
        if node is child or len(loop) == _MOST_NAMED:
            break
        loop.append(node)
    if not loop:
        message = f"{child.name} names itself as its parent. Correct the parent."
    else:
        message = (
            f"{child.name} lies under itself, by way of {', '.join(n.name for n in loop)}. "
            f"Its link to {parent.position.id} is ignored. Correct one of these parents."
        )
    return child.finding("cycle", message, *loop)
