"""Entropic smoothing of a maximum over the simplex, as in the proof of Lemma 3.9.

The smoothed maximum of a concave h is max_y h(y) + λH(y), where H is the entropy (E12) and λ the
`temperature`. It lies between max h and max h + λ log d.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_softmax, logsumexp

from l1dp.numerics import Array
from l1dp.numerics.arguments import finite_array, require_count, require_positive

MAX_STEPS = 100_000


class SmoothedMaximum(NamedTuple):
    """The smoothed maximum, and the point of the simplex that attains it.

    Args:
        value: The largest h(y) + λH(y), entropy included.
        maximiser: The y that attains it, shape (dim,).
    """

    value: float
    maximiser: Array


def smoothed_maximum(values: ArrayLike, *, temperature: float) -> SmoothedMaximum:
    """The smoothed largest entry, λ log Σ exp(valuesᵢ/λ). The maximiser is its gradient.

    Args:
        values: A vector of finite numbers.
    """
    require_positive("temperature", temperature)
    entries = finite_array("values", values, axes=1)
    scaled = (entries - entries.max()) / temperature
    value = entries.max() + temperature * logsumexp(scaled)
    return SmoothedMaximum(float(value), np.exp(log_softmax(scaled)))


def smoothed_concave_maximum(
    value: Callable[[Array], float],
    gradient: Callable[[Array], ArrayLike],
    *,
    dim: int,
    smoothness: float,
    temperature: float,
    tolerance: float = 1e-10,
) -> SmoothedMaximum:
    """The smoothed maximum of a concave, ℓ₁-smooth function h.

    Entropic proximal steps shrink the error by L₁/(L₁ + λ) each, and the tangent certifies it.

    Args:
        value: `value(y)` gives h at one point of the simplex.
        gradient: `gradient(y)` gives ∇h there, shape (dim,).
        smoothness: L₁, the Lipschitz constant of the gradient, from the ℓ₁ norm to the ℓ∞ norm.
        tolerance: The most by which the result may be too low.

    Raises:
        ValueError: If 100,000 steps do not reach the tolerance.
    """
    require_count("dim", dim, maximum=2**24)
    require_positive("smoothness", smoothness, zero=True)
    require_positive("temperature", temperature)
    require_positive("tolerance", tolerance)
    log_point = np.full(dim, -math.log(dim))
    for _ in range(MAX_STEPS):
        point = np.exp(log_point)
        slope = finite_array("the gradient", gradient(point), axes=1)
        if slope.shape != point.shape:
            raise ValueError(f"the gradient must have shape {point.shape}, not {slope.shape}")
        # The tangent's smoothed maximum exceeds the value here by λ·KL(point ‖ its maximiser).
        if temperature * point @ (log_point - log_softmax(slope / temperature)) <= tolerance:
            return SmoothedMaximum(float(value(point) - temperature * point @ log_point), point)
        log_point = log_softmax((smoothness * log_point + slope) / (smoothness + temperature))
    raise ValueError(
        f"no convergence in {MAX_STEPS:,} steps; raise the temperature or the tolerance, and "
        "check that the function is concave with this smoothness"
    )


def smoothed_smoothness(*, smoothness: float, temperature: float) -> float:
    """x ↦ max_y F(x, y) + λH(y) is (L₁ + L₁²/λ)-smooth when F is L₁-smooth and concave in y."""
    require_positive("smoothness", smoothness, zero=True)
    require_positive("temperature", temperature)
    return smoothness + smoothness**2 / temperature


def sampled_gap_bound(*, smoothness: float, dim_x: int, dim_y: int, steps: int) -> float:
    """Lemma 3.9 with its proof's constant (E4): sampling adds 4L₁/T + 4L₁√(ℓ/T) to the gap."""
    require_positive("smoothness", smoothness, zero=True)
    for name, count in {"dim_x": dim_x, "dim_y": dim_y, "steps": steps}.items():
        require_count(name, count)
    return 4 * smoothness * (1 / steps + math.sqrt(math.log(dim_x * dim_y) / steps))
