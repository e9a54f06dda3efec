"""Published mechanisms, right and wrong. Each gives one row, or one value, for each of `runs`."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.random import Generator

from l1dp.numerics import Array

EPSILON = 0.7
THRESHOLD = 1.0


def sparse_vector(
    data: Array,
    rng: Generator,
    runs: int,
    *,
    threshold_noise: float,
    query_noise: float,
    cutoff: int | None = 1,
    redraw: bool = False,
    values: bool = False,
    epsilon: float = EPSILON,
) -> Array:
    """0 for a query under the noisy threshold, 1 or its noisy value over it, NaN after the cutoff.

    The noises are Laplace scales, in units of 1/ε. With `redraw` each 1 renews the threshold.
    """
    scale = threshold_noise / epsilon
    bar, found = rng.laplace(THRESHOLD, scale, runs), np.zeros(runs)
    answers = np.full((runs, len(data)), np.nan)
    for index, query in enumerate(data):
        noisy = rng.laplace(query, query_noise / epsilon, runs)
        going = found < (cutoff or np.inf)
        above = going & (noisy >= bar)
        answers[going, index] = 0
        answers[above, index] = noisy[above] if values else 1
        found += above
        if redraw:
            bar = np.where(above, rng.laplace(THRESHOLD, scale, runs), bar)
    return answers


def laplace(data: Array, rng: Generator, runs: int, *, scale: float = 1.0) -> Array:
    """Laplace noise of `scale`/ε on each number."""
    return rng.laplace(data, scale / EPSILON, (runs, len(data)))


def gaussian(data: Array, rng: Generator, runs: int, *, deviation: float) -> Array:
    return rng.normal(data, deviation, (runs, len(data)))


def noisy_max(
    data: Array, rng: Generator, runs: int, *, noise: str, scale: float = 2.0, index: bool = True
) -> Array:
    """With Gumbel noise the index is a draw of the exponential mechanism."""
    noisy = data + getattr(rng, noise)(scale=scale / EPSILON, size=(runs, len(data)))
    return noisy.argmax(axis=1) if index else noisy.max(axis=1)


def randomised_response(bit: bool, rng: Generator, runs: int, *, truthful: float) -> Array:
    return np.where(rng.random(runs) < truthful, bit, not bit)


def prefix_sums(data: Array, rng: Generator, runs: int, *, noise_first: bool) -> Array:
    if noise_first:
        return laplace(data, rng, runs).cumsum(axis=1)
    return laplace(data.cumsum(), rng, runs)


def last_bits(data: Array, rng: Generator, runs: int) -> Array:
    """Whether the Laplace mechanism's output is a multiple of 2⁻⁵³."""
    return np.fmod(laplace(data, rng, runs)[:, 0], 2.0**-53) == 0


def truncated_laplace(data: Array, rng: Generator, runs: int, *, delta: float) -> Array:
    """Laplace noise 1/ε, conditioned to lie where each outer unit of it has the mass δ."""
    reach = np.log1p(np.expm1(EPSILON) / (2 * delta)) / EPSILON
    sizes = -np.log1p(rng.random(runs) * np.expm1(-EPSILON * reach)) / EPSILON
    return data[0] + sizes * rng.choice([-1, 1], runs)


def resampled_laplace(data: Array, rng: Generator, runs: int, *, top: float) -> Array:
    """The Laplace mechanism, run again until its output lies between 0 and `top`."""
    outputs = np.full(runs, -1.0)
    while (outside := (outputs < 0) | (outputs > top)).any():
        outputs[outside] = laplace(data, rng, int(outside.sum()))[:, 0]
    return outputs


def clamped_geometric(data: Array, rng: Generator, runs: int, *, top: int) -> Array:
    up, down = rng.geometric(-np.expm1(-EPSILON), (2, runs))
    return np.clip(data[0] + up - down, 0, top)


def noisy_max_with_gap(data: Array, rng: Generator, runs: int) -> Array:
    noisy = laplace(data, rng, runs, scale=2)
    second, first = np.sort(noisy, axis=1)[:, -2:].T
    return np.column_stack([noisy.argmax(axis=1), first - second])


def noisy_groups(data: Array, rng: Generator, runs: int) -> Array:
    """A noisy count for each group that has a member, and NaN for the others."""
    return np.where(data > 0, laplace(data, rng, runs), np.nan)


def side_by_side(data: Array, rng: Generator, runs: int, *, parts: Sequence[Any]) -> Array:
    return np.hstack([part(data, rng, runs) for part in parts])


def noisy_sum(data: Array, rng: Generator, runs: int, *, clip: bool, nan: bool = False) -> Array:
    """Of vectors that should be clipped to length 1, with the noise for μ = 1 on replacing one.

    With `nan`, a record that is not finite gets through the clip.
    """
    rows = data if nan else np.nan_to_num(data, posinf=0, neginf=0)
    if clip:
        rows = rows / np.maximum(np.hypot.reduce(rows, axis=1, keepdims=True), 1)
    return rng.normal(rows.sum(axis=0), 2, (runs, data.shape[1]))
