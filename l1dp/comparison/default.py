"""The measure of `auto`. It stands apart, since it depends on every method that may be chosen."""

import warnings
from dataclasses import replace
from functools import partial

from numpy.random import Generator

from l1dp.algorithms import Method, Schedule, auto
from l1dp.comparison.measures import planned_solver
from l1dp.comparison.runs import Runs, on_problems, same_problems
from l1dp.numerics import Array
from l1dp.privacy import Budget
from l1dp.problems import Constants, Instance
from l1dp.solve import NoiseWarning, Options, choose


@same_problems
def default_runs(
    *,
    rng: Generator,
    instance: str,
    dim: int,
    n: int,
    draws: int,
    replicates: int,
    epsilon: float = 1.0,
    delta: float = 1e-6,
) -> Runs:
    """What `solve_saddle` runs on a game, and `minimize` on a loss, when no method is named."""
    budget, choices = Budget(epsilon, delta), []

    def plan(constants: Constants, width: int) -> tuple[Method, Schedule]:
        with warnings.catch_warnings(action="ignore", category=NoiseWarning):
            choice, schedule = choose(constants, n, budget, Options(), constants.dim_y == 1, width)
        choices.append(choice)
        return auto.method_of(choice), schedule

    def solve(problem: Instance, rng: Generator) -> tuple[Array, Array]:
        own = partial(plan, width=problem.population.width)
        x, y = planned_solver(own, n, replicates, budget)(problem, rng)
        return choices[-1].held(x), choices[-1].held(y)

    runs = on_problems(solve, rng, instance, dim, n, draws, replicates)
    return replace(runs, chose=sorted({choice.method for choice in choices}))
