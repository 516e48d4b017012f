"""What the classified titles tell about each class: the first stage of a suggestion."""

from dataclasses import dataclass

import numpy as np

from enrich.suggest import matrices as m
from enrich.suggest.features import VIEWS, WEIGHTS
from enrich.suggest.matrices import Array, Matrix
from enrich.suggest.svm import train_svms
from enrich.suggest.topics import train_topics

KINDS = "".join(WEIGHTS)

# A feature leads to at most this many titles or classes, so no title is compared with all others.
_TITLES_OF_A_FEATURE = 1000
_CLASSES_OF_A_FEATURE = 100
_CONFUSABLE = 150


@dataclass(frozen=True)
class ClassStatistics:
    """The counts, centroids and linear models that relate features to classes."""

    kinds: Array  # of each feature, as a place in KINDS
    frequencies: Array  # titles with each feature
    weights: Array  # of each feature; 0 if nothing is known of it
    sizes: Array  # titles of each class
    families: Array  # two rows: a number for each class's parent, and for its grandparent
    answers: Matrix  # titles by classes
    titles: Matrix  # features by titles
    counts: Matrix  # features by classes: the titles that have both
    centroids: Matrix  # features by classes
    captions: Matrix  # features by classes
    margins: Matrix  # features by classes
    biases: Array
    cooccurrence: Matrix  # classes by classes: the share of the one's titles that have the other
    view_lengths: Array  # views by titles: how much of the title's vector lies in the view
    topic_features: Array
    feature_points: Array
    topic_classes: Array
    class_points: Array

    def vectors(self, features: Matrix) -> Matrix:
        """Weights the features of titles by TF-IDF, as rows of unit length."""
        return weighted_vectors(features, self.weights)


def train_class_statistics(
    features: Matrix, answers: Matrix, captions: Matrix, kinds: Array, families: Array
) -> ClassStatistics:
    """Counts features by class, and trains the SVMs and the topic model.

    `features` and `answers` have a row for each title, and `captions` one for each class.
    """
    frequencies = np.bincount(features.indices, minlength=len(kinds)).astype(np.float32)
    in_captions = np.bincount(captions.indices, minlength=len(kinds))
    rarity = 1 + np.log((1 + features.shape[0]) / (1 + frequencies))
    weights = rarity * np.array(list(WEIGHTS.values()))[kinds] * (frequencies + in_captions > 0)
    vectors = weighted_vectors(features, weights)
    centroids = m.greatest(
        m.unit_rows(answers.T.tocsr() @ vectors).T.tocsr(), _CLASSES_OF_A_FEATURE
    )
    margins, biases = train_svms(
        vectors, answers, m.greatest_of_product(vectors, centroids, _CONFUSABLE)
    )
    caption_weights = weights * np.log1p(captions.shape[0] / np.maximum(in_captions, 1))
    return ClassStatistics(
        kinds,
        frequencies,
        weights.astype(np.float32),
        m.row_sums(answers.T),
        families,
        answers,
        m.greatest(vectors.T.tocsr(), _TITLES_OF_A_FEATURE),
        features.T.tocsr() @ answers,
        centroids,
        m.greatest(weighted_vectors(captions, caption_weights).T.tocsr(), _CLASSES_OF_A_FEATURE),
        margins,
        biases,
        _cooccurrence(answers),
        np.sqrt([m.row_sums(in_view(vectors, kinds, view).power(2)) for view in VIEWS]),
        *train_topics(vectors, answers),
    )


def in_view(vectors: Matrix, kinds: Array, view: str) -> Matrix:
    """Keeps only the features whose kinds belong to the view."""
    return m.only(vectors, np.array([kind in view for kind in KINDS])[kinds[vectors.indices]])


def _cooccurrence(answers: Matrix) -> Matrix:
    together = answers.T.tocsr() @ answers
    rows = m.row_numbers(together)
    shares = m.with_values(together, together.data / (together.diagonal()[rows] + 2))
    return m.only(shares, rows != together.indices)


def weighted_vectors(features: Matrix, weights: Array) -> Matrix:
    weighted = m.with_values(features, weights[features.indices])
    weighted.eliminate_zeros()
    return m.unit_rows(weighted)
