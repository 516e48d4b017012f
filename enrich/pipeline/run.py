"""The main job. It calls the stages in their order; each is a module beside this one."""

import tempfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path

from enrich.arguments import as_list
from enrich.catalog.database import FILE_NAME
from enrich.catalog.writer import CatalogWriter
from enrich.errors import CatalogError, ConfigError
from enrich.model.thesaurus import THESAURUS
from enrich.model.title import Title
from enrich.output_files import refuse_inside
from enrich.pipeline.advice import advise
from enrich.pipeline.configure import configure
from enrich.pipeline.inputs import Inputs, PathLike
from enrich.pipeline.job import Job
from enrich.pipeline.link import link
from enrich.pipeline.listener import Listener
from enrich.pipeline.lists import write_lists
from enrich.pipeline.load_records import load_records
from enrich.pipeline.load_trees import (
    TreeFile,
    choose_profiles,
    load_trees,
    tree_sources,
    warn_of_void_places,
)
from enrich.pipeline.losses import check_max_loss, judge_losses
from enrich.pipeline.place import place
from enrich.pipeline.propagate import propagate
from enrich.pipeline.publish import publish
from enrich.pipeline.report import Report
from enrich.pipeline.select import select, selected_titles
from enrich.pipeline.transfer import transfer
from enrich.pipeline.tree_settings import TreeSettings
from enrich.workers import Workers


def run(
    catalog: PathLike,
    files: PathLike | Sequence[PathLike] = (),
    trees: TreeFile | Sequence[TreeFile] = (),
    *,
    thesauri: Sequence[tuple[str, PathLike]] = (),
    format: str | None = None,
    encoding: str | None = None,
    schemes: tuple[str, str] | None = None,
    owner: str | None = None,
    shelf_marks: bool | None = None,
    sheet: str | None = None,
    reset_settings: bool = False,
    sample: Sequence[Title] = (),
    base_uri: str | None = None,
    mappings: PathLike | None = None,
    rules: PathLike | None = None,
    remove_trees: str | Sequence[str] = (),
    lists: PathLike | None = None,
    max_loss: float | None = None,
    rebuild: bool = False,
    dry_run: bool = False,
    workers: int | None = None,
    listener: Listener | None = None,
) -> Report:
    """Does what `enrich run` does. If it raises an EnrichError, the catalog is as it was.

    `thesauri` are pairs of a name and a file. If titles would lose more than `max_loss` percent
    of their added headings and classes, it raises a LossError. `sample` are further titles on
    which to try the profiles, for a tree that names none.
    """
    check_max_loss(max_loss)
    files, remove_trees = as_list(files), as_list(remove_trees)
    trees = [*as_list(trees), *(TreeFile(THESAURUS, file, name) for name, file in thesauri)]
    if lists:
        refuse_inside(Path(lists), Path(catalog))
    listener = listener or Listener()
    inputs = Inputs(files, listener, format, encoding, schemes, sheet)
    sources, settings = tree_sources(trees), TreeSettings(owner or None, shelf_marks, sheet or None)
    if reset_settings and not sources:
        raise ConfigError("--reset-settings needs the tree's file: give it with --tree")
    named = [*files, *(tree.path for tree in trees)]
    with _running(Path(catalog), named, dry_run, workers, listener) as job:
        job.everything = rebuild
        configure(job, mappings, rules, base_uri)
        waiting = load_trees(job, sources, remove_trees, settings, reset_settings)
        coming = {name: chooser.candidates[0].tree for name, chooser in waiting.items()}
        load_records(job, inputs, has_trees=bool(sources), coming=coming)
        choose_profiles(job, waiting, sample)
        if select(job):
            propagate(job)
            linked = link(job, selected_titles(job))
            placed = place(job, linked)
            transfer(job, placed)
            judge_losses(job, max_loss)
            publish(job)
        warn_of_void_places(job)
        job.report.describe_catalog(job.catalog.tallies, job.catalog.trees)
        advise(job)
        write_lists(job, lists)
    return job.report


@contextmanager
def _running(
    path: Path, named: list[PathLike], dry_run: bool, workers: int | None, listener: Listener
) -> Iterator[Job]:
    """Opens the catalog, and at the end enters the run in its history and commits."""
    exists = (path / FILE_NAME).exists()
    if not exists and not named:
        raise CatalogError(f"there is no catalog in {path} yet; name files to load into one")
    with ExitStack() as stack:
        if dry_run and not exists:
            path = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        writer = stack.enter_context(CatalogWriter(path))
        job = Job(writer, stack.enter_context(Workers(workers)), listener, Report(dry_run=dry_run))
        stack.enter_context(job.set_aside)
        yield job
        if not dry_run:
            job.report.entry = writer.entry_number
            summary = ", ".join(Path(name).name for name in named) or "no files"
            writer.history.add("run", summary, job.report.as_json())
            writer.commit()
