"""Runs one of the files in sparql/rules/ on a store."""

from collections.abc import Iterator

from pyoxigraph import NamedNode, Quad, QuerySolutions, QueryTriples, Store

from enrich.config import RULES, Config
from enrich.errors import ConfigError


class Rule:
    """One SPARQL rule, as it ships or in a library's own copy."""

    def __init__(self, config: Config, file_name: str) -> None:
        self._name = f"{RULES}/{file_name}"
        self._text = config.text(self._name)

    def select(self, store: Store, *variables: str) -> Iterator[list[str]]:
        """Runs a SELECT rule, and yields the URIs in these columns of each row that has all."""
        solutions = self._run(store)
        wanted = ", ".join(f"?{name}" for name in variables)
        if not isinstance(solutions, QuerySolutions):
            raise ConfigError(f"{self._name}: must be a SELECT query for {wanted}")
        given = [variable.value for variable in solutions.variables]
        if not set(variables) <= set(given):
            raise ConfigError(f"{self._name}: must select {wanted}")
        columns = [given.index(name) for name in variables]
        for solution in solutions:
            row = [node.value for at in columns if isinstance(node := solution[at], NamedNode)]
            if len(row) == len(columns):
                yield row

    def apply(self, store: Store) -> bool:
        """Adds what a CONSTRUCT rule derives, and tells whether any of it was new."""
        triples = self._run(store)
        if not isinstance(triples, QueryTriples):
            raise ConfigError(f"{self._name}: must be a CONSTRUCT query")
        quads = [Quad(each.subject, each.predicate, each.object) for each in triples]
        new = [quad for quad in quads if quad not in store]
        store.extend(new)
        return bool(new)

    def _run(self, store: Store) -> object:
        try:
            return store.query(self._text)
        except SyntaxError as error:
            raise ConfigError(f"{self._name}: {' '.join(str(error).split())}") from error
