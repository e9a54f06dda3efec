"""What a study needs to race methods as `compare` does: its runner, a panel and a table."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from statistics import fmean
from typing import Any

import numpy as np
from numpy.random import Generator

from l1dp.algorithms import Method
from l1dp.comparison.measures import planned_solver
from l1dp.comparison.runs import on_problems
from l1dp.numerics import Array
from l1dp.privacy import Budget
from l1dp.problems import Constants, Instance
from l1dp.verification import Estimate, Panel, Series, Table, mean_estimate
from l1dp.verification.rates import AXIS_LABELS, Errors
from l1dp.verification.rates.errors import start_error
from l1dp.verification.statistics import LEVEL

ZCDP = Budget(1.0, 1e-6)
LEAST_DRAWN = 1e-6

Plan = Callable[[Constants], Any]
Curves = dict[str, dict[float, Sequence[float]]]
"""For each entrant's label, its errors at each size."""


def on_new_games(
    method: Method,
    plan: Plan | None,
    instance: str,
    dim: int,
    n: int,
    games: int,
    rng: Generator,
    budget: Budget | None = None,
) -> Errors:
    """One run on each of these many games; `start` and `bound` are means over them.

    With no `plan` the method plans for the `budget`. A plan that passes the budget is refused.
    """
    seen: list[tuple[Instance, Any]] = []

    def solve(problem: Instance, rng: Generator) -> tuple[Array, Array]:
        schedule = plan(problem.constants) if plan else method.plan(problem.constants, n, budget)
        seen.append((problem, schedule))
        solver = planned_solver(lambda _: (method, schedule), n, 1, budget or Budget(np.inf, 0.5))
        return solver(problem, rng)

    runs = on_problems(solve, rng, instance, dim, n, games, 1)
    if runs.lost:
        raise ValueError(f"{method.label} lost on {instance} at n = {n:,}: {runs.reason}")
    start, (first, schedule) = fmean(start_error(game) for game, _ in seen), seen[0]
    bound = fmean(method.bound(g.constants, own) for g, own in seen) if method.bound else None
    return Errors(
        [error for (error,) in runs.errors], start, bound, first.constants, repr(schedule)
    )


class Track:
    """Every entrant gets the same games, so their errors can be paired."""

    def __init__(self, instance: str, dim: int, games: int, rng: Generator, variant: int = 0):
        self._sizes, self._games = (instance, dim), games
        self._seed = [int(rng.integers(2**63)), variant]
        self.last: Errors

    def run(
        self, method: Method, n: int, plan: Plan | None = None, budget: Budget = ZCDP
    ) -> list[float]:
        rng = np.random.default_rng(self._seed)
        self.last = on_new_games(method, plan, *self._sizes, n, self._games, rng, budget)
        return self.last.errors


def grouped(entries: Iterable[tuple[str, str, float, Sequence[float]]]) -> dict[str, Curves]:
    """From (problem, entrant, size, errors) to each problem's curves."""
    found: dict[str, Curves] = {}
    for problem, label, size, errors in entries:
        found.setdefault(problem, {}).setdefault(label, {})[size] = errors
    return found


def panel(title: str, axis: str, curves: Curves, level: float = LEVEL) -> Panel:
    """Mean errors against n or d. The start is drawn as a guide."""

    def series(label: str, errors: Mapping[float, Sequence[float]]) -> Series:
        sizes = sorted(errors)
        if label == "start":
            return Series(label, sizes, [fmean(errors[size]) for size in sizes], style="guide")
        means = (np.maximum(mean_estimate(errors[size], level), LEAST_DRAWN) for size in sizes)
        return Series.of(label, sizes, [Estimate(*mean) for mean in means])

    error = "excess risk" if "loss" in title else "duality gap"
    drawn = [series(*curve) for curve in curves.items()]
    return Panel(title, AXIS_LABELS[axis], error, drawn, "log2" if axis == "dim" else "log")


def ratio_table(name: str, caption: str, problems: Mapping[str, Curves]) -> Table:
    """Each later entrant's mean error ÷ the first's, at each n."""
    sizes = sorted({n for curves in problems.values() for own in curves.values() for n in own})
    rows = [
        [
            problem,
            label,
            *(f"{fmean(own[n]) / fmean(first[n]):.3g}" if n in own else "" for n in sizes),
        ]
        for problem, curves in problems.items()
        for (_, first), *others in [curves.items()]
        for label, own in others
    ]
    return Table(name, caption, ["Problem", "Method", *(f"n = {n:,}" for n in sizes)], rows)
