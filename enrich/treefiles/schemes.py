"""Concepts as the entries of a tree, and positions as concepts."""

import re
from typing import Any, get_args
from urllib.parse import unquote

from msgspec import structs

from enrich.identifiers import BK, GND, gnd_number
from enrich.model.title import Kind, Reference
from enrich.model.tree import Position, PositionClass, PositionHeading, Scope
from enrich.text import nfc
from enrich.treefiles.concepts import Concept, Scheme, Text, by_language, join_schemes
from enrich.trees.entries import ParsedTree, TreeEntry

PASSING = ("exactMatch", "closeMatch", "broadMatch")
_RELATIONS = {"whole": "broadMatch", "part": "narrowMatch", "search": "relatedMatch"}
_BK_URI = re.compile(r"https?://uri\.gbv\.de/terminology/bk/(\d\d\.\d\d)/?")
_PUBLISHED = re.compile(r"(?!file:)[A-Za-z][\w+.-]*:")

Details = dict[str, list[Any]]


def parse_schemes(schemes: list[Scheme], narrow_match: Scope = "search") -> list[ParsedTree]:
    """The entries in each file of one scheme."""
    join_schemes(schemes)
    # A scheme that states no hierarchy at all is a list, and its notations give the parents.
    stated = any(each.broader or each.top for scheme in schemes for each in scheme.concepts)
    return [_parse_scheme(scheme, stated, narrow_match) for scheme in schemes]


def _parse_scheme(scheme: Scheme, stated: bool, narrow_match: Scope) -> ParsedTree:
    entries = []
    first_with: dict[str, Concept] = {}
    for concept in scheme.concepts:
        # A URI made from a notation comes twice where the notation does. Both entries stay.
        first = first_with.setdefault(concept.uri, concept)
        same = first is concept or first == structs.replace(concept, place=first.place)
        rank = _first(concept.details, "rank") or ""
        by_notation = not stated and concept.notations
        entries.append(
            TreeEntry(
                position_of(concept, narrow_match),
                concept.place or concept.uri,
                parents=None if by_notation else tuple(_parents(concept)),
                reference=concept.uri if concept.uri and same else None,
                rank=int(rank) if rank.isdecimal() and len(rank) < 10 else 0,
                withdrawn=concept.deprecated,
                states_scopes=bool(rank),  # an export
            )
        )
    return ParsedTree(entries, label=next(iter(by_language(scheme.labels)), None), uri=scheme.uri)


def _parents(concept: Concept) -> list[str]:
    """Triples have no order, so the main parent is the one that an export named, else the least."""
    main = _first(concept.details, "parent")
    return sorted(concept.broader, key=lambda uri: (uri != main, uri))


def position_of(concept: Concept, narrow_match: Scope = "search") -> Position:
    """The position that a concept describes, without its parents."""
    details = concept.details
    label, *other_labels = by_language(concept.labels) or [""]
    other_labels += by_language(concept.alt_labels)
    notation = concept.notations[0] if concept.notations else None
    if (main := _first(details, "notation")) in concept.notations:
        notation = main
    published = _PUBLISHED.match(concept.uri) and "minted" not in details
    return Position(
        id=_first(details, "id") or ("" if notation else local_part(concept.uri)),
        notation=notation,
        label=label or None,
        uri=concept.uri if published else None,
        synthetic="synthetic" in details,
        holds_titles="unlinked" not in details,
        other_labels=tuple(dict.fromkeys(other for other in other_labels if other != label)),
        notes=tuple(by_language([text for _, text in concept.notes])),
        microfiches=tuple(_texts(details, "microfiche")),
        headings=_headings(concept, narrow_match),
        classes=_classes(concept),
        other_notations=tuple(sorted(set(concept.notations) - {notation})),
    )


def local_part(uri: str) -> str:
    """The last segment of a URI; "" for a blank node."""
    if uri.startswith("_:"):
        return ""
    return nfc(unquote(re.split("[#/]" if "/" in uri else ":", uri.rstrip("#/"))[-1]))


