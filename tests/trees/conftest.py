import pytest

from enrich.model.tree import Position
from enrich.trees.builder import build_tree
from enrich.trees.entries import ParsedTree, TreeEntry
from enrich.trees.profile import load_profile


@pytest.fixture(scope="session")
def build():
    """A tree from rows: a notation, or a notation, a label and perhaps stated parents."""

    def build(profile, rows, prefix=None):
        entries = []
        for line, row in enumerate(rows, 1):
            notation, label, *parents = (row, f"Label of {row}") if isinstance(row, str) else row
            stated = tuple(filter(None, parents)) if parents else None
            entries.append(TreeEntry(Position("", notation, label), f"line {line}", parents=stated))
        profile = load_profile(profile) if isinstance(profile, str) else profile
        return build_tree(ParsedTree(entries), profile, prefix=prefix)

    return build
