"""Algorithm 5: anytime mirror descent for convex minimisation.

With ℓ = log d, and b and V the bias and mean squared error of a gradient at K draws (Corollaries
2.3 and 2.7, or 2.4 and 2.8), Theorem 4.2's proof gives, for τ ≤ 1/(4L₀q),

    E F(x) − min F ≤ ℓ/(τT) + τL₀²/2 + 2b + 4τ(q − 1)V + 4L₁(q − 1)(1 + log(T/q))/T + 2L₁/K.
"""

from collections.abc import Callable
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
from l1dp.problems import Constants, ConvexOracle, RecordSource


@dataclass(frozen=True, kw_only=True)
class AnytimeSchedule(EqualBatches, CostedSchedule):
    """`steps` is T, `batch_size` B, `draws` K, `round_length` q and `step_size` τ."""

    draws: int
    round_length: int
    step_size: float

    def __post_init__(self) -> None:
        super().__post_init__()
        require_count("draws", self.draws, maximum=MAX_DRAWS)
        require_count("round_length", self.round_length, maximum=self.steps)
        require_positive("step_size", self.step_size)

    def cost(self, constants: Constants) -> float:
        sizes = self.steps, self.batch_size, self.draws, self.round_length
        return _cost_at_unit_step(constants, *sizes) * self.step_size**2

    def rounding(self, constants: Constants) -> Arithmetic:
        # In an average of softmaxes, the rounding of each one's total counts too.
        return Arithmetic(
            cost=self.cost(constants),
            draws=self.draws * (self.round_length + self.steps // self.round_length),
            largest=self.step_size * self.steps * constants.lipschitz,
            roundings=self.steps + constants.dim_x,
            excess=mean_excess(self.batch_size),
        )


def run(
    oracle: ConvexOracle,
    source: RecordSource,
    schedule: AnytimeSchedule,
    rng: Generator,
    parts: Parts = FAITHFUL,
) -> Array:
    """The private x of each replicate."""
    x = MirrorIterate(source.replicates, oracle.constants.dim_x)
    total = np.zeros_like(x.probabilities)
    for step in range(1, schedule.steps + 1):
        total += x.probabilities
        if step <= schedule.round_length or step % schedule.round_length == 0:
            sampled = parts.sample(_average(total), schedule.draws, rng)
        gradient = oracle.mean_gradient(sampled, source.take(schedule.batch_size))
        if parts.observer:
            parts.observer(NonPrivateStep(x.probabilities, gradient))
        x.step(gradient, schedule.step_size)
    return parts.release(_average(total), schedule.draws, rng).dense


def plan(constants: Constants, n: int, budget: Budget) -> AnytimeSchedule:
    """The private schedule that minimises `bound`, in the smoothness class of the constants."""

    def free(steps: Any, draws: Any, length: Any) -> tuple[Any, Any]:
        return draws, np.minimum(length, steps)

    return _best_schedule(constants, n, budget, free, [MAX_DRAWS, n])


def theorem_plan(constants: Constants, n: int, budget: Budget) -> AnytimeSchedule:
    """The schedule of Theorem 4.2's proof: K and q follow T as printed, and T minimises `bound`.

    Its error has the theorem's exponent from small n on. `plan` has a smaller bound at every n, but
    keeps q = 1 until n is large, and falls more slowly while it does.
    """
    log_dim = constants.log_dim

    def printed(steps: Any) -> tuple[Any, Any]:
        if constants.second_order_smoothness is None:
            draws, length = steps / log_dim, np.sqrt(steps) / log_dim
        else:
            draws, length = np.sqrt(steps * log_dim), np.sqrt(steps / log_dim)
        return np.minimum(np.ceil(draws), MAX_DRAWS), np.minimum(np.ceil(length), steps)

    return _best_schedule(constants, n, budget, printed, [])


def bound(constants: Constants, schedule: AnytimeSchedule) -> float:
    """The explicit-constant bound on the expected excess risk."""
    sizes = schedule.steps, schedule.draws, schedule.round_length
    return float(bound_formula(constants.proved, *sizes, schedule.step_size))


def best_step(
    constants: Constants, budget: Budget, steps: Any, batch_size: Any, draws: Any, length: Any
) -> Any:
    """The private step that minimises the bound, among those for which it holds."""
    unit = _cost_at_unit_step(constants, steps, batch_size, draws, length)
    best = np.sqrt(constants.log_dim / (steps * _step_penalty(constants, draws, length)))
    stable = 1 / (4 * constants.lipschitz * length)
    return np.minimum(np.minimum(best, stable), np.sqrt(budget.capacity / unit))


def _best_schedule(
    constants: Constants,
    n: int,
    budget: Budget,
    sampling: Callable[..., tuple[Any, Any]],
    limits: list[int],
) -> AnytimeSchedule:
    """Minimise the bound over T and further integers, from which `sampling` gives K and q."""
    if n < 1:
        raise TooFewRecordsError("anytime", n, 1)

    step_size = partial(best_step, constants, budget)

    def objective(steps: Array, batch_size: Array, *others: Array) -> Array:
        draws, length = sampling(steps, *others)
        return bound_formula(
            constants, steps, draws, length, step_size(steps, batch_size, draws, length)
        )

    steps, batch_size, *others = minimise_over_batches(objective, n, limits)
    draws, length = map(int, sampling(steps, *others))
    return AnytimeSchedule(
        steps=steps,
        batch_size=batch_size,
        draws=draws,
        round_length=length,
        step_size=float(step_size(steps, batch_size, draws, length)),
    )


def _average(total: Array) -> Array:
    # Dividing by the sum, not the count, keeps rounding from building up over many steps.
    return total / total.sum(axis=1, keepdims=True)


def _cost_at_unit_step(
    constants: Constants, steps: Any, batch_size: Any, draws: Any, length: Any
) -> Any:
    # Samples are taken at the first q steps, at the later multiples of q, and for the output.
    return draws * (length + steps // length) * (4 * constants.lipschitz / batch_size) ** 2


def _step_penalty(constants: Constants, draws: Any, length: Any) -> Any:
    """The coefficient of τ in the bound."""
    lipschitz, smoothness, width = constants.lipschitz, constants.smoothness, 4 + constants.log_dim
    squared_error = (8 * np.sqrt(2 / draws)) * (
        smoothness**2 / (draws * np.sqrt(width)) + (lipschitz**2 + smoothness**2) * np.sqrt(width)
    )
    if constants.second_order_smoothness is not None:
        smooth = 8 * (constants.second_order_smoothness**2 / draws + smoothness**2 * width) / draws
        squared_error = np.minimum(squared_error, smooth)
    return lipschitz**2 / 2 + 4 * (length - 1) * squared_error


def bound_formula(constants: Constants, steps: Any, draws: Any, length: Any, step_size: Any) -> Any:
    """`bound`, for arrays of schedules."""
    smoothness = constants.smoothness
    bias = 4 * smoothness / np.sqrt(draws)
    if constants.second_order_smoothness is not None:
        bias = np.minimum(bias, 2 * constants.second_order_smoothness / draws)
    regret = constants.log_dim / (step_size * steps)
    staleness = 4 * smoothness * (length - 1) * (1 + np.log(steps / length)) / steps
    penalty = step_size * _step_penalty(constants, draws, length)
    return regret + penalty + 2 * bias + staleness + 2 * smoothness / draws


_MANY_STEPS = {"steps": 120, "batch_size": 3, "draws": 2, "step_size": 1e-3}
AUDIT = AuditSizes(
    small={"steps": 4, "batch_size": 2, "draws": 3, "round_length": 2},
    long={"steps": 400, "batch_size": 2, "draws": 2, "round_length": 4},
    dim_y=1,
    positions=range(0, 8, 2),
    terms=[
        CostTerm("the first q rounds", {**_MANY_STEPS, "round_length": 120}, positions=[0]),
        CostTerm("the later rounds", {**_MANY_STEPS, "round_length": 2}, positions=[0]),
    ],
)
METHOD = Method("convex", AnytimeSchedule, plan, run, bound, label="Algorithm 5", audit=AUDIT)
