"""A mean or a quantile at each of several sizes, and confidence limits on how it changes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from l1dp.numerics import Array
from l1dp.verification.statistics import (
    LEVEL,
    Estimate,
    mean_estimate,
    quantile_estimate,
    slope_weights,
    student,
    welch,
)

ONE_ERROR, TWO_ERRORS = 0.16, 0.025
"""The levels at which a limit lies one, and two, standard errors from its estimate."""


@dataclass(frozen=True, eq=False)
class Curve:
    """Samples at each x, in rising order of x. A size with one sample has no noise.

    If `paired`, the i-th sample of every size comes from the same game, so the games are the
    independent units. Otherwise every sample is independent. If `inverted`, the curve is of the
    reciprocals of the means or quantiles.
    """

    x: Array
    samples: Sequence[Array]
    paired: bool = False
    quantile: float | None = None
    inverted: bool = False

    def part(self, kept: ArrayLike) -> "Curve":
        places = np.arange(len(self.x))[np.asarray(kept)]
        return replace(self, x=self.x[places], samples=[self.samples[at] for at in places])

    def estimates(self, level: float = LEVEL) -> list[Estimate]:
        """The mean or the quantile at each size."""
        return [
            Estimate.exact(cell[0])
            if len(cell) == 1
            else quantile_estimate(cell, self.quantile, level)
            if self.quantile
            else mean_estimate(cell, level)
            for cell in self.samples
        ]

    @cached_property
    def logs(self) -> Array:
        return np.log(self._values) * (-1 if self.inverted else 1)

    def slope(self, level: float = LEVEL) -> Estimate:
        """The least-squares slope of the logarithms. The curve need not be straight."""
        return self.contrast(slope_weights(self.x), level)

    def contrast(self, weights: Array, level: float) -> Estimate:
        """The weighted sum of `logs`. Each limit fails with probability `level`."""
        value, signed = float(weights @ self.logs), -weights if self.inverted else weights
        if self.quantile:
            # Zou and Donner's (2008) method: the sizes' own exact limits, added in squares.
            below, above = self._order_limits(level)
            down, up = np.where(signed > 0, [below, above], [above, below])[:, signed != 0]
            low, high = (float(np.linalg.norm(signed[signed != 0] * side)) for side in (down, up))
            return Estimate(value, value - low, value + high)
        if self.paired and len(self.samples[0]) > 1:
            games = (signed / self._values) @ np.array(self.samples)
            width = student(len(games) - 1, level) * games.std(ddof=1) / math.sqrt(len(games))
        else:
            width = welch(weights**2 * self._variances, [len(cell) for cell in self.samples], level)
        return Estimate(value, value - float(width), value + float(width))

    @cached_property
    def noise(self) -> Array:
        """The standard error of each of `logs`, less what all sizes share through their games."""
        if self.quantile:
            return np.minimum(self._order_limits(ONE_ERROR).mean(axis=0), 1e9)
        if self.paired and len(self.samples[0]) > 1:
            shares = np.array(self.samples) / self._values[:, None]
            return (shares - shares.mean(axis=0)).std(axis=1, ddof=1) / math.sqrt(shares.shape[1])
        return np.sqrt(self._variances)

    @cached_property
    def _values(self) -> Array:
        if self.quantile:
            return np.array([estimate.value for estimate in self.estimates()])
        return np.array([cell.mean() for cell in self.samples])

    @cached_property
    def _variances(self) -> Array:
        """Of the logarithm of each mean, by the delta method."""
        spreads = [cell.var(ddof=1) / len(cell) if len(cell) > 1 else 0.0 for cell in self.samples]
        return np.array(spreads) / self._values**2

    def _order_limits(self, level: float) -> Array:
        """How far the logarithm of each quantile may lie below, and above, its estimate."""
        with np.errstate(divide="ignore"):
            value, low, high = np.log(np.maximum(np.array(self.estimates(level)).T, 0))
        return np.array([value - low, high - value])
