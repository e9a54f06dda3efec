"""The exponential mechanism (Theorem 3.4) and its utility bound (Theorem 3.16)."""

import math

from numpy.random import Generator

from l1dp.arrays import Array, IntArray
from l1dp.simplex import Sampler, sample_vertices, softmax
from l1dp.validation import require_count, require_positive, require_probability


def selection_probabilities(scores: Array, *, epsilon: float, sensitivity: float) -> Array:
    """Probabilities proportional to exp(ε·score / 2Δ), for scores of shape (replicates, options).

    At ε = ∞, or Δ = 0, the best options share all the probability.
    """
    require_positive("epsilon", epsilon, inf=True)
    require_positive("sensitivity", sensitivity, zero=True)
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
    rng: Generator,
    sample: Sampler = sample_vertices,
) -> IntArray:
    """Select one option per row, favouring high scores. It is ε-DP, and has range ε."""
    probabilities = selection_probabilities(scores, epsilon=epsilon, sensitivity=sensitivity)
    return sample(probabilities, 1, rng).dense.argmax(axis=1)


def utility_shortfall(
    options: int, *, epsilon: float, sensitivity: float, failure_probability: float
) -> float:
    """The selected score falls this far below the best with at most `failure_probability`."""
    require_count("options", options)
    require_positive("epsilon", epsilon, inf=True)
    require_probability("failure_probability", failure_probability)
    return 2 * sensitivity * math.log(options / failure_probability) / epsilon
