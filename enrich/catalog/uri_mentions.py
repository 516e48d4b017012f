"""Finds the titles that may name a position by its published URI."""

import re
import sqlite3
from collections.abc import Collection
from urllib.parse import unquote

from enrich.model.decisions import NOTATION
from enrich.trees.notation import tidy

# No index holds URIs, so SQLite searches the encoded titles, whose texts are plain UTF-8.
_WITH_TEXT = """
SELECT key, body FROM descriptions WHERE instr(body, ?1)
UNION ALL
SELECT t.key, h.body FROM holdings h CROSS JOIN titles t ON t.id = h.title WHERE instr(h.body, ?1)
UNION ALL
SELECT t.key, CAST(value AS BLOB) FROM decisions d CROSS JOIN titles t ON t.id = d.title
WHERE d.kind = ?2
"""
_HOST = re.compile(r"[A-Za-z0-9.]+")


def titles_mentioning(db: sqlite3.Connection, uris: Collection[str]) -> list[int]:
    """Returns the keys of the titles with a text that holds one of these plain URIs."""
    pattern = re.compile("|".join(re.escape(tidy(uri)) for uri in uris))
    hosts = {found[0] if (found := _HOST.search(uri)) else "" for uri in uris}
    rows = db.execute(_WITH_TEXT, (hosts.pop().encode() if len(hosts) == 1 else b"", NOTATION))
    texts = ((key, tidy(unquote(body.decode(errors="replace")))) for key, body in rows)
    return [key for key, text in texts if pattern.search(text)]
