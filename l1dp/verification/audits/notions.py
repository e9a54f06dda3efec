"""The ways to state privacy, and a lower confidence limit on each. See proofs/audits.md."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal

import numpy as np
from scipy.special import betaincinv, ndtr, ndtri

from l1dp.numerics import Array
from l1dp.verification.statistics import LEVEL

# zCDP bounds every order, so any list is safe. Gaussian noise shows best at the lowest.
_ORDERS = (1.01, 2.0, 4.0, 8.0, 32.0)
_TINY = 1e-15


@dataclass(frozen=True)
class Notion:
    """The claim that the loss called `symbol` is at most `claimed`. An ε has a δ or an order."""

    symbol: Literal["ε", "ρ", "μ"]
    claimed: float
    delta: float = 0.0
    order: float | None = None

    def __str__(self) -> str:
        at = f"at Rényi order {self.order:g}" if self.order else f"at δ = {self.delta:g}"
        return f"{self.symbol} = {self.claimed:g}" + f" {at}" * (self.symbol == "ε")

    @property
    def orders(self) -> tuple[float, ...]:
        """Those of the Rényi divergences that the claim bounds."""
        return (self.order,) if self.order else _ORDERS if self.symbol == "ρ" else ()

    def of_divergence(self, divergence: Any, order: float) -> Any:
        return divergence if self.order else divergence / order

    def of_event(self, likely: Any, unlikely: Any) -> Array:
        """The least loss, given an event's two chances. It rises with one and falls with the other.

        Where they show nothing it is 0 or less, and still ranks events.
        """
        p, q = np.clip(likely, _TINY, 1 - _TINY), np.clip(unlikely, _TINY, 1 - _TINY)
        if self.symbol == "μ":
            return ndtri(p) - ndtri(q)
        if not self.orders:
            return np.log(np.maximum(p - self.delta, _TINY) / q)
        inside, outside = (np.log(p), np.log(p / q)), (np.log1p(-p), np.log((1 - p) / (1 - q)))
        losses = [
            self.of_divergence(
                np.logaddexp(*(log + (order - 1) * ratio for log, ratio in (inside, outside)))
                / (order - 1),
                order,
            )
            for order in self.orders
        ]
        return np.where(p > q, np.max(losses, axis=0), p - q)

    def shortfall(self, limit: float, power: float) -> float:
        """The share of its noise that a mechanism with this lower limit must lose to be refuted.

        ε and μ grow as 1 ÷ the noise, and a divergence as its square. A limit on ε bends towards
        `power`, the most that the runs can show.
        """
        if self.symbol == "ε" and not self.order and limit < self.claimed:
            seen = self.claimed < power
            return (
                1 - math.log1p(-limit / power) / math.log1p(-self.claimed / power) if seen else 1.0
            )
        return max(0.0, 1 - (limit / self.claimed) ** (0.5 if self.orders else 1))


_ANGLES = np.linspace(0, math.pi / 2, 257)


def event_limit(
    hits: Sequence[float], trials: Sequence[int], notion: Notion, level: float = LEVEL
) -> float:
    """The least loss over an exact confidence region for an event's two probabilities.

    Write P's and Q's one-sided binomial p-values as normal deviates. They are independent, so the
    length of their positive part passes r with probability at most Φ(−r) + exp(−r²/2)/4. This is
    tighter than a Clopper-Pearson limit on each, which guards against both straying at once.
    """
    (likely, unlikely), (first, second) = hits, trials
    if likely <= 0:
        return -math.inf
    # Each arc of the circle is covered by the corner outside it.
    radius = _radius(level)
    down, up = ndtr(-radius * np.cos(_ANGLES[:-1])), ndtr(-radius * np.sin(_ANGLES[1:]))
    low = betaincinv(likely, first - likely + 1, down)
    high = betaincinv(unlikely + 1, second - unlikely, 1 - up) if unlikely < second else 1.0
    return float(notion.of_event(low, high).min())


def gains(ratios: Array, order: float) -> tuple[Array, Array]:
    """What a grade with each guessed likelihood ratio h gains under P, and loses under Q.

    Whatever h is, 1 + (α − 1)·(E_P gain − E_Q loss) is at most E_Q (P/Q)^α.
    """
    return order * np.expm1((order - 1) * np.log(ratios)) / (order - 1), ratios**order - 1


def divergence_limit(
    mean: float, variance: float, reach: float, runs: int, order: float, level: float = LEVEL
) -> float:
    """A lower limit on a Rényi divergence, from the sample moments of gain − loss over paired runs.

    That lies in an interval of length `reach`, so Maurer and Pontil's (2009) bound holds.
    """
    if runs < 2:
        return -math.inf
    log = math.log(2 / level)
    low = (order - 1) * (
        mean - math.sqrt(2 * variance * log / runs) - 7 * reach * log / (3 * (runs - 1))
    )
    return math.log1p(low) / (order - 1) if low > -1 else -math.inf


@cache
def _radius(level: float) -> float:
    radii = np.linspace(0, 40, 40_001)
    return float(radii[np.argmax(ndtr(-radii) + np.exp(-(radii**2) / 2) / 4 <= level)])
