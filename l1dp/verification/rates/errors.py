"""What a measure of error returns: duality gaps, excess risks, or a user's own numbers."""

import math
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.random import Generator
from scipy.special import entr

from l1dp.algorithms import Method, Schedule
from l1dp.algorithms.compiled.choice import fastest
from l1dp.numerics import Array, uniform
from l1dp.numerics.arguments import simplex_points
from l1dp.problems import (
    Constants,
    Instance,
    RecordSource,
    SaddleOracle,
    certified_excess_risk,
    certified_gap,
    duality_gap,
)

# Replicates run in groups of about this many weights, which stay in the processor's cache.
_GROUP_ENTRIES = 2**15


@dataclass(frozen=True)
class Errors:
    """The errors of a schedule on an instance: duality gaps, or excess risks.

    Args:
        errors: The error of each replicate.
        start: The error of the uniform starting point.
        bound: The method's explicit bound on the expected error, or None if it has none.
        schedule: The schedule that ran, as text.
        entropy_share: The relative entropy from the start to the solution ÷ its upper limit ℓ; 1 if
            no solution is known.
    """

    errors: list[float]
    start: float
    bound: float | None
    constants: Constants
    schedule: str
    entropy_share: float = field(default=1.0, kw_only=True)


def play(
    method: Method, oracle: SaddleOracle, source: RecordSource, schedule: Schedule, rng: Generator
) -> tuple[Array, Array]:
    """`method.play` by the fastest path. The sweeps and the benchmark both go through here."""
    return replace(method, run=fastest(method.run)).play(oracle, source, schedule, rng)


def run_schedule(
    method: Method,
    instance: Instance,
    schedule: Schedule,
    n: int,
    replicates: int,
    rng: Generator,
    *,
    oracle: SaddleOracle | None = None,
    certify: bool = False,
) -> Errors:
    """Run a schedule on simulated records, and score each replicate on the population.

    Args:
        schedule: The parameters of the run. They are not checked against any budget.
        oracle: What the method takes its gradients from, such as a broken variant. None uses the
            instance.
        certify: Whether to score by the certified upper limit even where the gap has a closed form.
    """
    errors = errors_of(method, instance, schedule, n, replicates, rng, oracle, certify)
    constants, share = instance.constants, entropy_share(instance)
    bound = method.bound(constants, schedule) if method.bound else None
    start = start_error(instance)
    return Errors(errors, start, bound, constants, repr(schedule), entropy_share=share)


def errors_of(
    method: Method,
    instance: Instance,
    schedule: Schedule,
    n: int,
    replicates: int,
    rng: Generator,
    oracle: SaddleOracle | None = None,
    certify: bool = False,
) -> list[float]:
    """The errors of `run_schedule` alone."""
    group = max(1, _GROUP_ENTRIES // (instance.constants.dim_x + instance.constants.dim_y))
    errors: list[float] = []
    for done in range(0, replicates, group):
        source = instance.source(n, min(group, replicates - done), rng)
        x, y = play(method, oracle or instance, source, schedule, rng)
        # Off the simplex a gap can be negative, and so pass under any bound.
        for name, points in ("x", x), ("y", y):
            if len(simplex_points(f"the method's {name}", points, axes=2)) != source.replicates:
                raise ValueError(f"the method's {name} must have one row for each replicate")
        errors += (_certified if certify else duality_gap)(instance, x, y).tolist()
    return errors


def start_error(instance: Instance) -> float:
    """The error of the uniform point."""
    c = instance.constants
    return float(duality_gap(instance, uniform(1, c.dim_x), uniform(1, c.dim_y))[0])


def entropy_share(instance: Instance) -> float:
    """The relative entropy from the start to the solution ÷ ℓ; 1 if no solution is known."""
    solution = instance.solution()
    return 1.0 if solution is None else 1 - float(entr(solution).sum()) / instance.constants.log_dim


def _certified(instance: Instance, x: Array, y: Array) -> Array:
    convex = instance.constants.dim_y == 1
    interval = certified_excess_risk(instance, x) if convex else certified_gap(instance, x, y)
    return np.asarray(interval.high)


@dataclass(frozen=True)
class Samples:
    """What a measure of your own can return for a `Rate`.

    Args:
        errors: The error of each independent run.
        start: The error to be had for nothing. A cell counts only if its mean error is under half
            of this.
        bound: An explicit bound on the expected error, if there is one.
        exact: Declares one computed error, with no noise.
    """

    errors: list[float]
    start: float = math.inf
    bound: float | None = None
    exact: bool = False
