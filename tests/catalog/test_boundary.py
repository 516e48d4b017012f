"""Only the package `catalog` runs SQL on a catalog. The others use its tables."""

import ast
from pathlib import Path

import enrich

PACKAGE = Path(enrich.__file__).parent
WAYS_TO_THE_DATABASE = {"connection", "open_database", "create_database"}


def ways_in(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Attribute):
            yield from {node.attr} & WAYS_TO_THE_DATABASE
        elif isinstance(node, ast.ImportFrom):
            yield from {alias.name for alias in node.names} & WAYS_TO_THE_DATABASE


def test_no_other_package_reaches_the_database():
    assert set(ways_in((PACKAGE / "catalog/backup.py").read_bytes())) >= {"connection"}
    found = [
        (str(file.relative_to(PACKAGE)), name)
        for file in PACKAGE.rglob("*.py")
        if file.relative_to(PACKAGE).parts[0] != "catalog"
        for name in ways_in(file.read_bytes())
    ]
    assert found == []
