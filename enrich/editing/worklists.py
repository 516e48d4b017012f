"""The headings that wait for a librarian: those without a GND number, and the ambiguous ones."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import cast

from enrich.catalog import Catalog
from enrich.catalog.tally_keys import GIVEN_AS_TEXT, UNLINKED
from enrich.enrichment.linker import Linker
from enrich.model.enrichment import RECORD, EnrichedTitle
from enrich.model.title import Kind, Reference


@dataclass
class OpenHeading:
    """A heading that waits for a GND number."""

    label: str
    titles: int
    choices: tuple[str, ...] = ()  # the concepts that it could mean
    positions: list[str] = field(default_factory=list)
    is_marked: bool = False  # as a candidate for the GND
    passes: bool = False


def unnumbered_headings(catalog: Catalog, linker: Linker, tree: str) -> list[OpenHeading]:
    """Lists a tree's headings without a GND number.

    Marked candidates first, then by the titles that get them. Reads the whole tree.
    """
    found: dict[str, OpenHeading] = {}
    for position in catalog.trees.positions(tree):
        for heading in position.headings:
            about = heading.reference
            if about.gnd or not about.label:
                continue
            link = linker.link(about, True)
            if link.concept and linker.concept(link.concept).gnd:
                continue
            if about.label not in found:
                titles = catalog.tallies.count(GIVEN_AS_TEXT, tree, about.label)
                found[about.label] = OpenHeading(about.label, titles, link.choices)
            entry = found[about.label]
            entry.positions.append(position.id)
            entry.is_marked |= heading.candidate
            entry.passes |= not heading.blocked
    return sorted(found.values(), key=lambda each: (not each.is_marked, -each.titles, each.label))


def ambiguous_in_records(catalog: Catalog, linker: Linker) -> list[OpenHeading]:
    found: dict[str, OpenHeading] = {}
    for (problem, kind, label, link), titles in catalog.tallies.counts(UNLINKED):
        if problem == "ambiguous" and label:
            reference = Reference(label, None, cast(Kind, kind) or None, (link,) if link else ())
            entry = found.setdefault(label, OpenHeading(label, 0))
            entry.titles += titles
            entry.choices = tuple(sorted({*entry.choices, *linker.link(reference, True).choices}))
    return list(found.values())


def titles_with_ambiguous(catalog: Catalog, label: str) -> Iterator[EnrichedTitle]:
    for key in catalog.lookups.keys_mentioning(label):
        title = catalog.enrichments.title(key)
        found = ((each.source, each.problem, each.label) for each in title.enrichment.subjects)
        if (RECORD, "ambiguous", label) in found:
            yield title
