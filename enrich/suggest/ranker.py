"""Turns a candidate's signals into the probability that it is right: the second stage."""

import warnings
from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from enrich.suggest.matrices import Array

# With fewer right candidates than this, a network would learn their accidents.
_FEWEST_FOR_NETWORK = 3000
_HIDDEN = (64, 32)
_NETWORKS = 3
# Rates and epochs. The small last steps let a network settle, which its calibration needs.
_SCHEDULE = ((0.002, 6), (0.0002, 2))

Layers = list[tuple[Array, Array]]  # the weights and biases of each


@dataclass(frozen=True)
class Ranker:
    """The mean of a few small networks. One without hidden layers is a logistic regression."""

    networks: list[Layers]

    def scores(self, signals: Array) -> Array:
        """Returns each candidate's probability of being right."""
        odds = [_forward(layers, signals) for layers in self.networks]
        scores: Array = expit(np.mean(odds, axis=0))
        return scores


def train_ranker(signals: Array, is_right: Array, main_signals: int) -> Ranker:
    """Trains networks or, with few examples, a logistic regression.

    The candidates must be those of titles that the first stage has not seen.
    """
    from sklearn.exceptions import ConvergenceWarning

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)
        if min(is_right.sum(), (~is_right).sum()) < _FEWEST_FOR_NETWORK:
            return Ranker([_regression(signals, is_right, main_signals)])
        return Ranker([_network(signals, is_right, seed) for seed in range(_NETWORKS)])


def _network(signals: Array, is_right: Array, seed: int) -> Layers:
    from sklearn.neural_network import MLPClassifier

    mean, spread = signals.mean(axis=0), np.maximum(signals.std(axis=0), 0.02)
    standard, random = (signals - mean) / spread, np.random.RandomState(seed)
    network = MLPClassifier(_HIDDEN, alpha=0.1, batch_size=512, random_state=random)
    for rate, epochs in _SCHEDULE:
        network.set_params(learning_rate_init=rate, max_iter=epochs, warm_start=True)
        network.fit(standard, is_right)
    (weights, biases), *others = zip(network.coefs_, network.intercepts_, strict=True)
    return [(weights / spread[:, None], biases - (mean / spread) @ weights), *others]


def _regression(signals: Array, is_right: Array, main_signals: int) -> Layers:
    from sklearn.linear_model import LogisticRegression

    # Where nearly all candidates are right, it has to be told that one without evidence is not.
    main = signals[:, :main_signals]
    baseless = main[is_right]
    baseless[:, 1::2] -= baseless[:, ::2]
    baseless[:, ::2] = 0
    outcomes = np.append(is_right, np.zeros(len(baseless), bool))
    regression = LogisticRegression().fit(np.vstack([main, baseless]), outcomes)
    weights = np.zeros((signals.shape[1], 1))
    weights[:main_signals] = regression.coef_.T
    return [(weights, regression.intercept_)]


def _forward(layers: Layers, values: Array) -> Array:
    for weights, biases in layers[:-1]:
        values = np.maximum(values @ weights + biases, 0)
    weights, biases = layers[-1]
    odds: Array = (values @ weights + biases).ravel()
    return odds
