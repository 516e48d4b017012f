"""What a tree file says, before it is a tree."""

from msgspec import Struct

from enrich.model.tree import Finding, Position


class TreeEntry(Struct, gc=False):
    """A position as its file gives it, with what the file says of its parents and order."""

    position: Position  # without parents; its id is "" if the file gives it none
    place: str = ""  # for messages: "line 12", "record 3"
    file: str = ""
    # The parents that the file states, by reference, id, notation or label. () states a root;
    # None leaves it to the notation.
    parents: tuple[str, ...] | None = None
    reference: str | None = None  # what its file calls it; two entries with one are the same
    path: tuple[str, ...] = ()  # steps from the top, which state the parent and the order
    rank: int = 0  # its order among its siblings, where the file's order means something
    withdrawn: bool = False  # deleted or deprecated
    states_scopes: bool = False  # even for a heading without a marker
    has_index_terms: bool = False  # its headings are such


class OpenEnd(Struct):
    """A file whose last line has no line break, so that it may be cut off."""

    file: str
    last: Position | None  # what its last record or row gave


class ParsedTree(Struct):
    """The entries and findings read from tree files, for `build_tree`."""

    entries: list[TreeEntry] = []
    findings: list[Finding] = []
    label: str | None = None
    uri: str | None = None
    open_ends: list[OpenEnd] = []
    empty_files: list[str] = []  # in a folder or archive

    def extend(self, other: "ParsedTree") -> None:
        """Adds another file's entries; where they have an order, after those that are here."""
        last = max((entry.rank for entry in self.entries), default=0)
        for entry in other.entries:
            entry.rank += last if entry.rank else 0
        self.entries += other.entries
        self.findings += other.findings
        self.open_ends += other.open_ends
        self.label, self.uri = self.label or other.label, self.uri or other.uri
