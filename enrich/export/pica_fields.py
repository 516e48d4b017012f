"""Spells a heading or class as a PICA+ field of the K10plus format."""

from enrich.export.field_layout import FieldLayout, Subfields, field_of
from enrich.export.subjects import PPN, ClassEntry, HeadingEntry, Origin
from enrich.identifiers import K10PLUS, split_agency
from enrich.mapping.dialects.pica import MACHINE_MADE, TYPE_BEFORE_TEXT, split_link
from enrich.mapping.field_values import split_at_sort_mark
from enrich.model.title import Class, Heading
from enrich.records import Field

CHAIN, SINGLE = "044K", "044L"
OCCURRENCES = ("", *(f"{number:02}" for number in range(1, 10)))

_TYPES: dict[str | None, str] = {
    "subject": "s", "place": "g", "person": "p", "body": "k",
    "event": "k", "work": "t", "form": "f", "time": "z",
}  # fmt: skip
_DNB_OTHER = "045Z"  # in a library's older copy of writing.toml
_WITH_CAPTION = ("045F", "045X", _DNB_OTHER)


def heading_field(
    entry: HeadingEntry, agency: str, *, day: str | None = None, typed: bool = False
) -> Field:
    """Returns the field without an occurrence. With `typed`, a text begins with its type."""
    ppn, label = entry.number_at(agency), entry.label and as_text(entry.label)
    is_time = entry.kind == "time" and not ppn
    is_typed = typed and entry.kind and not (entry.gnd or is_time)
    if label and not ppn and (is_typed or TYPE_BEFORE_TEXT.match(label)):
        label = f"{_TYPES.get(entry.kind, 's')} {label}"
    # Another catalog's number must not stand in $9, where it would link to a wrong record.
    subfields = [("9", ppn), ("7", entry.gnd and f"gnd/{entry.gnd}")]
    subfields += [("7", link) for link in entry.links if not (ppn or entry.gnd)]
    subfields += [("z" if is_time else "a", label), *_source(entry.origin, day)]
    return field_of(SINGLE if entry.origin.machine_made else CHAIN, "", subfields)


def class_field(
    entry: ClassEntry, layout: FieldLayout, agency: str, *, day: str | None = None
) -> Field:
    tag, occurrence, is_shared = layout.class_field(entry.scheme)
    subfields = [
        ("b" if tag == _DNB_OTHER else "i", entry.scheme if is_shared else None),
        ("9", _class_link(entry, agency)),
        ("a", entry.notation),
        ("j", entry.label if tag in _WITH_CAPTION else None),
        ("u", entry.uri if is_shared else None),
    ]
    return field_of(tag, occurrence, [*subfields, *_source(entry.origin, day)])


def source_of(field: Field) -> str | None:
    """Returns a field's source mark: its last `$A`, as an expansion may have one too."""
    _, found, rest = field.content.rpartition("\x1fA")
    return rest.partition("\x1f")[0].strip() if found else None


def bare(field: Field) -> Field:
    """Returns a marked field as a system stores it: a link without its expansion."""
    if "\x1f9" not in field.content:
        return field
    subfields = field.subfields
    link = next(place for place, (code, _) in enumerate(subfields) if code == "9")
    is_machine_made = f"\x1fk{MACHINE_MADE}" in field.content
    return field_of(
        field.tag,
        field.indicator,
        [
            *(pair for pair in subfields[:link] if pair[0] in "bi"),
            ("9", split_link(subfields[link][1])[0]),
            *(pair for pair in subfields[link:] if is_machine_made and pair[0] in "kv"),
            ("A", source_of(field)),
        ],
    )


def statement(field: Field) -> tuple[str, str]:
    """Returns what a bare field says, apart from its chain and from when and how surely."""
    content = field.content
    if f"\x1fk{MACHINE_MADE}" in content:
        content = content.partition("\x1fk")[0] + "\x1fk\x1fA" + (source_of(field) or "")
    return field.tag, content


def says(said: Heading | Class, entry: HeadingEntry | ClassEntry, agency: str) -> bool:
    """Does a field of the record give this very entry, and link it as well as can be done now?"""
    origin = entry.origin
    # Format 1 sent derived subjects without `$k`.
    is_as_made = said.machine_made == origin.machine_made or origin.derivation
    if said.mark != origin.mark or not is_as_made:
        return False
    if isinstance(said, Class) and isinstance(entry, ClassEntry):
        if ppn := _class_link(entry, agency):
            return (said.scheme, said.ppn) == (entry.scheme, ppn)
        return (said.scheme, said.notation) == (entry.scheme, entry.notation)
    if isinstance(said, Heading) and isinstance(entry, HeadingEntry):
        reference = said.reference
        numbers = {split_agency(link)[1] for link in reference.links}
        if ppn := entry.number_at(agency):
            return ppn in numbers
        if entry.gnd or reference.gnd:
            return reference.gnd == entry.gnd
        if entry.label:
            return reference.label == entry.label
        return any(split_agency(link)[1] in numbers for link in entry.links)
    return False


def as_text(text: str) -> str:
    """Only the first `@` marks where sorting starts, so one in front makes the others text."""
    return f"@{text}" if "@" in text and split_at_sort_mark(text)[1] != text else text


def _class_link(entry: ClassEntry, agency: str) -> str | None:
    return entry.ppn if agency == K10PLUS and PPN.fullmatch(entry.ppn or "") else None


def _source(origin: Origin, day: str | None) -> Subfields:
    if origin.machine_made:
        confidence = origin.derivation and origin.derivation.confidence
        score = "" if confidence is None else f": {confidence:.3f}".replace(".", ",")
        yield from (("k", MACHINE_MADE + score), ("v", day))
    yield from (("A", mark) for mark in (origin.mark or "").split(";"))
