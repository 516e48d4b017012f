"""What a run makes of a title: its links, its places and what it gained there."""

from typing import Any, Literal

from msgspec import Struct, structs

from enrich.model.decisions import Derivation
from enrich.model.title import Kind, Title
from enrich.model.tree import Placed, Unplaced

RECORD = "record"

Method = Literal["number", "former-number", "link", "name", "variant-name", "by-hand"]
Problem = Literal["unknown", "ambiguous"]


class Link(Struct, frozen=True, array_like=True, gc=False):
    """The concept that a reference means and how it was found, or why there is none."""

    concept: str | None = None
    method: Method | None = None
    problem: Problem | None = None
    choices: tuple[str, ...] = ()  # the first few concepts that an ambiguous one could mean


class Concept(Struct, frozen=True, array_like=True, gc=False):
    """All that the catalog knows of a concept, as far as titles need it."""

    id: str
    gnd: str | None = None
    label: str | None = None
    kind: Kind | None = None
    ppn: str | None = None  # in K10plus, or as a tree gives it
    names: tuple[str, ...] = ()  # the preferred name of each source
    variants: tuple[str, ...] = ()
    codes: tuple[str, ...] = ()  # the area codes that count for it
    areas: tuple[str, ...] = ()  # those and all above them
    broader: tuple[str, ...] = ()  # names of its broader terms
    related: tuple[str, ...] = ()
    categories: tuple[str, ...] = ()
    ddc: tuple[str, ...] = ()
    links: tuple[str, ...] = ()  # its record numbers, each after its agency
    dates: str | None = None  # of a person's life


class Subject(Struct, array_like=True, gc=False):
    """A subject heading of an enriched title: its link, and where it comes from."""

    concept: str | None = None
    gnd: str | None = None
    label: str | None = None
    kind: Kind | None = None
    ppn: str | None = None
    method: Method | None = None
    problem: Problem | None = None
    source: str = RECORD  # or the name of the tree, or the method of its derivation
    position: str | None = None  # the nearest one that gives it
    assignment: str | None = None  # which of that position's headings it is
    machine_made: bool = False
    derivation: Derivation | None = None
    # Of an added one: its record numbers, each after its agency. Format 1 has none stored.
    links: tuple[str, ...] | None = None
    dates: str | None = None  # of a person; an unlinked one has them in the label too
    confirmed_by: str | None = None  # of a part heading: the title's words that name it

    @property
    def rejected_as(self) -> str:
        """The value of a decision that rejects it."""
        return self.concept or self.label or f"!{self.ppn}!"


class TitleClass(Struct, array_like=True, gc=False):
    """A class of an enriched title, and where it comes from."""

    scheme: str
    notation: str | None = None  # None for a link that no loaded vocabulary explains
    label: str | None = None
    ppn: str | None = None
    uri: str | None = None
    source: str = RECORD
    position: str | None = None
    assignment: str | None = None
    machine_made: bool = False
    derivation: Derivation | None = None


def machine_note(given: Subject | TitleClass) -> str:
    """Returns what follows the source of an added heading or class if it is machine-made."""
    if isinstance(given, Subject) and given.confirmed_by:
        return f', machine-made, confirmed by "{given.confirmed_by}"'
    return ", machine-made" if given.machine_made else ""


class Inherited(Struct, array_like=True, gc=False):
    """What a position gives its titles, the most specific first."""

    ancestors: tuple[str, ...] = ()
    subjects: list[tuple[int, Subject]] = []  # each after the depth of the position that gives it
    classes: list[tuple[int, TitleClass]] = []
    parts: list[tuple[int, Subject]] = []  # only for the titles that name them


class Placement(Struct, array_like=True, gc=False):
    """Where a title stands in one tree, or why it has no place there."""

    tree: str
    placed: list[Placed] = []
    unplaced: Unplaced | None = None
    within: tuple[str, ...] = ()  # its positions and all above them
    missed: tuple[str, ...] = ()  # the nearest position of each mark that found none
    mark: str | None = None  # the tree's source mark


