"""Trains a model in two stages, the second from titles that were kept from the first."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

import numpy as np

from enrich.pipeline.listener import Listener
from enrich.suggest import matrices as m
from enrich.suggest.candidates import BATCH, Candidates, main_signals
from enrich.suggest.class_statistics import KINDS, ClassStatistics, train_class_statistics
from enrich.suggest.embeddings import (
    EmbeddedTitles,
    EmbeddingClassifier,
    train_embedding_classifier,
)
from enrich.suggest.language_model import Embeddings
from enrich.suggest.matrices import Array
from enrich.suggest.ranker import Ranker, train_ranker
from enrich.suggest.training_set import TrainingSet

_FOLDS = 5
_HELD_OUT = 15_000
_TRIED_AGAIN = 3000
FEWEST_HITS = 5

_Trial = tuple[Array, Array]  # the signals of some candidates, and whether each is right


@dataclass(frozen=True)
class Numbered:
    """The features, classes and titles that a model's rows and columns stand for."""

    features: list[str]
    classes: list[tuple[str, str, str | None]]  # identifier, notation and label
    titles: list[tuple[str, str]]  # identifier and title of those trained on

    @cached_property
    def title_numbers(self) -> dict[str, int]:
        return numbered([identifier for identifier, _ in self.titles])

    @cached_property
    def feature_numbers(self) -> dict[str, int]:
        return numbered(self.features)


@dataclass(frozen=True)
class Model(Numbered):
    """All that was trained for one scheme: the class statistics and the rankers."""

    statistics: ClassStatistics
    for_unseen: Ranker
    for_seen: Ranker  # for the titles that were trained on, of which less may be asked
    embeddings: Embeddings | None = None  # of the titles trained on, by a language model
    embedding_classifier: EmbeddingClassifier | None = None


def train_model(
    training_set: TrainingSet, listener: Listener, embeddings: Embeddings | None = None
) -> Model:
    """Trains the first stage on all titles, and the rankers by cross-validation."""
    examples, targets = training_set.examples, training_set.targets
    captions = [target.features() for target in targets]
    rows = (*captions, *(example.features for example in examples))
    feature_numbers = numbered(sorted(set(chain.from_iterable(rows))))
    features = m.incidence((example.features for example in examples), feature_numbers)
    answers = m.incidence((e.answers for e in examples), numbered([t.id for t in targets]))
    caption_matrix = m.incidence(captions, feature_numbers)
    del captions, rows
    kinds = np.array([KINDS.index(feature[0]) for feature in feature_numbers], np.int8)
    parents = [target.parent or target.id for target in targets]
    grandparents = [target.grandparent or target.parent or target.id for target in targets]
    families = np.array([_same_numbers(names) for names in (parents, grandparents)])

    def train(chosen: Array) -> tuple[ClassStatistics, EmbeddingClassifier | None]:
        statistics = train_class_statistics(
            features[chosen], answers[chosen], caption_matrix, kinds, families
        )
        embedding_classifier = (
            train_embedding_classifier(embeddings.vectors[chosen], answers[chosen])
            if embeddings
            else None
        )
        listener.advance(1)
        return statistics, embedding_classifier

    everything = np.arange(len(examples))
    folds = list(_folds(everything))
    listener.stage(f"Learning {training_set.scheme.name}", len(folds) + 1)
    bare = m.incidence((example.bare or () for example in examples), feature_numbers)
    has_bare = np.array([example.bare is not None for example in examples])

    def trials(
        statistics: ClassStatistics,
        embedding_classifier: EmbeddingClassifier | None,
        numbers: Array,
        *,
        seen: bool,
    ) -> Iterator[_Trial]:
        # Old titles have no headings or classes, and the scores must hold for them too.
        versions = (
            [(numbers, features)]
            if seen
            else [(numbers, features), (numbers[has_bare[numbers]], bare)]
        )
        for chosen, matrix in versions:
            for start in range(0, len(chosen), BATCH):
                batch = chosen[start : start + BATCH]
                embedded = (
                    EmbeddedTitles(embedding_classifier, embeddings.vectors[batch])
                    if embeddings and embedding_classifier
                    else None
                )
                found = Candidates(statistics, matrix[batch], batch if seen else None, embedded)
                yield found.signals(), m.values_at(answers, batch[found.rows], found.classes) > 0

    def ranker(tried: list[_Trial], *, with_embeddings: bool) -> Ranker:
        signals, is_right = (np.concatenate(column) for column in zip(*tried, strict=True))
        if is_right.sum() < FEWEST_HITS:
            raise training_set.too_little(
                "they have too little in common to tell their classes apart"
            )
        return train_ranker(signals, is_right, main_signals(with_embeddings=with_embeddings))

    for_unseen = ranker(
        [
            trial
            for fold in folds
            for trial in trials(*train(np.setdiff1d(everything, fold)), fold, seen=False)
        ],
        with_embeddings=embeddings is not None,
    )
    statistics, embedding_classifier = train(everything)
    again = trials(statistics, None, everything[:_TRIED_AGAIN], seen=True)
    return Model(
        list(feature_numbers),
        [target[:3] for target in targets],
        [(example.id, example.title) for example in examples],
        statistics,
        for_unseen,
        ranker(list(again), with_embeddings=False),
        embeddings,
        embedding_classifier,
    )


def _folds(everything: Array) -> Iterator[Array]:
    """As many fifths as it takes to have enough held-out titles."""
    held_out = 0
    for fold in np.array_split(everything, _FOLDS):
        if held_out < _HELD_OUT / 2:
            yield fold[:_HELD_OUT]
            held_out += len(fold)


def numbered(keys: list[str]) -> dict[str, int]:
    return {key: number for number, key in enumerate(keys)}


def _same_numbers(names: list[str]) -> list[int]:
    numbers: dict[str, int] = {}
    return [numbers.setdefault(name, len(numbers)) for name in names]
