"""Adds, blocks and removes a position's headings and classes."""

import re
from collections.abc import Iterable, Iterator
from urllib.parse import unquote

from msgspec.structs import replace

from enrich.catalog import Catalog
from enrich.catalog.tally_keys import CONCEPT, USED
from enrich.editing.messages import EditRefusedError
from enrich.editing.operations import Content
from enrich.editing.workspace import Workspace, clean
from enrich.enrichment.linker import Linker
from enrich.identifiers import BK, GND, gnd_number, is_valid_gnd, split_agency
from enrich.mapping.names import name_key
from enrich.model.title import Reference
from enrich.model.tree import Position, PositionClass, PositionHeading, Scope
from enrich.trees.notation import tidy

# As the typeahead fills a field: "Architektur · GND 4002851-3", "21.70 · Sakrale Architektur".
_NUMBER_AT_END = re.compile(r"(?:^|· )GND:? ?(\S+)$", re.IGNORECASE)
_SCOPES: dict[str, Scope] = {
    "add_headings": "whole",
    "part_headings": "part",
    "block_headings": "search",
}
_BK = re.compile(r"(?:BK:? ?)?([0-9]{2})[.,]([0-9]{2})(?: .*)?", re.IGNORECASE)


def number_in(text: str) -> str | None:
    """Reads the GND number that the text is, or ends in."""
    text = tidy(text)
    found = _NUMBER_AT_END.search(text)
    return gnd_number(found[1] if found else text)


def heading_name(reference: Reference) -> str:
    """What names this heading in an operation."""
    link = split_agency(reference.links[0])[1] if reference.links else ""
    return reference.gnd or reference.label or link


def known_heading(work: Workspace, text: str, field: str) -> Reference:
    """The GND concept with this number, or the only one with this preferred name."""
    linker = work.linker
    if number := number_in(text):
        concept = linker.concept(linker.link(Reference(gnd=number), False).concept or number)
        is_used = work.catalog.tallies.count(USED, CONCEPT, concept.id)
        if not (is_used or work.catalog.authorities.described(concept.id)):
            if not is_valid_gnd(number):
                raise EditRefusedError(
                    field,
                    "unknown GND number %(number)s: its check digit is wrong",
                    number=number,
                    text=text,
                )
            raise EditRefusedError(
                field,
                "unknown GND number %(number)s: load its record with `enrich run` first",
                number=number,
                text=text,
            )
        return Reference(concept.label or _name_in_titles(work, number), concept.gnd, concept.kind)
    link = linker.link(Reference(text), True)
    if link.concept and link.method == "name" and (concept := linker.concept(link.concept)).gnd:
        return Reference(concept.label, concept.gnd, concept.kind)
    raise EditRefusedError(
        field, "“%(text)s” is no GND number, nor the name of exactly one known heading", text=text
    )


def with_headings(work: Workspace, position: Position, wanted: Content) -> Position:
    """Applies an operation's changes to a position's headings."""
    headings = list(position.headings)
    for text in _texts(wanted.remove_headings, "remove_headings"):
        found = matching_headings(work.linker, headings, text)
        if not found:
            raise EditRefusedError(
                "remove_headings",
                "%(position)s has no heading %(text)s of its own",
                position=position.id,
                text=text,
            )
        headings = [each for each in headings if each not in found]
    for field, scope in _SCOPES.items():
        for text in _texts(getattr(wanted, field), field):
            headings = _with_heading(work, headings, text, field, scope)
    for field, candidate in (("add_texts", False), ("add_candidates", True)):
        for text in _texts(getattr(wanted, field), field):
            found = matching_headings(work.linker, headings, text)
            if number_in(text) or any(each.reference.gnd for each in found):
                raise EditRefusedError(
                    field, "“%(text)s” is in the GND, and no mere text", text=text
                )
            reference = found[0].reference if found else Reference(text)
            new = PositionHeading(reference, blocked=not candidate, candidate=candidate)
            headings = _replaced(headings, found, new)
    return replace(position, headings=tuple(headings))


