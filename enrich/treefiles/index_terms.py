"""A class's index terms: the 7xx of a MARC classification record, and the RVK's register."""

from collections.abc import Iterable

from enrich.mapping.names import name_key
from enrich.model.title import Reference
from enrich.model.tree import Position, PositionHeading


def add_index_terms(position: Position, terms: Iterable[Reference]) -> None:
    """Adds a class's index terms to its position.

    A term may name only a part of the class. So one without a GND number is a further label, which
    finds the position, unless it is the whole caption.
    """
    caption = name_key(position.label or "")
    for term in dict.fromkeys(terms):
        if term.gnd or (term.label and name_key(term.label) == caption):
            position.headings += (PositionHeading(term),)
        elif term.label:
            position.other_labels += (term.label,)
