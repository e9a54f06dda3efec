"""Theorem A of docs/open-problems.md: optimistic mirror descent whose draws are the points played.

It is the tuned solver with a shorter step, and a floor that lasts only while the output's weights
rise. With ℓ = log d_x + log d_y and B the harmonic mean of the batch sizes, with no floor or taper
and for τ ≤ 1/(5L₁),

    E Gap ≤ (ℓ/τ + 4L₀ + 4τL₀²)/T + 34τ(2L₁²/K + L₀²/B) + 4L₁/K + 2L₀√(ℓ/(TB)).

proofs/open-problems.md has the general form. `bilinear` declares that neither player's gradient
depends on that player's own point, which doubles the step. L₂ = 0 does not imply it.
"""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.random import Generator

from l1dp.algorithms import FAITHFUL, AuditSizes, CostTerm, Method, Parts, TooFewRecordsError
from l1dp.algorithms.curvature import along_the_simplex, curvature
from l1dp.algorithms.new import tuned
from l1dp.algorithms.phases import PhasedSchedule, longest
from l1dp.numerics import Array, require_count, require_probability
from l1dp.privacy import Arithmetic, Budget
from l1dp.problems import Constants, RecordSource, SaddleOracle

STEP_LIMIT = 1 / 4
"""The theorem covers any τL₁ under this. Its bound grows without limit on the way."""

PROVED_STEP = 0.24
"""The τL₁ of a plan."""

FLOOR = 0.5
"""The floor of a warm-up."""

# Fitted constants. The bound holds whatever they are; docs/open-problems.md lists the games.
RAMP = 0.1
FLOOR_SCALE = 5.0
WARM_UP_SHARE = 0.15
STEPS_PER_ROOT = 4.0
DRAW_SPACING = 0.35

DEEPEST_FLOOR = 8.0
"""A floor φ costs log(1/φ) beside ℓ. Past this many times ℓ, a plan takes a warm-up instead."""


