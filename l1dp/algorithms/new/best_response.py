"""The method for a game with one private player. It is not in the paper.

Say that y is private, and that x's gradient reads no record. ȳ is the average of y's draws so far.
Step t draws K vertices from softmax(κ·∇ᵧF(x, ȳ)) for the whole table, a near-best response, and
takes them into ȳ. Then x steps exactly, on the gradient of

    t·F(·, ȳ after) − (t − 1)·F(·, ȳ before),

which is F(·, the draws) if the loss is affine in y. The output is the average x, and ȳ.

The record's part of such a loss depends on y alone, and ȳ moves slowly. So the table is read only
`passes` times, and its part of the gradient is kept in between. Where both players are private,
both respond so, and the table is read at every step: that is smoothed fictitious play, for which
no error bound is claimed.

Privacy. Fix the draws: every point is then fixed, since x is shown no record. Each draw's scores
hold one mean over the table, so their range is at most 4L₀κ/n. proofs/public-part.md has the
details, and the bound.
"""

import math
from dataclasses import dataclass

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
from l1dp.algorithms.public_player import AdaptivePlayer, adaptive_regret
from l1dp.algorithms.schedules import CostedSchedule, OneBatch
from l1dp.algorithms.search import MAX_DRAWS
from l1dp.numerics import Array, IntArray, Points, require_count, require_positive, softmax, uniform
from l1dp.privacy import Arithmetic, Budget, mean_excess
from l1dp.problems import Constants, RecordSource, SaddleOracle

# Fitted constants. The bound holds whatever they are; docs/public-part.md lists the games.
_DRAWS_SCALE, _FEWER_IF_CURVED, _STEPS_PER_ROOT = 2.3, 8.0, 9.0
# Past this much resolution for each record, their own noise is all that is left of the error.
_MOST_RESOLUTION = 16.0
_LEAST_PASSES, _MOST_PASSES, _CHEAP_ENTRIES = 32, 256, 5e7
# The public player's first step is as good as a best response.
_LEAST_EXCESS = 1e-6
# x descends and y ascends.
_SIGNS = (1.0, -1.0)


@dataclass(frozen=True, kw_only=True)
class BestResponseSchedule(OneBatch, CostedSchedule):
    """`steps` is T, `draws` K and `sharpness` κ.

    The same `batch_size` records are read at most `passes` times, more often early in the run.
    """

    draws: int
    sharpness: float
    passes: int

    def __post_init__(self) -> None:
        super().__post_init__()
        require_count("draws", self.draws, maximum=MAX_DRAWS)
        require_positive("sharpness", self.sharpness)
        require_count("passes", self.passes)

    def readings(self) -> IntArray:
        """The steps that read the table, counted from 1. They are evenly spaced in √t."""
        if self.passes >= self.steps:
            return np.arange(1, self.steps + 1)
        places = np.arange(self.passes)
        return 1 + places + ((self.steps - self.passes) * (places / self.passes) ** 2).astype(int)

    def cost(self, constants: Constants) -> float:
        """Σ η² over the draws. It is the same for every record."""
        draw_range = 4 * constants.lipschitz * self.sharpness / self.batch_size
        return constants.charged_players * self.steps * self.draws * draw_range**2

    def rounding(self, constants: Constants) -> Arithmetic:
        """A score adds up three gradients: a whole one, and the public part then and now."""
        return Arithmetic(
            cost=self.cost(constants),
            draws=2 * self.steps * self.draws,
            largest=3 * self.sharpness * constants.lipschitz,
            roundings=6,
            excess=mean_excess(self.batch_size),
        )


def run(
    oracle: SaddleOracle,
    source: RecordSource,
    schedule: BestResponseSchedule,
    rng: Generator,
    parts: Parts = FAITHFUL,
) -> tuple[Array, Array]:
    """The private (x, y) of each replicate."""
    constants, table = oracle.constants, source.take(schedule.batch_size)
    points = [uniform(source.replicates, dim) for dim in constants.dims]
    exact = {
        player: AdaptivePlayer(source.replicates, dim, _LEAST_EXCESS * constants.lipschitz)
        for player, dim in enumerate(constants.dims)
        if dim > 1 and player not in constants.private_players
    }
    no_records = source.take(0) if constants.has_public_part else None

    def public_gradient() -> tuple[Array, Array]:
        if no_records is None:
            return np.zeros_like(points[0]), np.zeros_like(points[1])
        return oracle.mean_gradient(Points.at(points[0]), Points.at(points[1]), no_records)

    readings = set(schedule.readings().tolist())
    for step in range(1, schedule.steps + 1):
        public = public_gradient()
        if step in readings:
            whole = oracle.mean_gradient(Points.at(points[0]), Points.at(points[1]), table)
            of_records = whole[0] - public[0], whole[1] - public[1]
        gradients = public[0] + of_records[0], public[1] + of_records[1]
        if parts.observer:
            parts.observer(NonPrivateStep(points[0], gradients[0], points[1], gradients[1]))
        for player in constants.private_players:
            response = softmax(-_SIGNS[player] * schedule.sharpness * gradients[player])
            drawn = parts.sample(response, schedule.draws, rng).dense
            points[player] = points[player] + (drawn - points[player]) / step
        after = public_gradient() if exact else public
        for player, mover in exact.items():
            mover.step(_SIGNS[player] * (step * after[player] - (step - 1) * public[player]))
            points[player] = mover.probabilities
    x, y = (exact[player].average() if player in exact else points[player] for player in (0, 1))
    return x, y


