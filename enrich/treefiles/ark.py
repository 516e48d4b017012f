"""A position's record in PICA3, as the Alter Realkatalog keeps it."""

import re
from collections import defaultdict

from enrich.errors import RecordError
from enrich.model.tree import Position
from enrich.records.model import Record
from enrich.text import nfc
from enrich.treefiles.subjects import pica3_subfields, read_class, read_heading
from enrich.trees.entries import TreeEntry
from enrich.trees.profile import RecordRules

_PATH = re.compile(r"\d+(?:\.\d+)*\.?")
_NOTE_ON_RANGE = re.compile(r"(.*?\d)\s*(?:\((.+)\)|\[(.+)\]|;\s*(.+))")


def ark_entry(record: Record, rules: RecordRules) -> TreeEntry | None:
    """The entry in a position's record; None for a record of another type, such as a title."""
    lines: dict[str, list[str]] = defaultdict(list)
    for field in record.fields:
        if text := nfc(field.content).strip():
            lines[field.tag].append(text)
    types = lines[rules.type]
    if not (types[0].startswith(rules.types) if types else lines[rules.path]):
        return None
    path = "".join(lines[rules.path][0].split()) if lines[rules.path] else ""
    if path and not _PATH.fullmatch(path):
        raise RecordError(f"field {rules.path} holds {path!r}, which is not a path like 002.015")
    notation, notes = _range(lines[rules.notation][0]) if lines[rules.notation] else (None, [])
    labels = lines[rules.label]
    if not (path or notation or labels):
        raise RecordError(
            f"it has none of the fields {rules.path}, {rules.notation}, {rules.label}"
        )
    flags = re.findall(r"\w+", " ".join(lines[rules.flags]).replace("$a", " "))
    id = lines[rules.id][0] if lines[rules.id] else record.header_id
    position = Position(
        id=id or "",
        notation=notation,
        label=labels[0] if labels else None,
        holds_titles=not rules.linked or rules.linked in flags,
        other_labels=tuple(labels[1:]),
        notes=(*lines[rules.note], *notes),
        microfiches=tuple(lines[rules.microfiche]),
        headings=tuple(filter(None, (read_heading(text, rules) for text in lines[rules.heading]))),
        classes=tuple(filter(None, (read_class(text, rules) for text in lines[rules.bk]))),
    )
    steps = tuple(step.zfill(6) for step in path.split(".") if step)
    return TreeEntry(position, reference=id, path=steps)


def _range(text: str) -> tuple[str | None, list[str]]:
    """The range, and the notes on it."""
    subfields = pica3_subfields(text)
    spellings = [value for wanted in "ay" for code, value in subfields if code == wanted]
    notes = [value for code, value in subfields if code not in "ay"]
    if spellings and (noted := _NOTE_ON_RANGE.fullmatch(spellings[0])):
        return noted[1], [noted[2] or noted[3] or noted[4], *notes]
    return spellings[0] if spellings else None, notes
