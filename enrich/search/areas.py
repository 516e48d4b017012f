"""The geographic facet: what a title counts under, and how the entries are arranged."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator

from enrich.model.enrichment import Enrichment
from enrich.search.request import FacetEntry

UNRESTRICTED, NO_HEADINGS, AS_A_WHOLE = "00", "null", "-00"
# Before a value that counts only with inferred areas, and one that counts only without them.
_IF_INFERRED, _UNLESS_INFERRED = "~", "!"

_SUBDIVIDED = {"XA", "XB", "XC", "XD", "XE", "XI", "XK", "XL", "XM"}
_SUBDIVIDED |= {"XA-DE", "XA-AT", "XA-CH", "XA-IT", "XB-CN"}
_LABELS = {
    UNRESTRICTED: {"de": "räumlich nicht eingeschränkt", "en": "not limited to an area"},
    NO_HEADINGS: {"de": "keine Angabe", "en": "not stated"},
    AS_A_WHOLE: {"de": "{} (gesamt)", "en": "{} (as a whole)"},
}


def parent_code(code: str) -> str:
    return code.rpartition("-")[0]


def subdivided(known: Iterable[str]) -> set[str]:
    """Returns the codes of the areas that have subdivisions."""
    return _SUBDIVIDED.union(map(parent_code, known))


def whole_codes(codes: Iterable[str]) -> list[str]:
    """Returns the values under which a title counts for an area as a whole.

    Whether an area has subdivisions is decided when it is shown, as new codes may come.
    """
    return [code + AS_A_WHOLE for code in codes if code.count("-") < 2]


def area_values(enrichment: Enrichment, wholes: Collection[str]) -> list[str]:
    """Returns the values of a title's field `area`."""
    values = [*enrichment.areas, *wholes]
    if not values:
        values.append(UNRESTRICTED if enrichment.subjects else NO_HEADINGS)
    if enrichment.inferred_areas:
        inferred = [code for code, _ in enrichment.inferred_areas]
        above = set(map(parent_code, inferred))
        inferred += whole_codes(code for code in inferred if code not in above)
        if not enrichment.areas:
            values = [_UNLESS_INFERRED + values[0]]
        values += [_IF_INFERRED + code for code in inferred]
    return values


def values_for(code: str, *, inferred: bool) -> list[str]:
    """Returns the values of the field `area` that a search for this code finds."""
    return [code, (_IF_INFERRED if inferred else _UNLESS_INFERRED) + code]


def codes_among(values: Iterable[str]) -> set[str]:
    """Returns the area codes among values of the field `area`."""
    codes = {value.lstrip(_IF_INFERRED + _UNLESS_INFERRED) for value in values}
    return {code for code in codes if code not in _LABELS and not code.endswith(AS_A_WHOLE)}


def area_facet(
    found: dict[str, int],
    known: Collection[str],
    label: Callable[[str], str],
    *,
    whole: bool,
    inferred: bool,
) -> list[FacetEntry]:
    """Arranges the facet. `found` counts the hits' values; `known` has the catalog's codes."""
    divided = subdivided(known) if whole else ()
    counts: Counter[str] = Counter()
    for value, count in found.items():
        code = value.removeprefix(_IF_INFERRED if inferred else _UNLESS_INFERRED)
        is_whole = code.endswith(AS_A_WHOLE) and parent_code(code) in divided
        if code in known or is_whole or (whole and code in _LABELS):
            counts[code] += count
    children = defaultdict(list)
    for code in sorted(counts, key=(lambda code: (-counts[code], code)) if whole else None):
        parent = parent_code(code)
        children[parent if parent in counts else ""].append(code)
    pseudo = [code for code in (UNRESTRICTED, NO_HEADINGS) if code in counts]
    children[""] = pseudo + [code for code in children[""] if code not in pseudo]

    def below(parent: str, level: int) -> Iterator[FacetEntry]:
        for code in children.get(parent, ()):
            yield FacetEntry(code, label(code), counts[code], level)
            yield from below(code, level + 1)

    return list(below("", 1))


def area_label(code: str, name: Callable[[str], str], language: str) -> str:
    if code in (UNRESTRICTED, NO_HEADINGS):
        return _LABELS[code][language]
    if code.endswith(AS_A_WHOLE):
        return _LABELS[AS_A_WHOLE][language].format(name(parent_code(code)))
    return name(code)
