"""Gives entities and candidates their JSON, their types' names and their pages."""

from itertools import chain, islice, product
from operator import add
from typing import Any

from flask import url_for
from flask_babel import gettext

from enrich.reconciliation.candidates import Candidate
from enrich.reconciliation.entities import (
    HEADING,
    POSITION,
    TITLE,
    TITLES,
    TREES,
    Entity,
    known_concept,
    tree_and_position,
)
from enrich.server.concepts import linker
from enrich.server.context import current_catalog
from enrich.server.trees import all_trees

_MOST_READINGS = 256


def entity_json(entity: Entity, types_as: str = "type") -> dict[str, Any]:
    names = type_names()
    types = [{"id": each, "name": names[each]} for each in entity.types if each in names]
    return {
        "id": entity.id,
        "name": entity.name,
        "description": entity.description,
        types_as: types,
    }


def candidate_json(candidate: Candidate) -> dict[str, Any]:
    verdict = {"score": round(candidate.score, 1), "match": candidate.match}
    return entity_json(candidate.entity) | verdict


def type_names() -> dict[str, str]:
    return {
        HEADING: gettext("Heading"),
        POSITION: gettext("Position"),
        TITLE: gettext("Title"),
        "subject": gettext("Heading: subject"),
        "place": gettext("Heading: place"),
        "person": gettext("Heading: person"),
        "body": gettext("Heading: corporate body"),
        "event": gettext("Heading: event"),
        "work": gettext("Heading: work"),
    } | {TREES + name: f"{gettext('Position')}: {tree.label}" for name, tree in all_trees().items()}


def as_meant(identifier: str) -> str:
    """Reads `+` as the blank that OpenRefine means by it, unless the identifier exists as it is.

    The server has decoded `%2B` by now, so where both occur, the catalog has to tell them apart.
    """
    first, *others = identifier.split("+")
    if not others:
        return identifier
    signs = chain([" " * len(others)], islice(product("+ ", repeat=len(others)), _MOST_READINGS))
    readings = (first + "".join(map(add, each, others)) for each in signs)
    return next(filter(_exists, chain([identifier], readings)), identifier)


def _exists(identifier: str) -> bool:
    catalog = current_catalog()
    if identifier.startswith(TITLES):
        return catalog.records.key(identifier.removeprefix(TITLES)) is not None
    if identifier.startswith(TREES):
        return catalog.trees.position(*tree_and_position(identifier)) is not None
    return known_concept(catalog, linker(), identifier) is not None


def page_of(identifier: str) -> str:
    if identifier.startswith(TITLES):
        return url_for("titles.title", identifier=identifier.removeprefix(TITLES))
    if identifier.startswith(TREES):
        tree, position = tree_and_position(identifier)
        return url_for("systematics.position", tree=tree, position=position or None)
    return url_for("subjects.subject", number=identifier)
