"""Tree files, in and out."""

from typing import TYPE_CHECKING

from enrich.lazy import lazy_imports

if TYPE_CHECKING:
    from enrich.treefiles.tree_reader import parse_tree_files as parse_tree_files
    from enrich.treefiles.tree_reader import read_tree as read_tree
    from enrich.treefiles.tree_writer import write_tree as write_tree
else:
    __getattr__ = lazy_imports(
        __name__,
        {
            "parse_tree_files": "tree_reader",
            "read_tree": "tree_reader",
            "write_tree": "tree_writer",
        },
    )

__all__ = ["parse_tree_files", "read_tree", "write_tree"]
