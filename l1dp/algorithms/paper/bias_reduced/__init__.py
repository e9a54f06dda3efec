"""Algorithm 3: mirror descent on the multilevel gradient, stopped by a privacy filter.

The sign of the y step is corrected (E1). The schedule is Theorem 3.10's, with U, C and M solved as
a fixed point and batch sizes rounded up (E11). proofs/bounds.md derives `bound`.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.random import Generator

from l1dp.algorithms import FAITHFUL, Method, NonPrivateStep, Parts, TooFewRecordsError
from l1dp.algorithms.audit_sizes import LEVEL_ONE, LEVEL_ZERO, AuditSizes, CostTerm
from l1dp.algorithms.paper.bias_reduced.multilevel import draw_levels, multilevel_gradient
from l1dp.algorithms.search import smallest_sufficient
from l1dp.numerics import (
    Array,
    IntArray,
    MirrorIterate,
    require_count,
    require_positive,
    use_builtin_numbers,
)
from l1dp.privacy import Arithmetic, Budget, PrivacyFilter, mean_excess
from l1dp.problems import Constants, RecordSource, SaddleOracle

_LEAST_WORK = 4
# A step at level N makes 4·2^N + 2 draws, counting both players and the output.
_DRAWS_PER_WORK = 6


@dataclass(frozen=True, kw_only=True)
class BiasReducedSchedule:
    """`work` is U, the limit on Σ 2^N; `max_level` is M, `batch_scale` α and `step_size` τ."""

    work: int
    max_level: int
    batch_scale: float
    step_size: float

    def __post_init__(self) -> None:
        use_builtin_numbers(self)
        require_count("max_level", self.max_level, minimum=0, maximum=40)
        require_count("work", self.work, minimum=2**self.max_level)
        require_positive("batch_scale", self.batch_scale)
        require_positive("step_size", self.step_size)

    @property
    def steps(self) -> int:
        """The most that a run takes."""
        return self.work

    def batch_sizes(self, levels: IntArray) -> IntArray:
        return np.ceil(2**levels / self.batch_scale).astype(np.int64)

    @property
    def records(self) -> int:
        # ⌈2^N/α⌉ ≤ 2^N·⌈1/α⌉, and Σ 2^N ≤ U.
        return self.work * math.ceil(1 / self.batch_scale)

    def cost(self, constants: Constants, accountant: str = "zcdp") -> float:
        draw_range = _unit_range(constants, accountant) * self.step_size * self.batch_scale
        return _DRAWS_PER_WORK * self.work * draw_range**2

    def epsilon(self, constants: Constants, budget: Budget) -> float:
        return budget.epsilon_for(self.cost(constants, budget.accountant))

    def rounding(self, constants: Constants) -> Arithmetic:
        return Arithmetic(
            cost=self.cost(constants),
            draws=_DRAWS_PER_WORK * self.work,
            largest=5 * self.step_size * self.work * constants.lipschitz,
            roundings=self.work + 8,
            excess=mean_excess(math.ceil(2**self.max_level / self.batch_scale)),
        )


def run(
    oracle: SaddleOracle,
    source: RecordSource,
    schedule: BiasReducedSchedule,
    rng: Generator,
    parts: Parts = FAITHFUL,
) -> tuple[Array, Array]:
    """The private (x, y) of each replicate. A replicate that has stopped waits for the others."""
    x = MirrorIterate(source.replicates, oracle.constants.dim_x)
    y = MirrorIterate(source.replicates, oracle.constants.dim_y)
    total_x = parts.release(x.probabilities, 1, rng).dense.copy()
    total_y = parts.release(y.probabilities, 1, rng).dense.copy()
    iterates = np.ones((source.replicates, 1))
    privacy_filter = PrivacyFilter(schedule.work, source.replicates)
    while (running := privacy_filter.allows(2**schedule.max_level)).any():
        levels = draw_levels(schedule.max_level, source.replicates, rng)
        privacy_filter.spend(running * 2**levels)
        gradient_x, gradient_y = multilevel_gradient(
            oracle,
            x.probabilities,
            y.probabilities,
            levels=levels,
            max_level=schedule.max_level,
            batch=source.take(running * schedule.batch_sizes(levels)),
            rng=rng,
            sample=parts.sample,
        )
        if parts.observer:
            parts.observer(NonPrivateStep(x.probabilities, gradient_x, y.probabilities, gradient_y))
        mask = running[:, None]
        x.step(mask * gradient_x, schedule.step_size)
        y.step(mask * gradient_y, -schedule.step_size)
        total_x += mask * parts.release(x.probabilities, 1, rng).dense
        total_y += mask * parts.release(y.probabilities, 1, rng).dense
        iterates += mask
    return total_x / iterates, total_y / iterates


def plan(constants: Constants, n: int, budget: Budget) -> BiasReducedSchedule:
    """The schedule of Theorem 3.10."""
    work, max_level = work_and_level(constants, n, budget)
    if work < _LEAST_WORK:
        raise TooFewRecordsError("bias_reduced", n, records_needed(constants, budget))
    return BiasReducedSchedule(
        work=work,
        max_level=max_level,
        # The printed α wherever privacy limits U; where n/2 does, the batches are larger.
        batch_scale=2 * work / n,
        step_size=math.sqrt(constants.log_dim / (second_moment(constants, max_level) * work)),
    )


def bound(constants: Constants, schedule: BiasReducedSchedule) -> float:
    """The explicit-constant bound on the expected duality gap."""
    level = schedule.max_level
    return float(
        bound_formula(constants.proved, schedule.work, level, 2**level, schedule.step_size)
    )


def bound_formula(constants: Constants, work: Any, level: Any, top: Any, step_size: Any) -> Any:
    """`bound` for U = `work`, M = `level` and 2^M = `top`."""
    lipschitz, smoothness, log_dim = constants.lipschitz, constants.smoothness, constants.log_dim
    size = estimate_size(constants, level)
    mean_cost = (level + 1) / (2 - 1 / top)
    steps, room = work / mean_cost, np.maximum(work - top, 1)
    per_step = step_size * (size**2 + (size + lipschitz) ** 2) + 8 * _second_order(constants) / top
    sampling = 4 * lipschitz + 4 * smoothness * (1 + np.sqrt(log_dim * (steps + 1)))
    total = 2 * log_dim / step_size + steps * per_step + sampling
    stopping_early = 1 / (1 + room / (240 * top)) ** 4
    return 1.25 * mean_cost * total / room + 4 * lipschitz * stopping_early


def estimate_size(constants: Constants, max_level: Any) -> Any:
    """G, for which Algorithm 2's estimate g has E‖g‖∞² ≤ G²."""
    spread = np.sqrt(20 * (constants.log_dim + 2.4) * (max_level + 1))
    return constants.lipschitz + 6 * _second_order(constants) + constants.smoothness * spread


