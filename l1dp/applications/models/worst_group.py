"""The worst group's loss of a linear model: the game of the paper's Section 1.4.

By default the model plays `full_batch`, and the groups play Hedge on their noisy losses, which
reweights the rows. Any method for games can solve `game` instead.
"""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from scipy import sparse
from scipy.special import softmax

from l1dp.algorithms.exact import damping
from l1dp.algorithms.new import full_batch
from l1dp.applications.models.linear import LinearLoss
from l1dp.applications.models.losses import LOSSES
from l1dp.numerics import Array, IntArray, uniform
from l1dp.privacy import Budget
from l1dp.privacy.accountants import part_of
from l1dp.privacy.exact.gaussian import gaussian_mechanism, noisy_counts
from l1dp.problems.user import SaddleProblem, clip
from l1dp.solve import Options, warn_of_noise, watched

MAX_GROUPS = 1000
SHARES_BUDGET, LOSSES_BUDGET = 0.05, 0.15
"""The parts of ρ spent on the groups' shares, unless they are declared, and on their losses."""

_LOGISTIC_CAP = 3.0
# Hedge's steps add up to this many times 1 ÷ the cap on a loss, unless noise calls for less.
_TOTAL_STEP, _NOISE_IN_SCORES = 300.0, 0.5


class Groups(NamedTuple):
    """Each row's group, numbered from 0. Their `number` is public, as are any declared `shares`."""

    codes: IntArray
    number: int
    shares: tuple[float, ...] | None = None

    def found_shares(self, rho: float, rng: Generator) -> tuple[Array, float]:
        """The shares, declared or noisy, and the part of this ρ that they cost."""
        if self.shares is not None:
            return np.array(self.shares), 0.0
        counts = np.bincount(self.codes, minlength=self.number)
        return noisy_shares(counts, SHARES_BUDGET * rho, rng), SHARES_BUDGET


def noisy_shares(counts: np.ndarray, rho: float, rng: Generator) -> Array:
    """The groups' shares under ρ-zCDP.

    No share is put below one row or one standard deviation, since the loss is divided by it.
    """
    noise = math.sqrt(2) / math.sqrt(2 * rho)
    noisy = noisy_counts(counts, rho, rng)
    return np.minimum(np.maximum(noisy, max(1.0, noise)) / counts.sum(), 1.0)


@dataclass
class Reweighted:
    """The gradient of Σ y_g·(group g's loss), with y following the groups that do worst.

    Each call releases every group's total loss, at a cost of `rho`. `declared` shares may be rough.
    """

    loss: LinearLoss
    groups: IntArray
    shares: Array
    rho: float
    steps: int
    rng: Generator
    declared: bool = False
    _scores: Array = field(init=False)

    def __post_init__(self) -> None:
        self._scores = np.log(self.shares)

    @property
    def cap(self) -> float:
        """A record's loss counts for no more than this."""
        return _LOGISTIC_CAP if self.loss.loss == "logistic" else self.loss.residual_limit**2

    @property
    def noise(self) -> float:
        return self.cap / math.sqrt(2 * self.rho)

    def noisy_totals(self, margins: Array) -> Array:
        """Centred, a replaced record moves one total by the cap, or two by half of it."""
        kind, targets, n = LOSSES[self.loss.loss], self.loss.targets, len(margins)
        losses = np.where(np.isnan(targets), kind.offset, kind.value(margins, targets))
        # A share's error is multiplied by the distance from the centre to the group's loss.
        centre = kind.offset if self.declared else self.cap / 2
        totals = np.bincount(self.groups, clip(losses - centre, self.cap / 2), len(self.shares))
        return gaussian_mechanism(
            totals,
            sensitivity=self.cap,
            rho=self.rho,
            largest=n * self.cap / 2,
            terms=n,
            rng=self.rng,
        )

    def __call__(self, point: Array) -> Array:
        margins, sizes = self.loss.margins(point[0]), self.shares * len(self.groups)
        totals = self.noisy_totals(margins)
        # A small group's loss is mostly noise, so its weight moves slowly.
        drift = self.noise / sizes * math.sqrt(self.steps) / _NOISE_IN_SCORES
        excess = totals / sizes - totals.sum() / len(self.groups)
        self._scores += excess / np.maximum(self.cap * self.steps / _TOTAL_STEP, drift)
        weights = softmax(self._scores) / self.shares
        # No row weighs over 1, so a record moves this gradient no further than the plain one.
        return self.loss.gradient(
            (weights / weights.max())[self.groups] * self.loss.residuals(margins)
        )


def solve(
    loss: LinearLoss, groups: Groups, budget: Budget, rng: Generator, options: Options
) -> Array:
    """The weights of the ball's vertices."""
    if groups.number > MAX_GROUPS:
        raise ValueError(
            f"there may be at most {MAX_GROUPS:,} groups, not {groups.number:,}; merge some"
        )
    shares, cost = groups.found_shares(budget.rho, rng)
    rest = part_of(budget, 1 - cost - LOSSES_BUDGET)
    schedule = full_batch.plan(loss.constants, len(groups.codes), rest)
    warn_of_noise(schedule.reach)
    rho = LOSSES_BUDGET * budget.rho / schedule.steps
    gradient = Reweighted(loss, groups.codes, shares, rho, schedule.steps, rng, declared=not cost)
    factor, centre = damping(schedule, loss.constants) or 0.0, uniform(1, loss.constants.dim_x)
    with watched(schedule, budget, options) as parts, np.errstate(all="ignore"):
        return full_batch.descend(lambda x: factor * gradient(x), centre, schedule, rng, parts)[0]


def game(loss: LinearLoss, groups: IntArray, shares: Array) -> SaddleProblem:
    """Σ y_g·E[loss − offset | group g], in which a row weighs 1 ÷ its group's share.

    Its records are indices of rows, and its constants are those of a ball about zero.
    """
    kind, scale = LOSSES[loss.loss], loss.radius * loss.feature_bound

    def gradient(weights: Array, y: Array, rows: IntArray) -> tuple[Array, Array]:
        part, own = loss.of_rows(rows), groups[rows]
        margins, in_y = part.margins(weights), np.zeros((len(rows), len(shares)))
        excess = np.nan_to_num(kind.value(margins, part.targets) - kind.offset)
        in_y[np.arange(len(rows)), own] = excess / shares[own]
        inputs = part.features.toarray() if sparse.issparse(part.features) else part.features
        inputs = np.column_stack([np.full(len(rows), loss.feature_bound), inputs])
        slopes = (y / shares)[own] * part.residuals(margins)
        return loss.ball.pull_back(slopes[:, None] * inputs), in_y

    value, first, second, third = (
        limit * scale**order / shares.min() for order, limit in enumerate(kind.limits(scale))
    )
    return SaddleProblem(
        dim_x=loss.ball.vertex_count,
        dim_y=len(shares),
        gradient=gradient,
        value=lambda weights, y, rows: gradient(weights, y, rows)[1] @ y,
        value_bound=value,
        lipschitz=max(first, value),
        smoothness=max(first, second),
        second_order_smoothness=max(second, third),
    )
