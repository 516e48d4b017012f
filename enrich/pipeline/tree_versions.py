"""Replaces a stored tree, keeps the one before it, and brings that back."""

from collections.abc import Iterable

from enrich.catalog.past_trees import PastTree
from enrich.catalog.writer import CatalogWriter
from enrich.model.authority import TREE, Authority, Term
from enrich.model.tree import Finding, Tree
from enrich.pipeline.tree_edits import replay_edits
from enrich.trees.profile import Profile


def keep_tree(catalog: CatalogWriter, name: str) -> Tree | None:
    """Keeps a tree for undo before a run changes it, and returns it as its file gave it."""
    past: PastTree | None = None
    if stored := catalog.trees.all().get(name):
        edits = [each for _, made in catalog.history.edits_in_force() for each in made.applied]
        past = catalog.trees.without_edits(name, edits), stored.profile
    # Before the first run there was no catalog to go back to.
    if catalog.entry_number > 1:
        catalog.past_trees.keep(name, past)
    return past[0] if past else None


def put_tree(catalog: CatalogWriter, name: str, tree: Tree, profile: Profile) -> list[Finding]:
    """Stores a tree in place of any other, makes the edits again, and returns their conflicts."""
    catalog.trees.put(name, tree, profile)
    catalog.authorities.put_tree(name, *_authority_data(TREE + name, tree))
    return replay_edits(catalog, name)


def remove_tree(catalog: CatalogWriter, name: str) -> None:
    """Takes a tree out. Its edits wait for the next tree of that name."""
    catalog.trees.remove(name)
    catalog.authorities.put_tree(name, (), ())
    replay_edits(catalog, name)


def restore_tree(catalog: CatalogWriter, name: str, run: int) -> list[Finding]:
    """Brings a tree back as that run found it, and returns the conflicts with the edits."""
    if past := catalog.past_trees.before(run, name):
        return put_tree(catalog, name, *past)
    remove_tree(catalog, name)
    return []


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
