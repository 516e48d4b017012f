"""A position as a form, and the form as an operation.

The form carries the values that it started from, and only what the editor changed is applied. So
a second try after a conflict keeps a colleague's changes to the other fields.
"""

from collections import defaultdict
from dataclasses import dataclass, replace
from typing import Any

from flask import request

from enrich.editing.headings import heading_name
from enrich.enrichment.propagation import assignments_of
from enrich.model.enrichment import Subject, TitleClass
from enrich.model.tree import Position, PositionClass, PositionHeading
from enrich.server.concepts import linker
from enrich.server.parts.editing import choices

# By a row's type and the state chosen for it, the operation's attribute.
_ATTRIBUTES = {
    "heading": {
        "passes": "add_headings",
        "part": "part_headings",
        "blocked": "block_headings",
        "text": "add_texts",
        "candidate": "add_candidates",
        "remove": "remove_headings",
    },
    "class": {"passes": "add_classes", "blocked": "block_classes", "remove": "remove_classes"},
}
_STATES = {"whole": "passes", "part": "part", "search": "blocked"}


@dataclass
class AssignedRow:
    """The form's row for a heading or class that the position has."""

    type: str
    name: str  # of its field
    given: Subject | TitleClass
    state: str
    states: tuple[str, ...]  # those on offer
    proposed: str | None = None  # the state of a machine-made one; choosing any confirms it

    def unchecked(self) -> "AssignedRow":
        return replace(self, state="unchecked", proposed=self.state)


@dataclass
class NewRow:
    """The form's row for a heading or class to add."""

    type: str
    text: str = ""
    state: str = "passes"

    def choices(self) -> list[dict[str, str]]:
        """What it could mean, unless it is one of those already."""
        if not self.text or self.state not in _STATES.values():
            return []
        found = (choices.for_heading if self.type == "heading" else choices.for_class)(self.text)
        return [] if any(each["value"] == self.text for each in found) else found


class PositionForm:
    def __init__(self, position: Position) -> None:
        given = [each.given for each in assignments_of("", position, linker())]
        rows = [*map(_heading_row, position.headings, given)]
        rows += map(_class_row, position.classes, given[len(rows) :])
        self.assigned = {row.name: row for row in rows}
        self.stored = {
            "label": position.label or "",
            "range": position.notation or "",
            "parent": position.parent or "",
            "notes": _as_lines(position.notes),
            "other_labels": _as_lines(position.other_labels),
            "holds_titles": "yes" if position.holds_titles else "",
            **{name: row.state for name, row in self.assigned.items()},
        }
        started = {
            name: _sent(f"was-{name}") for name in self.stored if f"was-{name}" in request.form
        }
        self.changed = {name: _sent(name) for name, was in started.items() if _sent(name) != was}
        self.changed_meanwhile = {name for name, was in started.items() if self.stored[name] != was}
        self.rows = {kind: _new_rows(kind) for kind in _ATTRIBUTES}

    @property
    def values(self) -> dict[str, str]:
        return self.stored | self.changed

    def content(self) -> dict[str, Any]:
        """The attributes of an AddPosition or a ChangePosition."""
        content: dict[str, Any] = {}
        asked = [(row.type, row.text, row.state) for rows in self.rows.values() for row in rows]
        for name, value in self.changed.items():
            kind, colon, text = name.partition(":")
            if colon:
                asked.append((kind, text, value))
            elif name in ("notes", "other_labels"):
                content[name] = value.split("\n")
            else:
                content[name] = bool(value) if name == "holds_titles" else value
        lists = defaultdict(list)
        for kind, text, state in asked:
            if text and state in _ATTRIBUTES[kind]:
                lists[_ATTRIBUTES[kind][state]].append(text)
        return content | lists


def _heading_row(heading: PositionHeading, given: Subject | TitleClass) -> AssignedRow:
    about, state = heading.reference, _STATES[heading.scope]
    states = tuple(_STATES.values())
    if not (about.gnd or about.links):
        # A file may have a text that passes down unmarked, or a blocked candidate.
        is_usual = heading.candidate != heading.blocked and not heading.part
        state = ("candidate" if heading.candidate else "text") if is_usual else state
        states = ("text", "candidate") if is_usual else (state, "text", "candidate")
        states += ("part",)
    row = AssignedRow("heading", f"heading:{heading_name(about)}", given, state, states)
    return row.unchecked() if heading.machine_made else row


def _class_row(entry: PositionClass, given: Subject | TitleClass) -> AssignedRow:
    name, state = f"class:{entry.scheme}:{entry.notation}", "blocked" if entry.blocked else "passes"
    row = AssignedRow("class", name, given, state, ("passes", "blocked"))
    return row.unchecked() if entry.machine_made else row


def _new_rows(kind: str) -> list[NewRow]:
    """Those that were filled in, and an empty one."""
    texts, states = (request.form.getlist(f"new-{kind}{end}") for end in ("", "-state"))
    states += ["passes"] * len(texts)
    rows = [NewRow(kind, *pair) for pair in zip(texts, states, strict=False) if pair[0].strip()]
    place, _, picked = request.form.get(f"pick-{kind}", "").partition(":")
    for index, row in enumerate(rows):
        row.text = picked if str(index) == place else row.text
    return [*rows, NewRow(kind)]


def _as_lines(texts: tuple[str, ...]) -> str:
    return "\n".join(" ".join(text.split()) for text in texts)


def _sent(name: str) -> str:
    return request.form.get(name, "").replace("\r\n", "\n").strip("\n")
