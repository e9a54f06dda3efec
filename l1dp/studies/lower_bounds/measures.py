"""The error of every method on a hard family, with a fresh secret in each replicate."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Literal

import numpy as np
from numpy.random import Generator

from l1dp.algorithms import Method, methods
from l1dp.algorithms.method import require_within_budget
from l1dp.algorithms.paper import synthetic
from l1dp.algorithms.schedules import CostedSchedule
from l1dp.numerics import uniform
from l1dp.primitives import lower_bounds
from l1dp.primitives.lower_bounds import Closeness
from l1dp.privacy.accountants import COST_PER_RHO, Budget
from l1dp.problems.instances.reconstruction_game import ReconstructionGame
from l1dp.problems.instances.tracing_loss import TracingLoss
from l1dp.verification.rates import run_schedule

Family = Literal["game", "loss"]
Hard = ReconstructionGame | TracingLoss
Planned = tuple[Callable[[Hard, Generator], float], float | None]
"""One run's error on an instance, and the ρ for which it is zCDP, if that is known."""

# These are no `Method`, and their spaces keep them apart from any method's name.
NOISY_MEAN, VARIANT, NO_PRIVACY = "noisy mean", "synthetic data", "no privacy"
# The noisy mean and the twin lie nearest to the bound, and take one step: they run more often.
_CHEAP_RUNS = 10
# The noisy mean carries a slope, whose noise comes from the small d: it draws this many entries.
_SLOPE_ENTRIES = 2**15
_FAMILIES: dict[Family, tuple[type[Hard], Callable[..., float], Callable[..., int]]] = {
    "game": (ReconstructionGame, lower_bounds.game_bound, lower_bounds.game_records),
    "loss": (TracingLoss, lower_bounds.loss_bound, lower_bounds.loss_records),
}


@dataclass(frozen=True)
class Runs:
    """One method's error in each replicate, and the bound for its ρ, if it is known to have one."""

    errors: list[float]
    zcdp_bound: float | None


@dataclass(frozen=True)
class Field:
    """The runs of each method, and the reason of each that refused. `bound` is for (ε, δ)."""

    n: int
    bound: float
    start: float
    runs: dict[str, Runs]
    refusals: dict[str, str]


def errors(
    *,
    rng: Generator,
    family: Family,
    dim: int,
    mass: float,
    replicates: int,
    epsilon: float = 1e-4,
    delta: float = 1e-9,
    only: tuple[str, ...] = (),
    refusing: int | None = None,
) -> Field:
    """At the n for which this family is the hardest. Every method runs, unless `only` names some.

    With `refusing`, only the methods run that refuse so many records, and the twin.
    """
    build, bound, records = _FAMILIES[family]
    example, budget = build(dim, rng, mass), Budget(epsilon, delta)
    promised, seed = Closeness.of_approximate(epsilon, delta), int(rng.integers(2**63))
    n = records(promised, secrets=example.secrets, mass=mass)
    bound_at = partial(bound, n, secrets=example.secrets, mass=mass)
    planners, runs, refusals = _planners(example, budget), {}, {}
    if unknown := set(only) - planners.keys():
        raise ValueError(f"only must be among {', '.join(planners)}, not {sorted(unknown)}")
    for name in only or planners:
        if refusing and name != NO_PRIVACY and not isinstance(_try(planners[name], refusing), str):
            continue
        if isinstance(planned := _try(planners[name], n), str):
            refusals[name] = planned
            continue
        # With a stream of its own, a method's errors do not change when another is added.
        (run, rho), own = planned, np.random.default_rng([seed, *name.encode()])
        count = _count(name, replicates, dim)
        found = [run(build(dim, own, mass), own) for _ in range(count)]
        runs[name] = Runs(found, bound_at(Closeness.of_zcdp(rho)) if rho else None)
    start = example.closed_form_gap(uniform(1, dim), uniform(1, example.constants.dim_y))
    return Field(n, bound_at(promised), float(start[0]), runs, refusals)


def _count(name: str, replicates: int, dim: int) -> int:
    if name == NOISY_MEAN:
        return max(_CHEAP_RUNS * replicates, _SLOPE_ENTRIES // dim)
    return _CHEAP_RUNS * replicates if name == NO_PRIVACY else replicates


def _planners(example: Hard, budget: Budget) -> dict[str, Callable[[int], Planned]]:
    """They see the public constants of the example, which every secret shares."""
    found: dict[str, Callable[[int], Planned]] = {
        name: partial(_method, method, example, budget)
        for name, method in methods().items()
        # These families have a noisy mean of their own, which knows their solution's form.
        if name != "noisy_mean" and (method.kind == "saddle" or example.constants.dim_y == 1)
    }
    if isinstance(example, ReconstructionGame):
        found[VARIANT] = partial(_variant, example, budget)
    return found | {
        NOISY_MEAN: lambda n: (partial(_noisy_mean, n, budget.rho), budget.rho),
        NO_PRIVACY: lambda n: (partial(_noisy_mean, n, math.inf), budget.rho),
    }


def _try(planner: Callable[[int], Planned], n: int) -> Planned | str:
    try:
        return planner(n)
    except ValueError as refusal:
        return str(refusal)


def _method(method: Method, example: Hard, budget: Budget, n: int) -> Planned:
    schedule = method.plan(example.constants, n, budget)
    require_within_budget(schedule, example.constants, budget)

    def run(instance: Hard, rng: Generator) -> float:
        return run_schedule(method, instance, schedule, n, 1, rng).errors[0]

    costed = isinstance(schedule, CostedSchedule)
    return run, schedule.cost(example.constants) / COST_PER_RHO if costed else None


def _variant(example: ReconstructionGame, budget: Budget, n: int) -> Planned:
    """Theorem 1.1's n synthetic records. Against a uniform y, the gap is the worst query error."""
    queries = example.queries
    schedule = synthetic.plan(queries, n, budget)

    def run(instance: Hard, rng: Generator) -> float:
        law = synthetic.descend(queries, instance.source(n, 1, rng), schedule, rng)
        released = synthetic.draw_counts(law, n, rng) / n
        return float(instance.closed_form_gap(released, uniform(1, 2 * queries.count))[0])

    return run, schedule.cost(queries) / COST_PER_RHO


def _noisy_mean(n: int, rho: float, instance: Hard, rng: Generator) -> float:
    """Gaussian noise on the mean record, which for the game is a histogram; then an exact solve."""
    mean = instance.population.draw_means(n, 1, rng)
    diameter = math.sqrt(2 if isinstance(instance, ReconstructionGame) else 4 * mean.size)
    noisy = rng.normal(mean, diameter / (n * math.sqrt(2 * rho)))
    return float(instance.closed_form_gap(*instance.solve_at(noisy))[0])
