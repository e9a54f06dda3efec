"""Statistics that the rules no longer use."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from l1dp.numerics import Array
from l1dp.verification.curves import Curve
from l1dp.verification.statistics import LEVEL, Estimate


def slope_estimate(x: ArrayLike, samples: Sequence[ArrayLike], level: float = LEVEL) -> Estimate:
    return Curve(np.asarray(x), [np.asarray(cell, dtype=float) for cell in samples]).slope(level)


def group_quantiles(samples: ArrayLike, probability: float) -> Array:
    """The largest of each disjoint group of 1 / (1 − probability) samples."""
    values, size = np.asarray(samples, dtype=float), round(1 / (1 - probability))
    return values[: len(values) // size * size].reshape(-1, size).max(axis=1)
