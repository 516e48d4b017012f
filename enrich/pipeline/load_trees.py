"""Stage 2: loads each tree or thesaurus under its name, and makes the edits again on it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

from msgspec.structs import replace

from enrich.errors import CatalogError, ConfigError, InputError
from enrich.model.enrichment import RECORD
from enrich.model.thesaurus import THESAURUS
from enrich.model.title import Title
from enrich.model.tree import Tree
from enrich.pipeline.inputs import PathLike
from enrich.pipeline.job import Job
from enrich.pipeline.profile_choice import SAMPLED_TITLES, ProfileChooser
from enrich.pipeline.tree_settings import TreeSettings
from enrich.pipeline.tree_versions import keep_tree, put_tree, remove_tree
from enrich.text import nfc
from enrich.thesaurus.files import read_thesaurus
from enrich.thesaurus.terms import Thesaurus
from enrich.thesaurus.validation import breaches
from enrich.treefiles.damage import known_damage
from enrich.treefiles.tree_reader import parse_tree_files
from enrich.trees.builder import build_tree
from enrich.trees.entries import ParsedTree
from enrich.trees.profile import Profile, corrected, load_profile

AUTO = "auto"  # in place of a profile

_ENDINGS = re.compile(r"(?<=.)(?:\.[a-z]\w{1,5})?(?:\.(?:gz|bz2|xz|zst))?$", re.IGNORECASE)
_NAME = re.compile(r"\w[\w.-]*")
_MOST_FINDINGS_TOLD = 5


@dataclass(frozen=True, init=False)
class TreeFile:
    """A file of a tree: `TreeFile("ark", "tree.pica3")`, or just `TreeFile("tree.csv")`.

    `profile` is a name in mappings/trees/ or a path. Without one, the run chooses it.
    """

    profile: str | None
    path: PathLike
    name: str | None  # by default the profile's, or else the file's
    sheet: str | None  # the one to read, if the file is a workbook

    def __init__(
        self,
        profile: PathLike | None = None,
        path: PathLike | None = None,
        name: str | None = None,
        sheet: str | None = None,
    ) -> None:
        if path is None:
            profile, path = None, profile
        if path is None:
            raise ConfigError("a TreeFile needs a path")
        chosen_later = profile in (None, AUTO)
        vars(self).update(
            profile=None if chosen_later else str(profile), path=path, name=name, sheet=sheet
        )


class TreeSource(NamedTuple):
    """All files of one tree."""

    name: str
    profile: Profile | None
    paths: list[Path]
    sheet: str | None = None


def tree_sources(files: Sequence[TreeFile]) -> list[TreeSource]:
    """Groups the files by their tree, and loads its profile if one is named."""
    found: dict[str, TreeSource] = {}
    for file in files:
        profile = load_profile(file.profile) if file.profile else None
        name = file.name or (profile.name if profile else name_after(file.path))
        check_name(name, profile)
        if found.setdefault(name, TreeSource(name, profile, [])).profile != profile:
            raise ConfigError(f'the tree "{name}" is given with two profiles')
        if file.sheet:
            if found[name].sheet not in (None, file.sheet):
                raise ConfigError(f'the tree "{name}" is given with two sheets')
            found[name] = found[name]._replace(sheet=file.sheet)
        found[name].paths.append(Path(file.path))
    return list(found.values())


def name_after(path: PathLike) -> str:
    """Makes a tree's name from its file's: `Alte Fächer (2).csv` gives `Alte-Fächer-2`."""
    stem = _ENDINGS.sub("", PureWindowsPath(path).name)
    name = "-".join(re.findall(r"\w+", nfc(stem))) or "tree"
    return f"{name}-tree" if name == RECORD else name


def check_name(name: str, profile: Profile | None) -> None:
    if name == RECORD or not _NAME.fullmatch(name):
        raise ConfigError(
            f'a {_kind(profile)} cannot be named "{name}"; use letters, digits and hyphens'
        )


def load_trees(
    job: Job,
    sources: Sequence[TreeSource],
    removed: Sequence[str],
    settings: TreeSettings,
    reset: bool,
) -> dict[str, ProfileChooser]:
    """Removes and loads trees, and returns those whose profile is chosen after the titles.

    Settings without a tree's file are for all stored trees.
    """
    _correct_profiles(job)
    for name in removed:
        _remove(job, name)
    trees, waiting = job.catalog.trees, {}
    for name, profile, paths, sheet in sources:
        stored = trees.all()[name].profile if name in trees.all() else None
        if stored and _kind(stored) != _kind(profile):
            raise CatalogError(
                f'"{name}" is a {_kind(stored)} in this catalog; '
                f"give the {_kind(profile)} another name"
            )
        job.listener.stage(f"Reading the {_kind(profile)} {name}", None)
        earlier = TreeSettings.remembered(stored, profile) if stored and not reset else None
        its_settings = TreeSettings(sheet=sheet).over(settings.over(earlier or TreeSettings()))
        if stored and not (profile or reset or stored.chosen == "by-tree"):
            profile = stored
            job.report.profile_reasons[name] = "as before"
        if profile:
            _load(job, name, its_settings.applied(profile), paths)
        else:
            waiting[name] = ProfileChooser(paths, its_settings)
    settings = settings._replace(sheet=None)  # it says only how to read a file
    for tree in trees.all().values() if settings.names() and not sources else ():
        changed = settings.applied(tree.profile)
        if changed != tree.profile and not tree.is_thesaurus:
            keep_tree(job.catalog, tree.name)
            trees.put_profile(tree.name, changed)
            job.everything = True
    return waiting


def choose_profiles(job: Job, waiting: dict[str, ProfileChooser], more: Sequence[Title]) -> None:
    """Loads the trees that came without a profile. `more` are titles outside the catalog."""
    titles = [*job.catalog.records.sample(SAMPLED_TITLES), *more] if waiting else []
    for name in list(waiting):
        job.listener.stage(f"Choosing a profile for {name}", None)
        chooser = waiting.pop(name)
        profile, job.report.profile_reasons[name] = chooser.choose(titles)
        _load(job, name, profile, chooser.paths)


def warn_of_void_places(job: Job) -> None:
    """Warns of places given by hand that the trees of this run lack. Call it after placing."""
    for name in job.catalog.history.trees_changed_by(job.catalog.entry_number):
        void = job.catalog.trees.void_places(name) if name in job.catalog.trees.all() else []
        for finding in void[:_MOST_FINDINGS_TOLD]:
            job.listener.warn(f"tree {name}: {finding.message}")
        if void[_MOST_FINDINGS_TOLD:]:
            job.listener.warn(f"tree {name}: findings.csv lists all {len(void):,} such titles")


def _correct_profiles(job: Job) -> None:
    """Gives the trees that have a shipped profile of an earlier release today's version of it."""
    for tree in job.catalog.trees.all().values():
        if (profile := corrected(tree.profile)) != tree.profile:
            job.catalog.trees.put_profile(tree.name, profile)
            job.everything = True


def _remove(job: Job, name: str) -> None:
    if name not in job.catalog.trees.all():
        raise CatalogError(f'the catalog has no tree "{name}"')
    keep_tree(job.catalog, name)
    remove_tree(job, name)


def _load(job: Job, name: str, profile: Profile, paths: Sequence[Path]) -> None:
    trees, warn = job.catalog.trees, job.listener.warn
    stored = name in trees.all()
    if profile.name != THESAURUS:
        parsed = parse_tree_files(paths, profile, warn=warn, reject=job.reject)
        _store(job, name, build_tree(parsed, profile), profile, parsed)
        return
    tree = read_thesaurus(paths, warn, profile.sheet)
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
    put_tree(job, name, tree, profile)
    return True


def _kind(profile: Profile | None) -> str:
    return "thesaurus" if profile and profile.name == THESAURUS else "tree"
