"""Workloads of linear queries over a finite domain whose cells are numbered from 0."""

import math
from collections.abc import Sequence
from itertools import combinations, pairwise
from typing import Protocol, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from l1dp.numerics import Array, require_count

MAX_CELLS = 2**22
MAX_QUERIES = 2**22


@runtime_checkable
class Queries(Protocol):
    """`count` functions of a cell: a matrix Q of shape (count, cells) that need not be stored.

    Privacy rests on two promises about any two cells z and z′: Q's columns z and z′ differ by at
    most `spread` in every entry, and by at most `sensitivity` in the Euclidean norm. The allowance
    for rounding also takes every entry of Q to be within `±spread`.
    """

    cells: int
    count: int
    spread: float
    sensitivity: float

    def answer(self, histograms: Array) -> Array:
        """Q times each row, shape (replicates, count).

        Args:
            histograms: A weight for each cell, shape (replicates, cells).
        """

    def combine(self, weights: Array) -> Array:
        """Qᵀ times each row, shape (replicates, cells).

        Args:
            weights: A weight for each query, shape (replicates, count).
        """


class MatrixQueries:
    """Any queries, given as one row each with one entry per cell.

    Each is centred on the middle of its range. That changes no error, and a large offset can then
    not round the noise away.

    Args:
        matrix: Finite numbers, shape (count, cells). At least one row must not be constant.
    """

    def __init__(self, matrix: ArrayLike) -> None:
        self._matrix = np.array(matrix, dtype=float)
        if self._matrix.ndim != 2 or not self._matrix.size or not np.isfinite(self._matrix).all():
            raise ValueError("queries must be a matrix of finite numbers, one row per query")
        self.count, self.cells = self._matrix.shape
        raised = self._matrix - self._matrix.min(axis=1, keepdims=True)
        spreads = raised.max(axis=1)
        self._matrix = raised - spreads[:, None] / 2
        self.spread = float(spreads.max())
        if self.spread == 0:
            raise ValueError("every query is constant; give one that tells two cells apart")
        # Columns without negative entries satisfy ‖a − b‖² ≤ ‖a‖² + ‖b‖².
        longest = np.einsum("qz,qz->z", raised, raised).max()
        self.sensitivity = math.sqrt(min(spreads @ spreads, 2 * longest))

    def answer(self, histograms: Array) -> Array:
        """Each centred query's answer on each histogram, shape (replicates, count)."""
        return histograms @ self._matrix.T

    def combine(self, weights: Array) -> Array:
        """The weighted sum of the centred queries, shape (replicates, cells)."""
        return weights @ self._matrix


class Marginals:
    """One counting query per cell of every `way`-way marginal; cells are in row-major order.

    The columns are cut in two halves, so that a histogram is a matrix H and the marginals with a
    given number of columns in the left half are A·H·Bᵀ, for two small sparse matrices.

    Args:
        sizes: The number of values in each column. Columns with a single value are left out.
        way: The number of columns in a marginal. It is cut to the number of columns that remain.
    """

    spread = 1.0

    def __init__(self, sizes: Sequence[int], way: int) -> None:
        require_count("way", way)
        sizes = [size for size in sizes if size > 1] or [1]
        way = min(way, len(sizes))
        self.cells, self.count = math.prod(sizes), _count_queries(sizes, way)
        require_count("the number of cells", self.cells, maximum=MAX_CELLS)
        if self.count > MAX_QUERIES:
            raise ValueError(
                f"the {way}-way marginals have {self.count:,} cells in all, and the limit is "
                f"{MAX_QUERIES:,}; lower the way, or drop or coarsen columns"
            )
        # A replaced record leaves one cell of each marginal and enters another.
        self.sensitivity = math.sqrt(2 * math.comb(len(sizes), way))
        cut = min(range(len(sizes)), key=lambda c: math.prod(sizes[:c]) + math.prod(sizes[c:]))
        left, right = sizes[:cut], sizes[cut:]
        self._shape = math.prod(left), math.prod(right)
        self._blocks = [
            _Block(_indicators(left, taken), _indicators(right, way - taken))
            for taken in range(max(0, way - len(right)), min(way, len(left)) + 1)
        ]
        self._spans = list(pairwise(np.cumsum([0, *(block.count for block in self._blocks)])))

    def answer(self, histograms: Array) -> Array:
        """Every marginal of each histogram, laid end to end, shape (replicates, count)."""
        answers = np.empty((len(histograms), self.count))
        for histogram, row in zip(histograms, answers, strict=True):
            for block, (first, last) in zip(self._blocks, self._spans, strict=True):
                row[first:last] = block.apply(histogram.reshape(self._shape)).ravel()
        return answers

    def combine(self, weights: Array) -> Array:
        """The total weight of the queries that count each cell, shape (replicates, cells)."""
        totals = np.zeros((len(weights), *self._shape))
        for row, total in zip(weights, totals, strict=True):
            for block, (first, last) in zip(self._blocks, self._spans, strict=True):
                if row[first:last].any():
                    total += block.apply_transposed(row[first:last])
        return totals.reshape(len(weights), self.cells)


class _Block:
    """H ↦ A·H·Bᵀ and its transpose, each in the order that keeps the middle product small."""

    def __init__(self, left: sparse.csr_array, right: sparse.csr_array) -> None:
        self._forward, self._backward = (left, right), (left.T.tocsr(), right.T.tocsr())
        self._shape = left.shape[0], right.shape[0]
        self.count = math.prod(self._shape)
        self._left_first = left.shape[0] * right.shape[1] <= left.shape[1] * right.shape[0]

    def apply(self, histogram: Array) -> Array:
        return _sandwich(*self._forward, histogram, self._left_first)

    def apply_transposed(self, weights: Array) -> Array:
        return _sandwich(*self._backward, weights.reshape(self._shape), not self._left_first)


def _sandwich(
    left: sparse.csr_array, right: sparse.csr_array, middle: Array, left_first: bool
) -> Array:
    return (right @ (left @ middle).T).T if left_first else left @ (right @ middle.T).T


def _indicators(sizes: Sequence[int], way: int) -> sparse.csr_array:
    """The rows of every `way`-way marginal of a small domain."""
    cells = np.arange(math.prod(sizes))
    codes = np.unravel_index(cells, sizes or [1])
    marginals = []
    for columns in combinations(range(len(sizes)), way):
        rows = np.zeros_like(cells)
        for column in columns:
            rows = rows * sizes[column] + codes[column]
        marginals.append(sparse.csr_array((np.ones(len(cells)), (rows, cells))))
    return sparse.vstack(marginals, format="csr")


def _count_queries(sizes: Sequence[int], way: int) -> int:
    """The sum, over each choice of `way` columns, of the product of their sizes."""
    totals = [1] + [0] * way
    for size in sizes:
        totals = [1] + [totals[k] + size * totals[k - 1] for k in range(1, way + 1)]
    return totals[way]