def plan(constants: Constants, n: int, budget: Budget) -> BestResponseSchedule:
    """As many draws as balance the public player's regret against their bluntness."""
    if n < 1:
        raise TooFewRecordsError("best_response", n, 1)
    resolved = resolution(constants, n, budget)
    log_private, log_public = _log_dims(constants)
    # Curvature averages the draws' noise away sooner, so fewer and sharper ones do better.
    curved = min(getattr(constants, "public_curvature", 0.0) / constants.lipschitz, 0.5)
    scale = _DRAWS_SCALE / (1 + _FEWER_IF_CURVED * curved)
    all_draws = math.ceil(scale * resolved * math.sqrt(log_public) / log_private)
    steps = min(all_draws, math.ceil(_STEPS_PER_ROOT * math.sqrt(resolved)))
    if _reads_slowly(constants):
        entries = n * sum(constants.dims[player] for player in constants.private_players)
        passes = min(steps, max(_LEAST_PASSES, int(_CHEAP_ENTRIES / max(entries, 1))))
    else:
        passes = steps = min(steps, _MOST_PASSES)
    draws = min(round(all_draws / steps), MAX_DRAWS)
    sharpness = resolved / (4 * constants.lipschitz * math.sqrt(steps * draws))
    return BestResponseSchedule(
        steps=steps, batch_size=n, draws=draws, sharpness=sharpness, passes=passes
    )


def resolution(constants: Constants, n: int, budget: Budget) -> float:
    """4κL₀, if each private player made just one draw."""
    return n * min(math.sqrt(budget.capacity / constants.charged_players), _MOST_RESOLUTION)


def bound(
    constants: Constants, schedule: BestResponseSchedule, record_smoothness: float | None = None
) -> float:
    """The bound on the expected duality gap on the records, for a game with one private player.

    It covers a loss that is a sum of convex-concave terms, each affine in x or in y. If the
    record's part is affine, it holds on the population too. For two private players it is 4L₀,
    which any pair has.

    Args:
        record_smoothness: L₁ of the record's part alone: 0 if that is affine. By default it is
            taken to be at most the whole loss's.
    """
    lipschitz, smoothness, steps = constants.proved.lipschitz, constants.smoothness, schedule.steps
    if not _reads_slowly(constants):
        return 4 * lipschitz
    log_private, log_public = _log_dims(constants)
    spread = 2 * (lipschitz + 2 * smoothness * (constants.second_order_smoothness != 0))
    stepping = adaptive_regret(log_public, steps, spread)
    responding = log_private / schedule.sharpness + 2 * smoothness * (1 + math.log(steps)) / steps
    curved = smoothness if record_smoothness is None else record_smoothness
    sampling = 2 * constants.lipschitz * math.sqrt(2 * log_private / schedule.batch_size)
    return stepping + responding + 4 * curved * _staleness(schedule) + sampling


def _staleness(schedule: BestResponseSchedule) -> float:
    """The mean, over the steps, of the share of ȳ that was drawn since the table was last read."""
    steps, readings = np.arange(1, schedule.steps + 1), schedule.readings()
    last = readings[np.searchsorted(readings, steps, side="right") - 1]
    return float(np.mean((steps - last) / np.maximum(steps - 1, 1)))


def _reads_slowly(constants: Constants) -> bool:
    """Whether the record's part depends on one player alone, whose average moves slowly."""
    return len(constants.private_players) <= 1 and not constants.records_couple


def _log_dims(constants: Constants) -> tuple[float, float]:
    """log d of the private player and of the other, and at least log 2."""
    log_x, log_y = (math.log(max(dim, 2)) for dim in constants.dims)
    return (log_x, log_y) if constants.private_players == (0,) else (log_y, log_x)


_SHORT = {"steps": 5, "batch_size": 3, "draws": 2, "sharpness": 0.01, "passes": 5}
AUDIT = AuditSizes(
    small={"steps": 5, "batch_size": 48, "draws": 2, "passes": 3},
    long={"steps": 100, "batch_size": 1000, "draws": 4, "passes": 10},
    observed={"steps": 2, "batch_size": 2, "draws": 4, "passes": 1},
    positions=(0, 47),
    public_player="x",
    terms=[
        CostTerm("y private", _SHORT, public_player="x"),
        CostTerm("x private", _SHORT, public_player="y"),
        CostTerm("a gradient that is kept", {**_SHORT, "passes": 2}, public_player="x"),
        CostTerm("both private", _SHORT),
    ],
)
METHOD = Method("saddle", BestResponseSchedule, plan, run, bound, "best response", AUDIT)
