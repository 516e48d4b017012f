"""The shape of the files in mappings/. What each entry means is written in those files."""

from typing import Annotated, Literal

from msgspec import Meta, Struct, field

from enrich.model.authority import RelationKind
from enrich.model.title import Kind

Codes = Annotated[str, Meta(pattern=r"^\$[0-9A-Za-z]+$")]


class _Rule(Struct, forbid_unknown_fields=True, kw_only=True):
    fields: list[str] = field(name="from")


class AgentRule(_Rule, kw_only=True):
    kind: Kind
    creator: bool = False


class HeadingRule(_Rule, kw_only=True):
    kind: Kind | None = None
    chain: Literal["tag", "first-digit", "occurrence"] | None = None


class ClassRule(_Rule, kw_only=True):
    scheme: str  # a name, or the subfield that holds it: "$2"
    label: Codes | None = None
    uri: Codes | None = None


class NotationRule(_Rule, kw_only=True):
    scheme: str = "local"
    derived: bool = False


class CopyRule(_Rule, kw_only=True):
    mark: Codes | None = None
    library: Codes | None = None
    location: Codes | None = None
    loan: Codes | None = None
    url: Codes | None = None
    mark_end: Codes | None = None  # further parts of the shelf mark
    more_marks: bool = False  # the mark's subfield repeats, each time with another mark
    summary: bool = False  # counts only if no other field gives its mark
    sigil: Codes | None = None  # names the library where nothing else does
    ilns: dict[str, str] = {}  # by sigil
    stand_in: bool = False  # counts only for a copy that has no other field of this tag


class NameRule(_Rule, kw_only=True):
    kind: Kind | None = None
    relation: RelationKind | None = None


class AuthorityFields(Struct, forbid_unknown_fields=True):
    """The fields of an authority record."""

    gnd: list[str] = []
    numbers: list[str] = []
    areas: list[str] = []
    categories: list[str] = []
    ddc: list[str] = []
    names: list[NameRule] = []
    variants: list[NameRule] = []
    relations: list[NameRule] = []
    redirect: list[str] = []
    relation_codes: dict[str, RelationKind] = {}
    definition: list[str] = []  # the first that a record has


class ClassRecordTable(Struct, forbid_unknown_fields=True):
    """The fields of a classification record."""

    scheme: list[str] = []
    notation: list[str] = []
    label: list[str] = []
    broader: list[str] = []


class HoldingTable(Struct, forbid_unknown_fields=True):
    """The fields of a holdings record."""

    title: list[str] = []
    copies: list[CopyRule] = []
    library: list[str] = []


class FormatTable(Struct, forbid_unknown_fields=True):
    """The content of one format's mapping, such as mappings/marc.toml."""

    id: list[str]
    aliases: list[str] = []
    library: list[str] = []
    values: dict[str, list[str]] = {}
    agents: list[AgentRule] = []
    headings: list[HeadingRule] = []
    classes: list[ClassRule] = []
    notations: list[NotationRule] = []
    copies: list[CopyRule] = []
    holding: HoldingTable = field(default_factory=HoldingTable)
    authority: AuthorityFields = field(default_factory=AuthorityFields)
    class_record: ClassRecordTable = field(default_factory=ClassRecordTable)


class Property(Struct, forbid_unknown_fields=True):
    """One property of a title: its predicate, and how its value is read."""

    predicate: str | None = None
    read: Literal["text", "code", "year", "language", "isbn", "issn", "url"] = "text"
    single: bool = False


class PropertyTable(Struct, forbid_unknown_fields=True):
    """The content of mappings/properties.toml."""

    prefixes: dict[str, str]
    properties: dict[str, Property]
    class_uris: dict[str, str] = {}
    scheme_names: dict[str, str] = {}
