"""The iteration of Theorem B, with every step reading every record. docs/linear-models.md has more.

It takes few and long steps, and leans hard on the last gradient. The first round is the centre
itself, counted as one draw. For every γ, K and ω ≥ 1, the mean loss on the records has

    E F(x) − min F ≤ (ℓ/γ + 2L₀ + 8L₁(T − 1)) / (T(T + 1)/2 − 1)

after T rounds at full reach. That is Theorem F, which proofs/open-problems.md derives.

Privacy. Only the draws leave the loop. Fix them: replacing a record then changes every gradient, by
a range of at most 4L₀/n. The scores of round t + 1 hold 1 + … + t + ω(t + 1) gradients.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator

from l1dp.algorithms import FAITHFUL, AuditSizes, CostTerm, Method, Parts, TooFewRecordsError
from l1dp.algorithms.curvature import along_the_simplex, curvature
from l1dp.algorithms.new import accelerated
from l1dp.algorithms.schedules import CostedSchedule, OneBatch
from l1dp.algorithms.search import MAX_DRAWS
from l1dp.numerics import Array, Points, require_count, require_positive, uniform
from l1dp.privacy import Arithmetic, Budget
from l1dp.problems import Constants, ConvexOracle, RecordSource

# Fitted constants. The bound holds whatever they are; docs/linear-models.md lists the data.
_DRAWS_SCALE = 0.3
_USUAL_STEPS, _MOST_STEPS, _CHEAP_READS = 64, 256, 10**7
_STEPS_PER_OPTIMISM = 4
_DRAWS_PER_STEP, _STEPS_PER_ROOT = 8, 1 / 8
_FULL_REACH, _CURVATURE_PER_ROOT, _CURVATURE_PER_STEP = 80.0, 0.4, 0.25
_LONGEST_STEP = 4.0


@dataclass(frozen=True, kw_only=True)
class FullBatchSchedule(OneBatch, CostedSchedule):
    """Each of the `steps` reads the same `batch_size` records. `step_size` is γ and `optimism` ω.

    The points stay within the share `reach` of the way from the centre to the vertices.
    """

    draws: int
    step_size: float
    optimism: float = 1.0
    reach: float = 1.0

    def __post_init__(self) -> None:
        super().__post_init__()
        require_count("steps", self.steps, maximum=accelerated.MAX_STEPS)
        require_count("draws", self.draws, maximum=MAX_DRAWS)
        require_positive("step_size", self.step_size)
        require_positive("optimism", self.optimism, zero=True)
        require_positive("reach", self.reach)
        if self.reach > 1:
            raise ValueError(f"reach must be at most 1, not {self.reach!r}")

    def weights(self) -> Array:
        """The weight of each round."""
        return np.arange(1.0, self.steps + 2)

    def cost(self, constants: Constants) -> float:
        """Σ η² over the draws. It is the same for every record."""
        multiples = np.cumsum(self.weights()[:-1]) + self.optimism * self.weights()[1:]
        unit_range = 4 * constants.lipschitz * self.step_size / self.batch_size
        return self.draws * float(multiples @ multiples) * unit_range**2

    def rounding(self, constants: Constants) -> Arithmetic:
        return accelerated.rounding_of(self, self.cost(constants), constants, self.batch_size)


def run(
    oracle: ConvexOracle,
    source: RecordSource,
    schedule: FullBatchSchedule,
    rng: Generator,
    parts: Parts = FAITHFUL,
) -> Array:
    """The private x of each replicate."""
    batch, centre = (
        source.take(schedule.batch_size),
        uniform(source.replicates, oracle.constants.dim_x),
    )
    return descend(
        lambda x: oracle.mean_gradient(Points.at(x), batch), centre, schedule, rng, parts
    )


def descend(
    gradient_at: Callable[[Array], Array],
    centre: Array,
    schedule: FullBatchSchedule,
    rng: Generator,
    parts: Parts,
) -> Array:
    """`run`, for any gradient that a record moves by a range of at most 4L₀/n."""

    def within_reach(point: Array) -> Array:
        return (1 - schedule.reach) * centre + schedule.reach * point

    first = centre / schedule.draws
    found = accelerated.descend(lambda x: gradient_at(within_reach(x)), first, schedule, rng, parts)
    return within_reach(found)


def resolution(constants: Constants, n: int, budget: Budget) -> float:
    """With the whole budget, one draw finds a vertex that is better by about 4L₀ ÷ this."""
    return n * math.sqrt(budget.capacity) / constants.log_dim


def steepest(resolved: float) -> float:
    """The L₁ ÷ L₀ past which noise would swamp a solution that lies near the start."""
    return max(min((resolved / _FULL_REACH) ** 1.5, _CURVATURE_PER_ROOT * resolved**0.5), 1e-50)


def plan(constants: Constants, n: int, budget: Budget) -> FullBatchSchedule:
    """As many draws as balance their number against their sharpness, as in private Frank-Wolfe.

    Where the draws are too blunt, or too few for the curvature, the reach is cut. That cuts the
    relative curvature L₁/L₀ in proportion.
    """
    if n < 1:
        raise TooFewRecordsError("full_batch", n, 1)
    resolved, smoothness = min(resolution(constants, n, budget), 1e15), curvature(constants)
    relative_curvature = min(
        smoothness / constants.lipschitz,
        steepest(resolved),
        _CURVATURE_PER_STEP * _steps_allowed(n),
    )
    reach = min(1.0, relative_curvature * constants.lipschitz / smoothness)
    all_draws = _DRAWS_SCALE * (resolved * relative_curvature) ** (2 / 3)
    # The bound falls as 1/T, so it has the best rate only if the steps keep pace with the draws.
    wanted_steps = max(_USUAL_STEPS, 3 * math.sqrt(all_draws), all_draws / _DRAWS_PER_STEP)
    steps = max(round(min(all_draws, wanted_steps, _steps_allowed(n))), 2)
    # More steps than usual can be gentler ones, which settle where long ones would keep swinging.
    step_share = min(1.0, _USUAL_STEPS / steps)
    longest = FullBatchSchedule(
        steps=steps,
        batch_size=n,
        draws=min(max(round(all_draws / steps), 1), MAX_DRAWS),
        step_size=step_share * _LONGEST_STEP / (reach * smoothness),
        optimism=max(1.0, step_share**2 * min(steps, _USUAL_STEPS) / _STEPS_PER_OPTIMISM),
        reach=reach,
    )
    return spending(longest, constants, budget.capacity)


def spending(schedule: FullBatchSchedule, constants: Constants, cost: float) -> FullBatchSchedule:
    """The schedule, with its step shortened if it would cost more than this."""
    private_share = math.sqrt(cost / schedule.cost(constants))
    return replace(schedule, step_size=min(1.0, private_share) * schedule.step_size)


def _steps_allowed(n: int) -> float:
    """A rich budget buys steps while they are cheap, or until 1/T is of the order of 1/√n."""
    cheap = max(_USUAL_STEPS, min(_MOST_STEPS, _CHEAP_READS / n))
    return min(max(cheap, _STEPS_PER_ROOT * math.sqrt(n)), accelerated.MAX_STEPS)


def empirical_bound(constants: Constants, schedule: FullBatchSchedule) -> float:
    """The bound on the expected excess of the mean loss on the records that the run reads."""
    lipschitz, reach, rounds = constants.proved.lipschitz, schedule.reach, schedule.steps + 1
    if schedule.optimism < 1:
        return 2 * lipschitz
    drift = 8 * reach * along_the_simplex(constants).smoothness * schedule.steps
    regret = constants.log_dim / schedule.step_size + 2 * lipschitz + drift
    return reach * regret / (rounds * (rounds + 1) / 2 - 1) + 2 * (1 - reach) * lipschitz


def bound(constants: Constants, schedule: FullBatchSchedule, *, linear: bool = False) -> float:
    """The bound on the expected excess risk. `linear` declares the loss of a linear model."""
    sampling = 2 * constants.lipschitz * math.sqrt(2 * constants.log_dim / schedule.batch_size)
    if not linear:
        # Any point is near, in value, to a mean of this many vertices, and those means are few.
        smoothness = along_the_simplex(constants).smoothness
        vertices = max(1, round((4 * smoothness / sampling) ** (2 / 3)))
        sampling = 2 * smoothness / vertices + sampling * math.sqrt(vertices)
    return empirical_bound(constants, schedule) + sampling


_SHORT = {"batch_size": 2, "draws": 3, "step_size": 1e-3}
AUDIT = AuditSizes(
    small={"steps": 4, "batch_size": 48, "draws": 2, "optimism": 2.0, "reach": 0.8},
    long={"steps": 60, "batch_size": 1000, "draws": 6, "optimism": 8.0},
    observed={"steps": 1, "batch_size": 2, "draws": 8},
    positions=(0, 47),
    dim_y=1,
    terms=[
        CostTerm("optimism", {**_SHORT, "steps": 2, "optimism": 8.0}),
        CostTerm("the earlier gradients", {**_SHORT, "steps": 8, "optimism": 0.0, "reach": 0.5}),
    ],
)
METHOD = Method("convex", FullBatchSchedule, plan, run, bound, label="full batch", audit=AUDIT)
