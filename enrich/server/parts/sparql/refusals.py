"""Says why a query gets no answer, and what to do about it."""

from flask_babel import gettext

from enrich.rdf.sandbox.messages import Refusal
from enrich.server.faults import translated
from enrich.server.languages import language, number

# A query past a limit fails again if it is repeated, so its status is 400 and not 503.
_STATUS = {"update": 403, "format": 406, "length": 413, "busy": 503}
_LONGEST_DETAIL = 500


def explain(refusal: Refusal) -> tuple[int, str]:
    """Returns the HTTP status and the message for a refusal."""
    limit, detail = number(refusal.limit), translated(refusal.detail, language())
    if len(detail) > _LONGEST_DETAIL:
        detail = detail[:_LONGEST_DETAIL] + " …"
    messages = {
        "syntax": gettext("This is not a valid SPARQL query: %(detail)s", detail=detail),
        "failed": gettext("The query failed: %(detail)s", detail=detail),
        "update": gettext("This endpoint is read-only; updates are refused."),
        "service": gettext("SERVICE is refused: this endpoint calls no other server."),
        "format": gettext(
            "The answer cannot be given in a format that you accept. SELECT and ASK give "
            "application/sparql-results+json or +xml, CSV or TSV; CONSTRUCT and DESCRIBE give "
            "Turtle, N-Triples, RDF/XML or JSON-LD."
        ),
        "length": gettext("A query may have at most %(limit)s bytes.", limit=limit),
        "time": gettext(
            "The query was stopped at the time limit of %(limit)s s. Narrow it, or use the dump.",
            limit=limit,
        ),
        "rows": gettext(
            "The answer exceeds the limit of %(limit)s rows. Add a LIMIT, or use the dump.",
            limit=limit,
        ),
        "bytes": gettext(
            "The answer exceeds the limit of %(limit)s bytes. Add a LIMIT, or use the dump.",
            limit=limit,
        ),
        "crash": gettext(
            "The query engine crashed: the query is nested too deeply or needs too much memory."
        ),
        "busy": gettext("The endpoint is busy with other queries. Try again in a moment."),
    }
    return _STATUS.get(refusal.problem, 400), messages[refusal.problem]
