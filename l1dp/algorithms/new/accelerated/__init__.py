"""Theorem B of docs/open-problems.md: accelerated mirror descent for convex minimisation.

Round t draws K vertices from softmax(−γ(1·g₁ + … + (t − 1)·gₜ₋₁ + t·gₜ₋₁)), and gives their mean
the weight t in a running average, at which gₜ is taken. The average of T rounds is the output.
With ℓ = log d, for every γ,

    E F(x) − min F ≤ [ℓ/γ + 2L₀ + (25/3)γL₀²·Σ (t + 1)²/Bₜ + (4L₁/K + κ)T] / (T(T + 1)/2),

where κ = min(8L₁, 8L₁·exp(2 − 2/(3γL₁)), 3γL₀²T²). proofs/open-problems.md derives it.

Privacy. Only the draws leave the loop. Fix them: replacing a record of batch r then changes gᵣ, by
a range of at most 4L₀/Bᵣ, and no other g. It counts 2r + 1 times in round r + 1, and r times later.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol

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
from l1dp.algorithms.phases import PhasedSchedule, balanced, longest
from l1dp.numerics import (
    Array,
    MirrorIterate,
    Points,
    require_count,
    require_positive,
    require_probability,
    uniform,
)
from l1dp.privacy import Arithmetic, Budget, mean_excess
from l1dp.problems import Constants, ConvexOracle, RecordSource

PROVED_STEP = 1 / 6
"""The γL₁ of a plan at ordinary sizes. The theorem covers any."""

MAX_STEPS = 10**6

# Fitted constants. The bound holds whatever they are; docs/open-problems.md lists the losses.
DRAW_SPACING = 16.0
WEIGHT_PER_ROOT = 4.0


class Rounds(Protocol):
    """What `descend` needs of a schedule."""

    @property
    def steps(self) -> int: ...

    @property
    def draws(self) -> int: ...

    @property
    def step_size(self) -> float: ...

    @property
    def optimism(self) -> float: ...

    def weights(self) -> Array: ...


@dataclass(frozen=True, kw_only=True)
class AcceleratedSchedule(PhasedSchedule):
    """`steps` is T − 1, since the last round needs no gradient; `draws` is K and `step_size` γ.

    Each of `batch_sizes` serves an equal phase. Round t has the weight t to the power `growth`, and
    `optimism` scales the guess at its gradient. The theorem needs both to be 1.
    """

    optimism: float = 1.0
    growth: float = 1.0

    def __post_init__(self) -> None:
        super().__post_init__()
        require_count("steps", self.steps, maximum=MAX_STEPS)
        require_positive("optimism", self.optimism, zero=True)
        require_positive("growth", self.growth, zero=True)
        if self.growth > 2:
            raise ValueError(f"growth must be at most 2, not {self.growth!r}")

    def weights(self) -> Array:
        """The weight of each round."""
        return np.arange(1.0, self.steps + 2) ** self.growth

    def exposures(self) -> Array:
        """For each batch, the sum over the rounds of the squared multiple of it in their scores."""
        weights, later = self.weights(), np.arange(self.steps - 1, -1, -1)
        return (weights[:-1] + self.optimism * weights[1:]) ** 2 + later * weights[:-1] ** 2

    def cost(self, constants: Constants) -> float:
        unit_range = 4 * constants.lipschitz * self.step_size
        return self.draws * float(self._exposure_per_record().max()) * unit_range**2

    @property
    def most_exposed(self) -> int:
        """The position of a record that costs the most."""
        return int(self.sizes(range(int(self._exposure_per_record().argmax()))).sum())

    def _exposure_per_record(self) -> Array:
        return self.exposures() / self.sizes(range(self.steps)).astype(float) ** 2

    def rounding(self, constants: Constants) -> Arithmetic:
        return rounding_of(self, self.cost(constants), constants, max(self.batch_sizes))


def run(
    oracle: ConvexOracle,
    source: RecordSource,
    schedule: AcceleratedSchedule,
    rng: Generator,
    parts: Parts = FAITHFUL,
) -> Array:
    """The private x of each replicate."""
    sizes = iter(schedule.sizes(range(schedule.steps)).tolist())
    first = parts.sample(uniform(source.replicates, oracle.constants.dim_x), schedule.draws, rng)

    def gradient_at(point: Array) -> Array:
        return oracle.mean_gradient(Points.at(point), source.take(next(sizes)))

    return descend(gradient_at, first.dense, schedule, rng, parts)


def descend(
    gradient_at: Callable[[Array], Array],
    first: Array,
    schedule: Rounds,
    rng: Generator,
    parts: Parts,
) -> Array:
    """The weighted average of the `first` round's point and of the later rounds' draws."""
    x, weights = MirrorIterate(*first.shape), schedule.weights()
    scores, total = np.zeros_like(first), weights[0] * first
    for step in range(schedule.steps):
        gradient = gradient_at(_average(total))
        if parts.observer:
            parts.observer(NonPrivateStep(x.probabilities, gradient))
        scores -= schedule.step_size * weights[step] * gradient
        x.log_weights[:] = scores
        x.step(gradient, schedule.step_size * schedule.optimism * weights[step + 1])
        sampler = parts.sample if step + 1 < schedule.steps else parts.release
        total += weights[step + 1] * sampler(x.probabilities, schedule.draws, rng).dense
    return _average(total)


def rounding_of(schedule: Rounds, cost: float, constants: Constants, batch: int) -> Arithmetic:
    """The sizes of the sums that `descend` makes, on batches of at most this many records."""
    weights = schedule.weights()
    largest = schedule.step_size * float(weights.sum() + schedule.optimism * weights[-1])
    sizes = schedule.steps * schedule.draws, largest * constants.lipschitz, schedule.steps + 4
    return Arithmetic(cost, *sizes, mean_excess(batch))


def plan(constants: Constants, n: int, budget: Budget) -> AcceleratedSchedule:
    """As many steps of the `planned_step` as the budget buys, at a fitted ratio to K."""
    if n < 1:
        raise TooFewRecordsError("accelerated", n, 1)
    smoothness = curvature(constants)
    step_size = float(planned_step(constants, smoothness, n, budget.capacity))

    def candidate(steps: int, draws: int) -> AcceleratedSchedule:
        return evenly_exposed(n, steps=steps, draws=draws, step_size=step_size)

    most_steps = math.ceil(min(n, MAX_STEPS, useful_rounds(constants, n, step_size)))
    spacing = DRAW_SPACING * constants.log_dim * PROVED_STEP / (step_size * smoothness)
    return longest(candidate, spacing, most_steps, constants, n, budget)


def planned_step(constants: Constants, smoothness: Any, n: Any, capacity: Any) -> Any:
    """γ. But for κ, the bound and the cost depend only on γT² and KT, so T is free to choose.

    More and shorter steps bring κ down to the size of L₁/K. Fewer and longer ones are taken where K
    would fall under 1, or T pass n.
    """
    usual, log_dim = PROVED_STEP / smoothness, constants.log_dim
    room, spacing = affordable(constants, n, capacity, usual), DRAW_SPACING * log_dim
    one_draw = np.maximum(room ** (1 / 5), (log_dim * room) ** (1 / 6))
    private = np.minimum((spacing * room) ** (1 / 6), one_draw)
    rounds = np.maximum(np.minimum(private, useful_rounds(constants, n, usual)), 1)
    shortened = usual / np.maximum(1, np.log(rounds / spacing) / 2)
    most_rounds = np.maximum(np.minimum(room / rounds**4, n), 1)
    return np.maximum(shortened, usual * (rounds / most_rounds) ** 2)


def affordable(constants: Constants, n: Any, capacity: Any, step_size: Any) -> Any:
    """About the KT⁵ that the budget buys. On equal batches the cost is K·(4T³/27)·(4L₀γT/n)²."""
    return capacity * (n / (4 * constants.lipschitz * step_size)) ** 2 * 27 / 4


def useful_rounds(constants: Constants, n: Any, step_size: Any) -> Any:
    """Past this many, the records' own noise is all that is left of the error."""
    weight = WEIGHT_PER_ROOT * (n * constants.log_dim) ** 0.5 / (step_size * constants.lipschitz)
    return (2 * weight) ** 0.5


