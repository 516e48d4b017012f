"""The positions of a classification, what is wrong with them, and where a title falls."""

from typing import Literal, get_args

from msgspec import Struct, structs

from enrich.model.decisions import Derivation
from enrich.model.thesaurus import TermDetails
from enrich.model.title import Reference

CONFLICT = "edit-conflict"  # the kind of finding where a file and a change by hand disagree

# What a heading is for: every title at and below a position, those that name it, or none.
Scope = Literal["whole", "part", "search"]
SCOPES: tuple[Scope, ...] = get_args(Scope)


class PositionHeading(Struct, frozen=True, omit_defaults=True, gc=False):
    """A subject heading that a position assigns or blocks."""

    reference: Reference  # a PPN link is a bare number in `links`
    blocked: bool = False  # it does not pass to every title; set for a part heading too
    candidate: bool = False
    part: bool = False
    machine_made: bool = False  # a program proposed it, and no librarian has looked at it

    @property
    def scope(self) -> Scope:
        return "part" if self.part else "search" if self.blocked else "whole"

    def with_scope(self, scope: Scope) -> "PositionHeading":
        return structs.replace(self, blocked=scope != "whole", part=scope == "part")


class PositionClass(Struct, frozen=True, omit_defaults=True, gc=False):
    """A class of another scheme that a position assigns or blocks."""

    notation: str
    scheme: str = "bk"
    label: str | None = None
    ppn: str | None = None
    blocked: bool = False
    machine_made: bool = False


class Position(Struct, omit_defaults=True, gc=False):
    """One node of a classification, or one term of a thesaurus."""

    id: str  # its record's identifier if it has one, else its notation; unique in the tree
    notation: str | None = None  # spelt as in the file
    label: str | None = None
    parent: str | None = None
    other_parents: tuple[str, ...] = ()  # where the file states more than one
    uri: str | None = None  # its published URI, if the file gives one
    synthetic: bool = False
    holds_titles: bool = True  # False for a position that is not linked (ARK: no "vt")
    other_labels: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    microfiches: tuple[str, ...] = ()
    headings: tuple[PositionHeading, ...] = ()
    classes: tuple[PositionClass, ...] = ()
    term: TermDetails | None = None  # in a thesaurus
    other_notations: tuple[str, ...] = ()  # under which its titles stand too

    @property
    def parents(self) -> tuple[str, ...]:
        return (self.parent, *self.other_parents) if self.parent else self.other_parents


class Finding(Struct, omit_defaults=True, gc=False):
    """A fault or doubt in a tree, such as two ranges that overlap."""

    kind: str
    position: str | None
    message: str  # names the entries and their lines, and says what to do
    others: tuple[str, ...] = ()  # further positions concerned


class Damage(Finding):
    """A finding that a part of the file is lost. Such a file replaces no tree."""


class Tree(Struct, omit_defaults=True):
    """A classification as it was read: its positions, and what is wrong with them."""

    positions: list[Position]  # depth first, parents before children
    findings: list[Finding] = []
    label: str | None = None
    uri: str | None = None


Reason = Literal["no-mark", "unreadable-mark", "gap", "not-linked"]


class Placed(Struct, frozen=True, omit_defaults=True, gc=False):
    """A position at which a title stands, and what put it there."""

    position: str
    by: Literal["mark", "notation"]
    text: str  # the shelf mark or notation as in the record
    also_in: tuple[str, ...] = ()  # wider positions that hold it too: an overlap to report
    by_hand: bool = False  # decided here, so not in the record
    derivation: Derivation | None = None


class Unplaced(Struct, frozen=True, omit_defaults=True, gc=False):
    """Why a title has no place in a tree."""

    reason: Reason
    text: str | None = None
    nearest: str | None = None
