"""Which classes go with a title's meaning, as a language model has read it."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.special import log_softmax

from enrich.suggest import matrices as m
from enrich.suggest.matrices import Array, Matrix
from enrich.suggest.topics import LEAST

LEAST_KEPT = LEAST / 2  # the logarithm of the smallest chance that `chances` gives

_MOST_CLASSES = 10_000
_TITLES_OF_A_CLASS = 1000  # so that no title is compared with all others
_EPOCHS, _BATCH, _FEWEST_STEPS = 5, 512, 50
_RATE = 0.25


@dataclass(frozen=True)
class Meanings:
    middle: Array  # what all titles have in common
    points: Array  # of the titles learnt from
    members: Matrix  # classes by titles
    classes: Array  # those that have axes
    axes: Array  # of a softmax regression; the last row holds the biases

    @cached_property
    def _exact_points(self) -> Array:
        return self.points.astype(np.float32)

    def chances(self, vectors: Array) -> Matrix:
        """Titles by classes. A title without wording has none."""
        points = _points(vectors, self.middle)
        fit = log_softmax(points @ self.axes[:-1] + self.axes[-1], axis=1)
        rows, columns = np.nonzero((fit > LEAST_KEPT) & _has_wording(points)[:, None])
        entries = np.exp(fit[rows, columns]), (rows, self.classes[columns])
        return sparse.csr_matrix(entries, shape=(len(points), self.members.shape[0]))

    def closest(self, vectors: Array, rows: Array, classes: Array) -> tuple[Array, Array]:
        """For each pair of a title and a class: the closest title there, and how close it is."""
        points = _points(vectors, self.middle)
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


class Meant(NamedTuple):
    """The vectors of the titles that are asked about, and what is known of meanings."""

    meanings: Meanings
    vectors: Array


def learn_meanings(vectors: Array, answers: Matrix) -> Meanings:
    """`vectors` and `answers` have a row for each title."""
    has_wording = _has_wording(vectors)
    middle = vectors.sum(axis=0, dtype=np.float32) / max(int(has_wording.sum()), 1)
    points, sizes = _points(vectors, middle), m.row_sums(answers.T)
    classes = m.fullest(sizes, _MOST_CLASSES)
    biases = np.log(sizes[classes] + 0.5).astype(np.float32)
    wanted = m.unit_rows(answers[:, classes], 1)
    usable = np.flatnonzero(has_wording & (np.diff(wanted.indptr) > 0))
    axes = np.vstack([_train(points[usable], wanted[usable], biases), biases])
    return Meanings(middle, points.astype(np.float16), answers.T.tocsr(), classes, axes)


def _train(points: Array, wanted: Matrix, biases: Array) -> Array:
    """By AdaGrad. scikit-learn's solvers would hold a number for every title and class."""
    axes = np.zeros((points.shape[1], len(biases)), np.float32)
    turned = np.full(len(biases), 1e-4, np.float32)
    random, starts = np.random.default_rng(0), range(0, len(points), _BATCH)
    for _ in range(max(_EPOCHS, _FEWEST_STEPS // max(len(starts), 1))):
        order = random.permutation(len(points))
        for start in starts:
            chosen = order[start : start + _BATCH]
            batch, right = points[chosen], wanted[chosen]
            errors = np.exp(np.maximum(log_softmax(batch @ axes + biases, axis=1), LEAST))
            errors[m.row_numbers(right), right.indices] -= right.data
            slope = batch.T @ errors
            turned += np.mean(slope**2, axis=0)
            axes -= slope * (_RATE / np.sqrt(turned))
    return axes


def _has_wording(vectors: Array) -> Array:
    return np.asarray(vectors.any(axis=1))


def _points(vectors: Array, middle: Array) -> Array:
    points = (vectors.astype(np.float32) - middle) * _has_wording(vectors)[:, None]
    points /= np.maximum(np.linalg.norm(points, axis=1, keepdims=True), 1e-3)
    return np.asarray(points)
