"""Confidence intervals from independent replicates."""

import math
from bisect import bisect
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import bdtr, betaincinv, stdtrit

from l1dp import old_names
from l1dp.numerics import Array

RUN_ERROR_RATE = 0.01
"""The most that a whole run may risk of refuting any true claim."""

MAX_RANDOM_CHECKS = 320
LEVEL = RUN_ERROR_RATE / MAX_RANDOM_CHECKS
"""The chance that the truth lies beyond one given end of an interval (a Bonferroni share)."""


class Estimate(NamedTuple):
    """A measured value with its confidence limits.

    Args:
        low: The lower limit, which may be −∞.
        high: The upper limit, which may be ∞.
    """

    value: float
    low: float
    high: float

    @classmethod
    def exact(cls, value: float) -> "Estimate":
        """An estimate with no uncertainty."""
        return cls(float(value), float(value), float(value))


def shows_spread(samples: ArrayLike) -> bool:
    """Whether the samples differ. One sample, or many equal ones, say nothing of their noise."""
    values = np.asarray(samples, dtype=float)
    return bool(values.min() < values.max())


def mean_estimate(samples: ArrayLike, level: float = LEVEL, *, exact: bool = False) -> Estimate:
    """The mean with Student's limits.

    Args:
        samples: One number from each independent replicate. A lone sample has infinite limits,
            unless it is `exact`.
        level: The chance that the truth lies beyond one given limit. The default is 1 in 32,000.
        exact: Declares that the samples were computed, not drawn, so that both limits are the mean.
    """
    values = np.asarray(samples, dtype=float)
    mean = float(values.mean())
    if exact or math.isinf(mean):
        return Estimate.exact(mean)
    if len(values) == 1:
        return Estimate(mean, -math.inf, math.inf)
    error = values.std(ddof=1) / math.sqrt(len(values))
    half_width = float(student(len(values) - 1, level) * error)
    return Estimate(mean, mean - half_width, mean + half_width)


def quantile_estimate(samples: ArrayLike, probability: float, level: float = LEVEL) -> Estimate:
    """A quantile between two order statistics, which hold whatever the distribution.

    With fewer than `runs_for_quantile` samples, a limit is infinite.
    """
    ordered = np.concatenate([[-math.inf], np.sort(np.asarray(samples, dtype=float)), [math.inf]])
    count = len(ordered) - 2
    low, high = _rank(count, probability, level), count + 1 - _rank(count, 1 - probability, level)
    value = ordered[min(max(math.ceil(count * probability - 1e-9), 1), count)]
    return Estimate(float(value), float(ordered[low]), float(ordered[high]))


def runs_for_quantile(probability: float, level: float = LEVEL) -> int:
    """The fewest samples that give this quantile both of its limits."""
    return math.ceil(math.log(level) / math.log(max(probability, 1 - probability)))


@lru_cache(4096)
def _rank(count: int, probability: float, level: float) -> int:
    """The highest rank whose sample lies above the quantile with probability `level` at most."""
    return bisect(range(count), level, key=lambda below: bdtr(below, count, probability))


def student(freedom: float, level: float) -> float:
    """How many standard errors a limit lies from its estimate."""
    return float(-stdtrit(freedom, level))


def welch(variances: Array, counts: Sequence[int], level: float) -> float:
    """The half-width for a sum of independent means, which have these variances and counts."""
    if not (total := float(variances.sum())):
        return 0.0
    freedom = 1 / np.sum((variances / total) ** 2 / np.maximum(np.subtract(counts, 1), 1))
    return student(freedom, level) * math.sqrt(total)


def log_slope(x: ArrayLike, y: ArrayLike) -> float:
    """The least-squares slope of log y against log x."""
    return float(slope_weights(x) @ np.log(np.asarray(y, dtype=float)))


def clopper_pearson(hits: int, trials: int, level: float = LEVEL) -> Estimate:
    """A binomial proportion with its exact limits."""
    if not (hits == int(hits) and 0 <= hits <= trials and trials >= 1):
        raise ValueError(f"hits must count some of at least one trial, not {hits} of {trials}")
    low = betaincinv(hits, trials - hits + 1, level) if hits > 0 else 0.0
    high = betaincinv(hits + 1, trials - hits, 1 - level) if hits < trials else 1.0
    return Estimate(hits / trials, float(low), float(high))


def slope_weights(x: ArrayLike) -> Array:
    """The weights that give a least-squares slope against log x."""
    centred = np.log(np.asarray(x, dtype=float))
    centred -= centred.mean()
    return centred / (centred @ centred)


__getattr__ = old_names.of(__name__)
