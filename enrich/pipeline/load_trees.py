"""Stage 2: loads each tree or thesaurus under its name, and makes the edits again on it."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from msgspec.structs import replace

from enrich.errors import CatalogError, ConfigError
from enrich.model.authority import TREE, Authority, Term
from enrich.model.enrichment import RECORD
from enrich.model.thesaurus import THESAURUS
from enrich.model.tree import Tree
from enrich.pipeline.inputs import PathLike
from enrich.pipeline.job import Job
from enrich.pipeline.tree_edits import replay_edits
from enrich.thesaurus.files import read_thesaurus
from enrich.thesaurus.terms import Thesaurus
from enrich.thesaurus.validation import breaches
from enrich.treefiles import read_tree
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


def tree_sources(files: Sequence[TreeFile], owner: str | None) -> list[TreeSource]:
    """Groups the files by their tree, and loads its profile."""
    found: dict[str, TreeSource] = {}
    for file in files:
        profile = load_profile(file.profile)
        profile = replace(profile, owner=owner) if owner else profile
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
            trees.put_profile(tree.name, replace(tree.profile, owner=owner))
            job.everything = True


def _remove(job: Job, name: str) -> None:
    if not job.catalog.trees.remove(name):
        raise CatalogError(f'the catalog has no tree "{name}"')
    job.catalog.authorities.put_tree(name, (), ())
    replay_edits(job.catalog, name)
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
        _store(job, name, read_tree(paths, profile, warn=warn, reject=job.reject), profile)
        return
    tree = read_thesaurus(paths, warn)
    for finding in tree.findings[:_MOST_FINDINGS_TOLD]:
        warn(f"thesaurus {name}: {finding.message}")
    if tree.findings[_MOST_FINDINGS_TOLD:]:
        warn(f"`enrich thesaurus check {name}` lists all {len(tree.findings):,} findings")
    if _store(job, name, replace(tree, label=tree.label or name), profile) and stored:
        for finding in breaches(Thesaurus(trees.positions(name))):
            warn(f"thesaurus {name}: {finding.message}")


def _store(job: Job, name: str, tree: Tree, profile: Profile) -> bool:
    """Stores the tree, and tells whether it differs from the one before."""
    if not job.catalog.trees.put(name, tree, profile):
        return False
    job.catalog.authorities.put_tree(name, *_authority_data(TREE + name, tree))
    for conflict in replay_edits(job.catalog, name):
        job.listener.warn(f"tree {name}: {conflict.message}")
    job.everything = True
    return True


def _kind(profile: Profile) -> str:
    return "thesaurus" if profile.name == THESAURUS else "tree"


def _authority_data(origin: str, tree: Tree) -> tuple[Iterable[Authority], Iterable[Term]]:
    """Collects the names and PPNs that a tree gives for GND numbers and classes."""
    authorities: dict[str, Authority] = {}
    terms: dict[tuple[str, str], Term] = {}
    for position in tree.positions:
        for heading in position.headings:
            about = heading.reference
            if about.gnd and (about.label or about.links):
                known = authorities.setdefault(about.gnd, Authority(about.gnd, origin))
                known.label = known.label or about.label
                known.kind = known.kind or (about.kind if about.kind != "form" else None)
                known.links += [link for link in about.links if link not in known.links]
        for entry in position.classes:
            key = (entry.scheme, entry.notation)
            if entry.label or entry.ppn:
                term = Term(*key, {"de": entry.label} if entry.label else {}, entry.ppn)
                terms.setdefault(key, term).join(term)
    return authorities.values(), terms.values()
