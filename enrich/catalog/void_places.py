"""Finds the places given by hand that a tree no longer has."""

import sqlite3
from collections.abc import Iterator

from msgspec import msgpack

from enrich.model.decisions import NOTATION, PLACE
from enrich.model.enrichment import Enrichment
from enrich.model.tree import CONFLICT, Finding, Position

_PLACES = """
SELECT d.title, d.value, p.body FROM decisions d CROSS JOIN titles t ON t.id = d.title
LEFT JOIN positions p ON p.tree = d.scope AND p.id = d.value
WHERE d.kind = ? AND d.scope = ? ORDER BY d.value, d.title
"""
_NOTATIONS = """
SELECT d.title, d.value, e.body FROM decisions d CROSS JOIN titles t ON t.id = d.title
CROSS JOIN enrichments e USING (key) WHERE d.kind = ? AND d.scope = ? ORDER BY d.value, d.title
"""

_decode_position = msgpack.Decoder(Position).decode
_decode_enrichment = msgpack.Decoder(Enrichment).decode


def void_places(db: sqlite3.Connection, tree: str) -> Iterator[Finding]:
    """Yields a finding for each. They are not stored, so they go as soon as their cause does."""
    for title, position, body in db.execute(_PLACES, (PLACE, tree)):
        if body is None:
            yield _finding(title, f"was put at {position} by hand, which the tree no longer has")
        elif (term := _decode_position(body).term) and not term.descriptor:
            yield _finding(title, f"was given {position} by hand, which is no longer a descriptor")
    for title, notation, body in db.execute(_NOTATIONS, (NOTATION, tree)):
        for placement in _decode_enrichment(body).placements:
            # A notation that leads where another does leaves neither its text nor a miss.
            has_missed = placement.unplaced or placement.missed
            is_used = any(at.by_hand and at.text == notation for at in placement.placed)
            if placement.tree == tree and has_missed and not is_used:
                yield _finding(title, f"was given {notation} by hand, which leads to no position")


def _finding(title: str, fault: str) -> Finding:
    return Finding(CONFLICT, None, f"Title {title} {fault}. Remove that, and place the title anew.")
