"""Is an expression the order of an explicit bound? Arithmetic tests it in many directions.

Along each *direction*, every parameter is a power of R, or zero. A ratio of sums of powers and
logarithms then behaves as Rᵃ·(log R)ᵇ, and is bounded if it does not grow between two enormous R.
"""

import itertools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from types import SimpleNamespace
from typing import Any

import numpy as np

from l1dp.verification import Check, ClaimPart, Evidence, Findings, rules
from l1dp.verification.rates.magnitudes import ZERO, Magnitude, log_of
from l1dp.verification.rates.setting import Setting

LOG_RADII = (1e6, 1e10)
"""log R at the near and the far end: one power of log R apart is a factor of 10,000."""

_INFINITE = -ZERO / 100

Rays = Mapping[str, Sequence[float | None]]
"""The powers of R that each parameter takes. None is the value zero."""

BUDGETS: Rays = {
    "n": (0, 0.5, 1, 2, 3, 4, 6, 8, 16, 64),
    "ℓ": (0, 1),
    "log(1/δ)": (0, 1, 4),
    "ε": (-8, -3, -1, 0, 1, 4),
}
_RATIOS = (None, -4, -1, 0, 1, 4)
FIRST_ORDER: Rays = {**BUDGETS, "L₀": (-1, 0, 1), "L₁/L₀": _RATIOS}
SECOND_ORDER: Rays = {**FIRST_ORDER, "L₂/L₀": _RATIOS}

Formula = Callable[[Any], Any]
"""A function of a `Setting` made of arithmetic and NumPy's sqrt, exp, log, minimum and maximum."""


@dataclass(frozen=True)
class Extreme(Setting):
    """A setting made of magnitudes. `drawn` holds each ray's parameters by name."""

    drawn: Mapping[str, Any]

    @property
    def log_delta(self) -> Any:
        return self.drawn["log(1/δ)"]


@dataclass(frozen=True)
class Order:
    """An explicit `bound` on the proof's schedule, whose order should be a theorem's rate.

    `stated` replaces that rate, and each of `too_strong` should fail. If `is_planned`, the
    schedules that run are held to this bound.
    """

    bound: Formula
    rays: Rays
    stated: Formula | None = None
    too_strong: Mapping[str, Formula] = field(default_factory=dict)
    is_planned: bool = True


def order(name: str, bound: Formula, expression: Formula, rays: Rays) -> Check:
    """bound ÷ expression stays bounded along every ray, within δ ≤ 1/e and ε ≤ 8 log(1/δ)."""
    directions = list(itertools.product(*rays.values()))
    powers = np.array(directions, dtype=float)
    near, far = (
        log_of(bound(setting) / expression(setting))
        for setting in (_extreme(rays, powers * radius) for radius in LOG_RADII)
    )
    # Where the expression is zero and the bound is not, the ratio is infinite at both ends.
    far = np.where(far > _INFINITE, 2 * far, far)
    ray = zip(rays, directions[int(np.argmax(far - near))], strict=True)
    steepest = ", ".join(
        f"{key} = {0 if power is None else f'R^{power:g}'}" for key, power in ray if power != 0
    )
    return rules.order(name, near, far, steepest=steepest)


def control(of: str, name: str, bound: Formula, expression: Formula, rays: Rays) -> ClaimPart:
    """A part of a claim: an expression that is not the order of this bound."""

    def judge(evidence: Evidence) -> Findings:
        return Findings(controls=[order(name, bound, expression, rays)])

    return ClaimPart(of=of, title="Order", sweeps=[], judge=judge)


def _extreme(rays: Rays, logs: np.ndarray) -> Extreme:
    drawn: dict[str, Any] = dict(
        zip(rays, map(Magnitude, np.nan_to_num(logs.T, nan=ZERO)), strict=True)
    )
    lipschitz = drawn.get("L₀", 1.0)
    relative = {key: drawn[key] * lipschitz for key in drawn if key.endswith("/L₀")}
    constants: Any = SimpleNamespace(
        log_dim=2 * drawn["ℓ"],
        lipschitz=lipschitz,
        smoothness=relative.get("L₁/L₀"),
        second_order_smoothness=relative.get("L₂/L₀"),
        value_bound=relative.get("B/L₀"),
    )
    epsilon = np.minimum(drawn["ε"], 8 * drawn["log(1/δ)"])
    return Extreme(constants, 100 * drawn["n"], epsilon, 0.0, drawn)
