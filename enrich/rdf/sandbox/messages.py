"""What the pool and a worker tell each other: a line of JSON, then the answer's bytes."""

from typing import Literal

from msgspec import Struct

# Comma-separated values with a byte-order mark, in which no cell is a formula.
SPREADSHEET = "text/csv; header=present"
# A worker ends after this long without work, and so lets go of an old generation's files.
IDLE_SECONDS = 300

Shape = Literal["table", "boolean", "graph"]
Problem = Literal[
    "syntax",
    "update",
    "service",
    "format",
    "failed",
    "length",
    "time",
    "rows",
    "bytes",
    "crash",
    "busy",
    "unreadable",
]


class SparqlRequest(Struct, frozen=True):
    """A query with its dataset, and the formats that the client accepts."""

    query: str
    # The media type for each shape of answer; a shape that is missing is not acceptable.
    media_types: dict[Shape, str]
    default_graphs: tuple[str, ...] = ()
    named_graphs: tuple[str, ...] = ()
    first_rows: int | None = None  # cut the answer here, instead of refusing a long one


class QueryJob(Struct, frozen=True):
    """A query for a worker, with the store to read and the limits."""

    store: str
    request: SparqlRequest
    seconds: int
    rows: int
    bytes: int


class ResultHeader(Struct, frozen=True, tag=True):
    """Describes the results, whose bytes follow it."""

    shape: Shape
    size: int
    is_cut: bool


class Refusal(Struct, frozen=True, tag=True):
    """Why a query gets no results."""

    problem: Problem
    detail: str = ""  # the engine's message
    limit: int = 0


class RefusedError(Exception):
    """Carries a refusal to the caller."""

    def __init__(self, problem: Problem, detail: str = "", limit: int = 0) -> None:
        super().__init__(problem, detail, limit)
        self.refusal = Refusal(problem, detail, limit)
