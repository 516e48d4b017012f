"""Stage 10: writes the full lists behind a run's report, as CSV."""

import shutil
from collections import defaultdict
from pathlib import Path
from typing import cast

from enrich.catalog import tally_keys
from enrich.catalog.unplaced_shapes import shape_counts, shape_groups
from enrich.catalog.writer import REPORTS, SET_ASIDE, CatalogWriter
from enrich.enrichment.linker import Linker
from enrich.model.title import Kind, Reference
from enrich.output_files import replacing
from enrich.pipeline.inputs import PathLike
from enrich.pipeline.job import Job
from enrich.pipeline.unplaced_list import write_unplaced
from enrich.tables.csv_writer import csv_file

_SHAPES_REPORTED = 10


def write_lists(job: Job, copy_to: PathLike | None) -> None:
    """Writes them, and notes in the report where they and the records set aside will be."""
    catalog, report = job.catalog, job.report
    lists, kept = catalog.staging / REPORTS, job.set_aside.directory
    report.candidates = _write_all(catalog, job.linker, lists)
    for name, tree in report.trees.items():
        counts = shape_counts(catalog.tallies, name)
        tree.shapes = shape_groups(catalog.settings, name, counts, _SHAPES_REPORTED)
    job.set_aside.close()
    if copy_to:
        report.lists = Path(copy_to)
        for folder in (lists, kept) if kept.exists() else (lists,):
            _copy_files(folder, report.lists)
    elif not report.dry_run:
        report.lists = catalog.path / REPORTS
    if kept.exists():
        report.set_aside = report.lists if report.dry_run else catalog.path / SET_ASIDE / kept.name


def _copy_files(folder: Path, target: Path) -> None:
    for file in filter(Path.is_file, folder.rglob("*")):
        copy = target / file.relative_to(folder)
        copy.parent.mkdir(parents=True, exist_ok=True)
        with file.open("rb") as source, replacing(copy) as stream:
            shutil.copyfileobj(source, stream)


def _write_all(catalog: CatalogWriter, linker: Linker, directory: Path) -> int:
    """Writes each list, and returns the number of candidates for the GND."""
    write_unplaced(catalog, directory / "unplaced.csv")
    _write_unlinked(catalog, linker, directory / "unlinked.csv")
    _write_findings(catalog, directory / "findings.csv")
    with csv_file(directory / "withdrawn.csv", "heading_or_class", "titles") as table:
        for (name,), count in catalog.tallies.counts(tally_keys.WITHDRAWN):
            table.add(name, count)
    return _write_candidates(catalog, linker, directory / "candidates.csv")


def _write_unlinked(catalog: CatalogWriter, linker: Linker, path: Path) -> None:
    with csv_file(path, "heading", "type", "link", "problem", "could_be", "titles") as table:
        for (problem, kind, label, link), count in catalog.tallies.counts(tally_keys.UNLINKED):
            choices: tuple[str, ...] = ()
            if problem == "ambiguous":
                links = (link,) if link else ()
                reference = Reference(label or None, None, cast(Kind, kind) or None, links)
                choices = linker.link(reference, True).choices
            table.add(label, kind, link, problem, " ".join(choices), count)


def _write_findings(catalog: CatalogWriter, path: Path) -> None:
    with csv_file(path, "tree", "kind", "position", "message", "titles") as table:
        for tree in catalog.trees.all():
            for finding in catalog.trees.findings(tree):
                at = finding.position
                titles = catalog.tallies.count(tally_keys.WITHIN, tree, at) if at else None
                table.add(tree, finding.kind, at, finding.message, titles)
        for (tree, chosen, wider), count in catalog.tallies.counts(tally_keys.OVERLAP):
            message = f"{wider} holds these shelf marks too; the narrower {chosen} took the titles."
            table.add(tree, "overlap", chosen, message, count)


def _write_candidates(catalog: CatalogWriter, linker: Linker, path: Path) -> int:
    """Lists each heading of a tree without a GND number. Those marked as candidates come first."""
    positions: dict[tuple[str, str], list[str]] = defaultdict(list)
    marked: set[tuple[str, str]] = set()
    for (tree, label, position, mark), _ in catalog.tallies.counts(tally_keys.UNNUMBERED):
        positions[tree, label].append(position)
        if mark:
            marked.add((tree, label))
    header = ("heading", "marked_as_candidate", "tree", "positions", "could_be", "titles")
    with csv_file(path, *header) as table:
        for key in sorted(positions, key=lambda key: (key not in marked, key)):
            titles = catalog.tallies.count(tally_keys.GIVEN_AS_TEXT, *key)
            is_marked = "yes" if key in marked else "no"
            choices = " ".join(linker.link(Reference(key[1]), True).choices)
            table.add(key[1], is_marked, key[0], "; ".join(positions[key]), choices, titles)
    return len(positions)
