"""Private variance-reduced Frank-Wolfe (Theorem 3.14), a reconstruction.

The method is Algorithm 3 of Asi, Feldman, Koren and Talwar (2021), known here at second hand.
Phase t walks a binary tree of depth t. The root estimates the gradient on b fresh records; a left
child inherits its parent's estimate; a right child at depth j corrects it by the change of gradient
on b/2^j fresh records; each leaf selects a vertex and steps towards it. Where the original adds
Laplace noise and relies on shuffling, this selects with the exponential mechanism and clips each
record's change of gradient, so that its privacy argument stands alone.
proofs/bounds.md derives `bound`.
"""

import math
from dataclasses import dataclass, replace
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
from l1dp.numerics import (
    Array,
    Points,
    require_count,
    require_positive,
    softmax,
    uniform,
    use_builtin_numbers,
)
from l1dp.privacy import Arithmetic, Budget, mean_excess
from l1dp.problems import Constants, ConvexOracle, RecordSource

LEAST_RECORDS = 3
_MAX_PHASES = 40
# Without privacy the selection is as good as exact at this sharpness, in units of 1/L₀.
_MAX_SHARPNESS = 1e12


@dataclass(frozen=True, kw_only=True)
class FrankWolfeSchedule:
    """`batch_size` is b. Phase t selects from softmax(−sharpness·2^(−t/2)·estimate)."""

    phases: int
    batch_size: int
    sharpness: float

    def __post_init__(self) -> None:
        use_builtin_numbers(self)
        require_count("phases", self.phases, maximum=_MAX_PHASES)
        require_count("batch_size", self.batch_size, minimum=2**self.phases)
        require_positive("sharpness", self.sharpness)

    @property
    def steps(self) -> int:
        return 2 ** (self.phases + 1) - 2

    @property
    def records(self) -> int:
        # Depth j has 2^(j−1) right children in each of the phases j, j + 1, ….
        return self.phases * self.batch_size + sum(
            (self.phases - depth + 1) * 2 ** (depth - 1) * (self.batch_size >> depth)
            for depth in range(1, self.phases + 1)
        )

    def epsilon(self, constants: Constants, budget: Budget) -> float:
        return budget.epsilon_for(privacy_cost(constants, self))

    @property
    def most_exposed(self) -> int:
        """The position of a record that costs the most: the first of the last phase."""
        return replace(self, phases=self.phases - 1).records if self.phases > 1 else 0

    def rounding(self, constants: Constants) -> Arithmetic:
        return Arithmetic(
            cost=privacy_cost(constants, self),
            draws=2**self.phases,
            largest=self.sharpness * (1 + 2 * self.phases) * constants.lipschitz,
            roundings=self.phases + 4,
            excess=mean_excess(self.batch_size),
        )


def run(
    oracle: ConvexOracle,
    source: RecordSource,
    schedule: FrankWolfeSchedule,
    rng: Generator,
    parts: Parts = FAITHFUL,
) -> Array:
    """The private x of each replicate."""

    def walk(x: Array, estimate: Array, phase: int, depth: int, leaf: int) -> Array:
        """Visit the subtree at `depth` whose first leaf is `leaf`, and return the new point."""
        if depth == phase:
            if parts.observer:
                parts.observer(NonPrivateStep(x, estimate))
            choice = softmax(-schedule.sharpness * 2 ** (-phase / 2) * estimate)
            vertex = parts.sample(choice, 1, rng).dense
            return x + 2 / (2 ** (phase - 1) + leaf + 1) * (vertex - x)
        depth += 1
        moved = walk(x, estimate, phase, depth, leaf)
        change = oracle.mean_gradient_change(
            Points.at(moved),
            Points.at(x),
            source.take(schedule.batch_size >> depth),
            change_limit(oracle.constants, depth),
        )
        return walk(moved, estimate + change, phase, depth, leaf + 2 ** (phase - depth))

    x = uniform(source.replicates, oracle.constants.dim_x)
    for phase in range(1, schedule.phases + 1):
        estimate = oracle.mean_gradient(Points.at(x), source.take(schedule.batch_size))
        x = walk(x, estimate, phase, 0, 0)
    return x


def change_limit(constants: Constants, depth: int) -> float:
    """A bound on a record's change of gradient: a subtree at depth j moves x by at most 8/2^j."""
    return min(constants.smoothness * min(2.0, 8 / 2**depth), 2 * constants.lipschitz)


