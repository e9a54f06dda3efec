"""Entropic regret (Lemma 3.8) and the pathwise bound on the duality gap (Lemma 3.7).

A sequence is an array with one row per step.
"""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import rel_entr, softmax

from l1dp.numerics import Array
from l1dp.numerics.arguments import finite_array, require_positive, simplex_points


def mirror_sequence(losses: ArrayLike, *, start: ArrayLike | None = None) -> Array:
    """The iterates w¹, …, wᵀ of entropic mirror descent, with wᵗ⁺¹ ∝ wᵗ·exp(−ξᵗ).

    Row t depends only on the losses before it. For ξ = τ·(gradient error) this is the auxiliary
    sequence of Lemma 3.7.

    Args:
        losses: The loss vectors ξ¹, …, ξᵀ, already multiplied by any step size; shape (T, dim).
        start: w¹, a point of the simplex. By default it is the centre.
    """
    rows = finite_array("losses", losses, axes=2)
    with np.errstate(divide="ignore"):
        scores = np.tile(np.log(_point("start", start, rows)), (len(rows), 1))
    scores[1:] -= np.cumsum(rows[:-1], axis=0)
    return softmax(scores, axis=1)


def regret(losses: ArrayLike, iterates: ArrayLike, comparator: ArrayLike) -> float:
    """Σ ⟨ξᵗ, wᵗ − w⟩ for the comparator w.

    Args:
        iterates: The points w¹, …, wᵀ that were played, shape (T, dim).
        comparator: w, the fixed point of the simplex that the iterates are compared with.
    """
    rows = finite_array("losses", losses, axes=2)
    played = _sequence("iterates", iterates, rows)
    return float(np.sum(rows * (played - _point("comparator", comparator, rows))))


def regret_bound(
    losses: ArrayLike, comparator: ArrayLike, *, start: ArrayLike | None = None
) -> float:
    """Lemma 3.8 for the entropy, corrected (E6): KL(w ‖ w¹) + ½ Σ ‖ξᵗ‖∞²."""
    rows = finite_array("losses", losses, axes=2)
    divergence = rel_entr(_point("comparator", comparator, rows), _point("start", start, rows))
    return float(divergence.sum() + np.sum(np.abs(rows).max(axis=1) ** 2) / 2)


def path_gap_bound(
    *,
    iterates: tuple[ArrayLike, ArrayLike],
    estimates: tuple[ArrayLike, ArrayLike],
    gradients: tuple[ArrayLike, ArrayLike],
    step_size: float,
) -> float:
    """Lemma 3.7, divided by T: a bound on the gap of the averaged iterates of mirror descent.

    Each pair holds x's sequence, shape (T, dim_x), then y's, shape (T, dim_y).

    Args:
        iterates: The points of the run, which starts at the centre and steps down for x and up for
            y.
        estimates: What stood in for the gradients in those steps.
        gradients: The true ∇ₓF and ∇ᵧF at the iterates.
        step_size: τ, the positive step size of both players.
    """
    require_positive("step_size", step_size)
    if not len(iterates) == len(estimates) == len(gradients) == 2:
        raise ValueError("iterates, estimates and gradients must each be a pair (for x, for y)")
    paths = [simplex_points("iterates", path, axes=2) for path in iterates]
    if len(paths[0]) != len(paths[1]):
        raise ValueError("iterates must hold as many steps for x as for y")
    total, used, errors = 0.0, [], []
    for sign, path, estimate, gradient in zip((1, -1), paths, estimates, gradients, strict=True):
        used.append(sign * _sequence("estimates", estimate, path))
        errors.append(sign * _sequence("gradients", gradient, path) - used[-1])
        auxiliary = mirror_sequence(step_size * errors[-1])
        total += 2 * math.log(path.shape[1]) / step_size + np.sum(errors[-1] * (path - auxiliary))
    for pair in (used, errors):
        total += step_size * np.sum(np.abs(np.hstack(pair)).max(axis=1) ** 2)
    return float(total / len(paths[0]))


def _point(name: str, values: ArrayLike | None, rows: Array) -> Array:
    dim = rows.shape[1]
    point = np.full(dim, 1 / dim) if values is None else simplex_points(name, values, axes=1)
    if len(point) != dim:
        raise ValueError(f"{name} must have {dim} entries, like each loss, not {len(point)}")
    return point


def _sequence(name: str, values: ArrayLike, like: Array) -> Array:
    rows = finite_array(name, values, axes=2)
    if rows.shape != like.shape:
        raise ValueError(f"{name} must have shape {like.shape}, not {rows.shape}")
    return rows
