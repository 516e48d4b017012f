"""Tree files, in and out."""

from enrich.treefiles.tree_reader import read_listing, read_tree
from enrich.treefiles.tree_writer import write_tree

__all__ = ["read_listing", "read_tree", "write_tree"]
