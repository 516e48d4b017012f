"""Stage 4: decides how much is redone, and takes the old results of those titles out."""

from collections.abc import Iterator

from enrich.catalog.tally_keys import TOTAL, WITHIN, tally_keys
from enrich.catalog.trees import StoredTree
from enrich.catalog.writer import CatalogWriter
from enrich.model.edits import PositionEdit
from enrich.model.title import Title
from enrich.pipeline.job import Job
from enrich.pipeline.relink import mark_relinked, remove_outdated_names
from enrich.trees.edit_scope import may_change_inheritance, may_move_titles

# Changing a title in the graph costs about this many times as much as bulk-loading it.
_COST_OF_A_CHANGE = 5
# For fewer titles than this, that difference does not matter.
_ALWAYS_CHANGED_IN_PLACE = 500


def select(job: Job) -> bool:
    """Chooses between everything and a part, and starts the next generation.

    Returns False if there is nothing to redo.
    """
    catalog, dry_run = job.catalog, job.report.dry_run
    job.added_before = sum(
        catalog.tallies.count(TOTAL, name) for name in ("headings_added", "classes_added")
    )
    moving = [edit for edit in job.edits if may_move_titles(edit)]
    if job.place_in is not None:
        job.place_in.update(edit.tree for edit in moving)
    job.everything = (
        job.everything
        or not catalog.has_generation
        or not all(_mark_moving(catalog, *each) for each in job.by_tree(moving))
        or (catalog.authorities.changed and not mark_relinked(job, _most_in_place(job)))
    )
    stale = catalog.records.count_stale()
    if not (stale or job.everything or job.edits or job.relabelled or job.authority_changes):
        return False
    # A dry run has no graph to change.
    if not dry_run:
        job.everything = job.everything or _titles_concerned(job, stale) > _most_in_place(job)
        job.draft = catalog.start_generation(job.config, job.linker, empty=job.everything)
    if job.everything:
        job.place_in = job.authority_changes = None
        catalog.tallies.clear()
        catalog.enrichments.withdraw_all()
        catalog.trees.drop_inheritance()
        catalog.drop_placers()
    elif job.authority_changes and job.draft:
        remove_outdated_names(job, job.authority_changes)
    return True


def selected_titles(job: Job) -> Iterator[tuple[int, Title]]:
    """Returns the key and description of each title to redo. `propagate` may add to them."""
    catalog = job.catalog
    if job.everything:
        job.listener.stage("Enriching", catalog.records.count())
        return catalog.records.descriptions()
    catalog.records.mark_volumes_stale()
    job.listener.stage("Enriching", catalog.records.count_stale())
    for identifier, enrichment in catalog.enrichments.withdraw_stale():
        catalog.tallies.subtract(tally_keys(enrichment))
        if job.draft:
            job.draft.graph.remove(job.triples.uris.title(identifier))
    if job.draft:
        job.draft.indexes.remove_titles(catalog.records.stale_keys())
    return catalog.records.stale_descriptions()


def _mark_moving(catalog: CatalogWriter, tree: StoredTree, edits: list[PositionEdit]) -> bool:
    """Marks the titles that may move as stale. Returns False if that can be any title."""
    concerned = catalog.follow_edits(tree, edits)
    if concerned is None:
        return False
    catalog.enrichments.mark_stale_at(tree.name, concerned, or_near=True)
    named = (each for edit in edits for each in catalog.decisions.naming(tree.name, edit.id))
    catalog.records.mark_stale([k for each in named if (k := catalog.records.key(each.title))])
    return True


def _titles_concerned(job: Job, stale: int) -> int:
    """Estimates how many titles are stale or inherit something else."""
    edited = {(edit.tree, edit.id) for edit in job.edits if may_change_inheritance(edit)}
    relinked = {(tree, each) for tree, positions in job.relinked.items() for each in positions}
    # Most titles below a relinked position are among the stale ones.
    return max(stale, _titles_within(job, relinked)) + _titles_within(job, edited)


def _titles_within(job: Job, tops: set[tuple[str, str]]) -> int:
    return sum(
        job.catalog.tallies.count(WITHIN, tree, top)
        for tree, top in tops
        if tops.isdisjoint((tree, each.id) for each in job.catalog.trees.path(tree, top)[:-1])
    )


def _most_in_place(job: Job) -> int:
    in_all = job.catalog.tallies.count(TOTAL, "titles")
    return max(_ALWAYS_CHANGED_IN_PLACE, in_all // _COST_OF_A_CHANGE)
