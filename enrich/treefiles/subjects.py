"""A heading or a BK class written as text: in a PICA3 line, or in a table's cell."""

import re

from enrich.errors import RecordError
from enrich.identifiers import gnd_number
from enrich.model.title import Kind, Reference
from enrich.model.tree import PositionClass, PositionHeading
from enrich.trees.profile import RecordRules

_LINK = re.compile(r"!(\d{8,9}[\dXx])!")
_ID = re.compile(r"\bID: ?(\S+)$")
_SUBFIELD = re.compile(r"\$([A-Za-z0-9])")
_RECORD_TYPE = re.compile(r" ?[\[(]T([a-z])[1-7z]?e?[\])]")
_KINDS: dict[str, Kind] = {
    "s": "subject",
    "g": "place",
    "p": "person",
    "b": "body",
    "f": "event",
    "u": "work",
}
_MARKERS = ("blocked", "candidate", "part", "machine_made")
_JOINS = {"n": " {}", "c": " {}", "g": " <{}>", "x": " / {}", "b": " / {}", "t": ": {}"}
_BK = re.compile(r"(?<![\d.])\d\d\.\d\d(?![\d.])")


def pica3_subfields(text: str) -> list[tuple[str, str]]:
    """Splits a PICA3 line into codes and values. The text before the first code is `$a`."""
    first, *rest = _SUBFIELD.split(text)
    pairs = [("a", first), *zip(rest[::2], rest[1::2], strict=True)]
    return [(code, value.strip()) for code, value in pairs if value.strip()]


def _without_markers(text: str, rules: RecordRules) -> tuple[str, set[str]]:
    """The text, and the names of the markers at its end."""
    found = set()
    # A profile may use a later marker's default for an earlier one, which then wins.
    names = {getattr(rules, name): name for name in reversed(_MARKERS)}
    while marker := next((each for each in names if each and text.endswith(each)), None):
        found.add(names[marker])
        text = text.removesuffix(marker).rstrip()
    return text, found


def read_heading(line: str, rules: RecordRules) -> PositionHeading | None:
    """Reads a heading with its link and markers."""
    text, marked = _without_markers(line, rules)
    gnd = None
    if identified := _ID.search(text):
        gnd, text = gnd_number(identified[1]), text[: identified.start()].rstrip(" ;")
    kind: Kind | None = "person" if "$P" in text else None
    if typed := _RECORD_TYPE.search(text):
        kind, text = _KINDS.get(typed[1]), text[: typed.start()] + text[typed.end() :]
    link = _LINK.search(text)
    label = (_name(text[link.end() :]) or _name(text[: link.start()])) if link else _name(text)
    if not (label or gnd or link):
        return None
    reference = Reference(label, gnd, kind, (link[1].upper(),) if link else ())
    heading = PositionHeading(
        reference, candidate="candidate" in marked, machine_made="machine_made" in marked
    )
    return heading.with_scope(
        "search" if "blocked" in marked else "part" if "part" in marked else "whole"
    )


def _name(text: str) -> str | None:
    """A name with subfields as one text. Those with a digit for a code hold numbers."""
    name = ""
    for code, value in pica3_subfields(text):
        if code == "8" or not code.isdigit():
            name += _JOINS.get(code, ", {}").format(value) if name else value
    return name or None


def read_class(line: str, rules: RecordRules) -> PositionClass | None:
    """Reads a BK class with its link and markers."""
    text, marked = _without_markers(line, rules)
    link = _LINK.search(text)
    expansion = text[link.end() :] if link else text
    notation = _BK.search(text)
    if notation is None:
        if not text:
            return None
        raise RecordError(f"{text!r} has no BK notation like 15.46")
    caption = _SUBFIELD.sub(" ; ", expansion.replace(notation[0], "", 1)).strip(" ;")
    return PositionClass(
        notation[0],
        label=caption or None,
        ppn=link[1].upper() if link else None,
        blocked=bool(marked & {"blocked", "part"}),
        machine_made="machine_made" in marked,
    )


def heading_text(heading: PositionHeading, rules: RecordRules) -> str:
    """A heading as the text that `read_heading` reads back."""
    reference = heading.reference
    text = "".join(f"!{link}!" for link in reference.links[:1] if _LINK.fullmatch(f"!{link}!"))
    text += reference.label or ""
    text += "".join(f" [T{code}]" for code, kind in _KINDS.items() if kind == reference.kind)
    if reference.gnd:
        text += f" ; ID: gnd/{reference.gnd}" if text else reference.gnd
    scope = {"whole": "", "part": rules.part, "search": rules.blocked}[heading.scope]
    text += rules.candidate * heading.candidate
    return text + scope + rules.machine_made * heading.machine_made


def class_text(one: PositionClass, rules: RecordRules) -> str:
    """A BK class as the text that `read_class` reads back."""
    text = " ; ".join(filter(None, (one.notation, one.label)))
    text += rules.blocked * one.blocked + rules.machine_made * one.machine_made
    return (f"!{one.ppn}!" if one.ppn else "") + text
