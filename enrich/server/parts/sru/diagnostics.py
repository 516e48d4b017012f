"""SRU's numbered errors."""

from enrich.errors import CatalogError
from enrich.search.cql import CqlError, CqlProblem

_MESSAGES = {
    1: "General system error",
    4: "Unsupported operation",
    5: "Unsupported version",
    6: "Unsupported parameter value",
    7: "Mandatory parameter not supplied",
    8: "Unsupported parameter",
    10: "Query syntax error",
    12: "Too many characters in query",
    13: "Invalid or unsupported use of parentheses",
    15: "Unsupported context set",
    16: "Unsupported index",
    19: "Unsupported relation",
    20: "Unsupported relation modifier",
    27: "Empty term unsupported",
    31: "Anchoring character not supported",
    36: "Term in invalid format for index or relation",
    38: "Too many boolean operators in query",
    39: "Proximity not supported",
    46: "Unsupported boolean modifier",
    47: "Cannot process query",
    49: "Masking character in unsupported position",
    61: "First record position out of range",
    66: "Unknown schema for retrieval",
    71: "Unsupported record packing",
    84: "Too many sort keys to sort",
    88: "Unsupported path for sort",
    90: "Unsupported direction",
    120: "Response position out of range",
}
_OF_CQL: dict[CqlProblem, int] = {
    "syntax": 10,
    "length": 12,
    "brackets": 13,
    "context-set": 15,
    "index": 16,
    "relation": 19,
    "relation-modifier": 20,
    "empty-term": 27,
    "anchor": 31,
    "term-format": 36,
    "operators": 38,
    "proximity": 39,
    "boolean-modifier": 46,
    "masking": 49,
    "sort-keys": 84,
    "sort-index": 88,
    "sort-direction": 90,
}


class Diagnostic(Exception):
    """An error with its number in SRU's list of diagnostics."""

    def __init__(self, number: int, details: str) -> None:
        super().__init__(details)
        self.uri = f"info:srw/diagnostic/1/{number}"
        self.message, self.details = _MESSAGES[number], details


def diagnostic_for(error: Exception) -> Diagnostic:
    """Gives an error its SRU number."""
    if isinstance(error, CatalogError):
        return Diagnostic(1, "the catalog cannot be read")
    if isinstance(error, CqlError):
        return Diagnostic(_OF_CQL[error.problem], str(error))
    return error if isinstance(error, Diagnostic) else Diagnostic(47, str(error))
