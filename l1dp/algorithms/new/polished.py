"""`full_batch`, and then some steps that reweigh the vertices that it found.

`full_batch` affords few draws, since each must find a good vertex among all d. So its weights are
coarse, and its blunt early draws stay in the average. Reweighing needs no sharp draw: each later
step replaces x by the mean of M draws from x·exp(−κ∇F(x)), and M can be large. For κL₁ ≤ 2, S such
steps add at most 2L₁S/M to the bound of Theorem F. proofs/open-problems.md derives that.

Privacy. Only the draws leave the loop, and they fix x. So a later draw has the range 4L₀κ/n.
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
from l1dp.algorithms.curvature import along_the_simplex, curvature
from l1dp.algorithms.new import full_batch
from l1dp.algorithms.schedules import CostedSchedule, OneBatch
from l1dp.algorithms.search import MAX_DRAWS
from l1dp.numerics import Array, Points, require_count, require_positive, softmax, uniform
from l1dp.privacy import Arithmetic, Budget
from l1dp.problems import Constants, ConvexOracle, RecordSource

# Fitted constants. The bound holds whatever they are; proofs/open-problems.md lists the data.
_MOST_SHARE, _SHARE_TIMES_DRAWS = 0.4, 3.0
_MOST_STEPS, _DRAWS_PER_STEP = 32, 4
# Exact draws take time, and past n and this many their noise no longer shows.
_AMPLE_DRAWS = 10**6
# Stands in for a weight of 0, whose logarithm is not finite.
_LEAST_WEIGHT = 1e-100


@dataclass(frozen=True, kw_only=True)
class PolishedSchedule(OneBatch, CostedSchedule):
    """The last `polish_steps` of the `steps` each make `polish_draws` draws. These are S and M.

    Their κ is `polish_ratio` times `step_size`. The other fields are those of `full_batch`.
    """

    draws: int
    step_size: float
    optimism: float = 1.0
    reach: float = 1.0
    polish_steps: int = 0
    polish_draws: int = 1
    polish_ratio: float = 1.0

    def __post_init__(self) -> None:
        super().__post_init__()
        require_count("polish_steps", self.polish_steps, minimum=0, maximum=self.steps - 1)
        require_count("polish_draws", self.polish_draws, maximum=MAX_DRAWS)
        require_positive("polish_ratio", self.polish_ratio)
        self.search()  # checks the other fields

    def search(self) -> full_batch.FullBatchSchedule:
        """The steps that find the vertices."""
        return full_batch.FullBatchSchedule(
            steps=self.steps - self.polish_steps,
            batch_size=self.batch_size,
            draws=self.draws,
            step_size=self.step_size,
            optimism=self.optimism,
            reach=self.reach,
        )

    @property
    def sharpness(self) -> float:
        """κ."""
        return self.polish_ratio * self.step_size

    def cost(self, constants: Constants) -> float:
        """Σ η² over the draws. It is the same for every record."""
        each = (4 * constants.lipschitz * self.sharpness / self.batch_size) ** 2
        return self.search().cost(constants) + self.polish_steps * self.polish_draws * each

    def rounding(self, constants: Constants) -> Arithmetic:
        search = self.search().rounding(constants)
        largest = self.sharpness * constants.lipschitz - math.log(_LEAST_WEIGHT)
        return search._replace(
            cost=self.cost(constants),
            draws=search.draws + self.polish_steps * self.polish_draws,
            largest=max(search.largest, largest),
        )


def run(
    oracle: ConvexOracle,
    source: RecordSource,
    schedule: PolishedSchedule,
    rng: Generator,
    parts: Parts = FAITHFUL,
) -> Array:
    """The private x of each replicate: the mean over the later half of the polishing."""
    batch = source.take(schedule.batch_size)
    centre = uniform(source.replicates, oracle.constants.dim_x)

    def within_reach(point: Array) -> Array:
        return (1 - schedule.reach) * centre + schedule.reach * point

    def gradient_at(point: Array) -> Array:
        return oracle.mean_gradient(Points.at(within_reach(point)), batch)

    x = full_batch.descend(gradient_at, centre, replace(schedule.search(), reach=1.0), rng, parts)
    mean, unsettled = x, schedule.polish_steps // 2
    for step in range(1, schedule.polish_steps + 1):
        gradient = gradient_at(x)
        if parts.observer:
            parts.observer(NonPrivateStep(x, gradient))
        scores = np.log(np.maximum(x, _LEAST_WEIGHT)) - schedule.sharpness * gradient
        x = parts.sample(softmax(scores), schedule.polish_draws, rng).dense
        share = 1 / max(step - unsettled, 1)
        mean = (1 - share) * mean + share * x
    return within_reach(mean)


def plan(constants: Constants, n: int, budget: Budget) -> PolishedSchedule:
    """κ = 1/L₁, on a share of the budget that falls as `full_batch` affords more draws.

    Where that buys too few draws, or the reach is cut, the run is that of `full_batch`.
    """
    if n < 1:
        raise TooFewRecordsError("polished", n, 1)
    search, sharpness = full_batch.plan(constants, n, budget), 1 / curvature(constants)
    share = min(_MOST_SHARE, _SHARE_TIMES_DRAWS / (search.steps * search.draws))
    each = (4 * constants.lipschitz * sharpness / n) ** 2
    affordable = share * budget.capacity / each if search.reach == 1 else 0
    all_draws = min(affordable, _MOST_STEPS * (n + _AMPLE_DRAWS))
    steps = min(_MOST_STEPS, int(math.sqrt(all_draws / _DRAWS_PER_STEP)))
    if not steps:
        return PolishedSchedule(**vars(search))
    draws = min(int(all_draws / steps), MAX_DRAWS)
    search = full_batch.spending(search, constants, budget.capacity - steps * draws * each)
    return PolishedSchedule(
        **vars(search) | {"steps": search.steps + steps},
        polish_steps=steps,
        polish_draws=draws,
        polish_ratio=sharpness / search.step_size,
    )


def bound(constants: Constants, schedule: PolishedSchedule, *, linear: bool = False) -> float:
    """The bound on the expected excess risk. `linear` declares the loss of a linear model."""
    smoothness = schedule.reach * along_the_simplex(constants).smoothness
    if schedule.polish_steps and schedule.sharpness * smoothness > 2:
        return 2 * constants.proved.lipschitz
    added = 2 * schedule.reach * smoothness * schedule.polish_steps / schedule.polish_draws
    return full_batch.bound(constants, schedule.search(), linear=linear) + added


def _polish(steps: int, draws: int, ratio: float) -> dict[str, float]:
    return {"polish_steps": steps, "polish_draws": draws, "polish_ratio": ratio}


_SHORT = {"batch_size": 2, "draws": 3, "step_size": 1e-3}
AUDIT = AuditSizes(
    small={"steps": 4, "batch_size": 48, "draws": 1, "reach": 0.8, **_polish(2, 5, 12.0)},
    # These two audits need independent draws, so they see no polishing. The others do.
    long=full_batch.AUDIT.long,
    planned_records=100,
    observed={"steps": 2, "batch_size": 2, "draws": 4, **_polish(1, 8, 2.0)},
    positions=(0, 47),
    dim_y=1,
    terms=[
        CostTerm("the search", {**_SHORT, "steps": 5, "optimism": 2.0, **_polish(1, 2, 1.0)}),
        CostTerm("the polishing", {**_SHORT, "steps": 4, **_polish(3, 4, 20.0)}),
    ],
)
METHOD = Method(
    "convex", PolishedSchedule, plan, run, bound, label="polished full batch", audit=AUDIT
)
