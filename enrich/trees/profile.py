"""A profile: how one classification spells its notations, and which fields place a title."""

import re
from pathlib import Path
from typing import Literal

from msgspec import Struct, field, structs

from enrich.errors import ConfigError
from enrich.model.tree import Scope
from enrich.resources import load_toml, resource

PartKind = Literal["letters", "number", "decimal", "digits", "key"]

_FOLDER = "mappings/trees"
_FORMER = Path(__file__).with_name("former")
_MOST_PARTS = 20


class Part(Struct, frozen=True, forbid_unknown_fields=True):
    """One part of a notation, such as its letters or its number."""

    kind: PartKind
    before: str = ""  # what sets it off in the standard spelling
    pad: int = 0  # digits of a number in the zero-padded form


class NotationRules(Struct, frozen=True, forbid_unknown_fields=True):
    """How a classification spells its notations."""

    pattern: str | None = None  # a group for each part; None reads any letters and numbers
    parts: tuple[Part, ...] = ()
    ignore_case: bool = True
    end_covers_extensions: bool = True

    def __post_init__(self) -> None:
        groups = _compiled("pattern", self.pattern).groups if self.pattern else 0
        if groups != len(self.parts):
            raise ValueError(f"pattern has {groups} groups, but parts lists {len(self.parts)}")
        if groups > _MOST_PARTS:
            raise ValueError(f"a notation can have at most {_MOST_PARTS} parts")


class PlacingRules(Struct, frozen=True, forbid_unknown_fields=True):
    """Which of a title's fields place it, and how they are read."""

    shelf_marks: bool = False
    notations: tuple[str, ...] = ()  # schemes of Title.notations
    classes: tuple[str, ...] = ()  # schemes of Title.classes
    pattern: str | None = None  # its group "notation" finds the notation in a title's value
    addition: str | None = None  # where an addition to a notation may start
    uri_patterns: tuple[str, ...] = ()
    skip_unreadable: bool = False
    exact: bool = False
    under_divided_subject: bool = True
    enclosing: bool = False
    mark_pattern: str | None = None  # takes the place of `pattern` for shelf marks

    def __post_init__(self) -> None:
        if self.addition:
            _compiled("addition", self.addition)
        for pattern in filter(None, (self.pattern, self.mark_pattern, *self.uri_patterns)):
            if "notation" not in _compiled("pattern", pattern).groupindex:
                raise ValueError(f"the pattern {pattern!r} needs a group (?P<notation>…)")


class RecordRules(Struct, frozen=True, forbid_unknown_fields=True):
    """The PICA3 fields and markers of a position's record. The defaults are the ARK's."""

    id: str = "797"
    type: str = "005"
    types: tuple[str, ...] = ("Tr",)
    path: str = "009"
    notation: str = "153"
    label: str = "453"
    heading: str = "590"
    bk: str = "753"
    note: str = "680"
    microfiche: str = "990"
    flags: str = "995"
    linked: str = "vt"
    blocked: str = "$N"
    candidate: str = "$K"
    part: str = "$T"
    machine_made: str = "$M"


class Profile(Struct, frozen=True, forbid_unknown_fields=True):
    """The rules of one classification, from a file in mappings/trees/."""

    name: str = ""  # the file's name, unless it gives another
    label: str = ""
    mark: str | None = None
    owner: str | None = None  # an ILN or sigil, or several with commas between them
    inherit_from_parent: bool = False
    prefix: bool = False
    create_subjects: bool = False
    parents_enclose: bool = False
    label_separator: str | None = None
    notation: NotationRules = field(default_factory=NotationRules)
    placing: PlacingRules = field(default_factory=PlacingRules)
    records: RecordRules = field(default_factory=RecordRules)
    fields: dict[str, list[str]] = {}
    standard_labels: dict[str, str] = {}
    sheet: str | None = None  # of a workbook
    # A catalog notes these: which settings a run gave (None in format 1), and on what evidence
    # it chose the profile, if none was named.
    given: tuple[str, ...] | None = None
    chosen: Literal["by-titles", "by-tree"] | None = None
    scope: Scope | None = None  # of the headings for which the file states none
    narrow_match: Literal["search", "part"] = "search"  # the scope that this SKOS mapping gives

    def __post_init__(self) -> None:
        if unknown := sorted(set(self.fields) - {"pica", "mab", "marc"}):
            raise ValueError(f"[fields] knows pica, mab and marc, not {unknown[0]!r}")


def profile_names() -> list[str]:
    return sorted(path.stem for path in resource(_FOLDER).glob("*.toml"))


def load_profile(name_or_path: str) -> Profile:
    """The profile of this name in mappings/trees/, or the one in this file."""
    names = profile_names()
    name = name_or_path if name_or_path in names else name_or_path.lower()
    if name in names:
        path = resource(f"{_FOLDER}/{name}.toml")
    elif not (path := Path(name_or_path)).is_file():
        raise ConfigError(
            f"no tree profile {name_or_path!r}: name one of {', '.join(names)}, or a .toml file"
        )
    profile = load_toml(path, Profile)
    name = profile.name or path.stem
    return structs.replace(profile, name=name, label=profile.label or name)


def corrected(stored: Profile) -> Profile:
    """Today's version of a profile that an earlier release shipped, or else the profile itself.

    The owner is kept. A profile that differs in anything else is a library's own.
    """

    def as_stored(name_or_path: str) -> Profile:
        return structs.replace(load_profile(name_or_path), owner=stored.owner, given=stored.given)

    for path in _FORMER.glob("*.toml"):
        if path.stem == stored.name and stored == as_stored(str(path)):
            return as_stored(stored.name)
    return stored


def _compiled(setting: str, pattern: str) -> re.Pattern[str]:
    try:
        return re.compile(pattern, re.VERBOSE)
    except re.error as error:
        raise ValueError(f"{setting} is not a regular expression: {error}") from error