def evenly_exposed(n: int, *, steps: int, **fields: Any) -> AcceleratedSchedule:
    """The schedule whose batches share n records so that each record costs about the same."""
    steps = min(steps, n, MAX_STEPS)
    exposures = AcceleratedSchedule(steps=steps, batch_sizes=(1,), **fields).exposures()
    sizes = balanced(n, steps, lambda phase: exposures[phase.start : phase.stop].max())
    return AcceleratedSchedule(steps=steps, batch_sizes=sizes, **fields)


def bound(constants: Constants, schedule: AcceleratedSchedule) -> float:
    """The bound on the expected excess risk. With other weights it is 2L₀, which any point has."""
    if (schedule.optimism, schedule.growth) != (1, 1):
        return 2 * constants.proved.lipschitz
    sizes = schedule.steps + 1, _noise(schedule), schedule.draws, schedule.step_size
    return float(bound_formula(along_the_simplex(constants.proved), *sizes))


def bound_formula(constants: Constants, rounds: Any, noise: Any, draws: Any, step_size: Any) -> Any:
    """`bound`, for arrays of schedules. `rounds` is T, and `noise` is Σ (t + 1)²/Bₜ."""
    lipschitz = constants.lipschitz
    regret = constants.log_dim / step_size + 2 * lipschitz
    regret = regret + 25 / 3 * step_size * lipschitz**2 * noise
    each_round = 4 * constants.smoothness / draws + drift(constants, rounds, step_size)
    return (regret + each_round * rounds) / (rounds * (rounds + 1) / 2)


