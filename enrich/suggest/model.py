"""Learns a model in two stages, the second from titles that were kept from the first."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

import numpy as np

from enrich.pipeline.listener import Listener
from enrich.suggest import matrices as m
from enrich.suggest.candidates import BATCH, Candidates, main_signals
from enrich.suggest.class_statistics import KINDS, Knowledge, learn_knowledge
from enrich.suggest.embeddings import Meanings, Meant, learn_meanings
from enrich.suggest.language_model import Readings
from enrich.suggest.matrices import Array
from enrich.suggest.ranker import Ranker, learn_ranker
from enrich.suggest.training_set import TrainingSet

_FOLDS = 5
_HELD_OUT = 15_000
_TRIED_AGAIN = 3000
_FEWEST_HITS = 5

_Trial = tuple[Array, Array]  # the signals of some candidates, and whether each is right


@dataclass(frozen=True)
class Model:
    clues: list[str]
    classes: list[tuple[str, str, str | None]]  # identifier, notation and label
    titles: list[tuple[str, str]]  # identifier and title of those learnt from
    knowledge: Knowledge
    for_new: Ranker
    for_learnt: Ranker  # for the titles that were learnt from, of which less may be asked
    readings: Readings | None = None  # of the titles learnt from, by a language model
    meanings: Meanings | None = None

    @cached_property
    def title_numbers(self) -> dict[str, int]:
        return _numbered([identifier for identifier, _ in self.titles])

    @cached_property
    def clue_numbers(self) -> dict[str, int]:
        return _numbered(self.clues)


def learn_model(
    training_set: TrainingSet, listener: Listener, readings: Readings | None = None
) -> Model:
    examples, targets = training_set.examples, training_set.targets
    captions = [target.clues() for target in targets]
    rows = (*captions, *(example.clues for example in examples))
    clue_numbers = _numbered(sorted(set(chain.from_iterable(rows))))
    clues = m.incidence((example.clues for example in examples), clue_numbers)
    answers = m.incidence((e.answers for e in examples), _numbered([t.id for t in targets]))
    caption_matrix = m.incidence(captions, clue_numbers)
    del captions, rows
    kinds = np.array([KINDS.index(clue[0]) for clue in clue_numbers], np.int8)
    parents = [target.parent or target.id for target in targets]
    grandparents = [target.grandparent or target.parent or target.id for target in targets]
    families = np.array([_same_numbers(names) for names in (parents, grandparents)])

    def learn(chosen: Array) -> tuple[Knowledge, Meanings | None]:
        knowledge = learn_knowledge(clues[chosen], answers[chosen], caption_matrix, kinds, families)
        meanings = learn_meanings(readings.vectors[chosen], answers[chosen]) if readings else None
        listener.advance(1)
        return knowledge, meanings

    everything = np.arange(len(examples))
    folds = list(_folds(everything))
    listener.stage(f"Learning {training_set.scheme.name}", len(folds) + 1)
    bare = m.incidence((example.bare or () for example in examples), clue_numbers)
    has_bare = np.array([example.bare is not None for example in examples])

    def trials(
        knowledge: Knowledge, meanings: Meanings | None, numbers: Array, *, learnt: bool
    ) -> Iterator[_Trial]:
        # Old titles have no headings or classes, and the scores must hold for them too.
        versions = (
            [(numbers, clues)] if learnt else [(numbers, clues), (numbers[has_bare[numbers]], bare)]
        )
        for chosen, matrix in versions:
            for start in range(0, len(chosen), BATCH):
                batch = chosen[start : start + BATCH]
                meant = Meant(meanings, readings.vectors[batch]) if readings and meanings else None
                found = Candidates(knowledge, matrix[batch], batch if learnt else None, meant)
                yield found.signals(), m.values_at(answers, batch[found.rows], found.classes) > 0

    def ranker(tried: list[_Trial], *, with_meaning: bool) -> Ranker:
        signals, is_right = (np.concatenate(column) for column in zip(*tried, strict=True))
        if is_right.sum() < _FEWEST_HITS:
            raise training_set.too_little(
                "they have too little in common to tell their classes apart"
            )
        return learn_ranker(signals, is_right, main_signals(with_meaning=with_meaning))

    for_new = ranker(
        [
            trial
            for fold in folds
            for trial in trials(*learn(np.setdiff1d(everything, fold)), fold, learnt=False)
        ],
        with_meaning=readings is not None,
    )
    knowledge, meanings = learn(everything)
    again = trials(knowledge, None, everything[:_TRIED_AGAIN], learnt=True)
    return Model(
        list(clue_numbers),
        [target[:3] for target in targets],
        [(example.id, example.title) for example in examples],
        knowledge,
        for_new,
        ranker(list(again), with_meaning=False),
        readings,
        meanings,
    )


def _folds(everything: Array) -> Iterator[Array]:
    """As many fifths as it takes to have enough held-out titles."""
    held_out = 0
    for fold in np.array_split(everything, _FOLDS):
        if held_out < _HELD_OUT / 2:
            yield fold[:_HELD_OUT]
            held_out += len(fold)


def _numbered(keys: list[str]) -> dict[str, int]:
    return {key: number for number, key in enumerate(keys)}


def _same_numbers(names: list[str]) -> list[int]:
    numbers: dict[str, int] = {}
    return [numbers.setdefault(name, len(numbers)) for name in names]
