"""What the enrichment achieved, what is left, and how the catalog stands."""

from dataclasses import dataclass

from flask import Blueprint, render_template
from flask_babel import lazy_gettext

from enrich.catalog import tally_keys
from enrich.catalog.tally_keys import BARE, BOTH, FIRST, OWN
from enrich.catalog.unplaced_shapes import shape_counts, shape_groups
from enrich.delivery.waiting import Backlog, backlogs
from enrich.model.reasons import REASONS
from enrich.server import parameters, trees
from enrich.server.context import current_catalog, per_generation
from enrich.server.frame import add_link
from enrich.server.parameters import Page
from enrich.server.trees import TreeView

blueprint = Blueprint("overview", __name__)
add_link(blueprint, "navigation", "overview.page", lazy_gettext("Overview"), order=40)
add_link(blueprint, "footer", "overview.status", lazy_gettext("Status"), order=10)

_PARTS = 30
_TITLES = 50
_SHAPES = 20
_RUNS = 10


@dataclass(frozen=True)
class Coverage:
    """Some titles, by where their subject data came from."""

    counts: dict[str, int]

    @property
    def total(self) -> int:
        return sum(self.counts.values())

    @property
    def before(self) -> int:
        return self.counts[OWN] + self.counts[BOTH]

    @property
    def after(self) -> int:
        return self.total - self.counts[BARE]

    def share(self, count: int) -> float:
        return count / self.total if self.total else 0

    def before_enrichment(self) -> "Coverage":
        return Coverage({OWN: self.before, BOTH: 0, FIRST: 0, BARE: self.total - self.before})


@blueprint.get("/overview")
def page() -> str:
    """Shows the overview.

    `tree` and `position` take the chart of that tree down to a level below the top.
    """
    tallies = current_catalog().tallies
    centuries = _by_century()
    states = tally_keys.STATES
    whole = Coverage({s: sum(each.counts[s] for each in centuries.values()) for s in states})
    chosen = parameters.choice("tree", trees.systematics())
    names = ("placed", "enriched", "first_time", "headings_added", "classes_added")
    return render_template(
        "overview/page.html",
        totals={name: tallies.count(tally_keys.TOTAL, name) for name in names},
        whole=whole,
        centuries=centuries,
        levels=[_level(TreeView(name), name == chosen) for name in trees.systematics()],
    )


@blueprint.get("/unplaced/<tree>")
def unplaced(tree: str) -> str:
    view, enrichments = TreeView(tree), current_catalog().enrichments
    counts = unplaced_by_reason(tree)
    reason = parameters.choice("reason", REASONS)
    shapes = shape_counts(current_catalog().tallies, tree, reason or None)
    shape = parameters.text("shape")
    total = counts.get(reason, 0) if reason else sum(counts.values())
    page = Page.from_request(_TITLES).of(shapes[shape] if shape else total)
    has_rows = not shape or shape in shapes
    rows = view.outline.unplaced(reason or None, page.offset, page.size, shape) if has_rows else []
    return render_template(
        "overview/unplaced.html",
        view=view,
        tree=view.stored,
        counts=counts,
        reason=reason,
        shape=shape,
        shapes=shape_groups(current_catalog().settings, tree, shapes, _SHAPES),
        page=page,
        rows=[(enrichments.title(key), why) for key, why in rows],
    )


@blueprint.get("/status")
def status() -> str:
    return render_template(
        "overview/status.html",
        views=[TreeView(name) for name in trees.systematics()],
        parts=Page(_PARTS),
        runs=current_catalog().history.latest(_RUNS),
        deliveries=current_catalog().deliveries.latest(_RUNS),
        enriched=current_catalog().tallies.count(tally_keys.TOTAL, "enriched"),
        backlogs=waiting_for_delivery(),
    )


def waiting_for_delivery() -> list[Backlog]:
    """Counts once for each state of the catalog and of its deliveries."""
    catalog = current_catalog()
    last = tuple((each.number, each.made) for each in catalog.deliveries.latest(1))
    return per_generation(("backlogs", last), lambda: backlogs(catalog))


def _by_century() -> dict[int | None, Coverage]:
    """By each century's first year, in order; last, under None, the titles without a year."""
    found: dict[int | None, Coverage] = {}
    for (start, state), count in current_catalog().tallies.counts(tally_keys.CENTURY):
        empty = Coverage(dict.fromkeys(tally_keys.STATES, 0))
        found.setdefault(int(start) if start else None, empty).counts[state] = count
    return dict(sorted(found.items(), key=lambda pair: (pair[0] is None, pair[0])))


def _level(view: TreeView, is_chosen: bool) -> dict[str, object]:
    path = view.path(parameters.text("position")) if is_chosen else []
    parent = path[-1].id if path else None
    page = (Page.from_request(_PARTS) if is_chosen else Page(_PARTS)).of(
        view.count_children(parent)
    )
    tallies = current_catalog().tallies
    return {
        "tree": view.stored,
        "is_chosen": is_chosen,
        "path": path,
        "page": page,
        "parts": [
            (part, Coverage(tally_keys.coverage(tallies, view.name, part.position.id)))
            for part in view.children(parent, page)
        ],
        "unplaced": unplaced_by_reason(view.name),
    }


def unplaced_by_reason(tree: str) -> dict[str, int]:
    tallies = current_catalog().tallies
    counts = {reason: tallies.count(tally_keys.UNPLACED, tree, reason) for reason in REASONS}
    return {reason: count for reason, count in counts.items() if count}
