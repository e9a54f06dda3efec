"""Algorithm 1: mirror descent with vertex sampling, with the sign of the y step corrected (E1).

Theorem 3.1's proof gives, with ℓ = log d_x + log d_y and b the bias of a gradient at K draws,

    E Gap ≤ 2ℓ/(τT) + 5τL₀² + 4b + 4L₁/T + 4L₁√(ℓ/T).
"""

from dataclasses import dataclass
from functools import partial
from typing import Any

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
from l1dp.algorithms.schedules import CostedSchedule, EqualBatches
from l1dp.algorithms.search import MAX_DRAWS, minimise_over_batches
from l1dp.numerics import Array, MirrorIterate, require_count, require_positive
from l1dp.numerics import use_builtin_numbers as use_builtin_numbers
from l1dp.privacy import Arithmetic, Budget, mean_excess
from l1dp.problems import Constants, RecordSource, SaddleOracle


@dataclass(frozen=True, kw_only=True)
class VertexSchedule(EqualBatches, CostedSchedule):
    """`steps` is T, `batch_size` B, `draws` K and `step_size` τ."""

    draws: int
    step_size: float

    def __post_init__(self) -> None:
        super().__post_init__()
        require_count("draws", self.draws, maximum=MAX_DRAWS)
        require_positive("step_size", self.step_size)

    def cost(self, constants: Constants) -> float:
        unit = _cost_at_unit_step(constants, self.steps, self.batch_size, self.draws)
        return unit * self.step_size**2

    def rounding(self, constants: Constants) -> Arithmetic:
        return Arithmetic(
            cost=self.cost(constants),
            draws=2 * self.steps * (self.draws + 1),
            largest=self.step_size * self.steps * constants.lipschitz,
            roundings=self.steps,
            excess=mean_excess(self.batch_size),
        )


def run(
    oracle: SaddleOracle,
    source: RecordSource,
    schedule: VertexSchedule,
    rng: Generator,
    parts: Parts = FAITHFUL,
) -> tuple[Array, Array]:
    """The private (x, y) of each replicate."""
    x = MirrorIterate(source.replicates, oracle.constants.dim_x)
    y = MirrorIterate(source.replicates, oracle.constants.dim_y)
    total_x, total_y = np.zeros_like(x.probabilities), np.zeros_like(y.probabilities)
    for _ in range(schedule.steps):
        parts.release(x.probabilities, 1, rng).add_to(total_x)
        parts.release(y.probabilities, 1, rng).add_to(total_y)
        sampled_x = parts.sample(x.probabilities, schedule.draws, rng)
        sampled_y = parts.sample(y.probabilities, schedule.draws, rng)
        batch = source.take(schedule.batch_size)
        gradient_x, gradient_y = oracle.mean_gradient(sampled_x, sampled_y, batch)
        if parts.observer:
            parts.observer(NonPrivateStep(x.probabilities, gradient_x, y.probabilities, gradient_y))
        x.step(gradient_x, schedule.step_size)
        y.step(gradient_y, -schedule.step_size)
    return total_x / schedule.steps, total_y / schedule.steps


def plan(constants: Constants, n: int, budget: Budget) -> VertexSchedule:
    """The private schedule that minimises `bound`, in the smoothness class of the constants."""
    if n < 1:
        raise TooFewRecordsError("vertex", n, 1)

    step_size = partial(best_step, constants, budget)

    def objective(steps: Array, batch_size: Array, draws: Array) -> Array:
        return bound_formula(constants, steps, draws, step_size(steps, batch_size, draws))

    steps, batch_size, draws = minimise_over_batches(objective, n, [MAX_DRAWS])
    return VertexSchedule(
        steps=steps,
        batch_size=batch_size,
        draws=draws,
        step_size=float(step_size(steps, batch_size, draws)),
    )


def best_step(constants: Constants, budget: Budget, steps: Any, batch_size: Any, draws: Any) -> Any:
    """The private step that minimises the bound."""
    unconstrained = np.sqrt(2 * constants.log_dim / (5 * steps)) / constants.lipschitz
    return np.minimum(unconstrained, private_step(constants, budget, steps, batch_size, draws))


def private_step(
    constants: Constants, budget: Budget, steps: Any, batch_size: Any, draws: Any
) -> Any:
    """The longest private step; under the paper's accountant this is Proposition 3.3's."""
    return np.sqrt(budget.capacity / _cost_at_unit_step(constants, steps, batch_size, draws))


def bound(constants: Constants, schedule: VertexSchedule) -> float:
    """The explicit-constant bound on the expected duality gap."""
    return float(
        bound_formula(constants.proved, schedule.steps, schedule.draws, schedule.step_size)
    )


def _cost_at_unit_step(constants: Constants, steps: Any, batch_size: Any, draws: Any) -> Any:
    return 2 * steps * (draws + 1) * (4 * constants.lipschitz / batch_size) ** 2


def bound_formula(constants: Constants, steps: Any, draws: Any, step_size: Any) -> Any:
    """`bound`, for arrays of schedules."""
    smoothness, log_dim = constants.smoothness, constants.log_dim
    # Corollaries 2.4 and 2.3, for 2K draws: K for each player.
    bias = 4 * np.sqrt(2) * smoothness / np.sqrt(draws)
    if constants.second_order_smoothness is not None:
        bias = np.minimum(bias, 4 * constants.second_order_smoothness / draws)
    regret = 2 * log_dim / (step_size * steps) + 5 * step_size * constants.lipschitz**2
    sampling = 4 * smoothness * (1 / steps + np.sqrt(log_dim / steps))
    return regret + 4 * bias + sampling


_MANY_STEPS = {"steps": 40, "batch_size": 3, "step_size": 1e-3}
# Large batches allow a long step, so that the other records move the iterates far.
AUDIT = AuditSizes(
    small={"steps": 3, "batch_size": 32, "draws": 1},
    long={"steps": 1000, "batch_size": 2, "draws": 1},
    observed={"steps": 10, "batch_size": 2, "draws": 1},
    positions=range(0, 96, 32),
    terms=[
        CostTerm("the output's draws", {**_MANY_STEPS, "draws": 1}, positions=[0, 3]),
        CostTerm("the gradient's draws", {**_MANY_STEPS, "draws": 6}, positions=[0]),
    ],
)
METHOD = Method("saddle", VertexSchedule, plan, run, bound, label="Algorithm 1", audit=AUDIT)
