"""What the classified titles tell about each class: the first stage of a suggestion."""

from dataclasses import dataclass

import numpy as np

from enrich.suggest import matrices as m
from enrich.suggest.features import VIEWS, WEIGHTS
from enrich.suggest.matrices import Array, Matrix
from enrich.suggest.svm import learn_margins
from enrich.suggest.topics import learn_topics

KINDS = "".join(WEIGHTS)

# A clue leads to at most this many titles or classes, so no title is compared with all others.
_TITLES_OF_A_CLUE = 1000
_CLASSES_OF_A_CLUE = 100
_CONFUSABLE = 150


@dataclass(frozen=True)
class Knowledge:
    kinds: Array  # of each clue, as a place in KINDS
    frequencies: Array  # titles with each clue
    weights: Array  # of each clue; 0 if nothing is known of it
    sizes: Array  # titles of each class
    families: Array  # two rows: a number for each class's parent, and for its grandparent
    answers: Matrix  # titles by classes
    titles: Matrix  # clues by titles
    counts: Matrix  # clues by classes: the titles that have both
    centroids: Matrix  # clues by classes
    captions: Matrix  # clues by classes
    margins: Matrix  # clues by classes
    biases: Array
    companions: Matrix  # classes by classes: the share of the one's titles that have the other
    view_lengths: Array  # views by titles: how much of the title's vector lies in the view
    topic_clues: Array
    clue_points: Array
    topic_classes: Array
    class_points: Array

    def vectors(self, clues: Matrix) -> Matrix:
        return _vectors(clues, self.weights)


def learn_knowledge(
    clues: Matrix, answers: Matrix, captions: Matrix, kinds: Array, families: Array
) -> Knowledge:
    """`clues` and `answers` have a row for each title, and `captions` one for each class."""
    frequencies = np.bincount(clues.indices, minlength=len(kinds)).astype(np.float32)
    in_captions = np.bincount(captions.indices, minlength=len(kinds))
    rarity = 1 + np.log((1 + clues.shape[0]) / (1 + frequencies))
    weights = rarity * np.array(list(WEIGHTS.values()))[kinds] * (frequencies + in_captions > 0)
    vectors = _vectors(clues, weights)
    centroids = m.greatest(m.unit_rows(answers.T.tocsr() @ vectors).T.tocsr(), _CLASSES_OF_A_CLUE)
    margins, biases = learn_margins(
        vectors, answers, m.greatest_of_product(vectors, centroids, _CONFUSABLE)
    )
    caption_weights = weights * np.log1p(captions.shape[0] / np.maximum(in_captions, 1))
    return Knowledge(
        kinds,
        frequencies,
        weights.astype(np.float32),
        m.row_sums(answers.T),
        families,
        answers,
        m.greatest(vectors.T.tocsr(), _TITLES_OF_A_CLUE),
        clues.T.tocsr() @ answers,
        centroids,
        m.greatest(_vectors(captions, caption_weights).T.tocsr(), _CLASSES_OF_A_CLUE),
        margins,
        biases,
        _companions(answers),
        np.sqrt([m.row_sums(in_view(vectors, kinds, view).power(2)) for view in VIEWS]),
        *learn_topics(vectors, answers),
    )


def in_view(vectors: Matrix, kinds: Array, view: str) -> Matrix:
    return m.only(vectors, np.array([kind in view for kind in KINDS])[kinds[vectors.indices]])


def _companions(answers: Matrix) -> Matrix:
    together = answers.T.tocsr() @ answers
    rows = m.row_numbers(together)
    shares = m.with_values(together, together.data / (together.diagonal()[rows] + 2))
    return m.only(shares, rows != together.indices)


def _vectors(clues: Matrix, weights: Array) -> Matrix:
    weighted = m.with_values(clues, weights[clues.indices])
    weighted.eliminate_zeros()
    return m.unit_rows(weighted)
