import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.distance import pdist

from l1dp.problems.queries import Marginals, MatrixQueries


@given(st.lists(st.integers(2, 4), min_size=1, max_size=4), st.integers(1, 5))
def test_marginals_match_sums_over_axes_and_keep_their_promises(sizes, way):
    queries = Marginals([1, *sizes], way)
    rng = np.random.default_rng(0)
    table, axes = rng.random(sizes), range(len(sizes))
    dropped = itertools.combinations(axes, max(len(sizes) - way, 0))
    expected = np.concatenate([table.sum(axis=others).ravel() for others in dropped])
    np.testing.assert_allclose(np.sort(queries.answer(table.reshape(1, -1))[0]), np.sort(expected))

    columns = queries.answer(np.eye(queries.cells))
    weights = rng.normal(size=(2, queries.count))
    np.testing.assert_allclose(queries.combine(weights), weights @ columns.T)
    assert pdist(columns).max() == pytest.approx(queries.sensitivity)
    assert pdist(columns, "chebyshev").max() == queries.spread


@given(st.integers(1, 8), st.integers(2, 8), st.integers(0, 99))
def test_matrix_promises_hold_for_every_pair_of_cells(count, cells, seed):
    matrix = np.random.default_rng(seed).normal(3, 2, (count, cells))
    queries = MatrixQueries(matrix)
    assert pdist(matrix.T).max() <= queries.sensitivity * (1 + 1e-12)
    assert pdist(matrix.T, "chebyshev").max() == pytest.approx(queries.spread)


@pytest.mark.parametrize("matrix", [[1, 2], [[np.nan, 1]], [[2, 2]], [[]]])
def test_useless_matrices_are_refused(matrix):
    with pytest.raises(ValueError, match="quer"):
        MatrixQueries(matrix)


def test_oversized_workloads_are_refused_before_they_are_built():
    with pytest.raises(ValueError, match="lower the way"):
        Marginals([2] * 22, 11)
    with pytest.raises(ValueError, match="number of cells"):
        Marginals([10] * 30, 1)


def test_a_large_offset_leaves_room_for_noise():
    answers = MatrixQueries(2.0**52 + np.eye(2)).answer(np.array([[0.25, 0.75]]))
    np.testing.assert_allclose(answers, [[-0.25, 0.25]])
