"""A loss whose optimum mixes four vertices, with slopes that turn within a hundredth of it."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.random import Generator

from l1dp.numerics import Array
from l1dp.problems.instances.mixed_loss import MixedLoss
from l1dp.problems.instances.ridge import Ridge


@dataclass(frozen=True)
class Huber(Ridge):
    """h′(t) is quadratic·t, clipped to ±1."""

    @property
    def lipschitz(self) -> float:
        return min(self.quadratic, 1.0)

    @property
    def second_order_smoothness(self) -> None:
        return None

    def value(self, t: Array) -> Array:
        return self.slope(t) * (t - self.slope(t) / (2 * self.quadratic))

    def slope(self, t: Array) -> Array:
        return np.clip(self.quadratic * t, -1, 1)

    def cvxpy_at(self, t: Any) -> Any:
        import cvxpy as cp

        return cp.huber(self.quadratic * t) / (2 * self.quadratic)


def build(dim: int, rng: Generator) -> MixedLoss:
    return MixedLoss(dim, rng, Huber(quadratic=100.0))
