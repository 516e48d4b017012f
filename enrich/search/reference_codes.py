"""The codes by which a title is found when the authority data that it refers to changes."""

from enrich.enrichment.lookup_keys import class_key, reference_keys
from enrich.model.enrichment import EnrichedTitle

_LONGEST_KEY = 100


def reference_code(key: str) -> str:
    return "?" + key[:_LONGEST_KEY]


def reference_codes(title: EnrichedTitle) -> list[str]:
    """Returns a code for each of the record's look-ups that no `gnd:` or `class:` code shows."""
    description, enrichment = title.description, title.enrichment
    keys: list[str] = []
    if description.headings:
        shown = [each.concept for each in enrichment.subjects]
        for heading in description.headings:
            if not (gnd := heading.reference.gnd) or gnd not in shown:
                keys += reference_keys(heading.reference, True)
    for agent in description.agents:
        if gnd := agent.reference.gnd:
            if gnd not in [each.concept for each in enrichment.agents]:
                keys.append(gnd)
        elif agent.reference.links:
            keys += reference_keys(agent.reference, False)
    if description.classes:
        classes = [(each.scheme, each.notation) for each in enrichment.classes]
        for entry in description.classes:
            if not entry.notation or (entry.scheme, entry.notation) not in classes:
                keys.append(class_key(entry.scheme, entry.notation, entry.ppn))
    return [reference_code(key) for key in keys] if keys else keys
