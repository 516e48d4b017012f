"""Embeds features and classes in one space, so that rare features profit from related ones.

This is a softmax regression of low rank, trained by AdaGrad.
"""

import numpy as np
from scipy import sparse
from scipy.special import log_softmax

from enrich.suggest import matrices as m
from enrich.suggest.matrices import Array, Matrix

LEAST_LOG_PROBABILITY = -20.0  # the logarithm of a probability that is as good as none

_FEWEST_TITLES = 2000
_MOST_CLASSES = 3000
_DIMENSIONS = 192
_EPOCHS, _BATCH = 4, 512
_DROPOUT = 0.3
_FEATURE_RATE, _CLASS_RATE = 0.08, 0.02


def train_topics(vectors: Matrix, answers: Matrix) -> tuple[Array, Array, Array, Array]:
    """Trains the space. Returns the features in it and their points, then the same for classes.

    A class's last coordinate is its bias. In a small catalog nothing takes part.
    """
    sizes = m.row_sums(answers.T)
    is_large = vectors.shape[0] >= _FEWEST_TITLES
    features = np.flatnonzero(np.bincount(vectors.indices) > 1) if is_large else np.arange(0)
    classes = m.fullest(sizes, _MOST_CLASSES * is_large)
    random = np.random.default_rng(0)
    points = np.zeros((len(features), _DIMENSIONS), np.float32)
    weights = random.standard_normal((_DIMENSIONS, len(classes)), np.float32) / _DIMENSIONS**0.5
    biases = np.log(sizes[classes] + 0.5).astype(np.float32) / 2
    if len(features) and len(classes):
        wanted = m.unit_rows(answers[:, classes], 1)
        usable = np.flatnonzero(np.diff(wanted.indptr))
        _train(m.unit_rows(vectors[usable][:, features]), wanted[usable], points, weights, biases)
    return features, points.astype(np.float16), classes, np.vstack([weights, biases])


def topic_fit(vectors: Matrix, points: Array, class_points: Array) -> Array:
    """Returns log probabilities, titles by classes.

    `vectors` has the columns of the features that take part.
    """
    used, compact = _compact(m.unit_rows(vectors))
    odds = (compact @ points[used].astype(np.float32)) @ class_points[:-1] + class_points[-1]
    fit: Array = np.maximum(log_softmax(odds, axis=1), LEAST_LOG_PROBABILITY)
    return fit


def _train(vectors: Matrix, wanted: Matrix, points: Array, weights: Array, biases: Array) -> None:
    random, size = np.random.default_rng(0), vectors.shape[0]
    feature_squares = np.full(len(points), 1e-4, np.float32)
    class_squares = np.full(len(biases), 1e-4, np.float32)
    for epoch in range(_EPOCHS):
        order = random.permutation(size)
        for start in range(0, size, _BATCH):
            batch, right = (each[order[start : start + _BATCH]] for each in (vectors, wanted))
            used, batch = _compact(m.only(batch, random.random(batch.nnz) > _DROPOUT))
            batch.data /= 1 - _DROPOUT
            here = points[used]
            titles = batch @ here
            errors = titles @ weights + biases
            errors -= errors.max(axis=1, keepdims=True)
            # Numbers close to zero would make the processor crawl.
            np.exp(np.maximum(errors, LEAST_LOG_PROBABILITY, out=errors), out=errors)
            errors /= errors.sum(axis=1, keepdims=True)
            errors[m.row_numbers(right), right.indices] -= right.data
            point_gradient, weight_gradient = batch.T @ (errors @ weights.T), titles.T @ errors
            pace = 1 - (epoch * size + start) / (_EPOCHS * size)
            feature_squares[used] += (
                np.einsum("ij,ij->i", point_gradient, point_gradient) / _DIMENSIONS
            )
            class_squares += np.einsum("ij,ij->j", weight_gradient, weight_gradient) / _DIMENSIONS
            point_gradient *= (pace * _FEATURE_RATE / np.sqrt(feature_squares[used]))[:, None]
            points[used] = here - point_gradient
            weights -= weight_gradient * (pace * _CLASS_RATE / np.sqrt(class_squares))


def _compact(matrix: Matrix) -> tuple[Array, Matrix]:
    """The columns that hold anything, and the matrix with only those."""
    used, columns = np.unique(matrix.indices, return_inverse=True)
    shape = matrix.shape[0], len(used)
    return used, sparse.csr_matrix((matrix.data, columns, matrix.indptr), shape=shape)
