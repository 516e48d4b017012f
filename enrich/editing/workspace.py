"""A change in the making: finds what an operation names, and keeps account of what it writes."""

import re
from functools import cached_property

from enrich.catalog.findings import shape
from enrich.catalog.trees import StoredTree, TreeTable
from enrich.editing.messages import EditRefusedError
from enrich.editing.operations import version_of
from enrich.enrichment.areas import Areas
from enrich.enrichment.linker import Linker
from enrich.model.decisions import Decision
from enrich.model.edits import Edits, PositionEdit
from enrich.model.tree import Finding, Position
from enrich.pipeline.change import Change
from enrich.text import nfc
from enrich.trees.notation import Grammar

LONGEST_TEXT = 10_000
_UNWRITABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_INVISIBLE = dict.fromkeys(map(ord, "\u00ad\u200b\u2060\ufeff"))


def clean(text: str, field: str) -> str:
    """Makes a text one line, as it is stored. Control characters would break an export."""
    text = " ".join(nfc(text).translate(_INVISIBLE).split())
    if found := _UNWRITABLE.search(text):
        code = f"U+{ord(found[0]):04X}"
        raise EditRefusedError(field, "the character %(code)s cannot be stored", code=code)
    if len(text) > LONGEST_TEXT:
        raise EditRefusedError(
            field, "a text may have at most %(most)s characters", most=LONGEST_TEXT
        )
    return text


def find_position(trees: TreeTable, tree: StoredTree, name: str, field: str) -> Position:
    """Finds the position that a user names.

    Reads the whole tree only if `name` is neither an identifier nor a notation.
    """
    text = clean(name, field)
    for identifier in (name, text, text.upper()):
        if position := trees.position(tree.name, identifier):
            return position
    grammar = Grammar(tree.profile)

    def ends(notation: str | None) -> object:
        span = grammar.span(notation) if notation else None
        return (span.start, span.end) if span else notation

    span = grammar.span(text)
    alike = trees.spans.starting(tree.name, span.start if span and not span.inverted else None)
    found = [each for each in trees.part(tree.name, alike) if ends(each.notation) == ends(text)]
    found = found or [
        each for each in trees.positions(tree.name) if (each.label or "?").lower() == text.lower()
    ]
    if not found:
        raise EditRefusedError(
            field, "the tree %(tree)s has no position “%(name)s”", tree=tree.name, name=text
        )
    if found[1:]:
        raise EditRefusedError(
            field,
            "“%(name)s” fits several positions; name one by its identifier: %(all)s",
            name=text,
            all=", ".join(each.id for each in found[:8]),
        )
    return found[0]


class Workspace:
    """Wraps a change, to look up what an operation names and to record what it writes."""

    def __init__(self, change: Change) -> None:
        self.change, self.catalog, self.trees = change, change.catalog, change.catalog.trees
        self.findings_before: dict[str, list[Finding]] = {}
        self.successors: dict[str, str] = {}  # of a merged position
        self._positions: dict[tuple[str, str], PositionEdit] = {}
        self._decided: list[Decision] = []
        self._undecided: list[Decision] = []

    @cached_property
    def linker(self) -> Linker:
        return Linker(self.catalog.authorities, Areas(self.catalog.settings.config))

    @property
    def edits(self) -> Edits:
        edits = [edit for edit in self._positions.values() if edit.before != edit.after]
        return Edits(edits, edits, self._decided, self._undecided)

    def tree(self, name: str) -> StoredTree:
        tree = self.change.tree(clean(name, "tree"))
        if tree.is_thesaurus:
            raise EditRefusedError(
                "tree", "%(tree)s is a thesaurus; see `enrich thesaurus`", tree=name
            )
        return tree

    def position(
        self, tree: StoredTree, name: str, field: str = "position", version: str | None = None
    ) -> Position:
        position = find_position(self.trees, tree, name, field)
        if version is not None and version != version_of(position):
            raise EditRefusedError("version", "somebody has changed this position meanwhile")
        return position

    def title_key(self, identifier: str, field: str) -> int:
        identifier, records = clean(identifier, field), self.catalog.records
        key = records.key(identifier) or records.key(identifier.upper())
        if key is None:
            raise EditRefusedError(field, "the catalog has no title “%(id)s”", id=identifier)
        return key

    def put(self, tree: StoredTree, position: Position) -> None:
        self.note(tree.name, position.id, position)
        self.change.put_position(tree.name, position)

    def remove(self, tree: StoredTree, identifier: str) -> None:
        self.note(tree.name, identifier, None)
        self.change.remove_position(tree.name, identifier)

    def decide(self, decision: Decision) -> None:
        if self.change.decide(decision):
            self._decided.append(decision)

    def undecide(self, decision: Decision) -> None:
        if self.change.undecide(decision):
            self._undecided.append(decision)

    def note(self, tree: str, identifier: str, after: Position | None) -> None:
        """Keeps what the preview needs of a position's earlier state.

        Call it before the position is written.
        """
        before = self.trees.position(tree, identifier)
        if shape(before) != shape(after) and tree not in self.findings_before:
            self.findings_before[tree] = self.trees.bare_findings(tree)
        first = self._positions.get((tree, identifier))
        edit = PositionEdit(tree, identifier, first.before if first else before, after)
        self._positions[tree, identifier] = edit
