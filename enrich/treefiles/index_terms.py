"""A class's index terms: the 7xx of a MARC classification record, and the RVK's register."""

from collections.abc import Iterable

from enrich.mapping.names import name_key
from enrich.model.title import Reference
from enrich.model.tree import Position, PositionHeading


def add_index_terms(position: Position, terms: Iterable[Reference]) -> None:
    """Adds a class's index terms to its position.

    A term may name only a part of the class. So it is a part heading, unless it is the whole
    caption. One without a GND number is a further label too.
    """
    caption = name_key(position.label or "")
    for term in dict.fromkeys(terms):
        whole = bool(term.label) and name_key(term.label or "") == caption
        if term.gnd or term.label:
            position.headings += (PositionHeading(term).with_scope("whole" if whole else "part"),)
        if term.label and not (term.gnd or whole):
            position.other_labels += (term.label,)
