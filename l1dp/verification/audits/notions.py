"""The ways to state privacy, and the least loss of each that an event shows."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from scipy.special import ndtri

from l1dp.numerics import Array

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

    def shortfall(self, limit: float) -> float:
        """The share of its noise that a mechanism with this lower limit must lose to be refuted.

        ε and μ grow as 1 ÷ the noise, and a divergence as its square.
        """
        return max(0.0, 1 - (limit / self.claimed) ** (0.5 if self.orders else 1))
