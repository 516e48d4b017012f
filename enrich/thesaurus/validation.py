"""Checks a thesaurus for what can go wrong when earlier edits meet a newer file."""

from collections.abc import Iterator

from enrich.model.tree import Finding
from enrich.thesaurus.refusals import quoted
from enrich.thesaurus.terms import Thesaurus, details, name_of


def breaches(thesaurus: Thesaurus) -> Iterator[Finding]:
    """Yields a finding for each doubled term, and each relation to what is no descriptor."""
    for term in thesaurus.by_id.values():
        holder, about = thesaurus.worded(name_of(term)), details(term)
        if holder and holder is not term:
            message = f"{quoted(term)} is there twice, as {term.id} and {holder.id}."
            yield Finding("duplicate", term.id, f"{message} Correct or delete one.", (holder.id,))
        for name in (*term.parents, *about.related, *about.use):
            other = thesaurus.by_id.get(name)
            if other is None or not details(other).descriptor:
                message = f"{quoted(term)} refers to {name}, which is no longer a descriptor."
                yield Finding("orphan", term.id, message)
