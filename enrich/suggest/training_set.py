"""The classified titles to train on: all of them, or a fair sample."""

import hashlib
import heapq
import sys
from collections.abc import Iterable
from itertools import chain
from typing import NamedTuple

from msgspec import msgpack

from enrich.limits import Limit
from enrich.model.enrichment import EnrichedTitle
from enrich.suggest.features import wording
from enrich.suggest.schemes import Scheme, Target
from enrich.suggest.suggestion import TooLittleDataError
from enrich.text import counted

TRAINING_TITLES = Limit("ENRICH_MAX_LEARNT_TITLES", 150_000, "Titles that suggestions learn from")
FEWEST_TITLES = 20

# Raise this with any change to the features, the signals or the model's file.
_VERSION = 5
_SHOWN_LETTERS = 70


class TrainingExample(NamedTuple):
    """One classified title, with its features and the librarians' answers."""

    sample_key: (
        int  # drawn from its identifier, so that neither the order of loading nor chance counts
    )
    id: str
    title: str
    answers: tuple[str, ...]
    features: tuple[str, ...]
    # For some: its features if it had as little as old titles have.
    bare: tuple[str, ...] | None
    wording: str


class TrainingSet(NamedTuple):
    """The examples and classes that one model is trained on."""

    scheme: Scheme
    targets: list[Target]
    examples: list[TrainingExample]  # in an order that is as good as random

    def fingerprint(self) -> str:
        """Returns a digest that changes with anything that a model is made of."""
        digest = hashlib.sha256(training_version().encode())
        for part in chain(self.targets, self.examples):
            digest.update(msgpack.encode(part))
        return digest.hexdigest()

    def too_little(self, cause: str) -> TooLittleDataError:
        """Makes the error that says why these titles do not suffice."""
        what = self.scheme.answer_name
        titles = counted(len(self.examples), "title has", "titles have")
        return TooLittleDataError(
            f"too little data to learn from: {titles} {what} from a librarian, and {cause}; "
            "load more classified titles with `enrich run`"
        )


def training_version() -> str:
    """Names the way of training. A model that was trained in another way is not used."""
    return f"{_VERSION}/{TRAINING_TITLES.value}/"


def draw_training_set(scheme: Scheme, titles: Iterable[EnrichedTitle]) -> TrainingSet:
    """Samples the classified titles, whatever their order. Raises TooLittleDataError."""
    most = TRAINING_TITLES.value
    kept: list[TrainingExample] = []
    labels: dict[str, str] = {}
    for title in titles:
        if not (answers := scheme.answers(title)):
            continue
        for notation, label in scheme.labels(title):
            labels[notation] = min(label, labels.get(notation, label))
        sample_key = int.from_bytes(hashlib.blake2b(title.id.encode(), digest_size=7).digest())
        if len(kept) < most:
            heapq.heappush(kept, _example(scheme, sample_key, title, answers))
        elif sample_key > kept[0].sample_key:
            heapq.heapreplace(kept, _example(scheme, sample_key, title, answers))
    used = {answer for example in kept for answer in example.answers}
    unnamed = [scheme.target(each, labels.get(each)) for each in sorted(used - {*scheme.targets})]
    training_set = TrainingSet(scheme, [*scheme.targets.values(), *unnamed], sorted(kept))
    if len(kept) < FEWEST_TITLES:
        raise training_set.too_little(f"it takes at least {FEWEST_TITLES}")
    if len(used) == 1:
        raise training_set.too_little("all have the same")
    return training_set


def _example(
    scheme: Scheme, sample_key: int, title: EnrichedTitle, answers: list[str]
) -> TrainingExample:
    name = title.title or ""
    if len(name) > _SHOWN_LETTERS:
        name = name[: _SHOWN_LETTERS - 1].rstrip() + "…"
    features = tuple(map(sys.intern, scheme.features(title)))
    fewer = scheme.bare_features(title, sample_key)
    bare = None if fewer is None else tuple(map(sys.intern, fewer))
    bare = None if bare == features else bare
    return TrainingExample(
        sample_key, title.id, name, tuple(answers), features, bare, wording(title)
    )
