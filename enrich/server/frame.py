"""How a part adds to the pages of others: links in the header and footer, and slots."""

from collections import defaultdict
from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Literal

from flask import Blueprint, Flask, current_app, request

from enrich.server.errors import UNAVAILABLE

Place = Literal["navigation", "footer"]
Slot = Literal["header", "footer", "position", "title"]


@dataclass(frozen=True)
class _Link:
    order: int
    endpoint: str
    label: object
    when: Callable[[], object] | None
    gathers: Collection[str]

    def is_current(self) -> bool:
        return request.blueprint in (self.endpoint.partition(".")[0], *self.gathers)

    def is_shown(self) -> bool:
        try:
            return self.when is None or bool(self.when())
        except UNAVAILABLE:
            return False  # the page that reports it has a header too


def add_link(
    blueprint: Blueprint,
    place: Place,
    endpoint: str,
    label: object,
    *,
    order: int = 50,
    when: Callable[[], object] | None = None,
    gathers: Collection[str] = (),
) -> None:
    """Adds a link to the navigation or the footer.

    `label` comes from `lazy_gettext`. `when` is asked for every page, so keep it quick.
    `gathers` names the other parts on whose pages the link is marked as the current one.
    """
    link = _Link(order, endpoint, label, when, gathers)
    blueprint.record_once(lambda state: state.app.extensions["enrich.links"][place].append(link))


def fill_slot(blueprint: Blueprint, slot: Slot, template: str, *, order: int = 50) -> None:
    """Adds a template to a slot in another part's page.

    The template is included with the page's variables.

    These are `tree` (StoredTree) and `position` (Position), or `title` (EnrichedTitle). For more,
    give it a function with `blueprint.app_template_global`.
    """
    entry = (order, template)
    blueprint.record_once(lambda state: state.app.extensions["enrich.slots"][slot].append(entry))


def install(app: Flask) -> None:
    """Gives templates the links and slots."""
    app.extensions["enrich.links"] = defaultdict(list)
    app.extensions["enrich.slots"] = defaultdict(list)
    app.jinja_env.globals.update(links=_links, slot=_slot)


def _links(place: Place) -> list[_Link]:
    links = current_app.extensions["enrich.links"][place]
    return sorted(filter(_Link.is_shown, links), key=lambda link: link.order)


def _slot(slot: Slot) -> list[str]:
    return [template for _, template in sorted(current_app.extensions["enrich.slots"][slot])]
