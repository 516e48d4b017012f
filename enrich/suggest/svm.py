"""A linear SVM for each class, which learns only to tell it from the classes that it resembles.

Most titles are so plainly not of a class that they change nothing, and leaving them out is what
makes this quick.
"""

import warnings

import numpy as np
from scipy import sparse

from enrich.suggest.matrices import Array, Matrix

_FEWEST_TITLES = 2
_MOST_CLASSES = 10_000
_MOST_NEGATIVES = 6000
_SMALLEST_WEIGHT = 0.02
_COST = 0.4


def train_svms(vectors: Matrix, answers: Matrix, confusable: Matrix) -> tuple[Matrix, Array]:
    """Trains the SVMs, and returns their weights (features by classes) and biases.

    A class without a model has the bias -1. `confusable` holds, for each title, how much it
    resembles the classes nearest to it.
    """
    from sklearn import config_context
    from sklearn.exceptions import ConvergenceWarning
    from sklearn.svm import LinearSVC

    members, negatives = answers.T.tocsr(), confusable.T.tocsr()
    sizes = np.diff(members.indptr)
    biases = np.full(len(sizes), -1, np.float32)
    vectors = vectors.astype(np.float64)
    nothing = np.zeros(0, np.int32)
    features, classes, weights = [nothing], [nothing], [np.zeros(0, np.float32)]
    svm = LinearSVC(C=_COST, dual=True, tol=0.1, max_iter=20, random_state=0)
    renumbered = np.zeros(vectors.shape[1], np.int32)
    with (
        warnings.catch_warnings(),
        config_context(assume_finite=True, skip_parameter_validation=True),
    ):
        warnings.simplefilter("ignore", ConvergenceWarning)
        for number in np.argsort(-sizes, kind="stable")[:_MOST_CLASSES]:
            if sizes[number] < _FEWEST_TITLES:
                break
            own, near = members[number].indices, negatives[number]
            nearest = near.indices[np.argsort(-near.data, kind="stable")]
            others = nearest[~np.isin(nearest, own)][: _MOST_NEGATIVES + len(own)]
            if not len(others):
                continue
            part = vectors[np.concatenate([own, others])]
            used = _drop_empty_columns(part, renumbered)
            svm.fit(part, np.arange(part.shape[0]) < len(own))
            telling = np.flatnonzero(np.abs(svm.coef_[0]) >= _SMALLEST_WEIGHT)
            features.append(used[telling])
            classes.append(np.full(len(telling), number, np.int32))
            weights.append(svm.coef_[0, telling].astype(np.float32))
            biases[number] = svm.intercept_[0]
    entries = np.concatenate(weights), (np.concatenate(features), np.concatenate(classes))
    return sparse.csr_matrix(entries, shape=(vectors.shape[1], len(sizes))), biases


def _drop_empty_columns(matrix: Matrix, renumbered: Array) -> Array:
    """Returns the former numbers of the columns that stay. `renumbered` is room to work in."""
    is_used = np.zeros(matrix.shape[1], bool)
    is_used[matrix.indices] = True
    used = np.flatnonzero(is_used).astype(np.int32)
    renumbered[used] = np.arange(len(used))
    matrix.indices = renumbered[matrix.indices]
    matrix.resize(matrix.shape[0], max(len(used), 1))
    return used
