"""For a loss that is affine in the record: release the mean record once, and solve at that record.

Privacy. The oracle clips each record, and scales it into the unit ball, so a record moves the mean
by at most 2/n. Nothing else reads the records, whatever the loss is. See proofs/small-games.md.
"""

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.random import Generator

from l1dp.algorithms import FAITHFUL, Method, NonPrivateStep, Parts, TooFewRecordsError
from l1dp.algorithms.equilibrium import solve
from l1dp.algorithms.schedules import NoisyPasses
from l1dp.numerics import Array, IntArray, Points
from l1dp.privacy import Budget, NoiseArithmetic
from l1dp.problems import Constants, RecordSource
from l1dp.problems.affine import MAX_ENTRIES

_WARNED_GAP = 0.01


@dataclass(frozen=True, kw_only=True)
class NoisyMeanSchedule(NoisyPasses):
    """`noise` is in units of the radius of a ball that holds every record."""

    steps: int = 1

    def longest(self, constants: Constants) -> float:
        return 1.0

    def rounding(self, constants: Constants) -> NoiseArithmetic:
        return _OfRecords(1.0, self.batch_size, MAX_ENTRIES, self.noise)


class _OfRecords(NoiseArithmetic):
    def damping_beside(self, lipschitz: float, public: float) -> float:
        """No public gradient is added to the mean record."""
        return self.damping


def run(
    oracle: Any,
    source: RecordSource,
    schedule: NoisyMeanSchedule,
    rng: Generator,
    parts: Parts = FAITHFUL,
) -> tuple[Array, Array]:
    """The private (x, y) of each replicate. The oracle must be an `AffineOracle`."""
    dim_x, scale = oracle.constants.dim_x, oracle.constants.whole.lipschitz
    means = parts.perturb(oracle.mean_record(source.take(schedule.batch_size)), schedule.noise, rng)

    def costs(games: IntArray, points: Array) -> Array:
        x, y = (Points.at(own.copy()) for own in np.hsplit(points, [dim_x]))
        in_x, in_y = oracle.gradient_at(x, y, means, games)
        return np.hstack([in_x, -in_y]) / scale

    with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
        points, gaps = solve(costs, source.replicates, *oracle.constants.dims)
    if gaps.max() > _WARNED_GAP:
        warnings.warn(
            f"at the noisy mean record the solve stopped with a gap of up to "
            f"{scale * gaps.max():.3g}; check that the loss is convex and smooth",
            RuntimeWarning,
            stacklevel=5,
        )
    x, y = (own / own.sum(axis=1, keepdims=True) for own in np.hsplit(points, [dim_x]))
    if parts.observer:
        in_x, in_y = oracle.gradient_at(Points.at(x), Points.at(y), means, np.arange(len(x)))
        parts.observer(NonPrivateStep(x, in_x, y, in_y))
    return x, y


def plan(constants: Constants, n: int, budget: Budget) -> NoisyMeanSchedule:
    """The whole budget goes to one release."""
    if n < 1:
        raise TooFewRecordsError("noisy_mean", n, 1)
    return NoisyMeanSchedule(batch_size=n, noise=0.0).calibrated(constants, budget)


METHOD = Method("saddle", NoisyMeanSchedule, plan, run, label="noisy mean")
