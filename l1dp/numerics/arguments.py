"""Checks of arguments. Each error names the argument and the mend."""

import math
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from l1dp.numerics.array_types import Array

# Squares and products of parameters must stay finite for the accounting to hold.
_LARGEST = 1e100


def use_builtin_numbers(parameters: object) -> None:
    """Turn a frozen dataclass's NumPy scalars into Python's: narrow ones overflow silently."""
    for name, value in list(vars(parameters).items()):
        object.__setattr__(parameters, name, _builtin(value))


def _builtin(value: object) -> object:
    if isinstance(value, tuple):
        return tuple(map(_builtin, value))
    return value.item() if isinstance(value, np.generic) else value


def require_count(name: str, value: object, *, minimum: int = 1, maximum: int = 2**62) -> None:
    """Refuse anything but a whole number from `minimum` to `maximum`."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < minimum:
        raise ValueError(f"{name} must be a whole number of at least {minimum}, not {value!r}")
    if int(value) > maximum:
        raise ValueError(f"{name} must be at most {maximum:,}, not {int(value):,}")


def require_trials(trials: Any) -> None:
    """NumPy's binomial has the wrong law past about this many."""
    if (most := trials.max(initial=0) if isinstance(trials, np.ndarray) else trials) > 10**18:
        raise ValueError(f"at most 1e18 trials can be simulated, not {most:.3g}; use a smaller n")


def require_positive(name: str, value: object, *, zero: bool = False, inf: bool = False) -> None:
    """Refuse anything but a positive finite number; `zero` and `inf` admit those ends."""
    if isinstance(value, Real) and not isinstance(value, bool):
        number = float(value)
        if _LARGEST < number < math.inf:
            raise ValueError(f"{name} must be at most {_LARGEST:g}, not {value!r}")
        if 0 < number < math.inf or (zero and number == 0) or (inf and number == math.inf):
            return
    kind = ("zero or " if zero else "") + ("a positive" if inf else "a positive finite")
    raise ValueError(f"{name} must be {kind} number, not {value!r}")


def require_probability(name: str, value: object) -> None:
    """Refuse anything outside the open interval (0, 1)."""
    if not isinstance(value, Real) or not 0 < float(value) < 1:
        raise ValueError(f"{name} must lie strictly between 0 and 1, not {value!r}")


def require_seed(seed: object) -> None:
    """Refuse anything but None or a whole number that can seed a generator."""
    if seed is not None:
        require_count("seed", seed, minimum=0, maximum=2**256)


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
