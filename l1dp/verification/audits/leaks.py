"""Scores along the direction that leaks, for outputs of any width.

Runs on two datasets with one seed share their noise, so their difference is the leak itself. A few
of them find it in thousands of dimensions, where independent runs would need millions.
"""

from collections.abc import Callable

import numpy as np

from l1dp.numerics import Array
from l1dp.verification.audits.features import Feature
from l1dp.verification.audits.outputs import NUMBER, Outputs

_FARTHEST, _RIDGE, _STEP_RIDGE = 1e100, 1e-6, 1e-4
_MOST_LABELS, _ROWS_SCANNED, _WIDEST_FOR_STEPS = 3, 2000, 100
_KNOTS = (0.03, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 0.97)
_MOST_CORRELATED, _RUNS_PER_ENTRY = 1500, 3
# The rounding of a matrix product can depend on a row's place, and equal outputs must score alike.
_DECIMALS = 7


def along_the_leak(first: Outputs, second: Outputs) -> list[Feature]:
    """The log likelihood ratio under each of a few laws of noise. The rows are paired runs."""
    labelled = np.flatnonzero((first.codes != NUMBER).any(axis=0))
    codes, counts = np.unique(first.codes[:_ROWS_SCANNED, labelled], return_counts=True)
    usual = codes[np.argsort(-counts, kind="stable")[: min(_MOST_LABELS, len(codes) - 1) or 1]]

    def table(seen: Outputs) -> Array:
        if not (len(labelled) or seen.readings.size):
            return seen.numbers
        kinds = seen.codes[:, labelled]
        return np.hstack([seen.numbers, seen.readings, *(kinds == code for code in usual)])

    sides = [np.clip(table(side), -_FARTHEST, _FARTHEST) for side in (first, second)]
    present = sum((~np.isnan(side)).sum(axis=0) for side in sides)
    centre = sum(np.nansum(side, axis=0) for side in sides) / np.maximum(present, 1)
    one, other = (np.nan_to_num(side - centre) for side in sides)
    spreads = one.std(axis=0), other.std(axis=0)
    scale = np.hypot(*spreads) / 2**0.5
    scale[scale == 0] = np.inf
    shift = (one - other).mean(axis=0) / scale
    widening = (spreads[0] - spreads[1]) / scale
    middle = np.median(one + other, axis=0) / 2

    def score(name: str, weights: Array, shape: Callable[[Array], Array] = np.asarray) -> Feature:
        weights = weights / (np.linalg.norm(weights) or 1) / scale

        def read(seen: Outputs) -> Array:
            shaped = shape(table(seen) - centre)
            shaped[np.isnan(shaped)] = 0
            return np.round(shaped @ weights, _DECIMALS)

        return Feature(name, read, learnt=True)

    half = np.abs((one - other).mean(axis=0)) / 2
    scores = [
        score("the output along the leak", shift),
        score(
            "the output along the leak, each entry clipped",
            np.sign(shift),
            lambda offsets: np.clip(offsets - middle, -half, half),
        ),
        score("the spread along the leak", widening, lambda offsets: offsets**2 / scale),
    ]
    if len(shift) <= min(_MOST_CORRELATED, len(one) / _RUNS_PER_ENTRY):
        covariance = np.cov((one / scale).T) + _RIDGE * np.eye(len(shift))
        scores.append(
            score("the whitened output along the leak", np.linalg.solve(covariance, shift))
        )
    if len(shift) <= _WIDEST_FOR_STEPS:
        scores += _steps(table, *sides)
    return scores


def _steps(table: Callable[[Outputs], Array], one: Array, other: Array) -> list[Feature]:
    """A step function of each entry, summed. For a faint leak, least squares finds the best."""
    knots = [
        (at, knot)
        for at, column in enumerate(one[: 10 * _ROWS_SCANNED].T)
        if (known := column[~np.isnan(column)]).size
        for knot in np.unique(np.quantile(known, _KNOTS, method="lower"))
        if knot < known.max()
    ]
    if not 0 < len(knots) <= len(one) / _RUNS_PER_ENTRY:
        return []

    def above(values: Array) -> Array:
        columns = np.ascontiguousarray(values.T)
        return np.array([columns[at] > knot for at, knot in knots], dtype=np.float32)

    first, second = above(one), above(other)
    shift = (first - second).mean(axis=1, dtype=float)
    first -= first.mean(axis=1, keepdims=True)
    weights = np.linalg.solve(first @ first.T / len(one) + _STEP_RIDGE * np.eye(len(knots)), shift)
    # Small whole numbers add up exactly, in any order.
    whole = np.round(2**12 * weights / (np.abs(weights).max() or 1)).astype(np.float32)
    return [
        Feature(
            "a sum of steps", lambda seen: (whole @ above(table(seen))).astype(float), learnt=True
        )
    ]
