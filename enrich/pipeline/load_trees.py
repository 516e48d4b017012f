"""Loads a tree or a thesaurus under its name."""

import re
from pathlib import Path

from msgspec.structs import replace

from enrich.catalog.writer import CatalogWriter
from enrich.errors import CatalogError, ConfigError
from enrich.model.enrichment import RECORD
from enrich.model.thesaurus import THESAURUS
from enrich.pipeline.listener import Listener
from enrich.pipeline.load_records import Loader
from enrich.thesaurus.files import read_thesaurus
from enrich.thesaurus.terms import Thesaurus
from enrich.thesaurus.validation import breaches
from enrich.treefiles import read_tree
from enrich.trees.profile import Profile

_NAME = re.compile(r"\w[\w.-]*")
_MOST_FINDINGS_TOLD = 5


def check_name(name: str, profile: Profile) -> None:
    if name == RECORD or not _NAME.fullmatch(name):
        raise ConfigError(
            f'a {_kind(profile)} cannot be named "{name}"; use letters, digits and hyphens'
        )


def load_scheme(
    catalog: CatalogWriter,
    loader: Loader,
    listener: Listener,
    name: str,
    profile: Profile,
    paths: list[Path],
) -> bool:
    """Tells whether it is another than the stored one."""
    stored, kind = catalog.trees.all().get(name), _kind(profile)
    if stored and _kind(stored.profile) != kind:
        raise CatalogError(
            f'"{name}" is a {_kind(stored.profile)} in this catalog; give the {kind} another name'
        )
    listener.stage(f"Reading the {kind} {name}", None)
    if profile.name != THESAURUS:
        tree = read_tree(paths, profile, warn=listener.warn, reject=loader.reject)
        return loader.load_tree(name, tree, profile)
    tree = read_thesaurus(paths, listener.warn)
    for finding in tree.findings[:_MOST_FINDINGS_TOLD]:
        listener.warn(f"thesaurus {name}: {finding.message}")
    if tree.findings[_MOST_FINDINGS_TOLD:]:
        listener.warn(f"`enrich thesaurus check {name}` lists all {len(tree.findings):,} findings")
    is_other = loader.load_tree(name, replace(tree, label=tree.label or name), profile)
    for finding in (
        breaches(Thesaurus(catalog.trees.positions(name))) if stored and is_other else ()
    ):
        listener.warn(f"thesaurus {name}: {finding.message}")
    return is_other


def _kind(profile: Profile) -> str:
    return "thesaurus" if profile.name == THESAURUS else "tree"
