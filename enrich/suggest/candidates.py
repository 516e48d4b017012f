"""Selects the candidate classes for some titles, and computes the signals that rank them."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from scipy import sparse

from enrich.suggest import matrices as m
from enrich.suggest.class_statistics import KINDS, ClassStatistics, in_view
from enrich.suggest.embeddings import LEAST_KEPT, EmbeddedTitles
from enrich.suggest.features import INCIDENTAL, VIEWS
from enrich.suggest.matrices import Array, Matrix
from enrich.suggest.topics import LEAST_LOG_PROBABILITY, topic_fit

BATCH = 500  # titles

_NEIGHBOURS, _NEIGHBOURS_IN_VIEW = 50, 30
_FROM_NEIGHBOURS, _FROM_CENTROIDS, _FROM_CAPTIONS, _FROM_EMBEDDINGS = 20, 20, 5, 8
_KEPT = 16
_IS_TELLING = np.array([kind not in INCIDENTAL for kind in KINDS])


def main_signals(*, with_embeddings: bool) -> int:
    """Returns how many of the first signals a small catalog's ranker uses.

    They come in pairs: a value that is about 0 without evidence, and how far it is behind that of
    the title's best candidate.
    """
    return 16 if with_embeddings else 12


class Candidates:
    """Pairs of a title (`rows`, ascending) and a class (`classes`).

    Titles that were trained on come with their numbers, `training_rows`. Their own classes must not
    count, so they are taken out of the counts and neighbours, and what was trained is not asked.
    """

    def __init__(
        self,
        statistics: ClassStatistics,
        features: Matrix,
        training_rows: Array | None = None,
        embedded: EmbeddedTitles | None = None,
    ) -> None:
        self._stats = stats = statistics
        self._training_rows, self._embedded = training_rows, embedded
        self.vectors = vectors = self._vectors_with_evidence(features)
        self.neighbours = self._nearest(vectors, _NEIGHBOURS)
        self._votes = self._votes_with(3)
        asked = vectors if training_rows is None else sparse.csr_matrix(vectors.shape, dtype="f")
        self._centroids = m.greatest_of_product(asked, stats.centroids, 2 * _FROM_CENTROIDS)
        self._captions = m.greatest_of_product(vectors, stats.captions, 10 * _FROM_CAPTIONS)
        pool = m.greatest(self._votes, _FROM_NEIGHBOURS)
        pool += m.greatest(self._centroids, _FROM_CENTROIDS)
        pool += m.greatest(self._captions, _FROM_CAPTIONS)
        if embedded:
            self._probabilities = embedded.classifier.probabilities(embedded.vectors)
            pool += m.greatest(self._probabilities, _FROM_EMBEDDINGS)
        pool.sort_indices()
        self.rows, self.classes = m.row_numbers(pool), pool.indices
        margins = self._at(asked @ stats.margins) + self._biases()
        first_score = margins + self._at(self._votes) + self._at(self._centroids) + self.caption_fit
        if embedded:
            first_score += self._embedding_fit()
        kept = m.ranks(self.rows, first_score) < _KEPT
        self.rows, self.classes = self.rows[kept], self.classes[kept]
        self._margins, self._first_score = margins[kept], first_score[kept]

    def counts(self, rows: Array, features: Array, classes: Array) -> tuple[Array, Array]:
        """Counts the other titles that have each feature and class, and those with the feature."""
        stats = self._stats
        here, in_all = m.values_at(stats.counts, features, classes), stats.frequencies[features]
        if self._training_rows is None:
            return here, in_all
        own = self._was_counted(rows, features)
        return np.maximum(here - own * self._is_own(rows, classes), 0), in_all - own

    def _was_counted(self, rows: Array, features: Array) -> Array:
        """Tells whether each title's feature is in the training counts.

        The record may have changed since. Only a rare feature's titles are all listed.
        """
        stats = self._stats
        if self._training_rows is None:
            return np.zeros(len(rows), bool)
        is_listed = m.values_at(stats.titles, features, self._training_rows[rows]) > 0
        counted: Array = is_listed | (
            stats.frequencies[features] > np.diff(stats.titles.indptr)[features]
        )
        return counted

    def _is_own(self, rows: Array, classes: Array) -> Array:
        if self._training_rows is None:
            return np.zeros(len(rows), np.float32)
        return m.values_at(self._stats.answers, self._training_rows[rows], classes)

    def _biases(self) -> Array:
        biases: Array = self._stats.biases[self.classes] + 1
        return biases if self._training_rows is None else np.zeros_like(biases)

    def _vectors_with_evidence(self, features: Matrix) -> Matrix:
        stats, rows = self._stats, m.row_numbers(features)
        others = stats.frequencies[features.indices] - self._was_counted(rows, features.indices)
        is_known = (others > 0) | (np.diff(stats.captions.indptr)[features.indices] > 0)
        is_evidence = is_known & _IS_TELLING[stats.kinds[features.indices]]
        has_evidence = np.bincount(rows, is_evidence, features.shape[0]) > 0
        return stats.vectors(m.only(features, is_known & has_evidence[rows]))

    def _nearest(self, vectors: Matrix, count: int, lengths: Array | None = None) -> Matrix:
        found = m.greatest_of_product(vectors, self._stats.titles, count, lengths)
        if self._training_rows is None:
            return found
        return m.only(found, found.indices != self._training_rows[m.row_numbers(found)])

    @property
    def caption_fit(self) -> Array:
        """How similar each pair's title is to its class's caption."""
        return self._at(self._captions)

    @cached_property
    def closest_by_embedding(self) -> tuple[Array, Array]:
        """The closest title of each class, and how close it is; 0 without a language model."""
        if not self._embedded:
            return np.zeros(len(self.rows), np.int32), np.zeros(len(self.rows))
        return self._embedded.classifier.closest(self._embedded.vectors, self.rows, self.classes)

    def _embedding_fit(self) -> Array:
        fit: Array = np.sqrt(self._at(self._probabilities))
        return fit

    def signals(self) -> Array:
        """Returns the ranker's input: a row for each pair, and a column for each signal."""
        return np.column_stack(list(self._signals())).astype(np.float32)

    def _signals(self) -> Iterator[Array]:
        stats, rows = self._stats, self.rows
        main = self._at(self._votes), self._nearest_of_class, self._at(self._centroids)
        by_embedding = (
            (self._embedding_fit(), self.closest_by_embedding[1]) if self._embedded else ()
        )
        for values in (*main, self.caption_fit, self._margins, self._first_score, *by_embedding):
            yield values
            yield values - self._best_of_title(values)
        yield np.log1p(m.ranks(rows, self._first_score))
        yield np.sqrt(self._at(self._votes_with(1)))
        yield self._at(self._votes_with(8))
        yield np.log1p(stats.sizes[self.classes] - self._is_own(rows, self.classes))
        yield self._biases()
        yield (m.row_sums(self.neighbours) / _NEIGHBOURS)[rows]
        yield m.row_sums(self._votes)[rows]  # how many classes such titles have
        yield from self._family_signals()
        yield from self._feature_signals()
        yield from self._view_signals()
        yield from self._topic_signals()
        if self._embedded:
            fit = np.log(self._at(self._probabilities) + np.exp(LEAST_KEPT))
            yield from (fit, fit - self._best_of_title(fit))

    def _view_signals(self) -> Iterator[Array]:
        stats = self._stats
        for view, lengths in zip(VIEWS, stats.view_lengths, strict=True):
            vectors = m.unit_rows(in_view(self.vectors, stats.kinds, view))
            nearest = self._nearest(vectors, _NEIGHBOURS_IN_VIEW, lengths)
            yield self._at(m.unit_rows(nearest.power(4), 1) @ stats.answers)
            yield np.log1p(self._at(nearest.power(8) @ stats.answers))

    def _topic_signals(self) -> Iterator[Array]:
        """The fit in the space of topics, and how often the class goes with those that fit."""
        stats, rows = self._stats, self.rows
        fit = np.full(len(rows), LEAST_LOG_PROBABILITY, np.float32)
        if self._training_rows is None and len(stats.topic_classes):
            vectors = self.vectors[:, stats.topic_features]
            fits = topic_fit(vectors, stats.feature_points, stats.class_points)
            takes_part = np.isin(self.classes, stats.topic_classes)
            columns = np.searchsorted(stats.topic_classes, self.classes[takes_part])
            fit[takes_part] = fits[rows[takes_part], columns]
        probabilities = np.where(fit > LEAST_LOG_PROBABILITY, np.exp(fit), 0)
        yield from (fit, fit - self._best_of_title(fit), probabilities)
        shape = self.vectors.shape[0], len(stats.sizes)
        yield np.bincount(rows, probabilities**2, shape[0])[rows]
        likely = sparse.csr_matrix((probabilities, (rows, self.classes)), shape=shape)
        for cooccurrence in (stats.cooccurrence, stats.cooccurrence.T):
            yield np.sqrt(self._at(likely @ cooccurrence))

    def _family_signals(self) -> Iterator[Array]:
        """How the class's relatives fare, and how far it is behind the best of them."""
        stats, rows, size = self._stats, self.rows, len(self._stats.sizes)
        for family in stats.families:
            membership = sparse.csr_matrix((np.ones(size, np.float32), (np.arange(size), family)))
            yield m.values_at(self._votes @ membership, rows, family[self.classes])
            pairs = rows.astype(np.int64) * size + family[self.classes]
            groups = np.unique(pairs, return_inverse=True)[1]
            best = m.group_maxima(groups, self._first_score, len(groups), -10)[groups]
            yield best - self._first_score

    def _feature_signals(self) -> Iterator[Array]:
        """For each kind of feature: what share of the titles with such a feature have the class."""
        stats, pairs = self._stats, len(self.rows)
        of_pairs = self.vectors[self.rows]
        pair, feature = m.row_numbers(of_pairs), of_pairs.indices
        counts, in_all = self.counts(self.rows[pair], feature, self.classes[pair])
        shares = counts / (in_all + 2)
        cell, cells = pair * len(KINDS) + stats.kinds[feature], pairs * len(KINDS)
        weights = of_pairs.data**2
        mass = np.bincount(cell, weights, cells)
        mean = np.bincount(cell, weights * shares, cells) / np.maximum(mass, 1e-9)
        for values in (m.group_maxima(cell, shares, cells), mean, mass):
            yield from np.sqrt(values).reshape(pairs, len(KINDS)).T
        surprise = np.log((counts + 0.05) / (in_all + 2))
        likelihood = np.bincount(pair, weights * surprise, pairs)
        yield likelihood - self._best_of_title(likelihood)

    @cached_property
    def _nearest_of_class(self) -> Array:
        """The similarity of the most similar title that has the class."""
        answers = self._stats.answers[self.neighbours.indices]
        neighbour = m.row_numbers(answers)
        size = len(self._stats.sizes)
        wanted = self.rows.astype(np.int64) * size + self.classes
        found = m.row_numbers(self.neighbours)[neighbour].astype(np.int64) * size + answers.indices
        is_wanted = np.isin(found, wanted)
        places = np.searchsorted(wanted, found[is_wanted])
        return m.group_maxima(places, self.neighbours.data[neighbour[is_wanted]], len(wanted))

    def _votes_with(self, power: int) -> Matrix:
        """The neighbours' classes. The higher the power, the more the nearest ones count."""
        nearest = m.group_maxima(
            m.row_numbers(self.neighbours), self.neighbours.data, self.neighbours.shape[0]
        )
        relative = self.neighbours.data / nearest[m.row_numbers(self.neighbours)]
        say = m.unit_rows(m.with_values(self.neighbours, relative**power), 1)
        return say @ self._stats.answers

    def _at(self, matrix: Matrix) -> Array:
        return m.values_at(matrix, self.rows, self.classes)

    def _best_of_title(self, values: Array) -> Array:
        best: Array = m.group_maxima(self.rows, values, self.vectors.shape[0], -100)[self.rows]
        return best
