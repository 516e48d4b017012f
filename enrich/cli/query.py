"""`enrich query`: asks the catalog in SPARQL."""

import os
import sys
from collections.abc import Iterable
from itertools import chain, islice
from pathlib import Path

import click
from pyoxigraph import (
    Literal,
    NamedNode,
    Quad,
    QueryBoolean,
    QueryResultsFormat,
    QuerySolutions,
    RdfFormat,
    Triple,
    serialize,
)

from enrich.catalog import Catalog
from enrich.cli import common
from enrich.cli.remote_options import timeout_option
from enrich.errors import InputError, QueryError
from enrich.rdf.terms import PREFIXES
from enrich.resources import read_config_text

_ROWS_THAT_SET_WIDTHS = 200
_WIDEST_COLUMN = 60


@click.command("query")
@click.argument("query", metavar="QUERY|FILE.rq")
@common.catalog_option
@click.option("--json", "as_json", is_flag=True, help="Print SPARQL 1.1 JSON results.")
@click.option("--endpoint", metavar="URL", help="Ask this SPARQL server instead of the catalog.")
@click.option("--graph", metavar="URI", help="The graph to ask on that server.")
@timeout_option
def command(
    query: str, catalog: Path, as_json: bool, endpoint: str | None, graph: str | None, timeout: int
) -> None:
    """Ask the catalog in SPARQL; - reads the query from standard input.

    The prefixes dct, dc, bibo, skos, gnd, gndo, area, bk and ce are declared already.
    """
    if graph and endpoint is None:
        raise click.UsageError("--graph needs --endpoint; a catalog has one graph")
    text = _text_of(query)
    try:
        if endpoint is None:
            with Catalog(catalog) as opened:
                _print(opened.query(text), as_json)
        else:
            from enrich.remote.sparql_client import query_endpoint

            _print(query_endpoint(endpoint, text, graph, timeout, common.warn), as_json)
    except RuntimeError as error:
        raise QueryError(f"the query failed: {error}") from error
    except SyntaxError as error:
        raise QueryError(f"the server's answer is damaged: {error}") from error


def _print(
    results: QuerySolutions | QueryBoolean | Iterable[Triple] | Iterable[Quad], as_json: bool
) -> None:
    output = sys.stdout.buffer
    if not isinstance(results, QuerySolutions | QueryBoolean):
        syntax = RdfFormat.JSON_LD if as_json else RdfFormat.TURTLE
        serialize(results, output, syntax, prefixes=None if as_json else PREFIXES)
    elif as_json:
        results.serialize(output, QueryResultsFormat.JSON)
        output.write(b"\n")
    elif isinstance(results, QueryBoolean):
        common.say("yes" if results else "no")
    else:
        _print_table(results)


def _text_of(argument: str) -> str:
    if argument == "-":
        return sys.stdin.buffer.read().decode("utf-8-sig", errors="replace")
    if "{" in argument or "<" in argument:
        return argument
    if argument.lower().endswith((".rq", ".sparql")) and not Path(argument).exists():
        raise InputError(f"{argument}: no such file")
    # A long query is no file name, and `Path.exists` would fail on it.
    return read_config_text(Path(argument)) if os.path.exists(argument) else argument  # noqa: PTH110


def _print_table(solutions: QuerySolutions) -> None:
    header = [variable.value for variable in solutions.variables]
    rows = ([_cell(term) for term in solution] for solution in solutions)
    first = list(islice(rows, _ROWS_THAT_SET_WIDTHS))
    widths = [
        min(max(map(len, column)), _WIDEST_COLUMN) for column in zip(header, *first, strict=True)
    ]
    for row in chain([header, ["-" * width for width in widths]], first, rows):
        common.say("  ".join(map(str.ljust, row, widths)).rstrip())


def _cell(term: object) -> str:
    if isinstance(term, NamedNode):
        for prefix, namespace in PREFIXES.items():
            if term.value.startswith(namespace):
                return f"{prefix}:{term.value.removeprefix(namespace)}"
    return term.value if isinstance(term, NamedNode | Literal) else str(term or "")
