"""Errors whose rates are in the literature. Each is one run, as `l1dp.testing.rate` takes it."""

import math
from bisect import bisect
from functools import cache
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy.special import ndtri

from l1dp.algorithms.paper import vertex
from l1dp.privacy import Budget
from l1dp.problems import load_instance
from l1dp.verification.rates import run_schedule

LOG_ONE_OVER_DELTA = math.log(1e6)
CONDITION = 20.0


def worst_quadratic(rng: Generator, steps: int, momentum: bool) -> float:
    """Nesterov's tridiagonal quadratic in 2T + 1 dimensions, with L = 1, from distance 1."""
    dim = 2 * steps + 1
    optimum = 1 - np.arange(1, dim + 1) / (dim + 1)
    point = ahead = -optimum / np.linalg.norm(optimum)
    for step in range(steps):
        moved = ahead - np.convolve(ahead, [-0.25, 0.5, -0.25], "same")
        point, ahead = moved, moved + momentum * step / (step + 3) * (moved - point)
    return float(point @ np.convolve(point, [-0.25, 0.5, -0.25], "same") / 2)


def strongly_convex_descent(rng: Generator, steps: int) -> float:
    """The distance left by the best fixed step, on a quadratic of this condition number."""
    curvatures, point = np.linspace(1, CONDITION, 10), np.ones(10)
    for _ in range(steps):
        point -= 2 / (1 + CONDITION) * curvatures * point
    return float(np.linalg.norm(point))


def stochastic_descent(rng: Generator, steps: int, scale: float) -> float:
    """The squared distance of SGD with the step scale/(t + 2), on x²/2 with unit noise."""
    sizes = scale / np.arange(3, steps + 3)
    kept = np.cumprod(1 - sizes[::-1])[::-1]
    return float((kept[0] + (sizes * np.append(kept[1:], 1)) @ rng.normal(size=steps)) ** 2)


def last_iterate(rng: Generator, steps: int) -> float:
    """Subgradient descent with the step 1/t, on the strongly convex loss of Harvey et al."""
    slopes, point = 1 / (2 * (steps - np.arange(steps))), np.zeros(steps)

    def pieces() -> Any:
        return np.append(0, np.cumsum(slopes * point)) - np.append(point, 0)

    for step in range(1, steps + 1):
        active = int(np.argmax((values := pieces()) >= values.max() - 1e-12))
        gradient = (
            point + np.where(np.arange(steps) < active, slopes, 0) - (np.arange(steps) == active)
        )
        point -= gradient / step
    return float(pieces().max() + point @ point / 2)


def private_mean(rng: Generator, n: int, epsilon: float, d: int = 1) -> float:
    """The squared error of the Gaussian mechanism's mean of n points on a cube's corners."""
    sampled = (2 * rng.binomial(n, 0.5, d) / n - 1) / math.sqrt(d)
    noise = 2 / n * math.sqrt(2 * (LOG_ONE_OVER_DELTA + math.log(1.25))) / epsilon
    return float(np.sum((sampled + rng.normal(0, noise, d)) ** 2))


def randomised_response(rng: Generator, n: int, epsilon: float) -> float:
    """The error of the unbiased estimate of a share of 0.3, from answers that each may lie."""
    lie = 1 / (1 + math.exp(epsilon))
    said = rng.binomial(n, 0.3 * (1 - lie) + 0.7 * lie) / n
    return abs((said - lie) / (1 - 2 * lie) - 0.3)


def algorithm_1(rng: Generator, n: int, epsilon: float, d: int) -> float:
    """The paper's own Algorithm 1, for a claim that the paper does not make."""
    game, schedule = _planned(n, epsilon, d)
    return run_schedule(vertex.METHOD, game, schedule, n, 1, rng).errors[0]


@cache
def _planned(n: int, epsilon: float, d: int) -> tuple[Any, Any]:
    game = load_instance("quadratic", d)
    return game, vertex.plan(game.constants, n, Budget(epsilon, 1e-6))


