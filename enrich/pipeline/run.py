"""The main job: load, place, enrich, publish."""

import shutil
import tempfile
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

from msgspec.structs import replace

from enrich.catalog.database import FILE_NAME
from enrich.catalog.writer import REPORTS, SET_ASIDE, CatalogWriter
from enrich.config import MAPPINGS, RULES, Config
from enrich.errors import CatalogError, ConfigError, InputError
from enrich.mapping.mapper import mapper_for
from enrich.model.thesaurus import THESAURUS
from enrich.pipeline.inputs import Inputs, PathLike
from enrich.pipeline.listener import Listener
from enrich.pipeline.lists import write_lists
from enrich.pipeline.load_records import Loader
from enrich.pipeline.load_trees import check_name, load_scheme
from enrich.pipeline.refresh import Refresh
from enrich.pipeline.report import Report
from enrich.pipeline.set_aside import SetAside
from enrich.pipeline.tree_edits import replay_edits
from enrich.pipeline.workers import Workers
from enrich.rdf.terms import checked_base
from enrich.trees.profile import Profile, load_profile

# Raise it when the same records, mappings and rules come to give another result. The next run
# then maps and enriches every stored record anew.
_LOGIC_VERSION = "1"


@dataclass(frozen=True)
class TreeFile:
    """A file of a tree. `profile` is a name in mappings/trees/ or a path."""

    profile: str
    path: PathLike
    name: str | None = None  # by default the profile's


def run(
    catalog: PathLike,
    files: Sequence[PathLike] = (),
    trees: Sequence[TreeFile] = (),
    *,
    thesauri: Sequence[tuple[str, PathLike]] = (),
    format: str | None = None,
    encoding: str | None = None,
    schemes: tuple[str, str] | None = None,
    owner: str | None = None,
    base_uri: str | None = None,
    mappings: PathLike | None = None,
    rules: PathLike | None = None,
    remove_trees: Sequence[str] = (),
    lists: PathLike | None = None,
    rebuild: bool = False,
    dry_run: bool = False,
    workers: int | None = None,
    listener: Listener | None = None,
) -> Report:
    """Does what `enrich run` does. If it raises an EnrichError, the catalog is as it was.

    `thesauri` are pairs of a name and a file.
    """
    trees = [*trees, *(TreeFile(THESAURUS, file, name) for name, file in thesauri)]
    listener = listener or Listener()
    inputs = Inputs(files, listener, format, encoding, schemes)
    profiles = _profiles(trees, owner)
    path, report = Path(catalog), Report(dry_run=dry_run)
    exists = (path / FILE_NAME).exists()
    if not exists and not files and not trees:
        raise CatalogError(f"there is no catalog in {path} yet; name files to load into one")
    with ExitStack() as stack:
        if dry_run and not exists:
            path = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        writer = stack.enter_context(CatalogWriter(path))
        pool = stack.enter_context(Workers(workers))
        config = _config(writer, mappings, rules)
        kept = Path(SET_ASIDE, f"run-{writer.entry_number:04}")
        with SetAside(writer.staging / kept) as set_aside:
            loader = Loader(writer, config, pool, listener, report, set_aside)
            mapped_by = _LOGIC_VERSION + config.fingerprint(MAPPINGS)
            redo = writer.settings.put("mapped_by", mapped_by) or rebuild
            if redo and exists:
                loader.map_anew()
            redo |= _remove_trees(writer, remove_trees)
            for name, (profile, paths) in profiles.items():
                redo |= load_scheme(writer, loader, listener, name, profile, paths)
            if owner and not profiles:
                redo |= _change_owner(writer, owner)
            loader.load(inputs)
        _refuse_useless_run(report, bool(profiles))
        redo |= writer.settings.put("enriched_by", config.fingerprint(RULES))
        redo |= writer.settings.put("base_uri", checked_base(base_uri or writer.settings.base_uri))
        redo |= writer.authorities.changed or not writer.has_generation
        refresh = Refresh(writer, config, pool, listener)
        report.changed = refresh.run(everything=redo, publish=not dry_run)
        report.describe_catalog(writer.tallies, writer.trees)
        report.candidates = write_lists(writer, refresh.linker, writer.staging / REPORTS)
        _hand_out(writer, report, kept, lists)
        if not dry_run:
            report.entry = writer.entry_number
            named = [*map(str, files), *(str(tree.path) for tree in trees)]
            summary = ", ".join(Path(name).name for name in named) or "no files"
            writer.history.add("run", summary, report.as_json())
            writer.commit()
    return report


def _profiles(
    trees: Sequence[TreeFile], owner: str | None
) -> dict[str, tuple[Profile, list[Path]]]:
    """The profile and the files of each tree, by its name."""
    found: dict[str, tuple[Profile, list[Path]]] = {}
    for file in trees:
        profile = load_profile(file.profile)
        profile = replace(profile, owner=owner) if owner else profile
        name = file.name or profile.name
        check_name(name, profile)
        if found.setdefault(name, (profile, []))[0] != profile:
            raise ConfigError(f'the tree "{name}" is given with two profiles')
        found[name][1].append(Path(file.path))
    return found


def _config(writer: CatalogWriter, mappings: PathLike | None, rules: PathLike | None) -> Config:
    config = writer.settings.config
    for folder, directory in ((MAPPINGS, mappings), (RULES, rules)):
        config = config.with_copies(folder, Path(directory) if directory else None)
    mapper_for(config)  # a faulty mapping fails here, before anything is read
    writer.settings.put_config(config)
    return config


def _remove_trees(writer: CatalogWriter, names: Sequence[str]) -> bool:
    for name in names:
        if not writer.trees.remove(name):
            raise CatalogError(f'the catalog has no tree "{name}"')
        writer.authorities.put_tree(name, (), ())
        replay_edits(writer, name)
    return bool(names)


def _change_owner(writer: CatalogWriter, owner: str) -> bool:
    others = [tree for tree in writer.trees.all().values() if tree.profile.owner != owner]
    for tree in others:
        writer.trees.put_profile(tree.name, replace(tree.profile, owner=owner))
    return bool(others)


def _refuse_useless_run(report: Report, has_trees: bool) -> None:
    """Such as a tree's file given without --tree: that must not look like a success."""
    taken = report.read + report.deleted + report.holdings + report.authorities + report.terms
    if report.skipped and not (taken or has_trees or report.concordances):
        names = ", ".join(file.name for file in report.files)
        raise InputError(
            f"{names}: no titles or authority records, only {' and '.join(report.skipped)}"
        )


def _hand_out(writer: CatalogWriter, report: Report, kept: Path, lists: PathLike | None) -> None:
    """Notes where the lists and the records set aside will be, and copies them if asked to."""
    has_kept = (writer.staging / kept).exists()
    if lists:
        report.lists = Path(lists)
        for folder in (REPORTS, kept) if has_kept else (REPORTS,):
            shutil.copytree(writer.staging / folder, lists, dirs_exist_ok=True)
    elif not report.dry_run:
        report.lists = writer.path / REPORTS
    if has_kept:
        report.set_aside = report.lists if report.dry_run else writer.path / kept
