"""The GND as a scheme: the headings that librarians gave, and the features that lead to them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain, product

from enrich.model.concordance import BK, DDC, RVK
from enrich.model.enrichment import RECORD, EnrichedTitle, Subject
from enrich.suggest import features as kind
from enrich.suggest.features import Features, is_catalogued, is_topical
from enrich.suggest.schemes import Scheme, Target, sound_positions

# The notations of these show their hierarchy, so a position in them would say the same again.
_SHARED = (BK, DDC, RVK)
_MOST_PLACES = 20
_LEVELS_ABOVE = 3
_COMBINED_WORDS, _COMBINED_PLACES = 8, 3
NAME_SEPARATOR = "\n"

Place = tuple[str, Features]  # a scheme or tree, and the features of one class or position in it


@dataclass(frozen=True)
class HeadingScheme(Scheme):
    """GND headings. A title's headings are never features, since the titles in need have none."""

    names_of: Callable[[str], tuple[str, ...]] = lambda number: ()

    @property
    def is_tree(self) -> bool:
        return False

    @property
    def answer_name(self) -> str:
        return "a GND heading"

    def target(self, identifier: str, label: str | None = None) -> Target:
        names = dict.fromkeys(filter(None, (label, *self.names_of(identifier))))
        return Target(identifier, identifier, label, context=NAME_SEPARATOR.join(names))

    def labels(self, title: EnrichedTitle) -> list[tuple[str, str]]:
        return [(each.gnd, each.label) for each in _catalogued(title) if each.gnd and each.label]

    def answers(self, title: EnrichedTitle) -> list[str]:
        return list(dict.fromkeys(each.gnd for each in _catalogued(title) if each.gnd))

    def features(self, title: EnrichedTitle) -> Features:
        """Extracts the features of a title's description, classes and positions."""
        return _with_places(kind.without_subject_data(title), _places(title))

    def bare_features(self, title: EnrichedTitle, lot: int) -> Features | None:
        """Leaves most titles only the main title, with one place, with all or with none."""
        lot, share = divmod(lot, 10)
        if share < 2:
            return None
        places = _places(title)
        if share == 2:
            places = []
        elif share > 3 and places:
            schemes = list(dict.fromkeys(scheme for scheme, _ in places))
            places = [next(each for each in places if each[0] == schemes[lot % len(schemes)])]
        return _with_places(kind.title_features([title.title or ""]), places)


def _catalogued(title: EnrichedTitle) -> Iterator[Subject]:
    return (each for each in title.enrichment.subjects if is_catalogued(each) and is_topical(each))


def _with_places(features: Features, places: list[Place]) -> Features:
    """Adds the places, and the main title's words in their fields, which tells namesakes apart."""
    words = [key[1:] for key in features if key[0] == kind.MAIN_TITLE and key[-1] != "$"]
    fields = dict.fromkeys(filter(None, (_field(each) for _, each in places)))
    for field, word in product(list(fields)[:_COMBINED_PLACES], words[:_COMBINED_WORDS]):
        features[f"{kind.COMBINATION}{field} {word}"] = ""
    return features | dict(chain.from_iterable(each.items() for _, each in places))


def _field(place: Features) -> str | None:
    """The feature of a place's broad field: two letters or digits, or a position further up."""
    keys = list(place)
    return keys[-1] if keys[0][0] == kind.CLASS else next(iter(keys[1:]), None)


def _places(title: EnrichedTitle) -> list[Place]:
    """The classes and positions that librarians gave, to the title or to its position."""
    enrichment = title.enrichment
    positions = {each.tree: sound_positions(title, each.tree) for each in enrichment.placements}
    classes = [
        each
        for each in enrichment.classes
        if not (each.machine_made or each.derivation)
        and (each.source == RECORD or positions.get(each.source))
    ]
    places = [(each.scheme, dict(kind.class_features(each))) for each in classes]
    shared = {each.notation for each in classes if each.scheme in _SHARED}
    for placement in enrichment.placements:
        tree, within = placement.tree, placement.within
        for placed in placement.placed:
            if placed.position in positions[tree] and placed.text not in shared:
                above = within[-_LEVELS_ABOVE - 1 : -1] if len(placement.placed) == 1 else ()
                keys = {placed.position: f"the position {placed.position} of {tree}"}
                keys |= {each: f"a position in {each} of {tree}" for each in reversed(above)}
                places.append((tree, {f"{kind.CLASS}@{tree} {k}": v for k, v in keys.items()}))
    return [each for each in places if each[1]][:_MOST_PLACES]
