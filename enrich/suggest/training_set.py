"""The classified titles to learn from: all of them, or a fair sample."""

import hashlib
import heapq
import sys
from collections.abc import Iterable
from itertools import chain
from typing import NamedTuple

from msgspec import msgpack

from enrich.limits import Limit
from enrich.model.enrichment import EnrichedTitle
from enrich.suggest.features import without_subject_data, wording
from enrich.suggest.schemes import Scheme, Target
from enrich.suggest.suggestion import TooLittleDataError
from enrich.text import counted

LEARNT_TITLES = Limit("ENRICH_MAX_LEARNT_TITLES", 150_000, "Titles that suggestions learn from")
FEWEST_TITLES = 20

# Raise this with any change to the clues, the signals or the model's file.
_VERSION = 5
_SHOWN_LETTERS = 70


class TrainingExample(NamedTuple):
    lot: int  # drawn from its identifier, so that neither the order of loading nor chance counts
    id: str
    title: str
    answers: tuple[str, ...]
    clues: tuple[str, ...]
    # For every third: its clues if it had no headings and classes, as old titles have none.
    bare: tuple[str, ...] | None
    wording: str


class TrainingSet(NamedTuple):
    scheme: Scheme
    targets: list[Target]
    examples: list[TrainingExample]  # in an order that is as good as random

    def fingerprint(self) -> str:
        """Changes with anything that a model is made of."""
        digest = hashlib.sha256(method().encode())
        for part in chain(self.targets, self.examples):
            digest.update(msgpack.encode(part))
        return digest.hexdigest()

    def too_little(self, cause: str) -> TooLittleDataError:
        what = f"a position in {self.scheme.name}" if self.scheme.is_tree else "a BK class"
        titles = counted(len(self.examples), "title has", "titles have")
        return TooLittleDataError(
            f"too little data to learn from: {titles} {what} from a librarian, and {cause}; "
            "load more classified titles with `enrich run`"
        )


def method() -> str:
    """Models that were learnt by another one do not count."""
    return f"{_VERSION}/{LEARNT_TITLES.value}/"


def draw_training_set(scheme: Scheme, titles: Iterable[EnrichedTitle]) -> TrainingSet:
    most = LEARNT_TITLES.value
    kept: list[TrainingExample] = []
    labels: dict[str, str] = {}
    for title in titles:
        if not (answers := scheme.answers(title)):
            continue
        for notation, label in scheme.labels(title):
            labels[notation] = min(label, labels.get(notation, label))
        lot = int.from_bytes(hashlib.blake2b(title.id.encode(), digest_size=7).digest())
        if len(kept) < most:
            heapq.heappush(kept, _example(scheme, lot, title, answers))
        elif lot > kept[0].lot:
            heapq.heapreplace(kept, _example(scheme, lot, title, answers))
    used = {answer for example in kept for answer in example.answers}
    unnamed = [scheme.target(each, labels.get(each)) for each in sorted(used - {*scheme.targets})]
    training_set = TrainingSet(scheme, [*scheme.targets.values(), *unnamed], sorted(kept))
    if len(kept) < FEWEST_TITLES:
        raise training_set.too_little(f"it takes at least {FEWEST_TITLES}")
    if len(used) == 1:
        raise training_set.too_little("all have the same")
    return training_set


def _example(scheme: Scheme, lot: int, title: EnrichedTitle, answers: list[str]) -> TrainingExample:
    name = title.title or ""
    if len(name) > _SHOWN_LETTERS:
        name = name[: _SHOWN_LETTERS - 1].rstrip() + "…"
    clues = tuple(map(sys.intern, scheme.clues(title)))
    bare = None if lot % 3 else tuple(map(sys.intern, without_subject_data(title)))
    bare = None if bare == clues else bare
    return TrainingExample(lot, title.id, name, tuple(answers), clues, bare, wording(title))
