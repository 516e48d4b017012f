"""Writes a tree as SKOS, JSKOS or CSV. Each reads back as the same tree."""

import csv
import io
import json
import re
from collections.abc import Iterator
from typing import IO, Any
from urllib.parse import quote

from pyoxigraph import BlankNode, Literal, NamedNode, RdfFormat, Triple, serialize

from enrich.errors import ConfigError
from enrich.model.thesaurus import ISO_THES
from enrich.model.tree import Tree
from enrich.tables.multivalue import join_values
from enrich.text import spreadsheet_cell
from enrich.treefiles.cells import MARKERS
from enrich.treefiles.concepts import SKOS, Concept, Text
from enrich.treefiles.jskos import jskos_of, language_map
from enrich.treefiles.schemes import concept_of
from enrich.treefiles.skos import DETAILS, TYPE
from enrich.treefiles.subjects import class_text, heading_text

_COLUMNS = (
    *("id", "notation", "label", "parent", "synonyms", "headings", "bk", "notes"),
    *("microfiches", "uri", "synthetic", "linked", "order"),
)


def write_tree(tree: Tree, format: str, stream: IO[bytes], base_uri: str) -> None:
    """Writes `skos` (Turtle), `jskos` (JSON lines) or `csv`, in UTF-8.

    A position keeps its published URI. Any other gets `base_uri` and its id.
    """
    if format == "csv":
        _write_csv(tree, stream)
        return
    if format not in ("skos", "jskos"):
        raise ConfigError(f"a tree can be written as skos, jskos or csv, not as {format!r}")
    scheme, uris = scheme_uris(tree, base_uri)
    concepts = (concept_of(position, uris, rank) for rank, position in enumerate(tree.positions, 1))
    if format == "skos":
        write_skos(scheme, tree.label, concepts, stream)
        return
    labels = [Text(tree.label)] if tree.label else []
    head = {"uri": scheme, "type": [SKOS + "ConceptScheme"], "prefLabel": language_map(labels)}
    stream.write(_json_line(head))
    for concept in concepts:
        stream.write(_json_line(jskos_of(concept, scheme)))


def scheme_uris(tree: Tree, base_uri: str) -> tuple[str, dict[str, str]]:
    """The URI of the tree, and of each position by its id."""
    if not _is_iri(base_uri):
        raise ConfigError(f"the base URI {base_uri!r} is no absolute URI")
    scheme = tree.uri if tree.uri and _is_iri(tree.uri) else base_uri
    return scheme, _uris(tree, base_uri if re.search("[/#:]$", base_uri) else base_uri + "/")


def write_skos(
    scheme: str, label: str | None, concepts: Iterator[Concept], stream: IO[bytes]
) -> None:
    prefixes = {"skos": SKOS, "tree": DETAILS, "isothes": ISO_THES}
    serialize(_triples(scheme, label, concepts), stream, RdfFormat.TURTLE, prefixes=prefixes)


def _json_line(item: dict[str, Any]) -> bytes:
    return json.dumps(item, ensure_ascii=False).encode() + b"\n"


def _is_iri(text: str) -> bool:
    try:
        NamedNode(text)
    except ValueError:
        return False
    return True


def _uris(tree: Tree, base: str) -> dict[str, str]:
    uris = {}
    taken = set()
    for position in tree.positions:
        uri = position.uri
        if not uri or uri in taken or not _is_iri(uri):
            uri = base + quote(position.id, safe="")
        uris[position.id] = uri
        taken.add(uri)
    return uris


def _triples(scheme_uri: str, label: str | None, concepts: Iterator[Concept]) -> Iterator[Triple]:
    def skos(name: str) -> NamedNode:
        return NamedNode(SKOS + name)

    scheme = NamedNode(scheme_uri)
    yield Triple(scheme, NamedNode(TYPE), skos("ConceptScheme"))
    if label:
        yield Triple(scheme, skos("prefLabel"), Literal(label))
    for number, concept in enumerate(concepts):
        node = NamedNode(concept.uri)
        yield Triple(node, NamedNode(TYPE), skos("Concept"))
        yield Triple(node, skos("inScheme"), scheme)
        texts = [
            *(("notation", Text(notation)) for notation in concept.notations),
            *(("prefLabel", text) for text in concept.labels),
            *(("altLabel", text) for text in concept.alt_labels),
            *concept.notes,
        ]
        for name, text in texts:
            yield Triple(node, skos(name), Literal(text.value, language=text.language or None))
        links = [
            *(("broader", uri) for uri in concept.broader),
            *(("narrower", uri) for uri in concept.narrower),
            *(("related", uri) for uri in concept.related),
            *(match for match in concept.matches if _is_iri(match[1])),
        ]
        yield from (Triple(node, skos(name), NamedNode(uri)) for name, uri in links)
        for uri, kind in concept.steps.items():
            yield Triple(node, NamedNode(f"{ISO_THES}broader{kind.title()}"), NamedNode(uri))
        if concept.top:
            yield Triple(node, skos("topConceptOf"), scheme)
        yield from _detail_triples(node, concept.details, f"p{number}")
        if concept.top:
            yield Triple(scheme, skos("hasTopConcept"), node)


def _detail_triples(
    node: NamedNode | BlankNode, details: dict[str, list[Any]], name: str
) -> Iterator[Triple]:
    nested: list[tuple[BlankNode, dict[str, list[Any]]]] = []
    for key, values in details.items():
        for value in values:
            term = Literal(value) if isinstance(value, str) else BlankNode(f"{name}n{len(nested)}")
            if isinstance(term, BlankNode):
                nested.append((term, value))
            yield Triple(node, NamedNode(DETAILS + key), term)
    for blank, value in nested:
        yield from _detail_triples(blank, value, blank.value)


def _write_csv(tree: Tree, stream: IO[bytes]) -> None:
    # The byte-order mark makes Excel read UTF-8.
    stream.write("\ufeff".encode())
    text = io.TextIOWrapper(stream, "utf-8", newline="")
    writer = csv.writer(text)
    writer.writerow(_COLUMNS)
    for order, position in enumerate(tree.positions, 1):
        row = (
            position.id,
            position.notation or "",
            position.label or "",
            join_values(filter(None, (position.parent, *position.other_parents))),
            join_values(position.other_labels),
            join_values(heading_text(heading, MARKERS) for heading in position.headings),
            join_values(class_text(one, MARKERS) for one in position.classes),
            join_values(position.notes),
            join_values(position.microfiches),
            position.uri or "",
            "yes" if position.synthetic else "no",
            "yes" if position.holds_titles else "no",
            str(order),
        )
        writer.writerow(map(spreadsheet_cell, row))
    text.detach()
