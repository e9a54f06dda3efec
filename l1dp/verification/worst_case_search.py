"""What the lemmas' measures share: the search for the worst case, and the shapes of results."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from l1dp.numerics import Array
from l1dp.verification.statistics import LEVEL, mean_estimate

Knobs = Mapping[str, Array]
"""The parameters of a family of cases. Every entry lies in [−1, 1]."""

GROUPS = 32


@dataclass(frozen=True)
class Worst:
    """The largest measured ÷ bound among `cases`, and the case that has it.

    Where the ratio is an expectation, `fresh` is its estimate and limits from new draws.
    """

    name: str
    ratio: float
    cases: int
    witness: str
    fresh: list[float]


@dataclass(frozen=True)
class Curve:
    """Independent samples at each x. If `exact`, each x has one computed value."""

    name: str
    x: list[float]
    samples: list[list[float]]
    exact: bool = False


@dataclass(frozen=True)
class Survey:
    """The worst cases and the curves that one measure found."""

    worst: list[Worst]
    curves: list[Curve]


def start_knobs() -> Knobs:
    """The middle of the family of instances that a rate theorem's search climbs in."""
    return {name: np.zeros(()) for name in ("curvature", "bend", "margin", "dim", "signs")}


def climb(
    ratio: Callable[[Knobs], float], start: Knobs, tries: int, rng: Generator
) -> tuple[float, Knobs]:
    """The largest ratio met in `tries` cases: `start`, random ones, then changes to the best."""
    best, knobs = ratio(start), start
    for attempt in range(1, tries):
        if attempt < tries // 4:
            trial = {
                name: rng.uniform(-1.3, 1.3, value.shape).clip(-1, 1)
                for name, value in start.items()
            }
        else:
            name = list(start)[rng.integers(len(start))]
            shape = start[name].shape
            change = rng.normal(0, 10 ** rng.uniform(-1.5, 0.3), shape) * (rng.random(shape) < 0.6)
            trial = {**knobs, name: (knobs[name] + change).clip(-1, 1)}
        value = ratio(trial)
        if np.isnan(value):
            raise ValueError(f"the ratio is NaN at {trial}")
        if value > best + 1e-12:
            best, knobs = value, trial
    return best, knobs


def shares(knob: Array, reach: float = 1.5) -> Array:
    """Points of the simplex along the last axis, with entries within exp(2·reach) of each other."""
    weights = np.exp(reach * knob)
    return weights / weights.sum(axis=-1, keepdims=True)


def fresh_estimate(samples: ArrayLike) -> list[float]:
    """A mean with limits wide enough that one check can use both ends of four such."""
    return [float(part) for part in mean_estimate(samples, LEVEL / 8)]


def group_means(samples: Array) -> list[float]:
    """The means of `GROUPS` equal parts: fewer numbers to store, and closer to normal."""
    return samples[: len(samples) // GROUPS * GROUPS].reshape(GROUPS, -1).mean(axis=1).tolist()


def curve(
    name: str, x: Sequence[float], samples: Callable[..., ArrayLike], *, exact: bool = False
) -> Curve:
    """The curve of `samples` at each x."""
    found = [np.atleast_1d(np.asarray(samples(place), dtype=float)).tolist() for place in x]
    return Curve(name, [float(place) for place in x], found, exact)


def show(values: ArrayLike) -> str:
    """A number or an array, short enough for a table."""
    array = np.asarray(values, dtype=float)
    if array.ndim == 0:
        return f"{float(array) + 0.0:.3g}"
    return "(" + ("; " if array.ndim > 1 else ", ").join(show(part) for part in array) + ")"
