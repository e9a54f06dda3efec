"""The exponential mechanism (Theorem 3.4) and its utility bound (Theorem 3.16)."""

import math

import numpy as np
from numpy.random import Generator

from l1dp.numerics import (
    Array,
    IntArray,
    Sampler,
    require_count,
    require_positive,
    require_probability,
    softmax,
)
from l1dp.privacy.exact.generator import private_generator
from l1dp.privacy.exact.rounding import Arithmetic
from l1dp.privacy.exact.vertices import sample_exactly

# The softmax raises every scaled shortfall to −600, so only those above that are ever rounded.
_ADDED_RANGE = Arithmetic(cost=1, draws=1, largest=600, roundings=4).added_range


def selection_probabilities(scores: Array, *, epsilon: float, sensitivity: float) -> Array:
    """Probabilities proportional to exp(ε·score / 2Δ), row by row.

    At ε = ∞, or Δ = 0, the best options share all the probability.

    Args:
        scores: The score of each option, shape (replicates, options). Higher is better.
        epsilon: The ε of one selection; positive, or `math.inf`.
        sensitivity: Δ, the most that replacing a record can change any score.
    """
    require_positive("epsilon", epsilon, inf=True)
    require_positive("sensitivity", sensitivity, zero=True)
    given, scores = np.asarray(scores), np.asarray(scores, dtype=float)
    if given.dtype.kind in "iu" and np.abs(scores).max() >= 2**53:
        raise ValueError("whole-number scores must be under 2**53, where floats are exact")
    shortfall = scores - scores.max(axis=1, keepdims=True)
    if epsilon == math.inf or sensitivity == 0:
        best = shortfall == 0
        return best / best.sum(axis=1, keepdims=True)
    return softmax(shortfall * (epsilon / (2 * sensitivity)))


def exponential_mechanism(
    scores: Array,
    *,
    epsilon: float,
    sensitivity: float,
    rng: Generator | None = None,
    sample: Sampler = sample_exactly,
) -> IntArray:
    """Select one option per row, favouring high scores. It is ε-DP, and has range ε.

    With the default sampler that holds in floating point, for the scores as given.

    Args:
        rng: The source of randomness. None takes fresh bits from ChaCha20.
        sample: `sample(probabilities, draws, rng)` makes the draw. The default is exact.

    Returns:
        The index of the selected option in each row.
    """
    require_positive("epsilon", epsilon, inf=True)
    if sample is sample_exactly and sensitivity != 0:
        left = epsilon * (1 - 1e-12) - _ADDED_RANGE
        # An ε too small to pay for the rounding gets a uniform choice.
        scores, epsilon = (scores, left) if left > 0 else (np.zeros(scores.shape), epsilon)
    probabilities = selection_probabilities(scores, epsilon=epsilon, sensitivity=sensitivity)
    return sample(probabilities, 1, rng or private_generator()).dense.argmax(axis=1)


def utility_shortfall(
    options: int, *, epsilon: float, sensitivity: float, failure_probability: float
) -> float:
    """How far the selected score may fall below the best: 2Δ·log(options/β)/ε.

    Args:
        options: The number of options to select from.
        failure_probability: β, the most probability of falling that far; strictly between 0 and 1.
    """
    require_count("options", options)
    require_positive("epsilon", epsilon, inf=True)
    require_probability("failure_probability", failure_probability)
    return 2 * sensitivity * math.log(options / failure_probability) / epsilon
