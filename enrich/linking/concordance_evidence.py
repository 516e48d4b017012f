"""The GND headings and BK classes that the loaded concordances give a tree's positions."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from enrich.catalog import Catalog
from enrich.derive.registry import VocabularyRegistry
from enrich.linking.scores import UNSURE, proposal
from enrich.model.concordance import BK, GND, Mapping, Match
from enrich.model.proposals import Proposal
from enrich.model.tree import Scope

# The scope that each kind of match gives, its score, and how it is worded.
_KINDS: dict[Match, tuple[Scope, float, str]] = {
    "exact": ("whole", 0.97, "as the same"),
    "broad": ("whole", 0.93, "as broader"),
    "close": ("whole", 0.85, "as nearly the same"),
    "unstated": ("whole", 0.85, "without saying how they relate"),
    "narrow": ("part", 0.93, "as narrower"),
    "related": ("search", 0.5, "as related"),
}


def mapped_proposals(catalog: Catalog, tree: str) -> dict[str, list[Proposal]]:
    """Returns the proposals by position. They have no labels yet."""
    found: dict[str, list[Proposal]] = defaultdict(list)
    if not catalog.concordances.all():
        return found
    registry = VocabularyRegistry(catalog)
    mappings = list(_from_tree(catalog, registry, tree))
    choices = Counter((name, m.sources, m.to_scheme, m.match) for name, m in mappings)
    for name, mapping in mappings:
        position = registry.trees[tree].resolve(mapping.sources[0])
        scope, score, wording = _KINDS[mapping.match]
        if mapping.match == "unstated":
            score /= choices[name, mapping.sources, mapping.to_scheme, mapping.match]
        if scope == "part" and len(mapping.targets) > 1:
            score = min(score, UNSURE)  # only together are they narrower
        if not position or (mapping.to_scheme == BK and scope != "whole"):
            continue
        draft = Proposal(None, scope, 0, False, f"The concordance {name} gives it {wording}.")
        for target in mapping.targets:
            if value := registry.named(mapping.to_scheme).resolve(target):
                found[position].append(proposal(draft, score, **{mapping.to_scheme: value}))
    return found


def _from_tree(
    catalog: Catalog, registry: VocabularyRegistry, tree: str
) -> Iterator[tuple[str, Mapping]]:
    """Yields the mappings from one position to the GND or BK, in whichever direction stated."""
    positions = registry.trees[tree]

    def is_tree(scheme: str) -> bool:
        return (
            registry.named(scheme) is positions or scheme in positions.tree.profile.placing.classes
        )

    for concordance in catalog.concordances.all():
        source, target = concordance.from_scheme, concordance.to_scheme
        mappings = catalog.concordances.mappings(concordance)
        if is_tree(target) and source in (GND, BK):
            # Without a kind, nothing says that a mapping holds backwards.
            mappings = (each.converse() for each in mappings if each.match != "unstated")
        elif not (is_tree(source) and target in (GND, BK)):
            continue
        yield from ((concordance.name, each) for each in mappings if len(each.sources) == 1)
