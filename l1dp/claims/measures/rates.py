"""The error of a method on an instance: its duality gap, or its excess risk."""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from l1dp.algorithms.method import Method, Schedule, load_method
from l1dp.arrays import Array
from l1dp.gap import certified_excess_risk, certified_gap, duality_gap
from l1dp.privacy.accountants import Budget
from l1dp.problems.instance import Instance, load_instance
from l1dp.problems.oracle import Constants, SaddleOracle
from l1dp.simplex import uniform

# Replicates run in groups of about this many weights, which stay in the processor's cache.
_GROUP_ENTRIES = 2**15


@dataclass(frozen=True)
class Errors:
    """The error of each replicate, that of the uniform start, and the explicit bound, if any."""

    errors: list[float]
    start: float
    bound: float | None
    constants: Constants
    schedule: str


def error(
    *,
    rng: Generator,
    method: str,
    instance: str,
    dim: int,
    n: int,
    replicates: int,
    epsilon: float = 1.0,
    delta: float = 1e-6,
    accountant: str = "paper",
    variant: int = 0,
    certify: bool = False,
) -> Errors:
    """Run a method on its planned schedule. `certify` asks cvxpy even if there is a closed form."""
    problem, algorithm = load_instance(instance, dim, variant), load_method(method)
    schedule = algorithm.plan(problem.constants, n, Budget(epsilon, delta, accountant))
    return run_schedule(algorithm, problem, schedule, n, replicates, rng, certify=certify)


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
    """Run any schedule, through `oracle` if one is given, and score it on the instance."""
    constants = instance.constants
    group = max(1, _GROUP_ENTRIES // (constants.dim_x + constants.dim_y))
    errors: list[float] = []
    for done in range(0, replicates, group):
        source = instance.source(n, min(group, replicates - done), rng)
        x, y = method.play(oracle or instance, source, schedule, rng)
        errors += (_certified if certify else duality_gap)(instance, x, y).tolist()
    start = duality_gap(instance, uniform(1, constants.dim_x), uniform(1, constants.dim_y))
    bound = method.bound(constants, schedule) if method.bound else None
    return Errors(errors, float(start[0]), bound, constants, repr(schedule))


def _certified(instance: Instance, x: Array, y: Array) -> Array:
    convex = instance.constants.dim_y == 1
    interval = certified_excess_risk(instance, x) if convex else certified_gap(instance, x, y)
    return np.asarray(interval.high)
