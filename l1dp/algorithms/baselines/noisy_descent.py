"""A baseline: the projected noisy gradient descent of Bassily, Smith and Thakurta (2014).

Where they sample one record a step, every step here reads them all, and is accounted in zCDP. The
output is the mean of the iterates, with rising weights.
"""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator

from l1dp.algorithms import (
    FAITHFUL,
    AuditSizes,
    CostTerm,
    Method,
    NonPrivateStep,
    Parts,
    TooFewRecordsError,
)
from l1dp.algorithms.curvature import curvature
from l1dp.algorithms.schedules import NoisyPasses
from l1dp.numerics import Array, Points, project, require_positive, uniform
from l1dp.privacy.accountants import Budget
from l1dp.problems import Constants, ConvexOracle, RecordSource
from l1dp.problems.user import shortened

_PLANNED_STEPS = 200


@dataclass(frozen=True, kw_only=True)
class NoisyDescentSchedule(NoisyPasses):
    """With a `norm_limit`, each record's gradient is shortened to that Euclidean length."""

    step_size: float
    norm_limit: float | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        require_positive("step_size", self.step_size)
        if self.norm_limit is not None:
            require_positive("norm_limit", self.norm_limit)

    def longest(self, constants: Constants) -> float:
        return min(constants.lipschitz * math.sqrt(constants.dim_x), self.norm_limit or math.inf)


def run(
    oracle: ConvexOracle,
    source: RecordSource,
    schedule: NoisyDescentSchedule,
    rng: Generator,
    parts: Parts = FAITHFUL,
) -> Array:
    """The private x of each replicate."""
    if schedule.norm_limit is not None:
        oracle = ConvexOracle(shortened(oracle.game, schedule.norm_limit), "x", oracle.opponent)
    batch, x = source.take(schedule.batch_size), uniform(source.replicates, oracle.constants.dim_x)
    total, denoised = np.zeros_like(x), getattr(oracle.game, "denoised", np.asarray)
    for step in range(1, schedule.steps + 1):
        gradient = parts.perturb(oracle.mean_gradient(Points.at(x), batch), schedule.noise, rng)
        if parts.observer:
            parts.observer(NonPrivateStep(x, gradient))
        x = project(x - schedule.step_size * denoised(gradient))
        total += step * x
    return total / total.sum(axis=1, keepdims=True)


def plan(constants: Constants, n: int, budget: Budget) -> NoisyDescentSchedule:
    """The step of the usual bound, for the worst Euclidean smoothness and this noise."""
    if n < 1:
        raise TooFewRecordsError("noisy_descent", n, 1)
    steps, dim = _PLANNED_STEPS, constants.dim_x
    schedule = NoisyDescentSchedule(steps=steps, batch_size=n, noise=1.0, step_size=1.0)
    schedule = schedule.calibrated(constants, budget)
    inverse_step = dim * curvature(constants) + schedule.noise * math.sqrt(dim * steps)
    return replace(schedule, step_size=1 / inverse_step)


_SHORT = {"steps": 3, "batch_size": 3, "noise": 20.0, "step_size": 1e-3}
AUDIT = AuditSizes(
    small={"steps": 2, "batch_size": 2, "step_size": 1e-3},
    long={"steps": 50, "batch_size": 20, "step_size": 1e-5, "norm_limit": 0.5},
    positions=(0, 1),
    dim_y=1,
    planned_overrides={"step_size": 1e-5},
    terms=[
        CostTerm("every entry at every step", _SHORT),
        CostTerm("the norm limit", {**_SHORT, "norm_limit": 0.3}),
        CostTerm("a norm limit that is never reached", {**_SHORT, "norm_limit": 90.0}),
    ],
)
METHOD = Method("convex", NoisyDescentSchedule, plan, run, label="noisy descent", audit=AUDIT)
