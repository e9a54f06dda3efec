"""Lower confidence limits on a privacy loss, from fresh runs. proofs/audits.md has the proofs."""

import math
from collections.abc import Sequence
from functools import cache

import numpy as np
from scipy.special import betaincinv, ndtr

from l1dp.numerics import Array
from l1dp.verification.audits.notions import Notion
from l1dp.verification.statistics import LEVEL

_ANGLES = np.linspace(0, math.pi / 2, 257)


def event_limit(
    hits: Sequence[float], trials: Sequence[int], notion: Notion, level: float = LEVEL
) -> float:
    """The least loss over an exact confidence region for an event's two probabilities.

    Write P's and Q's one-sided binomial p-values as normal deviates. They are independent, so the
    length of their positive part passes r with probability at most Φ(−r) + exp(−r²/2)/4. This is
    tighter than a Clopper-Pearson limit on each, which guards against both straying at once.
    """
    (likely, unlikely), (first, second) = hits, trials
    if likely <= 0:
        return -math.inf
    # Each arc of the circle is covered by the corner outside it.
    radius = _radius(level)
    down, up = ndtr(-radius * np.cos(_ANGLES[:-1])), ndtr(-radius * np.sin(_ANGLES[1:]))
    low = betaincinv(likely, first - likely + 1, down)
    high = betaincinv(unlikely + 1, second - unlikely, 1 - up) if unlikely < second else 1.0
    return float(notion.of_event(low, high).min())


def gains(ratios: Array, order: float) -> tuple[Array, Array]:
    """What a grade with each guessed likelihood ratio h gains under P, and loses under Q.

    Whatever h is, 1 + (α − 1)·(E_P gain − E_Q loss) is at most E_Q (P/Q)^α.
    """
    return order * np.expm1((order - 1) * np.log(ratios)) / (order - 1), ratios**order - 1


def divergence_limit(
    mean: float, variance: float, reach: float, runs: int, order: float, level: float = LEVEL
) -> float:
    """A lower limit on a Rényi divergence, from the sample moments of gain − loss over paired runs.

    That lies in an interval of length `reach`, so Maurer and Pontil's (2009) bound holds.
    """
    if runs < 2:
        return -math.inf
    log = math.log(2 / level)
    low = (order - 1) * (
        mean - math.sqrt(2 * variance * log / runs) - 7 * reach * log / (3 * (runs - 1))
    )
    return math.log1p(low) / (order - 1) if low > -1 else -math.inf


@cache
def _radius(level: float) -> float:
    radii = np.linspace(0, 40, 40_001)
    return float(radii[np.argmax(ndtr(-radii) + np.exp(-(radii**2) / 2) / 4 <= level)])
