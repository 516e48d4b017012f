"""Offers headings and classes for the start of a name."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import islice, takewhile
from typing import NamedTuple

from enrich.catalog import Catalog
from enrich.catalog.tally_keys import CONCEPT, USED
from enrich.editing.headings import number_in
from enrich.enrichment.linker import Linker
from enrich.mapping.names import name_key
from enrich.model.enrichment import Concept
from enrich.model.title import Reference

MOST = 12
# So many names are read, and those that the catalog uses already are put first.
_READ = 200


class Choice(NamedTuple):
    """A heading or class that the typeahead offers."""

    value: str  # what goes into the field
    kind: str | None = None
    variant: str | None = None  # the name that was found, if it is not the preferred one


def concept_choice(concept: Concept, variant: str | None = None) -> Choice:
    value = " · ".join(filter(None, (concept.label, f"GND {concept.gnd}")))
    return Choice(value, concept.kind, variant)


def names_in_trees(catalog: Catalog) -> list[tuple[str, str]]:
    """Collects the headings that the trees name.

    The catalog's index of names leaves these out. Keep the result for many calls.
    """
    named = catalog.lookups.named_by_trees()
    return sorted((name_key(each.label), each.id) for each in named if each.label)


def heading_choices(
    catalog: Catalog, linker: Linker, text: str, of_trees: Sequence[tuple[str, str]]
) -> list[Choice]:
    def concept_of(identifier: str) -> Concept:
        return linker.concept(linker.link(Reference(gnd=identifier), False).concept or identifier)

    if number := number_in(text):
        concept = concept_of(number)
        return [concept_choice(concept)] if concept.label else []
    if not (start := name_key(text.strip())):
        return []
    lookups = catalog.lookups
    first = bisect_left(of_trees, (start, ""))
    names = lookups.names_from(start, _READ, preferred=True)
    names += takewhile(lambda pair: pair[0].startswith(start), of_trees[first : first + _READ])
    variants = lookups.names_from(start, _READ, preferred=False)
    ranked = sorted(
        (key != start, not catalog.tallies.count(USED, CONCEPT, name), is_variant, key, name)
        for is_variant, pairs in enumerate((names, variants))
        for key, name in pairs
    )
    choices: dict[str, Choice] = {}
    for *_, is_variant, key, identifier in ranked:
        concept = concept_of(identifier)
        if concept.gnd and concept.id not in choices:
            spelt = (each for each in concept.variants if is_variant and name_key(each) == key)
            choices[concept.id] = concept_choice(concept, next(spelt, None))
        if len(choices) == MOST:
            break
    return list(choices.values())


def class_choices(catalog: Catalog, text: str) -> list[Choice]:
    """Offers classes.

    By the start of the notation, or by words of the caption. The BK is small enough to read.
    """
    words = text.lower().removeprefix("bk").replace("·", " ").split()

    def found() -> Iterator[Choice]:
        previous = None
        for term in catalog.lookups.terms("bk"):
            captions = " ".join(term.labels.values()).lower()
            fits = all(term.notation.startswith(word) or word in captions for word in words)
            if fits and term.notation != previous and "." in term.notation:
                previous = term.notation
                yield Choice(" · ".join(filter(None, (term.notation, term.label()))))

    return list(islice(found(), MOST)) if words else []
