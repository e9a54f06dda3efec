"""A Huber loss about a point of the simplex, with L₁ about 100 times L₀.

    f(x; s, r) = Σᵢ h(xᵢ − aᵢ) + r⟨w, x⟩,   where h′(t) is 100t, clipped to ±1.

The sign s is the same in every record, and says which of two points is a. The sign r is noise.
"""

from typing import Any, Literal

import numpy as np
from numpy.random import Generator

from l1dp.numerics import Array, Points
from l1dp.problems import Constants, Instance, Signs
from l1dp.problems.instance import require_even_dim

_MAX_DIM, _NOISE = 2**16, 0.1


class SteepLoss(Instance):
    """Each of the two points has most of its mass on about `spread` vertices of its own half."""

    def __init__(self, dim: int, rng: Generator, steepness: float, spread: float) -> None:
        require_even_dim(dim, _MAX_DIM)
        self._targets, self._steepness = np.zeros((2, dim)), steepness
        for target, half in zip(self._targets, rng.permutation(dim).reshape(2, -1), strict=True):
            target[half] = rng.dirichlet(np.full(len(half), spread / len(half)))
        self._noise, hidden = rng.uniform(-_NOISE, _NOISE, dim), int(rng.integers(2))
        self._optimum, self.population = self._targets[hidden], Signs(2, (1.0 - 2 * hidden, 0.0))
        largest = min(steepness, 1.0)
        self._noise *= largest
        self.constants = Constants(dim, 1, (1 + _NOISE) * largest, steepness, None, 3 * largest)

    def gradient(self, x: Points, y: Points, record: Array) -> tuple[Array, Array]:
        slopes = np.clip(self._steepness * (x.dense - self._targets[:, None]), -1, 1)
        mixed = slopes[1] + (1 + record[:, :1]) / 2 * (slopes[0] - slopes[1])
        return mixed + record[:, 1:] * self._noise, np.zeros((len(record), 1))

    def value(self, x: Points, y: Points, record: Array) -> Array:
        first, second = (self._huber(x.dense - target) for target in self._targets)
        mixed = second + (1 + record[:, 0]) / 2 * (first - second)
        return mixed + record[:, 1] * (x.dense @ self._noise)

    def closed_form_gap(self, x: Array, y: Array) -> Array:
        return self._huber(x - self._optimum)

    def solution(self) -> Array:
        return self._optimum[None]

    def cvxpy_loss(self, player: Literal["x", "y"], own: Any, opponent: Any) -> Any:
        import cvxpy as cp

        return cp.sum(cp.huber(self._steepness * (own - self._optimum))) / (2 * self._steepness)

    def _huber(self, offsets: Array) -> Array:
        slopes = np.clip(self._steepness * offsets, -1, 1)
        return np.sum(slopes * (offsets - slopes / (2 * self._steepness)), axis=1)


def build(dim: int, rng: Generator) -> SteepLoss:
    return SteepLoss(dim, rng, 100.0, 3.0)
