"""The editors' desk: one page that leads to all of theirs, and says what waits on each."""

from flask import Blueprint, render_template
from flask_babel import lazy_gettext

from enrich.catalog.tally_keys import TOTAL
from enrich.server.context import current_catalog, per_generation
from enrich.server.frame import add_link
from enrich.server.parts.accounts import editor_name, editor_required
from enrich.server.parts.overview import unplaced_by_reason, waiting_for_delivery
from enrich.server.trees import systematics

# Counting millions of proposals would slow the page down.
_MOST_COUNTED = 2000

blueprint = Blueprint("desk", __name__)
add_link(
    blueprint,
    "navigation",
    "desk.page",
    lazy_gettext("Editing"),
    order=80,
    when=editor_name,
    gathers=("editing", "history", "linking", "review", "spot_check", "worklists"),
)


@blueprint.get("/edit")
@editor_required
def page() -> str:
    """Shows only counts that need no pass over the titles, nor over a tree's positions."""
    catalog = current_catalog()
    proposals = catalog.proposals
    return render_template(
        "desk/page.html",
        trees=[
            (tree, unplaced_by_reason(name), _count_findings(name))
            for name, tree in systematics().items()
        ],
        proposed=proposals.count_open(applied=False, limit=_MOST_COUNTED),
        applied=proposals.count_open(applied=True, limit=_MOST_COUNTED),
        most=_MOST_COUNTED,
        judged=len(catalog.spot_checks.all()),
        backlogs=waiting_for_delivery(),
        enriched=catalog.tallies.count(TOTAL, "enriched"),
        latest=catalog.history.latest(1),
    )


def _count_findings(tree: str) -> int:
    trees = current_catalog().trees
    return per_generation(("findings counted", tree), lambda: len(trees.bare_findings(tree)))
