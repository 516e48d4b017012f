"""What a position has beyond the usual when it is a term of a thesaurus."""

from msgspec import Struct

THESAURUS = "thesaurus"  # the name of the profile
# A thesaurus with one of these names is a facet vocabulary, and filters titles.
FACETS = ("country", "material", "place", "person", "period")

ISO_THES = "http://purl.org/iso25964/skos-thes#"
PREFERRED, ALTERNATIVE = "prefLabel", "altLabel"
DEFINITION, SCOPE_NOTE = "definition", "scopeNote"


class TermText(Struct, frozen=True, array_like=True, gc=False):
    """A label or note of a term, with its kind and language."""

    kind: str  # a property of SKOS
    value: str
    language: str = ""


class TermDetails(Struct, frozen=True, omit_defaults=True, gc=False):
    """A thesaurus term's notes, labels and relations. It names other terms by their identifiers.

    A term's triples are made from its own position alone, so `related` is kept at both ends, and
    a descriptor repeats the wordings of its non-descriptors in `labels`.
    """

    descriptor: bool = True
    related: tuple[str, ...] = ()
    use: tuple[str, ...] = ()  # a non-descriptor's descriptors
    generic: tuple[str, ...] = ()  # the broader terms that it is a kind of
    partitive: tuple[str, ...] = ()  # those that it is a part of
    language: str = ""
    definition: TermText | None = None
    scope_note: TermText | None = None
    labels: tuple[TermText, ...] = ()
    other_notes: tuple[TermText, ...] = ()
    matches: tuple[tuple[str, str], ...] = ()  # as its file states them: a property and a URI
    former: tuple[str, ...] = ()  # wordings before a correction, which records may still use

    @property
    def notes(self) -> tuple[TermText, ...]:
        return (*filter(None, (self.definition, self.scope_note)), *self.other_notes)
