"""Fitting a linear model in an ℓ₁ ball. The argument is in proofs/privacy.md and tables.md."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator
from scipy.special import logit

from l1dp.algorithms.new import full_batch
from l1dp.applications.models import worst_group
from l1dp.applications.models.linear import LinearLoss
from l1dp.applications.models.losses import LOSSES
from l1dp.applications.models.worst_group import Groups
from l1dp.numerics import Array, require_positive, softmax
from l1dp.privacy import Arithmetic, mean_excess
from l1dp.privacy.accountants import COST_PER_RHO, Budget, part_of
from l1dp.privacy.exact.gaussian import gaussian_mechanism
from l1dp.privacy.exact.generator import private_generator
from l1dp.privacy.exact.vertices import sample_exactly
from l1dp.problems import SaddleOracle
from l1dp.problems.user import clip
from l1dp.solve import Options, solve_oracle, warn_of_noise

DEFAULT_RADIUS, MAX_RADIUS = 2.0, 1e6
DEFAULT_METHODS = ("auto", "full_batch")
# The mean target gets the share of ρ that brings its noise down to this much of its range.
_MEAN_NOISE, _LEAST_MEAN_SHARE, _MOST_MEAN_SHARE = 0.005, 0.005, 0.25
_LEAST_CHANCE = 1e-3
# Between these resolutions, the limit on a residual rises from its size at the start to the most.
_RESOLUTIONS, _SQUARES_LIMITS = (1e3, 1e4), np.array([0.5, 2.0])
SHRINKING_BUDGET = 0.03
_SHARES = np.array([1.0, 0.7, 0.5, 0.3, 0.1, 0.0])
# The whole model is favoured, so that noise alone seldom shrinks it.
_FAVOUR, _LOGISTIC_CHANGE, _SHARPEST = 4.0, 2.0, 1e6
_UNSUITED = ("bias_reduced", "boosted")


@dataclass(frozen=True)
class Fit:
    """The private model, the ε spent on it, and the method that ran."""

    intercept: float
    coefficients: Array
    epsilon: float
    method: str


def checked_radius(radius: float | None) -> float:
    radius = DEFAULT_RADIUS if radius is None else radius
    require_positive("radius", radius)
    if radius > MAX_RADIUS:
        raise ValueError(f"radius must be at most {MAX_RADIUS:g}, not {radius:g}")
    return float(radius)


def reseeded(options: Options, rng: Generator) -> Options:
    """A solver makes its own generator, which must not repeat the noise of this one."""
    return options if options.seed is None else replace(options, seed=int.from_bytes(rng.bytes(32)))


def fit_linear(
    loss: LinearLoss,
    budget: Budget,
    options: Options,
    *,
    target_bound: float = 1.0,
    groups: Groups | None = None,
) -> Fit:
    """The model of least mean loss, or worst-group loss, in the ball about the best constant."""
    if options.method in _UNSUITED or (groups and options.method not in DEFAULT_METHODS):
        usable = "with groups" if groups else "without a schema"
        raise ValueError(f"method {options.method!r} cannot be used {usable}; leave it at 'auto'")
    rng = private_generator(options.seed)
    loss, rest = centred(loss, budget, target_bound, rng)
    options = options if groups else reseeded(options, rng)  # Hedge draws from `rng` itself
    found = _solve(loss, rest, options, groups, rng, shrink=True)
    # The schedule depends on the noisy mean, so only the cap on its cost is known in advance.
    return replace(found, epsilon=budget.epsilon_for(budget.capacity))


def fit_about_zero(
    loss: LinearLoss, budget: Budget, options: Options, groups: Groups | None, rng: Generator
) -> Fit:
    """The same in the paper's ball, which holds the intercept too. Targets lie within ±1.

    A named method gets the paper's problem as it stands, with nothing clipped or shrunk. The
    `options` must be `reseeded`.
    """
    scale, default = loss.radius * loss.feature_bound, options.method in DEFAULT_METHODS
    limits = LOSSES[loss.loss].limits(scale)
    if default and loss.loss == "squares":
        loss = _clipped(loss, np.minimum(_SQUARES_LIMITS, limits.first), budget)
    else:
        third = limits.third * scale**3
        loss = replace(loss, residual_limit=limits.first, second_order_smoothness=third)
    return _solve(loss, budget, options, groups, rng, shrink=default)


def _solve(
    loss: LinearLoss,
    budget: Budget,
    options: Options,
    groups: Groups | None,
    rng: Generator,
    shrink: bool,
) -> Fit:
    # Where stages share the budget, one's schedule may depend on another's noise.
    whole = budget.epsilon_for(budget.capacity)
    if groups and options.method in DEFAULT_METHODS:
        weights = worst_group.solve(loss, groups, budget, rng, options)
        # No private test shrinks this model, and blunt draws would leave it worse than the start.
        warn_of_noise(kept := min(1.0, _resolution(loss, budget) / _RESOLUTIONS[0]))
        return Fit(*loss.model(kept * weights), whole, "full_batch")
    # A full batch costs two products with the matrix, so it pays at every n.
    name = "full_batch" if options.method == "auto" and not options.schedule else options.method
    problem: SaddleOracle = loss
    cost = SHRINKING_BUDGET * shrink
    if groups:
        shares, cost = groups.found_shares(budget.rho, rng)
        problem = worst_group.game(loss, groups.codes, shares)
    rows, rest = np.arange(len(loss.targets)), part_of(budget, 1 - cost) if cost else budget
    result = solve_oracle(problem, rows, rest, replace(options, method=name), convex=not groups)
    kept = share_to_keep(loss, result.x, cost * budget.rho, rng) if shrink else 1.0
    warn_of_noise(kept)
    return Fit(*loss.model(kept * result.x), whole if cost else result.epsilon, result.method)


def share_to_keep(loss: LinearLoss, weights: Array, rho: float, rng: Generator) -> float:
    """How much of the way from the constant to the model to go, chosen under ρ-zCDP.

    Public sizes cannot show that a radius is far too large, and the model worse than none.
    """
    chances = softmax(shrinking_scores(loss, weights, rho)[None])
    return float(sample_exactly(chances, 1, rng).dot(_SHARES)[0])


def shrinking_scores(loss: LinearLoss, weights: Array, rho: float) -> Array:
    """The log-odds of each of the shares. A replaced row changes them by a range of √(8ρ)."""
    value, move = LOSSES[loss.loss].value, loss.margins(weights) - loss.offset
    limit = _LOGISTIC_CHANGE if loss.loss == "logistic" else loss.residual_limit**2
    constant = value(np.full(len(move), loss.offset), loss.targets)
    changes = [
        clip(value(loss.offset + share * move, loss.targets) - constant, limit).sum()
        for share in _SHARES
    ]
    spread = min(math.sqrt(COST_PER_RHO * rho), _SHARPEST)
    sums = Arithmetic(spread**2, 1, spread * len(move) + _FAVOUR, 4, mean_excess(len(move)))
    sharpness = sums.damping * spread / (4 * limit)
    return _FAVOUR * (_SHARES == 1) - sharpness * np.array(changes)


def centred(
    loss: LinearLoss, budget: Budget, target_bound: float, rng: Generator
) -> tuple[LinearLoss, Budget]:
    """The loss, starting from the best constant by a noisy mean; and the budget that is left."""
    n = len(loss.targets)
    share = mean_share(n, budget)
    mean = noisy_mean(loss.targets / target_bound, share * budget.rho, rng)
    if loss.loss == "logistic":
        least = min(max(_mean_noise(n, share * budget.rho) / 2, _LEAST_CHANCE), 0.5)
        chance = min(max((1 + mean) / 2, least), 1 - least)
        offset, limits = float(logit(chance)), np.array([max(chance, 1 - chance), 1.0])
    else:
        offset, limits = target_bound * mean, target_bound * _SQUARES_LIMITS
    rest = part_of(budget, 1 - share)
    return _clipped(replace(loss, offset=offset), limits, rest), rest


def _clipped(loss: LinearLoss, limits: Array, budget: Budget) -> LinearLoss:
    """Clipping a residual biases the model and saves noise, which pays while records are few."""
    sharp = math.log(min(_resolution(loss, budget), _RESOLUTIONS[1]))
    return replace(loss, residual_limit=float(np.interp(sharp, np.log(_RESOLUTIONS), limits)))


def _resolution(loss: LinearLoss, budget: Budget) -> float:
    return full_batch.resolution(loss.constants, len(loss.targets), budget)


def mean_share(n: int, budget: Budget) -> float:
    needed = 1 / (2 * budget.rho * (n * _MEAN_NOISE) ** 2)
    return min(max(needed, _LEAST_MEAN_SHARE), _MOST_MEAN_SHARE)


def noisy_mean(values: Array, rho: float, rng: Generator) -> float:
    """The mean of the values, each clipped to ±1, under ρ-zCDP. It is shrunk as its noise grows."""
    n, total = len(values), clip(values, 1.0).sum(keepdims=True)
    total = gaussian_mechanism(total, sensitivity=2, rho=rho, largest=n, terms=n, rng=rng)
    found, noise = float(total[0]) / n, _mean_noise(n, rho)
    signal = max(min(found**2, 1.0) - 4 * noise**2, 0.0)
    return min(max(found, -1.0), 1.0) * (signal / (signal + noise**2) if signal else 0.0)


def _mean_noise(n: int, rho: float) -> float:
    return 2 / (n * math.sqrt(2 * rho))