def with_classes(work: Workspace, position: Position, wanted: Content) -> Position:
    """Applies an operation's changes to a position's classes."""
    classes = position.classes
    for text in _texts(wanted.remove_classes, "remove_classes"):
        if not (found := _matching_classes(classes, text)):
            raise EditRefusedError(
                "remove_classes",
                "%(position)s has no class %(text)s",
                position=position.id,
                text=text,
            )
        classes = tuple(each for each in classes if each not in found)
    for field, blocked in (("add_classes", False), ("block_classes", True)):
        for text in _texts(getattr(wanted, field), field):
            if not (found := _matching_classes(classes, text)):
                found = [known_class(work, text, field)]
                classes += tuple(found)
            classes = tuple(
                replace(c, blocked=blocked, machine_made=False) if c in found else c
                for c in classes
            )
    return replace(position, classes=classes)


def heading_key(linker: Linker, heading: PositionHeading) -> str:
    """A key that is equal for two headings that mean the same."""
    return linker.link(heading.reference, True).concept or name_key(heading_name(heading.reference))


def _with_heading(
    work: Workspace, headings: list[PositionHeading], text: str, field: str, scope: Scope
) -> list[PositionHeading]:
    found = matching_headings(work.linker, headings, text)
    is_linking = number_in(text) and all(
        not each.reference.gnd and heading_name(each.reference) != text for each in found
    )
    if found and not is_linking:
        return [
            replace(each, machine_made=False).with_scope(scope) if each in found else each
            for each in headings
        ]
    reference = known_heading(work, text, field)
    # It takes the place of a text that stood for it.
    name = name_key(reference.label or "")
    found = matching_headings(work.linker, headings, reference.gnd or "") + [
        each
        for each in headings
        if not each.reference.gnd and name and name_key(each.reference.label or "") == name
    ]
    if found:
        was = found[0].reference
        kind = "form" if was.kind == "form" else reference.kind
        reference = replace(reference, kind=kind, links=was.links)
    return _replaced(headings, found, PositionHeading(reference).with_scope(scope))


def _replaced(
    headings: list[PositionHeading], old: list[PositionHeading], new: PositionHeading
) -> list[PositionHeading]:
    return list(dict.fromkeys([new if each in old else each for each in headings] + [new]))


def matching_headings(
    linker: Linker, headings: list[PositionHeading], text: str
) -> list[PositionHeading]:
    if exact := [each for each in headings if heading_name(each.reference) == text]:
        return exact
    if number := number_in(text):
        concept = linker.link(Reference(gnd=number), False).concept
        return [each for each in headings if heading_key(linker, each) == concept]
    return [each for each in headings if name_key(each.reference.label or "") == name_key(text)]


def _name_in_titles(work: Workspace, number: str) -> str | None:
    """For a number that only records use. It is stored, so later records cannot change it."""
    with Catalog(work.catalog.path) as catalog:
        query = f"SELECT ?title {{ ?title dct:subject <{GND}{number}> }} LIMIT 20"
        for (title,) in catalog.query(query):  # type: ignore[union-attr]
            key = catalog.records.key(unquote(title.value.rpartition("/")[2]))
            for subject in catalog.enrichments.enrichment(key).subjects if key else ():
                if subject.gnd == number and subject.label:
                    return subject.label
    return None


def _bk_notation(text: str) -> str | None:
    found = _BK.fullmatch(text.removeprefix(BK))
    return f"{found[1]}.{found[2]}" if found else None


def _matching_classes(classes: Iterable[PositionClass], text: str) -> list[PositionClass]:
    names = (text, f"bk:{_bk_notation(text)}")
    return [each for each in classes if f"{each.scheme}:{each.notation}" in names]


def known_class(work: Workspace, text: str, field: str) -> PositionClass:
    notation = _bk_notation(text)
    if notation is None:
        raise EditRefusedError(field, "“%(text)s” is no BK notation, such as 15.56", text=text)
    term = work.catalog.authorities.term("bk", notation)
    # Without the vocabulary, only the form of a notation can be checked.
    if term is None and work.catalog.lookups.has_captions("bk"):
        raise EditRefusedError(
            field, "the loaded BK has no class %(notation)s", notation=notation, text=text
        )
    if term is None:
        return PositionClass(notation)
    return PositionClass(notation, "bk", term.label(), term.ppn)


def _texts(texts: Iterable[str], field: str) -> Iterator[str]:
    for text in [texts] if isinstance(texts, str) else texts:
        if not (text := clean(text, field)):
            raise EditRefusedError(field, "a heading or class cannot be empty")
        yield text
