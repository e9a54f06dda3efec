"""Errors of the algorithms with one part changed: broken twins, and other schedules."""

import math
from dataclasses import replace
from typing import Literal

from numpy.random import Generator, default_rng

from l1dp.algorithms import vertex
from l1dp.algorithms.method import load_method
from l1dp.claims.measures.rates import Errors, run_schedule
from l1dp.claims.twins import PrintedSign
from l1dp.privacy.accountants import Budget
from l1dp.problems.instance import load_instance
from l1dp.problems.planted import PlantedGame
from l1dp.problems.ridge import Ridge


def broken(
    *,
    rng: Generator,
    fault: Literal["printed_sign", "one_draw", "blunt_selection"],
    method: str,
    instance: str,
    dim: int,
    n: int,
    replicates: int,
    epsilon: float = 1.0,
    delta: float = 1e-6,
) -> Errors:
    """A method with one fault, beside the bound of the method without it."""
    problem, algorithm = load_instance(instance, dim), load_method(method)
    planned = algorithm.plan(problem.constants, n, Budget(epsilon, delta, "paper"))
    changes = {
        "printed_sign": lambda: {},
        "one_draw": lambda: {"draws": 1},
        "blunt_selection": lambda: {"sharpness": 20 * 2 ** (planned.phases / 2)},
    }[fault]()
    oracle = PrintedSign(problem) if fault == "printed_sign" else problem
    schedule = replace(planned, **changes)
    errors = run_schedule(algorithm, problem, schedule, n, replicates, rng, oracle=oracle)
    bound = algorithm.bound(problem.constants, planned) if algorithm.bound else None
    return replace(errors, bound=bound)


def nearly_quadratic(
    *,
    rng: Generator,
    dim: int,
    n: int,
    replicates: int,
    fixed_curvature: float | None = None,
    epsilon: float = 1.0,
    delta: float = 1e-6,
) -> Errors:
    """Algorithm 1 on its L₂ = 0 schedule, with L₂ as large as Remark 3.2 allows, or fixed."""
    flat = load_instance("quadratic", dim).constants
    privacy = flat.log_dim**1.5 * math.sqrt(-math.log(delta)) / (n * epsilon)
    allowed = (flat.lipschitz + flat.smoothness) * (
        math.sqrt(flat.log_dim / n) + math.sqrt(privacy)
    )
    curvature = min(allowed, 1.0) if fixed_curvature is None else fixed_curvature
    # A generator of its own gives every cell the same matrix and equilibrium.
    game = PlantedGame(dim, default_rng(dim), Ridge(quadratic=1.0, cubic=curvature))
    as_quadratic = replace(game.constants, second_order_smoothness=0.0)
    schedule = vertex.plan(as_quadratic, n, Budget(epsilon, delta, "paper"))
    return run_schedule(vertex.METHOD, game, schedule, n, replicates, rng)
