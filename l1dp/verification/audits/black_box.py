"""A lower confidence limit on the ε of one of the package's mechanisms, from its outputs alone."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.random import Generator

from l1dp.algorithms.exact import exact_parts
from l1dp.numerics import Array
from l1dp.verification.audits.notions import Notion
from l1dp.verification.audits.runner import Runner
from l1dp.verification.audits.search import Witness, search
from l1dp.verification.audits.transcripts import Dataset, Mechanism
from l1dp.verification.statistics import LEVEL, clopper_pearson


def witness(
    mechanism: Mechanism,
    pairs: Sequence[tuple[Dataset, Dataset]],
    *,
    delta: float,
    runs: int,
    rng: Generator,
    level: float = LEVEL,
) -> Witness:
    """`search`, on a mechanism that runs with the samplers of a release."""

    def batched(dataset: Dataset, rng: Generator, count: int) -> Array:
        return mechanism(np.broadcast_to(dataset, (count, len(dataset))), rng, exact_parts())

    runner = Runner(batched, True, rng)
    runner.start([dataset for pair in pairs for dataset in pair])
    return search(runner, pairs, Notion("ε", math.inf, delta), runs=runs, level=level)


def audit(
    mechanism: Mechanism,
    first: Dataset,
    second: Dataset,
    *,
    delta: float,
    runs: int,
    rng: Generator,
    level: float = LEVEL,
) -> float:
    """A value that exceeds the mechanism's true ε at this δ with probability at most `level`."""
    return witness(mechanism, [(first, second)], delta=delta, runs=runs, rng=rng, level=level).limit


def epsilon_lower_limit(
    likely: int, unlikely: int, *, trials: int, delta: float, level: float = LEVEL
) -> float:
    """log((P − δ)/Q) at the Clopper-Pearson limits of an event's two frequencies."""
    excess = clopper_pearson(likely, trials, level / 2).low - delta
    if excess <= 0:
        return -math.inf
    return math.log(excess / clopper_pearson(unlikely, trials, level / 2).high)
