"""The earlier states of a title: its record and its enrichment, as the history changed them."""

import sqlite3
from typing import NamedTuple

from msgspec import msgpack

from enrich.enrichment.source_marks import marked_fields
from enrich.model.enrichment import Enrichment
from enrich.model.title import Title
from enrich.records.model import RawRecord

_decode_enrichment = msgpack.Decoder(Enrichment).decode
_decode_title = msgpack.Decoder(Title).decode

_FRAME = ("003", "007G", "070", "044K", "044L", "045", "2240", "53", "555", "558")
_PAST = """
    SELECT until, p.body, NULL, NULL, NULL, NULL, NULL
    FROM titles CROSS JOIN past_enrichments p USING (key) WHERE id = :id
    UNION ALL
    SELECT until, enrichment, p.format, p.encoding, p.record, '', description
    FROM titles CROSS JOIN past_records p USING (key) WHERE id = :id
    ORDER BY 1 DESC"""
CHANGED_KEYS = """
    SELECT key FROM enrichments WHERE since > :since
    UNION ALL SELECT key FROM past_enrichments WHERE until > :since
    UNION ALL SELECT key FROM past_records WHERE until > :since"""


class PastVersion(NamedTuple):
    """What a title was until an entry of the history. The record is None if it is today's."""

    until: int
    enrichment: Enrichment
    record: RawRecord | None
    description: Title | None


def past_versions(db: sqlite3.Connection, identifier: str) -> list[PastVersion]:
    """Returns a title's earlier states, the earliest first."""
    found: dict[int, PastVersion] = {}
    record = description = None
    for until, enrichment, *raw, body in db.execute(_PAST, {"id": identifier}):
        if body is not None:
            record, description = RawRecord(*raw), _decode_title(body)
        found[until] = PastVersion(until, _decode_enrichment(enrichment), record, description)
    return list(reversed(found.values()))


def keep_replaced(
    db: sqlite3.Connection,
    key: int,
    until: int,
    old: tuple[RawRecord, Title],
    new: tuple[RawRecord, Title],
) -> None:
    """Keeps a record that is replaced, if a later patch may depend on what it held."""
    (raw, before), (new_raw, now) = old, new
    if (before.headings, before.classes) == (now.headings, now.classes) and (
        _frame(raw) == _frame(new_raw)
    ):
        return
    db.execute(
        "INSERT OR IGNORE INTO past_records SELECT key, ?, ?, ?, ?, ?, body FROM enrichments e "
        "WHERE key = ? AND (enriched OR ? "
        "OR EXISTS (SELECT 1 FROM past_enrichments p WHERE p.key = e.key))",
        (until, *raw[:3], msgpack.encode(before), key, any(map(marked_fields, (before, now)))),
    )


def _frame(raw: RawRecord) -> list[tuple[str, ...]]:
    """What a description does not tell: whose record it is, and where its chains stand."""
    from enrich.records.reader import parse

    record = parse(raw)
    fields = (field for field in record.fields if field.tag.startswith(_FRAME))
    return [(record.family,), *fields]
