"""The changes that a thesaurus allows, each with its reciprocal. A refusal says why."""

import re
from collections.abc import Sequence
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from enrich.errors import EditError
from enrich.identifiers import gnd_number, is_valid_gnd
from enrich.limits import Limit
from enrich.model.thesaurus import ALTERNATIVE, DEFINITION, SCOPE_NOTE, TermDetails, TermText
from enrich.model.title import Reference
from enrich.model.tree import Position, PositionHeading
from enrich.thesaurus.normalization import is_language, tidy
from enrich.thesaurus.refusals import Reason, Refused, listed, named, quoted
from enrich.thesaurus.term_index import free_id
from enrich.thesaurus.terms import Thesaurus, alphabetical, details, name_of

RELATIONS = ("broader", "narrower", "related", "use")
STEPS = ("generic", "partitive")

TERM_LENGTH = Limit("ENRICH_MAX_TERM_LENGTH", 500, "Characters in a term that is entered")


class TermInput(Struct, frozen=True):
    """What is entered for a term. None leaves a field as it is, and "" empties it."""

    term: str | None = None
    descriptor: bool | None = None
    notation: str | None = None
    language: str | None = None
    definition: str | None = None
    scope_note: str | None = None
    gnd: str | None = None  # the numbers that its titles get, set off by blanks or commas


