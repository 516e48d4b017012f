"""Applies a model to a batch of titles, and puts the evidence for each proposal into words."""

from typing import NamedTuple

import numpy as np

from enrich.suggest import features as kind
from enrich.suggest import matrices as m
from enrich.suggest.candidates import Candidates
from enrich.suggest.embeddings import EmbeddedTitles
from enrich.suggest.features import Features
from enrich.suggest.heading_candidates import HeadingCandidates
from enrich.suggest.language_model import LanguageModel
from enrich.suggest.matrices import Array, Matrix
from enrich.suggest.model import Model, Numbered
from enrich.suggest.suggestion import Suggestion

_PHRASES = {
    kind.HEADING: 'with the heading "{}"',
    kind.DDC: "with {}",
    kind.RVK: "with {}",
    kind.CLASS: "with {}",
    kind.WORD: 'with the word "{}"',
    kind.PAIR: 'with the words "{}"',
    kind.STEM: 'with a word like "{}"',
    kind.AGENT: 'by "{}"',
    kind.SERIES: 'in the series or work "{}"',
    kind.PUBLISHER: 'from the publisher "{}"',
}
# Of equally good evidence, a librarian would rather read of a heading than of part of a word.
_APPEAL = {kind.HEADING: 1.5, kind.PAIR: 0.6, kind.STEM: 0.4, kind.PUBLISHER: 0.3}
_WORDY = kind.HEADING + kind.WORD + kind.PAIR + kind.STEM
_MOST_EVIDENCE = 3
SIMILAR_ENOUGH = 0.25
_CLOSE_EMBEDDING = 0.5
_LOWEST_SCORE = 0.0001
_WORTH_A_LOOK = 0.02


class _FeatureEvidence(NamedTuple):
    strength: float
    key: str
    here: int
    in_all: int
    share: float  # of those titles, lowered where they are few


class TitleInput(NamedTuple):
    """What the model is given of one title."""

    id: str  # of the title
    features: Features
    wording: str


class ProposalOptions(NamedTuple):
    """How many suggestions a title gets, and how their reasons are worded."""

    limit: int
    min_score: float
    place: str  # how a reason begins: "In this class"


def propose_batch(
    model: Model, batch: list[TitleInput], options: ProposalOptions, encoder: LanguageModel | None
) -> list[list[Suggestion]]:
    """Returns the suggestions for each title of the batch, the best first."""
    numbers = np.array([model.title_numbers.get(each.id, -1) for each in batch])
    proposals: dict[int, list[Suggestion]] = {}
    for seen in (False, True):
        places = np.flatnonzero((numbers >= 0) == seen).tolist()
        if places:
            features, embedded = [batch[place].features for place in places], None
            if encoder and model.embedding_classifier and not seen:
                embeddings = encoder.embed([batch[place].wording for place in places])
                embedded = EmbeddedTitles(model.embedding_classifier, embeddings.vectors)
            found = _propose(model, features, numbers[places] if seen else None, embedded, options)
            proposals.update(zip(places, found, strict=True))
    return [proposals[place] for place in range(len(batch))]


def _propose(
    model: Model,
    batch: list[Features],
    training_rows: Array | None,
    embedded: EmbeddedTitles | None,
    options: ProposalOptions,
) -> list[list[Suggestion]]:
    found = Candidates(
        model.statistics, m.incidence(batch, model.feature_numbers), training_rows, embedded
    )
    ranker = model.for_unseen if training_rows is None else model.for_seen
    order, scores = best_first(model, found.rows, ranker.scores(found.signals()), options)
    rows, classes = found.rows[order], found.classes[order]
    evidence = feature_evidence(model, found, rows, classes)
    in_caption = _caption_features(model, found.vectors[rows], classes)
    similar = similar_titles(model.statistics.answers, found.neighbours[rows], classes)
    closest, closeness = (each[order] for each in found.closest_by_embedding)
    proposals: list[list[Suggestion]] = [[] for _ in batch]
    for pair, (row, number) in enumerate(zip(rows.tolist(), classes.tolist(), strict=True)):
        reasons = [
            counted_reason(evidence[pair], batch[row], options.place),
            _caption_reason(in_caption[pair], batch[row]),
        ]
        title, similarity = similar[pair]
        if similarity < SIMILAR_ENOUGH and closeness[pair] >= _CLOSE_EMBEDDING:
            identifier, name = model.titles[closest[pair]]
            reasons.append(
                f'The language model finds it close to a title here: "{name}" ({identifier}).'
            )
        elif similarity >= SIMILAR_ENOUGH or (similarity and not any(reasons)):
            identifier, name = model.titles[title]
            reasons.append(f'A similar title that is classed here: "{name}" ({identifier}).')
        # What cannot be explained is not proposed.
        if because := " ".join(filter(None, reasons)):
            score = float(scores[order[pair]])
            identifier, notation, label = model.classes[number]
            proposals[row].append(Suggestion(identifier, notation, label, score, because))
    return proposals