def drift(constants: Constants, rounds: Any, step_size: Any) -> Any:
    """κ: the most that the change of gradient costs in a round."""
    with np.errstate(divide="ignore", over="ignore"):
        fading = np.exp(np.divide(2 / 3, step_size * constants.smoothness))
    smooth = 8 * constants.smoothness * np.minimum(1, math.e**2 / fading)
    return np.minimum(smooth, 3 * step_size * (constants.lipschitz * rounds) ** 2)


def tail_bound(constants: Constants, schedule: AcceleratedSchedule, probability: float) -> float:
    """A level that the excess risk exceeds with at most this probability."""
    require_probability("probability", probability)
    lipschitz, smoothness = constants.proved.lipschitz, along_the_simplex(constants).smoothness
    rounds, step_size, rarity = schedule.steps + 1, schedule.step_size, math.log(5 / probability)
    batches = 4 * (rarity / step_size + step_size * lipschitz**2 * _noise(schedule))
    spread = rarity * rounds / schedule.draws
    draws = (8 * smoothness + 3 * lipschitz) * spread + 8 * smoothness * math.sqrt(2 * spread)
    return 2 * (bound(constants, schedule) + (batches + draws) / (rounds * (rounds + 1) / 2))


def _noise(schedule: AcceleratedSchedule) -> float:
    return float(np.sum(schedule.weights()[1:] ** 2 / schedule.sizes(range(schedule.steps))))


def _average(total: Array) -> Array:
    return total / total.sum(axis=1, keepdims=True)


_SHORT = {"batch_sizes": (2,), "draws": 3, "step_size": 1e-3}
AUDIT = AuditSizes(
    small={"steps": 4, "batch_sizes": (8, 16), "draws": 2},
    long={"steps": 60, "batch_sizes": (20,), "draws": 6},
    observed={"steps": 1, "batch_sizes": (2,), "draws": 8},
    positions=range(0, 48, 8),
    dim_y=1,
    planned_records=200_000,
    terms=[
        CostTerm("optimism", {**_SHORT, "steps": 1, "optimism": 2.0}),
        CostTerm("the later rounds", {**_SHORT, "steps": 12, "optimism": 0.0}),
        CostTerm("the first phase", {**_SHORT, "steps": 2, "batch_sizes": (1, 4)}),
        CostTerm("a later phase", {**_SHORT, "steps": 6, "batch_sizes": (3, 3, 1), "growth": 2.0}),
    ],
)
METHOD = Method("convex", AcceleratedSchedule, plan, run, bound, label="accelerated", audit=AUDIT)
