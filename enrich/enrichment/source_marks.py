"""Tells which marked fields of a record this catalog answers for, and which it leaves alone."""

from collections.abc import Iterable, Iterator

from enrich.identifiers import split_agency
from enrich.mapping.names import name_key
from enrich.model.decisions import DERIVED_MARKS
from enrich.model.enrichment import RECORD, Enrichment, Subject, TitleClass
from enrich.model.title import Class, Heading, Title


def is_recomputed(said: Heading | Class, enrichment: Enrichment) -> bool:
    """Tells whether a record's field goes once the title no longer gets what it says.

    That is so if the title is placed in the tree with its mark, or if this catalog added it.
    """
    if said.mark is None:
        return False
    for placement in enrichment.placements:
        if placement.mark == said.mark and any(not at.derivation for at in placement.placed):
            return True
    return is_returned(said, enrichment.returned or ())


def is_returned(said: Heading | Class, returned: Iterable[str]) -> bool:
    return bool(said.mark and returned) and not field_keys(said).isdisjoint(returned)


def mark_of(given: Subject | TitleClass, enrichment: Enrichment) -> str:
    """Returns the mark under which an added heading or class is written."""
    if given.derivation:
        return DERIVED_MARKS[given.derivation.method]
    marks = (each.mark for each in enrichment.placements if each.tree == given.source)
    return next(marks, None) or given.source.upper()


def marked_fields(title: Title) -> list[Heading | Class]:
    return [*(h for h in title.headings if h.mark), *(c for c in title.classes if c.mark)]


def returned_keys(title: Title, past: Iterable[tuple[Title, Enrichment]]) -> list[str]:
    """Returns the keys of the record's fields that this catalog gave it before it had them."""
    added: set[str] = set()
    for description, enrichment in past:
        in_record = _keys_in(description)
        for keys in _added_keys(enrichment):
            if keys.isdisjoint(in_record) or not keys.isdisjoint(added):
                added |= keys
    return sorted(added & _keys_in(title))


def field_keys(said: Heading | Class) -> set[str]:
    """Returns each number and name by which a marked field can be known again."""
    if isinstance(said, Class):
        return _keys(said.mark, said.scheme, said.notation, said.ppn)
    reference = said.reference
    return _heading_keys(said.mark, reference.gnd, reference.dated_label, reference.links)


def mark_in(key: str) -> str:
    return key.partition("\t")[0]


def _keys_in(title: Title) -> set[str]:
    return {key for said in marked_fields(title) for key in field_keys(said)}


def _added_keys(enrichment: Enrichment) -> Iterator[set[str]]:
    for subject in enrichment.subjects:
        if subject.source != RECORD:
            links = (*(subject.links or ()), subject.ppn or "")
            yield _heading_keys(mark_of(subject, enrichment), subject.gnd, subject.label, links)
    for entry in enrichment.classes:
        if entry.source != RECORD:
            yield _keys(mark_of(entry, enrichment), entry.scheme, entry.notation, entry.ppn)


def _heading_keys(
    mark: str | None, gnd: str | None, label: str | None, links: Iterable[str]
) -> set[str]:
    numbers = (split_agency(link)[1] for link in links)
    return _keys(mark, "", gnd and f"gnd/{gnd}", label and name_key(label), *numbers)


def _keys(mark: str | None, scheme: str, *names: str | None) -> set[str]:
    return {f"{mark}\t{scheme}\t{name}" for name in names if name}
