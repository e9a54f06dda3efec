"""Small names of earlier releases, which the package no longer uses."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from l1dp.algorithms import equilibrium
from l1dp.algorithms.method import labels, methods
from l1dp.algorithms.paper import synthetic
from l1dp.numerics import Array, Points
from l1dp.privacy import Arithmetic
from l1dp.verification.curves import Curve
from l1dp.verification.statistics import LEVEL, Estimate

METHOD_LABELS = labels()
DESIGNS = {name: method.audit for name, method in methods().items() if method.audit}
DESIGNS["synthetic"] = synthetic.AUDIT


def arithmetic(schedule: Any, constants: Any) -> Arithmetic | None:
    found = schedule.rounding(constants) if hasattr(schedule, "rounding") else None
    return found if isinstance(found, Arithmetic) else None


def synthetic_arithmetic(schedule: synthetic.SyntheticSchedule, queries: Any) -> Arithmetic:
    return schedule.rounding(queries)


def solve_exactly(problem: Any, record: Any) -> list[Any]:
    dim_x, scale = problem.constants.dim_x, problem.constants.lipschitz

    def costs(_: Any, points: Any) -> Any:
        x, y = (Points.at(own.copy()) for own in np.hsplit(points, [dim_x]))
        in_x, in_y = problem.gradient(x, y, np.tile(record, (len(points), 1)))
        return np.hstack([in_x, -in_y]) / scale

    return np.split(equilibrium.solve(costs, 1, *problem.constants.dims)[0][0], [dim_x])


def private_means(means: Any, n: int, budget: Any, rng: Any) -> Any:
    return np.clip(rng.normal(means, (2 * means.shape[1] / budget.rho) ** 0.5 / n), -1, 1)


WIDTH, HEIGHT, GAP = 2.75, 2.0, 0.14
"""The size of a panel in inches, from before figures were fitted to a page."""


def slope_estimate(x: ArrayLike, samples: Sequence[ArrayLike], level: float = LEVEL) -> Estimate:
    return Curve(np.asarray(x), [np.asarray(cell, dtype=float) for cell in samples]).slope(level)


def group_quantiles(samples: ArrayLike, probability: float) -> Array:
    """The largest of each disjoint group of 1 / (1 − probability) samples."""
    values, size = np.asarray(samples, dtype=float), round(1 / (1 - probability))
    return values[: len(values) // size * size].reshape(-1, size).max(axis=1)
