"""What can be matched. A heading's identifier is its GND number; the others are their paths."""

from typing import Any, NamedTuple

from flask import url_for
from flask_babel import gettext

from enrich.catalog.tally_keys import CONCEPT, USED
from enrich.model.enrichment import Concept, EnrichedTitle
from enrich.model.title import Kind
from enrich.model.tree import Position
from enrich.server.concepts import linker
from enrich.server.context import current_catalog
from enrich.server.trees import all_trees

HEADING, POSITION, TITLE = "heading", "position", "title"
TREES, TITLES = "trees/", "titles/"
KINDS: tuple[Kind, ...] = ("subject", "place", "person", "body", "event", "work")


class Entity(NamedTuple):
    id: str
    name: str
    description: str
    types: tuple[str, ...]

    def as_json(self, types_as: str = "type") -> dict[str, Any]:
        names = type_names()
        types = [{"id": each, "name": names[each]} for each in self.types if each in names]
        return {"id": self.id, "name": self.name, "description": self.description, types_as: types}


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


def known_concept(identifier: str) -> Concept | None:
    catalog = current_catalog()
    is_used = catalog.tallies.count(USED, CONCEPT, identifier)
    is_known = is_used or catalog.authorities.described(identifier)
    return linker().concept(identifier) if is_known else None


def of_concept(concept: Concept) -> Entity:
    about = [concept.gnd and f"GND {concept.gnd}", ", ".join(concept.variants[:3])]
    types = (HEADING, concept.kind) if concept.kind else (HEADING,)
    return Entity(concept.id, concept.label or concept.id, _joined(about), types)


def of_position(tree: str, path: list[Position]) -> Entity:
    *above, position = path
    about = [position.notation, " › ".join(map(caption, above)) or all_trees()[tree].label]
    identifier = f"{TREES}{tree}/{position.id}"
    return Entity(identifier, caption(position), _joined(about), (POSITION, TREES + tree))


def of_title(title: EnrichedTitle) -> Entity:
    agents = [agent.label for agent in title.enrichment.agents[:2]]
    about = [*agents, title.description.first("place"), str(title.enrichment.year or "")]
    return Entity(TITLES + title.id, title.title or title.id, _joined(about), (TITLE,))


def caption(position: Position) -> str:
    return position.label or position.notation or position.id


def tree_and_position(identifier: str) -> tuple[str, str]:
    tree, _, position = identifier.removeprefix(TREES).partition("/")
    return tree, position


def page_of(identifier: str) -> str:
    if identifier.startswith(TITLES):
        return url_for("titles.title", identifier=identifier.removeprefix(TITLES))
    if identifier.startswith(TREES):
        tree, position = tree_and_position(identifier)
        return url_for("systematics.position", tree=tree, position=position or None)
    return url_for("subjects.subject", number=identifier)


def _joined(parts: list[str | None]) -> str:
    return " · ".join(filter(None, parts))
