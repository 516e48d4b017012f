"""Replaces a stored tree, keeps the one before it, and brings that back."""

from collections.abc import Iterable
from itertools import islice

from enrich.catalog.past_trees import PastTree
from enrich.catalog.tree_differences import differences
from enrich.catalog.writer import CatalogWriter
from enrich.model.authority import TREE, Authority, Term
from enrich.model.tree import Tree
from enrich.pipeline.job import Job
from enrich.pipeline.tree_edits import replay_edits
from enrich.trees.profile import Profile

# If more than this share of the positions differ, redoing everything is cheaper.
_MOST_DIFFERING = 0.2
# For fewer positions than this, that does not matter.
_ALWAYS_FOLLOWED = 500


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


def put_tree(job: Job, name: str, tree: Tree, profile: Profile) -> None:
    """Stores a tree in place of any other, makes the edits again, and notes what is to be redone.

    What differs from the tree before becomes edits of the job. Another profile redoes everything.
    """
    catalog, trees = job.catalog, job.catalog.trees
    stored = trees.all().get(name)
    job.everything |= stored is None or stored.profile != profile
    before = {} if job.everything else trees.snapshot(name)
    trees.put(name, tree, profile, keep_placer=not job.everything)
    catalog.authorities.put_tree(name, *_authority_data(TREE + name, tree))
    for conflict in replay_edits(catalog, name):
        job.listener.warn(f"tree {name}: {conflict.message}")
    if stored and not job.everything:
        most = max(_ALWAYS_FOLLOWED, int(len(before) * _MOST_DIFFERING))
        edits = list(islice(differences(name, before, trees.snapshot(name)), most + 1))
        if len(edits) > most:
            job.everything = True
        else:
            job.edits += edits
        if stored.label != trees.all()[name].label:
            job.relabelled.add(name)


def remove_tree(job: Job, name: str) -> None:
    """Takes a tree out. Its edits wait for the next tree of that name."""
    job.catalog.trees.remove(name)
    job.catalog.authorities.put_tree(name, (), ())
    replay_edits(job.catalog, name)
    job.everything = True


def restore_tree(job: Job, name: str, run: int) -> None:
    """Brings a tree back as that run found it."""
    if past := job.catalog.past_trees.before(run, name):
        put_tree(job, name, *past)
    else:
        remove_tree(job, name)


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
