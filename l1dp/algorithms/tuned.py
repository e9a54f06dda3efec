"""The tuned solver: optimistic mirror descent on sampled vertices. It is not in the paper.

Each player keeps log-weights u. A step takes the mean gradient g of a fresh batch at the last
draws (the maximiser negates it), and then

    u ← max(u − τg, max(u − τg) − depth),    K vertices are drawn from softmax(u − ωτg).

The output is a weighted average of those same draws. docs/tuned.md says why this pays.

Privacy. Only the draws leave the loop. Fix them: replacing a record of batch r then changes that
batch's g, by a range of at most 4L₀/B_r, and no other g. The floor is monotone and commutes with
adding a constant, so it never widens a range. Hence the draws of step r have range
(1 + ω)·4L₀τ/B_r, and the later ones 4L₀τ/B_r. The cost is the largest sum of squares over r.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from numpy.random import Generator

from l1dp.algorithms.method import FAITHFUL, Method, NonPrivateStep, Parts, TooFewRecordsError
from l1dp.algorithms.search import MAX_DRAWS, smallest_sufficient
from l1dp.arrays import Array
from l1dp.privacy.accountants import Budget
from l1dp.problems.oracle import Constants, SaddleOracle
from l1dp.records import RecordSource
from l1dp.simplex import MirrorIterate, Sampler
from l1dp.validation import require_count, require_positive, use_builtin_numbers

# Linearised, an optimistic step is stable up to τL₁ = 0.46 when curvature and coupling both peak.
_STABLE_STEP = 0.45
# A nearly linear loss allows any step, so it is planned as if L₁ were this share of L₀.
_LEAST_CURVATURE = 0.125
_PHASES = 32

# Fitted constants. They bear on accuracy only; docs/tuned.md lists the problems behind them.
_STEPS_PER_DRAW_AFFINE, _STEPS_PER_DRAW_SMOOTH, _STEPS_PER_DRAW_KINKED = 100.0, 50.0, 12.0
_FLOOR_SCALE = 5.0
_RAMP = 0.1
_MOST_STEPS_PER_ROOT_N = 4.0


@dataclass(frozen=True, kw_only=True)
class TunedSchedule:
    """`steps` is T, `draws` K, `step_size` τ and `optimism` ω.

    The steps are cut into as many near-equal phases as there are `batch_sizes`. No vertex's weight
    falls under `floor` / dim times the largest. In the output, weights rise over the first `ramp`
    of the steps and fall over the last. A zero turns off `optimism`, `floor` or `ramp`.
    """

    steps: int
    batch_sizes: tuple[int, ...]
    draws: int
    step_size: float
    optimism: float = 1.0
    floor: float = 0.0
    ramp: float = 0.0

    def __post_init__(self) -> None:
        use_builtin_numbers(self)
        require_count("steps", self.steps)
        if not isinstance(self.batch_sizes, tuple) or not 1 <= len(self.batch_sizes) <= self.steps:
            raise ValueError("batch_sizes must be a tuple of at least one size, and at most steps")
        for size in self.batch_sizes:
            require_count("each of batch_sizes", size)
        require_count("draws", self.draws, maximum=MAX_DRAWS)
        require_positive("step_size", self.step_size)
        require_positive("optimism", self.optimism, zero=True)
        for name, share in ("floor", self.floor), ("ramp", self.ramp):
            require_positive(name, share, zero=True)
            if share > 0.5:
                raise ValueError(f"{name} must be at most 0.5, not {share!r}")

    def phases(self) -> Iterator[tuple[range, int]]:
        """The steps of each phase, counted from 0, and their batch size."""
        return zip(_split(self.steps, len(self.batch_sizes)), self.batch_sizes, strict=True)

    def weight(self, step: int) -> float:
        """The relative weight in the output of the draws that end this step."""
        return min(step + 1, self.steps - step, max(1.0, self.ramp * self.steps))

    @property
    def records(self) -> int:
        return sum(len(steps) * size for steps, size in self.phases())

    def cost(self, constants: Constants) -> float:
        """Σ η² over the draws, for a record in the worst position: the start of some phase."""
        exposure = max(
            _exposure(self.steps, steps.start, self.optimism) / size**2
            for steps, size in self.phases()
        )
        unit_range = 4 * constants.lipschitz * self.step_size
        return _players(constants) * self.draws * exposure * unit_range**2

    def epsilon(self, constants: Constants, budget: Budget) -> float:
        return budget.epsilon_for(self.cost(constants))


class _Player:
    """One player's log-weights, latest draws and running output. `sign` is −1 to maximise."""

    def __init__(self, replicates: int, dim: int, schedule: TunedSchedule, sign: int) -> None:
        self._schedule, self._step_size = schedule, sign * schedule.step_size
        self._depth = math.log(dim / schedule.floor) if schedule.floor else math.inf
        self._log_weights = np.zeros((replicates, dim))
        self._total = np.zeros((replicates, dim))
        self.ahead = MirrorIterate(replicates, dim)

    def step(self, gradient: Array) -> None:
        logs = self._log_weights
        logs -= self._step_size * gradient
        np.maximum(logs, logs.max(axis=1, keepdims=True) - self._depth, out=logs)
        self.ahead.log_weights[:] = logs
        self.ahead.step(gradient, self._schedule.optimism * self._step_size)

    def draw(self, sampler: Sampler, weight: float, rng: Generator) -> None:
        self.drawn = sampler(self.ahead.probabilities, self._schedule.draws, rng)
        self._total += weight * self.drawn.dense

    def output(self) -> Array:
        return self._total / self._total.sum(axis=1, keepdims=True)


