"""Tree files, in and out."""

from enrich.treefiles.tree_reader import parse_tree_files, read_tree
from enrich.treefiles.tree_writer import write_tree

__all__ = ["parse_tree_files", "read_tree", "write_tree"]
