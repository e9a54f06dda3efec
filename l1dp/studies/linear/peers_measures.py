"""The test loss of the default solver, untuned, beside peers that are tuned on the test rows."""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.random import Generator, default_rng

from l1dp.algorithms.baselines import full_frank_wolfe
from l1dp.algorithms.baselines.noisy_descent import NoisyDescentSchedule
from l1dp.privacy import Budget
from l1dp.solve import NoiseWarning, Options, solve_oracle
from l1dp.studies.linear import data
from l1dp.verification.lattice_search import Place, descend

if TYPE_CHECKING:
    from l1dp.applications.models.linear import LinearLoss

PEERS = ("full_frank_wolfe", "noisy_descent")
_MOST_STEPS = 400
Setting = Callable[["LinearLoss", Budget, Place], tuple["LinearLoss", Any]]


@dataclass(frozen=True)
class Losses:
    """Test losses by method, one for each replicate; and two that need no replicates.

    `constant` predicts the training rows' share, and `optimum` is scikit-learn's lasso in the ball.
    """

    private: dict[str, list[float]]
    constant: float
    optimum: float
    rows: int
    dim: int


def compare(
    *,
    rng: Generator,
    problem: data.Name,
    dim: int,
    replicates: int,
    n: int = 20_000,
    epsilon: float = 1.0,
    delta: float = 1e-6,
) -> Losses:
    """Every method starts from a noisy intercept, but for "minimize".

    That is what `minimize` computes for the same loss with `lipschitz=1`: no residual is clipped.
    """
    # These load pandas, which listing the claims does not need.
    from l1dp.applications.models.l1_ball import centred, fit_linear
    from l1dp.applications.models.linear import LinearLoss

    split, budget = data.load(problem, n, dim, rng), Budget(epsilon, delta)
    loss = LinearLoss(
        features=split.features,
        targets=split.labels,
        loss="logistic",
        feature_bound=1.0,
        radius=split.radius,
    )

    def seeds() -> list[int]:
        return rng.integers(2**63, size=replicates).tolist()

    def planned(method: str, seed: int) -> float:
        with warnings.catch_warnings(action="ignore", category=NoiseWarning):
            found = fit_linear(loss, budget, Options(method, seed))
        return split.loss(found.intercept, found.coefficients)

    def set_by_hand(setting: Setting, place: Place, seed: int) -> float:
        started, rest = centred(loss, budget, 1.0, default_rng([seed, 1]))
        oracle, schedule = setting(started, rest, place)
        options = Options(seed=seed, schedule=schedule)
        return split.loss(*oracle.model(solve_oracle(oracle, rows, rest, options, convex=True).x))

    def tuned(setting: Setting, knobs: int) -> list[float]:
        seed, axes = int(rng.integers(2**63)), np.eye(knobs, dtype=int)
        moves = [tuple(move) for move in np.vstack([axes, -axes]).tolist()]
        best, _ = descend(lambda place: set_by_hand(setting, place, seed), moves)
        return [set_by_hand(setting, best, fresh) for fresh in seeds()]

    def as_minimize(seed: int) -> float:
        with warnings.catch_warnings(action="ignore", category=NoiseWarning):
            found = solve_oracle(loss, rows, budget, Options(seed=seed, in_ball=True), convex=True)
        return split.loss(*loss.model(found.x))

    rows, methods = np.arange(len(split.labels)), ("auto", "frank_wolfe", "tuned")
    private = {method: [planned(method, seed) for seed in seeds()] for method in methods}
    private["minimize"] = [as_minimize(seed) for seed in seeds()]
    private |= {"full_frank_wolfe": tuned(_frank_wolfe, 2), "noisy_descent": tuned(_descent, 3)}
    chance = np.mean(split.labels > 0)
    constant = split.loss(math.log(chance / (1 - chance)), np.zeros(split.features.shape[1]))
    return Losses(private, constant, _lasso(split), *split.features.shape)


def _steps(usual: int, doublings: float) -> int:
    return min(max(round(usual * 2.0**doublings), 1), _MOST_STEPS)


def _frank_wolfe(loss: LinearLoss, budget: Budget, place: Place) -> tuple[LinearLoss, Any]:
    """The number of steps, and the limit on a residual."""
    loss = replace(loss, residual_limit=min(loss.residual_limit * 2 ** (place[1] / 2), 1.0))
    steps = _steps(64, place[0] / 2)
    return loss, full_frank_wolfe.with_steps(loss.constants, len(loss.targets), budget, steps)


def _descent(loss: LinearLoss, budget: Budget, place: Place) -> tuple[LinearLoss, Any]:
    """The longest move, the limit on a gradient's length, and the number of steps.

    The first two start from the rows' true lengths, which a private user would not know.
    """
    loss = replace(loss, residual_limit=1.0)
    length = math.sqrt(1 + (loss.features[:500] * loss.features[:500]).sum(axis=1).mean())
    schedule = NoisyDescentSchedule(
        steps=_steps(25, place[2] / 2),
        batch_size=len(loss.targets),
        noise=1.0,
        step_size=2 ** ((place[0] - place[1]) / 2) * 22 / (loss.radius**2 * length),
        norm_limit=2 ** (place[1] / 2) * loss.radius * length / 2,
    )
    return loss, schedule.calibrated(loss.constants, budget)


def lasso(strength: float) -> Any:
    """Logistic regression with an ℓ₁ penalty of 1 ÷ `strength`, and no privacy."""
    from sklearn.linear_model import LogisticRegression

    model = LogisticRegression(C=strength, solver="liblinear", intercept_scaling=10, random_state=0)
    # Before scikit-learn 1.8, `l1_ratio` was for the elastic net alone.
    named = model.get_params().get("penalty") == "l2"
    return model.set_params(**{"penalty": "l1"} if named else {"l1_ratio": 1.0})


def _lasso(split: data.Split) -> float:
    """The best test loss on a path of penalties, up to where the coefficients leave the ball."""
    losses: list[float] = []
    for strength in np.geomspace(4, 4000, 19) / len(split.labels):
        model = lasso(strength).fit(split.features, split.labels)
        if np.abs(model.coef_).sum() > split.radius and losses:
            break
        losses.append(split.loss(model.intercept_[0], model.coef_[0]))
    return min(losses)
