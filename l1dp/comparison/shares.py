"""The share of (problem, target error) pairs that a method reaches, as in the COCO benchmark."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betaincinv, ndtri, stdtrit

from l1dp.numerics import Array
from l1dp.verification.statistics import Estimate

TARGETS = 10 ** (-np.arange(1, 26) / 5)
"""Five to a decade, as shares of the starting point's error on the same problem."""

CONFIDENCE = 0.95
TAIL = (1 - CONFIDENCE) / 2


def reached(errors: ArrayLike, starts: ArrayLike) -> Array:
    """For each problem, the share of the targets that its runs are under. A row is a problem."""
    under = np.asarray(errors)[..., None] < np.asarray(starts)[..., None] * TARGETS
    return under.mean(axis=(1, 2))


def share_estimate(shares: Array) -> Estimate:
    """The mean share, with limits by the method of Korn and Graubard.

    A row is one (instance, d), which is fixed, and holds the problems drawn from it. A run decides
    all its targets at once, so only problems count as independent. The limits are Clopper and
    Pearson's, for the number of trials that would have the variance seen.
    """
    families, draws = shares.shape
    mean, parts = float(shares.mean()), shares.var(axis=1, ddof=1) / (draws * families**2)
    variance = float(parts.sum())
    # With no spread to go by, each problem counts as one trial, which is the worst case.
    trials = float(shares.size)
    if np.ptp(shares, axis=1).any():
        freedom = (draws - 1) * variance**2 / float(parts @ parts)
        trials = mean * (1 - mean) / variance * (ndtri(TAIL) / stdtrit(freedom, TAIL)) ** 2
    hits, misses = mean * trials, (1 - mean) * trials
    low = betaincinv(hits, misses + 1, TAIL) if hits else 0.0
    high = betaincinv(hits + 1, misses, 1 - TAIL) if misses else 1.0
    return Estimate(mean, float(low), float(high))
