"""The catalog's graph, or the part of it about some of the titles."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import IO

from pyoxigraph import NamedNode, Quad

from enrich.catalog import Catalog
from enrich.export import Export
from enrich.rdf.serializer import write_quads
from enrich.rdf.terms import CE

_TRANSFERRED = NamedNode(CE + "transferred")


def _write(syntax: str, export: Export, output: IO[bytes]) -> None:
    catalog = export.catalog
    store = catalog.generation.graph
    if export.options.since is not None:
        uris = {catalog.uris.title(title.id) for title in export.titles()}
        write_quads(_only_titles(catalog, uris.__contains__), syntax, output)
    elif export.options.enriched_only:

        def is_enriched(uri: str) -> bool:
            return any(store.quads_for_pattern(NamedNode(uri), _TRANSFERRED, None))

        write_quads(_only_titles(catalog, is_enriched), syntax, output)
    else:
        write_quads(store, syntax, output)


def _only_titles(catalog: Catalog, is_chosen: Callable[[str], bool]) -> Iterator[Quad]:
    """All but the other titles, so the sources of the chosen ones can be followed."""
    store, titles = catalog.generation.graph, catalog.uris.title("")
    subject, is_wanted = None, False
    for quad in store:
        if quad.subject != subject:
            subject, uri = quad.subject, str(quad.subject)[1:-1]
            is_wanted = not uri.startswith(titles) or is_chosen(uri.partition("#")[0])
        if is_wanted:
            yield quad


write_nt = partial(_write, "nt")
write_ttl = partial(_write, "ttl")
