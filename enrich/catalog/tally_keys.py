"""What each title adds to the catalog's tallies."""

from collections import Counter

from enrich.catalog.tallies import Key, TallyTable
from enrich.model.authority import AREAS
from enrich.model.enrichment import RECORD, Enrichment
from enrich.model.mark_shapes import mark_shape

TOTAL = "total"  # name
AT = "at"  # tree, position: titles that stand there
WITHIN = "within"  # tree, position: titles there or below; the position "" is the whole tree
UNPLACED = "unplaced"  # tree, reason
SHAPE = "shape"  # tree, shape of the mark, reason: unplaced titles
OVERLAP = "overlap"  # tree, position, wider position that holds the mark too
LINKED = "linked"  # method: the records' own headings
UNLINKED = "unlinked"  # problem, type, label, link: the records' own headings
GIVEN_AS_TEXT = "given-as-text"  # tree, label
UNNUMBERED = "unnumbered"  # tree, label, position, "marked" or "": a heading not in the GND
WITHDRAWN = "withdrawn"  # heading or class
USED = "used"  # CONCEPT and its identifier, or a scheme and a notation
NEEDED = "needed"  # a node as in USED: the used nodes that bring it into the graph
REFERS = "refers"  # look-up key of a broader or related concept, concept in the graph that has it
CENTURY = "century"  # its first year, such as 1801, or ""; state
COVERAGE = "coverage"  # tree, position, state: titles there or below
# Stands for a title's WITHIN and COVERAGE keys until it is expanded, as many titles share them all.
_LINEAGE, _BETWEEN = "lineage", "\x1f"

CONCEPT = ""
# A title's state: whether its headings and classes come from its record, from a tree, from both.
OWN, BOTH, FIRST, BARE = "own", "both", "first", "bare"
STATES = (OWN, BOTH, FIRST, BARE)


def tally_keys(enrichment: Enrichment) -> list[Key]:
    """Returns the keys under which a title counts, each once for each time that it does."""
    keys: list[Key] = [(TOTAL, "titles")]
    own = added = 0
    for subject in enrichment.subjects:
        if subject.concept:
            keys.append((USED, CONCEPT, subject.concept))
        if subject.derivation:
            continue
        if subject.source != RECORD:
            added += 1
            keys.append((TOTAL, "headings_added"))
            if not subject.gnd:
                keys.append((GIVEN_AS_TEXT, subject.source, subject.label or ""))
            continue
        own += 1
        if subject.method:
            keys.append((LINKED, subject.method))
        elif subject.kind != "time":
            about = (subject.kind or "", subject.label or "", subject.ppn or "")
            keys += [(UNLINKED, subject.problem or "unknown", *about), (TOTAL, "unlinked")]
    for entry in enrichment.classes:
        if entry.notation and not entry.uri:
            keys.append((USED, entry.scheme, entry.notation))
        if entry.source == RECORD:
            own += 1
        elif not entry.derivation:
            added += 1
            keys.append((TOTAL, "classes_added"))
    keys += [(USED, CONCEPT, agent.concept) for agent in enrichment.agents if agent.concept]
    keys += [(USED, AREAS, code) for code, _ in enrichment.inferred_areas]
    keys += [(WITHDRAWN, name) for name in enrichment.withdrawn]
    if added:
        keys += [(TOTAL, "enriched")] if own else [(TOTAL, "enriched"), (TOTAL, "first_time")]
    state = (BOTH if added else OWN) if own else (FIRST if added else BARE)
    year = enrichment.year
    keys.append((CENTURY, str(year - (year - 1) % 100) if year else "", state))
    return keys + _keys_of_places(enrichment, state)


def expand_lineage_keys(counts: Counter[Key]) -> None:
    """Replaces each lineage key by the WITHIN and COVERAGE keys that it stands for."""
    for key in [key for key in counts if key[0] == _LINEAGE]:
        (_, tree, state, within), count = key, counts.pop(key)
        counts[WITHIN, tree, ""] += count
        for position in within.split(_BETWEEN):
            counts[WITHIN, tree, position] += count
            if state != FIRST:  # most titles are, so they are left to be the remainder
                counts[COVERAGE, tree, position, state] += count


def coverage(tallies: TallyTable, tree: str, position: str) -> dict[str, int]:
    """Counts the titles at a position and below it, by their state."""
    counts = {state: tallies.count(COVERAGE, tree, position, state) for state in STATES}
    counts[FIRST] = tallies.count(WITHIN, tree, position) - sum(counts.values())
    return counts


def _keys_of_places(enrichment: Enrichment, state: str) -> list[Key]:
    keys: list[Key] = []
    for placement in enrichment.placements:
        tree = placement.tree
        if placement.unplaced:
            keys.append((UNPLACED, tree, placement.unplaced.reason))
            if mark := placement.unplaced.text:
                keys.append((SHAPE, tree, mark_shape(mark), placement.unplaced.reason))
            continue
        keys.append((_LINEAGE, tree, state, _BETWEEN.join(placement.within)))
        for placed in placement.placed:
            keys.append((AT, tree, placed.position))
            keys += [(OVERLAP, tree, placed.position, wider) for wider in placed.also_in]
    if any(not at.derivation for each in enrichment.placements for at in each.placed):
        keys.append((TOTAL, "placed"))
    return keys
