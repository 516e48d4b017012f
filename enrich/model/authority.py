"""Authority records, and the entries of the small vocabularies around them."""

from typing import Literal

from msgspec import Struct

from enrich.model.title import Kind, Reference

RelationKind = Literal["broader", "generic", "instance", "partitive", "compound", "related"]

AREAS, CATEGORIES = "area", "gnd-sc"

# Origins. RDF with a type is a whole record; without one, such as a list of names, it only adds.
WHOLE_RDF, PARTIAL_RDF, TREE = "rdf", "rdf-part", "tree:"


class Relation(Struct, frozen=True, omit_defaults=True, gc=False):
    """A link from an authority record to another, such as to a broader term."""

    kind: RelationKind
    target: Reference


class Authority(Struct, omit_defaults=True, gc=False):
    """What one source says about one concept."""

    id: str  # the GND number; without one, "local:" and the record's number
    origin: str  # a record replaces the one of its origin, and is joined with those of others
    label: str | None = None
    kind: Kind | None = None
    variants: list[str] = []
    relations: list[Relation] = []
    areas: list[str] = []
    categories: list[str] = []
    ddc: list[str] = []
    links: list[str] = []  # record numbers and former numbers, as in Reference.links
    redirect: Reference | None = None
    deleted: bool = False
    oai_id: str | None = None  # by which a deletion notice will name the record
    dates: str | None = None  # of a person's life: "1749-1832"
    definition: str | None = None  # or, for a name, who or what it is

    @property
    def gnd(self) -> str | None:
        return None if self.id.startswith("local:") else self.id

    @property
    def is_from_tree(self) -> bool:
        return self.origin.startswith(TREE)

    def add_dates(self, dates: str | None) -> None:
        """Takes the dates if there are none, or the end that they lack: RDF states each apart."""
        if self.dates and dates:
            (born, dash, died), (start, _, end) = self.dates.partition("-"), dates.partition("-")
            self.dates = f"{born or start}-{died or end}" if dash and "-" in dates else self.dates
        else:
            self.dates = self.dates or dates

    def join(self, other: "Authority") -> None:
        """Take from `other` what is missing here."""
        self.label = self.label or other.label
        self.kind = self.kind or other.kind
        self.redirect = self.redirect or other.redirect
        self.definition = self.definition or other.definition
        self.add_dates(other.dates)
        for name in ("variants", "relations", "areas", "categories", "ddc", "links"):
            setattr(self, name, list(dict.fromkeys(getattr(self, name) + getattr(other, name))))


class Term(Struct, omit_defaults=True, gc=False):
    """An area code, a GND subject category, or a class of BK, RVK or another scheme."""

    scheme: str
    notation: str
    labels: dict[str, str] = {}  # by language
    ppn: str | None = None
    broader: str | None = None

    def label(self, language: str = "de") -> str | None:
        return self.labels.get(language) or next(iter(self.labels.values()), None)

    def join(self, other: "Term") -> None:
        """Take from `other` what is missing here."""
        self.labels = other.labels | self.labels
        self.ppn = self.ppn or other.ppn
        self.broader = self.broader or other.broader
