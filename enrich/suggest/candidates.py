"""The classes that come into question for some titles, and the signals for and against each."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from scipy import sparse

from enrich.suggest import matrices as m
from enrich.suggest.class_statistics import KINDS, Knowledge, in_view
from enrich.suggest.embeddings import LEAST_KEPT, Meant
from enrich.suggest.features import INCIDENTAL, VIEWS
from enrich.suggest.matrices import Array, Matrix
from enrich.suggest.topics import LEAST, topic_fit

BATCH = 500  # titles

_NEIGHBOURS, _NEIGHBOURS_IN_VIEW = 50, 30
_FROM_NEIGHBOURS, _FROM_CENTROIDS, _FROM_CAPTIONS, _FROM_MEANING = 20, 20, 5, 8
_KEPT = 16
_IS_TELLING = np.array([kind not in INCIDENTAL for kind in KINDS])


def main_signals(*, with_meaning: bool) -> int:
    """The first signals are all that a small catalog can learn to weigh.

    They come in pairs: a value that is about 0 without evidence, and how far it is behind that of
    the title's best candidate.
    """
    return 16 if with_meaning else 12


class Candidates:
    """Pairs of a title (`rows`, ascending) and a class (`classes`).

    Titles that were learnt from come with their numbers, `themselves`. Their own classes must not
    count, so they are taken out of the counts and neighbours, and what was trained is not asked.
    """

    def __init__(
        self,
        knowledge: Knowledge,
        clues: Matrix,
        themselves: Array | None = None,
        meant: Meant | None = None,
    ) -> None:
        self._known = known = knowledge
        self._themselves, self._meant = themselves, meant
        self.vectors = vectors = self._vectors_with_grounds(clues)
        self.neighbours = self._nearest(vectors, _NEIGHBOURS)
        self._votes = self._votes_with(3)
        asked = vectors if themselves is None else sparse.csr_matrix(vectors.shape, dtype="f")
        self._centroids = m.greatest_of_product(asked, known.centroids, 2 * _FROM_CENTROIDS)
        self._captions = m.greatest_of_product(vectors, known.captions, 10 * _FROM_CAPTIONS)
        pool = m.greatest(self._votes, _FROM_NEIGHBOURS)
        pool += m.greatest(self._centroids, _FROM_CENTROIDS)
        pool += m.greatest(self._captions, _FROM_CAPTIONS)
        if meant:
            self._chances = meant.meanings.chances(meant.vectors)
            pool += m.greatest(self._chances, _FROM_MEANING)
        pool.sort_indices()
        self.rows, self.classes = m.row_numbers(pool), pool.indices
        margins = self._at(asked @ known.margins) + self._biases()
        promise = margins + self._at(self._votes) + self._at(self._centroids) + self.caption_fit
        if meant:
            promise += self._meaning_fit()
        kept = m.ranks(self.rows, promise) < _KEPT
        self.rows, self.classes = self.rows[kept], self.classes[kept]
        self._margins, self._promise = margins[kept], promise[kept]

    def counts(self, rows: Array, clues: Array, classes: Array) -> tuple[Array, Array]:
        """How many other titles have each clue and class, and how many have the clue."""
        known = self._known
        here, in_all = m.values_at(known.counts, clues, classes), known.frequencies[clues]
        if self._themselves is None:
            return here, in_all
        own = self._was_counted(rows, clues)
        return np.maximum(here - own * self._is_own(rows, classes), 0), in_all - own

    def _was_counted(self, rows: Array, clues: Array) -> Array:
        """The record may have changed since. Only a rare clue's titles are all listed."""
        known = self._known
        if self._themselves is None:
            return np.zeros(len(rows), bool)
        is_listed = m.values_at(known.titles, clues, self._themselves[rows]) > 0
        counted: Array = is_listed | (
            known.frequencies[clues] > np.diff(known.titles.indptr)[clues]
        )
        return counted

    def _is_own(self, rows: Array, classes: Array) -> Array:
        if self._themselves is None:
            return np.zeros(len(rows), np.float32)
        return m.values_at(self._known.answers, self._themselves[rows], classes)

    def _biases(self) -> Array:
        biases: Array = self._known.biases[self.classes] + 1
        return biases if self._themselves is None else np.zeros_like(biases)

    def _vectors_with_grounds(self, clues: Matrix) -> Matrix:
        known, rows = self._known, m.row_numbers(clues)
        others = known.frequencies[clues.indices] - self._was_counted(rows, clues.indices)
        is_known = (others > 0) | (np.diff(known.captions.indptr)[clues.indices] > 0)
        is_ground = is_known & _IS_TELLING[known.kinds[clues.indices]]
        has_grounds = np.bincount(rows, is_ground, clues.shape[0]) > 0
        return known.vectors(m.only(clues, is_known & has_grounds[rows]))

    def _nearest(self, vectors: Matrix, count: int, lengths: Array | None = None) -> Matrix:
        found = m.greatest_of_product(vectors, self._known.titles, count, lengths)
        if self._themselves is None:
            return found
        return m.only(found, found.indices != self._themselves[m.row_numbers(found)])

    @property
    def caption_fit(self) -> Array:
        return self._at(self._captions)

    @cached_property
    def closest_in_meaning(self) -> tuple[Array, Array]:
        """The closest title of each class, and how close it is; 0 without a language model."""
        if not self._meant:
            return np.zeros(len(self.rows), np.int32), np.zeros(len(self.rows))
        return self._meant.meanings.closest(self._meant.vectors, self.rows, self.classes)

    def _meaning_fit(self) -> Array:
        fit: Array = np.sqrt(self._at(self._chances))
        return fit

    def signals(self) -> Array:
        return np.column_stack(list(self._signals())).astype(np.float32)

    def _signals(self) -> Iterator[Array]:
        known, rows = self._known, self.rows
        main = self._at(self._votes), self._nearest_of_class, self._at(self._centroids)
        by_meaning = (self._meaning_fit(), self.closest_in_meaning[1]) if self._meant else ()
        for values in (*main, self.caption_fit, self._margins, self._promise, *by_meaning):
            yield values
            yield values - self._best_of_title(values)
        yield np.log1p(m.ranks(rows, self._promise))
        yield np.sqrt(self._at(self._votes_with(1)))
        yield self._at(self._votes_with(8))
        yield np.log1p(known.sizes[self.classes] - self._is_own(rows, self.classes))
        yield self._biases()
        yield (m.row_sums(self.neighbours) / _NEIGHBOURS)[rows]
        yield m.row_sums(self._votes)[rows]  # how many classes such titles have
        yield from self._family_signals()
        yield from self._clue_signals()
        yield from self._view_signals()
        yield from self._topic_signals()
        if self._meant:
            fit = np.log(self._at(self._chances) + np.exp(LEAST_KEPT))
            yield from (fit, fit - self._best_of_title(fit))

    def _view_signals(self) -> Iterator[Array]:
        known = self._known
        for view, lengths in zip(VIEWS, known.view_lengths, strict=True):
            vectors = m.unit_rows(in_view(self.vectors, known.kinds, view))
            nearest = self._nearest(vectors, _NEIGHBOURS_IN_VIEW, lengths)
            yield self._at(m.unit_rows(nearest.power(4), 1) @ known.answers)
            yield np.log1p(self._at(nearest.power(8) @ known.answers))

    def _topic_signals(self) -> Iterator[Array]:
        """The fit in the space of topics, and how often the class goes with those that fit."""
        known, rows = self._known, self.rows
        fit = np.full(len(rows), LEAST, np.float32)
        if self._themselves is None and len(known.topic_classes):
            vectors = self.vectors[:, known.topic_clues]
            fits = topic_fit(vectors, known.clue_points, known.class_points)
            takes_part = np.isin(self.classes, known.topic_classes)
            columns = np.searchsorted(known.topic_classes, self.classes[takes_part])
            fit[takes_part] = fits[rows[takes_part], columns]
        chances = np.where(fit > LEAST, np.exp(fit), 0)
        yield from (fit, fit - self._best_of_title(fit), chances)
        shape = self.vectors.shape[0], len(known.sizes)
        yield np.bincount(rows, chances**2, shape[0])[rows]
        likely = sparse.csr_matrix((chances, (rows, self.classes)), shape=shape)
        for companions in (known.companions, known.companions.T):
            yield np.sqrt(self._at(likely @ companions))

    def _family_signals(self) -> Iterator[Array]:
        """How the class's relatives fare, and how far it is behind the best of them."""
        known, rows, size = self._known, self.rows, len(self._known.sizes)
        for family in known.families:
            membership = sparse.csr_matrix((np.ones(size, np.float32), (np.arange(size), family)))
            yield m.values_at(self._votes @ membership, rows, family[self.classes])
            pairs = rows.astype(np.int64) * size + family[self.classes]
            groups = np.unique(pairs, return_inverse=True)[1]
            best = m.group_maxima(groups, self._promise, len(groups), -10)[groups]
            yield best - self._promise

    def _clue_signals(self) -> Iterator[Array]:
        """For each kind of clue: what share of the titles with such a clue have the class."""
        known, pairs = self._known, len(self.rows)
        of_pairs = self.vectors[self.rows]
        pair, clue = m.row_numbers(of_pairs), of_pairs.indices
        counts, in_all = self.counts(self.rows[pair], clue, self.classes[pair])
        shares = counts / (in_all + 2)
        cell, cells = pair * len(KINDS) + known.kinds[clue], pairs * len(KINDS)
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
        answers = self._known.answers[self.neighbours.indices]
        neighbour = m.row_numbers(answers)
        size = len(self._known.sizes)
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
        return say @ self._known.answers

    def _at(self, matrix: Matrix) -> Array:
        return m.values_at(matrix, self.rows, self.classes)

    def _best_of_title(self, values: Array) -> Array:
        best: Array = m.group_maxima(self.rows, values, self.vectors.shape[0], -100)[self.rows]
        return best