def records_needed(constants: Constants, budget: Budget) -> int:
    """The least n for which U ≥ 4, as the theorem asks."""
    return smallest_sufficient(lambda n: work_and_level(constants, n, budget)[0] >= _LEAST_WORK)


def second_moment(constants: Constants, max_level: float) -> float:
    """C = L₀² + L₂² + ℓML₁²."""
    sampling = constants.log_dim * max_level * constants.smoothness**2
    return constants.lipschitz**2 + _second_order(constants) ** 2 + sampling


def work_and_level(constants: Constants, n: int, budget: Budget) -> tuple[int, int]:
    """The least fixed point of U(C), C(M) and M = ⌊log₂ √U⌋."""
    max_level = 1
    while True:
        room = budget.capacity * second_moment(constants, max_level) / constants.log_dim
        private = (
            n * math.sqrt(room / (4 * _DRAWS_PER_WORK)) / _unit_range(constants, budget.accountant)
        )
        work = int(min(private, n // 2))
        if work < 4 ** (max_level + 1):
            return work, max_level
        max_level += 1


def _second_order(constants: Constants) -> float:
    if constants.second_order_smoothness is None:
        raise ValueError(
            "bias reduction needs second_order_smoothness; declare it, or use method='vertex'"
        )
    return constants.second_order_smoothness


def _unit_range(constants: Constants, accountant: str) -> float:
    """The range of one draw at τα = 1.

    It is 18·L₀ (E3). The paper's accountant keeps the printed 9·L₀, since Proposition 3.12 holds
    as printed: proofs/privacy.md shows that its slack covers the factor 2.
    """
    return (9 if accountant == "paper" else 18) * constants.lipschitz


# After each player's first release, its four draws at level 1 give u = 1, 0 and ½, which lie on
# alternate sides of the kink: the three gradients of Algorithm 2 then pull together (E3).
_ACROSS_THE_KINK = [0, 0] + [0, 1, 0, 0] * 2
AUDIT = AuditSizes(
    small={"work": 4, "max_level": 1, "batch_scale": 1.0},
    long={"work": 400, "max_level": 4, "batch_scale": 1.0},
    positions=range(4),
    coins=((LEVEL_ONE, LEVEL_ZERO), (LEVEL_ZERO, LEVEL_ONE), (LEVEL_ZERO,)),
    worst_kind="kinked",
    prefix=_ACROSS_THE_KINK,
    overstep=64.0,
    planned_records=20_000,
    terms=[
        CostTerm(
            f"the three gradients, at α = {batch_scale:g}",
            {"work": 200, "max_level": 4, "batch_scale": batch_scale, "step_size": 1e-4},
            kinds=["kinked"],
            positions=[0],
            prefix=_ACROSS_THE_KINK,
            paper_slack=4.0,
        )
        for batch_scale in (2.0, 0.5)
    ],
)
METHOD = Method("saddle", BiasReducedSchedule, plan, run, bound, label="Algorithm 3", audit=AUDIT)
