"""Selects the candidate headings for some titles, and computes the signals that rank them."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from enrich.suggest import features as kind
from enrich.suggest import matrices as m
from enrich.suggest.class_statistics import KINDS, in_view, weighted_vectors
from enrich.suggest.heading_names import NameMatches
from enrich.suggest.matrices import Array, Matrix

# As for classes, the first signals come in pairs and serve a small catalog's ranker.
MAIN_SIGNALS = 12

_WORDS = kind.WORD + kind.PAIR + kind.STEM + kind.MAIN_TITLE
_PLACES = kind.DDC + kind.RVK + kind.CLASS
_GROUPS = (
    *(kind.WORD, kind.PAIR, kind.STEM, kind.MAIN_TITLE),
    *(_PLACES, kind.COMBINATION, kind.AGENT + kind.SERIES),
)
_GROUP_OF_KIND = np.array(
    [next((n for n, group in enumerate(_GROUPS) if each in group), -1) for each in KINDS]
)
_TITLES_OF_A_FEATURE, _HEADINGS_OF_A_FEATURE = 1000, 20
_NEIGHBOURS = 40
_FROM_EACH_SOURCE = 20
_KEPT = 14


@dataclass(frozen=True)
class HeadingStatistics:
    """The counts that relate features to headings.

    Nothing here is fitted, so one title's share can be taken out again exactly.
    """

    kinds: Array  # of each feature, as a place in KINDS
    frequencies: Array  # titles with each feature
    weights: Array  # of each feature
    sizes: Array  # titles with each heading
    features: Matrix  # titles by features
    answers: Matrix  # titles by headings
    mentioned: Matrix  # titles by the headings of whose name they have all words
    mentions: Array  # two rows: the titles that mention each heading, and those that have it too
    titles: Matrix  # features by titles
    counts: Matrix  # features by headings: the titles that have both
    leads: Matrix  # features by headings: the greatest shares of those counts
    lengths: Array  # two rows: how much of each title's vector lies in its words, and its place


def count_headings(
    features: Matrix, answers: Matrix, mentioned: Matrix, kinds: Array
) -> HeadingStatistics:
    """Counts features and names by heading. The matrices have a row for each title."""
    frequencies = np.bincount(features.indices, minlength=len(kinds)).astype(np.float32)
    rarity = 1 + np.log((1 + features.shape[0]) / (1 + frequencies))
    weights = (rarity * np.array(list(kind.WEIGHTS.values()))[kinds]).astype(np.float32)
    vectors = weighted_vectors(features, weights)
    counts = features.T.tocsr() @ answers
    counts.sort_indices()
    shares = m.with_values(counts, counts.data / (frequencies[m.row_numbers(counts)] + 2))
    return HeadingStatistics(
        kinds,
        frequencies,
        weights,
        m.row_sums(answers.T),
        features,
        answers,
        mentioned,
        np.array([m.row_sums(mentioned.T), m.row_sums(mentioned.multiply(answers).T)]),
        m.greatest(vectors.T.tocsr(), _TITLES_OF_A_FEATURE),
        counts,
        m.greatest(m.only(shares, counts.data > 2), _HEADINGS_OF_A_FEATURE),
        np.sqrt([m.row_sums(in_view(vectors, kinds, v).power(2)) for v in (_WORDS, _PLACES)]),
    )


class HeadingCandidates:
    """Pairs of a title (`rows`, ascending) and a heading (`headings`).

    `training_rows` has the number of each title that was counted, and -1 for others. Such a title
    is taken out of the counts and neighbours, so it is judged as if it were new.
    """

    def __init__(
        self,
        statistics: HeadingStatistics,
        features: Matrix,
        matches: NameMatches,
        training_rows: Array,
    ) -> None:
        self._stats = stats = statistics
        self._matches, self._training_rows = matches, training_rows
        self._own_features, self._own_answers, self._own_names = (
            self._own(each) for each in (stats.features, stats.answers, stats.mentioned)
        )
        self.vectors = vectors = self._vectors_with_evidence(features)
        self.neighbours = self._nearest(vectors)
        self._by_words = self._nearest(
            m.unit_rows(in_view(vectors, stats.kinds, _WORDS)), np.maximum(stats.lengths[0], 1e-6)
        )
        self._votes = self._votes_of(self.neighbours, 3)
        pool = m.greatest(self._votes, _FROM_EACH_SOURCE) + matches.mentioned
        pool += m.greatest(self._votes_of(self._by_words, 3), _FROM_EACH_SOURCE // 2)
        pool += m.greatest_of_product(vectors.power(2), stats.leads, _FROM_EACH_SOURCE)
        pool.sort_indices()
        self.rows, self.headings = m.row_numbers(pool), pool.indices
        self._keep(self._sizes() > 0)
        first_score = self._first_score()
        self._keep(m.ranks(self.rows, first_score) < _KEPT)

    def counts(self, rows: Array, features: Array, headings: Array) -> tuple[Array, Array]:
        """Counts the other titles with each feature and heading, and those with the feature."""
        own = m.values_at(self._own_features, rows, features)
        here = m.values_at(self._stats.counts, features, headings)
        here -= own * m.values_at(self._own_answers, rows, headings)
        return here, self._stats.frequencies[features] - own

    def name_counts(self) -> tuple[Array, Array]:
        """Counts the other titles that mention each heading and have it, and all that do."""
        in_all, here = self._stats.mentions[:, self.headings]
        own = self._at(self._own_names)
        return here - own * self._at(self._own_answers), in_all - own

    def _is_mentioned(self) -> Array:
        return self._at(self._matches.mentioned) > 0

    def signals(self) -> Array:
        """Returns the ranker's input: a row for each pair, and a column for each signal."""
        return np.column_stack(list(self._signals())).astype(np.float32)

    def _own(self, matrix: Matrix) -> Matrix:
        """The rows of the titles that were counted, and empty ones for the others."""
        rows = matrix[np.maximum(self._training_rows, 0)]
        return m.only(rows, self._training_rows[m.row_numbers(rows)] >= 0)

    def _vectors_with_evidence(self, features: Matrix) -> Matrix:
        stats, rows = self._stats, m.row_numbers(features)
        own = m.values_at(self._own_features, rows, features.indices)
        is_known = stats.frequencies[features.indices] > own
        is_evidence = is_known & (_GROUP_OF_KIND[stats.kinds[features.indices]] >= 0)
        has_evidence = np.bincount(rows, is_evidence, features.shape[0]) > 0
        return weighted_vectors(m.only(features, is_known & has_evidence[rows]), stats.weights)

    def _nearest(self, vectors: Matrix, lengths: Array | None = None) -> Matrix:
        found = m.greatest_of_product(vectors, self._stats.titles, _NEIGHBOURS + 1, lengths)
        others = m.only(found, found.indices != self._training_rows[m.row_numbers(found)])
        return m.greatest(others, _NEIGHBOURS)

    def _votes_of(self, neighbours: Matrix, power: int) -> Matrix:
        """The neighbours' headings. The higher the power, the more the nearest ones count."""
        say = m.unit_rows(m.unit_rows(neighbours).power(power), 1)
        return say @ self._stats.answers

    def _keep(self, wanted: Array) -> None:
        self.rows, self.headings = self.rows[wanted], self.headings[wanted]

    def _sizes(self) -> Array:
        sizes: Array = self._stats.sizes[self.headings] - self._at(self._own_answers)
        return sizes

    def _name_share(self) -> Array:
        here, in_all = self.name_counts()
        share: Array = self._is_mentioned() * (here + 0.5) / (in_all + 2)
        return share

    def _name_coverage(self) -> Array:
        """The share of the name's groups of letters that the title has, as in Photonics."""
        letters = self._matches.name_letters[self.headings]
        shared = m.row_sums(letters.multiply(self._matches.title_letters[self.rows]))
        coverage: Array = shared / np.maximum(m.row_sums(letters), 1)
        return coverage

    def _first_score(self) -> Array:
        votes = self._at(self._votes) + self._at(self._votes_of(self._by_words, 3)) / 2
        score: Array = votes + self._name_share() + self._name_coverage() ** 3 / 5
        return score

    def _signals(self) -> Iterator[Array]:
        rows, is_mentioned, coverage = self.rows, self._is_mentioned(), self._name_coverage()
        shares = list(self._feature_signals())
        first_score = self._first_score()
        main = self._at(self._votes), self._name_share(), shares[0], shares[1], first_score
        for values in (*main, coverage):
            yield values
            yield values - self._best_of_title(values)
        yield from shares[2:]
        yield np.log1p(m.ranks(rows, first_score))
        yield np.log1p(self._sizes())
        yield m.row_sums(self._votes)[rows] ** 0.5  # how many headings such titles have
        yield from self._name_signals(is_mentioned, coverage, first_score)
        for neighbours in (self.neighbours, self._by_words):
            yield from self._neighbour_signals(neighbours)

    def _name_signals(
        self, is_mentioned: Array, coverage: Array, first_score: Array
    ) -> Iterator[Array]:
        rows, matches = self.rows, self._matches
        here, in_all = self.name_counts()
        yield from (is_mentioned, np.log1p(in_all), (here + 0.5) / (in_all + 2))
        yield (here + 0.5) / (self._sizes() + 1)  # whether its titles tend to mention it
        yield self._at(matches.named)
        yield np.log1p(np.diff(matches.mentioned.indptr))[rows]
        letters = matches.name_letters[self.headings]
        in_name, in_title = m.row_sums(letters), m.row_sums(matches.title_letters)[rows]
        yield from (np.log1p(in_name), np.log1p(in_title))
        explained = coverage * in_name / np.maximum(in_title, 1)
        yield from (explained, explained - self._best_of_title(explained))
        # Librarians take the narrowest heading: Lineare Algebra, and then not Algebra.
        same_title = sparse.csr_matrix((np.ones(len(rows)), (np.arange(len(rows)), rows)))
        pair, rival = (same_title @ same_title.T).nonzero()
        pair, rival = pair[pair != rival], rival[pair != rival]
        found = letters.multiply(matches.title_letters[rows]).tocsr()
        overlap = m.row_sums(found[pair].multiply(found[rival]))
        overlap /= np.maximum(m.row_sums(found), 1)[pair]
        longer = m.row_sums(found)[rival] > m.row_sums(found)[pair]
        for strength in (coverage[rival] ** 2 * longer, first_score[rival]):
            yield m.group_maxima(pair, overlap**2 * strength, len(rows))

    def _neighbour_signals(self, neighbours: Matrix) -> Iterator[Array]:
        rows, answers = self.rows, self._stats.answers
        for power in (1, 4, 10):
            yield np.sqrt(self._at(self._votes_of(neighbours, power)))
        for power in (2, 6):
            yield self._at(neighbours.power(power) @ answers) ** (1 / power)
        nearest = m.group_maxima(m.row_numbers(neighbours), neighbours.data, neighbours.shape[0])
        yield from (nearest[rows], (m.row_sums(neighbours) / _NEIGHBOURS)[rows])

    def _feature_signals(self) -> Iterator[Array]:
        """What share of the titles with each of the title's features have the heading."""
        of_pairs, pairs = self.vectors[self.rows], len(self.rows)
        groups = _GROUP_OF_KIND[self._stats.kinds[of_pairs.indices]]
        of_pairs, groups = m.only(of_pairs, groups >= 0), groups[groups >= 0]
        pair, weights = m.row_numbers(of_pairs), of_pairs.data**2
        here, in_all = self.counts(self.rows[pair], of_pairs.indices, self.headings[pair])
        shares, typical = here / (in_all + 2), here / (self._sizes()[pair] + 2)
        yield m.group_maxima(pair, shares, pairs)
        yield np.sqrt(np.bincount(pair, weights * shares, pairs))
        for values in (np.log((here + 0.05) / (in_all + 2)) / 5, np.sqrt(shares * typical)):
            total = np.bincount(pair, weights * values, pairs)
            yield from (total, total - self._best_of_title(total))
        cell, cells = pair * len(_GROUPS) + groups, pairs * len(_GROUPS)
        mass = np.bincount(cell, weights, cells)
        mean = np.bincount(cell, weights * shares, cells) / np.maximum(mass, 1e-9)
        best = (m.group_maxima(cell, each, cells) for each in (shares, shares * typical))
        for values in (*best, mean, mass):
            yield from np.sqrt(values).reshape(pairs, len(_GROUPS)).T

    def _at(self, matrix: Matrix) -> Array:
        return m.values_at(matrix, self.rows, self.headings)

    def _best_of_title(self, values: Array) -> Array:
        best: Array = m.group_maxima(self.rows, values, self.vectors.shape[0], -100)[self.rows]
        return best
