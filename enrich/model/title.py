"""A title as its own record describes it, before anything is linked or added."""

from typing import Literal

from msgspec import Struct

Kind = Literal["subject", "place", "person", "body", "event", "work", "form", "time"]


class Reference(Struct, frozen=True, omit_defaults=True, gc=False):
    """All that a field says about the authority record it means."""

    label: str | None = None
    gnd: str | None = None
    kind: Kind | None = None
    # Other numbers of that record, each after its agency's ISIL: "(DE-627)104704861" is a
    # K10plus PPN, "(DE-588c)4021455-2" a former SWD number. A bare one has no known agency.
    links: tuple[str, ...] = ()
    # Set for a term that is not from the GND: "lcsh", "stw", "free".
    vocabulary: str | None = None
    dates: str | None = None  # of the person in a heading: "1749-1832"

    @property
    def dated_label(self) -> str | None:
        """The label with the dates that tell its bearer from a namesake."""
        return f"{self.label}, {self.dates}" if self.label and self.dates else self.label


class Heading(Struct, omit_defaults=True, gc=False):
    """A subject heading as the record gives it."""

    reference: Reference
    chain: int | None = None  # from 1; None for a single heading
    mark: str | None = None  # who supplied it, such as "ARK"
    machine_made: bool = False  # the record says that a program proposed it


class Agent(Struct, omit_defaults=True, gc=False):
    """A person or body that the record names."""

    reference: Reference
    creator: bool = False
    role: str | None = None


class Class(Struct, omit_defaults=True, gc=False):
    """A class of a shared scheme: "bk", "rvk", "ddc", "nwbib" …"""

    scheme: str
    notation: str | None = None
    label: str | None = None
    uri: str | None = None
    ppn: str | None = None
    mark: str | None = None
    machine_made: bool = False


class Notation(Struct, omit_defaults=True, gc=False):
    """A library's own notation for the title."""

    text: str | None = None
    link: str | None = None  # the identifier of a position
    library: str | None = None  # ILN or sigil; None in a record without library blocks
    scheme: str = "local"  # "ark" for PICA3 6010, 6210 and 6211
    derived: bool = False  # made from a shelf mark by an earlier run (PICA3 6211)


class Copy(Struct, omit_defaults=True, gc=False):
    """One copy of a title, with its shelf mark and location."""

    mark: str | None = None
    library: str | None = None
    location: str | None = None
    loan: str | None = None
    url: str | None = None


class Title(Struct, omit_defaults=True, gc=False):
    """A title as its record describes it, whatever the record's format."""

    id: str
    title: str | None = None  # None for a volume without a title of its own
    sort_title: str | None = None  # only where it differs from the title
    year: int | None = None
    parent: str | None = None  # its identifier, in MARC after the agency: "(DE-605)HT001316557"
    aliases: list[str] = []  # other numbers by which a deletion notice or a volume may name it
    # Plain properties by their name in mappings/properties.toml: "subtitle", "publisher", "isbn" …
    values: dict[str, list[str]] = {}
    agents: list[Agent] = []
    headings: list[Heading] = []
    classes: list[Class] = []
    notations: list[Notation] = []
    copies: list[Copy] = []
    # Text that is only searched, by the name of its index in mappings/indexes.toml.
    indexed: dict[str, list[str]] = {}

    def first(self, name: str) -> str | None:
        """Returns the first value of a mapped field, if it has any."""
        values = self.values.get(name)
        return values[0] if values else None


class Holding(Struct, omit_defaults=True, gc=False):
    """Copies that come in a record of their own (MAB types l and e, MARC holdings)."""

    id: str
    title: str  # "" in a deletion notice that names none
    copies: list[Copy] = []
    harvested_as: str | None = None  # its OAI identifier


class Deletion(Struct, omit_defaults=True, gc=False):
    """A notice that a title is gone. Aleph's has no identifier, only a system number."""

    id: str | None
    aliases: list[str] = []
