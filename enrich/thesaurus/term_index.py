"""Gives each term of a file one entry, with an identifier and a wording of its own."""

from collections import defaultdict
from collections.abc import Container

from enrich.model.tree import Finding
from enrich.thesaurus.parsed import ParsedRelation, ParsedTerm


def free_id(wording: str, taken: Container[str]) -> str:
    """An identifier that is not taken, made of the wording, which a newer file will have too."""
    identifier, number = wording, 1
    while identifier in taken or not identifier.strip("."):
        number += 1
        identifier = f"{wording}~{number}"
    return identifier


class TermIndex:
    """Joins the rows that describe one term, and finds terms by identifier, wording or notation."""

    def __init__(self, stated: list[ParsedTerm], findings: list[Finding]) -> None:
        self.by_id: dict[str, ParsedTerm] = {}
        self._findings = findings
        self._by_reference: dict[str, ParsedTerm] = {}
        self._by_wording: dict[str, list[ParsedTerm]] = defaultdict(list)
        self._by_notation: dict[str, list[ParsedTerm]] = defaultdict(list)
        # A wording must not take an identifier that a later row has.
        for term in sorted(stated, key=lambda term: not term.id):
            self.add(term)

    def add(self, term: ParsedTerm) -> ParsedTerm:
        """Adds a term, or joins it to the same one, and returns the entry."""
        holder = self.by_id.get(term.id)
        if holder and holder.wording.lower() != term.wording.lower():
            self.report("duplicate", holder, f"shares its identifier with {cite_term(term)}")
            term.id, holder = "", None
        namesakes = self._by_wording[term.wording.lower()]
        entry = holder or next((each for each in namesakes if _is_same(each, term)), None)
        references = (term.id, term.uri, term.reference)
        if entry:
            _join(entry, term)
        else:
            entry = term
            term.id = term.id or free_id(term.wording, self.by_id)
            self.by_id[term.id] = term
            namesakes.append(term)
            self._by_notation[term.notation].append(term)
        for reference in filter(None, references):
            self._by_reference.setdefault(reference, entry)
        return entry

    def worded(self, wording: str) -> list[ParsedTerm]:
        """The terms with this wording, whatever its case."""
        return self._by_wording.get(wording.lower(), [])

    def target(self, link: ParsedRelation) -> ParsedTerm | None:
        """The term that a relation points to; None if there is none, or it could mean several."""
        if link.id in self._by_reference or not link.wording:
            return self._by_reference.get(link.id)
        if found := self.worded(link.wording):
            found = [each for each in found if each.descriptor is not False] or found
        elif link.wording in self._by_reference:
            found = [self._by_reference[link.wording]]
        else:
            found = self._by_notation.get(link.wording, [])
        return found[0] if len(found) == 1 else None

    def qualify_homonyms(self) -> None:
        """Adds a qualifier to each descriptor that is worded like another, and reports it."""
        for namesakes in list(self._by_wording.values()):
            homonyms = sorted((each for each in namesakes if each.descriptor), key=lambda x: x.id)
            for term in homonyms[1:]:
                wording = f"{term.wording} ({term.notation or term.id})"
                while self.worded(wording):
                    wording += f" ({term.id})"
                problem = f"is worded like {cite_term(homonyms[0])}, so it is loaded as “{wording}”"
                self.report("duplicate", term, f"{problem}. Give both a qualifier")
                namesakes[:] = [each for each in namesakes if each is not term]
                term.wording = wording
                self._by_wording[wording.lower()].append(term)

    def report(self, kind: str, term: ParsedTerm, problem: str) -> None:
        """Adds a finding about a term."""
        self._findings.append(Finding(kind, term.id, f"{cite_term(term)} {problem}."))


def cite_term(term: ParsedTerm) -> str:
    """A term's wording and its place in the file, for a message."""
    return f"“{term.wording}” ({term.place})"


def _is_same(entry: ParsedTerm, term: ParsedTerm) -> bool:
    """A table may give a term a row for each relation."""
    kinds = {entry.descriptor, term.descriptor}
    if kinds == {False}:
        return True
    differ = entry.notation and term.notation and entry.notation != term.notation
    return not (term.id or term.reference or differ or kinds == {True, False})


def _join(entry: ParsedTerm, term: ParsedTerm) -> None:
    if entry.descriptor is None:
        entry.descriptor = term.descriptor
    for name in ("uri", "top", "language", "notation"):
        setattr(entry, name, getattr(entry, name) or getattr(term, name))
    for name in ("links", "labels", "notes", "matches", "headings", "classes"):
        getattr(entry, name).extend(getattr(term, name))