def plan(constants: Constants, n: int, budget: Budget) -> FrankWolfeSchedule:
    """The number of phases that balances the errors of stepping, selecting and estimating."""
    if n < LEAST_RECORDS:
        raise TooFewRecordsError("frank_wolfe", n, LEAST_RECORDS)
    candidates = []
    for phases in range(1, _MAX_PHASES + 1):
        batch_size = 4 * n // (phases * (phases + 5))  # phase t reads at most b(1 + t/2)
        if batch_size < 2**phases:
            break
        unit = FrankWolfeSchedule(phases=phases, batch_size=batch_size, sharpness=1.0)
        private = math.sqrt(budget.capacity / privacy_cost(constants, unit))
        sharpest = _MAX_SHARPNESS * 2 ** (phases / 2) / constants.lipschitz
        candidates.append(replace(unit, sharpness=min(private, sharpest)))
    return min(candidates, key=lambda schedule: _error_estimate(constants, schedule))


def bound(constants: Constants, schedule: FrankWolfeSchedule) -> float:
    """The explicit-constant bound on the expected excess risk."""
    sizes = 2**schedule.phases, schedule.batch_size, schedule.sharpness
    return float(bound_formula(constants.proved, *sizes))


def bound_formula(constants: Constants, leaves: Any, batch_size: Any, sharpness: Any) -> Any:
    """`bound` for a last phase of this many leaves."""
    lipschitz, smoothness, log_dim = constants.lipschitz, constants.smoothness, constants.log_dim
    rounding = np.minimum(2, 1 + 2 * leaves / batch_size)
    corrections = rounding * smoothness * np.minimum(40 * smoothness, 64 * lipschitz)
    estimating = 2 * np.sqrt(2 * log_dim * (lipschitz**2 + corrections) / batch_size)
    selecting = log_dim * np.sqrt(leaves) / sharpness
    return 7 * smoothness / leaves + 9 / 8 * (selecting + estimating)


def privacy_cost(constants: Constants, schedule: FrankWolfeSchedule) -> float:
    """A record at depth j of phase t is seen by 2^(t−j) leaves, of squared sharpness 2^−t each."""
    ranges = [4 * constants.lipschitz / schedule.batch_size] + [
        4 * change_limit(constants, depth) / (schedule.batch_size >> depth)
        for depth in range(1, schedule.phases + 1)
    ]
    return max((schedule.sharpness * size) ** 2 / 2**depth for depth, size in enumerate(ranges))


def _error_estimate(constants: Constants, schedule: FrankWolfeSchedule) -> float:
    stepping = 8 * constants.smoothness / 2**schedule.phases
    selecting = constants.log_dim * 2 ** (schedule.phases / 2) / schedule.sharpness
    spread = np.hypot(constants.lipschitz, 8 * constants.smoothness)
    return stepping + selecting + spread * math.sqrt(2 * constants.log_dim / schedule.batch_size)


def _correction(name: str, *, phases: int, batch_size: int, curvature: float) -> CostTerm:
    """A record changes its gradient only where the draws take x across the kink."""
    schedule = FrankWolfeSchedule(phases=phases, batch_size=batch_size, sharpness=0.1)
    return CostTerm(
        f"a correction at {name}",
        vars(schedule),
        kinds=["kinked"],
        positions=range(schedule.most_exposed + batch_size, schedule.records),
        curvature=curvature,
        tries=32,
    )


AUDIT = AuditSizes(
    small={"phases": 2, "batch_size": 4},
    long={"phases": 8, "batch_size": 256},
    positions=range(14),
    dim_y=1,
    terms=[
        CostTerm("the root", {"phases": 2, "batch_size": 4, "sharpness": 0.1}),
        _correction("depth 1, within 2L₁", phases=1, batch_size=4, curvature=0.45),
        _correction("depth 2, within 2L₁", phases=2, batch_size=4, curvature=0.45),
        _correction(
            "depth 3, within 8L₁/2ʲ and rounded down", phases=3, batch_size=15, curvature=0.9
        ),
        _correction("depth 4, within 2L₀", phases=4, batch_size=16, curvature=8.0),
    ],
)
METHOD = Method("convex", FrankWolfeSchedule, plan, run, bound, label="Frank-Wolfe", audit=AUDIT)
