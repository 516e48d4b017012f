"""Recognises an RDF file by its content and streams its triples."""

import io
import re
from collections.abc import Iterator
from typing import IO, TYPE_CHECKING

from pyoxigraph import Quad, RdfFormat, parse

from enrich.errors import InputError

if TYPE_CHECKING:
    from enrich.records import Source

_RDF_NAMESPACE = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
_XML_PROLOG = re.compile(r"(?:\s+|<\?.*?\?>|<!--.*?-->|<!DOCTYPE(?:[^\[>]|\[.*?\])*+>)*+", re.S)
_XML_ROOT = re.compile(r"<(?:[\w.-]+:)?(RDF|Description|Concept|ConceptScheme)\s[^>]*", re.S)
_XML_DECLARATION = re.compile(r"""\s*<\?xml[^>]*?(?:encoding=["']([\w.-]+)["'][^>]*)?\?>""")
_ENTITY_IN_ENTITY = re.compile(r"""<!ENTITY\s+(?:%|\S+\s+(?:SYSTEM|PUBLIC|"[^"]*&|'[^']*&))""")
_TURTLE_START = re.compile(
    r"(?:\s+|#[^\r\n]*)*+(?:@?(?:prefix\s+[\w.-]*:|base)\s*<|(?:<[^\s<>]*>|_:\S+)\s+(?:<\S*>|a\s))",
    re.IGNORECASE,
)
_LONGEST_PROLOG = 8192


def rdf_format(source: "Source") -> RdfFormat | None:
    """Detects the syntax.

    RDF/XML, or Turtle, of which N-Triples is a part; None for anything else.
    """
    if xml_root(source):
        return RdfFormat.RDF_XML
    return RdfFormat.TURTLE if _TURTLE_START.match(source.head_text) else None


def xml_root(source: "Source") -> str | None:
    """Returns the name of the outermost element of RDF/XML; None for any other file."""
    head = source.head_text
    prolog = _XML_PROLOG.match(head)
    root = _XML_ROOT.match(head, prolog.end() if prolog else 0)
    if root and (root[1] == "RDF" or _RDF_NAMESPACE in root[0]):
        return root[0][1:].split()[0]
    return None


def missing_end_tag(source: "Source") -> str | None:
    """Returns the end tag that RDF/XML lacks once it has been read. The parser lets that pass."""
    if (root := xml_root(source)) is None:
        return None
    name, tail = re.escape(root), source.tail.replace(b"\0", b"").decode("latin-1")
    return None if re.search(rf"</{name}\s*>|<{name}\s[^<>]*/>\s*\Z", tail) else f"</{root}>"


def read_triples(
    source: "Source", format: RdfFormat, encoding: str | None = None
) -> Iterator[Quad]:
    is_xml = format == RdfFormat.RDF_XML
    if is_xml:
        _refuse_expanding_entities(source)
        declaration = _XML_DECLARATION.match(source.head_text)
        declared = declaration[1] if declaration else None
        if declared and not declared.lower().startswith("utf"):
            encoding = encoding or declared
    stream = _Utf8(source.text(encoding), drop_declaration=is_xml)
    try:
        yield from parse(io.BufferedReader(stream), format, base_iri="file:///", lenient=True)
    except SyntaxError as error:
        raise InputError(f"{source.name}: not valid {format.name}: {error.msg}") from error
    except OSError as error:
        raise stream.failure or InputError(f"{source.name}: {error}") from error


def _refuse_expanding_entities(source: "Source") -> None:
    """Ontologies shorten their namespaces with plain entities; any other kind is refused."""
    head = source.head_text
    prolog = _XML_PROLOG.match(head)
    declarations = prolog[0] if prolog else ""
    if "<!ENTITY" in declarations and (
        len(declarations) > _LONGEST_PROLOG or _ENTITY_IN_ENTITY.search(declarations)
    ):
        raise InputError(f"{source.name}: declares nested or external XML entities; not read")


class _Utf8(io.RawIOBase):
    """Decoded text as UTF-8 bytes, the only encoding that the parser reads."""

    def __init__(self, text: IO[str], *, drop_declaration: bool) -> None:
        self._text = text
        self._pending = b""
        self._drop_declaration = drop_declaration
        # The parser turns whatever is raised here into an OSError of its own.
        self.failure: InputError | None = None

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: memoryview) -> int:  # type: ignore[override]
        if not self._pending:
            try:
                chunk = self._text.read(len(buffer))
            except InputError as error:
                self.failure = error
                raise
            if self._drop_declaration and (declaration := _XML_DECLARATION.match(chunk)):
                chunk = chunk[declaration.end() :]
            self._drop_declaration = False
            self._pending = chunk.encode()
        size = min(len(buffer), len(self._pending))
        buffer[:size], self._pending = self._pending[:size], self._pending[size:]
        return size
