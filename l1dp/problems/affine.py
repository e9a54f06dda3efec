"""Where the records of a loss lie, if its gradient is affine in the record."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from l1dp.numerics import Array, require_positive, use_builtin_numbers
from l1dp.problems.oracle import MAX_DIM, MAX_SCALE

MAX_ENTRIES = MAX_DIM
Shape = tuple[int, ...]


@dataclass(frozen=True)
class Ball:
    """The records of Euclidean norm at most `radius`, for a problem's `affine`.

    Args:
        radius: A longer record is shortened to this length.
    """

    radius: float

    def __post_init__(self) -> None:
        use_builtin_numbers(self)
        require_positive("radius", self.radius)
        if not 1 / MAX_SCALE <= self.radius <= MAX_SCALE:
            raise ValueError("radius must lie between 1e-30 and 1e30; rescale the records")


class Region:
    """A problem's `affine`, which maps each record into the unit ball, and back."""

    def __init__(self, declared: Any) -> None:
        self.is_ball = isinstance(declared, Ball)
        ends = (-declared.radius, declared.radius) if self.is_ball else declared
        try:
            low, high = np.broadcast_arrays(*(np.array(end, dtype=float) for end in ends))
        except (TypeError, ValueError):
            raise ValueError(
                f"affine must be a pair (low, high) of numbers or arrays, or a Ball, not {ends!r}"
            ) from None
        if not np.all((low >= -MAX_SCALE) & (low <= high) & (high <= MAX_SCALE)):
            raise ValueError("affine needs low <= high, with both between -1e30 and 1e30")
        self._centre, self._half = (low + high) / 2, (high - low) / 2

    def require_fits(self, records: Any) -> None:
        """This reads only the array's type and shape, which are public."""
        shape = records.shape[1:]
        if records.dtype.kind not in "biuf":
            raise ValueError(f"affine needs an array of numbers, not of the type {records.dtype}")
        if math.prod(shape) > MAX_ENTRIES:
            raise ValueError(f"with affine, a record may have at most {MAX_ENTRIES:,} entries")
        try:
            np.broadcast_to(self._half, shape)
        except ValueError:
            raise ValueError(
                f"the ends of affine have the shape {self._half.shape}, and a record {shape}"
            ) from None

    def radius(self, shape: Shape) -> float:
        """The longest that a record can be, with each entry in units of half its range."""
        varying = np.count_nonzero(np.broadcast_to(self._half, shape))
        return 1.0 if self.is_ball else math.sqrt(varying or 1)

    def shrunk(self, records: Any) -> Array:
        """Each record, clipped and scaled into the unit ball. NaN counts as the middle."""
        units = np.subtract(records, self._centre, dtype=float)
        units *= self._scale
        return np.multiply(self._clipped(units), 1 / self.radius(records.shape[1:]), out=units)

    def restored(self, shrunk: Array) -> Array:
        """The nearest records of the region to those that these stand for."""
        return self._centre + self._half * self._clipped(shrunk * self.radius(shrunk.shape[1:]))

    def share_outside(self, records: Any) -> float:
        """Of these records, beyond rounding. **Not private.**"""
        moved = np.abs(self.restored(self.shrunk(records)) - records)
        kept = moved <= 1e-6 * (self._half + np.abs(self._centre))
        return 1 - float(kept.reshape(len(records), -1).all(axis=1).mean())

    @cached_property
    def _scale(self) -> Array:
        return 1 / np.where(self._half > 0, self._half, np.inf)

    def _clipped(self, units: Array) -> Array:
        limit = 1e100 if self.is_ball else 1
        np.clip(units, -limit, limit, out=units)
        units[np.isnan(units)] = 0
        if self.is_ball:
            squares = np.sum(units**2, axis=tuple(range(1, units.ndim)), keepdims=True)
            units /= np.maximum(np.sqrt(squares), 1)
        return units
