"""The catalog's graph, or the part of it about some of the titles."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain
from typing import IO

from pyoxigraph import NamedNode, Quad

from enrich.catalog import Catalog
from enrich.catalog.graph import describe
from enrich.catalog.tally_keys import CONCEPT, NEEDED
from enrich.config import MAPPINGS
from enrich.export import Export
from enrich.export.readers import Warn
from enrich.mapping.triples import Triples, triples_for
from enrich.rdf.serializer import as_stored, header_of, ntriples_piece, quads_piece, write_quads
from enrich.rdf.terms import CE

_TRANSFERRED = NamedNode(CE + "transferred")


def _write(syntax: str, export: Export, output: IO[bytes]) -> None:
    """Spells the titles' triples as a run does, which is far quicker than reading the store."""
    catalog, options, readers = export.catalog, export.options, export.readers
    catalog.generation.graph  # noqa: B018 (a damaged one fails before anything is written)
    if readers is None or not _is_made_by_these_mappings(catalog):
        write_quads(_stored(export), syntax, output)
        return
    transferred_only = options.enriched_only and options.since is None
    output.write(header_of(syntax))
    output.writelines(readers.chunks(partial(_titles, syntax, transferred_only), export.keys()))
    output.writelines(readers.chunks(partial(_resources, syntax), _other_uris(catalog)))


def _is_made_by_these_mappings(catalog: Catalog) -> bool:
    """After an upgrade and until the next run, the graph is as the earlier release spelt it."""
    settings = catalog.settings
    return (settings.get("mapped_by") or "").endswith(settings.config.fingerprint(MAPPINGS))


def _triples_of(catalog: Catalog) -> Triples:
    return triples_for(catalog.settings.config, catalog.settings.base_uri)


def _titles(
    syntax: str, transferred_only: bool, catalog: Catalog, _: Warn | None
) -> Callable[[list[int]], bytes]:
    triples, needed = _triples_of(catalog), f"> {_TRANSFERRED} <" if transferred_only else ""

    def written(keys: list[int]) -> bytes:
        texts = map(triples.title, map(catalog.enrichments.title, keys))
        return ntriples_piece(b"".join(as_stored(text) for text in texts if needed in text), syntax)

    return written


def _resources(syntax: str, catalog: Catalog, _: Warn | None) -> Callable[[list[str]], bytes]:
    read = partial(describe, catalog.generation.graph)
    return lambda uris: quads_piece(chain.from_iterable(map(read, uris)), syntax)


def _other_uris(catalog: Catalog) -> Iterator[str]:
    """Yields the trees and their positions, then the concepts, areas and classes in use."""
    uris, term_uri = catalog.uris, _triples_of(catalog).term_uri
    for tree in catalog.trees.all():
        yield uris.tree(tree)
        yield from (uris.position(tree, each.id) for each in catalog.trees.positions(tree))
    terms: dict[str, None] = {}  # two schemes can share their URIs
    for (scheme, name), _ in catalog.tallies.counts(NEEDED):
        if scheme == CONCEPT:
            yield uris.concept(name)
        else:
            terms[term_uri(scheme, name)] = None
    yield from terms


def _stored(export: Export) -> Iterable[Quad]:
    catalog = export.catalog
    store = catalog.generation.graph
    if export.options.since is not None:
        uris = {catalog.uris.title(title.id) for title in export.titles()}
        return _only_titles(catalog, uris.__contains__)
    if export.options.enriched_only:

        def is_enriched(uri: str) -> bool:
            return any(store.quads_for_pattern(NamedNode(uri), _TRANSFERRED, None))

        return _only_titles(catalog, is_enriched)
    return store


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
