"""Parents from notations: each entry goes under the narrowest interval that holds it."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator
from operator import attrgetter

from enrich.model.tree import Position
from enrich.trees import keys
from enrich.trees.entries import TreeEntry
from enrich.trees.nodes import Node
from enrich.trees.notation import Grammar, Span

_MOST_CROSSINGS = 5


def missing_parents(nodes: list[Node], grammar: Grammar, *, subjects_only: bool) -> list[Node]:
    """Synthetic nodes for the notations that others extend and the list lacks."""
    present = {node.span.start for node in nodes if node.span and node.span.end is None}
    missing: dict[str, Span] = {}
    for node in nodes:
        if node.span is None or node.stated:
            continue
        for span in grammar.shorter(node.span):
            if subjects_only and not span.subject:
                break
            if span.start not in present:
                known = missing.setdefault(span.start, span)
                # Of two spellings the same one wins, whatever the order of the rows.
                if span.text > known.text:
                    missing[span.start] = span
    positions = [(Position("", s.text, synthetic=True), s) for s in missing.values()]
    return [Node(TreeEntry(position), position, span) for position, span in positions]


def close_open_ranges(nodes: list[Node]) -> None:
    """Ends each open range: `AD 250-` runs up to the next, within its subject and outer ranges."""
    if not any(node.span and node.span.open and not node.stated for node in nodes):
        return
    ranges = in_shelf_order(node for node in nodes if node.is_range)
    starts = [node.low for node in ranges]
    closed = [node for node in ranges if node.span and not node.span.open]
    ends = sorted(node.high for node in closed)
    # The end of a range that starts together with an open one does not close it.
    inner = Counter((node.low, node.high) for node in closed)
    for node in ranges:
        if node.span is None or not node.span.open or node.stated:
            continue
        above = "".join(keys.parts(node.low)[:-1])
        later = bisect_right(starts, node.low)
        limits = [above + keys.FURTHER_PARTS if above else node.high, *starts[later : later + 1]]
        at = bisect_left(ends, node.high)
        while at < len(ends) and (together := inner[node.low, ends[at]]):
            at += together
        node.high = max(node.high, min(limits + ends[at : at + 1]))


def in_shelf_order(nodes: Iterable[Node]) -> list[Node]:
    """Sorts the nodes that have a notation: each after all that hold it, else as given."""
    ordered = [node for node in nodes if node.span]
    ordered.sort(key=attrgetter("high", "is_range"), reverse=True)
    ordered.sort(key=attrgetter("low"))
    return ordered


def nest(ordered: list[Node]) -> None:
    """Gives a parent to each node that has none stated. `ordered` is in shelf order."""
    # Whatever was met starts early enough, so only its end and width matter. One that ends
    # sooner than another without being narrower can never win: both lists ascend.
    highs: list[str] = []
    widths: list[keys.Width] = []
    holders: list[Node] = []
    previous: Node | None = None
    holder: Node | None = None
    for node in ordered:
        if previous is None or not same_notation(previous, node):
            at = bisect_left(highs, node.high)
            holder = holders[at] if at < len(holders) else None
            if node.high != node.low + keys.ITSELF and not (node.span and node.span.inverted):
                width = keys.width(node.low, node.high)
                first = bisect_left(widths, width, 0, at)
                last = at + (holder is not None and holder.high == node.high)
                highs[first:last], widths[first:last] = [node.high], [width]
                holders[first:last] = [node]
        if holder and not node.stated:
            node.parents = (holder,)
        previous = node


def same_notation(one: Node, other: Node) -> bool:
    """Whether both have a notation, and it covers the same keys."""
    if one.span is None or other.span is None:
        return False
    return one.span.start == other.span.start and one.span.end == other.span.end


def crossings(ordered: list[Node]) -> Iterator[tuple[Node, Node]]:
    """Pairs of ranges that cross without nesting, the earlier first; a few for each range."""
    highs: list[str] = []
    ranges: list[Node] = []
    for node in ordered:
        if not node.is_range or (node.span and (node.span.inverted or node.span.open)):
            continue
        first, last = bisect_left(highs, node.low + "\0"), bisect_left(highs, node.high)
        for earlier in ranges[max(first, last - _MOST_CROSSINGS) : last]:
            yield earlier, node
        highs.insert(last, node.high)
        ranges.insert(last, node)