def run(
    oracle: SaddleOracle,
    source: RecordSource,
    schedule: TunedSchedule,
    rng: Generator,
    parts: Parts = FAITHFUL,
) -> tuple[Array, Array]:
    """The private (x, y) of each replicate."""
    x = _Player(source.replicates, oracle.constants.dim_x, schedule, 1)
    y = _Player(source.replicates, oracle.constants.dim_y, schedule, -1)
    for player in x, y:
        player.draw(parts.sample, 0.0, rng)
    for steps, batch_size in schedule.phases():
        for step in steps:
            gradient_x, gradient_y = oracle.mean_gradient(x.drawn, y.drawn, source.take(batch_size))
            if parts.observer:
                at_x, at_y = x.ahead.probabilities, y.ahead.probabilities
                parts.observer(NonPrivateStep(at_x, gradient_x, at_y, gradient_y))
            sampler = parts.sample if step + 1 < schedule.steps else parts.release
            for player, gradient in (x, gradient_x), (y, gradient_y):
                player.step(gradient)
                player.draw(sampler, schedule.weight(step), rng)
    return x.output(), y.output()


def plan(constants: Constants, n: int, budget: Budget) -> TunedSchedule:
    """As many steps of the longest stable size as the budget buys, at a fitted ratio to K."""
    if n < 1:
        raise TooFewRecordsError("tuned", n, 1)
    step_size = _STABLE_STEP / _curvature(constants)
    # Past a few √n steps, the records' own noise is all that is left of the error.
    reach = math.sqrt(n / min(1.0, step_size * constants.lipschitz))
    most_steps = min(n, math.ceil(_MOST_STEPS_PER_ROOT_N * reach))

    def candidate(steps: int, draws: int) -> TunedSchedule:
        return TunedSchedule(
            steps=steps,
            batch_sizes=front_loaded(n, steps),
            draws=draws,
            step_size=step_size,
            floor=min(0.5, _FLOOR_SCALE / (steps * step_size * constants.lipschitz)),
            ramp=_RAMP,
        )

    def spends_it_all(steps: int) -> bool:
        draws = math.ceil(steps / _steps_per_draw(constants))
        return steps >= most_steps or candidate(steps, draws).cost(constants) >= budget.capacity

    steps = smallest_sufficient(spends_it_all)
    affordable = budget.capacity / candidate(steps, 1).cost(constants)
    schedule = candidate(steps, math.ceil(min(affordable, n, MAX_DRAWS)))
    return replace(schedule, step_size=min(step_size, private_step(constants, budget, schedule)))


def private_step(constants: Constants, budget: Budget, schedule: TunedSchedule) -> float:
    """The longest step size at which the schedule stays within the budget."""
    return schedule.step_size * math.sqrt(budget.capacity / schedule.cost(constants))


def front_loaded(n: int, steps: int, optimism: float = 1.0) -> tuple[int, ...]:
    """Batch sizes that use at most n ≥ steps records, and cost about the same in every phase."""
    phases = _split(steps, min(steps, _PHASES))
    shares = [math.sqrt(_exposure(steps, phase.start, optimism)) for phase in phases]
    sizes, records, later_steps = [], n, steps
    for index, phase in enumerate(phases):
        # What rounding leaves over is shared out again, and each later step keeps one record.
        total = sum(len(p) * share for p, share in zip(phases[index:], shares[index:], strict=True))
        later_steps -= len(phase)
        wanted = round(records * shares[index] / total)
        sizes.append(max(1, min(wanted, (records - later_steps) // len(phase))))
        records -= sizes[-1] * len(phase)
    return tuple(sizes)


def _split(steps: int, phases: int) -> list[range]:
    return [range(*ends) for ends in pairwise(p * steps // phases for p in range(phases + 1))]


def _exposure(steps: int, step: int, optimism: float) -> float:
    """The sum over all steps of the squared multiple of this step's gradient in their scores."""
    return (1 + optimism) ** 2 + (steps - step - 1)


def _players(constants: Constants) -> int:
    """A player with a single vertex reveals nothing."""
    return 2 if min(constants.dim_x, constants.dim_y) > 1 else 1


def _curvature(constants: Constants) -> float:
    curvature = constants.smoothness
    if constants.second_order_smoothness == 0:
        # Along the simplex, an affine gradient within ±L₀ varies no faster than L₁ = L₀ allows.
        curvature = min(curvature, constants.lipschitz)
    return max(curvature, _LEAST_CURVATURE * constants.lipschitz)


def _steps_per_draw(constants: Constants) -> float:
    """The more a gradient at K draws can be biased, the more of the budget goes to draws."""
    third = constants.second_order_smoothness
    if third == 0:
        return _STEPS_PER_DRAW_AFFINE
    if third is None or third > 2 * _curvature(constants):
        return _STEPS_PER_DRAW_KINKED
    return _STEPS_PER_DRAW_SMOOTH


METHOD = Method("saddle", TunedSchedule, plan, run)
