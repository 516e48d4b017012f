"""Operations on sparse matrices that SciPy lacks."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

Array: TypeAlias = NDArray[Any]
Matrix: TypeAlias = Any  # a scipy.sparse.csr_matrix of float32

_ROWS_AT_ONCE = 500


def incidence(rows: Iterable[Iterable[str]], columns: Mapping[str, int]) -> Matrix:
    """Builds a matrix with a 1 for each key of a row. Keys without a column are left out."""
    numbers = ([each for each in map(columns.get, row) if each is not None] for row in rows)
    return from_rows(numbers, len(columns))


def from_rows(rows: Iterable[Collection[int]], width: int) -> Matrix:
    """Builds a matrix with a 1 in each column that a row names."""
    ends = [0]

    def numbers() -> Iterator[int]:
        for row in rows:
            ends.append(ends[-1] + len(row))
            yield from sorted(row)

    indices = np.fromiter(numbers(), np.int32)
    ones = np.ones(len(indices), np.float32)
    return sparse.csr_matrix((ones, indices, ends), shape=(len(ends) - 1, width))


def row_numbers(matrix: Matrix) -> Array:
    """The row of each stored value."""
    return np.repeat(np.arange(matrix.shape[0], dtype=np.int32), np.diff(matrix.indptr))


def with_values(matrix: Matrix, values: Array) -> Matrix:
    """Copies a matrix, with other stored values in the same places."""
    parts = (values.astype(np.float32), matrix.indices.copy(), matrix.indptr.copy())
    return sparse.csr_matrix(parts, shape=matrix.shape)


def only(matrix: Matrix, wanted: Array) -> Matrix:
    """Keeps those of the stored values that the mask names."""
    result = with_values(matrix, matrix.data * wanted)
    result.eliminate_zeros()
    return result


def row_sums(matrix: Matrix) -> Array:
    return np.asarray(matrix.sum(axis=1)).ravel()


def unit_rows(matrix: Matrix, power: int = 2) -> Matrix:
    """Scales each row to length 1, by the L2 norm or, with `power=1`, the L1 norm."""
    lengths = row_sums(matrix.power(power)) ** (1 / power)
    return with_values(matrix, matrix.data / np.maximum(lengths, 1e-12)[row_numbers(matrix)])


def greatest(matrix: Matrix, count: int) -> Matrix:
    """Keeps the `count` greatest values of each row."""
    wanted = np.ones(matrix.nnz, bool)
    for start, end in pairwise(matrix.indptr.tolist()):
        if end - start > count:
            wanted[start:end] = False
            wanted[start + matrix.data[start:end].argpartition(-count)[-count:]] = True
    kept = np.flatnonzero(wanted)
    parts = (matrix.data[kept], matrix.indices[kept], np.searchsorted(kept, matrix.indptr))
    return sparse.csr_matrix(parts, shape=matrix.shape)


def greatest_of_product(
    left: Matrix, right: Matrix, count: int, divisors: Array | None = None
) -> Matrix:
    """Multiplies two matrices, and keeps the `count` greatest values of each row.

    Only some rows of the whole product are held at a time. `divisors` apply to its columns.
    """
    parts = []
    for start in range(0, max(left.shape[0], 1), _ROWS_AT_ONCE):
        product = left[start : start + _ROWS_AT_ONCE] @ right
        if divisors is not None:
            product.data /= divisors[product.indices]
        parts.append(greatest(product, count))
    return sparse.vstack(parts, "csr")


def fullest(sizes: Array, count: int) -> Array:
    """The places of the `count` greatest sizes above 0, in their own order."""
    places = np.sort(np.argsort(-sizes, kind="stable")[:count])
    chosen: Array = places[sizes[places] > 0]
    return chosen


def values_at(matrix: Matrix, rows: Array, columns: Array) -> Array:
    """Returns the value at each pair of a row and a column."""
    if not len(rows):
        return np.zeros(0, np.float32)
    matrix.sort_indices()
    # SciPy scans whole rows, and bisects only if it is asked for a tenth of the stored values.
    if matrix.nnz > 10 * len(rows):
        used, rows = np.unique(rows, return_inverse=True)
        matrix = matrix[used]
    return np.asarray(matrix[rows, columns]).ravel()


def ranks(groups: Array, values: Array) -> Array:
    """The place of each value among those of its group, from 0 for the greatest."""
    order = np.lexsort((-values, groups))
    places = np.empty(len(order), np.int32)
    places[order] = np.arange(len(order)) - np.searchsorted(groups[order], groups[order])
    return places


def group_maxima(groups: Array, values: Array, size: int, least: float = 0) -> Array:
    """Returns the greatest value in each of `size` groups, and at least `least`."""
    maxima = np.full(size, least, values.dtype)
    np.maximum.at(maxima, groups, values)
    return maxima