def _headings(concept: Concept, narrow_match: Scope) -> tuple[PositionHeading, ...]:
    """The matches decide which GND concepts there are and which pass; details only add to them."""
    scopes: dict[str, Scope] = {}
    for relation, uri in concept.matches:
        if "d-nb.info/gnd/" in uri and (number := gnd_number(uri)):
            if relation in PASSING:
                scopes[number] = "whole"
            elif scopes.get(number, "search") == "search":
                scopes[number] = narrow_match if relation == "narrowMatch" else "search"
    headings = []
    for details in _nodes(concept.details, "heading"):
        gnd, kind = _first(details, "gnd"), _first(details, "kind")
        reference = Reference(
            _first(details, "label"),
            gnd,
            next((known for known in get_args(Kind) if known == kind), None),
            tuple(_texts(details, "link")),
            _first(details, "vocabulary"),
        )
        heading = PositionHeading(
            reference, candidate="candidate" in details, machine_made="machineMade" in details
        )
        scope = scopes.get(gnd or "", "search" if "blocked" in details else "whole")
        heading = heading.with_scope("part" if scope != "whole" and "part" in details else scope)
        if gnd in scopes:
            del scopes[gnd]
            headings.append(heading)
        elif gnd is None and (reference.label or reference.links):
            headings.append(heading)
    rest = (PositionHeading(Reference(gnd=gnd)).with_scope(scopes[gnd]) for gnd in sorted(scopes))
    return (*headings, *rest)


def _classes(concept: Concept) -> tuple[PositionClass, ...]:
    blocked: dict[str, bool] = {}
    for relation, uri in concept.matches:
        if match := _BK_URI.fullmatch(uri):
            blocked[match[1]] = blocked.get(match[1], True) and relation not in PASSING
    described = {_first(node, "notation"): node for node in _nodes(concept.details, "class")}
    return tuple(
        PositionClass(
            notation,
            label=_first(described.get(notation, {}), "label"),
            ppn=_first(described.get(notation, {}), "ppn"),
            blocked=blocked[notation],
            machine_made="machineMade" in described.get(notation, {}),
        )
        for notation in dict.fromkeys([*described, *sorted(blocked)])
        if notation in blocked
    )


def concept_of(position: Position, uris: dict[str, str], rank: int) -> Concept:
    """A position as a concept. `uris` has each position's URI by id; `rank` is its tree order."""
    parents = [uris[id] for id in (position.parent, *position.other_parents) if id is not None]
    targets = [(GND + h.reference.gnd, h.scope) for h in position.headings if h.reference.gnd]
    targets += [
        (BK + one.notation, "search" if one.blocked else "whole") for one in position.classes
    ]
    return Concept(
        uris[position.id],
        labels=[Text(position.label)] if position.label else [],
        alt_labels=[Text(label) for label in position.other_labels],
        notations=[position.notation, *position.other_notations] if position.notation else [],
        notes=[("note", Text(note)) for note in position.notes],
        broader=parents,
        matches=[(_RELATIONS[scope], uri) for uri, scope in targets],
        top=not parents,
        details=_details(
            id=position.id != position.notation and position.id,
            notation=bool(position.other_notations) and position.notation,
            rank=str(rank),
            parent=len(parents) > 1 and parents[0],
            minted=position.uri != uris[position.id],
            synthetic=position.synthetic,
            unlinked=not position.holds_titles,
            microfiche=position.microfiches,
            heading=[_heading_details(heading) for heading in position.headings],
            **{
                "class": [
                    _details(
                        notation=one.notation,
                        label=one.label,
                        ppn=one.ppn,
                        machineMade=one.machine_made,
                    )
                    for one in position.classes
                ]
            },
        ),
    )


def _heading_details(heading: PositionHeading) -> Details:
    reference = heading.reference
    return _details(
        label=reference.label,
        gnd=reference.gnd,
        kind=reference.kind,
        link=reference.links,
        vocabulary=reference.vocabulary,
        blocked=heading.blocked and not reference.gnd,
        candidate=heading.candidate,
        part=heading.part,
        machineMade=heading.machine_made,
    )


def _details(**values: object) -> Details:
    return {
        name: list(value)
        if isinstance(value, list | tuple)
        else ["true" if value is True else value]
        for name, value in values.items()
        if value
    }


def _texts(details: Details, name: str) -> list[str]:
    return [value for value in details.get(name, ()) if isinstance(value, str)]


def _first(details: Details, name: str) -> str | None:
    return next(iter(_texts(details, name)), None)


def _nodes(details: Details, name: str) -> list[Details]:
    return [value for value in details.get(name, ()) if isinstance(value, dict)]
