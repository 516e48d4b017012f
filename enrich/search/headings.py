"""What a heading, and a chain of headings, adds to the document of a title."""

from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from enrich.model.enrichment import RECORD, Concept, Enrichment
from enrich.search.areas import whole_codes
from enrich.search.characters import GAP, GAP_TOKEN, FunctionCache, all_indexed, indexed
from enrich.search.codes import compact
from enrich.search.schemas import broader_prefix, chain_prefix
from enrich.search.settings import SearchConfig
from enrich.search.string_entries import TITLE_STARTS, concept_code, entry_code

# Before the label of a heading that has no concept.
BY_LABEL = "="

_HEADINGS_KEPT = 100_000
_SUBJECT = TITLE_STARTS["subject"]
_wider_terms = FunctionCache(indexed)


class IndexedHeading(NamedTuple):
    """What one heading gives every title that has it."""

    value: str  # in the facet
    subject: str
    variant: str
    broader: str
    codes: tuple[str, ...]
    wholes: tuple[str, ...]
    subject_areas: tuple[str, ...]
    area_codes: tuple[str, ...]  # its own, and all that it counts under, as chains hold them


@lru_cache(maxsize=4)
def _headings_for(tables: SearchConfig) -> dict[int, IndexedHeading]:
    return {}


def indexed_heading(concept: Concept, label: str | None, tables: SearchConfig) -> IndexedHeading:
    """Returns what a heading adds to a title's document. The result is cached."""
    # By the hash alone, so that the concept itself need not be kept.
    known, key = _headings_for(tables), hash((concept, label))
    if key not in known:
        if len(known) >= _HEADINGS_KEPT:
            for oldest in list(islice(known, _HEADINGS_KEPT // 10)):
                del known[oldest]
        known[key] = _described(concept, label, tables)
    return known[key]


def heading_tokens(concept: Concept, label: str | None) -> tuple[str, str]:
    """Returns the tokens of a heading's preferred name, and those of all its other names."""
    others = (name for name in (*concept.names, *concept.variants) if name != label)
    return indexed(label or ""), all_indexed(others)


def _described(concept: Concept, label: str | None, tables: SearchConfig) -> IndexedHeading:
    exact = [f"lcd:{code.lower()}" for code in concept.codes]
    codes = exact.copy()
    if concept.id:
        codes += (concept_code(_SUBJECT, concept.id), f"gnd:{compact(concept.id)}")
    if label and not concept.names:
        codes.append(entry_code(_SUBJECT, label))
    classes = [("gnd-sc", each) for each in concept.categories]
    classes += [("ddc", each) for each in concept.ddc]
    wider = concept.broader + concept.related if tables.settings.related_terms else concept.broader
    wholes = whole_codes(concept.codes)
    return IndexedHeading(
        concept.id or (BY_LABEL + label if label else ""),
        *heading_tokens(concept, label),
        GAP.join(map(_wider_terms.__getitem__, wider)),
        tuple(codes),
        tuple(wholes),
        tuple(filter(None, {tables.subject_area[each] for each in classes})),
        (*exact, *(f"area:{code}" for code in (*concept.areas, *wholes))),
    )


def chains_of(enrichment: Enrichment) -> list[list[int]]:
    """Returns a title's chains of headings.

    What one tree gives is about the whole content, so it is a chain. A single heading is too.
    """
    chained = {place for chain in enrichment.chains for place in chain}
    others: dict[str | int, list[int]] = {}
    for place, subject in enumerate(enrichment.subjects):
        if place not in chained:
            is_single = subject.source == RECORD or subject.derivation
            others.setdefault(place if is_single else subject.source, []).append(place)
    return [*enrichment.chains, *others.values()]


def chain_tokens(chains: list[list[IndexedHeading]]) -> str:
    """Returns the text of the field `chains`."""
    texts = []
    for number, chain in enumerate(chains):
        for heading in chain:
            own = GAP.join((heading.subject, heading.variant, *heading.area_codes))
            texts.append(_prefixed(own, chain_prefix(number)))
            if heading.broader:
                texts.append(_prefixed(heading.broader, broader_prefix(number)))
    return GAP.join(texts)


def _prefixed(tokens: str, prefix: str) -> str:
    text = prefix + f" {prefix}".join(tokens.split())
    return text.replace(prefix + GAP_TOKEN, GAP_TOKEN)
