"""The population duality gap of an instance, and so the excess risk of a convex one.

cvxpy proposes each best response, and is not trusted: for a convex loss φ and any point p of the
simplex, the minimum lies between φ(p) − (⟨∇φ(p), p⟩ − min ∇φ(p)) and φ(p).
"""

import sys
import warnings
from collections.abc import Callable
from importlib import import_module
from importlib.util import find_spec
from typing import Any, Literal, NamedTuple

import numpy as np

from l1dp.numerics import Array
from l1dp.problems.instance import Instance

MAX_WIDTH = 1e-6
_POLISHING_STEPS = 50_000
# One thread, so that the last digits do not depend on the number of cores.
_SETTINGS = {"tol_gap_abs": 1e-10, "tol_gap_rel": 1e-10, "max_threads": 1}


class GapError(RuntimeError):
    """The solver failed, or its answer could not be certified."""


class GapInterval(NamedTuple):
    """For each row, limits between which the true value lies, up to rounding.

    Args:
        low: The lower limits.
        high: The upper limits.
    """

    low: Array
    high: Array


def duality_gap(instance: Instance, x: Array, y: Array) -> Array:
    """The gap of each row: in closed form if there is one, else the certified upper limit."""
    gap = instance.closed_form_gap(x, y)
    return certified_gap(instance, x, y).high if gap is None else gap


def certified_gap(
    instance: Instance, x: Array, y: Array, *, max_width: float = MAX_WIDTH
) -> GapInterval:
    """Limits `low` and `high` on max F(x, ·) − min F(·, y), for each row of x and y.

    Args:
        max_width: The widest interval to accept, in the units of the loss.

    Raises:
        GapError: If the solver fails, or an interval cannot be brought within `max_width`.
    """
    x, y = (
        _on_simplex("x", x, instance.constants.dim_x),
        _on_simplex("y", y, instance.constants.dim_y),
    )
    if len(x) != len(y):
        raise ValueError(f"x and y must have as many rows, not {len(x)} and {len(y)}")
    least = _least_losses(instance, "x", y, max_width / 2) + _least_losses(
        instance, "y", x, max_width / 2
    )
    return GapInterval(-least[:, 1], -least[:, 0])


def certified_excess_risk(
    instance: Instance, x: Array, *, max_width: float = MAX_WIDTH
) -> GapInterval:
    """Limits `low` and `high` on F(x) − min F, for each row of x.

    Args:
        max_width: The widest interval to accept, in the units of the loss.

    Raises:
        GapError: If the solver fails, or an interval cannot be brought within `max_width`.
    """
    x, only = _on_simplex("x", x, instance.constants.dim_x), np.ones((1, 1))
    if instance.constants.dim_y != 1:
        raise ValueError("instance must be convex (dim_y = 1); use certified_gap for a game")
    (low, high), values = (
        _least_losses(instance, "x", only, max_width)[0],
        instance.population_value(x, np.ones((len(x), 1))),
    )
    return GapInterval(values - high, values - low)


def import_cvxpy() -> Any:
    """cvxpy, without the second that it takes to import jax for a solver that is not installed."""
    if {"cvxpy", "jax"} & sys.modules.keys() or find_spec("mpax"):
        return import_module("cvxpy")
    sys.modules["jax"] = None  # type: ignore[assignment]
    try:
        return import_module("cvxpy")
    finally:
        del sys.modules["jax"]


def _least_losses(
    instance: Instance, player: Literal["x", "y"], opponents: Array, max_width: float
) -> Array:
    """Lower and upper limits on the player's least loss against each opponent."""
    dim = instance.constants.dim_x if player == "x" else instance.constants.dim_y
    respond = _best_responder(instance, player, dim, opponents.shape[1])
    limits = np.empty((len(opponents), 2))
    for row, opponent in enumerate(opponents):

        def pair(own: Array, opponent: Array = opponent) -> tuple[Array, Array]:
            return (own[None], opponent[None]) if player == "x" else (opponent[None], own[None])

        def gradient(own: Array) -> Array:
            in_x, in_y = instance.population_gradient(*pair(own))
            return in_x[0] if player == "x" else -in_y[0]

        point, width = _certify(gradient, respond(opponent), max_width)
        loss = instance.population_value(*pair(point))[0] * (1 if player == "x" else -1)
        limits[row] = loss - width, loss
    return limits


def _best_responder(
    instance: Instance, player: Literal["x", "y"], dim: int, opponent_dim: int
) -> Callable[[Array], Array]:
    if dim == 1:
        return lambda _: np.ones(1)
    cp = import_cvxpy()
    own, opponent = cp.Variable(dim, nonneg=True), cp.Parameter(opponent_dim, nonneg=True)
    loss: Any = instance.cvxpy_loss(player, own, opponent)
    problem = cp.Problem(cp.Minimize(loss), [own.sum() == 1])

    def respond(against: Array) -> Array:
        opponent.value = against
        try:
            # The certificate, not the solver's own estimate, decides what is accurate enough.
            with warnings.catch_warnings(action="ignore", category=UserWarning):
                problem.solve(solver=cp.CLARABEL, accept_unknown=True, **_SETTINGS)
        except cp.SolverError as error:
            raise GapError(f"the solver failed on {player}'s best response: {error}") from error
        if problem.status not in (cp.OPTIMAL, cp.OPTIMAL_INACCURATE) or own.value is None:
            raise GapError(f"the solver ended as {problem.status} on {player}'s best response")
        point = np.maximum(own.value, 0)
        return point / point.sum()

    return respond


def _certify(
    gradient: Callable[[Array], Array], point: Array, max_width: float
) -> tuple[Array, float]:
    """A point and its certificate's width.

    The width is first order in the point's error while the solver's tolerance is second order, so
    a few pairwise Frank-Wolfe steps may be needed to bring it down.
    """
    for _ in range(_POLISHING_STEPS):
        slopes = gradient(point)
        excess = slopes - slopes.min()
        width = float(excess @ point)
        if width <= max_width:
            return point, width
        best, worst = np.argmin(slopes), np.argmax(excess * point)
        move = np.zeros_like(point)
        move[best], move[worst] = point[worst], -point[worst]
        at_start, at_end = slopes @ move, gradient(point + move) @ move
        point = point + move * (1.0 if at_end <= 0 else at_start / (at_start - at_end))
    raise GapError(f"a best response is certified only to {width:.2g}, not to {max_width:.2g}")


def _on_simplex(name: str, points: Array, dim: int) -> Array:
    points = np.atleast_2d(np.asarray(points, dtype=float))
    if points.ndim != 2 or points.shape[1] != dim:
        raise ValueError(f"{name} must have shape (rows, {dim}), not {points.shape}")
    if not ((points >= 0).all() and np.allclose(points.sum(axis=1), 1, rtol=0, atol=1e-9)):
        raise ValueError(f"each row of {name} must be nonnegative and sum to 1")
    return points
