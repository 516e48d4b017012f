"""Writes triples in the syntax that was asked for."""

from collections.abc import Iterable
from io import BytesIO
from typing import IO

from pyoxigraph import Quad, RdfFormat, Store, parse, serialize

from enrich.rdf.terms import PREFIXES, XSD

SYNTAXES = {"nt": RdfFormat.N_TRIPLES, "ttl": RdfFormat.TURTLE, "jsonld": RdfFormat.JSON_LD}
_DECIMAL = f"^^<{XSD}decimal>"


def write_quads(quads: Iterable[Quad], syntax: str, output: IO[bytes]) -> None:
    # In JSON-LD the prefixes would only be declared, not used.
    serialize(quads, output, SYNTAXES[syntax], prefixes=PREFIXES if syntax == "ttl" else None)


def write_ntriples(chunks: Iterable[bytes], syntax: str, output: IO[bytes]) -> None:
    if syntax == "nt":
        output.writelines(chunks)
    else:
        parsed = (parse(chunk, RdfFormat.N_TRIPLES, lenient=True) for chunk in chunks)
        write_quads((quad for quads in parsed for quad in quads), syntax, output)


def header_of(syntax: str) -> bytes:
    """Returns what stands before the pieces of a file in N-Triples or Turtle."""
    lines = (f"@prefix {name}: <{uri}> .\n" for name, uri in PREFIXES.items())
    return "".join(lines).encode() if syntax == "ttl" else b""


def quads_piece(quads: Iterable[Quad], syntax: str) -> bytes:
    """Returns a piece of a file, to follow its header or another piece."""
    piece = BytesIO()
    write_quads(quads, syntax, piece)
    piece.seek(0)
    while (line := piece.readline()).startswith(b"@prefix "):
        pass
    return line + piece.read()


def ntriples_piece(ntriples: bytes, syntax: str) -> bytes:
    if syntax == "nt":
        return ntriples
    return quads_piece(parse(ntriples, RdfFormat.N_TRIPLES, lenient=True), syntax)


def as_stored(ntriples: str) -> bytes:
    """Spells our own triples as the store gives them back: 0.5 for 0.500, and its escapes."""
    if "\\" not in ntriples and _DECIMAL not in ntriples:
        return ntriples.encode()
    lines = ntriples.encode().splitlines(keepends=True)
    return b"".join(_through_store(e) if b"\\" in e or b'"^^<' in e else e for e in lines)


def _through_store(line: bytes) -> bytes:
    store = Store()
    store.load(line, RdfFormat.N_TRIPLES, lenient=True)
    return quads_piece(store, "nt")
