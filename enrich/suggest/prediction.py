"""Applies a model to a batch of titles, and puts the grounds for each proposal into words."""

from typing import NamedTuple

import numpy as np

from enrich.suggest import features as kind
from enrich.suggest import matrices as m
from enrich.suggest.candidates import Candidates
from enrich.suggest.embeddings import Meant
from enrich.suggest.features import Clues
from enrich.suggest.language_model import LanguageModel
from enrich.suggest.matrices import Array, Matrix
from enrich.suggest.model import Model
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
# Of equally good grounds, a librarian would rather read of a heading than of part of a word.
_APPEAL = {kind.HEADING: 1.5, kind.PAIR: 0.6, kind.STEM: 0.4, kind.PUBLISHER: 0.3}
_WORDY = kind.HEADING + kind.WORD + kind.PAIR + kind.STEM
_MOST_GROUNDS = 3
_SIMILAR_ENOUGH = 0.25
_CLOSE_IN_MEANING = 0.5
_LOWEST_SCORE = 0.0001
_WORTH_A_LOOK = 0.02


class _Ground(NamedTuple):
    strength: float
    key: str
    here: int
    in_all: int


class Question(NamedTuple):
    id: str  # of the title
    clues: Clues
    wording: str


class Wishes(NamedTuple):
    limit: int
    min_score: float
    place: str  # how a reason begins: "In this class"


def propose_batch(
    model: Model, batch: list[Question], wishes: Wishes, reader: LanguageModel | None
) -> list[list[Suggestion]]:
    numbers = np.array([model.title_numbers.get(each.id, -1) for each in batch])
    proposals: dict[int, list[Suggestion]] = {}
    for learnt in (False, True):
        places = np.flatnonzero((numbers >= 0) == learnt).tolist()
        if places:
            clues, meant = [batch[place].clues for place in places], None
            if reader and model.meanings and not learnt:
                readings = reader.read([batch[place].wording for place in places])
                meant = Meant(model.meanings, readings.vectors)
            found = _propose(model, clues, numbers[places] if learnt else None, meant, wishes)
            proposals.update(zip(places, found, strict=True))
    return [proposals[place] for place in range(len(batch))]


def _propose(
    model: Model, batch: list[Clues], themselves: Array | None, meant: Meant | None, wishes: Wishes
) -> list[list[Suggestion]]:
    found = Candidates(model.knowledge, m.incidence(batch, model.clue_numbers), themselves, meant)
    ranker = model.for_new if themselves is None else model.for_learnt
    exact = ranker.scores(found.signals()).astype(float)
    places = m.ranks(found.rows, exact)
    highest = 1 - len(model.titles) ** -0.5  # a few titles cannot vouch for certainty
    scores = np.round(np.clip(exact, _LOWEST_SCORE, highest), 4)
    is_wanted = (places < wishes.limit) & (scores >= wishes.min_score)
    is_wanted &= (places == 0) | (scores >= _WORTH_A_LOOK)
    order = np.lexsort((places, found.rows))
    order = order[is_wanted[order]]
    rows, classes = found.rows[order], found.classes[order]
    grounds = _grounds(model, found, rows, classes)
    in_caption = _caption_clues(model, found.vectors[rows], classes)
    similar = _similar_titles(model, found.neighbours[rows], classes)
    closest, closeness = (each[order] for each in found.closest_in_meaning)
    proposals: list[list[Suggestion]] = [[] for _ in batch]
    for pair, (row, number) in enumerate(zip(rows.tolist(), classes.tolist(), strict=True)):
        reasons = [
            _counted(grounds[pair], batch[row], wishes.place),
            _caption_reason(in_caption[pair], batch[row]),
        ]
        title, similarity = similar[pair]
        if similarity < _SIMILAR_ENOUGH and closeness[pair] >= _CLOSE_IN_MEANING:
            identifier, name = model.titles[closest[pair]]
            reasons.append(
                f'The language model finds it close to a title here: "{name}" ({identifier}).'
            )
        elif similarity >= _SIMILAR_ENOUGH or (similarity and not any(reasons)):
            identifier, name = model.titles[title]
            reasons.append(f'A similar title that is classed here: "{name}" ({identifier}).')
        # What cannot be explained is not proposed.
        if because := " ".join(filter(None, reasons)):
            score = float(scores[order[pair]])
            identifier, notation, label = model.classes[number]
            proposals[row].append(Suggestion(identifier, notation, label, score, because))
    return proposals


def _grounds(model: Model, found: Candidates, rows: Array, classes: Array) -> list[list[_Ground]]:
    """For each proposal, the title's clues that occur with the class, the strongest first."""
    clues = found.vectors[rows]
    pairs = m.row_numbers(clues)
    here, in_all = found.counts(rows[pairs], clues.indices, classes[pairs])
    shares = here / (in_all + 4)
    best = np.flatnonzero((here > 0) & (m.ranks(pairs, shares) < 8 * _MOST_GROUNDS))
    grounds: list[list[_Ground]] = [[] for _ in classes]
    columns = (each[best].tolist() for each in (pairs, clues.indices, shares, here, in_all))
    for pair, clue, share, with_class, with_clue in zip(*columns, strict=True):
        key = model.clues[clue]
        if key[0] in _PHRASES:
            strength = share * _APPEAL.get(key[0], 1)
            grounds[pair].append(_Ground(strength, key, int(with_class), int(with_clue)))
    return [sorted(each, reverse=True) for each in grounds]


def _counted(grounds: list[_Ground], clues: Clues, place: str) -> str:
    parts: list[str] = []
    said: set[str] = set()
    for ground in grounds:
        if len(parts) == _MOST_GROUNDS or ground.strength < grounds[0].strength / 3:
            break
        letter, text = ground.key[0], clues[ground.key]
        topics = set(text.casefold().split()) if letter in _WORDY else {letter}
        if said.isdisjoint(topics):
            said |= topics
            noun = "" if parts else " titles" if ground.in_all > 1 else " title"
            parts.append(
                f"{ground.here:,} of {ground.in_all:,}{noun} {_PHRASES[letter].format(text)}"
            )
    return f"{place}: {'; '.join(parts)}." if parts else ""


def _caption_clues(model: Model, clues: Matrix, classes: Array) -> list[str | None]:
    """For each proposal, the most telling clue that the title shares with the class's caption."""
    pairs = m.row_numbers(clues)
    weights = m.values_at(model.knowledge.captions, clues.indices, classes[pairs])
    keys: list[str | None] = [None] * len(classes)
    for at in np.flatnonzero((weights > 0) & (m.ranks(pairs, weights) == 0)):
        keys[pairs[at]] = model.clues[clues.indices[at]]
    return keys


def _caption_reason(key: str | None, clues: Clues) -> str:
    if key is None:
        return ""
    if key[0] == kind.HEADING:
        return f'The position has the heading "{clues[key]}" too.'
    return f'"{clues[key]}" fits the caption here or above.'


def _similar_titles(model: Model, neighbours: Matrix, classes: Array) -> list[tuple[int, float]]:
    """For each proposal, the most similar title that has the class, and how similar it is."""
    pairs = m.row_numbers(neighbours)
    has_class = m.values_at(model.knowledge.answers, neighbours.indices, classes[pairs])
    similarities = neighbours.data * has_class
    found = [(0, 0.0)] * len(classes)
    for at in np.flatnonzero(m.ranks(pairs, similarities) == 0):
        found[pairs[at]] = int(neighbours.indices[at]), float(similarities[at])
    return found
