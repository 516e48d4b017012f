"""What is known of a title beside its record: librarians' decisions, and derived data."""

from typing import Literal, get_args

from msgspec import Struct

from enrich.model.title import Class, Reference

DerivedBy = Literal["concordance", "pooling", "suggestion", "inference"]

# What marks a derived field in an exported record, so that it is never read as catalogued.
DERIVED_MARKS: dict[str, str] = {name: f"ENRICH-{name.upper()}" for name in get_args(DerivedBy)}

# The kinds of decision. A title has at most one with the same kind, scope and value.
PLACE = "place"  # scope: a tree or thesaurus; value: a position's identifier
NOTATION = "notation"  # scope: a tree; value: a notation, placed like one in the record
REJECT = "reject"  # value: a transferred heading's concept, or its label if it has none
LINK = "link"  # scope: the label of a heading in the record; value: the GND number meant
REFUSE = "refuse"  # of a position, in place of a title; scope: its tree; value: "gnd:…" or "bk:…"
DERIVED = "derived"  # scope: the method; value: `Derived.key`


class Derivation(Struct, frozen=True, omit_defaults=True, gc=False):
    """How something was derived: by which method, on what evidence, and how surely."""

    method: DerivedBy
    evidence: str  # in a librarian's words
    confidence: float | None = None  # from 0 to 1


class Derived(Struct, frozen=True, omit_defaults=True, gc=False):
    """One heading, class, position or area that neither the record nor a tree gives."""

    derivation: Derivation
    heading: Reference | None = None
    entry: Class | None = None
    position: tuple[str, str] | None = None  # the title shows there, and inherits nothing
    area: str | None = None

    @property
    def key(self) -> str:
        if self.heading:
            return f"heading:{self.heading.gnd or self.heading.label}"
        if self.entry:
            return f"class:{self.entry.scheme}:{self.entry.notation}"
        return f"position:{':'.join(self.position)}" if self.position else f"area:{self.area}"


class Decision(Struct, frozen=True, array_like=True, gc=False):
    """One statement about a title that holds beside its record, such as a rejected heading."""

    title: str  # its identifier, so a decision outlives a deletion and a new load
    kind: str
    scope: str
    value: str
    derived: Derived | None = None
