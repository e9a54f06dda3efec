"""What the public solvers add to the algorithms' privacy: the shuffle, the clip and the refusal."""

import math
import warnings
from dataclasses import replace

import numpy as np
import pytest

import l1dp
from l1dp.algorithms.method import methods
from l1dp.privacy.accountants import ACCOUNTANTS, Budget
from l1dp.verification.audits.leaky_problems import with_public_player
from l1dp.verification.audits.subjects import Subject, audit_sizes

METHODS = [name for name, method in methods().items() if method.audit]
DESIGNS = {name: audit_sizes(name) for name in [*METHODS, "synthetic"]}
SHAPE = {"lipschitz": 1.0, "smoothness": 1.0, "second_order_smoothness": 0.0}


def solve(method, records, seen=None, **options):
    """Runs on a loss whose gradient is the record, and logs the records that it is given."""

    def gradient(x, rows):
        if seen is not None:
            seen.append(rows[:, 0].tolist())
        return rows

    options = {"epsilon": 1.0, "delta": 1e-6, "seed": 0, "method": method, **options}
    if DESIGNS[method].dim_y == 1:
        return l1dp.minimize(
            l1dp.ConvexProblem(dim=2, gradient=gradient, **SHAPE), records, **options
        )
    game = l1dp.SaddleProblem(
        dim_x=2,
        dim_y=2,
        gradient=lambda x, y, rows: (gradient(x, rows), rows),
        value=lambda x, y, rows: rows[:, 0] * (x[0] + y[0] + 1),
        value_bound=1.0,
        **SHAPE,
    )
    game = with_public_player(game, DESIGNS[method].public_player)
    return l1dp.solve_saddle(game, records, **options)


def small(method, accountant="zcdp"):
    return Subject.on_witness(method).calibrated(
        DESIGNS[method].small, Budget(1.0, 1e-6, accountant)
    )


@pytest.mark.parametrize("method", METHODS)
def test_wild_records_act_as_their_clipped_values_and_raise_nothing(method, rng):
    schedule = small(method).schedule
    kinds = rng.integers(5, size=(schedule.records, 2))

    def gradients(values):
        steps = []
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            result = solve(
                method,
                np.array(values)[kinds],
                schedule=schedule,
                observer=lambda step: steps.append(step.gradient_x.ravel().copy()),
            )
        return np.concatenate([*steps, result.x])

    wild = gradients([1e308, -math.inf, math.nan, math.inf, -7.0])
    np.testing.assert_array_equal(wild, gradients([1.0, -1.0, 0.0, 1.0, -1.0]))


@pytest.mark.parametrize("method", METHODS)
def test_batches_are_disjoint_and_shuffled(method):
    schedule, seen = small(method).schedule, []
    solve(
        method, np.arange(10.0 * schedule.records).repeat(2).reshape(-1, 2), seen, schedule=schedule
    )
    # Algorithm 2 and Frank-Wolfe take several gradients of one batch, one after the other.
    batches = list(dict.fromkeys(map(tuple, seen)))
    read = [record for batch in batches for record in batch]
    assert len(read) == len(set(read)) <= schedule.records
    assert max(read) >= schedule.records


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("accountant", ACCOUNTANTS)
def test_a_schedule_just_past_the_budget_is_refused(method, accountant):
    subject = small(method, accountant)
    records = np.zeros((subject.schedule.records, 2))
    result = solve(method, records, schedule=subject.schedule, accountant=accountant)
    assert 0.999 < result.epsilon <= 1
    with pytest.raises(ValueError, match="spends epsilon"):
        solve(method, records, schedule=subject.overstepping(1.001).schedule, accountant=accountant)


@pytest.mark.parametrize("method", DESIGNS)
@pytest.mark.parametrize("accountant", ACCOUNTANTS)
@pytest.mark.parametrize(("epsilon", "delta"), [(0.01, 1e-12), (1.0, 1e-6), (50.0, 1e-3)])
def test_a_planned_schedule_stays_within_the_request(method, accountant, epsilon, delta):
    budget, design = (
        Budget(epsilon, delta, accountant),
        replace(DESIGNS[method], planned_records=10**8),
    )
    assert (
        0 < Subject.on_witness(method).planned(design, budget).declared_epsilon(budget) <= epsilon
    )
