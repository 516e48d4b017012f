"""Writes triples in the syntax that was asked for."""

from collections.abc import Iterable
from typing import IO

from pyoxigraph import Quad, RdfFormat, parse, serialize

from enrich.rdf.terms import PREFIXES

SYNTAXES = {"nt": RdfFormat.N_TRIPLES, "ttl": RdfFormat.TURTLE, "jsonld": RdfFormat.JSON_LD}


def write_quads(quads: Iterable[Quad], syntax: str, output: IO[bytes]) -> None:
    # In JSON-LD the prefixes would only be declared, not used.
    serialize(quads, output, SYNTAXES[syntax], prefixes=PREFIXES if syntax == "ttl" else None)


def write_ntriples(chunks: Iterable[bytes], syntax: str, output: IO[bytes]) -> None:
    if syntax == "nt":
        output.writelines(chunks)
    else:
        parsed = (parse(chunk, RdfFormat.N_TRIPLES, lenient=True) for chunk in chunks)
        write_quads((quad for quads in parsed for quad in quads), syntax, output)
