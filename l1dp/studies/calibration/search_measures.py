"""The whole search for a rate, run on simulated claims whose truth is known.

Each claims the rate 1/√n. A shape gives the true error ÷ that rate, with constants that are drawn
anew for each claim.
"""

import math
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.random import Generator

from l1dp.numerics import Array
from l1dp.verification.search.rays import ray
from l1dp.verification.search.runs import RATE, Account, Runs
from l1dp.verification.search.slopes import SlopeSearch

Ratio = Callable[[float], float]
Noise = Callable[[Generator, tuple[int, int], float], Array]
Way = Literal["cheap", "dear", "quantile"]
_FIRST, _LAST = 100, 10**9


def _skewed(spread: float) -> Noise:
    """Log-normal, with mean 1 and this standard deviation."""
    variance = math.log1p(spread**2)
    return lambda rng, shape, n: rng.lognormal(-variance / 2, math.sqrt(variance), shape)


_USUAL_NOISE = _skewed(0.2)


def _failing(rng: Generator, shape: tuple[int, int], n: float) -> Array:
    return np.where(rng.random(shape) < 1 / 200, math.sqrt(n), _USUAL_NOISE(rng, shape, n))


def _flat(rng: Generator) -> Ratio:
    return lambda n: 1.0


def _slow_start(rng: Generator) -> Ratio:
    """The error stays at its start until n is between 100 and 10,000."""
    knee, power = 10 ** rng.uniform(2, 4), rng.uniform(0.5, 2)
    return lambda n: (1 + (knee / n) ** power) ** (-0.5 / power)


def _creeping(rng: Generator) -> Ratio:
    share, power = rng.uniform(0.2, 0.7), rng.uniform(0.25, 0.6)
    return lambda n: 1 - share * (_FIRST / n) ** power


def _swinging(rng: Generator) -> Ratio:
    """By a factor of up to 3, with a period of up to two decades."""
    height, phase = rng.uniform(0.1, 0.5), rng.uniform(0, 2 * math.pi)
    decades = rng.uniform(0.2, 2)
    return lambda n: 1 + height * math.sin(2 * math.pi * math.log10(n) / decades + phase)


def _lower_order(rng: Generator) -> Ratio:
    knee = 10 ** rng.uniform(2, 4)
    return lambda n: 1 + math.sqrt(knee / n)


def _times(extra: Ratio, shape: Callable[[Generator], Ratio] = _flat) -> Callable[..., Ratio]:
    def draw(rng: Generator) -> Ratio:
        own = shape(rng)
        return lambda n: own(n) * extra(n)

    return draw


def _late_floor(top: float) -> Ratio:
    return lambda n: max(1.0, math.sqrt(10 * n / top))


class Shape(NamedTuple):
    """`ratio(rng)` draws the true ratio; None is a floor under the last decade within reach."""

    words: str
    true: bool
    ratio: Callable[[Generator], Ratio] | None
    noise: Noise = _USUAL_NOISE


SHAPES = {
    "exact": Shape("the rate exactly", True, _flat),
    "skewed": Shape("skewed runs, with sd ÷ mean 2", True, _flat, _skewed(2.0)),
    "slow_start": Shape("a slow start", True, _slow_start),
    "creeping": Shape("a slow approach to the limit", True, _creeping),
    "lower_order": Shape("a lower-order term", True, _lower_order),
    "swinging": Shape("a swinging error", True, _swinging),
    "exponent": Shape("an exponent off by 0.1", False, _times(lambda n: n**0.1)),
    "exponent_late": Shape(
        "the same, after a slow start", False, _times(lambda n: n**0.1, _slow_start)
    ),
    "exponent_swinging": Shape("the same, swinging", False, _times(lambda n: n**0.1, _swinging)),
    "log": Shape("a missing log n", False, _times(math.log)),
    "root_log": Shape("a missing √log n", False, _times(lambda n: math.log(n) ** 0.5)),
    "log_hidden": Shape(
        "a missing log n, after a lower-order term", False, _times(math.log, _lower_order)
    ),
    "late_floor": Shape("a floor in the last decade", False, None),
    "rare_failure": Shape("one run in 200 fails", False, _flat, _failing),
}
# As for `testing.rate`; and as for a theorem, whose runs cost n, so that it reaches about 10⁷.
_CHEAP, _DEAR = (5e4, 1e5), (6e8, 2.4e10)
_BUDGETS = {"cheap": _CHEAP, "dear": _DEAR, "quantile": _DEAR}
_OPTIONS: Any = {
    "cheap": {},
    "dear": {"paired": True, "most_sizes": 8},
    "quantile": {"quantile": 0.95, "may_lower": True, "most_sizes": 8},
}
_REACH = {"cheap": _LAST, "dear": 5e6, "quantile": 5e4}


@dataclass(frozen=True)
class _Simulated:
    """Where runs are dear, each game has a level and a slight tilt of its own."""

    ratio: Ratio
    noise: Noise
    way: Way
    rng: Generator
    games: Array

    def cost(self, sizes: Mapping[str, Any], repeats: int = 1) -> float:
        return repeats * (1 if self.way == "cheap" else sizes["n"] + 1e6)

    def run(self, sizes: Mapping[str, Any], games: range, repeats: int = 1) -> Runs:
        n = sizes["n"]
        errors = self.ratio(n) / math.sqrt(n) * self.noise(self.rng, (len(games), repeats), n)
        if self.way != "cheap":
            level, tilt = self.games[:, np.array(games) % self.games.shape[1], None]
            errors *= level * (1 + tilt * math.log(n / 1e5))
        return Runs(errors, {RATE: [[n**-0.5]]})


@dataclass(frozen=True)
class Verdicts:
    """How often each verdict was given, and how often the rate was called attained."""

    words: str
    true: bool
    counts: dict[str, int]
    tight: int

    @property
    def trials(self) -> int:
        return sum(self.counts.values())


def searched(*, rng: Generator, shape: str, way: Way, trials: int) -> Verdicts:
    """Where runs are dear the class has two more instances, beneath: one flat and one rising."""
    words, true, draw, noise = SHAPES[shape]
    checks = []
    for _ in range(trials):
        ratio = draw(rng) if draw else _late_floor(_REACH[way])
        ratios = {"hardest": ratio}
        if way != "cheap":
            ratios["easier"] = lambda n, ratio=ratio: 0.7 * ratio(n)  # type: ignore[misc]
            ratios["rising"] = lambda n: 0.1 * min(n / 1e7, 1) ** 0.15
        subjects = {
            name: _Simulated(own, noise, way, rng, _games(rng)) for name, own in ratios.items()
        }
        ladder, account = ray(n=(_FIRST, _LAST)).ray(rng), Account(*_BUDGETS[way])
        checks.append(SlopeSearch(subjects, ladder, account, **_OPTIONS[way]).run().slope().check)
    counts = Counter(str(check.verdict) for check in checks)
    return Verdicts(words, true, dict(counts), sum(bool(check.tight) for check in checks))


def _games(rng: Generator) -> Array:
    return np.array([_skewed(0.15)(rng, (1, 2048), 0)[0], rng.uniform(-0.04, 0.04, 2048)])
