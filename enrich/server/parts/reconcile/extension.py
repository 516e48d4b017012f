"""Gives further columns for matched cells, such as the headings for a list of shelf marks."""

from collections.abc import Iterable, Sequence
from typing import Any

from flask_babel import gettext
from msgspec import Struct

from enrich.catalog.tally_keys import WITHIN
from enrich.errors import NotFoundError, QueryError
from enrich.model.enrichment import Subject, TitleClass
from enrich.reconciliation import entities
from enrich.reconciliation.entities import HEADING, POSITION, TITLE, TITLES, TREES
from enrich.server.concepts import linker
from enrich.server.context import current_catalog
from enrich.server.trees import all_trees
from enrich.text import nfc

Values = list[dict[str, Any]]

_OF_TYPE = {
    HEADING: ("uri", "variants", "broader", "areas"),
    POSITION: ("uri", "notation", "broader", "headings", "classes", "titles"),
    TITLE: ("uri", "year", "person", "positions", "headings", "classes", "areas"),
}


class _Property(Struct):
    id: str


class Extension(Struct):
    """A data extension request: which properties of which entities."""

    ids: list[str]
    properties: list[_Property]


def property_names(of_type: str = "") -> dict[str, str]:
    names = {
        "uri": "URI",
        "variants": gettext("Variant names"),
        "broader": gettext("Broader entries"),
        "areas": gettext("Area codes"),
        "notation": gettext("Notation"),
        "headings": gettext("Headings"),
        "classes": gettext("Classes"),
        "titles": gettext("Number of titles"),
        "year": gettext("Year"),
        "person": gettext("Person"),
        "positions": gettext("Positions"),
    }
    general = POSITION if of_type.startswith(TREES) else of_type
    return {
        key: names[key] for key in _OF_TYPE.get(general, _OF_TYPE[HEADING] if general else names)
    }


def extend(asked: Extension) -> dict[str, Any]:
    """Answers a data extension request."""
    names, wanted = property_names(), [each.id for each in asked.properties]
    if unknown := [each for each in wanted if each not in names]:
        message = gettext("There is no property “%(id)s”; there are:", id=unknown[0])
        raise QueryError(f"{message} {', '.join(names)}")
    found = {identifier: _properties(nfc(identifier)) for identifier in asked.ids}
    return {
        "meta": [{"id": each, "name": names[each]} for each in wanted],
        "rows": {key: {each: found[key].get(each, []) for each in wanted} for key in found},
    }


def _properties(identifier: str) -> dict[str, Values]:
    if identifier.startswith(TITLES):
        return _of_title(identifier.removeprefix(TITLES))
    if identifier.startswith(TREES):
        return _of_position(*entities.tree_and_position(identifier))
    concept = entities.known_concept(current_catalog(), linker(), identifier)
    if concept is None:
        return {}
    relations = linker().relations(linker().authority(identifier))
    above = (linker().concept(other) for kind, other in relations if kind != "related")
    return {
        "uri": _texts([current_catalog().uris.concept(identifier)]),
        "variants": _texts(concept.variants),
        "broader": _named(map(entities.of_concept, above)),
        "areas": _texts(concept.codes),
    }


def _of_position(tree: str, identifier: str) -> dict[str, Values]:
    catalog = current_catalog()
    path = catalog.trees.path(tree, identifier)
    if not path:
        return {}
    given = catalog.trees.inherited(tree, identifier)
    return {
        "uri": _texts([catalog.uris.position(tree, identifier)]),
        "notation": _texts([path[-1].notation]),
        "broader": _named(
            [entities.of_position(all_trees(), tree, path[:-1])] if path[:-1] else []
        ),
        "titles": [{"int": catalog.tallies.count(WITHIN, tree, identifier)}],
        **_subjects([each for _, each in given.subjects], [each for _, each in given.classes]),
    }


def _of_title(identifier: str) -> dict[str, Values]:
    catalog = current_catalog()
    try:
        title = catalog.title(identifier)
    except NotFoundError:
        return {}
    about = title.enrichment
    paths = ((tree, catalog.trees.path(tree, position)) for tree, position in title.positions)
    return {
        "uri": _texts([catalog.uris.title(title.id)]),
        "year": [{"int": about.year}] if about.year else [],
        "person": _texts(agent.label for agent in about.agents),
        "positions": _named(entities.of_position(all_trees(), *each) for each in paths),
        "areas": _texts(about.areas),
        **_subjects(about.subjects, about.classes),
    }


def _subjects(subjects: Sequence[Subject], classes: Sequence[TitleClass]) -> dict[str, Values]:
    """Without what a program proposed, as a cell cannot say so."""
    sure = [each for each in subjects if not each.derivation]
    concepts = dict.fromkeys(each.concept for each in sure if each.concept)
    notations = (f"{c.scheme} {c.notation}" for c in classes if c.notation and not c.derivation)
    return {
        "headings": _named(entities.of_concept(linker().concept(each)) for each in concepts)
        + _texts(each.label for each in sure if not each.concept),
        "classes": _texts(notations),
    }


def _texts(texts: Iterable[str | None]) -> Values:
    return [{"str": text} for text in dict.fromkeys(texts) if text]


def _named(found: Iterable[entities.Entity]) -> Values:
    return [{"id": each.id, "name": each.name} for each in found]
