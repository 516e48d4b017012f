import csv

import pytest

from enrich.treefiles import read_tree
from enrich.trees.profile import load_profile


@pytest.fixture
def real(shared_data):
    def real(pattern, profile="generic"):
        return read_tree(sorted(shared_data.glob(pattern)), load_profile(profile))

    return real


def test_generic_finds_the_published_parents_of_the_ifz(real, shared_data):
    parents = {position.id: position.parent or "" for position in real("trees/ifz.csv").positions}
    with (shared_data / "trees/ifz-parents.csv").open(encoding="utf-8") as file:
        published = list(csv.reader(file))[1:]
    assert len(parents) == len(published)
    assert sum(parents[notation] == parent for notation, parent in published) >= 0.97 * len(parents)


def test_level_numbers_give_the_tree_that_is_published_as_jskos(real):
    listed, published = (
        {(position.notation, position.parent) for position in real(name).positions}
        for name in ("trees/fbl-concepts.csv", "trees/fbl-concepts.ndjson")
    )
    assert len(listed & published) >= 0.995 * len(published)


@pytest.mark.parametrize(
    ("pattern", "profile", "positions", "roots"),
    [
        ("trees/NSK*.csv", "generic", 3464, 28),
        ("trees/bk-concepts.ndjson", "bk", 2093, 5),
        ("trees/retrohab*", "generic", 1460, 5),
        ("trees/nwbib.ttl", "nwbib", 1005, 7),
        ("trees/rpb.ttl", "generic", 1101, 35),
        ("trees/stw-skos.ttl", "generic", 6243, 7),
        ("marc/*/classification/rvk*", "rvk", 3, 1),
        ("marc/*/classification/ddc21*", "ddc", 24, 7),
        ("pica/cocoda-winibw/1270705962.pica", "rvk", 6, 1),
    ],
)
def test_real_classifications_load(real, pattern, profile, positions, roots):
    tree = real(pattern, profile)
    assert len(tree.positions) == positions
    assert sum(position.parent is None for position in tree.positions) == roots
    assert all(position.label or position.synthetic for position in tree.positions)
