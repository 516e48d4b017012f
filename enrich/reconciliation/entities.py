"""What can be matched. A heading's identifier is its GND number; the others are their paths."""

from collections.abc import Mapping
from typing import NamedTuple

from enrich.catalog.reader import Catalog
from enrich.catalog.tally_keys import CONCEPT, USED
from enrich.catalog.trees import StoredTree
from enrich.enrichment.linker import Linker
from enrich.model.enrichment import Concept, EnrichedTitle
from enrich.model.title import Kind
from enrich.model.tree import Position

HEADING, POSITION, TITLE = "heading", "position", "title"
TREES, TITLES = "trees/", "titles/"
KINDS: tuple[Kind, ...] = ("subject", "place", "person", "body", "event", "work")


class Entity(NamedTuple):
    """A heading, position or title, as the Reconciliation API describes it."""

    id: str
    name: str
    description: str
    types: tuple[str, ...]


def known_concept(catalog: Catalog, linker: Linker, identifier: str) -> Concept | None:
    """Returns the concept, if a title uses it or an authority record describes it."""
    is_used = catalog.tallies.count(USED, CONCEPT, identifier)
    is_known = is_used or catalog.authorities.described(identifier)
    return linker.concept(identifier) if is_known else None


def of_concept(concept: Concept) -> Entity:
    about = [concept.gnd and f"GND {concept.gnd}", ", ".join(concept.variants[:3])]
    types = (HEADING, concept.kind) if concept.kind else (HEADING,)
    return Entity(concept.id, concept.label or concept.id, _joined(about), types)


def of_position(trees: Mapping[str, StoredTree], tree: str, path: list[Position]) -> Entity:
    *above, position = path
    about = [position.notation, " › ".join(map(caption, above)) or trees[tree].label]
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


def _joined(parts: list[str | None]) -> str:
    return " · ".join(filter(None, parts))