class Revision:
    """One change. `changed` has each term as it is to be, and None for one that is to go."""

    def __init__(self, thesaurus: Thesaurus) -> None:
        self._thesaurus = thesaurus
        self.changed: dict[str, Position | None] = {}

    def term(self, text: str, field: str = "term") -> Position:
        """The term with this wording or identifier. Raises Refused if there is none."""
        term, text = self._thesaurus.named(text), tidy(text)
        if term is None:
            reasons = [Reason('the thesaurus has no term "%(term)s"', term=text)]
            if like := text and self._thesaurus.with_words(text + "*"):
                reasons.append(Reason("it has %(terms)s", terms=named(like)))
            raise Refused(field, *reasons)
        return term

    def linkable(self, term: Position, field: str = "term") -> Position:
        """Returns the term if it is a descriptor, and raises Refused if not."""
        if not details(term).descriptor:
            reasons = [Reason("%(term)s is a non-descriptor", term=quoted(term))]
            if descriptors := alphabetical(self._thesaurus.descriptors(term)):
                reasons.append(Reason("use %(terms)s", terms=", ".join(map(quoted, descriptors))))
            raise Refused(field, *reasons)
        return term

    def add(self, entry: TermInput) -> Position:
        """Adds a term."""
        wording = self._free_wording(entry.term or "", None)
        about = TermDetails(descriptor=entry.descriptor is not False)
        term = Position(free_id(wording, self._thesaurus.by_id), label=wording, term=about)
        return self._describe(term, entry)

    def correct(self, term: Position, entry: TermInput, titles: Sequence[str] = ()) -> Position:
        """Changes a term's fields. `titles` are those that depend on the term."""
        before, descriptors = term, self._thesaurus.descriptors(term)
        if entry.descriptor not in (None, details(term).descriptor):
            self._refuse_other_kind(term, titles)
            term = self._put(term, descriptor=entry.descriptor)
        if (
            entry.term is not None
            and (wording := self._free_wording(entry.term, term)) != term.label
        ):
            former = _with(_without(details(term).former, wording), name_of(term))
            term = self._put(replace(term, label=wording), former=former)
        term = self._describe(term, entry)
        old, new = ((name_of(each), details(each).language) for each in (before, term))
        for descriptor in descriptors if not details(before).descriptor and old != new else ():
            self._relabel(descriptor, before, term)
        return term

    def relate(self, term: Position, relation: str, other: Position, step: str = "") -> None:
        """Relates two terms. `step` makes a hierarchical relation generic or partitive."""
        term, relation, other = _from_below(term, relation, other)
        if term.id == other.id:
            raise Refused(
                "other", Reason("%(term)s cannot be related to itself", term=quoted(term))
            )
        if step and (relation != "broader" or step not in STEPS):
            raise Refused("step", Reason("only a broader or narrower term is generic or partitive"))
        self.linkable(other, "other")
        about = details(term)
        if relation == "use":
            if about.descriptor:
                raise Refused(
                    "relation",
                    Reason(
                        '%(term)s is a descriptor; "use" is entered on a non-descriptor',
                        term=quoted(term),
                    ),
                )
            if other.id not in about.use:
                self._put(term, use=_with(about.use, other.id))
                self._relabel(other, None, term)
        elif relation == "related":
            self._put(self.linkable(term), related=_with(about.related, other.id))
            self._put(other, related=_with(details(other).related, term.id))
        elif any(each.id == term.id for each in self._thesaurus.above(other)):
            raise Refused(
                "other",
                Reason(
                    "%(other)s lies below %(term)s, so that would be a cycle",
                    other=quoted(other),
                    term=quoted(term),
                ),
            )
        else:
            self._place(self.linkable(term), _with(term.parents, other.id), other.id, step)

    def unrelate(self, term: Position, relation: str, other: Position) -> None:
        """Removes a relation between two terms."""
        term, relation, other = _from_below(term, relation, other)
        about = details(term)
        if relation == "broader" and other.id in term.parents:
            self._place(term, _without(term.parents, other.id), other.id, "")
        elif relation == "related" and other.id in about.related:
            self._put(term, related=_without(about.related, other.id))
            self._put(other, related=_without(details(other).related, term.id))
        elif relation == "use" and other.id in about.use:
            self._put(term, use=_without(about.use, other.id))
            self._relabel(other, term, None)
        else:
            raise Refused(
                "other",
                Reason(
                    "%(term)s has no such relation to %(other)s",
                    term=quoted(term),
                    other=quoted(other),
                ),
            )

    def delete(self, term: Position, titles: Sequence[str] = ()) -> None:
        """Deletes a term on which nothing depends. A related term only loses the relation."""
        if dependents := self._dependents(term, titles):
            raise Refused(
                "term", Reason("%(term)s cannot be deleted", term=quoted(term)), *dependents
            )
        for other in self._thesaurus.related(term):
            self._put(other, related=_without(details(other).related, term.id))
        for descriptor in () if details(term).descriptor else self._thesaurus.descriptors(term):
            self._relabel(descriptor, term, None)
        self.changed[term.id] = None

    def _dependents(self, term: Position, titles: Sequence[str]) -> list[Reason]:
        thesaurus = self._thesaurus
        reasons = (
            Reason("titles are linked to it: %(names)s", names=listed(titles)),
            Reason("it has narrower terms: %(names)s", names=named(thesaurus.narrower(term))),
            Reason("non-descriptors lead to it: %(names)s", names=named(thesaurus.synonyms(term))),
        )
        return [reason for reason in reasons if reason.values["names"]]

    def _refuse_other_kind(self, term: Position, titles: Sequence[str]) -> None:
        thesaurus, reasons = self._thesaurus, self._dependents(term, titles)
        others = [*thesaurus.broader(term), *thesaurus.related(term)]
        others += [] if details(term).descriptor else thesaurus.descriptors(term)
        if others:
            reasons.append(Reason("it has relations to %(names)s", names=named(others)))
        if term.headings or term.classes:
            reasons.append(Reason("it has mappings"))
        if reasons:
            first = Reason("%(term)s cannot change its kind", term=quoted(term))
            raise Refused("descriptor", first, *reasons)

    def _free_wording(self, text: str, term: Position | None) -> str:
        wording, most = tidy(text), TERM_LENGTH.value
        if not wording:
            raise Refused("term", Reason("a term cannot be empty"))
        if len(wording) > most:
            raise Refused("term", Reason("a term can have at most %(most)s characters", most=most))
        holder = self._thesaurus.worded(wording)
        if holder and (term is None or (holder.id != term.id and wording != term.label)):
            taken = Reason("the thesaurus has %(term)s already", term=quoted(holder))
            raise Refused("term", taken, Reason("a homonym needs a qualifier in brackets"))
        return wording

    def _describe(self, term: Position, entry: TermInput) -> Position:
        about = details(term)
        language = about.language if entry.language is None else entry.language.strip().lower()
        if language and not is_language(language):
            raise Refused(
                "language",
                Reason('"%(code)s" is no language code, such as de or en', code=language),
            )

        def note(kind: str, old: TermText | None, text: str | None) -> TermText | None:
            if text is None or (old and old.value == tidy(text)):
                return old
            return TermText(kind, tidy(text), language) if tidy(text) else None

        if entry.gnd is not None:
            term = replace(
                term,
                headings=_headings(
                    self.linkable(term, "gnd") if entry.gnd.strip() else term, entry.gnd
                ),
            )
        if entry.notation is not None:
            term = replace(term, notation=tidy(entry.notation) or None)
        return self._put(
            term,
            language=language,
            definition=note(DEFINITION, about.definition, entry.definition),
            scope_note=note(SCOPE_NOTE, about.scope_note, entry.scope_note),
        )

    def _place(self, term: Position, parents: tuple[str, ...], other: str, step: str) -> None:
        kinds = {
            kind: (_with if kind == step else _without)(getattr(details(term), kind), other)
            for kind in STEPS
        }
        parent = parents[0] if parents else None
        self._put(replace(term, parent=parent, other_parents=parents[1:]), **kinds)

    def _relabel(self, descriptor: Position, old: Position | None, new: Position | None) -> None:
        """Keeps a descriptor's labels in step with one of its non-descriptors."""
        labels = details(descriptor).labels
        gone = [each for each in labels if old and each.value.lower() == name_of(old).lower()]
        kept = [each for each in labels if each not in gone]
        if new:
            language = details(new).language
            kind = next((each.kind for each in gone if each.language == language), ALTERNATIVE)
            kept.append(TermText(kind, name_of(new), language))
        self._put(descriptor, labels=tuple(dict.fromkeys(kept)))

    def _put(self, term: Position, **changes: Any) -> Position:
        term = self.changed[term.id] = replace(term, term=replace(details(term), **changes))
        return term


