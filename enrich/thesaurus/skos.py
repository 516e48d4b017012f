"""A thesaurus as SKOS, in and out. Every label but a descriptor's own is a non-descriptor."""

from collections import Counter
from typing import IO

from msgspec.structs import replace

from enrich.identifiers import gnd_number
from enrich.model.thesaurus import ALTERNATIVE, PREFERRED, TermText
from enrich.model.tree import Position, Tree
from enrich.thesaurus.normalization import is_language, tidy
from enrich.thesaurus.parsed import ParsedRelation, ParsedTerm, ParsedThesaurus
from enrich.thesaurus.terms import Thesaurus, details, kind_of_step, name_of
from enrich.treefiles.concepts import Concept, Scheme, Text, by_language
from enrich.treefiles.schemes import PASSING, concept_of, local_part, position_of
from enrich.treefiles.tree_writer import scheme_uris, write_skos


def add_scheme(scheme: Scheme, found: ParsedThesaurus) -> None:
    """Adds the terms of a concept scheme."""
    found.label = found.label or next(iter(by_language(scheme.labels)), None)
    found.uri = found.uri or scheme.uri
    language = _main_language(scheme.concepts)
    local_parts = Counter(local_part(concept.uri) for concept in scheme.concepts)
    for concept in scheme.concepts:
        term = _stated(concept, language)
        if not term.id and (local := local_part(concept.uri)):
            term.id = tidy(local) if local_parts[local] == 1 else concept.uri
        if not term.wording:
            term.wording = term.notation or term.id or concept.uri
            found.unreadable(term.place, f"it has no label, and is loaded as “{term.wording}”")
        found.terms.append(term)


def _main_language(concepts: list[Concept]) -> str:
    """German if at least half of the concepts have it, else the commonest."""
    counts = Counter(text.language for concept in concepts for text in concept.labels)
    if 2 * counts["de"] >= len(concepts):
        return "de"
    return max(sorted(counts), key=counts.__getitem__, default="")


def _stated(concept: Concept, language: str) -> ParsedTerm:
    position = position_of(concept)
    own, *translations = sorted(
        (_text(PREFERRED, text) for text in concept.labels),
        key=lambda text: (text.language != language, text.language[:2] != "de", text.language),
    ) or [TermText(PREFERRED, "")]
    labels = [_text(ALTERNATIVE, text) for text in concept.alt_labels]
    languages = {own.language}
    for text in translations:
        # SKOS allows one preferred label in a language.
        labels.append(replace(text, kind=ALTERNATIVE) if text.language in languages else text)
        languages.add(text.language)
    links = [
        ParsedRelation("broader", id=uri, kind=concept.steps.get(uri, ""))
        for uri in concept.broader
    ]
    return ParsedTerm(
        own.value,
        concept.place or concept.uri,
        id=position.id if "id" in concept.details else "",
        uri=position.uri or "",
        reference=concept.uri,
        descriptor=True,
        language=own.language,
        notation=tidy(position.notation or ""),
        links=links + [ParsedRelation("related", id=uri) for uri in concept.related],
        labels=[label for label in labels if label.value],
        notes=[_text(kind, text) for kind, text in concept.notes],
        matches=concept.matches,
        headings=list(position.headings),
        classes=list(position.classes),
    )


def _text(kind: str, text: Text) -> TermText:
    return TermText(kind, tidy(text.value), text.language if is_language(text.language) else "")


def write_thesaurus_skos(tree: Tree, stream: IO[bytes], base_uri: str) -> None:
    thesaurus = Thesaurus(tree.positions)
    scheme, uris = scheme_uris(tree, base_uri)
    descriptors = (term for term in thesaurus.terms if details(term).descriptor)
    concepts = (_concept(term, thesaurus, uris) for term in descriptors)
    write_skos(scheme, tree.label, concepts, stream)


def _concept(term: Position, thesaurus: Thesaurus, uris: dict[str, str]) -> Concept:
    about, concept = details(term), concept_of(term, uris, 0)
    texts = [(each.kind, Text(each.value, each.language)) for each in about.labels]
    concept.labels = [Text(name_of(term), about.language)]
    concept.labels += [text for kind, text in texts if kind == PREFERRED]
    concept.alt_labels += [text for kind, text in texts if kind != PREFERRED]
    concept.notes += [(note.kind, Text(note.value, note.language)) for note in about.notes]
    concept.narrower = [uris[each.id] for each in thesaurus.narrower(term)]
    concept.related = [uris[each.id] for each in thesaurus.related(term)]
    concept.steps = {uris[id]: kind for id in term.parents if (kind := kind_of_step(term, id))}
    concept.matches = _matches(concept.matches, about.matches)
    for name in ("rank", "parent", "id"):
        concept.details.pop(name, None)
    if local_part(concept.uri) != term.id:
        concept.details["id"] = [term.id]
    return concept


def _matches(
    current: list[tuple[str, str]], stated: tuple[tuple[str, str], ...]
) -> list[tuple[str, str]]:
    """As the file stated them, but for the headings and classes that were edited since."""

    def effect(match: tuple[str, str]) -> tuple[bool, str] | None:
        relation, uri = match
        if "d-nb.info/gnd/" in uri:
            return relation in PASSING, gnd_number(uri) or uri
        return (relation in PASSING, local_part(uri)) if "/terminology/bk/" in uri else None

    in_force = {None, *map(effect, current)}
    kept = [match for match in stated if effect(match) in in_force]
    said = set(map(effect, kept))
    return kept + [match for match in current if effect(match) not in said]
