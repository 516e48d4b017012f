"""An entry while the tree is built."""

from msgspec import Struct

from enrich.model.tree import Finding, Position
from enrich.trees.entries import TreeEntry
from enrich.trees.notation import Span


class Node(Struct, eq=False, gc=False):
    """An entry with its span and its parents, while the tree is built."""

    entry: TreeEntry
    position: Position
    span: Span | None
    low: str = ""
    high: str = ""
    parents: tuple["Node", ...] = ()
    stated: bool = False  # its parents come from the file

    @property
    def is_range(self) -> bool:
        return self.span is not None and self.span.end is not None

    @property
    def name(self) -> str:
        """How a message names it: `bio 500 “Zoologie” (line 7)`."""
        position, entry = self.position, self.entry
        words = [position.notation or ("" if position.label else position.id)]
        if position.label:
            words.append(f"“{position.label}”")
        if place := ", ".join(filter(None, (entry.file, entry.place))):
            words.append(f"({place})")
        return " ".join(filter(None, words))

    def finding(self, kind: str, message: str, *others: "Node") -> Finding:
        """A finding about this node."""
        return Finding(kind, self.position.id, message, tuple(n.position.id for n in others))
