"""Adds to a run's report which setting of a tree would place more titles."""

from functools import cache

from enrich.pipeline.job import Job
from enrich.pipeline.profile_choice import libraries, placed_only_by_marks

_SAMPLED_TITLES = 500
_MANY = 0.1  # of the titles
_LIBRARIES_TOLD = 5


def advise(job: Job) -> None:
    catalog, report = job.catalog, job.report
    sample = cache(lambda: catalog.records.sample(_SAMPLED_TITLES))
    for name, tree in catalog.trees.all().items():
        summary, profile = report.trees[name], tree.profile
        if tree.is_thesaurus or not report.titles:
            continue
        if not profile.owner and (profile.placing.shelf_marks or profile.placing.notations):
            held = [library for library, _ in libraries(sample()).most_common(_LIBRARIES_TOLD)]
            summary.libraries = held if held[1:] else []
        is_open = not profile.placing.shelf_marks and "shelf_marks" not in (profile.given or ())
        if (
            is_open
            and sum(summary.unplaced.values()) >= report.titles * _MANY
            and any(copy.mark for title in sample() for copy in title.copies)
        ):
            placer = catalog.placer(name, keep=False)
            share = placed_only_by_marks(placer, sample()) / len(sample())
            summary.would_fit = round(share * report.titles) if share >= _MANY else 0
