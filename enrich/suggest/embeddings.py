"""Predicts classes from the embedding that a language model gives a title."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.special import log_softmax

from enrich.suggest import matrices as m
from enrich.suggest.matrices import Array, Matrix
from enrich.suggest.topics import LEAST_LOG_PROBABILITY

LEAST_KEPT = (
    LEAST_LOG_PROBABILITY / 2
)  # the logarithm of the smallest chance that `probabilities` gives

_MOST_CLASSES = 10_000
_TITLES_OF_A_CLASS = 1000  # so that no title is compared with all others
_EPOCHS, _BATCH, _FEWEST_STEPS = 5, 512, 50
_RATE = 0.25


@dataclass(frozen=True)
class EmbeddingClassifier:
    """A softmax regression and a nearest-neighbour search over titles' embeddings."""

    mean: Array  # what all titles have in common
    points: Array  # of the titles trained on
    members: Matrix  # classes by titles
    classes: Array  # those that have axes
    weights: Array  # of a softmax regression; the last row holds the biases

    @cached_property
    def _exact_points(self) -> Array:
        return self.points.astype(np.float32)

    def probabilities(self, vectors: Array) -> Matrix:
        """Returns probabilities, titles by classes. A title without wording has none."""
        points = _points(vectors, self.mean)
        fit = log_softmax(points @ self.weights[:-1] + self.weights[-1], axis=1)
        rows, columns = np.nonzero((fit > LEAST_KEPT) & _has_wording(points)[:, None])
        entries = np.exp(fit[rows, columns]), (rows, self.classes[columns])
        return sparse.csr_matrix(entries, shape=(len(points), self.members.shape[0]))

    def closest(self, vectors: Array, rows: Array, classes: Array) -> tuple[Array, Array]:
        """Finds, for each pair of a title and a class, the closest title there and its cosine."""
        points = _points(vectors, self.mean)
        titles, closeness = np.zeros(len(rows), np.int32), np.zeros(len(rows), np.float32)
        for number in np.unique(classes):
            start, end = self.members.indptr[number : number + 2]
            members = self.members.indices[start:end][:_TITLES_OF_A_CLASS]
            if len(members):
                pairs = np.flatnonzero(classes == number)
                cosines = points[rows[pairs]] @ self._exact_points[members].T
                titles[pairs] = members[cosines.argmax(axis=1)]
                closeness[pairs] = np.maximum(cosines.max(axis=1), 0)
        return titles, closeness


class EmbeddedTitles(NamedTuple):
    """The embeddings of the titles that are asked about, with the classifier for them."""

    classifier: EmbeddingClassifier
    vectors: Array


def train_embedding_classifier(vectors: Array, answers: Matrix) -> EmbeddingClassifier:
    """Trains the classifier. `vectors` and `answers` have a row for each title."""
    has_wording = _has_wording(vectors)
    mean = vectors.sum(axis=0, dtype=np.float32) / max(int(has_wording.sum()), 1)
    points, sizes = _points(vectors, mean), m.row_sums(answers.T)
    classes = m.fullest(sizes, _MOST_CLASSES)
    biases = np.log(sizes[classes] + 0.5).astype(np.float32)
    wanted = m.unit_rows(answers[:, classes], 1)
    usable = np.flatnonzero(has_wording & (np.diff(wanted.indptr) > 0))
    weights = np.vstack([_train(points[usable], wanted[usable], biases), biases])
    return EmbeddingClassifier(mean, points.astype(np.float16), answers.T.tocsr(), classes, weights)


def _train(points: Array, wanted: Matrix, biases: Array) -> Array:
    """Fits the regression's weights.

    By AdaGrad. scikit-learn's solvers would hold a number for every title and class.
    """
    weights = np.zeros((points.shape[1], len(biases)), np.float32)
    class_squares = np.full(len(biases), 1e-4, np.float32)
    random, starts = np.random.default_rng(0), range(0, len(points), _BATCH)
    for _ in range(max(_EPOCHS, _FEWEST_STEPS // max(len(starts), 1))):
        order = random.permutation(len(points))
        for start in starts:
            chosen = order[start : start + _BATCH]
            batch, right = points[chosen], wanted[chosen]
            errors = np.exp(
                np.maximum(log_softmax(batch @ weights + biases, axis=1), LEAST_LOG_PROBABILITY)
            )
            errors[m.row_numbers(right), right.indices] -= right.data
            gradient = batch.T @ errors
            class_squares += np.mean(gradient**2, axis=0)
            weights -= gradient * (_RATE / np.sqrt(class_squares))
    return weights


def _has_wording(vectors: Array) -> Array:
    return np.asarray(vectors.any(axis=1))


def _points(vectors: Array, mean: Array) -> Array:
    points = (vectors.astype(np.float32) - mean) * _has_wording(vectors)[:, None]
    points /= np.maximum(np.linalg.norm(points, axis=1, keepdims=True), 1e-3)
    return np.asarray(points)
