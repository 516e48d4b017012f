"""The RVK's own XML: nested `node` elements with a notation, a caption and register terms."""

import re
from xml.parsers import expat

from enrich.errors import InputError
from enrich.model.title import Reference
from enrich.model.tree import Position
from enrich.records import Source
from enrich.text import nfc
from enrich.treefiles.index_terms import add_index_terms
from enrich.trees.entries import ParsedTree, TreeEntry

_FIRST_NODE = re.compile(r"<classification_scheme[\s>]|<node\s[^<>]*\bbenennung\s*=")


def is_rvk_xml(head: str) -> bool:
    return head.lstrip("\ufeff \t\r\n").startswith("<") and bool(_FIRST_NODE.search(head))


def parse_rvk_xml(source: Source, encoding: str | None) -> ParsedTree:
    """Reads the entries of a whole RVK, or of one of its branches."""
    reader = _Reader(source.name)
    try:
        reader.parser.Parse(source.text(encoding).read().lstrip("\ufeff \t\r\n"), True)
    except expat.ExpatError as error:
        raise InputError(f"{source.name}: not well-formed XML: {error}") from error
    return ParsedTree(reader.entries)


class _Reader:
    def __init__(self, name: str) -> None:
        self.entries: list[TreeEntry] = []
        self._name = name
        self._open: list[tuple[TreeEntry, list[Reference]]] = []
        self._text: list[str] = []
        self.parser = expat.ParserCreate()
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.CharacterDataHandler = self._text.append
        self.parser.EntityDeclHandler = self._refuse_entity

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self._text.clear()
        if tag == "node":
            notation, label = (_tidy(attributes.get(n, "")) for n in ("notation", "benennung"))
            entry = TreeEntry(
                Position("", notation, label),
                f"line {self.parser.CurrentLineNumber}",
                # The top of a branch finds its parent in another file by its notation.
                parents=(self._open[-1][0].reference or "",) if self._open else None,
                reference=f"{notation} {label}"
                if notation
                else f"{self._name} {len(self.entries)}",
            )
            if entry.parents == (entry.reference,):
                entry.reference = f"{entry.reference} {len(self._open)}"
            self.entries.append(entry)
            self._open.append((entry, []))
        if self._open and (note := _tidy(attributes.get("bemerkung", ""))):
            self._open[-1][0].position.notes += (note,)

    def _end(self, tag: str) -> None:
        if tag == "node":
            entry, register = self._open.pop()
            add_index_terms(entry.position, register)
            entry.has_index_terms = True
        elif tag == "register" and self._open:
            self._open[-1][1].append(Reference(_tidy("".join(self._text))))

    def _refuse_entity(self, *_: object) -> None:
        raise InputError(f"{self._name}: XML that declares entities is not read")


def _tidy(text: str) -> str | None:
    return " ".join(nfc(text).split()) or None