@dataclass(frozen=True, kw_only=True)
class OptimisticSchedule(PhasedSchedule):
    """`draws` is K and `step_size` τ. Each of `batch_sizes` serves an equal phase of the `steps`.

    The draws' weights in the output rise over the first `ramp` of the steps, and fall over the
    last. While they rise, no vertex's weight may fall under `floor` / dim times the largest.

    Or else the first `warm_up` steps only find a better start: they have the floor `FLOOR`, and
    their draws are left out of the output. The weights then fall over as many steps at the end.
    """

    warm_up: int = 0
    floor: float = 0.0
    ramp: float = 0.0

    def __post_init__(self) -> None:
        super().__post_init__()
        require_count("warm_up", self.warm_up, minimum=0, maximum=self.steps // 2)
        if bool(self.floor) != bool(self.ramp) or (self.ramp and self.warm_up):
            raise ValueError("floor and ramp go together, and neither goes with a warm_up")
        self.as_tuned()  # which checks their ranges

    def as_tuned(self) -> tuned.TunedSchedule:
        loop = tuned.TunedSchedule(**vars(self))
        if self.warm_up:
            return replace(loop, floor=FLOOR, ramp=self.warm_up / self.steps)
        return replace(loop, floor_ends=math.ceil(self.ramp * self.steps))

    @property
    def taper_factor(self) -> float:
        """What the uneven weights multiply the bounds by."""
        counted = self.steps - self.warm_up
        return counted / (counted - self.warm_up / 2 - self.ramp * self.steps)

    def cost(self, constants: Constants) -> float:
        return self.as_tuned().cost(constants)

    def counted(self) -> tuple[int, float]:
        """The theorem's T and B."""
        lengths = [
            (len(range(max(steps.start, self.warm_up), steps.stop)), size)
            for steps, size in self.phases()
        ]
        counted = self.steps - self.warm_up
        return counted, counted / sum(length / size for length, size in lengths)

    def rounding(self, constants: Constants) -> Arithmetic:
        return self.as_tuned().rounding(constants)


def run(
    oracle: SaddleOracle,
    source: RecordSource,
    schedule: OptimisticSchedule,
    rng: Generator,
    parts: Parts = FAITHFUL,
) -> tuple[Array, Array]:
    """The private (x, y) of each replicate."""
    return tuned.run(oracle, source, schedule.as_tuned(), rng, parts)


def plan(
    constants: Constants, n: int, budget: Budget, *, bilinear: bool = False
) -> OptimisticSchedule:
    """As many steps of a long proved size as the budget buys, at a fitted ratio to K."""
    if n < 1:
        raise TooFewRecordsError("optimistic", n, 1)
    step_size = (1 + bilinear) * PROVED_STEP / curvature(constants)
    # Past this, the records' own noise is all that is left of the error.
    useful_steps = (
        STEPS_PER_ROOT * math.sqrt(n * constants.log_dim) / (step_size * constants.lipschitz)
    )

    def candidate(steps: int, draws: int) -> OptimisticSchedule:
        sizes = tuned.front_loaded(n, steps)
        return OptimisticSchedule(steps=steps, batch_sizes=sizes, draws=draws, step_size=step_size)

    most_steps = math.ceil(min(n, useful_steps))
    plain = longest(candidate, steps_per_draw(constants), most_steps, constants, n, budget)
    floor = float(planned_floor(constants, plain.steps, plain.step_size))
    if -math.log(floor) > DEEPEST_FLOOR * constants.log_dim:
        return replace(plain, warm_up=int(WARM_UP_SHARE * plain.steps))
    return replace(plain, floor=floor, ramp=RAMP)


def planned_floor(constants: Constants, steps: Any, step_size: Any) -> Any:
    """φ. Over the whole ramp, it adds no more than a constant to the weights."""
    pace = np.maximum(step_size * constants.lipschitz, PROVED_STEP)
    return np.minimum(FLOOR, FLOOR_SCALE / (RAMP * steps * pace))


def steps_per_draw(constants: Constants) -> float:
    """T ÷ K. It grows as ℓ, which gives the rate its best power of ℓ."""
    return DRAW_SPACING * tuned.steps_per_draw(constants) * constants.log_dim


def bound(constants: Constants, schedule: OptimisticSchedule, *, bilinear: bool = False) -> float:
    """The bound on the expected duality gap. Past the proved step it is 4L₀, which any pair has."""
    constants = along_the_simplex(constants.proved)
    split = noise_split(schedule.step_size * constants.smoothness / (1 + bilinear))
    if split == math.inf:
        return 4 * constants.lipschitz
    sizes = *schedule.counted(), schedule.draws, schedule.step_size
    floor = {"floor": schedule.floor or None, "floored": math.ceil(schedule.ramp * schedule.steps)}
    found = bound_formula(constants, *sizes, warmed=schedule.warm_up > 0, split=split, **floor)
    return schedule.taper_factor * float(found)


def noise_split(relative_step: float) -> float:
    """The m of Lemma R at this τL₁. The longer the step, the more the noise is made to count."""
    room = 1 - (relative_step / STEP_LIMIT) ** 2
    return max(6.0, 2 / room) if room > 0 else math.inf


def bound_formula(
    constants: Constants,
    steps: Any,
    batch: Any,
    draws: Any,
    step_size: Any,
    *,
    warmed: bool,
    split: float = 6.0,
    floor: Any = None,
    floored: Any = 0,
) -> Any:
    """`bound`, for arrays of schedules. `floor` is φ, which holds for `floored` of the steps."""
    lipschitz, smoothness, log_dim = constants.lipschitz, constants.smoothness, constants.log_dim
    distance = divergence(constants, warmed=warmed, floor=floor)
    regret = distance / step_size + 4 * lipschitz + 4 * step_size * lipschitz**2
    if floor is not None:
        added = floor * np.exp(2 * step_size * lipschitz)
        regret = regret + floored * added * (26 / step_size + 4 * lipschitz)
    noise = (4 * split + 10) * step_size * (2 * smoothness**2 / draws + lipschitz**2 / batch)
    sampling = 4 * smoothness / draws + 2 * lipschitz * np.sqrt(log_dim / (steps * batch))
    return regret / steps + noise + sampling


def tail_bound(
    constants: Constants,
    schedule: OptimisticSchedule,
    probability: float,
    *,
    bilinear: bool = False,
) -> float:
    """A level that the gap exceeds with at most this probability."""
    require_probability("probability", probability)
    lipschitz, smoothness = constants.proved.lipschitz, along_the_simplex(constants).smoothness
    (steps, batch), draws, step_size = schedule.counted(), schedule.draws, schedule.step_size
    rarity = math.log(3 / probability)
    regret = 8 * rarity / (step_size * steps)
    noise = 9 * step_size * (2 * smoothness**2 / draws + lipschitz**2 / batch)
    swaps = (8 * smoothness + 2 * lipschitz) * math.sqrt(rarity / (draws * steps))
    batches = 4 * lipschitz * math.sqrt(2 * (constants.log_dim + rarity) / (steps * batch))
    further = schedule.taper_factor * (regret + noise + swaps + batches)
    return bound(constants, schedule, bilinear=bilinear) + further


def divergence(constants: Constants, *, warmed: bool, floor: Any = None) -> Any:
    """D, which bounds the relative entropy from any start of the counted steps to any pair."""
    if floor is not None:
        return 2 * constants.log_dim + 2 * np.log(1 / floor)
    return 2 * constants.log_dim + 2 if warmed else constants.log_dim


_SHORT = {"batch_sizes": (2,), "draws": 3, "step_size": 1e-3}
AUDIT = AuditSizes(
    small={"steps": 4, "batch_sizes": (16, 8), "draws": 1, "warm_up": 2},
    long={"steps": 200, "batch_sizes": (20, 18, 15, 11), "draws": 2, "floor": 0.5, "ramp": 0.1},
    observed={"steps": 8, "batch_sizes": (2,), "draws": 1},
    positions=range(0, 48, 8),
    terms=[
        CostTerm("optimism", {**_SHORT, "steps": 1}),
        CostTerm("the warm-up", {**_SHORT, "steps": 12, "warm_up": 6}),
        CostTerm("the ramp", {**_SHORT, "steps": 12, "floor": 0.5, "ramp": 0.5}),
        CostTerm("a later phase", {**_SHORT, "steps": 6, "batch_sizes": (3, 3, 1)}),
    ],
)
METHOD = Method("saddle", OptimisticSchedule, plan, run, bound, label="optimistic", audit=AUDIT)
