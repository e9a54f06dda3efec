"""What every method must do. A new module in l1dp/algorithms is tested here with no edit."""

import math
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

import l1dp
from l1dp.algorithms.method import methods
from l1dp.numerics.simplex import uniform
from l1dp.privacy.accountants import Budget
from l1dp.problems.gap import duality_gap
from l1dp.problems.instance import load_instance
from l1dp.problems.records import TableSource

METHODS = methods()
every_method = pytest.mark.parametrize("name", METHODS)


def instance_for(name):
    return load_instance("cubic" if METHODS[name].kind == "saddle" else "cubic_loss", 6)


def budget_for(name, epsilon, accountant="zcdp"):
    return Budget(math.inf if name == "nonprivate" else epsilon, 1e-6, accountant)


class WatchedSource(TableSource):
    """Counts how often each record is handed out, in this source and in its parts."""

    def __init__(self, records, order, handed):
        super().__init__(records, order)
        self.handed = handed

    def take(self, count):
        batch = super().take(count)
        self.handed.update(np.concatenate(batch.rows).tolist())
        return batch

    def partition(self, parts, size):
        return WatchedSource(self.records, super().partition(parts, size).order, self.handed)


def run_on_table(name, accountant, seed):
    instance, method, n = instance_for(name), METHODS[name], 12_000 if name == "boosted" else 900
    records = instance.population.draw_records(n, np.random.default_rng(5))
    source = WatchedSource(records, np.arange(n)[None], Counter())
    schedule = method.plan(instance.constants, n, budget_for(name, 8.0, accountant))
    points = method.play(
        replace(instance.as_problem(), affine=(-1, 1)),
        source,
        schedule,
        np.random.default_rng(seed),
    )
    return points, schedule, source


@every_method
@pytest.mark.parametrize("accountant", ["zcdp", "paper"])
def test_output_is_on_the_simplex_and_no_record_is_handed_out_twice(name, accountant):
    points, schedule, source = run_on_table(name, accountant, seed=1)
    for point in points:
        assert point.min() >= 0
        assert point.sum() == pytest.approx(1)
    assert set(source.handed.values()) == {1}
    assert len(source.handed) <= schedule.records <= source.size


@every_method
def test_the_same_seed_gives_the_same_result(name):
    first, again, other = (run_on_table(name, "zcdp", seed)[0][0] for seed in (1, 1, 2))
    np.testing.assert_array_equal(first, again)
    assert name == "nonprivate" or not np.array_equal(first, other)


@every_method
@pytest.mark.parametrize("accountant", ["zcdp", "paper"])
@pytest.mark.parametrize("epsilon", [0.03, 1.0, 40.0, math.inf])
def test_the_spend_is_within_the_request(name, accountant, epsilon):
    constants, budget = instance_for(name).constants, budget_for(name, epsilon, accountant)
    for n in (10**7 + 1, 10**10):
        schedule = METHODS[name].plan(constants, n, budget)
        assert 0 < schedule.epsilon(constants, budget) <= budget.epsilon
        assert schedule.records <= n


@every_method
def test_too_few_records_are_refused_with_the_number_needed(name):
    constants, budget = instance_for(name).constants, budget_for(name, 1.0)
    with pytest.raises(l1dp.TooFewRecordsError, match="needs at least") as refusal:
        METHODS[name].plan(constants, 0, budget)
    needed = refusal.value.needed
    assert METHODS[name].plan(constants, needed, budget).records <= needed
    with pytest.raises(l1dp.TooFewRecordsError):
        METHODS[name].plan(constants, needed - 1, budget)


@every_method
def test_a_single_vertex_is_a_valid_simplex(name, rng):
    game = l1dp.SaddleProblem(
        dim_x=1,
        dim_y=1,
        affine=(-1, 1),
        gradient=lambda x, y, z: (z, z),
        value=lambda x, y, z: z[:, 0],
        **{"lipschitz": 1, "smoothness": 0, "second_order_smoothness": 0, "value_bound": 1},
    )
    schedule = METHODS[name].plan(game.constants, 1500, budget_for(name, 30.0))
    source = TableSource.shuffled(np.ones((1500, 1)), rng)
    np.testing.assert_allclose(METHODS[name].play(game, source, schedule, rng), 1)


@every_method
def test_the_error_falls_far_below_that_of_the_start(name, rng):
    instance, method = instance_for(name), METHODS[name]
    n = {"boosted": 10**8, "bias_reduced": 4 * 10**6, "nonprivate": 5000}.get(name, 2 * 10**5)
    schedule = method.plan(instance.constants, n, budget_for(name, 1.0))
    points = method.play(instance, instance.source(n, 4, rng), schedule, rng)
    start = duality_gap(instance, uniform(1, 6), uniform(1, instance.constants.dim_y))
    assert duality_gap(instance, *points).mean() < start / 4


@pytest.mark.parametrize("name", ["bias_reduced", "boosted"])
def test_bias_reduction_asks_for_second_order_smoothness(name):
    constants = replace(instance_for(name).constants, second_order_smoothness=None)
    with pytest.raises(ValueError, match="second_order_smoothness"):
        METHODS[name].plan(constants, 10**8, Budget(1.0, 1e-6))
