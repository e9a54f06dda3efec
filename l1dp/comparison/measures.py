"""The measures of a method, and of the starting point."""

from collections.abc import Callable

from numpy.random import Generator

from l1dp.algorithms import Method, Schedule, load_method
from l1dp.algorithms.baselines import noisy_mean
from l1dp.comparison.runs import (
    OVERSPENT,
    REFUSED,
    LostError,
    Runs,
    Solver,
    on_problems,
    same_problems,
)
from l1dp.comparison.sealed import sealed
from l1dp.numerics import Array, uniform
from l1dp.privacy import Budget
from l1dp.problems import Constants, Instance
from l1dp.verification.rates.errors import play
from l1dp.workflow.fingerprint import in_package

Planner = Callable[[Constants], tuple[Method, Schedule]]


@same_problems
def start(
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
    """The uniform point, which reads no record."""

    def solve(problem: Instance, rng: Generator) -> tuple[Array, Array]:
        constants = problem.constants
        return uniform(replicates, constants.dim_x), uniform(replicates, constants.dim_y)

    return on_problems(solve, rng, instance, dim, n, draws, replicates)


@same_problems
def method_runs(
    *,
    rng: Generator,
    method: str,
    instance: str,
    dim: int,
    n: int,
    draws: int,
    replicates: int,
    epsilon: float = 1.0,
    delta: float = 1e-6,
) -> Runs:
    """A method on its planned schedule."""
    algorithm, budget = load_method(method), Budget(epsilon, delta)

    def plan(constants: Constants) -> tuple[Method, Schedule]:
        return algorithm, algorithm.plan(constants, n, budget)

    solve = planned_solver(plan, n, replicates, budget)
    return on_problems(solve, rng, instance, dim, n, draws, replicates)


@same_problems
def noisy_mean_runs(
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
    """The reference, which is told that the loss is affine in the record."""
    algorithm, budget = noisy_mean.METHOD, Budget(epsilon, delta)
    solve = planned_solver(
        lambda c: (algorithm, algorithm.plan(c, n, budget)), n, replicates, budget
    )
    return on_problems(solve, rng, instance, dim, n, draws, replicates)


def planned_solver(plan: Planner, n: int, replicates: int, budget: Budget) -> Solver:
    """Runs what `plan` gives, if that is within the budget. A `ValueError` from it is a refusal."""

    def solve(problem: Instance, rng: Generator) -> tuple[Array, Array]:
        try:
            method, schedule = plan(problem.constants)
        except ValueError as error:
            raise LostError(REFUSED, error) from None
        if not (spent := schedule.epsilon(problem.constants, budget)) <= budget.epsilon:
            reason = f"its schedule declares ε = {spent:.6g}, and {budget.epsilon:g} is allowed"
            raise LostError(OVERSPENT, reason)
        source = problem.source(n, replicates, rng)
        # The package's compiled forms read the instance, and a test holds them to the sealed one.
        if in_package(getattr(method.run, "__module__", "")):
            return play(method, problem, source, schedule, rng)
        return play(method, *sealed(problem, source), schedule, rng)

    return solve
