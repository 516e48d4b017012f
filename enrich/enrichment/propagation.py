"""What titles inherit from each position, as the rules say. Titles only take the result."""

from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from pyoxigraph import RdfFormat, Store

from enrich.config import Config
from enrich.enrichment.linker import Linker
from enrich.enrichment.rules import Rule
from enrich.enrichment.transfer import linked_subject, links_of
from enrich.mapping.triples import Triples
from enrich.model.enrichment import Inherited, Subject, TitleClass
from enrich.model.tree import Position

# The rules see this many positions at a time, with all above them, which bounds the memory.
_BATCH = 1500

_RULES = {"headings.rq": False, "classes.rq": False, "part-headings.rq": True}

Row = tuple[str, str, bool]  # a position, an assignment, and whether a title must name it
Map = Callable[[Callable[[str], list[Row]], Iterable[str]], Iterator[list[Row]]]


@dataclass(frozen=True, slots=True)
class Assignment:
    """A heading or class of one position, linked to its concept."""

    given: Subject | TitleClass
    blocked: bool
    candidate: bool = False
    part: bool = False


@dataclass(slots=True)
class DescribedPosition:
    """A position with its ancestors, its own assignments and its triples."""

    position: Position
    depth: int  # 1 at the top
    ancestors: tuple[str, ...]
    assignments: list[Assignment]
    triples: str


def assignments_of(tree: str, position: Position, linker: Linker) -> list[Assignment]:
    """Links a position's own headings and classes."""
    found = []
    for heading in position.headings:
        link = linker.link(heading.reference, True)
        concept = linker.concept(link.concept) if link.concept else None
        subject = linked_subject(heading.reference, link, concept)
        subject.links = links_of(subject, concept)
        subject.machine_made = heading.machine_made
        found.append(Assignment(subject, heading.blocked, heading.candidate, heading.part))
    for entry in position.classes:
        term = linker.term(entry.scheme, entry.notation, entry.ppn)
        label, ppn = (term.label(), term.ppn) if term else (None, None)
        given = TitleClass(entry.scheme, entry.notation, label or entry.label, entry.ppn or ppn)
        given.machine_made = entry.machine_made
        found.append(Assignment(given, entry.blocked))
    names: set[str] = set()
    for assignment in found:
        each = assignment.given
        if isinstance(each, Subject):
            name = each.concept or f"text-{each.label or each.ppn}"
        else:
            name = f"{each.scheme}-{each.notation}"
        while name in names:
            name += "-again"
        names.add(name)
        each.source, each.position, each.assignment = tree, position.id, name
    return found


def apply_rules(config: Config, ntriples: str) -> list[Row]:
    """Returns each position with each assignment that its titles inherit, as URIs.

    Any process can do it.
    """
    store = Store()
    store.load(ntriples, RdfFormat.N_TRIPLES, lenient=True)
    return [
        (position, assignment, if_named)
        for name, if_named in _RULES.items()
        for position, assignment in Rule(config, name).select(store, "position", "assignment")
    ]


class Propagation:
    """Works out what the titles at each position of a tree inherit."""

    def __init__(self, config: Config, triples: Triples, linker: Linker, map: Map) -> None:
        self._apply = partial(map, partial(apply_rules, config))
        self._triples = triples
        self._linker = linker

    def run(
        self, tree: str, positions: Sequence[Position]
    ) -> Iterator[tuple[DescribedPosition, Inherited]]:
        """Yields each position with what its titles inherit.

        `positions` is a whole tree, or a part of one with all that lies above it.
        """
        lineage = _Lineage(positions)
        under_way: deque[tuple[list[str], dict[str, DescribedPosition]]] = deque()

        def graphs() -> Iterator[str]:
            for start in range(0, len(positions), _BATCH):
                batch = [position.id for position in positions[start : start + _BATCH]]
                needed = dict.fromkeys(batch)
                for identifier in batch:
                    needed.update(dict.fromkeys(lineage.ancestors(identifier)))
                described = {each: self._describe(tree, each, lineage) for each in needed}
                under_way.append((batch, described))
                yield "".join(each.triples for each in described.values())

        for rows in self._apply(graphs()):
            batch, described = under_way.popleft()
            passed = self._passed_down(tree, described, rows)
            for identifier in batch:
                inherited = Inherited(described[identifier].ancestors)
                for depth, _, given, if_named in sorted(
                    passed[identifier], key=lambda row: (-row[0], row[1])
                ):
                    if isinstance(given, Subject):
                        (inherited.parts if if_named else inherited.subjects).append((depth, given))
                    else:
                        inherited.classes.append((depth, given))
                yield described[identifier], inherited

    def _describe(self, tree: str, identifier: str, lineage: "_Lineage") -> DescribedPosition:
        position, depth = lineage.positions[identifier], lineage.depth(identifier)
        assignments = assignments_of(tree, position, self._linker)
        triples = self._triples.position(tree, position, depth) + "".join(
            self._triples.assignment(
                each.given, blocked=each.blocked, candidate=each.candidate, part=each.part
            )
            for each in assignments
        )
        ancestors = lineage.ancestors(identifier)
        return DescribedPosition(position, depth, ancestors, assignments, triples)

    def _passed_down(
        self, tree: str, described: dict[str, DescribedPosition], rows: list[Row]
    ) -> dict[str, list[tuple[int, tuple[str, int], Subject | TitleClass, bool]]]:
        """For each position: depth of the source, order there, what it gives, and to whom."""
        uris = self._triples.uris
        identifiers = {uris.position(tree, identifier): identifier for identifier in described}
        sources = {
            uris.assignment(tree, identifier, assignment.given.assignment or ""): (
                each.depth,
                (identifier, order),
                assignment,
            )
            for identifier, each in described.items()
            for order, assignment in enumerate(each.assignments)
        }
        passed = defaultdict(list)
        for position, uri, if_named in rows:
            if position in identifiers and uri in sources:
                depth, order, assignment = sources[uri]
                # A library's copy of headings.rq may know nothing of part headings.
                if if_named or not assignment.part:
                    passed[identifiers[position]].append((depth, order, assignment.given, if_named))
        return passed


class _Lineage:
    """Depth and ancestors of positions, for ordering and counting; it decides nothing."""

    def __init__(self, positions: Sequence[Position]) -> None:
        self.positions = {position.id: position for position in positions}
        self._known: dict[str, tuple[int, tuple[str, ...]]] = {}

    def depth(self, identifier: str) -> int:
        return self._lineage(identifier)[0]

    def ancestors(self, identifier: str) -> tuple[str, ...]:
        return self._lineage(identifier)[1]

    def _lineage(self, identifier: str) -> tuple[int, tuple[str, ...]]:
        if identifier not in self._known:
            position = self.positions[identifier]
            depth, above = 0, list[str]()
            for parent in position.parents:
                parents_depth, parents_ancestors = self._lineage(parent)
                depth = max(depth, parents_depth)
                above += (*parents_ancestors, parent)
            self._known[identifier] = depth + 1, tuple(dict.fromkeys(above))
        return self._known[identifier]