def mapped_numbers(term: Position) -> list[str]:
    """The GND numbers that a term is mapped to, without the blocked ones."""
    return [each.reference.gnd for each in term.headings if each.reference.gnd and not each.blocked]


def _headings(term: Position, entered: str) -> tuple[PositionHeading, ...]:
    """Those without a number stay, and so do the loose mappings, which do not pass down."""
    numbers = []
    for text in re.findall(r"[^\s,;|]+", entered):
        if not ((number := gnd_number(text)) and is_valid_gnd(number)):
            raise Refused("gnd", Reason('"%(text)s" is no GND number', text=text))
        numbers.append(number)
    kept = [
        each
        for each in term.headings
        if not each.reference.gnd or (each.reference.gnd in numbers) != each.blocked
    ]
    new = (each for each in dict.fromkeys(numbers) if each not in mapped_numbers(term))
    return (*kept, *(PositionHeading(Reference(gnd=number)) for number in new))


def _from_below(term: Position, relation: str, other: Position) -> tuple[Position, str, Position]:
    if relation not in RELATIONS:
        raise EditError(f'"{relation}" is none of {", ".join(RELATIONS)}', "relation")
    return (other, "broader", term) if relation == "narrower" else (term, relation, other)


def _with(values: tuple[str, ...], value: str) -> tuple[str, ...]:
    return values if value in values else (*values, value)


def _without(values: tuple[str, ...], value: str) -> tuple[str, ...]:
    return tuple(each for each in values if each != value)
