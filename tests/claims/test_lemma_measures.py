"""A verdict on a lemma is only as good as the constants of the functions that it is tried on."""

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.linalg import hadamard

from l1dp.claims import room
from l1dp.claims.measures import maurey_orders, smooth_functions
from l1dp.claims.measures.multilevel_moments import CubicGame, exact_bias
from l1dp.claims.measures.witness import Worst, climb


@pytest.mark.parametrize("family", [*smooth_functions.PROFILES, "quadratic", "cubic"])
def test_each_function_has_its_gradient_and_its_constants(rng, family):
    matrix = rng.uniform(-2, 2, (4, 4))
    if family in smooth_functions.PROFILES:
        function = smooth_functions.ridge(family, matrix[0], 0.3)
    else:
        function = getattr(smooth_functions, family)(matrix)
    points, moves = rng.normal(0, 0.5, (4000, 4)), 1e-3 * np.eye(4)[rng.integers(4, size=4000)]
    before, at, after = (function.gradient(points + sign * moves) for sign in (-1, 0, 1))
    change = function.value(points + moves) - function.value(points - moves)
    np.testing.assert_allclose(change, 2 * np.sum(at * moves, axis=1), atol=1e-5)
    assert np.abs(at).max() <= function.lipschitz + 1e-9
    assert np.abs(after - at).max() <= 1e-3 * function.smoothness + 1e-9
    assert np.linalg.norm(after - at, axis=1).max() <= 1e-3 * function.euclidean_smoothness + 1e-9
    assert np.abs(after - 2 * at + before).max() <= 1e-6 * function.second_order_smoothness + 1e-12


@pytest.mark.parametrize("dim", [2, 8, 64])
def test_the_hadamard_product_matches_the_matrix(rng, dim):
    rows = rng.normal(size=(3, dim))
    np.testing.assert_allclose(smooth_functions.hadamard_product(rows), rows @ hadamard(dim))


def test_the_drifting_errors_are_those_of_the_clipped_functions(rng):
    size = 16
    signs, smoothness = rng.choice([-1.0, 1.0], size), maurey_orders.drifting_smoothness(size)

    def term(entry, end):
        start = entry * (1 - smoothness / size)
        return quad(lambda s: np.clip(start + smoothness * s, -1, 1), 0, end)[0]

    expected = [sum(map(term, row, signs / size)) for row in hadamard(size)]
    np.testing.assert_allclose(maurey_orders.drifting_errors(signs[None])[0], expected)


@pytest.mark.parametrize("max_level", [0, 1, 2])
def test_the_multilevel_bias_is_that_of_its_finest_level(max_level):
    signs, x, y = np.array([1.0, -1.0, 1.0, -1.0]), np.array([0.5, 0.5]), np.array([0.2, 0.8])
    variance = 4 * (x.prod() + y.prod()) / 2 ** (max_level + 1)
    np.testing.assert_allclose(exact_bias(CubicGame(signs), x, y, max_level), signs * variance / 2)


def test_the_search_finds_a_peak_and_a_corner(rng):
    def height(knobs):
        return knobs["corner"].sum() - abs(knobs["peak"] - 0.3)

    best, _ = climb(height, {"corner": np.zeros(3), "peak": np.zeros(())}, 400, rng)
    assert 2.98 < best <= 3


@pytest.mark.parametrize(
    ("ratio", "verdict"), [(0.39, "refuted"), (0.5, "supported"), (0.61, "refuted")]
)
def test_fresh_draws_can_contradict_an_enumeration(ratio, verdict):
    assert room.confirmed([Worst("", ratio, 1, "", [0.5, 0.4, 0.6])]).verdict == verdict
