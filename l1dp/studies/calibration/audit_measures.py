"""The audit on mechanisms that spend exactly what they claim, so that any bias would refute one."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from numpy.random import Generator

from l1dp.numerics import Array
from l1dp.verification.audits.notions import Notion
from l1dp.verification.audits.privacy_loss import gaussian_epsilon
from l1dp.verification.audits.runner import Runner
from l1dp.verification.audits.search import search

LEVEL = 0.25
"""The audit's own error rate is too small to measure, so it is run at this one."""

_RUNS = 4000
# The controls move the record this far, where the noise is set for a move of 1.
_TOO_FAR = 1.4


def _gaussian(bit: float, rng: Generator, runs: int) -> Array:
    return rng.normal(bit, 1, runs)


def _in_many_dimensions(bit: float, rng: Generator, runs: int) -> Array:
    return rng.normal(bit, 6, (runs, 36))


def _laplace(bit: float, rng: Generator, runs: int) -> Array:
    return rng.laplace(bit, 1, runs)


def _response(bit: float, rng: Generator, runs: int) -> Any:
    return rng.random(runs) < 0.25 + 0.5 * bit


TIGHT: dict[str, tuple[Callable[..., Any], Notion]] = {
    "Laplace noise, in ε": (_laplace, Notion("ε", 1.0)),
    "Gaussian noise, in (ε, δ)": (_gaussian, Notion("ε", gaussian_epsilon(1, 0.05), 0.05)),
    "Gaussian noise, in μ": (_gaussian, Notion("μ", 1.0)),
    "Gaussian noise in 36 dimensions, in ρ": (_in_many_dimensions, Notion("ρ", 0.5)),
    "Gaussian noise, at Rényi order 2": (_gaussian, Notion("ε", 1.0, order=2.0)),
    "Randomised response, at Rényi order 3": (
        _response,
        Notion("ε", math.log(0.75 * 9 + 0.25 / 9) / 2, order=3.0),
    ),
}


@dataclass(frozen=True)
class Limits:
    """For each mechanism, the lower limit ÷ the true loss in each trial; and in its controls."""

    shares: dict[str, list[float]]
    controls: list[float]


def limits(*, rng: Generator, trials: int) -> Limits:
    def share(mechanism: Callable[..., Any], notion: Notion, moved: float = 1.0) -> float:
        runner = Runner(mechanism, True, rng)
        runner.start([0, moved])
        return search(runner, [(0, moved)], notion, runs=_RUNS, level=LEVEL).limit / notion.claimed

    return Limits(
        {name: [share(*case) for _ in range(trials)] for name, case in TIGHT.items()},
        [share(*case, _TOO_FAR) for case in TIGHT.values() for _ in range(5)],
    )