def best_first(
    model: Numbered, rows: Array, probabilities: Array, options: ProposalOptions
) -> tuple[Array, Array]:
    """Returns the numbers of the candidates to propose, in order, and the scores of all."""
    exact = probabilities.astype(float)
    places = m.ranks(rows, exact)
    highest = 1 - len(model.titles) ** -0.5  # a few titles cannot vouch for certainty
    scores = np.round(np.clip(exact, _LOWEST_SCORE, highest), 4)
    is_wanted = (places < options.limit) & (scores >= options.min_score)
    is_wanted &= (places == 0) | (scores >= _WORTH_A_LOOK)
    order = np.lexsort((places, rows))
    return order[is_wanted[order]], scores


def feature_evidence(
    model: Numbered, found: Candidates | HeadingCandidates, rows: Array, classes: Array
) -> list[list[_FeatureEvidence]]:
    """For each proposal, the title's features that occur with the class, the strongest first."""
    features = found.vectors[rows]
    pairs = m.row_numbers(features)
    here, in_all = found.counts(rows[pairs], features.indices, classes[pairs])
    shares = here / (in_all + 4)
    best = np.flatnonzero((here > 0) & (m.ranks(pairs, shares) < 8 * _MOST_EVIDENCE))
    evidence: list[list[_FeatureEvidence]] = [[] for _ in classes]
    columns = (each[best].tolist() for each in (pairs, features.indices, shares, here, in_all))
    for pair, feature, share, with_class, with_feature in zip(*columns, strict=True):
        key = model.features[feature]
        if key[0] in _PHRASES:
            strength = share * _APPEAL.get(key[0], 1)
            evidence[pair].append(
                _FeatureEvidence(strength, key, int(with_class), int(with_feature), share)
            )
    return [sorted(each, reverse=True) for each in evidence]


def counted_reason(evidence: list[_FeatureEvidence], features: Features, place: str) -> str:
    """Words the strongest evidence, each topic once."""
    parts: list[str] = []
    said: set[str] = set()
    for item in evidence:
        if len(parts) == _MOST_EVIDENCE or item.strength < evidence[0].strength / 3:
            break
        letter, text = item.key[0], features[item.key]
        topics = set(text.casefold().split()) if letter in _WORDY else {letter}
        if said.isdisjoint(topics):
            said |= topics
            noun = "" if parts else " titles" if item.in_all > 1 else " title"
            parts.append(f"{item.here:,} of {item.in_all:,}{noun} {_PHRASES[letter].format(text)}")
    return f"{place}: {'; '.join(parts)}." if parts else ""


def _caption_features(model: Model, features: Matrix, classes: Array) -> list[str | None]:
    """Finds, for each proposal, the title's most telling feature in the class's caption."""
    pairs = m.row_numbers(features)
    weights = m.values_at(model.statistics.captions, features.indices, classes[pairs])
    keys: list[str | None] = [None] * len(classes)
    for at in np.flatnonzero((weights > 0) & (m.ranks(pairs, weights) == 0)):
        keys[pairs[at]] = model.features[features.indices[at]]
    return keys


def _caption_reason(key: str | None, features: Features) -> str:
    if key is None:
        return ""
    if key[0] == kind.HEADING:
        return f'The position has the heading "{features[key]}" too.'
    return f'"{features[key]}" fits the caption here or above.'


def similar_titles(answers: Matrix, neighbours: Matrix, classes: Array) -> list[tuple[int, float]]:
    """For each proposal, the most similar title that has the class, and how similar it is."""
    pairs = m.row_numbers(neighbours)
    has_class = m.values_at(answers, neighbours.indices, classes[pairs])
    similarities = neighbours.data * has_class
    found = [(0, 0.0)] * len(classes)
    for at in np.flatnonzero(m.ranks(pairs, similarities) == 0):
        found[pairs[at]] = int(neighbours.indices[at]), float(similarities[at])
    return found
