"""A baseline: the private Frank-Wolfe of Talwar, Thakurta and Zhang (2015), on full batches.

Where they take the least of the gradient's entries after Laplace noise, this selects with the
exponential mechanism, so that it has our accountant.
"""

import math
from dataclasses import dataclass, replace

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
from l1dp.algorithms.schedules import CostedSchedule, OneBatch
from l1dp.numerics import Array, Points, require_positive, softmax, uniform
from l1dp.privacy import Arithmetic, Budget, mean_excess
from l1dp.problems import Constants, ConvexOracle, RecordSource

MOST_PLANNED_STEPS = 1000
# Without privacy the selection is as good as exact at this sharpness, in units of 1/L₀.
_MAX_SHARPNESS = 1e12


@dataclass(frozen=True, kw_only=True)
class FullFrankWolfeSchedule(OneBatch, CostedSchedule):
    """Each step reads the same records, and selects from softmax(−sharpness·gradient)."""

    sharpness: float

    def __post_init__(self) -> None:
        super().__post_init__()
        require_positive("sharpness", self.sharpness)

    def cost(self, constants: Constants) -> float:
        return self.steps * (4 * constants.lipschitz * self.sharpness / self.batch_size) ** 2

    def rounding(self, constants: Constants) -> Arithmetic:
        return Arithmetic(
            cost=self.cost(constants),
            draws=self.steps,
            largest=self.sharpness * constants.lipschitz,
            roundings=2,
            excess=mean_excess(self.batch_size),
        )


def run(
    oracle: ConvexOracle,
    source: RecordSource,
    schedule: FullFrankWolfeSchedule,
    rng: Generator,
    parts: Parts = FAITHFUL,
) -> Array:
    """The private x of each replicate."""
    batch, x = source.take(schedule.batch_size), uniform(source.replicates, oracle.constants.dim_x)
    for step in range(1, schedule.steps + 1):
        gradient = oracle.mean_gradient(Points.at(x), batch)
        if parts.observer:
            parts.observer(NonPrivateStep(x, gradient))
        vertex = parts.sample(softmax(-schedule.sharpness * gradient), 1, rng).dense
        x = x + 2 / (step + 2) * (vertex - x)
    return x


def plan(constants: Constants, n: int, budget: Budget) -> FullFrankWolfeSchedule:
    """The T that balances the errors of stepping, 8L₁/T, and of selecting, ℓ ÷ sharpness."""
    if n < 1:
        raise TooFewRecordsError("full_frank_wolfe", n, 1)
    resolved = min(n * math.sqrt(budget.capacity) / constants.log_dim, 1e30)
    balanced_steps = (4 * resolved * constants.smoothness / constants.lipschitz) ** (2 / 3)
    # Even a linear loss needs some steps to leave the centre.
    return with_steps(
        constants, n, budget, math.ceil(min(balanced_steps + resolved**0.4, MOST_PLANNED_STEPS))
    )


def with_steps(constants: Constants, n: int, budget: Budget, steps: int) -> FullFrankWolfeSchedule:
    """The schedule of this many steps that spends the budget."""
    sharpest = FullFrankWolfeSchedule(
        steps=steps, batch_size=n, sharpness=_MAX_SHARPNESS / constants.lipschitz
    )
    share = math.sqrt(budget.capacity / sharpest.cost(constants))
    return replace(sharpest, sharpness=min(1.0, share) * sharpest.sharpness)


AUDIT = AuditSizes(
    small={"steps": 8, "batch_size": 48},
    long={"steps": 400, "batch_size": 1000},
    positions=(0, 47),
    dim_y=1,
    terms=[
        CostTerm("every step", {"steps": 5, "batch_size": 3, "sharpness": 0.1}),
        CostTerm(
            "a batch that is read in chunks",
            {"steps": 2, "batch_size": 50_000, "sharpness": 1e3},
            positions=[0, 49_999],
        ),
    ],
)
METHOD = Method(
    "convex", FullFrankWolfeSchedule, plan, run, label="full-batch Frank-Wolfe", audit=AUDIT
)
