"""Collects the concepts of a SKOS file, for trees and thesauri alike."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

from pyoxigraph import BlankNode, Literal, NamedNode, Quad

from enrich.model.thesaurus import ISO_THES
from enrich.text import nfc
from enrich.treefiles.concepts import MATCHES, NOTES, SKOS, Concept, Scheme, Text, inverse_match

DETAILS = "urn:catalog-enrich:tree:"
TYPE = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type"

_XL = "http://www.w3.org/2008/05/skos-xl#"
_LABELS = ("prefLabel", "altLabel", "hiddenLabel")
_RELATIONS = ("broader", "narrower", "related", "inScheme", "topConceptOf", "hasTopConcept")
_STEPS = ("Generic", "Partitive", "Instantial")
_NAMES = {
    **{ISO_THES + way + step: way + step for way in ("broader", "narrower") for step in _STEPS},
    **{SKOS + name: name for name in (*_LABELS, *_RELATIONS, *MATCHES, *NOTES, "notation")},
    **{_XL + name: name for name in (*_LABELS, "literalForm")},
    TYPE: "type",
    "http://www.w3.org/2002/07/owl#deprecated": "deprecated",
    "http://www.w3.org/2000/01/rdf-schema#label": "title",
    "http://purl.org/dc/terms/title": "title",
    "http://purl.org/dc/elements/1.1/title": "title",
}
_NOT_CONCEPTS = {SKOS + name for name in ("ConceptScheme", "Collection", "OrderedCollection")}

_Values = dict[str, list[Text | str]]  # a str is a URI or a blank node


def read_skos(triples: Iterable[Quad]) -> Scheme:
    graph = _Graph(triples)
    concepts = {uri: graph.concept(uri) for uri in graph.concept_uris()}
    for uri in graph.subjects:
        for narrower in graph.links(uri, "narrower"):
            if narrower in concepts and uri in concepts and uri not in concepts[narrower].broader:
                concepts[narrower].broader.append(uri)
        for related in graph.links(uri, "related"):
            if related in concepts and uri in concepts and uri not in concepts[related].related:
                concepts[related].related.append(uri)
        for narrower, broader, kind in graph.steps(uri):
            if narrower in concepts:
                concepts[narrower].steps[broader] = kind
                if broader not in concepts[narrower].broader:
                    concepts[narrower].broader.append(broader)
        for top in graph.links(uri, "hasTopConcept"):
            if top in concepts:
                concepts[top].top = True
    scheme = Scheme(list(concepts.values()), fragments=list(_fragments(graph, concepts)))
    schemes = [uri for uri in graph.subjects if SKOS + "ConceptScheme" in graph.links(uri, "type")]
    if schemes:
        main = max(schemes, key=lambda uri: len(graph.links(uri, "hasTopConcept")))
        scheme.uri = None if main.startswith("_:") else main
        scheme.labels = graph.texts(main, "prefLabel") or graph.texts(main, "title")
    # Some files name the scheme itself as the parent of its top concepts.
    for concept in scheme.concepts:
        if any(uri in schemes for uri in concept.broader):
            concept.broader = [uri for uri in concept.broader if uri not in schemes]
            concept.top = True
    return scheme


def _fragments(graph: "_Graph", concepts: dict[str, Concept]) -> Iterator[Concept]:
    for uri, values in graph.subjects.items():
        for below in graph.links(uri, "narrower"):
            if below not in concepts or uri not in concepts:
                yield Concept(below, broader=[uri])
        for top in graph.links(uri, "hasTopConcept"):
            if top not in concepts:
                yield Concept(top, top=True)
        if uri in concepts or uri.startswith("_:") or "literalForm" in values:
            continue
        if _NOT_CONCEPTS.isdisjoint(graph.links(uri, "type")):
            yield (fragment := graph.concept(uri))
            yield from (inverse_match(other, name, uri) for name, other in fragment.matches)


class _Graph:
    """The triples that matter, by subject, in the order of the file."""

    def __init__(self, triples: Iterable[Quad]) -> None:
        self.subjects: dict[str, _Values] = defaultdict(dict)
        for triple in triples:
            predicate = triple.predicate.value
            name = _NAMES.get(predicate) or (predicate if predicate.startswith(DETAILS) else None)
            subject, value = _term(triple.subject), _term(triple.object)
            if name and isinstance(subject, str) and value:
                self.subjects[subject].setdefault(name, []).append(value)

    def concept_uris(self) -> list[str]:
        """Those typed as concepts, and those that have a concept's place in a scheme."""
        placed = {
            uri
            for subject in self.subjects
            for name in ("narrower", "hasTopConcept")
            for uri in self.links(subject, name)
        }
        found = []
        for uri, values in self.subjects.items():
            types = self.links(uri, "type")
            if SKOS + "Concept" in types or (
                _NOT_CONCEPTS.isdisjoint(types)
                and ("prefLabel" in values or "notation" in values)
                and (uri in placed or "notation" in values or any(n in values for n in _RELATIONS))
                and "hasTopConcept" not in values
            ):
                found.append(uri)
        return found

    def concept(self, uri: str) -> Concept:
        values = self.subjects[uri]
        return Concept(
            uri,
            labels=self.texts(uri, "prefLabel") or self.texts(uri, "title"),
            alt_labels=self.texts(uri, "altLabel") + self.texts(uri, "hiddenLabel"),
            notations=[text.value for text in self.texts(uri, "notation")],
            notes=[(name, text) for name in NOTES for text in self.texts(uri, name)],
            broader=self.links(uri, "broader"),
            related=self.links(uri, "related"),
            matches=[(n, target) for n in values if n in MATCHES for target in self.links(uri, n)],
            top="topConceptOf" in values,
            details=self._details(uri, nested=True),
            deprecated=any(t.value.lower() in ("true", "1") for t in self.texts(uri, "deprecated")),
        )

    def steps(self, uri: str) -> Iterator[tuple[str, str, str]]:
        """The narrower concept, the broader one and the kind, as ISO 25964 states them."""
        for step in _STEPS:
            yield from ((uri, above, step.lower()) for above in self.links(uri, "broader" + step))
            yield from ((below, uri, step.lower()) for below in self.links(uri, "narrower" + step))

    def links(self, uri: str, name: str) -> list[str]:
        values = self.subjects[uri].get(name)
        return list(dict.fromkeys(v for v in values if isinstance(v, str))) if values else []

    def texts(self, uri: str, name: str) -> list[Text]:
        found: list[Text | str] = []
        for value in self.subjects[uri].get(name, ()):
            if isinstance(value, Text):
                found.append(value)
            elif value in self.subjects:
                found += self.subjects[value].get("literalForm", ())
        return list(dict.fromkeys(text for text in found if isinstance(text, Text)))

    def _details(self, uri: str, *, nested: bool) -> dict[str, list[Any]]:
        details: dict[str, list[Any]] = {}
        for name, values in self.subjects.get(uri, {}).items():
            if name.startswith(DETAILS):
                details[name.removeprefix(DETAILS)] = [
                    value.value if isinstance(value, Text) else self._details(value, nested=False)
                    for value in values
                    if nested or isinstance(value, Text)
                ]
        return details


def _term(term: object) -> Text | str | None:
    if isinstance(term, Literal):
        text = nfc(term.value).strip()
        return Text(text, (term.language or "").lower()) if text else None
    if isinstance(term, BlankNode):
        return f"_:{term.value}"
    return term.value if isinstance(term, NamedNode) else None
