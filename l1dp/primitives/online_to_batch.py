"""The anytime online-to-batch conversion (Lemma 4.1), with any positive weights β."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from l1dp.numerics import Array
from l1dp.numerics.arguments import finite_array


def running_averages(iterates: ArrayLike, *, weights: ArrayLike | None = None) -> Array:
    """wᵗ = Σ βᵢxⁱ / Σ βᵢ over i ≤ t, one row per step.

    Args:
        iterates: The learner's predictions x¹, …, xᵀ, shape (T, dim).
        weights: β, one positive number per step. They are equal by default.
    """
    rows = finite_array("iterates", iterates, axes=2)
    betas = _weights(weights, len(rows))[:, None]
    return np.cumsum(betas * rows, axis=0) / np.cumsum(betas, axis=0)


def convert(
    learner: Callable[[Array], ArrayLike],
    gradient: Callable[[Array], ArrayLike],
    *,
    start: ArrayLike,
    weights: ArrayLike,
) -> Array:
    """Run an online learner for one step per weight, and return its predictions x¹, …, xᵀ.

    The answer to the convex problem is the last of their `running_averages`.

    Args:
        learner: Turns each loss βₜ·gradient(wᵗ) into the next prediction, and keeps its own state.
        gradient: `gradient(w)` gives ∇F, or an estimate of it, at a running average; shape (dim,).
        start: x¹, the first prediction, shape (dim,).
    """
    betas = _weights(weights, np.size(weights))
    iterates = np.tile(finite_array("start", start, axes=1), (len(betas), 1))
    average = iterates[0].copy()
    for step, share in enumerate(betas[1:] / np.cumsum(betas)[1:], start=1):
        loss = betas[step - 1] * _like("the gradient", gradient(average.copy()), average)
        iterates[step] = _like("the learner's prediction", learner(loss), average)
        average += share * (iterates[step] - average)
    return iterates


def excess_bound(
    gradient: Callable[[Array], ArrayLike],
    iterates: ArrayLike,
    comparator: ArrayLike,
    *,
    weights: ArrayLike | None = None,
) -> float:
    """Lemma 4.1: F(wᵀ) − F(x) ≤ Σ βₜ⟨∇F(wᵗ), xᵗ − x⟩ / Σ βₜ for convex F and any iterates.

    The paper splits the sum into a regret and an estimation error, whose losses gᵗ cancel.

    Args:
        gradient: `gradient(w)` gives ∇F at a running average, shape (dim,).
        comparator: x, the point that the last average is compared with, shape (dim,).
    """
    rows = finite_array("iterates", iterates, axes=2)
    betas = _weights(weights, len(rows))
    offsets = rows - _like("comparator", comparator, rows[0])
    averages = running_averages(rows, weights=betas)
    slopes = np.array([_like("the gradient", gradient(point), point) for point in averages])
    return float(betas @ np.sum(slopes * offsets, axis=1) / betas.sum())


def _weights(weights: ArrayLike | None, steps: int) -> Array:
    betas = np.ones(steps) if weights is None else finite_array("weights", weights, axes=1)
    if len(betas) != steps or betas.min() <= 0:
        raise ValueError(f"weights must hold {steps} positive numbers, one per step")
    return betas


def _like(name: str, values: ArrayLike, point: Array) -> Array:
    vector = finite_array(name, values, axes=1).copy()
    if vector.shape != point.shape:
        raise ValueError(f"{name} must have shape {point.shape}, not {vector.shape}")
    return vector