def largest_normal(rng: Generator, n: int) -> float:
    """Drawn from its own law, Φⁿ."""
    return float(-ndtri(-math.expm1(math.log(rng.random()) / n)))


def coupons(rng: Generator, n: int) -> float:
    """The draws until all n have been seen."""
    return float(rng.geometric(np.arange(1, n + 1) / n).sum())


def quicksort(rng: Generator, n: int) -> float:
    """The comparisons made with random pivots, counted one level of the recursion at a time."""
    parts, comparisons = np.array([n]), 0
    while len(parts := parts[parts > 1]):
        comparisons += int(np.sum(parts - 1))
        below = rng.integers(parts)
        parts = np.append(below, parts - 1 - below)
    return comparisons


def histogram_density(rng: Generator, n: int) -> float:
    """The integrated squared error for the density 2x, on the best number of bins."""
    bins = round((2 * n / 3) ** (1 / 3))
    shares = np.diff(np.linspace(0, 1, bins + 1) ** 2)
    return float(bins * np.sum((rng.multinomial(n, shares) / n - shares) ** 2) + 1 / (3 * bins**2))


def trapezoid_of_root(rng: Generator, n: int) -> float:
    """The error of the trapezoidal rule for √x on [0, 1]."""
    return abs(float(np.trapezoid(np.sqrt(np.linspace(0, 1, n + 1)), dx=1 / n)) - 2 / 3)


def regret(rng: Generator, rounds: int, hedge: bool) -> float:
    """Of Hedge, or of following the leader, when two experts' losses alternate."""
    losses = np.resize([[0.0, 1.0], [1.0, 0.0]], (rounds, 2))
    losses[0] = 0.0, 0.5
    before = np.cumsum(losses, axis=0) - losses
    lead = before[:, 1] - before[:, 0]
    first = 1 / (1 + np.exp(-lead * math.sqrt(8 * math.log(2) / rounds))) if hedge else lead > 0
    return float(first @ losses[:, 0] + (1 - first) @ losses[:, 1] - losses.sum(axis=0).min())


def frank_wolfe(rng: Generator, steps: int) -> float:
    """The excess of ‖x‖² over the simplex of 2T vertices, with the step 2/(t + 2)."""
    point = np.zeros(2 * steps)
    for step in range(steps):
        vertex, share = np.argmin(point), 2 / (step + 2)
        point *= 1 - share
        point[vertex] += share
    return float(point @ point - 1 / len(point))


def new_records(rng: Generator, n: int) -> float:
    """How many of n random numbers are larger than all before them."""
    numbers = rng.random(n)
    return int(np.sum(numbers == np.maximum.accumulate(numbers)))


def longest_rise(rng: Generator, n: int) -> float:
    """The longest increasing subsequence of a random permutation, by patience sorting."""
    piles: list[float] = []
    for number in rng.random(n).tolist():
        place = bisect(piles, number)
        piles[place : place + 1] = [number]
    return len(piles)


def discrepancy(rng: Generator, n: int) -> float:
    """The star discrepancy of the first n points of van der Corput's sequence."""
    points = sum((np.arange(n) >> bit & 1) / 2 ** (bit + 1) for bit in range(n.bit_length()))
    return float(np.abs(np.sort(points) - (np.arange(n) + 0.5) / n).max() + 0.5 / n)


def fullest_bin(rng: Generator, n: int) -> float:
    """The most balls in a bin, when n fall into n."""
    return int(np.bincount(rng.integers(n, size=n)).max())


def rare_failure(rng: Generator, n: int, odds: int) -> float:
    """The error of a normal mean, except that one run in `odds` has the error 1."""
    return 1.0 if rng.integers(odds) == 0 else abs(rng.normal()) / math.sqrt(n)


def histogram_distance(rng: Generator, n: int, cells: int = 2000) -> float:
    """The ℓ₁ error for equal cells. It stays near 2 until n nears their number."""
    return float(np.abs(rng.multinomial(n, np.full(cells, 1 / cells)) / n - 1 / cells).sum())
