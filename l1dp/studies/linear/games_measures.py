"""Would the solver for games gain from reading every record at every step?"""

import math
from dataclasses import dataclass, replace
from types import SimpleNamespace
from typing import Any

import numpy as np
from numpy.random import Generator

from l1dp.algorithms.new import tuned
from l1dp.algorithms.phases import longest
from l1dp.comparison.race import ZCDP, Track
from l1dp.privacy import Budget
from l1dp.problems import Constants, RecordSource


@dataclass(frozen=True)
class Gaps:
    """The gaps in one pass and on full batches, and how many passes the latter makes."""

    one_pass: list[float]
    full_batch: list[float]
    passes: int


class _Reread(tuned.TunedSchedule):
    def cost(self, constants: Constants) -> float:
        """After step t, a record is in t gradients of the scores, and once more in the guess."""
        multiples = np.arange(2.0, self.steps + 2)
        unit_range = 4 * constants.lipschitz * self.step_size / self.batch_sizes[0]
        return 2 * self.draws * float(multiples @ multiples) * unit_range**2

    @property
    def records(self) -> int:
        return self.batch_sizes[0]


def _run(oracle: Any, source: RecordSource, *others: Any) -> Any:
    table = source.take(source.size)
    same: Any = SimpleNamespace(replicates=source.replicates, take=lambda _: table)
    return tuned.run(oracle, same, *others)


def _plan(constants: Constants, n: int, budget: Budget) -> _Reread:
    """By the rules of `tuned`."""
    once = tuned.plan(constants, n, budget)

    def candidate(steps: int, draws: int) -> _Reread:
        floor = min(0.5, once.floor * once.steps / steps)
        return _Reread(
            **vars(replace(once, steps=steps, batch_sizes=(n,), draws=draws, floor=floor))
        )

    ratio = tuned.steps_per_draw(constants)
    return longest(candidate, ratio, 10 * math.isqrt(n), constants, n, budget)


def reread(*, rng: Generator, instance: str, dim: int, n: int, replicates: int) -> Gaps:
    """`tuned` as planned, and replanned for full batches, at ε = 1."""
    track, rereading = (
        Track(instance, dim, replicates, rng),
        replace(tuned.METHOD, plan=_plan, run=_run),
    )
    gaps = track.run(tuned.METHOD, n), track.run(rereading, n)
    return Gaps(*gaps, _plan(track.last.constants, n, ZCDP).steps)