class LinkedAgent(Struct, array_like=True, gc=False):
    """A person or body of a title, with the concept that it was linked to."""

    label: str | None = None
    concept: str | None = None
    gnd: str | None = None
    kind: Kind | None = None
    creator: bool = False
    role: str | None = None


class Enrichment(Struct, array_like=True, gc=False):
    """All that a run works out for one title."""

    year: int | None = None  # repeated here, as it is counted and sorted by
    display_title: str | None = None  # of a volume without a title of its own
    parent: str | None = None  # the identifier of the parent, as the catalog has it
    agents: list[LinkedAgent] = []
    subjects: list[Subject] = []
    classes: list[TitleClass] = []
    areas: list[str] = []
    placements: list[Placement] = []
    chains: list[list[int]] = []  # the record's chains, as places in `subjects`
    # Headings and classes that carry a tree's mark in the record but no longer pass down.
    withdrawn: list[str] = []
    # Areas that no heading gives, each with the codes above it.
    inferred_areas: list[tuple[str, Derivation]] = []
    rejected: list[Subject] = []  # they pass down, but a librarian refused them for this title
    # The keys of the record's fields that this catalog once added. None in format 1.
    returned: list[str] | None = None


class EnrichedTitle(Struct, gc=False):
    """A title's own description together with its enrichment."""

    description: Title
    enrichment: Enrichment

    @property
    def id(self) -> str:
        return self.description.id

    @property
    def title(self) -> str | None:
        return self.description.title or self.enrichment.display_title

    @property
    def positions(self) -> list[tuple[str, str]]:
        """Tree and identifier of each position."""
        placements = self.enrichment.placements
        return [(each.tree, place.position) for each in placements for place in each.placed]

    @property
    def added_subjects(self) -> list[Subject]:
        return [subject for subject in self.enrichment.subjects if subject.source != RECORD]

    @property
    def added_classes(self) -> list[TitleClass]:
        return [entry for entry in self.enrichment.classes if entry.source != RECORD]

    @property
    def is_enriched(self) -> bool:
        return bool(self.added_subjects or self.added_classes)

    def derivations(self) -> list[tuple[str, str, Derivation]]:
        """Type and name of each derived heading, class, position and area, and how it came."""
        enrichment = self.enrichment
        found = [("heading", s.gnd or s.label or "", s.derivation) for s in enrichment.subjects]
        found += [("class", f"{c.scheme}:{c.notation}", c.derivation) for c in enrichment.classes]
        for each in enrichment.placements:
            found += [("position", f"{each.tree}:{p.position}", p.derivation) for p in each.placed]
        found += [("area", *pair) for pair in enrichment.inferred_areas]
        return [(kind, name, how) for kind, name, how in found if how]

    def as_json(self) -> dict[str, Any]:
        description, enrichment = self.description, self.enrichment
        subjects = enrichment.subjects
        return {
            "id": self.id,
            "title": self.title,
            "year": description.year,
            "positions": [{"tree": tree, "id": position} for tree, position in self.positions],
            "subjects": [
                {"gnd": each.gnd, "label": each.label, "source": each.source, "from": each.position}
                | ({"confirmed_by": each.confirmed_by} if each.confirmed_by else {})
                for each in subjects
            ],
            "classes": [
                {
                    "scheme": each.scheme,
                    "notation": each.notation,
                    "source": each.source,
                    "from": each.position,
                }
                | ({"machine_made": True} if each.machine_made and each.position else {})
                for each in enrichment.classes
                if each.notation
            ],
            "areas": enrichment.areas,
            "chains": enrichment.chains,
            "linked_by": {each.gnd: each.method for each in subjects if each.gnd},
            "machine_made": [place for place, each in enumerate(subjects) if each.machine_made],
            "derived": [
                {"type": kind, "value": name, **structs.asdict(how)}
                for kind, name, how in self.derivations()
            ],
            "agents": [
                {"gnd": each.gnd, "label": each.label, "type": each.kind, "creator": each.creator}
                for each in enrichment.agents
            ],
            "parent": enrichment.parent,
            "shelf_marks": [copy.mark for copy in description.copies if copy.mark],
            "properties": description.values,
        }
