"""The whole graph as compressed N-Triples, made while it is sent."""

import zlib
from collections.abc import Iterator
from contextlib import closing

from enrich.catalog.generations import Generation
from enrich.rdf.dump import ntriples_of

_GZIP = 31


def compressed_dump(generation: Generation) -> Iterator[bytes]:
    """Streams the graph as gzip.

    After a failure the file lacks its end, so nobody takes it for whole.
    """
    packer = zlib.compressobj(3, wbits=_GZIP)
    with closing(ntriples_of(generation.graph)) as chunks:
        yield from map(packer.compress, chunks)
    yield packer.flush()
