"""Tells whether a query uses SERVICE, by asking the parser that would run it.

A pattern misses `1SERVICE`, and another parser reads comments and escapes differently.
"""

import re
import secrets
import string

from pyoxigraph import Store

from enrich.rdf.sandbox.messages import RefusedError
from enrich.rdf.terms import PREFIXES

_WORD = re.compile(r"(serv)(i)(c)(e)", re.IGNORECASE)
_KEYWORD = re.compile(r"service(?:\s*silent)?", re.IGNORECASE)
_UPDATE = re.compile(
    r"(?:\s+|#[^\r\n]*|(?:PREFIX|BASE)[^<]*<[^>]*>)*+"
    r"(?:INSERT|DELETE|WITH|LOAD|CLEAR|DROP|CREATE|ADD|MOVE|COPY)\b",
    re.IGNORECASE,
)


def refuse_service(query: str) -> None:
    """Refuses a query that uses SERVICE.

    With random letters inside the word, strings and names still parse; the keyword does not.
    """
    if not _WORD.search(query):
        return
    letters = "".join(secrets.choice(string.ascii_lowercase) for _ in range(16))
    if not _syntax_error(_WORD.sub(rf"\1{letters}\2\3\4", query)):
        return
    # The query is refused. The rest only finds the right words, and keeps the columns true.
    error = _syntax_error(_WORD.sub(r"\1\2z\4", query))
    if error and _syntax_error(_KEYWORD.sub("graph", query)):
        raise syntax_refusal(query, error)
    raise RefusedError("service")


def syntax_refusal(query: str, error: SyntaxError) -> RefusedError:
    if _UPDATE.match(query):
        return RefusedError("update")
    return RefusedError("syntax", " ".join(str(error).split()))


def _syntax_error(query: str) -> SyntaxError | None:
    try:
        Store().query(query, prefixes=PREFIXES)
    except SyntaxError as error:
        return error
    return None
