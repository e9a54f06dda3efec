"""Optimistic Hedge on full-batch gradients with Gaussian noise, for small games.

Step t plays softmax(−ηₜ(g₁ + … + gₜ₋₁ + gₜ₋₁)). The ηₜ are AdaHedge's (de Rooij, van Erven,
Grünwald and Koolen 2014), from the released gradients, and never fall under τ. For τ ≤ 1/(8L₁),
with noise σ on each entry, the mean of the T points has, on the records,

    E Gap ≤ ((2ℓ + 4)/τ + 16L₀ + 8L₁)/T + 5τσ²(ℓ + 4) + 2σ√(ℓ/T).

Privacy. Only the noisy gradients are used, and a record moves each by at most 2/n times the length
of its own. proofs/small-games.md has both arguments.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator
from scipy.special import betaln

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
from l1dp.algorithms.schedules import NoisyPasses
from l1dp.numerics import Array, Points, require_positive, softmax
from l1dp.privacy import Budget
from l1dp.problems import Constants, RecordSource, SaddleOracle

PROVED_STEP = 1 / 8
# Fitted constants. The bound holds whatever they are; docs/algorithms.md lists the games.
_STEPS_PER_RESOLUTION, _FEWEST_STEPS, _MOST_STEPS = 4.0, 100, 4000
_STEPS_PER_ROOT = 5.0


@dataclass(frozen=True, kw_only=True)
class NoisyHedgeSchedule(NoisyPasses):
    """`step_size` is τ, the shortest step. The `steps` all read the same records."""

    step_size: float

    def __post_init__(self) -> None:
        super().__post_init__()
        require_positive("step_size", self.step_size)

    def longest(self, constants: Constants) -> float:
        squares = sum(
            constants.dims[p] * constants.shares[p] ** 2 for p in constants.private_players
        )
        return constants.lipschitz * math.sqrt(squares or 1)


def run(
    oracle: SaddleOracle,
    source: RecordSource,
    schedule: NoisyHedgeSchedule,
    rng: Generator,
    parts: Parts = FAITHFUL,
) -> tuple[Array, Array]:
    """The private (x, y) of each replicate."""
    constants, table = oracle.constants, source.take(schedule.batch_size)
    sums, guesses, totals = (
        [np.zeros((source.replicates, dim)) for dim in constants.dims] for _ in range(3)
    )
    excess = np.full((source.replicates, 1), 1e-9 * constants.lipschitz)
    for _ in range(schedule.steps):
        step_size = np.maximum(constants.log_dim / excess, schedule.step_size)
        scores = [-step_size * (past + guess) for past, guess in zip(sums, guesses, strict=True)]
        x, y = points = [softmax(own) for own in scores]
        gradients = list(oracle.mean_gradient(Points.at(x), Points.at(y), table))
        for player in constants.private_players:
            gradients[player] = parts.perturb(gradients[player], schedule.noise, rng)
        if parts.observer:
            parts.observer(NonPrivateStep(x, gradients[0], y, gradients[1]))
        for player, sign in enumerate((1, -1)):
            totals[player] += points[player]
            if constants.dims[player] > 1:
                loss = sign * gradients[player]
                surprise = step_size * (loss - guesses[player])
                excess += _mixing_gap(points[player], scores[player], surprise) / step_size
                sums[player], guesses[player] = sums[player] + loss, loss
    x, y = (total / total.sum(axis=1, keepdims=True) for total in totals)
    return x, y


def _mixing_gap(point: Array, scores: Array, surprise: Array) -> Array:
    """How far the mean surprise is above its soft minimum, under the point's weights."""
    played = np.sum(point * surprise, axis=1, keepdims=True)
    return np.maximum(played + _soft_maximum(scores - surprise) - _soft_maximum(scores), 0)


def _soft_maximum(scores: Array) -> Array:
    top = scores.max(axis=1, keepdims=True)
    return top + np.log(np.exp(scores - top).sum(axis=1, keepdims=True))


def plan(
    constants: Constants, n: int, budget: Budget, *, most_passes: int = _MOST_STEPS
) -> NoisyHedgeSchedule:
    """As many steps as bring the error down to that of the noise, or of the records themselves."""
    if n < 1:
        raise TooFewRecordsError("noisy_hedge", n, 1)
    noise, smoothness = mean_noise(constants, n, budget), curvature(constants)
    wanted = smoothness * min(
        _STEPS_PER_RESOLUTION / max(noise, 1e-300),
        _STEPS_PER_ROOT * math.sqrt(n) / constants.lipschitz,
    )
    steps = round(min(max(wanted, _FEWEST_STEPS), most_passes, _MOST_STEPS))
    step_size = min(PROVED_STEP / smoothness, 1 / max(noise * steps, 1e-300))
    schedule = NoisyHedgeSchedule(steps=steps, batch_size=n, noise=0.0, step_size=step_size)
    return schedule.calibrated(constants, budget)


def mean_noise(constants: Constants, n: int, budget: Budget) -> float:
    """σ/√T: the noise on the mean of all the steps' gradients, however many they are."""
    once = NoisyHedgeSchedule(steps=1, batch_size=n, noise=0.0, step_size=1.0)
    return once.calibrated(constants, budget).noise


def empirical_bound(constants: Constants, schedule: NoisyHedgeSchedule) -> float:
    """The bound on the expected gap on the records. Past the proved step it is 4L₀."""
    c, steps, step_size = along_the_simplex(constants.proved), schedule.steps, schedule.step_size
    if step_size * c.smoothness > PROVED_STEP * (1 + 1e-12):
        return 4 * c.lipschitz
    regret = (2 * c.log_dim + 4) / step_size + 16 * c.lipschitz + 8 * c.smoothness
    noise = 5 * step_size * schedule.noise**2 * (c.log_dim + 4)
    return regret / steps + noise + 2 * schedule.noise * math.sqrt(c.log_dim / steps)


def bound(constants: Constants, schedule: NoisyHedgeSchedule) -> float:
    """The bound on the expected gap on the population."""
    # Any point is near, in value, to a mean of this many vertices, and those means are few.
    vertices = 2.0 ** np.arange(40)
    log_means = sum(-betaln(vertices, dim) - np.log(vertices) for dim in constants.dims)
    spread = 8 * constants.lipschitz * np.sqrt(np.maximum(log_means, 0) / schedule.batch_size)
    bias = 8 * along_the_simplex(constants).smoothness / vertices
    return empirical_bound(constants, schedule) + float(np.min(bias + spread))


_SHORT = {"steps": 3, "batch_size": 3, "noise": 20.0, "step_size": 1e-3}
AUDIT = AuditSizes(
    small={"steps": 2, "batch_size": 2, "step_size": 1e-3},
    long={"steps": 50, "batch_size": 20, "step_size": 1e-5},
    positions=(0, 1),
    terms=[
        CostTerm("both players", _SHORT),
        CostTerm("one player", _SHORT, dim_y=1),
        CostTerm("a public player", _SHORT, public_player="x"),
    ],
)
METHOD = Method("saddle", NoisyHedgeSchedule, plan, run, bound, "noisy Hedge", AUDIT)
