import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import norm

import l1dp
from l1dp.algorithms import auto, load_method
from l1dp.algorithms.baselines import noisy_mean
from l1dp.comparison import measures
from l1dp.comparison.rows import FIXED
from l1dp.privacy import Budget
from l1dp.problems import load_instance
from l1dp.problems.records import SimulatedBatch
from l1dp.workflow.cell import measure

VERTEX = load_method("vertex")


def cell(row, seed=0, **changes):
    parameters = {"instance": "cubic_loss", "dim": 8, "n": 1000, "draws": 3, "replicates": 2}
    parameters |= changes | ({} if row in FIXED else {"method": row})
    name = FIXED[row].measure if row in FIXED else "l1dp.comparison.measures.method_runs"
    return measure({"measure": name, "seed": seed, "parameters": parameters})


def test_every_row_and_size_gets_the_same_problems_and_a_seed_draws_others(monkeypatch):
    def problems(row, **changes):
        drawn = []
        spy = lambda *name: drawn.append(name) or load_instance(*name)  # noqa: E731
        monkeypatch.setattr("l1dp.comparison.runs.load_instance", spy)
        assert not cell(row, **changes).lost
        return frozenset(drawn)

    (same,) = {problems(row) for row in [*FIXED, "full_frank_wolfe"]} | {problems("auto", n=2000)}
    assert len(same) == 3
    assert not same & problems("start", seed=1)


@pytest.mark.parametrize("instance", ["cubic", "cubic_loss"])
def test_auto_is_the_method_that_a_call_runs(instance, rng):
    problem = load_instance(instance, 8)
    records, game = problem.population.draw_records(1000, rng), problem.as_problem()
    budget = {"epsilon": 1, "delta": 1e-6, "seed": 0}
    if problem.constants.dim_y > 1:
        name = l1dp.solve_saddle(game, records, **budget).method
    else:
        sizes = {"dim": 8, "lipschitz": game.lipschitz, "smoothness": game.smoothness}
        loss = l1dp.ConvexProblem(gradient=lambda x, z: z + 0 * x, **sizes)
        name = l1dp.minimize(loss, records, **budget).method
    found = cell("auto", instance=instance)
    assert found.chose == [name]
    assert found.errors == cell(name, instance=instance).errors


def test_auto_is_held_near_the_start_as_a_call_is(monkeypatch):
    monkeypatch.setattr(auto, "choose", lambda *_, **__: auto.Choice("full_batch", reach=0.0))
    found, start = (cell(name, instance="cubic_loss").errors for name in ("auto", "start"))
    assert found == start


def test_auto_follows_a_change_of_mind(monkeypatch):
    monkeypatch.setattr(auto, "convex_method", lambda *_: "noisy_descent")
    assert cell("auto").errors == cell("noisy_descent").errors


def raising(error):
    def fail(*_):
        raise error

    return fail


def returning(x):
    return lambda *_: (x, np.ones((2, 1)))


def overstep(*sizes):
    schedule = VERTEX.plan(*sizes)
    return replace(schedule, step_size=9 * schedule.step_size)


@pytest.mark.parametrize(
    ("change", "how", "reason"),
    [
        ({"plan": raising(ValueError("too\x1b[2J\nfew"))}, "refused", "too?[2J few"),
        ({"plan": overstep}, "overspent", "and 1 is allowed"),
        ({"run": raising(ValueError("oops"))}, "crashed", "test_measures.py"),
        ({"run": raising(SystemExit(0))}, "crashed", "SystemExit"),
        ({"run": lambda oracle, source, *_: source.take(1001)}, "crashed", "1,001 records"),
        ({"run": returning(np.ones((2, 8)))}, "invalid", "sum to 1"),
        ({"run": returning(np.full((2, 8), np.nan))}, "invalid", "finite"),
        ({"run": returning(np.full((1, 8), 1 / 8))}, "invalid", "shape (2, 8)"),
    ],
)
def test_a_fault_loses_the_cell_with_its_reason(monkeypatch, change, how, reason):
    monkeypatch.setattr(measures, "load_method", lambda name: replace(VERTEX, **change))
    found = cell("faulty")
    assert (found.lost, found.errors) == (how, [])
    assert reason in found.reason


@pytest.mark.parametrize("width", [1, 32])
def test_the_noisy_mean_spends_most_of_its_budget_and_no_more(width):
    n = 1000
    problem = load_instance("wide_loss" if width > 1 else "cubic_loss", 32)
    first, second = (
        problem.mean_record(SimulatedBatch(np.full((1, width), s / n))) for s in (1, -1)
    )
    apart = (
        np.linalg.norm(first - second)
        / noisy_mean.plan(problem.constants, n, Budget(1, 1e-6)).noise
    )

    def delta(epsilon):  # the exact curve of the Gaussian mechanism
        tails = norm.cdf(np.array([1, -1]) * apart / 2 - epsilon / apart)
        return tails[0] - math.exp(epsilon) * tails[1]

    assert delta(1) < 1e-6 < delta(0.9)
