"""What a file says of its terms, before anything is checked."""

from typing import Literal

from msgspec import Struct

from enrich.model.thesaurus import TermText
from enrich.model.tree import Finding, PositionClass, PositionHeading

Relation = Literal["broader", "narrower", "related", "use", "used-for"]


class ParsedRelation(Struct, frozen=True, gc=False):
    """A relation to another term, as the file names it."""

    relation: Relation
    wording: str = ""  # in a table it may be an identifier or a notation too
    id: str = ""  # an identifier or a URI; it counts before the wording
    kind: str = ""  # generic or partitive


class ParsedTerm(Struct, gc=False):
    """A term as one row, record or concept gives it."""

    wording: str
    place: str
    id: str = ""
    uri: str = ""
    reference: str = ""  # what the file calls it in links, if that is neither of the two
    descriptor: bool | None = None  # None: its relations tell
    top: bool = False
    language: str = ""
    notation: str = ""
    links: list[ParsedRelation] = []
    labels: list[TermText] = []
    notes: list[TermText] = []
    matches: list[tuple[str, str]] = []
    headings: list[PositionHeading] = []
    classes: list[PositionClass] = []


class ParsedThesaurus(Struct):
    """The terms, mappings and findings read from a thesaurus's files."""

    terms: list[ParsedTerm] = []
    findings: list[Finding] = []
    label: str | None = None
    uri: str | None = None
    # From a concordance: an identifier or a notation, a property of SKOS, and a GND number.
    mappings: list[tuple[str, str, str]] = []

    def unreadable(self, place: str, cause: str, kind: type[Finding] = Finding) -> None:
        """Adds a finding that something at this place could not be read."""
        self.findings.append(kind("unparsed", None, f"{place}: {cause}."))
