"""JSKOS: concepts as JSON, one a line, in an array, or inside their scheme."""

import json
import re
from collections.abc import Iterator
from typing import Any

from enrich.errors import InputError
from enrich.model.tree import Damage, Finding
from enrich.text import nfc
from enrich.treefiles.concepts import MATCHES, NOTES, SKOS, Concept, Scheme, Text, inverse_match

# JSKOS leaves the fields that start with an underscore to applications.
DETAILS = "_enrich"

_JSKOS = re.compile(
    r'\s*[\[{].*?"(?:prefLabel|topConcepts|inScheme|notation|broader|memberSet)"\s*:', re.S
)
_SURROGATE = re.compile("[\ud800-\udfff]")

Json = dict[str, Any]


def is_jskos(head: str) -> bool:
    return _JSKOS.match(head) is not None


def read_jskos(lines: list[str], name: str) -> tuple[Scheme, list[Finding]]:
    """The concepts, and a finding for each line that cannot be read."""
    scheme = Scheme()
    findings: list[Finding] = []
    narrower: list[tuple[str, str]] = []
    tops: set[str] = set()
    pending = list(_documents(lines, name, findings))[::-1]
    while pending:
        place, item = pending.pop()
        uri = _name(item)
        if _is_scheme(item):
            scheme.uri = scheme.uri or _string(item.get("uri"))
            scheme.labels = scheme.labels or _texts(item.get("prefLabel"))
            below = _objects(item.get("topConcepts"))
            tops.update(map(_name, below))
            below += _objects(item.get("concepts"))
        elif "from" in item and "to" in item:
            scheme.fragments += _mapping(item)
            continue
        elif uri or "prefLabel" in item:
            scheme.concepts.append(_concept(item, place))
            below = _objects(item.get("narrower"))
            narrower += [(uri, _name(child)) for child in below]
        else:
            message = (
                f"{name}, {place}: no concept, as it has no URI, notation or label. Remove it."
            )
            findings.append(Finding("unparsed", None, message))
            continue
        # A nested concept is described in place, or is only a pointer to its own description.
        pending += [
            (f"in {place}".replace("in in ", "in "), c) for c in below[::-1] if "prefLabel" in c
        ]
    described = {c.uri for c in scheme.concepts if not c.place.startswith("in ")}
    scheme.concepts = [
        c for c in scheme.concepts if not (c.place.startswith("in ") and c.uri in described)
    ]
    concepts = {concept.uri: concept for concept in scheme.concepts}
    for parent, child in narrower:
        if child not in concepts:
            scheme.fragments.append(Concept(child, broader=[parent]))
        elif parent not in concepts[child].broader:
            concepts[child].broader.append(parent)
    for uri in tops & concepts.keys():
        concepts[uri].top = True
    scheme.fragments += [Concept(uri, top=True) for uri in tops - concepts.keys()]
    return scheme, findings


def _mapping(item: Json) -> Iterator[Concept]:
    """What a mapping of its own, between two single concepts, says about each."""
    ends = [
        [_name(member) for end in _objects(item[side]) for member in _objects(end.get("memberSet"))]
        for side in ("from", "to")
    ]
    for kind in (each.removeprefix(SKOS) for each in _strings(item.get("type"))):
        if kind in MATCHES and len(ends[0]) == len(ends[1]) == 1:
            yield Concept(ends[0][0], matches=[(kind, ends[1][0])])
            yield inverse_match(ends[1][0], kind, ends[0][0])


def _documents(lines: list[str], name: str, findings: list[Finding]) -> Iterator[tuple[str, Json]]:
    filled = [(number, line.strip()) for number, line in enumerate(lines, 1) if line.strip()]
    if (
        not any(line[0] == "{" and line[-1] == "}" for _, line in filled[:2])
        or filled[0][1][0] == "["
    ):
        try:
            items = _objects(json.loads("".join(lines)))
        except (ValueError, RecursionError) as error:
            raise InputError(f"{name}: not valid JSON: {error}") from error
        yield from ((f"concept {number}", item) for number, item in enumerate(items, 1))
        return
    for number, line in filled:
        try:
            yield from ((f"line {number}", item) for item in _objects(json.loads(line)))
        except (ValueError, RecursionError):
            message = f"{name}, line {number}: not valid JSON, and left out. Correct the line."
            findings.append(Damage("unparsed", None, message))


