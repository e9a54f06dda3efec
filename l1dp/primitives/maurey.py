"""Section 2: Maurey sparsification, its exact law on small cases, and its bounds.

Points x¹, …, xᵀ are replaced by random a¹, …, aᵀ with E[aᵗ | earlier draws] = xᵗ, and the average ā
= Σ λₜaᵗ stands in for x̄ = Σ λₜxᵗ. The bounds say how far that moves a function F.

L₀, L₁ and L₂ are `lipschitz`, `smoothness` and `second_order_smoothness`: the Lipschitz constants
of F, its gradient and its Hessian. T is `draws`, λ is `weights`, and the `radius` D bounds every
‖aᵗ − xᵗ‖.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import chain, combinations

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike
from scipy.special import gammaln

from l1dp.numerics import Array
from l1dp.numerics.arguments import finite_array, require_count, require_positive, simplex_points

MAX_ENTRIES = 2**25
"""The most numbers, outcomes or replicates times the dimension, that one call may hold."""

Law = Callable[[Array, Array], tuple[ArrayLike, ArrayLike]]
"""law(xᵗ, the earlier draws as rows) gives the values of aᵗ as rows, and their probabilities."""


@dataclass(frozen=True)
class Outcomes:
    """The exact law of ā, as `enumerate_outcomes` and `enumerate_multinomial` return it.

    Args:
        values: The outcomes of ā, one to a row. A value may occur more than once.
        probabilities: The probability of each row.
        mean: x̄, the expectation of ā.
        _deviations: For each t, the values of aᵗ − xᵗ as rows, and their probabilities.
    """

    values: Array
    probabilities: Array
    mean: Array
    _deviations: Sequence[tuple[Array, Array]]

    def expect(self, function: Callable[[Array], ArrayLike]) -> Array:
        """The expectation E function(ā).

        Args:
            function: Takes one point, and gives a number or an array.
        """
        results = np.array([function(value) for value in self.values], dtype=float)
        return np.tensordot(self.probabilities, results, axes=1)

    def mean_squared_distances(self, norm: float = 1) -> Array:
        """E‖aᵗ − xᵗ‖² for each t.

        Args:
            norm: The p of the ℓₚ norm, such as 1, 2 or `math.inf`.
        """
        return np.array([p @ np.linalg.norm(rows, norm, 1) ** 2 for rows, p in self._deviations])

    def radius(self, norm: float = 1) -> float:
        """The largest ‖aᵗ − xᵗ‖ that can occur."""
        return max(float(np.linalg.norm(rows, norm, 1).max()) for rows, _ in self._deviations)


def sparsify(
    points: ArrayLike,
    rng: Generator,
    *,
    weights: ArrayLike | None = None,
    law: Law | None = None,
    replicates: int = 1,
) -> Array:
    """Independent copies of ā, shape (replicates, dim).

    Args:
        points: x¹, …, xᵀ, shape (T, dim). Without a `law` they must lie in the simplex.
        weights: λ, T nonnegative numbers that add up to 1. They are equal by default.
        law: `law(point, earlier)` takes xᵗ and the earlier draws as rows. It gives the values of aᵗ
            as rows, and their probabilities; the mean must be xᵗ. By default aᵗ is vertex j with
            probability xᵗⱼ, independently.
        replicates: How many copies to draw.
    """
    rows, shares = _points_and_weights(points, weights, law)
    require_count("replicates", replicates)
    _require_room(replicates * rows.shape[1], "ask for fewer replicates")
    averages = np.zeros((replicates, rows.shape[1]))
    if law is None:
        every = np.arange(replicates)
        for point, share in zip(rows, shares, strict=True):
            averages[every, rng.choice(len(point), replicates, p=point)] += share
        return averages
    for average in averages:
        drawn = np.zeros_like(rows)
        for step, point in enumerate(rows):
            atoms, chances = _step_law(law, point, drawn[:step])
            drawn[step] = atoms[rng.choice(len(atoms), p=chances)]
        average += shares @ drawn
    return averages


def enumerate_outcomes(
    points: ArrayLike, *, weights: ArrayLike | None = None, law: Law | None = None
) -> Outcomes:
    """The exact law of what `sparsify` draws, with one outcome per sequence of draws."""
    rows, shares = _points_and_weights(points, weights, law)
    if law is None:
        sequences = math.prod(np.count_nonzero(rows, axis=1).tolist())
        _require_room(sequences * rows.size, "use fewer points, or sparsify")
    paths, probabilities = np.zeros((1, 0, rows.shape[1])), np.ones(1)
    deviations = []
    for step, point in enumerate(rows):
        laws: list[tuple[Array, Array]] = []
        count = 0
        for path in paths:
            if law is not None:
                laws.append(_step_law(law, point, path))
            else:
                laws.append(laws[0] if laws else _vertex_law(point))
            count += len(laws[-1][0])
            _require_room(count * (step + 1) * len(point), "use fewer points, or sparsify")
        parents = np.repeat(np.arange(len(paths)), [len(chances) for _, chances in laws])
        atoms, chances = (np.concatenate(part) for part in zip(*laws, strict=True))
        paths = np.concatenate([paths[parents], atoms[:, None]], axis=1)
        probabilities = probabilities[parents] * chances
        deviations.append((atoms - point, probabilities))
    return Outcomes(shares @ paths, probabilities, shares @ rows, deviations)


def enumerate_multinomial(point: ArrayLike, draws: int) -> Outcomes:
    """The exact law of the mean of independent vertices from one point, by their counts.

    Args:
        point: The probability of each vertex, shape (dim,).
        draws: T, the number of vertices that are averaged.
    """
    centre = simplex_points("point", point, axes=1)
    require_count("draws", draws, maximum=MAX_ENTRIES)
    atoms, chances = _vertex_law(centre)
    bars = len(atoms) - 1
    size = math.comb(draws + bars, bars)
    _require_room(size * len(centre), "use fewer draws, or sparsify")
    places = np.fromiter(chain.from_iterable(combinations(range(draws + bars), bars)), np.int64)
    counts = np.diff(places.reshape(size, bars), prepend=-1, append=draws + bars) - 1
    probabilities = np.exp(
        gammaln(draws + 1) - gammaln(counts + 1).sum(1) + counts @ np.log(chances)
    )
    deviations = [(atoms - centre, chances)] * draws
    return Outcomes(counts @ atoms / draws, probabilities / probabilities.sum(), centre, deviations)


def value_bias_bound(
    *, smoothness: float, weights: ArrayLike, mean_squared_distances: ArrayLike
) -> float:
    """Lemma 2.1: `|E F(ā) − F(x̄)|` ≤ (L₁/2) Σ λₜ² E‖aᵗ − xᵗ‖², in any norm. It is attained."""
    _require_constants(smoothness=smoothness)
    shares = simplex_points("weights", weights, axes=1)
    distances = finite_array("mean_squared_distances", mean_squared_distances, axes=1)
    if distances.shape != shares.shape or distances.min() < 0:
        raise ValueError("mean_squared_distances must hold one non-negative number per weight")
    return smoothness / 2 * float(shares**2 @ distances)


def simplex_value_bias_bound(*, smoothness: float, draws: int) -> float:
    """Corollary 2.2: `|E F(ā) − F(x̄)|` ≤ 2L₁/T on the simplex, with equal weights."""
    _require_constants(smoothness=smoothness)
    require_count("draws", draws)
    return 2 * smoothness / draws


def second_order_gradient_bias_bound(*, second_order_smoothness: float, draws: int) -> float:
    """Corollary 2.3: ‖E ∇F(ā) − ∇F(x̄)‖∞ ≤ 2L₂/T."""
    _require_constants(second_order_smoothness=second_order_smoothness)
    return simplex_value_bias_bound(smoothness=second_order_smoothness, draws=draws)


def first_order_gradient_bias_bound(*, smoothness: float, draws: int) -> float:
    """Corollary 2.4: ‖E ∇F(ā) − ∇F(x̄)‖∞ ≤ 4L₁/√T, for F smooth off the simplex too (E13)."""
    _require_constants(smoothness=smoothness)
    require_count("draws", draws)
    return 4 * smoothness / math.sqrt(draws)


def deviation_threshold(
    *, lipschitz: float, smoothness: float, radius: float, weights: ArrayLike, beta: float
) -> float:
    """Lemma 2.5: F(ā) − F(x̄) reaches this level with probability at most exp(−β²).

    Args:
        beta: β, 0 or more. It is not itself a probability: a larger β gives a higher, rarer level.
    """
    _require_constants(beta=beta)
    drift, spread = _drift_and_spread(lipschitz, smoothness, radius, weights)
    return drift + beta * spread


def largest_error_moment_bound(
    *, lipschitz: float, smoothness: float, radius: float, weights: ArrayLike, functions: int
) -> float:
    """Lemma 2.6, corrected (E5): a bound on `E maxⱼ |Fⱼ(ā) − Fⱼ(x̄)|²`.

    It is (L₁²D⁴/2)(Σ λₜ²)² + 4L₀²D²(4 + log M) Σ λₜ². The paper prints 2 for the first 4.

    Args:
        functions: M, the number of functions Fⱼ.
    """
    require_count("functions", functions)
    drift, spread = _drift_and_spread(lipschitz, smoothness, radius, weights)
    return 2 * drift**2 + 2 * (4 + math.log(functions)) * spread**2


def second_order_gradient_moment_bound(
    *, smoothness: float, second_order_smoothness: float, dim: int, draws: int
) -> float:
    """Corollary 2.7: E‖∇F(ā) − ∇F(x̄)‖∞² ≤ 8L₂²/T² + 8L₁²(4 + log d)/T."""
    _require_constants(smoothness=smoothness, second_order_smoothness=second_order_smoothness)
    require_count("dim", dim)
    require_count("draws", draws)
    drift = second_order_smoothness / draws
    return 8 * drift**2 + 8 * smoothness**2 * (4 + math.log(dim)) / draws


def first_order_gradient_moment_bound(
    *, lipschitz: float, smoothness: float, dim: int, draws: int
) -> float:
    """Corollary 2.8: a bound of order √(log d / T) on E‖∇F(ā) − ∇F(x̄)‖∞².

    F must be Lipschitz and smooth off the simplex too (E13).
    """
    _require_constants(lipschitz=lipschitz, smoothness=smoothness)
    require_count("dim", dim)
    require_count("draws", draws)
    root = math.sqrt(4 + math.log(dim))
    terms = smoothness**2 / (draws * root) + (lipschitz**2 + smoothness**2) * root
    return 8 * math.sqrt(2 / draws) * terms


def _drift_and_spread(
    lipschitz: float, smoothness: float, radius: float, weights: ArrayLike
) -> tuple[float, float]:
    """A and C in the proof of Lemma 2.6."""
    _require_constants(lipschitz=lipschitz, smoothness=smoothness, radius=radius)
    shares = simplex_points("weights", weights, axes=1)
    variance = radius**2 * float(shares @ shares)
    return smoothness * variance / 2, lipschitz * math.sqrt(2 * variance)


def _points_and_weights(
    points: ArrayLike, weights: ArrayLike | None, law: Law | None
) -> tuple[Array, Array]:
    rows = (simplex_points if law is None else finite_array)("points", points, axes=2)
    if weights is None:
        return rows, np.full(len(rows), 1 / len(rows))
    shares = simplex_points("weights", weights, axes=1)
    if len(shares) != len(rows):
        raise ValueError(f"weights must hold one number per point: {len(rows)}, not {len(shares)}")
    return rows, shares


def _vertex_law(point: Array) -> tuple[Array, Array]:
    support = np.flatnonzero(point)
    _require_room(len(support) * len(point), "use a smaller dimension, or sparsify")
    return (support[:, None] == np.arange(len(point))).astype(float), point[support]


def _step_law(law: Law, point: Array, earlier: Array) -> tuple[Array, Array]:
    values, probabilities = law(point.copy(), earlier.copy())
    atoms = finite_array("the law's values", values, axes=2)
    chances = simplex_points("the law's probabilities", probabilities, axes=1)
    if atoms.shape != (len(chances), len(point)):
        raise ValueError(
            f"the law's values must have shape {(len(chances), len(point))}, not {atoms.shape}"
        )
    if np.abs(chances @ atoms - point).max() > 1e-8 * max(1.0, np.abs(atoms).max()):
        raise ValueError("the law's mean must be the point that it is given; centre its values")
    return atoms[chances > 0], chances[chances > 0]


def _require_room(entries: int, mend: str) -> None:
    if entries > MAX_ENTRIES:
        raise ValueError(f"this would hold more than {MAX_ENTRIES:,} numbers; {mend}")


def _require_constants(**constants: float) -> None:
    for name, value in constants.items():
        require_positive(name, value, zero=True)
