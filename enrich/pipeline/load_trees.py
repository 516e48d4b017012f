"""Stage 2: loads each tree or thesaurus under its name, and makes the edits again on it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from msgspec.structs import replace

from enrich.errors import CatalogError, ConfigError, InputError
from enrich.model.enrichment import RECORD
from enrich.model.thesaurus import THESAURUS
from enrich.model.tree import Tree
from enrich.pipeline.inputs import PathLike
from enrich.pipeline.job import Job
from enrich.pipeline.tree_versions import keep_tree, put_tree, remove_tree
from enrich.thesaurus.files import read_thesaurus
from enrich.thesaurus.terms import Thesaurus
from enrich.thesaurus.validation import breaches
from enrich.treefiles.damage import known_damage
from enrich.treefiles.tree_reader import parse_tree_files
from enrich.trees.builder import build_tree
from enrich.trees.entries import ParsedTree
from enrich.trees.profile import Profile, load_profile

_NAME = re.compile(r"\w[\w.-]*")
_MOST_FINDINGS_TOLD = 5


@dataclass(frozen=True)
class TreeFile:
    """A file of a tree. `profile` is a name in mappings/trees/ or a path."""

    profile: str
    path: PathLike
    name: str | None = None  # by default the profile's


class TreeSource(NamedTuple):
    """All files of one tree."""

    name: str
    profile: Profile
    paths: list[Path]


def tree_sources(
    files: Sequence[TreeFile], owner: str | None, shelf_marks: bool | None
) -> list[TreeSource]:
    """Groups the files by their tree, and loads its profile."""
    found: dict[str, TreeSource] = {}
    for file in files:
        profile = load_profile(file.profile)
        profile = replace(profile, owner=owner) if owner else profile
        if shelf_marks is not None:
            profile = replace(profile, placing=replace(profile.placing, shelf_marks=shelf_marks))
        name = file.name or profile.name
        check_name(name, profile)
        if found.setdefault(name, TreeSource(name, profile, [])).profile != profile:
            raise ConfigError(f'the tree "{name}" is given with two profiles')
        found[name].paths.append(Path(file.path))
    return list(found.values())


def check_name(name: str, profile: Profile) -> None:
    if name == RECORD or not _NAME.fullmatch(name):
        raise ConfigError(
            f'a {_kind(profile)} cannot be named "{name}"; use letters, digits and hyphens'
        )


def load_trees(
    job: Job, sources: Sequence[TreeSource], removed: Sequence[str], owner: str | None
) -> None:
    """Removes and loads trees. An owner without a tree's file is set for all stored trees."""
    for name in removed:
        _remove(job, name)
    for source in sources:
        _load(job, source)
    trees = job.catalog.trees
    for tree in trees.all().values() if owner and not sources else ():
        if tree.profile.owner != owner:
            keep_tree(job.catalog, tree.name)
            trees.put_profile(tree.name, replace(tree.profile, owner=owner))
            job.everything = True


def warn_of_void_places(job: Job) -> None:
    """Warns of places given by hand that the trees of this run lack. Call it after placing."""
    for name in job.catalog.history.trees_changed_by(job.catalog.entry_number):
        void = job.catalog.trees.void_places(name) if name in job.catalog.trees.all() else []
        for finding in void[:_MOST_FINDINGS_TOLD]:
            job.listener.warn(f"tree {name}: {finding.message}")
        if void[_MOST_FINDINGS_TOLD:]:
            job.listener.warn(f"tree {name}: findings.csv lists all {len(void):,} such titles")


def _remove(job: Job, name: str) -> None:
    if name not in job.catalog.trees.all():
        raise CatalogError(f'the catalog has no tree "{name}"')
    keep_tree(job.catalog, name)
    remove_tree(job.catalog, name)
    job.everything = True


def _load(job: Job, source: TreeSource) -> None:
    (name, profile, paths), trees, warn = source, job.catalog.trees, job.listener.warn
    stored, kind = trees.all().get(name), _kind(profile)
    if stored and _kind(stored.profile) != kind:
        raise CatalogError(
            f'"{name}" is a {_kind(stored.profile)} in this catalog; give the {kind} another name'
        )
    job.listener.stage(f"Reading the {kind} {name}", None)
    if profile.name != THESAURUS:
        parsed = parse_tree_files(paths, profile, warn=warn, reject=job.reject)
        _store(job, name, build_tree(parsed, profile), profile, parsed)
        return
    tree = read_thesaurus(paths, warn)
    for finding in tree.findings[:_MOST_FINDINGS_TOLD]:
        warn(f"thesaurus {name}: {finding.message}")
    if tree.findings[_MOST_FINDINGS_TOLD:]:
        warn(f"`enrich thesaurus check {name}` lists all {len(tree.findings):,} findings")
    if _store(job, name, replace(tree, label=tree.label or name), profile) and stored:
        for finding in breaches(Thesaurus(trees.positions(name))):
            warn(f"thesaurus {name}: {finding.message}")


def _store(
    job: Job, name: str, tree: Tree, profile: Profile, parsed: ParsedTree | None = None
) -> bool:
    """Stores the tree, and tells whether it differs from the one before."""
    if job.catalog.trees.holds(name, tree, profile):
        job.catalog.trees.put_findings(name, tree.findings)
        return False
    earlier = keep_tree(job.catalog, name)
    if earlier and (damage := known_damage(tree, earlier, parsed)):
        more = f" (and {len(damage) - 1:,} more)" if damage[1:] else ""
        raise InputError(
            f'a damaged file does not replace the {_kind(profile)} "{name}", so nothing was '
            f"changed: {damage[0]}{more}"
        )
    for conflict in put_tree(job.catalog, name, tree, profile):
        job.listener.warn(f"tree {name}: {conflict.message}")
    job.everything = True
    return True


def _kind(profile: Profile) -> str:
    return "thesaurus" if profile.name == THESAURUS else "tree"
