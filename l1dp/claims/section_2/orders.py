"""Section 2: how each error depends on T, β and the dimension. Constants are 1 unless stated."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from l1dp.claims.measures.smooth_functions import Map, ridge
from l1dp.numerics import Array, sample_vertices, uniform
from l1dp.numerics.hadamard import hadamard_product
from l1dp.primitives import maurey
from l1dp.verification.worst_case_search import Survey, curve, group_means

DRAWS = (4, 16, 64, 256, 1024, 4096)
MANY_DRAWS = (256, 1024, 4096, 16384, 32768)
NORMAL_DRAWS = (1024, 4096, 16384, 65536, 262144)
"""So many that a sum's tails are a normal's; with fewer, its largest square is still rising."""
DIMS = (16, 64, 256, 1024, 4096)
WIDE = 256
"""The dimension of the sampled curves in T."""
LONG = 4096
"""T for the curves in β and in the dimension."""
BETAS = tuple(0.25 * step for step in range(2, 13))
TAIL_DRAWS = 64

_HALVES, _SIGNS = np.array([0.5, 0.5]), np.array([1.0, -1.0])


def rising_weights(draws: float) -> Array:
    """λₜ ∝ t."""
    return np.arange(1, draws + 1) / (draws * (draws + 1) / 2)


def orders(*, rng: Generator, replicates: int) -> Survey:
    """Exact curves on two vertices, and sampled ones in higher dimension."""

    def bias(of: Map) -> Callable[[int], float]:
        def at(draws: int) -> float:
            outcomes = maurey.enumerate_multinomial(_HALVES, draws)
            return float(np.abs(outcomes.probabilities @ of(outcomes.values) - of(_HALVES)).max())

        return at

    def weighted_walk(draws: int, copies: int) -> Array:
        points, weights = np.tile(_HALVES, (draws, 1)), rising_weights(draws)
        return maurey.sparsify(points, rng, weights=weights, replicates=copies) @ _SIGNS

    def errors(dim: int, draws: int) -> Array:
        return sample_vertices(uniform(replicates, dim), draws, rng).dense - 1 / dim

    def hadamard_moment(dim: int, draws: int) -> list[float]:
        return group_means((hadamard_product(errors(dim, draws)) ** 2).max(axis=1))

    def huber_moment(draws: int) -> float:
        outcomes = maurey.enumerate_multinomial(_HALVES, draws)
        gradients = ridge("Huber(s)", _SIGNS).gradient(outcomes.values)
        return float(outcomes.probabilities @ (gradients**2).max(axis=1))

    def level(weights: Array, beta: float) -> float:
        return maurey.deviation_threshold(
            lipschitz=1, smoothness=0, radius=1, weights=weights, beta=beta
        )

    walk, equal = maurey.enumerate_multinomial(_HALVES, LONG), np.full(LONG, 1 / LONG)
    reached = weighted_walk(TAIL_DRAWS, 64 * replicates) >= level(rising_weights(TAIL_DRAWS), 1)
    curves = [
        curve(
            "weighted value bias",
            DRAWS[:5],
            lambda t: group_means(weighted_walk(t, 16 * replicates) ** 2 / 2),
        ),
        curve("value bias", DRAWS, bias(ridge("s²/2", _SIGNS).value), exact=True),
        # ‖p‖² − (Σp)²/2 has Hessian 2I − 11ᵀ, and exceeds its value at the centre by ‖p − x̄‖².
        curve("wide value bias", DRAWS, lambda t: group_means((errors(WIDE, t) ** 2).sum(axis=1))),
        curve("cubic gradient bias", DRAWS, bias(ridge("s³/6", _SIGNS).gradient), exact=True),
        curve(
            "kinked gradient bias",
            (64, *MANY_DRAWS),
            bias(ridge("s·abs(s)/2", _SIGNS).gradient),
            exact=True,
        ),
        curve(
            "tail",
            BETAS,
            lambda beta: walk.probabilities @ (walk.values @ _SIGNS >= level(equal, beta)),
            exact=True,
        ),
        curve("weighted tail hits", [len(reached)], lambda _: reached.sum()),
        curve("Hadamard moment in T", NORMAL_DRAWS, lambda t: hadamard_moment(WIDE, t)),
        curve("Hadamard moment in d", DIMS, lambda dim: hadamard_moment(dim, LONG)),
        curve("Huber moment", MANY_DRAWS, huber_moment, exact=True),
    ]
    return Survey([], curves)