def _is_scheme(item: Json) -> bool:
    return SKOS + "ConceptScheme" in _strings(item.get("type")) or bool(
        item.keys() & {"topConcepts", "concepts"}
    )


def _concept(item: Json, place: str) -> Concept:
    mappings = [
        (kind.removeprefix(SKOS), _name(members[0]))
        for mapping in _objects(item.get("mappings"))
        for target in _objects(mapping.get("to"))
        # Several members mean all of them together, which no single heading says.
        if len(members := _objects(target.get("memberSet"))) == 1
        for kind in _strings(mapping.get("type"))
    ]
    return Concept(
        _name(item),
        labels=_texts(item.get("prefLabel")),
        alt_labels=_texts(item.get("altLabel")) + _texts(item.get("hiddenLabel")),
        notations=_strings(item.get("notation")),
        notes=[(name, text) for name in NOTES for text in _texts(item.get(name))],
        broader=_names(item.get("broader")) or _names(item.get("ancestors"))[:1],
        related=_names(item.get("related")),
        matches=[(kind, uri) for kind, uri in mappings if kind in MATCHES],
        top=bool(item.get("topConceptOf")),
        details=_details(item.get(DETAILS), nested=True),
        place=place,
        deprecated=item.get("deprecated") in (True, "true"),
    )


def jskos_of(concept: Concept, scheme: str) -> Json:
    """A concept as a JSKOS object, which `read_jskos` reads back."""
    notes = [text for _, text in concept.notes]
    item = {
        "uri": concept.uri,
        "type": [SKOS + "Concept"],
        "inScheme": [{"uri": scheme}],
        "topConceptOf": [{"uri": scheme}] if concept.top else None,
        "notation": concept.notations,
        "prefLabel": language_map(concept.labels),
        "altLabel": {"und": [text.value for text in concept.alt_labels]}
        if concept.alt_labels
        else None,
        "note": {"und": [text.value for text in notes]} if notes else None,
        "broader": [{"uri": uri} for uri in concept.broader],
        "mappings": [
            {
                "from": {"memberSet": [{"uri": concept.uri}]},
                "to": {"memberSet": [{"uri": uri}]},
                "type": [SKOS + kind],
            }
            for kind, uri in concept.matches
        ],
        DETAILS: concept.details,
    }
    return {name: value for name, value in item.items() if value}


def language_map(texts: list[Text]) -> dict[str, str]:
    """Texts by language, as JSKOS writes a `prefLabel`."""
    return {text.language or "und": text.value for text in texts}


def _details(value: object, *, nested: bool) -> dict[str, list[Any]]:
    if not isinstance(value, dict):
        return {}
    return {
        name: _strings(items) or [_details(o, nested=False) for o in _objects(items) if nested]
        for name, items in value.items()
    }


def _name(item: Json) -> str:
    """Its URI; in a file without URIs, its notation."""
    return _string(item.get("uri")) or next(iter(_strings(item.get("notation"))), "")


def _names(value: object) -> list[str]:
    return _strings(value) or list(filter(None, map(_name, _objects(value))))


def _objects(value: object) -> list[Json]:
    return [v for v in (value if isinstance(value, list) else [value]) if isinstance(v, dict)]


def _string(value: object) -> str | None:
    if not isinstance(value, str):
        return None
    return nfc(_SURROGATE.sub("\ufffd", value)).strip() or None


def _strings(value: object) -> list[str]:
    return list(filter(None, map(_string, value if isinstance(value, list) else [value])))


def _texts(value: object) -> list[Text]:
    languages = value if isinstance(value, dict) else {"": value}
    return [
        Text(text, "" if language == "und" else language.lower())
        for language, texts in languages.items()
        if not language.endswith("-")  # says only that there are more languages
        for text in _strings(texts)
    ]
