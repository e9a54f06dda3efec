"""The solution of a game that is known exactly, from its gradient alone. Nothing here is private.

cvxpy finds a best response but no saddle point. Mirror-prox (Nemirovski 2004) solves easy games of
any size, and Mehrotra's interior-point method the hard ones that are small.
"""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.linalg import lu_factor, lu_solve

from l1dp.numerics import Array, IntArray

MAX_SIZE = 4096
"""The most vertices of both players together, for a method that factors a dense matrix."""

TOLERANCE, _GOOD_ENOUGH = 1e-7, 1e-5

_FEW_STEPS, _MANY_STEPS, _NEWTON_STEPS, _HALVINGS = 15, 4000, 100, 12
_NUDGE, _TO_BOUNDARY, _LONGEST_STEP = 1e-8, 0.99, 1e12

Costs = Callable[[IntArray, Array], Array]
"""From the numbers of some games, and a row (x, y) for each, to the rows (∇ₓf, −∇ᵧf)."""


def solve(costs: Costs, games: int, dim_x: int, dim_y: int) -> tuple[Array, Array]:
    """A row (x, y) for each game, and a limit on its duality gap. The costs are of size 1."""
    points, gaps = _mirror_prox(costs, games, dim_x, dim_y, _FEW_STEPS)

    def of_one(game: int, _: object, rows: Array) -> Array:
        return costs(np.full(len(rows), game), rows)

    for game in np.flatnonzero(gaps > TOLERANCE).tolist():
        found = [(points[game], gaps[game])]
        if dim_x + dim_y <= MAX_SIZE:
            found.append(_interior_point(partial(of_one, game, None), dim_x, dim_y))
        if found[-1][1] > _GOOD_ENOUGH:
            (point,), (gap,) = _mirror_prox(partial(of_one, game), 1, dim_x, dim_y, _MANY_STEPS)
            found.append((point, gap))
        points[game], gaps[game] = min(found, key=lambda pair: pair[1])
    return points, gaps


def _gaps(costs: Array, points: Array, dim_x: int) -> Array:
    """By convexity, the gap of the linearised game is an upper limit on the true one."""
    least = costs[..., :dim_x].min(axis=-1) + costs[..., dim_x:].min(axis=-1)
    return np.sum(costs * points, axis=-1) - least


def _mirror_prox(
    costs: Costs, games: int, dim_x: int, dim_y: int, steps: int
) -> tuple[Array, Array]:
    """Each game's step grows while it is safe. Its best point may be an iterate or their mean."""

    def normalised(scores: Array) -> Array:
        for own in scores[:, :dim_x], scores[:, dim_x:]:
            own -= own.max(axis=1, keepdims=True)
            own -= np.log(np.exp(own).sum(axis=1, keepdims=True))
        return scores

    every, logs = np.arange(games), normalised(np.zeros((games, dim_x + dim_y)))
    best, gaps = np.exp(logs), np.full(games, np.inf)
    size, total = np.ones((games, 1)), 1e-300 * best
    for _ in range(steps):
        here = costs(every, np.exp(logs))
        ahead = np.exp(normalised(logs - size * here))
        there = costs(every, ahead)
        moved = normalised(logs - size * there)
        overshoot = size * there * (ahead - np.exp(moved)) - np.exp(moved) * (moved - logs)
        safe = overshoot.sum(axis=1, keepdims=True) <= 1e-15
        total += safe * size * ahead
        logs = np.where(safe, moved, logs)
        size = np.minimum(size * np.where(safe, 1.5, 0.5), _LONGEST_STEP)
        mean = 2 * total / total.sum(axis=1, keepdims=True)
        for points, own in (ahead, there), (mean, costs(every, mean)):
            better = (found := _gaps(own, points, dim_x)) < gaps
            best[better], gaps[better] = points[better], found[better]
        if gaps.max() <= TOLERANCE:
            break
    return best, gaps


def _interior_point(
    costs_at: Callable[[Array], Array], dim_x: int, dim_y: int
) -> tuple[Array, float]:
    """Each vertex costs its player's level plus a slack ≥ 0, and has weight only with no slack."""
    players = np.repeat(np.eye(2), (dim_x, dim_y), axis=1)
    weights = players.T @ [1 / dim_x, 1 / dim_y]
    slack, expected, best = np.ones_like(weights), np.inf, (weights, np.inf)
    costs = costs_at(weights[None])[0]

    def misfit(costs: Array, slack: Array) -> float:
        return float(np.linalg.norm([*map(np.std, np.split(costs - slack, [dim_x]))]))

    for _ in range(_NEWTON_STEPS):
        best = min(best, (weights, float(_gaps(costs, weights, dim_x))), key=lambda pair: pair[1])
        if best[1] <= TOLERANCE:
            break
        # An affine gradient moves as expected, and so has its derivative taken only once.
        if np.abs(costs - expected).max() > TOLERANCE / 10:
            nudged = weights + _NUDGE * np.eye(len(weights))
            derivative = (costs_at(nudged) - costs).T / _NUDGE
        newton = _newton(derivative, players, costs, weights, slack)
        move, change, length = newton(np.zeros_like(weights))
        now = float(weights @ slack)
        after = float((weights + length * move) @ (slack + length * change))
        aim = max((after / now) ** 3 * now, TOLERANCE / 10) / len(weights)
        move, change, length = newton(aim - length**2 * move * change)
        # Where the gradient bends sharply, a whole step would overshoot.
        allowed = max(misfit(costs, slack), aim, _GOOD_ENOUGH)
        for _ in range(_HALVINGS):
            if (
                misfit(costs_at(weights[None] + length * move)[0], slack + length * change)
                <= allowed
            ):
                break
            length /= 2
        weights, slack = weights + length * move, slack + length * change
        expected, costs = costs + length * derivative @ move, costs_at(weights[None])[0]
        if not np.isfinite(weights + slack).all():
            break
    return best


def _newton(
    derivative: Array, players: Array, costs: Array, weights: Array, slack: Array
) -> Callable[[Array], tuple[Array, Array, float]]:
    """From the products weight·slack aimed at, to the changes in both and a safe length of step."""
    size = len(weights)
    system = np.block([[derivative, -players.T], [players, np.zeros((2, 2))]])
    system[range(size), range(size)] += slack / weights
    factors = lu_factor(system, overwrite_a=True, check_finite=False)

    def towards(products: Array) -> tuple[Array, Array, float]:
        wanted = np.append(products / weights - costs, 1 - players @ weights)
        move = lu_solve(factors, wanted, check_finite=False)[:size]
        change = (products - slack * move) / weights - slack
        steepest = max(np.max(-move / weights), np.max(-change / slack))
        return move, change, _TO_BOUNDARY / max(steepest, _TO_BOUNDARY)

    return towards
