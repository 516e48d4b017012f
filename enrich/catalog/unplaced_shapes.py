"""Groups a tree's unplaced marks by shape, without reading the titles.

The counts are tallies, so they follow every edit. The examples are those of the last run.
"""

from collections import Counter

from msgspec import json

from enrich.catalog.settings import Settings, WritableSettings
from enrich.catalog.tallies import TallyTable
from enrich.catalog.tally_keys import SHAPE
from enrich.model.mark_shapes import ShapeGroup

_EXAMPLES = "shape_examples"
_MOST_EXAMPLES = 200  # for a tree


def shape_counts(tallies: TallyTable, tree: str, reason: str | None = None) -> Counter[str]:
    counts: Counter[str] = Counter()
    for (name, shape, why), count in tallies.counts(SHAPE):
        if name == tree and reason in (None, why):
            counts[shape] += count
    return +counts


def shape_groups(
    settings: Settings, tree: str, counts: Counter[str], most: int
) -> list[ShapeGroup]:
    """Returns the commonest shapes, each with an example."""
    examples = json.decode(settings.get(_EXAMPLES) or "{}").get(tree, {})
    return [ShapeGroup(shape, n, examples.get(shape, "")) for shape, n in counts.most_common(most)]


def put_examples(
    settings: WritableSettings, tallies: TallyTable, examples: dict[str, dict[str, str]]
) -> None:
    """Keeps an example for the commonest shapes. `examples` are by tree, then by shape."""
    kept = {
        tree: {
            shape: marks.get(shape, "")
            for shape, _ in shape_counts(tallies, tree).most_common(_MOST_EXAMPLES)
        }
        for tree, marks in examples.items()
    }
    settings.put(_EXAMPLES, json.encode(kept).decode())
