"""Checks of the arrays that a caller hands to a primitive."""

import numpy as np
from numpy.typing import ArrayLike

from l1dp.arrays import Array


def finite_array(name: str, values: ArrayLike, *, axes: int) -> Array:
    """`values` as a non-empty array of finite floats with this many axes."""
    try:
        array = np.asarray(values, dtype=float)
    except (TypeError, ValueError):
        raise ValueError(f"{name} must be a rectangular array of numbers") from None
    if array.ndim != axes or array.size == 0:
        raise ValueError(f"{name} must be a non-empty {axes}-D array, not of shape {array.shape}")
    if not np.isfinite(array).all():
        raise ValueError(f"{name} must be finite; remove NaN and infinity")
    return array


def simplex_points(name: str, values: ArrayLike, *, axes: int) -> Array:
    """`values` as points of the simplex along the last axis, with rounding error removed."""
    array = finite_array(name, values, axes=axes)
    totals = array.sum(axis=-1, keepdims=True)
    if array.min() < 0 or np.abs(totals - 1).max() > 1e-6:
        raise ValueError(f"{name} must be non-negative and sum to 1; divide by the sum")
    return array / totals
