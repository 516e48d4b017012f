"""Trains the model that proposes GND headings, and applies it to a batch of titles."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

import numpy as np

from enrich.pipeline.listener import Listener
from enrich.suggest import matrices as m
from enrich.suggest.candidates import BATCH
from enrich.suggest.class_statistics import KINDS
from enrich.suggest.features import main_title_in
from enrich.suggest.heading_candidates import (
    MAIN_SIGNALS,
    HeadingCandidates,
    HeadingStatistics,
    count_headings,
)
from enrich.suggest.heading_names import HeadingNames
from enrich.suggest.heading_scheme import NAME_SEPARATOR
from enrich.suggest.model import FEWEST_HITS, Numbered, numbered
from enrich.suggest.prediction import (
    SIMILAR_ENOUGH,
    ProposalOptions,
    TitleInput,
    best_first,
    counted_reason,
    feature_evidence,
    similar_titles,
)
from enrich.suggest.ranker import Ranker, train_ranker
from enrich.suggest.suggestion import Suggestion
from enrich.suggest.training_set import TrainingSet

_TRIED = 30_000  # titles that the ranker learns from
# One similar title may be another book of the same name. Unless a title names the heading, or
# several titles speak for it, the score stays below that from which `derive` applies a heading.
_HIGHEST_ON_THIN_EVIDENCE = 0.79
_ENOUGH_EVIDENCE = 0.25  # two of four titles, or a good quarter of many


@dataclass(frozen=True)
class HeadingModel(Numbered):
    """All that was trained for GND headings. Its `classes` are the headings."""

    names: list[list[str]]  # of each heading, the preferred one first
    statistics: HeadingStatistics
    ranker: Ranker

    @cached_property
    def heading_names(self) -> HeadingNames:
        return HeadingNames(self.names)


def train_heading_model(training_set: TrainingSet, listener: Listener) -> HeadingModel:
    """Counts all titles, then trains the ranker on titles that are each judged by the others.

    Most of those come with only their main title and a place, so the scores hold for such titles.
    """
    examples, targets = training_set.examples, training_set.targets
    tried = examples[:_TRIED]
    listener.stage("Learning GND headings", len(tried))
    feature_numbers = numbered(sorted(set(chain.from_iterable(e.features for e in examples))))
    names = [list(filter(None, target.context.split(NAME_SEPARATOR))) for target in targets]
    heading_names = HeadingNames(names)
    statistics = count_headings(
        m.incidence((example.features for example in examples), feature_numbers),
        m.incidence((e.answers for e in examples), numbered([t.id for t in targets])),
        heading_names.mentioned([example.wording for example in examples]),
        np.array([KINDS.index(feature[0]) for feature in feature_numbers], np.int8),
    )
    signals, outcomes = [], []
    for start in range(0, len(tried), BATCH):
        batch = tried[start : start + BATCH]
        numbers = np.arange(start, start + len(batch))
        texts = [e.wording if e.bare is None else main_title_in(e.wording) for e in batch]
        features = (e.features if e.bare is None else e.bare for e in batch)
        found = HeadingCandidates(
            statistics,
            m.incidence(features, feature_numbers),
            heading_names.matches(texts),
            numbers,
        )
        signals.append(found.signals())
        outcomes.append(m.values_at(statistics.answers, numbers[found.rows], found.headings) > 0)
        listener.advance(len(batch))
    is_right = np.concatenate(outcomes)
    if is_right.sum() < FEWEST_HITS:
        raise training_set.too_little("too few of them share a heading")
    return HeadingModel(
        list(feature_numbers),
        [target[:3] for target in targets],
        [(example.id, example.title) for example in examples],
        names,
        statistics,
        train_ranker(np.concatenate(signals), is_right, MAIN_SIGNALS),
    )


def propose_headings_for(
    model: HeadingModel,
    batch: list[TitleInput],
    present: list[Collection[str]],
    options: ProposalOptions,
) -> list[list[Suggestion]]:
    """Returns each title's suggestions, the best first, but none of those `present` on it."""
    found = HeadingCandidates(
        model.statistics,
        m.incidence((each.features for each in batch), model.feature_numbers),
        model.heading_names.matches([each.wording for each in batch]),
        np.array([model.title_numbers.get(each.id, -1) for each in batch]),
    )
    pairs = zip(found.rows.tolist(), found.headings.tolist(), strict=True)
    new = np.flatnonzero([model.classes[number][0] not in present[row] for row, number in pairs])
    exact = model.ranker.scores(found.signals()[new])
    order, scores = best_first(model, found.rows[new], exact, options)
    chosen = new[order]
    rows, headings = found.rows[chosen], found.headings[chosen]
    evidence = feature_evidence(model, found, rows, headings)
    similar = similar_titles(model.statistics.answers, found.neighbours[rows], headings)
    with_heading, naming = (each[chosen].astype(int) for each in found.name_counts())
    proposals: list[list[Suggestion]] = [[] for _ in batch]
    for pair, (row, number) in enumerate(zip(rows.tolist(), headings.tolist(), strict=True)):
        reasons = []
        if words := model.heading_names.words_for(batch[row].wording, number):
            reasons.append(_name_reason(words, with_heading[pair], naming[pair]))
        reasons.append(counted_reason(evidence[pair], batch[row].features, options.place))
        title, similarity = similar[pair]
        if similarity >= SIMILAR_ENOUGH or (similarity and not any(reasons)):
            identifier, name = model.titles[title]
            reasons.append(f'A similar title has it: "{name}" ({identifier}).')
        score = float(scores[order[pair]])
        if not words and all(each.share < _ENOUGH_EVIDENCE for each in evidence[pair]):
            score = min(score, _HIGHEST_ON_THIN_EVIDENCE)
        if (because := " ".join(filter(None, reasons))) and score >= options.min_score:
            gnd, _, label = model.classes[number]
            proposals[row].append(Suggestion(gnd, gnd, label, score, because))
    return [sorted(found, key=lambda each: -each.score) for found in proposals]


def _name_reason(words: str, with_heading: int, naming: int) -> str:
    others = f"; it is on {with_heading:,} of {naming:,} with such words" if naming else ""
    return f'The title names it ("{words}"){others}.'
