"""What is wrong with a tree, and what to do about it."""

import re
from collections import defaultdict
from collections.abc import Iterator

from enrich.identifiers import is_valid_gnd
from enrich.model.tree import Finding
from enrich.trees import keys
from enrich.trees.hierarchy import crossings
from enrich.trees.nodes import Node
from enrich.trees.profile import Profile

# In the order of a report: faults of ranges first, as they move the most titles.
KINDS = {
    "overlap": "Two ranges that cross without nesting",
    "inverted": "A range that ends before it starts",
    "outside-parent": "A stated parent whose range does not hold the entry",
    "cycle": "Stated parents that loop",
    "orphan": "A stated parent that is missing",
    "duplicate": "One notation entered twice",
    "unparsed": "A notation outside the grammar, or a row that cannot be read",
    "check-digit": "A heading's GND number with a wrong check digit",
    "prefix-doubtful": "A place by prefix that looks like a clash of codes",
    "synthetic": "A parent that had to be created",
    "same-label": "Siblings with one label",
    "unnamed": "An entry without a label",
}

_WORD = re.compile(r"[^\W_]+")
_PERSONAL_NAME = re.compile(r"[^,]+, [^\W\d]")


def diagnose(nodes: list[Node], ordered: list[Node], profile: Profile) -> Iterator[Finding]:
    """Finds the faults of a finished tree. `ordered` has the nodes with a notation, as shelved."""
    for earlier, later in crossings(ordered):
        yield later.finding(
            "overlap",
            f"{later.name} crosses {earlier.name}. "
            "Move an end, so that one range holds the other or they lie apart.",
            earlier,
        )
    yield from _duplicates(nodes)
    yield from _same_labels(nodes)
    needed: set[Node] = set()
    for node in nodes:
        yield from _faults_of_entry(node, profile)
        for parent in node.parents:
            if parent.position.synthetic and parent not in needed:
                needed.add(parent)
                yield parent.finding(
                    "synthetic",
                    f"{parent.name} is not listed, and was created as the parent of "
                    f"{node.name}. Enter it{'' if parent.position.label else ' with a label'}.",
                )
            if node.stated and _lies_outside(node, parent, profile):
                yield node.finding(
                    "outside-parent",
                    f"{node.name} lies outside its parent {parent.name}. "
                    "Widen the parent's range, or move the entry.",
                    parent,
                )
            elif not node.stated and _looks_like_clash(node, parent, profile):
                yield node.finding(
                    "prefix-doubtful",
                    f"{node.name} lies under {parent.name} only because its code starts alike. "
                    "If it is no part of it, change the code or switch the prefix principle off.",
                    parent,
                )


def _faults_of_entry(node: Node, profile: Profile) -> Iterator[Finding]:
    position = node.position
    if position.notation and node.span is None:
        yield node.finding(
            "unparsed",
            f"{node.name} has a notation that the profile {profile.name} cannot read. "
            "Correct the notation, or widen the profile.",
        )
    elif not position.notation and not node.stated:
        yield node.finding("unparsed", f"{node.name} has no notation. Give it one.")
    elif node.span and node.span.inverted:
        yield node.finding(
            "inverted", f"{node.name} ends before it starts, and holds nothing. Correct its ends."
        )
    for heading in position.headings:
        if (number := heading.reference.gnd) and not is_valid_gnd(number):
            yield node.finding(
                "check-digit",
                f"{node.name} has the GND number {number}, whose check digit is wrong. "
                "Look the heading up, and correct the number.",
            )
    if not position.label and not position.synthetic:
        yield node.finding("unnamed", f"{node.name} has no label. Give it one.")


def _duplicates(nodes: list[Node]) -> Iterator[Finding]:
    latest: dict[object, Node] = {}
    for node in nodes:
        if not node.position.notation:
            continue
        notation = (node.span.start, node.span.end) if node.span else node.position.notation
        earlier, latest[notation] = latest.get(notation), node
        # A position of its own record may share its range with its only child.
        if earlier and not (node.entry.path and earlier in node.parents):
            yield node.finding(
                "duplicate",
                f"{node.name} has the same notation as {earlier.name}. "
                "Merge them, or give one a notation of its own.",
                earlier,
            )


def _same_labels(nodes: list[Node]) -> Iterator[Finding]:
    first_with: dict[tuple[Node | None, str], Node] = {}
    repeats: dict[Node, list[Node]] = defaultdict(list)
    for node in nodes:
        if label := node.position.label:
            parent = node.parents[0] if node.parents else None
            first = first_with.setdefault((parent, label.casefold()), node)
            if first is not node:
                repeats[first].append(node)
    for first, others in repeats.items():
        named = ", ".join(node.name for node in others[:10])
        more = f" and {len(others) - 10:,} more" if len(others) > 10 else ""
        yield first.finding(
            "same-label",
            f"{first.name} has the same label as {named}{more}, under the same parent. "
            "Merge them, or tell them apart in their labels.",
            *others,
        )


def _lies_outside(node: Node, parent: Node, profile: Profile) -> bool:
    if node.span is None or parent.span is None or parent.span.inverted:
        return False
    if parent.span.open:
        return node.low < parent.low
    if parent.is_range or profile.parents_enclose:
        if node.span.end is None:
            return not parent.low <= node.low < parent.high
        return not (parent.low <= node.low and node.high <= parent.high)
    # A subject holds its numbers. Of other single notations nothing can be told.
    return (
        parent.span.subject
        and not node.span.subject
        and not node.span.start.startswith(parent.span.start)
    )


def _looks_like_clash(node: Node, parent: Node, profile: Profile) -> bool:
    """Whether a code only lengthens another that abbreviates a different name."""
    label, parent_label = node.position.label, parent.position.label
    if parent.is_range or not label or not parent_label:
        return False
    if not parent.low + keys.FURTHER_PARTS < node.low:
        return False
    code = keys.parts(parent.low)[-1][1:]
    name = parent_label
    if profile.label_separator:
        name = parent_label.rpartition(profile.label_separator)[2]
    words = _WORD.findall(keys.letters(name))
    abbreviates = any(word[0] == code[0] for word in words) or _PERSONAL_NAME.match(name)
    return (
        code[0].isalpha()
        and bool(abbreviates)
        and not set(words) <= set(_WORD.findall(keys.letters(label)))
    )
